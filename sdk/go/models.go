// Made from the OpenAPI document by `npm run sdk:generate`.

package agentidp

import (
	"log/slog"
	"time"
)

// Agent is an answer of the API.
//   - AgentType: One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - DeploymentEnv: One of development, staging, production.
//   - Status: One of active, suspended, decommissioned.
//   - AcceptsDelegationFrom: Null for anyone in the organization.
//   - SponsorID: The person who answers for it.
//   - Limits: Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
//   - SuspendedByAdmin: While it is suspended: whether only an admin can reactivate it.
//   - UnconfirmedAttributes: A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it.
//   - LastActiveAt: When it last got a token, as of about a second ago. Left out if it got none for as long as the audit log is kept.
type Agent struct {
	AgentID               string         `json:"agentId"`
	Email                 string         `json:"email"`
	AgentType             string         `json:"agentType"`
	Version               string         `json:"version"`
	Capabilities          []string       `json:"capabilities"`
	Owner                 string         `json:"owner"`
	DeploymentEnv         string         `json:"deploymentEnv"`
	Status                string         `json:"status"`
	Scopes                []string       `json:"scopes"`
	OrganizationID        string         `json:"organizationId"`
	DID                   string         `json:"did"`
	Name                  string         `json:"name,omitzero"`
	Description           string         `json:"description,omitzero"`
	Endpoint              string         `json:"endpoint,omitzero"`
	Metadata              map[string]any `json:"metadata,omitzero"`
	IsPublic              bool           `json:"isPublic"`
	MayDelegateTo         []string       `json:"mayDelegateTo"`
	CreatedAt             time.Time      `json:"createdAt"`
	UpdatedAt             time.Time      `json:"updatedAt"`
	AcceptsDelegationFrom []string       `json:"acceptsDelegationFrom,omitzero"`
	SponsorID             string         `json:"sponsorId,omitzero"`
	RedirectUris          []string       `json:"redirectUris,omitzero"`
	Limits                map[string]any `json:"limits,omitzero"`
	SuspendedByAdmin      bool           `json:"suspendedByAdmin,omitzero"`
	UnconfirmedAttributes []string       `json:"unconfirmedAttributes,omitzero"`
	LastActiveAt          *time.Time     `json:"lastActiveAt,omitzero"`
}

// Credential is an answer of the API.
//   - Status: One of active, revoked.
//   - Label: Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
type Credential struct {
	CredentialID string     `json:"credentialId"`
	ClientID     string     `json:"clientId"`
	Status       string     `json:"status"`
	CreatedAt    time.Time  `json:"createdAt"`
	ExpiresAt    *time.Time `json:"expiresAt"`
	RevokedAt    *time.Time `json:"revokedAt"`
	LastUsedAt   *time.Time `json:"lastUsedAt"`
	Label        string     `json:"label,omitzero"`
}

// CredentialWithSecret is an answer of the API.
//   - Status: One of active, revoked.
//   - ClientSecret: Shown only this once.
//   - Label: Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
type CredentialWithSecret struct {
	CredentialID string     `json:"credentialId"`
	ClientID     string     `json:"clientId"`
	Status       string     `json:"status"`
	CreatedAt    time.Time  `json:"createdAt"`
	ExpiresAt    *time.Time `json:"expiresAt"`
	RevokedAt    *time.Time `json:"revokedAt"`
	LastUsedAt   *time.Time `json:"lastUsedAt"`
	ClientSecret Secret     `json:"clientSecret"`
	Label        string     `json:"label,omitzero"`
}

// LogValue hides its secrets from slog's JSON handler.
func (m CredentialWithSecret) LogValue() slog.Value { return printed(m) }

