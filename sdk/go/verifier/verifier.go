// Package verifier checks AgentIdP's access tokens for one API: signature, issuer, audience, organization, revocation,
// scope and DPoP. When it cannot tell whether a token has been revoked, it accepts none.
package verifier

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"

	"agentidp"
)

// For a token, and for the header that it comes in. The largest that AgentIdP issues has about 36,000 characters.
const longestToken = 48 << 10

// Verifier is safe for use by many goroutines. Make one, and keep it.
type Verifier struct {
	options     Options
	client      agentidp.VerifierClient
	resource    *resource
	signatures  *signatures
	revocations *revocations
	login       freshness
	own         atomic.Pointer[ownLogin]

	// The follower starts with the first login, unless Close came first.
	follower      sync.Once
	following     sync.WaitGroup
	untilClosed   context.Context
	stopFollowing context.CancelFunc
}

// ownLogin is what the verifier learns from its own token.
type ownLogin struct {
	organizationID string
	// Under "" is the one at which it logged in.
	issuers map[Issuer]string
}

// New checks the options. The verifier contacts nothing until its first check.
func New(options Options) (*Verifier, error) {
	resource, err := newResource(options.Resource, options.PublicURL)
	if err != nil {
		return nil, err
	}
	if options, err = options.withDefaults(); err != nil {
		return nil, err
	}
	client := options.Client.ForVerifier()
	v := &Verifier{
		options:     options,
		client:      client,
		resource:    resource,
		signatures:  newSignatures(client, options.MaxFeedAge),
		revocations: newRevocations(client, options.MaxFeedAge),
	}
	v.login.read = v.logIn
	v.untilClosed, v.stopFollowing = context.WithCancel(context.Background())
	return v, nil
}

// Close ends the background socket or call, and waits for that. Later checks read the feed when the copy is too old.
func (v *Verifier) Close() {
	v.follower.Do(func() {})
	v.stopFollowing()
	v.following.Wait()
}

// Verify gives the caller if the request's token has all of these scopes, and otherwise a *Refusal. It uses up the
// request's DPoP proof, so call it once for a request.
func (v *Verifier) Verify(request *http.Request, scopes ...string) (*Caller, error) {
	header := authorizationOf(request)
	if len(header) > longestToken {
		return nil, tooLong()
	}
	scheme, token := splitAuthorization(header)
	if token == "" || (scheme != "bearer" && scheme != "dpop") {
		return nil, missingToken()
	}
	ctx := request.Context()
	if scheme == "bearer" {
		return v.VerifyToken(ctx, token, scopes...)
	}
	claims, err := v.readClaims(ctx, token)
	if err != nil {
		return nil, err
	}
	if claims.Confirmation == nil {
		return nil, invalidToken("is not bound to a key, so it takes the Bearer scheme")
	}
	if err := v.checkProof(request, token, claims.Confirmation.Thumbprint); err != nil {
		return nil, err
	}
	return v.admit(ctx, token, claims, scopes)
}

// VerifyToken is Verify for a bearer token by itself. One that is bound to a key is refused.
func (v *Verifier) VerifyToken(ctx context.Context, token string, scopes ...string) (*Caller, error) {
	if len(token) > longestToken {
		return nil, tooLong()
	}
	claims, err := v.readClaims(ctx, token)
	switch {
	case err != nil:
		return nil, err
	case claims.Confirmation != nil:
		return nil, invalidToken("is bound to a key, so it takes the DPoP scheme and a proof")
	case v.options.RequireDPoP:
		return nil, invalidToken("must be bound to a key with DPoP")
	}
	return v.admit(ctx, token, claims, scopes)
}

func tooLong() error { return invalidToken(fmt.Sprintf("is longer than %d characters", longestToken)) }

// Two headers make no token, so a handler cannot read another than the one that was checked.
func authorizationOf(request *http.Request) string {
	return strings.Join(request.Header.Values("Authorization"), ", ")
}

func splitAuthorization(header string) (scheme, token string) {
	scheme, token, _ = strings.Cut(header, " ")
	return strings.ToLower(scheme), strings.TrimLeft(token, " ")
}

// The verifier's own token names the issuers, and the one organization whose revocations it can see.
func (v *Verifier) logIn(ctx context.Context) error {
	token, err := v.client.Tokens().Get(ctx, "")
	if failure := new(agentidp.Error); errors.As(err, &failure) && failure.Code == "invalid_scope" {
		return fmt.Errorf("the verifier's agent needs the scope tokens:read: %w", err)
	} else if err != nil {
		return err
	}
	claims, err := decodeClaims(string(token.Value))
	if err != nil || claims.OrganizationID == "" || len(claims.Audience) == 0 {
		return errors.New("the verifier's own token is not one of AgentIdP's")
	}
	// A token for AgentIdP's own API has the shared issuer as its audience, wherever its holder logged in.
	shared, organization := claims.Audience[0], claims.Issuer
	if path := "/o/" + claims.OrganizationID; !strings.HasSuffix(claims.Issuer, path) {
		shared, organization = claims.Issuer, strings.TrimRight(claims.Issuer, "/")+path
	}
	issuers := map[Issuer]string{"": claims.Issuer, SharedIssuer: shared, OrganizationIssuer: organization}
	v.own.Store(&ownLogin{claims.OrganizationID, issuers})
	if v.options.Revocation == Follow {
		v.follower.Do(func() {
			v.following.Go(func() { v.revocations.follow(v.untilClosed, v.options.OnError) })
		})
	}
	return nil
}

func (v *Verifier) ownLogin(ctx context.Context) (*ownLogin, error) {
	if v.own.Load() == nil {
		if err := v.login.ensure(ctx, 0); err != nil {
			return nil, err
		}
	}
	return v.own.Load(), nil
}

func (v *Verifier) readClaims(ctx context.Context, token string) (*Claims, error) {
	own, err := v.ownLogin(ctx)
	if err != nil {
		return nil, err
	}
	claims, err := v.signatures.check(ctx, token, own.issuers[SharedIssuer], own.issuers[OrganizationIssuer])
	switch {
	case err != nil:
		return nil, err
	case !v.resource.isAudienceOf(claims):
		return nil, invalidToken("is for another resource")
	// Another organization may hold the same identifier, and get tokens for it from the shared issuer.
	case claims.OrganizationID != own.organizationID:
		return nil, invalidToken("is another organization's")
	}
	return claims, nil
}

func (v *Verifier) admit(ctx context.Context, token string, claims *Claims, scopes []string) (*Caller, error) {
	isRevoked, err := v.isRevoked(ctx, token, claims)
	if err != nil {
		return nil, err
	}
	if isRevoked {
		return nil, invalidToken("has been revoked")
	}
	caller := claims.caller()
	caller.token = func() agentidp.Secret { return agentidp.Secret(token) }
	if err := checkScopes(scopes, caller.Scopes); err != nil {
		return nil, err
	}
	return caller, nil
}

func (v *Verifier) isRevoked(ctx context.Context, token string, claims *Claims) (bool, error) {
	if v.options.Revocation != Introspect {
		return v.revocations.isRevoked(ctx, claims)
	}
	answer, err := v.client.Tokens().Introspect(ctx, agentidp.Secret(token))
	if err != nil {
		return false, cannotCheck(err)
	}
	return !answer.Active, nil
}
