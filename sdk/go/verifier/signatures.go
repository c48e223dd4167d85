package verifier

import (
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"agentidp"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"
)

const (
	refreshKeysAfter = 30 * time.Second
	// AgentIdP itself stops trusting a deleted key within this time.
	oldestKeys = time.Minute
	// Made-up key ids can cause one fetch in this time.
	unknownKeyPause = 5 * time.Second
)

var (
	// Base64 decoders pass over line breaks, which would give one token countless spellings.
	compactJWS     = regexp.MustCompile(`^[\w-]+\.[\w-]+\.[\w-]+$`)
	tokenParser    = jwt.NewParser(jwt.WithValidMethods([]string{"RS256", "ES256", "EdDSA"}), jwt.WithStrictDecoding())
	requiredClaims = []string{"iss", "aud", "sub", "client_id", "scope", "jti", "exp", "organization_id", "epoch"}
	errNoKey       = errors.New("no key fits")
)

// signatures checks what a token can show by itself (RFC 9068 §4), bar its audience.
type signatures struct {
	freshness  freshness
	oldestKeys time.Duration
	keys       atomic.Pointer[map[string]jose.JSONWebKey]
}

// The outage is how long the verifier is meant to last without the server.
func newSignatures(client agentidp.VerifierClient, outage time.Duration) *signatures {
	s := &signatures{oldestKeys: max(oldestKeys, refreshKeysAfter+outage)}
	s.freshness.read = func(ctx context.Context) error {
		published, err := client.Keys(ctx)
		if err != nil {
			return err
		}
		keys := map[string]jose.JSONWebKey{}
		for _, encoded := range published {
			// RFC 7517 §5: a key that is not understood is passed over.
			if key, err := publicKey(encoded); err == nil {
				keys[key.KeyID] = key
			}
		}
		s.keys.Store(&keys)
		return nil
	}
	return s
}

func publicKey(encoded []byte) (key jose.JSONWebKey, err error) {
	if json.Unmarshal(encoded, &key) != nil || !key.IsPublic() || !key.Valid() {
		return key, errNoKey
	}
	return key, nil
}

// RFC 7515 §4.1.9: a type is a media type, whose "application/" may be left out.
func hasType(token *jwt.Token, wanted string) bool {
	typ, _ := token.Header["typ"].(string)
	return strings.TrimPrefix(strings.ToLower(typ), "application/") == wanted
}

func (s *signatures) check(ctx context.Context, token string, issuers ...string) (*Claims, error) {
	if s.freshness.ensure(ctx, refreshKeysAfter) != nil {
		if err := s.freshness.ensure(ctx, s.oldestKeys); err != nil {
			return nil, err
		}
	}
	if !compactJWS.MatchString(token) {
		return nil, invalidToken("is not a signed JWT")
	}
	fields := jwt.MapClaims{}
	parsed, err := tokenParser.ParseWithClaims(token, fields, func(token *jwt.Token) (any, error) { return s.keyOf(ctx, token) })
	var refusal *Refusal
	switch {
	case errors.As(err, &refusal):
		return nil, refusal
	case errors.Is(err, jwt.ErrTokenExpired):
		return nil, invalidToken("has expired")
	case errors.Is(err, jwt.ErrTokenNotValidYet):
		return nil, invalidToken("has the wrong nbf")
	case err != nil:
		return nil, invalidToken("is not one that the issuer signed")
	case !hasType(parsed, "at+jwt"):
		return nil, invalidToken("has the wrong typ")
	}
	for _, name := range requiredClaims {
		if fields[name] == nil {
			return nil, invalidToken("has the wrong " + name)
		}
	}
	claims, err := decodeClaims(token)
	if err != nil {
		return nil, invalidToken("has a claim of the wrong type")
	}
	if !slices.Contains(issuers, claims.Issuer) {
		return nil, invalidToken("has the wrong iss")
	}
	return claims, nil
}

func (s *signatures) keyOf(ctx context.Context, token *jwt.Token) (any, error) {
	id, _ := token.Header["kid"].(string)
	if _, isKnown := (*s.keys.Load())[id]; !isKnown {
		if err := s.freshness.ensure(ctx, unknownKeyPause); err != nil {
			return nil, err
		}
	}
	key, isKnown := (*s.keys.Load())[id]
	// RFC 7515 §4.1.11: no extension is understood here.
	if !isKnown || key.Algorithm != token.Method.Alg() || token.Header["crit"] != nil {
		return nil, errNoKey
	}
	return key.Key, nil
}