// TokenResponse is an answer of the API.
//   - TokenType: One of Bearer, DPoP.
type TokenResponse struct {
	AccessToken     Secret `json:"access_token"`
	TokenType       string `json:"token_type"`
	ExpiresIn       int64  `json:"expires_in"`
	Scope           string `json:"scope"`
	IDToken         Secret `json:"id_token,omitzero"`
	IssuedTokenType string `json:"issued_token_type,omitzero"`
	RefreshToken    string `json:"refresh_token,omitzero"`
}

// LogValue hides its secrets from slog's JSON handler.
func (m TokenResponse) LogValue() slog.Value { return printed(m) }

// Introspection is an answer of the API.
//   - ClientID: The agent or the client that holds the token. It is `dashboard` for a session's.
//   - Epoch: A revocation ends the tokens that it names whose epoch is lower than its own.
//   - Ancestors: The `jti` of each token that this one derives from, after the ids of a person's session or grant.
//   - AncestorAud: The audiences of those tokens that this one does not have.
//   - TokenType: One of Bearer, DPoP.
//   - UnprovenActors: Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller.
type Introspection struct {
	Iss            string         `json:"iss,omitzero"`
	Aud            Audience       `json:"aud,omitzero"`
	Sub            string         `json:"sub,omitzero"`
	ClientID       string         `json:"client_id,omitzero"`
	Scope          string         `json:"scope,omitzero"`
	JTI            string         `json:"jti,omitzero"`
	Iat            int64          `json:"iat,omitzero"`
	Exp            int64          `json:"exp,omitzero"`
	OrganizationID string         `json:"organization_id,omitzero"`
	Epoch          int64          `json:"epoch,omitzero"`
	Cnf            map[string]any `json:"cnf,omitzero"`
	Act            *Act           `json:"act,omitzero"`
	Ancestors      []string       `json:"ancestors,omitzero"`
	AncestorAud    []string       `json:"ancestor_aud,omitzero"`
	Active         bool           `json:"active"`
	TokenType      string         `json:"token_type,omitzero"`
	UnprovenActors []string       `json:"unproven_actors,omitzero"`
}

// Act is an answer of the API.
type Act struct {
	Sub string `json:"sub"`
	Act *Act   `json:"act,omitzero"`
}

// AuditEvent is an answer of the API.
//   - AgentID: Who it is about.
//   - Outcome: One of success, failure.
//   - ActorID: Who did it: an agent's id, `operator`, `stripe` or `system`.
//   - Hash: SHA-256 of `previousHash` followed by the RFC 8785 form of the other fields.
type AuditEvent struct {
	EventID      string         `json:"eventId"`
	AgentID      string         `json:"agentId"`
	Action       string         `json:"action"`
	Outcome      string         `json:"outcome"`
	IPAddress    string         `json:"ipAddress"`
	UserAgent    string         `json:"userAgent"`
	Metadata     map[string]any `json:"metadata"`
	Timestamp    time.Time      `json:"timestamp"`
	ActorID      string         `json:"actorId"`
	Sequence     int64          `json:"sequence"`
	PreviousHash string         `json:"previousHash"`
	Hash         string         `json:"hash"`
}

// AuditVerification is an answer of the API.
//   - BrokenAtEventID: The first event that is wrong or out of place; null if the end is cut off.
type AuditVerification struct {
	Verified         bool       `json:"verified"`
	CheckedCount     int64      `json:"checkedCount"`
	BrokenAtEventID  string     `json:"brokenAtEventId"`
	BrokenAtSequence int64      `json:"brokenAtSequence,omitzero"`
	Reason           string     `json:"reason,omitzero"`
	FromDate         *time.Time `json:"fromDate,omitzero"`
	ToDate           *time.Time `json:"toDate,omitzero"`
}

