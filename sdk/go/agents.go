package agentidp

import (
	"context"
	"iter"
	"net/http"
	"net/url"
	"strconv"
)

// Agents registers, changes and ends agents.
type Agents struct{ session *session }

// Register makes an agent.
func (a Agents) Register(ctx context.Context, agent NewAgent) (*Agent, error) {
	if agent.Capabilities == nil {
		agent.Capabilities = []string{}
	}
	return fetch[Agent](ctx, a.session, call{method: http.MethodPost, path: []string{"agents"}, body: agent, expects: "agentId"})
}

// List gives one page, newest first.
func (a Agents) List(ctx context.Context, query AgentQuery) (*Page[Agent], error) {
	return fetch[Page[Agent]](ctx, a.session, listing(query, "agents"))
}

// All goes through every page.
func (a Agents) All(ctx context.Context, query AgentQuery) iter.Seq2[Agent, error] {
	return all(ctx, a.session, query, func(agent Agent) string { return agent.AgentID }, "agents")
}

// Get reads an agent.
func (a Agents) Get(ctx context.Context, agentID string) (*Agent, error) {
	return fetch[Agent](ctx, a.session, call{method: http.MethodGet, path: []string{"agents", agentID}, expects: "agentId"})
}

// Update changes the fields that are set. A nil list is left as it is, and an empty one is emptied.
func (a Agents) Update(ctx context.Context, agentID string, changes AgentChanges) (*Agent, error) {
	path := []string{"agents", agentID}
	return fetch[Agent](ctx, a.session, call{method: http.MethodPatch, path: path, body: changes, expects: "agentId"})
}

// SuspendMany suspends agents by ids, by owner or by environment. It needs org:admin, and never suspends the caller.
func (a Agents) SuspendMany(ctx context.Context, selection AgentSelection) (*BulkSuspension, error) {
	path := []string{"agents", "suspend"}
	return fetch[BulkSuspension](ctx, a.session, call{method: http.MethodPost, path: path, body: selection, expects: "suspended"})
}

// Decommission ends an agent for good.
func (a Agents) Decommission(ctx context.Context, agentID string) error {
	return perform(ctx, a.session, call{method: http.MethodDelete, path: []string{"agents", agentID}})
}

// Credentials makes, rotates and revokes agents' secrets.
type Credentials struct{ session *session }

// Generate makes a secret, which is shown this once.
func (c Credentials) Generate(ctx context.Context, agentID string, options NewCredential) (*CredentialWithSecret, error) {
	request := call{method: http.MethodPost, path: []string{"agents", agentID, "credentials"}, body: options, expects: "clientSecret"}
	return fetch[CredentialWithSecret](ctx, c.session, request)
}

// List gives one page, newest first.
func (c Credentials) List(ctx context.Context, agentID string, query CredentialQuery) (*Page[Credential], error) {
	return fetch[Page[Credential]](ctx, c.session, listing(query, "agents", agentID, "credentials"))
}

// All goes through every page.
func (c Credentials) All(ctx context.Context, agentID string, query CredentialQuery) iter.Seq2[Credential, error] {
	idOf := func(credential Credential) string { return credential.CredentialID }
	return all(ctx, c.session, query, idOf, "agents", agentID, "credentials")
}

// Rotate replaces a secret. With revokeTokens, the agent's live tokens end too.
func (c Credentials) Rotate(ctx context.Context, agentID, credentialID string, rotation Rotation, revokeTokens bool) (*CredentialWithSecret, error) {
	path := []string{"agents", agentID, "credentials", credentialID, "rotate"}
	request := call{method: http.MethodPost, path: path, query: revoking(revokeTokens), body: rotation, expects: "clientSecret"}
	return fetch[CredentialWithSecret](ctx, c.session, request)
}

// Revoke ends a secret. With revokeTokens, the agent's live tokens end too.
func (c Credentials) Revoke(ctx context.Context, agentID, credentialID string, revokeTokens bool) error {
	path := []string{"agents", agentID, "credentials", credentialID}
	return perform(ctx, c.session, call{method: http.MethodDelete, path: path, query: revoking(revokeTokens)})
}

func revoking(tokens bool) url.Values {
	return url.Values{"revokeTokens": {strconv.FormatBool(tokens)}}
}

// Marketplace finds public agents, and needs no login.
type Marketplace struct{ session *session }

// Search gives one page, newest first.
func (m Marketplace) Search(ctx context.Context, query MarketplaceQuery) (*Page[MarketplaceEntry], error) {
	return fetch[Page[MarketplaceEntry]](ctx, m.session, listing(query, "marketplace", "agents"))
}

// All goes through every page.
func (m Marketplace) All(ctx context.Context, query MarketplaceQuery) iter.Seq2[MarketplaceEntry, error] {
	return all(ctx, m.session, query, func(entry MarketplaceEntry) string { return entry.AgentID }, "marketplace", "agents")
}
