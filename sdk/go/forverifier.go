package agentidp

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

// A caller's request may be waiting for a verifier's call, so that gets one short try.
const verifierTimeout = 5 * time.Second

// VerifierClient makes the calls that the module agentidp/verifier needs, with a token that has only tokens:read.
type VerifierClient struct{ session *session }

// ForVerifier shares the client's login, transport and token cache.
func (c *Client) ForVerifier() VerifierClient {
	s := *c.session
	s.scopes, s.timeout, s.maxRetries = []string{"tokens:read"}, verifierTimeout, 0
	return VerifierClient{&s}
}

// FeedEntry ends the tokens that it matches and that have a lower epoch.
type FeedEntry struct {
	Type      string    `json:"type"`
	JTI       string    `json:"jti"`
	AgentID   string    `json:"agentId"`
	Resource  string    `json:"resource"`
	PartnerID string    `json:"partnerId"`
	Epoch     int64     `json:"epoch"`
	ExpiresAt time.Time `json:"expiresAt"`
}

// FeedPage is a part of the revocation feed.
type FeedPage struct {
	Data    []FeedEntry `json:"data"`
	Cursor  string      `json:"cursor"`
	HasMore bool        `json:"hasMore"`
}

// Tokens gets the verifier's own token, and introspects or spends those of its callers.
func (v VerifierClient) Tokens() Tokens { return Tokens(v) }

// Keys gives the public keys that sign access tokens, each as a JWK.
func (v VerifierClient) Keys(ctx context.Context) ([]json.RawMessage, error) {
	request := call{method: http.MethodGet, base: v.session.root, path: []string{".well-known", "jwks.json"}, public: true, expects: "keys"}
	set, err := fetch[struct{ Keys []json.RawMessage }](ctx, v.session, request)
	if err != nil {
		return nil, err
	}
	return set.Keys, nil
}

// ReadFeed gives the entries after a cursor. If there are none, the server waits for some, for whole seconds.
func (v VerifierClient) ReadFeed(ctx context.Context, after string, wait time.Duration) (*FeedPage, error) {
	query := url.Values{"after": {after}, "wait": {strconv.Itoa(int(wait.Seconds()))}}
	request := call{method: http.MethodGet, path: []string{"revocations"}, query: query, timeout: wait + verifierTimeout, expects: "cursor"}
	return fetch[FeedPage](ctx, v.session, request)
}

// FeedSocket gives the address of the feed's WebSocket, and the HTTP client with which to open it.
func (v VerifierClient) FeedSocket(after string) (string, *http.Client) {
	client := *v.session.http
	return v.session.base + "/revocations?after=" + url.QueryEscape(after), &client
}