// IssuedDelegation is an answer of the API.
//   - ChainID: The delegated token's `jti`.
//   - Chain: Everyone from the first delegator to the delegatee.
//   - ParentChainID: The link above this one.
//   - Resources: Empty for this API.
//   - Status: One of active, revoked, expired.
//   - UnprovenActors: Those in the chain that were named, and did not authenticate.
type IssuedDelegation struct {
	ChainID        string    `json:"chain_id"`
	DelegatorID    string    `json:"delegator_id"`
	DelegateeID    string    `json:"delegatee_id"`
	Scope          string    `json:"scope"`
	ExpiresAt      time.Time `json:"expires_at"`
	Chain          []string  `json:"chain"`
	ParentChainID  string    `json:"parent_chain_id"`
	Resources      []string  `json:"resources"`
	Status         string    `json:"status"`
	Token          Secret    `json:"token"`
	UnprovenActors []string  `json:"unproven_actors,omitzero"`
}

// LogValue hides its secrets from slog's JSON handler.
func (m IssuedDelegation) LogValue() slog.Value { return printed(m) }

// DelegationVerdict is an answer of the API.
//   - ChainID: The delegated token's `jti`.
//   - Chain: Everyone from the first delegator to the delegatee.
//   - ParentChainID: The link above this one.
//   - Resources: Empty for this API.
//   - Reason: One of invalid, expired, revoked, not_delegated.
//   - UnprovenActors: Those in the chain that were named, and did not authenticate.
type DelegationVerdict struct {
	ChainID        string     `json:"chain_id,omitzero"`
	DelegatorID    string     `json:"delegator_id,omitzero"`
	DelegateeID    string     `json:"delegatee_id,omitzero"`
	Scope          string     `json:"scope,omitzero"`
	ExpiresAt      *time.Time `json:"expires_at,omitzero"`
	Chain          []string   `json:"chain,omitzero"`
	ParentChainID  string     `json:"parent_chain_id,omitzero"`
	Resources      []string   `json:"resources,omitzero"`
	Valid          bool       `json:"valid"`
	Reason         string     `json:"reason,omitzero"`
	UnprovenActors []string   `json:"unproven_actors,omitzero"`
}

// MarketplaceEntry is an answer of the API.
//   - Owner: Its publisher, as it describes itself.
type MarketplaceEntry struct {
	AgentID       string    `json:"agentId"`
	DID           string    `json:"did"`
	Name          string    `json:"name,omitzero"`
	Description   string    `json:"description,omitzero"`
	AgentType     string    `json:"agentType"`
	Version       string    `json:"version"`
	Capabilities  []string  `json:"capabilities"`
	Owner         string    `json:"owner"`
	DeploymentEnv string    `json:"deploymentEnv"`
	Endpoint      string    `json:"endpoint,omitzero"`
	CreatedAt     time.Time `json:"createdAt"`
}

// BulkSuspension is an answer of the API.
//   - Suspended: How many were active, and are now suspended.
//   - UnknownAgentIDs: Ids that are no agent's here. The others are suspended.
type BulkSuspension struct {
	Suspended       int64    `json:"suspended"`
	UnknownAgentIDs []string `json:"unknownAgentIds,omitzero"`
}

// NewAgent is the body of a request.
//   - AgentType: One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Capabilities: What the agent can do. They describe it, and allow nothing.
//   - DeploymentEnv: One of development, staging, production.
//   - Scopes: The most that the agent can be granted. The default is agents:read.
//   - MayDelegateTo: The agents that may exchange this agent's tokens.
//   - AcceptsDelegationFrom: The agents that may delegate to this one, or null for all. Setting it needs org:admin.
//   - SponsorID: The person who answers for the agent. Setting it needs org:admin.
//   - RedirectUris: With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin.
//   - Limits: Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
//   - OrganizationID: The caller's own organization, which is also the default.
type NewAgent struct {
	Email                 string                   `json:"email"`
	AgentType             string                   `json:"agentType"`
	Version               string                   `json:"version"`
	Capabilities          []string                 `json:"capabilities"`
	Owner                 string                   `json:"owner"`
	DeploymentEnv         string                   `json:"deploymentEnv"`
	Scopes                []string                 `json:"scopes,omitzero"`
	Name                  Nullable[string]         `json:"name,omitzero"`
	Description           Nullable[string]         `json:"description,omitzero"`
	Endpoint              Nullable[string]         `json:"endpoint,omitzero"`
	Metadata              Nullable[map[string]any] `json:"metadata,omitzero"`
	IsPublic              *bool                    `json:"isPublic,omitzero"`
	MayDelegateTo         []string                 `json:"mayDelegateTo,omitzero"`
	AcceptsDelegationFrom Nullable[[]string]       `json:"acceptsDelegationFrom,omitzero"`
	SponsorID             Nullable[string]         `json:"sponsorId,omitzero"`
	RedirectUris          []string                 `json:"redirectUris,omitzero"`
	Limits                Nullable[map[string]any] `json:"limits,omitzero"`
	OrganizationID        string                   `json:"organization_id,omitzero"`
}

