// Made from the OpenAPI document by `npm run sdk:generate`.

package agentidp

import (
	"log/slog"
	"time"
)

// Agent is an answer of the API.
//   - AgentID: The agent's id, which is also its `client_id`.
//   - Email: The address that names the agent in its organization. It cannot be changed, and no mail is sent to it.
//   - AgentType: The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Version: The version of the agent's software, as a semantic version.
//   - Capabilities: What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
//   - Owner: The team or person that runs the agent, as free text.
//   - DeploymentEnv: The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
//   - Status: Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned.
//   - Scopes: The most that the agent's tokens can be granted. A new agent's default is `agents:read`.
//   - OrganizationID: The id of the organization that the agent belongs to.
//   - DID: The agent's decentralized identifier, which resolves to its public keys by did:web.
//   - Name: A name to show to people, if the agent has one.
//   - Description: What the agent is for, if that has been said.
//   - Endpoint: The http or https URL at which others call the agent, if any. Its A2A card needs one.
//   - Metadata: Any JSON object of your own to keep with the agent.
//   - IsPublic: Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
//   - MayDelegateTo: The ids of the agents that may exchange this agent's tokens.
//   - CreatedAt: When it was created, in UTC.
//   - UpdatedAt: When it was last changed, in UTC.
//   - AcceptsDelegationFrom: The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`.
//   - SponsorID: The id of the person who answers for the agent, if any. Setting it needs `org:admin`.
//   - RedirectUris: Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`.
//   - Limits: The agent's own limits. One that is absent is the organization's default for agents. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
//   - SuspendedByAdmin: Whether only an admin can reactivate the agent. It is present only while it is suspended.
//   - UnconfirmedAttributes: A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it.
//   - LastActiveAt: When it last got a token. Only a list with `include=lastActiveAt` has it, and only if the audit log still has that token.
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
//   - CredentialID: The id by which the credential is rotated or revoked. It is not used to log in.
//   - ClientID: What to send as `client_id` with the secret. It is the agent's id.
//   - Status: Whether the credential has been revoked. One that has only expired is still `active`. One of active, revoked.
//   - CreatedAt: When it was created, in UTC.
//   - ExpiresAt: When the secret stops working. It is null if it never does.
//   - RevokedAt: When the credential was revoked. It is null while it is active.
//   - LastUsedAt: When the credential last got a token, which can lag a little. It is null if it never has.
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
//   - CredentialID: The id by which the credential is rotated or revoked. It is not used to log in.
//   - ClientID: What to send as `client_id` with the secret. It is the agent's id.
//   - Status: Whether the credential has been revoked. One that has only expired is still `active`. One of active, revoked.
//   - CreatedAt: When it was created, in UTC.
//   - ExpiresAt: When the secret stops working. It is null if it never does.
//   - RevokedAt: When the credential was revoked. It is null while it is active.
//   - LastUsedAt: When the credential last got a token, which can lag a little. It is null if it never has.
//   - ClientSecret: What to send as `client_secret`. It is shown only this once.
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
//   - AccessToken: The signed JWT to send in the `Authorization` header.
//   - TokenType: The scheme to send it with: `DPoP` if it is bound to a key, and otherwise `Bearer`. One of Bearer, DPoP.
//   - ExpiresIn: How many seconds from now the access token expires.
//   - Scope: The scopes that were granted, separated by spaces.
//   - IDToken: An OpenID Connect ID token. It is present only with the scope `openid`.
//   - IssuedTokenType: What kind of token was issued (RFC 8693 §3). It is present only for token exchange.
//   - RefreshToken: Gets the next access token of a person's grant, and replaces any earlier one. An agent's own login has none.
//   - AuthorizationDetails: Exactly what the person approved (RFC 9396). Only CIBA gives it.
type TokenResponse struct {
	AccessToken          Secret           `json:"access_token"`
	TokenType            string           `json:"token_type"`
	ExpiresIn            int64            `json:"expires_in"`
	Scope                string           `json:"scope"`
	IDToken              Secret           `json:"id_token,omitzero"`
	IssuedTokenType      string           `json:"issued_token_type,omitzero"`
	RefreshToken         string           `json:"refresh_token,omitzero"`
	AuthorizationDetails []map[string]any `json:"authorization_details,omitzero"`
}

// LogValue hides its secrets from slog's JSON handler.
func (m TokenResponse) LogValue() slog.Value { return printed(m) }

