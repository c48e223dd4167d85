// Made from the OpenAPI document by `npm run sdk:generate`.
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::values::{Secret, one_or_many};

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Agent {
    /// The agent's id, which is also its `client_id`.
    #[serde(rename = "agentId")]
    pub agent_id: String,
    /// The address that names the agent in its organization. It cannot be changed, and no mail is sent to it.
    pub email: String,
    /// The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    pub agent_type: String,
    /// The version of the agent's software, as a semantic version.
    pub version: String,
    /// What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
    pub capabilities: Vec<String>,
    /// The team or person that runs the agent, as free text.
    pub owner: String,
    /// The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    pub deployment_env: String,
    /// Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned.
    pub status: String,
    /// The most that the agent's tokens can be granted. A new agent's default is `agents:read`.
    pub scopes: Vec<String>,
    /// The id of the organization that the agent belongs to.
    #[serde(rename = "organizationId")]
    pub organization_id: String,
    /// The agent's decentralized identifier, which resolves to its public keys by did:web.
    pub did: String,
    /// A name to show to people, if the agent has one.
    pub name: Option<String>,
    /// What the agent is for, if that has been said.
    pub description: Option<String>,
    /// The http or https URL at which others call the agent, if any. Its A2A card needs one.
    pub endpoint: Option<String>,
    /// Any JSON object of your own to keep with the agent.
    pub metadata: Option<Map<String, Value>>,
    /// Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
    #[serde(rename = "isPublic")]
    pub is_public: bool,
    /// The ids of the agents that may exchange this agent's tokens.
    #[serde(rename = "mayDelegateTo")]
    pub may_delegate_to: Vec<String>,
    /// When it was created, in UTC.
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
    /// When it was last changed, in UTC.
    #[serde(rename = "updatedAt")]
    pub updated_at: DateTime<Utc>,
    /// The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`.
    #[serde(rename = "acceptsDelegationFrom")]
    pub accepts_delegation_from: Option<Vec<String>>,
    /// The id of the person who answers for the agent, if any. Setting it needs `org:admin`.
    #[serde(rename = "sponsorId")]
    pub sponsor_id: Option<String>,
    /// Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`.
    #[serde(rename = "redirectUris")]
    pub redirect_uris: Option<Vec<String>>,
    /// The agent's own limits. One that is absent is the organization's default for agents. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay.
    pub limits: Option<Map<String, Value>>,
    /// Whether only an admin can reactivate the agent. It is present only while it is suspended.
    #[serde(rename = "suspendedByAdmin")]
    pub suspended_by_admin: Option<bool>,
    /// A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it.
    #[serde(rename = "unconfirmedAttributes")]
    pub unconfirmed_attributes: Option<Vec<String>>,
    /// When it last got a token. Only a list with `include=lastActiveAt` has it, and only if the audit log still has that token.
    #[serde(rename = "lastActiveAt")]
    pub last_active_at: Option<DateTime<Utc>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Credential {
    /// The id by which the credential is rotated or revoked. It is not used to log in.
    #[serde(rename = "credentialId")]
    pub credential_id: String,
    /// What to send as `client_id` with the secret. It is the agent's id.
    #[serde(rename = "clientId")]
    pub client_id: String,
    /// Whether the credential has been revoked. One that has only expired is still `active`. One of active, revoked.
    pub status: String,
    /// When it was created, in UTC.
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
    /// When the secret stops working. It is null if it never does.
    #[serde(rename = "expiresAt")]
    pub expires_at: Option<DateTime<Utc>>,
    /// When the credential was revoked. It is null while it is active.
    #[serde(rename = "revokedAt")]
    pub revoked_at: Option<DateTime<Utc>>,
    /// When the credential last got a token, which can lag a little. It is null if it never has.
    #[serde(rename = "lastUsedAt")]
    pub last_used_at: Option<DateTime<Utc>>,
    /// Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
    pub label: Option<String>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct CredentialWithSecret {
    /// The id by which the credential is rotated or revoked. It is not used to log in.
    #[serde(rename = "credentialId")]
    pub credential_id: String,
    /// What to send as `client_id` with the secret. It is the agent's id.
    #[serde(rename = "clientId")]
    pub client_id: String,
    /// Whether the credential has been revoked. One that has only expired is still `active`. One of active, revoked.
    pub status: String,
    /// When it was created, in UTC.
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
    /// When the secret stops working. It is null if it never does.
    #[serde(rename = "expiresAt")]
    pub expires_at: Option<DateTime<Utc>>,
    /// When the credential was revoked. It is null while it is active.
    #[serde(rename = "revokedAt")]
    pub revoked_at: Option<DateTime<Utc>>,
    /// When the credential last got a token, which can lag a little. It is null if it never has.
    #[serde(rename = "lastUsedAt")]
    pub last_used_at: Option<DateTime<Utc>>,
    /// What to send as `client_secret`. It is shown only this once.
    #[serde(rename = "clientSecret")]
    pub client_secret: Secret,
    /// Says where the secret is used, to tell it from the agent's others. A rotation keeps it.
    pub label: Option<String>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct TokenResponse {
    /// The signed JWT to send in the `Authorization` header.
    pub access_token: Secret,
    /// The scheme to send it with: `DPoP` if it is bound to a key, and otherwise `Bearer`. One of Bearer, DPoP.
    pub token_type: String,
    /// How many seconds from now the access token expires.
    pub expires_in: u64,
    /// The scopes that were granted, separated by spaces.
    pub scope: String,
    /// An OpenID Connect ID token. It is present only with the scope `openid`.
    pub id_token: Option<Secret>,
    /// What kind of token was issued (RFC 8693 §3). It is present only for token exchange.
    pub issued_token_type: Option<String>,
    /// Gets the next access token of a person's grant, and replaces any earlier one. An agent's own login has none.
    pub refresh_token: Option<String>,
    /// Exactly what the person approved (RFC 9396). Only CIBA gives it.
    pub authorization_details: Option<Vec<Map<String, Value>>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Introspection {
    /// The issuer that signed the token: the shared one, or the organization's own.
    pub iss: Option<String>,
    /// The identifier of the API that the token is for, or a list if there are several.
    #[serde(default, deserialize_with = "one_or_many")]
    pub aud: Vec<String>,
    /// On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`.
    pub sub: Option<String>,
    /// The agent or the client that holds the token. It is `dashboard` for a session's.
    pub client_id: Option<String>,
    /// What the token allows, as scopes separated by spaces.
    pub scope: Option<String>,
    /// The token's own id, by which revocations and audit events name it.
    pub jti: Option<String>,
    /// When the token was issued, in seconds since 1970.
    pub iat: Option<u64>,
    /// When the token expires, in seconds since 1970.
    pub exp: Option<u64>,
    /// The id of the organization in which the token was issued.
    pub organization_id: Option<String>,
    /// A revocation ends the tokens that it names whose epoch is lower than its own.
    pub epoch: Option<u64>,
    /// The key that the token is bound to by DPoP. It is absent for a bearer token.
    pub cnf: Option<Map<String, Value>>,
    /// Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated.
    pub act: Option<Box<Act>>,
    /// The `jti` of each token that this one derives from, after the ids of a person's session or grant.
    pub ancestors: Option<Vec<String>>,
    /// The audiences of those tokens that this one does not have.
    pub ancestor_aud: Option<Vec<String>>,
    /// False: the token is expired, revoked, malformed or another organization's. Nothing else is said.
    pub active: bool,
    /// `DPoP` if the token is bound to a key, and otherwise `Bearer`. One of Bearer, DPoP.
    pub token_type: Option<String>,
    /// Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller.
    pub unproven_actors: Option<Vec<String>>,
    /// Set where a person approved this one token, which then cannot be exchanged.
    pub approval_id: Option<String>,
    /// Exactly what the person approved (RFC 9396). Only CIBA gives it.
    pub authorization_details: Option<Vec<Map<String, Value>>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Act {
    /// The id of the agent that is acting.
    pub sub: String,
    /// The actor before this one. It is absent for the first.
    pub act: Option<Box<Act>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct AuditEvent {
    /// The event's id, which its webhook deliveries name too.
    #[serde(rename = "eventId")]
    pub event_id: String,
    /// The id of the agent that the event is about. It is null if it is about none.
    #[serde(rename = "agentId")]
    pub agent_id: Option<String>,
    /// What happened, as `subject.verb`. New kinds may be added.
    pub action: String,
    /// Whether it succeeded, or failed or was refused. One of success, failure.
    pub outcome: String,
    /// The address that the request came from. It is null if there was no request, or that is not known.
    #[serde(rename = "ipAddress")]
    pub ip_address: Option<String>,
    /// The request's `User-Agent` header. It is null if there was none.
    #[serde(rename = "userAgent")]
    pub user_agent: Option<String>,
    /// The details, which depend on `action`.
    pub metadata: Map<String, Value>,
    /// When it happened.
    pub timestamp: DateTime<Utc>,
    /// Who did it: an agent's id, `person:{id}`, `operator`, `stripe` or `system`. It is null if no one was identified.
    #[serde(rename = "actorId")]
    pub actor_id: Option<String>,
    /// The event's place in the organization's hash chain, counted from 1.
    pub sequence: u64,
    /// The `hash` of the event before. It is all zeros for the first.
    #[serde(rename = "previousHash")]
    pub previous_hash: String,
    /// SHA-256, in hex, of `previousHash` followed by the RFC 8785 form of the other fields.
    pub hash: String,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct AuditVerification {
    /// Whether the chain is intact over the range that was checked.
    pub verified: bool,
    /// How many events were checked.
    #[serde(rename = "checkedCount")]
    pub checked_count: u64,
    /// The first event that is wrong or out of place. It is null if the chain is intact, or its end is cut off.
    #[serde(rename = "brokenAtEventId")]
    pub broken_at_event_id: Option<String>,
    /// The sequence number at which the chain breaks. It is absent if the chain is intact.
    #[serde(rename = "brokenAtSequence")]
    pub broken_at_sequence: Option<u64>,
    /// How the chain is broken, in words. It is absent if the chain is intact.
    pub reason: Option<String>,
    /// The start of the range that was asked for. It is absent if none was given.
    #[serde(rename = "fromDate")]
    pub from_date: Option<DateTime<Utc>>,
    /// The end of the range that was asked for. It is absent if none was given.
    #[serde(rename = "toDate")]
    pub to_date: Option<DateTime<Utc>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct IssuedDelegation {
    /// The id of this link, which is the delegated token's `jti`.
    pub chain_id: String,
    /// Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`.
    pub delegator_id: String,
    /// The id of the agent that acts with the token.
    pub delegatee_id: String,
    /// The scopes that were handed on, separated by spaces.
    pub scope: String,
    /// When the delegated token expires.
    pub expires_at: DateTime<Utc>,
    /// Everyone from the first delegator to the delegatee.
    pub chain: Vec<String>,
    /// The `chain_id` of the link above this one. It is null for the first link.
    pub parent_chain_id: Option<String>,
    /// The identifiers of the APIs that the token is for. It is empty for this API.
    pub resources: Vec<String>,
    /// Whether the delegated token still works, has been revoked, or has expired. One of active, revoked, expired.
    pub status: String,
    /// The access token to give to the delegatee. It is shown only this once.
    pub token: Secret,
    /// Those in the chain that were named, and did not authenticate.
    pub unproven_actors: Option<Vec<String>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct DelegationVerdict {
    /// The id of this link, which is the delegated token's `jti`.
    pub chain_id: Option<String>,
    /// Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`.
    pub delegator_id: Option<String>,
    /// The id of the agent that acts with the token.
    pub delegatee_id: Option<String>,
    /// The scopes that were handed on, separated by spaces.
    pub scope: Option<String>,
    /// When the delegated token expires.
    pub expires_at: Option<DateTime<Utc>>,
    /// Everyone from the first delegator to the delegatee.
    pub chain: Option<Vec<String>>,
    /// The `chain_id` of the link above this one. It is null for the first link.
    pub parent_chain_id: Option<String>,
    /// The identifiers of the APIs that the token is for. It is empty for this API.
    pub resources: Option<Vec<String>>,
    /// False: the token must not be accepted as a delegation.
    pub valid: bool,
    /// Why it is not valid. `not_delegated` is a token that has no `act`. One of invalid, expired, revoked, not_delegated.
    pub reason: Option<String>,
    /// Those in the chain that were named, and did not authenticate.
    pub unproven_actors: Option<Vec<String>>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct MarketplaceEntry {
    /// The agent's id, which is also its `client_id`.
    #[serde(rename = "agentId")]
    pub agent_id: String,
    /// The agent's decentralized identifier, which resolves to its public keys by did:web.
    pub did: String,
    /// A name to show to people, if the agent has one.
    pub name: Option<String>,
    /// What the agent is for, if that has been said.
    pub description: Option<String>,
    /// The kind of work that the agent does. Rules for stored secrets can match it.
    #[serde(rename = "agentType")]
    pub agent_type: String,
    /// The version of the agent's software, as a semantic version.
    pub version: String,
    /// What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
    pub capabilities: Vec<String>,
    /// The agent's publisher, as it describes itself. No one has verified it.
    pub owner: String,
    /// The environment that the agent runs in. Rules for stored secrets can match it.
    #[serde(rename = "deploymentEnv")]
    pub deployment_env: String,
    /// The http or https URL at which others call the agent, if any. Its A2A card needs one.
    pub endpoint: Option<String>,
    /// When it was created, in UTC.
    #[serde(rename = "createdAt")]
    pub created_at: DateTime<Utc>,
}

/// An answer of the API.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct BulkSuspension {
    /// How many agents were active, and are now suspended.
    pub suspended: u64,
    /// The given ids that are no agent's here. The others are suspended all the same. It is absent if there are none.
    #[serde(rename = "unknownAgentIds")]
    pub unknown_agent_ids: Option<Vec<String>>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NewAgent {
    /// The address that names the agent in its organization. It cannot be changed, and no mail is sent to it.
    pub email: String,
    /// The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    pub agent_type: String,
    /// The version of the agent's software, as a semantic version.
    pub version: String,
    /// What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
    pub capabilities: Vec<String>,
    /// The team or person that runs the agent, as free text.
    pub owner: String,
    /// The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    pub deployment_env: String,
    /// The most that the agent's tokens can be granted. A new agent's default is `agents:read`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scopes: Option<Vec<String>>,
    /// A name to show to people, if the agent has one. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Option<String>>,
    /// What the agent is for, if that has been said. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<Option<String>>,
    /// The http or https URL at which others call the agent, if any. Its A2A card needs one. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub endpoint: Option<Option<String>>,
    /// Any JSON object of your own to keep with the agent. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Option<Map<String, Value>>>,
    /// Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
    #[serde(rename = "isPublic")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_public: Option<bool>,
    /// The ids of the agents that may exchange this agent's tokens.
    #[serde(rename = "mayDelegateTo")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub may_delegate_to: Option<Vec<String>>,
    /// The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`. `Some(None)` is sent as null.
    #[serde(rename = "acceptsDelegationFrom")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepts_delegation_from: Option<Option<Vec<String>>>,
    /// The id of the person who answers for the agent, if any. Setting it needs `org:admin`. `Some(None)` is sent as null.
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<Option<String>>,
    /// Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`.
    #[serde(rename = "redirectUris")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub redirect_uris: Option<Vec<String>>,
    /// Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<Option<Map<String, Value>>>,
    /// The id of the caller's own organization, which is also the default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub organization_id: Option<String>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AgentChanges {
    /// The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_type: Option<String>,
    /// The version of the agent's software, as a semantic version.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// What the agent can do, each as a word or `word:word`. They describe it, and allow nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capabilities: Option<Vec<String>>,
    /// The team or person that runs the agent, as free text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    /// The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deployment_env: Option<String>,
    /// The most that the agent's tokens can be granted. A new agent's default is `agents:read`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scopes: Option<Vec<String>>,
    /// A name to show to people, if the agent has one. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Option<String>>,
    /// What the agent is for, if that has been said. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<Option<String>>,
    /// The http or https URL at which others call the agent, if any. Its A2A card needs one. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub endpoint: Option<Option<String>>,
    /// Any JSON object of your own to keep with the agent. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Option<Map<String, Value>>>,
    /// Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
    #[serde(rename = "isPublic")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_public: Option<bool>,
    /// The ids of the agents that may exchange this agent's tokens.
    #[serde(rename = "mayDelegateTo")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub may_delegate_to: Option<Vec<String>>,
    /// The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`. `Some(None)` is sent as null.
    #[serde(rename = "acceptsDelegationFrom")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepts_delegation_from: Option<Option<Vec<String>>>,
    /// The id of the person who answers for the agent, if any. Setting it needs `org:admin`. `Some(None)` is sent as null.
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<Option<String>>,
    /// Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`.
    #[serde(rename = "redirectUris")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub redirect_uris: Option<Vec<String>>,
    /// Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. `Some(None)` is sent as null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<Option<Map<String, Value>>>,
    /// Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned.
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
    /// When the secret stops working. The default, like null, is never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. `Some(None)` is sent as null.
    #[serde(rename = "expiresAt")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<Option<String>>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Rotation {
    /// When the new secret stops working. The default keeps the present expiry, and null removes it. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. `Some(None)` is sent as null.
    #[serde(rename = "expiresAt")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<Option<String>>,
    /// How many seconds the old secret still works. By default it ends at once.
    #[serde(rename = "gracePeriodSeconds")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grace_period_seconds: Option<u64>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NewDelegation {
    /// The id of the agent that is to act for the caller.
    pub delegatee_id: String,
    /// The scopes to hand on, separated by spaces. The caller must have each of them.
    pub scope: String,
    /// When the token is to expire, if before the caller's own does. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<String>,
    /// The identifier of the API that the token is for. The default is this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resource: Option<String>,
    /// The thumbprint of the delegatee's DPoP key, to bind the token to. One of its registered keys makes the delegatee proven.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dpop_jkt: Option<String>,
}

/// The body of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AgentSelection {
    /// Selects the agents that have these ids.
    #[serde(rename = "agentIds")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_ids: Option<Vec<String>>,
    /// Selects the agents that have this owner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    /// Selects the agents in this environment. One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deployment_env: Option<String>,
    /// Selects the agents that this person answers for.
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AgentQuery {
    /// Which page to give, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    /// The most items on a page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there. The default is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// Only the agents with exactly this owner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    /// Only the agents that this person answers for.
    #[serde(rename = "sponsorId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sponsor_id: Option<String>,
    /// Only the agents of this type. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
    #[serde(rename = "agentType")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_type: Option<String>,
    /// Only the agents in this state. One of active, suspended, decommissioned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
    /// Only the agents in this environment. One of development, staging, production.
    #[serde(rename = "deploymentEnv")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deployment_env: Option<String>,
    /// Text to find in the id, email, name, description, owner or capabilities.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<String>,
    /// Adds when each agent last got a token. One of lastActiveAt.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub include: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct CredentialQuery {
    /// Which page to give, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    /// The most items on a page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there. The default is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// Only the credentials in this state. One of active, revoked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct AuditQuery {
    /// Which page to give, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    /// The most items on a page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there. The default is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// Only the events about this agent.
    #[serde(rename = "agentId")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent_id: Option<String>,
    /// Only the events of this kind.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<String>,
    /// Only what succeeded, or only what failed or was refused. One of success, failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outcome: Option<String>,
    /// Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
    #[serde(rename = "fromDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_date: Option<String>,
    /// Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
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
    /// Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC.
    #[serde(rename = "fromDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_date: Option<String>,
    /// Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC.
    #[serde(rename = "toDate")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_date: Option<String>,
}

/// The filters of a request.
#[derive(Clone, Debug, Default, Serialize)]
pub struct MarketplaceQuery {
    /// Which page to give, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u64>,
    /// The most items on a page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many items to skip. Pages are counted from there. The default is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<u64>,
    /// Text to find in the name, description, owner or capabilities, in any case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<String>,
    /// Only the agents that have exactly this capability.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capability: Option<String>,
    /// Only the agents with this owner, in any case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub publisher: Option<String>,
}
