package verifier

import (
	"cmp"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"agentidp"
)

// Revocation is how a Verifier learns that a token has been revoked.
type Revocation string

const (
	// Follow keeps a WebSocket open in the background or, failing that, a call that waits at the server.
	Follow Revocation = "follow"
	// Refresh has a request read the feed first, if the copy is older than MaxFeedAge.
	Refresh Revocation = "refresh"
	// Introspect makes one call for each request.
	Introspect Revocation = "introspect"
)

// Issuer is one of the two issuers that an organization's tokens can have.
type Issuer string

const (
	// OrganizationIssuer is the organization's own, and the only one at which people's clients can log in.
	OrganizationIssuer Issuer = "organization"
	// SharedIssuer serves every organization.
	SharedIssuer Issuer = "shared"
)

// Options describe the API. Only Resource is required.
type Options struct {
	// Resource is the identifier under which the API is registered.
	Resource string
	// Client is an agent with tokens:read. Only tokens of its organization pass. The default is agentidp.FromEnv().
	Client *agentidp.Client
	// AdvertisedIssuer is where the metadata sends callers for a token. The default is where Client logs in. Tokens of
	// both issuers pass either way.
	AdvertisedIssuer Issuer
	// ScopesSupported are listed in the metadata, for clients that choose what to ask for.
	ScopesSupported []string
	// RequireDPoP refuses tokens that are not bound to a key.
	RequireDPoP bool
	// Revocation is Follow by default.
	Revocation Revocation
	// MaxFeedAge is the age of the feed's copy beyond which no token passes. The default is 30 s, and 1 s with Refresh.
	MaxFeedAge time.Duration
	// PublicURL is where callers reach this server's /, with any path that a proxy strips. A DPoP proof must name it,
	// followed by the path that arrives here. The default is the identifier's origin.
	PublicURL string
	// ProofStore, if all instances share it, keeps a DPoP proof from working once at each. The default is in memory.
	ProofStore ProofStore
	// OnError is told why AgentIdP or the ProofStore could not be asked. Many goroutines call it, and Close waits for
	// one of them. The default warns through slog, once a minute at most.
	OnError func(error)
}

func (o Options) withDefaults() (Options, error) {
	o.Revocation = cmp.Or(o.Revocation, Follow)
	switch {
	case !slices.Contains([]Revocation{Follow, Refresh, Introspect}, o.Revocation):
		return o, errors.New("verifier: Revocation must be Follow, Refresh or Introspect")
	case !slices.Contains([]Issuer{"", OrganizationIssuer, SharedIssuer}, o.AdvertisedIssuer):
		return o, errors.New("verifier: AdvertisedIssuer must be OrganizationIssuer or SharedIssuer")
	case o.MaxFeedAge < 0:
		return o, errors.New("verifier: MaxFeedAge must not be negative")
	}
	if o.Revocation == Follow {
		o.MaxFeedAge = cmp.Or(o.MaxFeedAge, 30*time.Second)
	} else {
		o.MaxFeedAge = cmp.Or(o.MaxFeedAge, time.Second)
	}
	o.ScopesSupported = slices.Clone(o.ScopesSupported)
	if o.ProofStore == nil {
		o.ProofStore = new(usedProofs).add
	}
	if o.OnError == nil {
		o.OnError = newWarner()
	}
	var err error
	if o.Client == nil {
		o.Client, err = agentidp.FromEnv()
	}
	return o, err
}

func newWarner() func(error) {
	var mutex sync.Mutex
	var warnedAt time.Time
	return func(err error) {
		mutex.Lock()
		defer mutex.Unlock()
		if time.Since(warnedAt) >= time.Minute {
			warnedAt = time.Now()
			slog.Warn("The token verifier could not ask AgentIdP or its store", "error", err)
		}
	}
}