// Introspection is an answer of the API.
//   - Iss: The issuer that signed the token: the shared one, or the organization's own.
//   - Aud: The identifier of the API that the token is for, or a list if there are several.
//   - Sub: On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`.
//   - ClientID: The agent or the client that holds the token. It is `dashboard` for a session's.
//   - Scope: What the token allows, as scopes separated by spaces.
//   - JTI: The token's own id, by which revocations and audit events name it.
//   - Iat: When the token was issued, in seconds since 1970.
//   - Exp: When the token expires, in seconds since 1970.
//   - OrganizationID: The id of the organization in which the token was issued.
//   - Epoch: A revocation ends the tokens that it names whose epoch is lower than its own.
//   - Cnf: The key that the token is bound to by DPoP. It is absent for a bearer token.
//   - Act: Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated.
//   - Ancestors: The `jti` of each token that this one derives from, after the ids of a person's session or grant.
//   - AncestorAud: The audiences of those tokens that this one does not have.
//   - Active: False: the token is expired, revoked, malformed or another organization's. Nothing else is said.
//   - TokenType: `DPoP` if the token is bound to a key, and otherwise `Bearer`. One of Bearer, DPoP.
//   - UnprovenActors: Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller.
//   - ApprovalID: Set where a person approved this one token, which then cannot be exchanged.
//   - AuthorizationDetails: Exactly what the person approved (RFC 9396). Only CIBA gives it.
type Introspection struct {
	Iss                  string           `json:"iss,omitzero"`
	Aud                  Audience         `json:"aud,omitzero"`
	Sub                  string           `json:"sub,omitzero"`
	ClientID             string           `json:"client_id,omitzero"`
	Scope                string           `json:"scope,omitzero"`
	JTI                  string           `json:"jti,omitzero"`
	Iat                  int64            `json:"iat,omitzero"`
	Exp                  int64            `json:"exp,omitzero"`
	OrganizationID       string           `json:"organization_id,omitzero"`
	Epoch                int64            `json:"epoch,omitzero"`
	Cnf                  map[string]any   `json:"cnf,omitzero"`
	Act                  *Act             `json:"act,omitzero"`
	Ancestors            []string         `json:"ancestors,omitzero"`
	AncestorAud          []string         `json:"ancestor_aud,omitzero"`
	Active               bool             `json:"active"`
	TokenType            string           `json:"token_type,omitzero"`
	UnprovenActors       []string         `json:"unproven_actors,omitzero"`
	ApprovalID           string           `json:"approval_id,omitzero"`
	AuthorizationDetails []map[string]any `json:"authorization_details,omitzero"`
}

// Act is an answer of the API.
//   - Sub: The id of the agent that is acting.
//   - Act: The actor before this one. It is absent for the first.
type Act struct {
	Sub string `json:"sub"`
	Act *Act   `json:"act,omitzero"`
}

