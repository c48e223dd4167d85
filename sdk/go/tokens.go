package agentidp

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	renewEarly      = time.Minute
	pauseAfterFault = 5 * time.Second
)

// AccessToken is a token of the client's own.
type AccessToken struct {
	Value     Secret
	Scopes    []string
	ExpiresAt time.Time
}

// LogValue hides the token from slog's JSON handler.
func (t AccessToken) LogValue() slog.Value { return printed(t) }

// Tokens gets, checks and ends tokens.
type Tokens struct{ session *session }

// Get gives a token from the cache, until 60 s before it expires. An empty resource is AgentIdP's own API.
func (t Tokens) Get(ctx context.Context, resource string, scopes ...string) (*AccessToken, error) {
	token, err := t.session.token(ctx, resource, scopes)
	if err != nil {
		return nil, err
	}
	token.Scopes = slices.Clone(token.Scopes)
	return &token, nil
}

// Introspect asks whether a token is live.
func (t Tokens) Introspect(ctx context.Context, token Secret) (*Introspection, error) {
	return fetch[Introspection](ctx, t.session, aboutToken("introspect", token, "active"))
}

// Spend uses up a token that a person approved. Of all calls for one token, at most one is told that it is active.
func (t Tokens) Spend(ctx context.Context, token Secret) (*Introspection, error) {
	request := aboutToken("spend", token, "active")
	// After a lost answer, a second try would be told that someone had used the token.
	request.repeatable = false
	return fetch[Introspection](ctx, t.session, request)
}

// Revoke ends a token, and all that were derived from it.
func (t Tokens) Revoke(ctx context.Context, token Secret) error {
	// A call that failed may have taken effect.
	defer t.session.cache.forget(token)
	return perform(ctx, t.session, aboutToken("revoke", token, ""))
}

func aboutToken(action string, token Secret, expects string) call {
	form := url.Values{"token": {string(token)}}
	return call{method: http.MethodPost, path: []string{"token", action}, body: form, repeatable: true, expects: expects}
}

func joinScopes(scopes []string) (string, *Error) {
	// The server reads no scope as all of them, which is not what an empty list means.
	if scopes != nil && strings.TrimSpace(strings.Join(scopes, "")) == "" {
		return "", invalidArgument("the list of scopes must not be empty")
	}
	return strings.Join(slices.Sorted(slices.Values(scopes)), " "), nil
}

func (s *session) token(ctx context.Context, resource string, scopes []string) (AccessToken, *Error) {
	if scopes == nil {
		scopes = s.scopes
	}
	scope, err := joinScopes(scopes)
	if err != nil {
		return AccessToken{}, err
	}
	return s.cache.get(ctx, tokenKey{resource, scope}, func() (*TokenResponse, *Error) {
		// Others may be waiting for it too, so it outlasts this caller.
		form := url.Values{"grant_type": {"client_credentials"}, "resource": {resource}, "scope": {scope}}
		return s.requestToken(context.WithoutCancel(ctx), form, true)
	})
}

func (s *session) requestToken(ctx context.Context, form url.Values, repeatable bool) (*TokenResponse, *Error) {
	if s.clientID == "" {
		return nil, invalidArgument("this call needs a client id and a secret")
	}
	form.Set("client_id", s.clientID)
	form.Set("client_secret", s.secret())
	request := call{method: http.MethodPost, base: s.loginBase, path: []string{"token"}, body: form, repeatable: repeatable, expects: "access_token"}
	answer := new(TokenResponse)
	return answer, s.send(ctx, request, "", answer)
}

// isUsable refuses a token that has no life, or that a header cannot hold.
func isUsable(result any) bool {
	answer, isToken := result.(*TokenResponse)
	if !isToken {
		return true
	}
	isUnfit := func(letter rune) bool { return letter < '!' || letter > '~' }
	return answer.ExpiresIn > 0 && answer.AccessToken != "" && !strings.ContainsFunc(string(answer.AccessToken), isUnfit)
}

type tokenKey struct{ resource, scope string }

type renewal struct {
	done  chan struct{}
	token AccessToken
	err   *Error
}

type cachedToken struct {
	token   AccessToken
	renewAt time.Time
	renewal *renewal
}

type tokenCache struct {
	mutex   sync.Mutex
	entries map[tokenKey]*cachedToken
}

func (c *tokenCache) get(ctx context.Context, key tokenKey, request func() (*TokenResponse, *Error)) (AccessToken, *Error) {
	c.mutex.Lock()
	entry := c.entries[key]
	if entry == nil {
		entry = &cachedToken{}
		c.entries[key] = entry
	}
	if time.Now().Before(entry.renewAt) {
		defer c.mutex.Unlock()
		return entry.token, nil
	}
	if entry.renewal == nil {
		entry.renewal = &renewal{done: make(chan struct{})}
		go c.renew(entry, request)
	}
	running := entry.renewal
	c.mutex.Unlock()
	select {
	case <-running.done:
		return running.token, running.err
	case <-ctx.Done():
		return AccessToken{}, noAnswer(ctx, nil)
	}
}

func (c *tokenCache) renew(entry *cachedToken, request func() (*TokenResponse, *Error)) {
	answer, err := request()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	// By the wall clock, which also runs while the machine sleeps.
	now := time.Now().Round(0)
	if err == nil {
		lifetime := time.Duration(answer.ExpiresIn) * time.Second
		entry.token = AccessToken{answer.AccessToken, strings.Fields(answer.Scope), now.Add(lifetime)}
		// A token that lasts a minute would otherwise be renewed for every call.
		entry.renewAt = now.Add(lifetime - min(renewEarly, lifetime/2))
	} else if err.Transient() && now.Before(entry.token.ExpiresAt) {
		entry.renewAt, err = now.Add(min(pauseAfterFault, entry.token.ExpiresAt.Sub(now))), nil
	}
	entry.renewal.token, entry.renewal.err = entry.token, err
	close(entry.renewal.done)
	entry.renewal = nil
}

// Only that very token, so that many callers who are refused together cause one renewal.
func (c *tokenCache) forget(token Secret) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, entry := range c.entries {
		if entry.token.Value == token {
			entry.token, entry.renewAt = AccessToken{}, time.Time{}
		}
	}
}

func (c *tokenCache) clear() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	clear(c.entries)
}
