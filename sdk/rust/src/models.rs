// Made from the OpenAPI document by `npm run sdk:generate`.
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::values::{Secret, one_or_many};

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Agent {
    #[serde(rename = "agentId")]
    pub agent_id: String,
    pub email: String,
    /// One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    pub agent_type: String,
    pub version: String,
    pub capabilities: Vec<String>,
    pub owner: String,
    /// One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    pub deployment_env: String,
    /// One of active, suspended, decommissioned.
    pub status: String,
    pub scopes: Vec<String>,
    #[serde(rename = "organizationId")]
    pub organization_id: String,
    pub did: String,
    pub name: Option<String>,
    pub description: Option<String>,
    pub endpoint: Option<String>,
    pub metadata: Option<Map<String, Value>>,
    #[serde(rename = "isPublic")]
    pub is_public: bool,
    #[serde(rename = "mayDelegateTo")]
    pub may_delegate_to: Vec<String>,
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
    #[serde(rename = "updatedAt")]
    pub updated_at: DateTime<Utc>,
    /// Null for anyone in the organization.
    #[serde(rename = "acceptsDelegationFrom")]
    pub accepts_delegation_from: Option<Vec<String>>,
    /// The person who answers for it.
    #[serde(rename = "sponsorId")]
    pub sponsor_id: Option<String>,
    #[serde(rename = "redirectUris")]
    pub redirect_uris: Option<Vec<String>>,
    /// Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
    pub limits: Option<Map<String, Value>>,
    /// While it is suspended: whether only an admin can reactivate it.
    #[serde(rename = "suspendedByAdmin")]
    pub suspended_by_admin: Option<bool>,
    /// A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it.
    #[serde(rename = "unconfirmedAttributes")]
    pub unconfirmed_attributes: Option<Vec<String>>,
    /// When it last got a token, as of about a second ago. Left out if it got none for as long as the audit log is kept.
    #[serde(rename = "lastActiveAt")]
    pub last_active_at: Option<DateTime<Utc>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Credential {
    #[serde(rename = "credentialId")]
    pub credential_id: String,
    #[serde(rename = "clientId")]
    pub client_id: String,
    /// One of active, revoked.
    pub status: String,
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
    #[serde(rename = "expiresAt")]
    pub expires_at: Option<DateTime<Utc>>,
    #[serde(rename = "revokedAt")]
    pub revoked_at: Option<DateTime<Utc>>,
    #[serde(rename = "lastUsedAt")]
    pub last_used_at: Option<DateTime<Utc>>,
    /// Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
    pub label: Option<String>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct CredentialWithSecret {
    #[serde(rename = "credentialId")]
    pub credential_id: String,
    #[serde(rename = "clientId")]
    pub client_id: String,
    /// One of active, revoked.
    pub status: String,
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
    #[serde(rename = "expiresAt")]
    pub expires_at: Option<DateTime<Utc>>,
    #[serde(rename = "revokedAt")]
    pub revoked_at: Option<DateTime<Utc>>,
    #[serde(rename = "lastUsedAt")]
    pub last_used_at: Option<DateTime<Utc>>,
    /// Shown only this once.
    #[serde(rename = "clientSecret")]
    pub client_secret: Secret,
    /// Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
    pub label: Option<String>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct TokenResponse {
    pub access_token: Secret,
    /// One of Bearer, DPoP.
    pub token_type: String,
    pub expires_in: u64,
    pub scope: String,
    pub id_token: Option<Secret>,
    pub issued_token_type: Option<String>,
    pub refresh_token: Option<String>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Introspection {
    pub iss: Option<String>,
    #[serde(default, deserialize_with = "one_or_many")]
    pub aud: Vec<String>,
    pub sub: Option<String>,
    /// The agent or the client that holds the token. It is `dashboard` for a session's.
    pub client_id: Option<String>,
    pub scope: Option<String>,
    pub jti: Option<String>,
    pub iat: Option<u64>,
    pub exp: Option<u64>,
    pub organization_id: Option<String>,
    /// A revocation ends the tokens that it names whose epoch is lower than its own.
    pub epoch: Option<u64>,
    pub cnf: Option<Map<String, Value>>,
    pub act: Option<Box<Act>>,
    /// The `jti` of each token that this one derives from, after the ids of a person's session or grant.
    pub ancestors: Option<Vec<String>>,
    /// The audiences of those tokens that this one does not have.
    pub ancestor_aud: Option<Vec<String>>,
    pub active: bool,
    /// One of Bearer, DPoP.
    pub token_type: Option<String>,
    /// Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller.
    pub unproven_actors: Option<Vec<String>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Act {
    pub sub: String,
    pub act: Option<Box<Act>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct AuditEvent {
    #[serde(rename = "eventId")]
    pub event_id: String,
    /// Who it is about.
    #[serde(rename = "agentId")]
    pub agent_id: Option<String>,
    pub action: String,
    /// One of success, failure.
    pub outcome: String,
    #[serde(rename = "ipAddress")]
    pub ip_address: Option<String>,
    #[serde(rename = "userAgent")]
    pub user_agent: Option<String>,
    pub metadata: Map<String, Value>,
    pub timestamp: DateTime<Utc>,
    /// Who did it: an agent's id, `operator`, `stripe` or `system`.
    #[serde(rename = "actorId")]
    pub actor_id: Option<String>,
    pub sequence: u64,
    #[serde(rename = "previousHash")]
    pub previous_hash: String,
    /// SHA-256 of `previousHash` followed by the RFC 8785 form of the other fields.
    pub hash: String,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct AuditVerification {
    pub verified: bool,
    #[serde(rename = "checkedCount")]
    pub checked_count: u64,
    /// The first event that is wrong or out of place; null if the end is cut off.
    #[serde(rename = "brokenAtEventId")]
    pub broken_at_event_id: Option<String>,
    #[serde(rename = "brokenAtSequence")]
    pub broken_at_sequence: Option<u64>,
    pub reason: Option<String>,
    #[serde(rename = "fromDate")]
    pub from_date: Option<DateTime<Utc>>,
    #[serde(rename = "toDate")]
    pub to_date: Option<DateTime<Utc>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct IssuedDelegation {
    /// The delegated token's `jti`.
    pub chain_id: String,
    pub delegator_id: String,
    pub delegatee_id: String,
    pub scope: String,
    pub expires_at: DateTime<Utc>,
    /// Everyone from the first delegator to the delegatee.
    pub chain: Vec<String>,
    /// The link above this one.
    pub parent_chain_id: Option<String>,
    /// Empty for this API.
    pub resources: Vec<String>,
    /// One of active, revoked, expired.
    pub status: String,
    pub token: Secret,
    /// Those in the chain that were named, and did not authenticate.
    pub unproven_actors: Option<Vec<String>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct DelegationVerdict {
    /// The delegated token's `jti`.
    pub chain_id: Option<String>,
    pub delegator_id: Option<String>,
    pub delegatee_id: Option<String>,
    pub scope: Option<String>,
    pub expires_at: Option<DateTime<Utc>>,
    /// Everyone from the first delegator to the delegatee.
    pub chain: Option<Vec<String>>,
    /// The link above this one.
    pub parent_chain_id: Option<String>,
    /// Empty for this API.
    pub resources: Option<Vec<String>>,
    pub valid: bool,
    /// One of invalid, expired, revoked, not_delegated.
    pub reason: Option<String>,
    /// Those in the chain that were named, and did not authenticate.
    pub unproven_actors: Option<Vec<String>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct MarketplaceEntry {
    #[serde(rename = "agentId")]
    pub agent_id: String,
    pub did: String,
    pub name: Option<String>,
    pub description: Option<String>,
    #[serde(rename = "agentType")]
    pub agent_type: String,
    pub version: String,
    pub capabilities: Vec<String>,
    /// Its publisher, as it describes itself.
    pub owner: String,
    #[serde(rename = "deploymentEnv")]
    pub deployment_env: String,
    pub endpoint: Option<String>,
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct BulkSuspension {
    /// How many were active, and are now suspended.
    pub suspended: u64,
    /// Ids that are no agent's here. The others are suspended.
    #[serde(rename = "unknownAgentIds")]
    pub unknown_agent_ids: Option<Vec<String>>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NewAgent {
    pub email: String,
    /// One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    pub agent_type: String,
    pub version: String,
    /// What the agent can do. They describe it, and allow nothing.
    pub capabilities: Vec<String>,
    pub owner: String,
    /// One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    pub deployment_env: String,
    /// The most that the agent can be granted. The default is agents:read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scopes: Option<Vec<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Option<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<Option<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub endpoint: Option<Option<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Option<Map<String, Value>>>,
    #[serde(rename = "isPublic")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_public: Option<bool>,
    /// The agents that may exchange this agent's tokens.
    #[serde(rename = "mayDelegateTo")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub may_delegate_to: Option<Vec<String>>,
    /// The agents that may delegate to this one, or null for all. Setting it needs org:admin. `Some(None)` is sent as null.
    #[serde(rename = "acceptsDelegationFrom")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepts_delegation_from: Option<Option<Vec<String>>>,
    /// The person who answers for the agent. Setting it needs org:admin. `Some(None)` is sent as null.
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<Option<String>>,
    /// With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin.
    #[serde(rename = "redirectUris")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub redirect_uris: Option<Vec<String>>,
    /// Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<Option<Map<String, Value>>>,
    /// The caller's own organization, which is also the default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub organization_id: Option<String>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AgentChanges {
    /// One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// What the agent can do. They describe it, and allow nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capabilities: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    /// One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deployment_env: Option<String>,
    /// The most that the agent can be granted. The default is agents:read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scopes: Option<Vec<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Option<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<Option<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub endpoint: Option<Option<String>>,
    /// `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Option<Map<String, Value>>>,
    #[serde(rename = "isPublic")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_public: Option<bool>,
    /// The agents that may exchange this agent's tokens.
    #[serde(rename = "mayDelegateTo")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub may_delegate_to: Option<Vec<String>>,
    /// The agents that may delegate to this one, or null for all. Setting it needs org:admin. `Some(None)` is sent as null.
    #[serde(rename = "acceptsDelegationFrom")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepts_delegation_from: Option<Option<Vec<String>>>,
    /// The person who answers for the agent. Setting it needs org:admin. `Some(None)` is sent as null.
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<Option<String>>,
    /// With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin.
    #[serde(rename = "redirectUris")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub redirect_uris: Option<Vec<String>>,
    /// Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<Option<Map<String, Value>>>,
    /// One of active, suspended, decommissioned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    /// In place of `scopes`: takes these away, and leaves the others as they are now.
    #[serde(rename = "removeScopes")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remove_scopes: Option<Vec<String>>,
    /// Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Map<String, Value>>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NewCredential {
    /// A time with an offset (RFC 3339), or a date, which means the start of that day in UTC. `Some(None)` is sent as null.
    #[serde(rename = "expiresAt")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<Option<String>>,
    /// Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Rotation {
    /// The default is to keep the present expiry; null removes it. `Some(None)` is sent as null.
    #[serde(rename = "expiresAt")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<Option<String>>,
    /// How long the old secret still works.
    #[serde(rename = "gracePeriodSeconds")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grace_period_seconds: Option<u64>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NewDelegation {
    pub delegatee_id: String,
    /// Separated by spaces.
    pub scope: String,
    /// It is never later than the expiry of the caller's token.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<String>,
    /// The identifier of the API that the token is for. The default is this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resource: Option<String>,
    /// Binds the token to the delegatee's DPoP key. One of its registered keys makes the delegatee proven.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dpop_jkt: Option<String>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AgentSelection {
    #[serde(rename = "agentIds")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_ids: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    /// One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deployment_env: Option<String>,
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AgentQuery {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<String>,
    /// One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_type: Option<String>,
    /// One of active, suspended, decommissioned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    /// One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deployment_env: Option<String>,
    /// Text to find in the id, email, name, description, owner or capabilities.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct CredentialQuery {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// One of active, revoked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AuditQuery {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// Who the event is about.
    #[serde(rename = "agentId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<String>,
    /// One of success, failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outcome: Option<String>,
    /// A time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
    #[serde(rename = "fromDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_date: Option<String>,
    /// A time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
    #[serde(rename = "toDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_date: Option<String>,
    /// A sequence number: gives the events after it, oldest first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<u64>,
    /// Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe`.
    #[serde(rename = "actorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actor_id: Option<String>,
    /// An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub involving: Option<String>,
    /// A token's id: the events of that token, and the delegations made straight from it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jti: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct DateRange {
    /// A time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
    #[serde(rename = "fromDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_date: Option<String>,
    /// A time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
    #[serde(rename = "toDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_date: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct MarketplaceQuery {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// Text to find in the name, description, owner or capabilities, in any case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<String>,
    /// One of its capabilities, exactly.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capability: Option<String>,
    /// Its owner, in any case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub publisher: Option<String>,
}