// AuditEvent is an answer of the API.
//   - EventID: The event's id, which its webhook deliveries name too.
//   - AgentID: The id of the agent that the event is about. It is null if it is about none.
//   - Action: What happened, as `subject.verb`. New kinds may be added.
//   - Outcome: Whether it succeeded, or failed or was refused. One of success, failure.
//   - IPAddress: The address that the request came from. It is null if there was no request, or that is not known.
//   - UserAgent: The request's `User-Agent` header. It is null if there was none.
//   - Metadata: The details, which depend on `action`.
//   - Timestamp: When it happened.
//   - ActorID: Who did it: an agent's id, `person:{id}`, `operator`, `stripe` or `system`. It is null if no one was identified.
//   - Sequence: The event's place in the organization's hash chain, counted from 1.
//   - PreviousHash: The `hash` of the event before. It is all zeros for the first.
//   - Hash: SHA-256, in hex, of `previousHash` followed by the RFC 8785 form of the other fields.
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
//   - Verified: Whether the chain is intact over the range that was checked.
//   - CheckedCount: How many events were checked.
//   - BrokenAtEventID: The first event that is wrong or out of place. It is null if the chain is intact, or its end is cut off.
//   - BrokenAtSequence: The sequence number at which the chain breaks. It is absent if the chain is intact.
//   - Reason: How the chain is broken, in words. It is absent if the chain is intact.
//   - FromDate: The start of the range that was asked for. It is absent if none was given.
//   - ToDate: The end of the range that was asked for. It is absent if none was given.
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
//   - ChainID: The id of this link, which is the delegated token's `jti`.
//   - DelegatorID: Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`.
//   - DelegateeID: The id of the agent that acts with the token.
//   - Scope: The scopes that were handed on, separated by spaces.
//   - ExpiresAt: When the delegated token expires.
//   - Chain: Everyone from the first delegator to the delegatee.
//   - ParentChainID: The `chain_id` of the link above this one. It is null for the first link.
//   - Resources: The identifiers of the APIs that the token is for. It is empty for this API.
//   - Status: Whether the delegated token still works, has been revoked, or has expired. One of active, revoked, expired.
//   - Token: The access token to give to the delegatee. It is shown only this once.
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
//   - ChainID: The id of this link, which is the delegated token's `jti`.
//   - DelegatorID: Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`.
//   - DelegateeID: The id of the agent that acts with the token.
//   - Scope: The scopes that were handed on, separated by spaces.
//   - ExpiresAt: When the delegated token expires.
//   - Chain: Everyone from the first delegator to the delegatee.
//   - ParentChainID: The `chain_id` of the link above this one. It is null for the first link.
//   - Resources: The identifiers of the APIs that the token is for. It is empty for this API.
//   - Valid: False: the token must not be accepted as a delegation.
//   - Reason: Why it is not valid. `not_delegated` is a token that has no `act`. One of invalid, expired, revoked, not_delegated.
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
//   - AgentID: The agent's id, which is also its `client_id`.
//   - DID: The agent's decentralized identifier, which resolves to its public keys by did:web.
//   - Name: A name to show to people, if the agent has one.
//   - Description: What the agent is for, if that has been said.
//   - AgentType: The kind of work that the agent does. Rules for stored secrets can match it.
//   - Version: The version of the agent's software, as a semantic version.
//   - Capabilities: What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
//   - Owner: The agent's publisher, as it describes itself. No one has verified it.
//   - DeploymentEnv: The environment that the agent runs in. Rules for stored secrets can match it.
//   - Endpoint: The http or https URL at which others call the agent, if any. Its A2A card needs one.
//   - CreatedAt: When it was created, in UTC.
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
//   - Suspended: How many agents were active, and are now suspended.
//   - UnknownAgentIDs: The given ids that are no agent's here. The others are suspended all the same. It is absent if there are none.
type BulkSuspension struct {
	Suspended       int64    `json:"suspended"`
	UnknownAgentIDs []string `json:"unknownAgentIds,omitzero"`
}

// NewAgent is the body of a request.
//   - Email: The address that names the agent in its organization. It cannot be changed, and no mail is sent to it.
//   - AgentType: The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Version: The version of the agent's software, as a semantic version.
//   - Capabilities: What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
//   - Owner: The team or person that runs the agent, as free text.
//   - DeploymentEnv: The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
//   - Scopes: The most that the agent's tokens can be granted. A new agent's default is `agents:read`.
//   - Name: A name to show to people, if the agent has one.
//   - Description: What the agent is for, if that has been said.
//   - Endpoint: The http or https URL at which others call the agent, if any. Its A2A card needs one.
//   - Metadata: Any JSON object of your own to keep with the agent.
//   - IsPublic: Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
//   - MayDelegateTo: The ids of the agents that may exchange this agent's tokens.
//   - AcceptsDelegationFrom: The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`.
//   - SponsorID: The id of the person who answers for the agent, if any. Setting it needs `org:admin`.
//   - RedirectUris: Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`.
//   - Limits: Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
//   - OrganizationID: The id of the caller's own organization, which is also the default.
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
//   - AgentType: The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Version: The version of the agent's software, as a semantic version.
//   - Capabilities: What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
//   - Owner: The team or person that runs the agent, as free text.
//   - DeploymentEnv: The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
//   - Scopes: The most that the agent's tokens can be granted. A new agent's default is `agents:read`.
//   - Name: A name to show to people, if the agent has one.
//   - Description: What the agent is for, if that has been said.
//   - Endpoint: The http or https URL at which others call the agent, if any. Its A2A card needs one.
//   - Metadata: Any JSON object of your own to keep with the agent.
//   - IsPublic: Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
//   - MayDelegateTo: The ids of the agents that may exchange this agent's tokens.
//   - AcceptsDelegationFrom: The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`.
//   - SponsorID: The id of the person who answers for the agent, if any. Setting it needs `org:admin`.
//   - RedirectUris: Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`.
//   - Limits: Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
//   - Status: Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned.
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
//   - ExpiresAt: When the secret stops working. The default, like null, is never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - Label: Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
type NewCredential struct {
	ExpiresAt Nullable[string] `json:"expiresAt,omitzero"`
	Label     string           `json:"label,omitzero"`
}

