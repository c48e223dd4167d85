package verifier

import (
	"encoding/json"
	"slices"
	"strings"
	"time"

	"agentidp"
)

// Claims are what an access token says.
type Claims struct {
	Issuer               string            `json:"iss"`
	Audience             agentidp.Audience `json:"aud"`
	Subject              string            `json:"sub"`
	ClientID             string            `json:"client_id"`
	Scope                string            `json:"scope"`
	ID                   string            `json:"jti"`
	IssuedAt             int64             `json:"iat"`
	Expiry               int64             `json:"exp"`
	OrganizationID       string            `json:"organization_id"`
	Epoch                int64             `json:"epoch"`
	Confirmation         *Confirmation     `json:"cnf,omitzero"`
	Actor                *agentidp.Act     `json:"act,omitzero"`
	Ancestors            []string          `json:"ancestors,omitzero"`
	AncestorAudience     []string          `json:"ancestor_aud,omitzero"`
	UnprovenActors       []string          `json:"unproven_actors,omitzero"`
	ApprovalID           string            `json:"approval_id,omitzero"`
	AuthorizationDetails []map[string]any  `json:"authorization_details,omitzero"`
	// Raw is the token's whole payload, for a claim that has no field here.
	Raw json.RawMessage `json:"-"`
}

// Confirmation names the key that a token is bound to, by its thumbprint (RFC 9449 §6.1).
type Confirmation struct {
	Thumbprint string `json:"jkt"`
}

// Caller is who is calling.
type Caller struct {
	// ProvenAgentID is the last agent in the chain that authenticated, or else the person, as person:<id>. Identify
	// callers by this.
	ProvenAgentID string
	// PersonID is the person on whose authority it acts, or empty.
	PersonID string
	// ClientID is the program that is calling: the client that the person allowed, or else ProvenAgentID.
	ClientID string
	// AgentID is the client that the token was issued to. A delegator can name any agent here, and use the token itself.
	AgentID string
	// UnprovenActors are those in the chain that a delegator named, and that did not authenticate.
	UnprovenActors []string
	// Subject is on whose authority it acts: its own, the first delegator's, a person's, or a partner's user's.
	Subject string
	// Chain is everyone from the subject to the holder. Without delegation, that is the holder alone.
	Chain          []string
	OrganizationID string
	Scopes         []string
	ExpiresAt      time.Time
	Claims         Claims
	// AuthorizationDetails are the actions that the person approved (RFC 9396). Any other token has none.
	AuthorizationDetails []map[string]any
	// Behind a function, so that fmt does not reach it.
	token func() agentidp.Secret
}

// decodeClaims reads a token's payload, and checks nothing.
func decodeClaims(token string) (*Claims, error) {
	_, rest, _ := strings.Cut(token, ".")
	segment, _, _ := strings.Cut(rest, ".")
	payload, err := tokenParser.DecodeSegment(segment)
	if err != nil {
		return nil, err
	}
	claims := &Claims{Raw: payload}
	return claims, json.Unmarshal(payload, claims)
}

// RFC 8693 §4.1 nests the newest actor outermost.
func (c *Claims) chain() []string {
	var chain []string
	for actor := c.Actor; actor != nil; actor = actor.Act {
		chain = append(chain, actor.Sub)
	}
	chain = append(chain, c.Subject)
	slices.Reverse(chain)
	return chain
}

func (c *Claims) caller() *Caller {
	// A chain can start with a partner's user, who has not authenticated here. A person at its start has.
	parties := slices.DeleteFunc(c.chain(), func(party string) bool { return strings.HasPrefix(party, "partner:") })
	proven := c.ClientID
	if len(parties) > 0 {
		proven = parties[0]
	}
	unproven := append([]string{}, c.UnprovenActors...)
	// An older server's token does not say, so only its first party is known to have authenticated.
	if c.UnprovenActors == nil {
		for _, party := range parties {
			if party != proven && !slices.Contains(unproven, party) {
				unproven = append(unproven, party)
			}
		}
	}
	for _, party := range parties {
		if !slices.Contains(unproven, party) {
			proven = party
		}
	}
	caller := &Caller{
		ProvenAgentID:        proven,
		ClientID:             proven,
		AgentID:              c.ClientID,
		UnprovenActors:       unproven,
		Subject:              c.Subject,
		Chain:                c.chain(),
		OrganizationID:       c.OrganizationID,
		Scopes:               strings.FieldsFunc(c.Scope, func(letter rune) bool { return letter == ' ' }),
		ExpiresAt:            time.Unix(c.Expiry, 0),
		Claims:               *c,
		AuthorizationDetails: append([]map[string]any{}, c.AuthorizationDetails...),
	}
	if personID, isPerson := strings.CutPrefix(c.Subject, "person:"); isPerson {
		caller.PersonID = personID
		if c.Actor == nil {
			caller.ClientID = c.ClientID
		}
	}
	return caller
}