// AgentChanges is the body of a request.
//   - AgentType: One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Capabilities: What the agent can do. They describe it, and allow nothing.
//   - DeploymentEnv: One of development, staging, production.
//   - Scopes: The most that the agent can be granted. The default is agents:read.
//   - MayDelegateTo: The agents that may exchange this agent's tokens.
//   - AcceptsDelegationFrom: The agents that may delegate to this one, or null for all. Setting it needs org:admin.
//   - SponsorID: The person who answers for the agent. Setting it needs org:admin.
//   - RedirectUris: With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin.
//   - Limits: Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
//   - Status: One of active, suspended, decommissioned.
//   - RemoveScopes: In place of `scopes`: takes these away, and leaves the others as they are now.
//   - Expected: Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop.
type AgentChanges struct {
	AgentType             string                   `json:"agentType,omitzero"`
	Version               string                   `json:"version,omitzero"`
	Capabilities          []string                 `json:"capabilities,omitzero"`
	Owner                 string                   `json:"owner,omitzero"`
	DeploymentEnv         string                   `json:"deploymentEnv,omitzero"`
	Scopes                []string                 `json:"scopes,omitzero"`
	Name                  Nullable[string]         `json:"name,omitzero"`
	Description           Nullable[string]         `json:"description,omitzero"`
	Endpoint              Nullable[string]         `json:"endpoint,omitzero"`
	Metadata              Nullable[map[string]any] `json:"metadata,omitzero"`
	IsPublic              *bool                    `json:"isPublic,omitzero"`
	MayDelegateTo         []string                 `json:"mayDelegateTo,omitzero"`
	AcceptsDelegationFrom Nullable[[]string]       `json:"acceptsDelegationFrom,omitzero"`
	SponsorID             Nullable[string]         `json:"sponsorId,omitzero"`
	RedirectUris          []string                 `json:"redirectUris,omitzero"`
	Limits                Nullable[map[string]any] `json:"limits,omitzero"`
	Status                string                   `json:"status,omitzero"`
	RemoveScopes          []string                 `json:"removeScopes,omitzero"`
	Expected              map[string]any           `json:"expected,omitzero"`
}

// NewCredential is the body of a request.
//   - ExpiresAt: A time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - Label: Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
type NewCredential struct {
	ExpiresAt Nullable[string] `json:"expiresAt,omitzero"`
	Label     string           `json:"label,omitzero"`
}

// Rotation is the body of a request.
//   - ExpiresAt: The default is to keep the present expiry; null removes it.
//   - GracePeriodSeconds: How long the old secret still works.
type Rotation struct {
	ExpiresAt          Nullable[string] `json:"expiresAt,omitzero"`
	GracePeriodSeconds *int64           `json:"gracePeriodSeconds,omitzero"`
}