// Rotation is the body of a request.
//   - ExpiresAt: When the new secret stops working. The default keeps the present expiry, and null removes it. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - GracePeriodSeconds: How many seconds the old secret still works. By default it ends at once.
type Rotation struct {
	ExpiresAt          Nullable[string] `json:"expiresAt,omitzero"`
	GracePeriodSeconds *int64           `json:"gracePeriodSeconds,omitzero"`
}

// NewDelegation is the body of a request.
//   - DelegateeID: The id of the agent that is to act for the caller.
//   - Scope: The scopes to hand on, separated by spaces. The caller must have each of them.
//   - ExpiresAt: When the token is to expire, if before the caller's own does. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - Resource: The identifier of the API that the token is for. The default is this one.
//   - DpopJKT: The thumbprint of the delegatee's DPoP key, to bind the token to. One of its registered keys makes the delegatee proven.
type NewDelegation struct {
	DelegateeID string `json:"delegatee_id"`
	Scope       string `json:"scope"`
	ExpiresAt   string `json:"expires_at,omitzero"`
	Resource    string `json:"resource,omitzero"`
	DpopJKT     string `json:"dpop_jkt,omitzero"`
}

// AgentSelection is the body of a request.
//   - AgentIDs: Selects the agents that have these ids.
//   - Owner: Selects the agents that have this owner.
//   - DeploymentEnv: Selects the agents in this environment. One of development, staging, production.
//   - SponsorID: Selects the agents that this person answers for.
type AgentSelection struct {
	AgentIDs      []string `json:"agentIds,omitzero"`
	Owner         string   `json:"owner,omitzero"`
	DeploymentEnv string   `json:"deploymentEnv,omitzero"`
	SponsorID     string   `json:"sponsorId,omitzero"`
}

// AgentQuery is the filters of a request.
//   - Page: Which page to give, counted from 1.
//   - Limit: The most items on a page.
//   - Offset: How many items to skip. Pages are counted from there. The default is 0.
//   - Owner: Only the agents with exactly this owner.
//   - SponsorID: Only the agents that this person answers for.
//   - AgentType: Only the agents of this type. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
//   - Status: Only the agents in this state. One of active, suspended, decommissioned.
//   - DeploymentEnv: Only the agents in this environment. One of development, staging, production.
//   - Q: Text to find in the id, email, name, description, owner or capabilities.
//   - Include: Adds when each agent last got a token. One of lastActiveAt.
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
	Include       string `json:"include,omitzero"`
}

// CredentialQuery is the filters of a request.
//   - Page: Which page to give, counted from 1.
//   - Limit: The most items on a page.
//   - Offset: How many items to skip. Pages are counted from there. The default is 0.
//   - Status: Only the credentials in this state. One of active, revoked.
type CredentialQuery struct {
	Page   int64  `json:"page,omitzero"`
	Limit  int64  `json:"limit,omitzero"`
	Offset *int64 `json:"offset,omitzero"`
	Status string `json:"status,omitzero"`
}

// AuditQuery is the filters of a request.
//   - Page: Which page to give, counted from 1.
//   - Limit: The most items on a page.
//   - Offset: How many items to skip. Pages are counted from there. The default is 0.
//   - AgentID: Only the events about this agent.
//   - Action: Only the events of this kind.
//   - Outcome: Only what succeeded, or only what failed or was refused. One of success, failure.
//   - FromDate: Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - ToDate: Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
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
//   - FromDate: Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
//   - ToDate: Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
type DateRange struct {
	FromDate string `json:"fromDate,omitzero"`
	ToDate   string `json:"toDate,omitzero"`
}

// MarketplaceQuery is the filters of a request.
//   - Page: Which page to give, counted from 1.
//   - Limit: The most items on a page.
//   - Offset: How many items to skip. Pages are counted from there. The default is 0.
//   - Q: Text to find in the name, description, owner or capabilities, in any case.
//   - Capability: Only the agents that have exactly this capability.
//   - Publisher: Only the agents with this owner, in any case.
type MarketplaceQuery struct {
	Page       int64  `json:"page,omitzero"`
	Limit      int64  `json:"limit,omitzero"`
	Offset     *int64 `json:"offset,omitzero"`
	Q          string `json:"q,omitzero"`
	Capability string `json:"capability,omitzero"`
	Publisher  string `json:"publisher,omitzero"`
}
