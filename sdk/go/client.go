// Package agentidp is the AgentIdP client. A Client is safe for use by many goroutines.
package agentidp

import (
	"cmp"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"
)

// Client reaches the API through its sections. Make one, and share it.
type Client struct {
	Agents      Agents
	Credentials Credentials
	Tokens      Tokens
	Audit       Audit
	Delegations Delegations
	Marketplace Marketplace
	session     *session
}

// An Option changes a default of New or FromEnv.
type Option func(*session)

// WithOrganizationIssuer logs in at the organization's own issuer, like https://id.example.com/o/{organizationId}.
// The default is the shared issuer. Requests still go to the base URL.
func WithOrganizationIssuer(issuer string) Option {
	return func(s *session) { s.organizationIssuer = &issuer }
}

// WithScopes sets what tokens ask for. The default is all that the agent is allowed.
func WithScopes(first string, rest ...string) Option {
	return func(s *session) { s.scopes = append([]string{first}, rest...) }
}

// WithTimeout bounds one attempt, the reading of its answer included. The default is 30 s.
func WithTimeout(timeout time.Duration) Option {
	return func(s *session) { s.timeout = timeout }
}

// WithRetries bounds a call's retries, and the time that it waits between them in all. The defaults are 2 and 30 s.
func WithRetries(count int, longestWait time.Duration) Option {
	return func(s *session) { s.maxRetries, s.maxRetryWait = count, longestWait }
}

// WithTransport sends requests through a transport of your own.
func WithTransport(transport http.RoundTripper) Option {
	return func(s *session) { s.http.Transport = transport }
}

// New makes a client. With an empty id and secret, it can only search the marketplace.
func New(baseURL, clientID string, clientSecret Secret, options ...Option) (*Client, error) {
	base, err := url.Parse(baseURL)
	if err != nil || (base.Scheme != "http" && base.Scheme != "https") || base.Host == "" ||
		base.User != nil || strings.ContainsAny(baseURL, "?#") {
		return nil, invalidArgument("the base URL must be an http or https URL, without credentials or a query")
	}
	if (clientID == "") != (clientSecret == "") {
		return nil, invalidArgument("the client id and the secret go together")
	}
	s := &session{
		clientID: clientID,
		secret:   func() string { return string(clientSecret) },
		// A redirect would take the secret in the body to wherever it points.
		http:         &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }},
		timeout:      30 * time.Second,
		maxRetries:   2,
		maxRetryWait: 30 * time.Second,
		cache:        &tokenCache{entries: map[tokenKey]*cachedToken{}},
	}
	for _, apply := range options {
		apply(s)
	}
	if err := s.locate(base.String()); err != nil {
		return nil, err
	}
	return &Client{Agents{s}, Credentials{s}, Tokens{s}, Audit{s}, Delegations{s}, Marketplace{s}, s}, nil
}

var organizationIssuerForm = regexp.MustCompile(`^(https?://[^@?#]+)(/o/[0-9a-f-]{36})/*$`)

// locate sets where calls and logins go. An organization's issuer that is given as the base URL stands for both.
func (s *session) locate(baseURL string) *Error {
	root, issuerPath := strings.TrimSuffix(strings.TrimRight(baseURL, "/"), "/api/v1"), ""
	if parts := organizationIssuerForm.FindStringSubmatch(root); parts != nil {
		root, issuerPath = parts[1], parts[2]
	}
	if s.organizationIssuer != nil {
		parts := organizationIssuerForm.FindStringSubmatch(*s.organizationIssuer)
		if parts == nil {
			return invalidArgument("the organization's issuer must be like https://id.example.com/o/{organizationId}")
		}
		if issuerPath != "" && issuerPath != parts[2] {
			return invalidArgument("the base URL and the organization's issuer name different organizations")
		}
		issuerPath = parts[2]
	}
	s.root, s.base, s.loginBase = root, root+"/api/v1", root+cmp.Or(issuerPath, "/api/v1")
	return nil
}

// FromEnv reads AGENTIDP_API_URL, AGENTIDP_CLIENT_ID and AGENTIDP_CLIENT_SECRET.
func FromEnv(options ...Option) (*Client, error) {
	var values, missing []string
	for _, name := range []string{"AGENTIDP_API_URL", "AGENTIDP_CLIENT_ID", "AGENTIDP_CLIENT_SECRET"} {
		value := strings.TrimSpace(os.Getenv(name))
		values = append(values, value)
		if value == "" {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		return nil, invalidArgument("missing from the environment: " + strings.Join(missing, ", "))
	}
	return New(values[0], values[1], Secret(values[2]), options...)
}

// ClearTokenCache makes the next calls get new tokens.
func (c *Client) ClearTokenCache() { c.session.cache.clear() }