// NewDelegation is the body of a request.
//   - Scope: Separated by spaces.
//   - ExpiresAt: It is never later than the expiry of the caller's token.
//   - Resource: The identifier of the API that the token is for. The default is this one.
//   - DpopJKT: Binds the token to the delegatee's DPoP key. One of its registered keys makes the delegatee proven.
type NewDelegation struct {
	DelegateeID string `json:"delegatee_id"`
	Scope       string `json:"scope"`
	ExpiresAt   string `json:"expires_at,omitzero"`
	Resource    string `json:"resource,omitzero"`
	DpopJKT     string `json:"dpop_jkt,omitzero"`
}

// AgentSelection is the body of a request.
//   - DeploymentEnv: One of development, staging, production.
type AgentSelection struct {
	AgentIDs      []string `json:"agentIds,omitzero"`
	Owner         string   `json:"owner,omitzero"`
	DeploymentEnv string   `json:"deploymentEnv,omitzero"`
	SponsorID     string   `json:"sponsorId,omitzero"`
}

// AgentQuery is the filters of a request.
//   - Offset: How many items to skip. Pages are counted from there.
//   - AgentType: One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Status: One of active, suspended, decommissioned.
//   - DeploymentEnv: One of development, staging, production.
//   - Q: Text to find in the id, email, name, description, owner or capabilities.
type AgentQuery struct {
	Page          int64  `json:"page,omitzero"`
	Limit         int64  `json:"limit,omitzero"`
	Offset        *int64 `json:"offset,omitzero"`
	Owner         string `json:"owner,omitzero"`
	SponsorID     string `json:"sponsorId,omitzero"`
	AgentType     string `json:"agentType,omitzero"`
	Status        string `json:"status,omitzero"`
	DeploymentEnv string `json:"deploymentEnv,omitzero"`
	Q             string `json:"q,omitzero"`
}

// CredentialQuery is the filters of a request.
//   - Offset: How many items to skip. Pages are counted from there.
//   - Status: One of active, revoked.
type CredentialQuery struct {
	Page   int64  `json:"page,omitzero"`
	Limit  int64  `json:"limit,omitzero"`
	Offset *int64 `json:"offset,omitzero"`
	Status string `json:"status,omitzero"`
}

// AuditQuery is the filters of a request.
//   - Offset: How many items to skip. Pages are counted from there.
//   - AgentID: Who the event is about.
//   - Outcome: One of success, failure.
//   - FromDate: A time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - ToDate: A time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
//   - After: A sequence number: gives the events after it, oldest first.
//   - ActorID: Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe`.
//   - Involving: An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain.
//   - JTI: A token's id: the events of that token, and the delegations made straight from it.
type AuditQuery struct {
	Page      int64  `json:"page,omitzero"`
	Limit     int64  `json:"limit,omitzero"`
	Offset    *int64 `json:"offset,omitzero"`
	AgentID   string `json:"agentId,omitzero"`
	Action    string `json:"action,omitzero"`
	Outcome   string `json:"outcome,omitzero"`
	FromDate  string `json:"fromDate,omitzero"`
	ToDate    string `json:"toDate,omitzero"`
	After     *int64 `json:"after,omitzero"`
	ActorID   string `json:"actorId,omitzero"`
	Involving string `json:"involving,omitzero"`
	JTI       string `json:"jti,omitzero"`
}

// DateRange is the filters of a request.
//   - FromDate: A time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - ToDate: A time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
type DateRange struct {
	FromDate string `json:"fromDate,omitzero"`
	ToDate   string `json:"toDate,omitzero"`
}

// MarketplaceQuery is the filters of a request.
//   - Offset: How many items to skip. Pages are counted from there.
//   - Q: Text to find in the name, description, owner or capabilities, in any case.
//   - Capability: One of its capabilities, exactly.
//   - Publisher: Its owner, in any case.
type MarketplaceQuery struct {
	Page       int64  `json:"page,omitzero"`
	Limit      int64  `json:"limit,omitzero"`
	Offset     *int64 `json:"offset,omitzero"`
	Q          string `json:"q,omitzero"`
	Capability string `json:"capability,omitzero"`
	Publisher  string `json:"publisher,omitzero"`
}
