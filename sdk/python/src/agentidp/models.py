# Made from the OpenAPI document by `npm run sdk:generate`.
from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from typing_extensions import Required, TypedDict

from ._values import as_list, parse_time, unless_none


@dataclass(frozen=True)
class Agent:
    agent_id: str
    """The agent's id, which is also its `client_id`."""
    email: str
    """The address that names the agent in its organization. It cannot be changed, and no mail is sent to it."""
    agent_type: str
    """The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    version: str
    """The version of the agent's software, as a semantic version."""
    capabilities: list[str]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""
    owner: str
    """The team or person that runs the agent, as free text."""
    deployment_env: str
    """The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production."""
    status: str
    """Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned."""
    scopes: list[str]
    """The most that the agent's tokens can be granted. A new agent's default is `agents:read`."""
    organization_id: str
    """The id of the organization that the agent belongs to."""
    did: str
    """The agent's decentralized identifier, which resolves to its public keys by did:web."""
    name: str | None
    """A name to show to people, if the agent has one."""
    description: str | None
    """What the agent is for, if that has been said."""
    endpoint: str | None
    """The http or https URL at which others call the agent, if any. Its A2A card needs one."""
    metadata: dict[str, Any] | None
    """Any JSON object of your own to keep with the agent."""
    is_public: bool
    """Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false."""
    may_delegate_to: list[str]
    """The ids of the agents that may exchange this agent's tokens."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    accepts_delegation_from: list[str] | None = None
    """The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`."""
    sponsor_id: str | None = None
    """The id of the person who answers for the agent, if any. Setting it needs `org:admin`."""
    redirect_uris: list[str] | None = None
    """Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`."""
    limits: dict[str, Any] | None = None
    """The agent's own limits. One that is absent is the organization's default for agents. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay."""
    suspended_by_admin: bool | None = None
    """Whether only an admin can reactivate the agent. It is present only while it is suspended."""
    unconfirmed_attributes: list[str] | None = None
    """A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Agent:
        return cls(
            agent_id=data["agentId"],
            email=data["email"],
            agent_type=data["agentType"],
            version=data["version"],
            capabilities=data["capabilities"],
            owner=data["owner"],
            deployment_env=data["deploymentEnv"],
            status=data["status"],
            scopes=data["scopes"],
            organization_id=data["organizationId"],
            did=data["did"],
            name=data.get("name"),
            description=data.get("description"),
            endpoint=data.get("endpoint"),
            metadata=data.get("metadata"),
            is_public=data["isPublic"],
            may_delegate_to=data["mayDelegateTo"],
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
            accepts_delegation_from=data.get("acceptsDelegationFrom"),
            sponsor_id=data.get("sponsorId"),
            redirect_uris=data.get("redirectUris"),
            limits=data.get("limits"),
            suspended_by_admin=data.get("suspendedByAdmin"),
            unconfirmed_attributes=data.get("unconfirmedAttributes"),
        )


@dataclass(frozen=True)
class Credential:
    credential_id: str
    """The id by which the credential is rotated or revoked. It is not used to log in."""
    client_id: str
    """What to send as `client_id` with the secret. It is the agent's id."""
    status: str
    """Whether the credential has been revoked. One that has only expired is still `active`. One of active, revoked."""
    created_at: datetime
    """When it was created, in UTC."""
    expires_at: datetime | None
    """When the secret stops working. It is null if it never does."""
    revoked_at: datetime | None
    """When the credential was revoked. It is null while it is active."""
    last_used_at: datetime | None
    """When the credential last got a token, which can lag a little. It is null if it never has."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Credential:
        return cls(
            credential_id=data["credentialId"],
            client_id=data["clientId"],
            status=data["status"],
            created_at=parse_time(data["createdAt"]),
            expires_at=unless_none(parse_time, data.get("expiresAt")),
            revoked_at=unless_none(parse_time, data.get("revokedAt")),
            last_used_at=unless_none(parse_time, data.get("lastUsedAt")),
        )


@dataclass(frozen=True)
class CredentialWithSecret:
    credential_id: str
    """The id by which the credential is rotated or revoked. It is not used to log in."""
    client_id: str
    """What to send as `client_id` with the secret. It is the agent's id."""
    status: str
    """Whether the credential has been revoked. One that has only expired is still `active`. One of active, revoked."""
    created_at: datetime
    """When it was created, in UTC."""
    expires_at: datetime | None
    """When the secret stops working. It is null if it never does."""
    revoked_at: datetime | None
    """When the credential was revoked. It is null while it is active."""
    last_used_at: datetime | None
    """When the credential last got a token, which can lag a little. It is null if it never has."""
    client_secret: str = field(repr=False)
    """What to send as `client_secret`. It is shown only this once."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> CredentialWithSecret:
        return cls(
            credential_id=data["credentialId"],
            client_id=data["clientId"],
            status=data["status"],
            created_at=parse_time(data["createdAt"]),
            expires_at=unless_none(parse_time, data.get("expiresAt")),
            revoked_at=unless_none(parse_time, data.get("revokedAt")),
            last_used_at=unless_none(parse_time, data.get("lastUsedAt")),
            client_secret=data["clientSecret"],
        )


@dataclass(frozen=True)
class TokenResponse:
    access_token: str = field(repr=False)
    """The signed JWT to send in the `Authorization` header."""
    token_type: str
    """The scheme to send it with: `DPoP` if it is bound to a key, and otherwise `Bearer`. One of Bearer, DPoP."""
    expires_in: int
    """How many seconds from now the access token expires."""
    scope: str
    """The scopes that were granted, separated by spaces."""
    id_token: str | None = field(repr=False)
    """An OpenID Connect ID token. It is present only with the scope `openid`."""
    issued_token_type: str | None
    """What kind of token was issued (RFC 8693 §3). It is present only for token exchange."""
    refresh_token: str | None = None
    """Gets the next access token of a person's grant, and replaces any earlier one. An agent's own login has none."""
    authorization_details: list[dict[str, Any]] | None = None
    """Exactly what the person approved (RFC 9396). Only CIBA gives it."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TokenResponse:
        return cls(
            access_token=data["access_token"],
            token_type=data["token_type"],
            expires_in=data["expires_in"],
            scope=data["scope"],
            id_token=data.get("id_token"),
            issued_token_type=data.get("issued_token_type"),
            refresh_token=data.get("refresh_token"),
            authorization_details=data.get("authorization_details"),
        )


@dataclass(frozen=True)
class Introspection:
    iss: str | None
    """The issuer that signed the token: the shared one, or the organization's own."""
    aud: list[str] | None
    """The identifier of the API that the token is for, or a list if there are several."""
    sub: str | None
    """On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`."""
    client_id: str | None
    """The agent or the client that holds the token. It is `dashboard` for a session's."""
    scope: str | None
    """What the token allows, as scopes separated by spaces."""
    jti: str | None
    """The token's own id, by which revocations and audit events name it."""
    iat: int | None
    """When the token was issued, in seconds since 1970."""
    exp: int | None
    """When the token expires, in seconds since 1970."""
    organization_id: str | None
    """The id of the organization in which the token was issued."""
    epoch: int | None
    """A revocation ends the tokens that it names whose epoch is lower than its own."""
    cnf: dict[str, Any] | None
    """The key that the token is bound to by DPoP. It is absent for a bearer token."""
    act: Act | None
    """Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated."""
    ancestors: list[str] | None
    """The `jti` of each token that this one derives from, after the ids of a person's session or grant."""
    ancestor_aud: list[str] | None
    """The audiences of those tokens that this one does not have."""
    active: bool
    """False: the token is expired, revoked, malformed or another organization's. Nothing else is said."""
    token_type: str | None
    """`DPoP` if the token is bound to a key, and otherwise `Bearer`. One of Bearer, DPoP."""
    unproven_actors: list[str] | None = None
    """Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller."""
    approval_id: str | None = None
    """Set where a person approved this one token, which then cannot be exchanged."""
    authorization_details: list[dict[str, Any]] | None = None
    """Exactly what the person approved (RFC 9396). Only CIBA gives it."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Introspection:
        return cls(
            iss=data.get("iss"),
            aud=unless_none(as_list, data.get("aud")),
            sub=data.get("sub"),
            client_id=data.get("client_id"),
            scope=data.get("scope"),
            jti=data.get("jti"),
            iat=data.get("iat"),
            exp=data.get("exp"),
            organization_id=data.get("organization_id"),
            epoch=data.get("epoch"),
            cnf=data.get("cnf"),
            act=unless_none(Act.from_json, data.get("act")),
            ancestors=data.get("ancestors"),
            ancestor_aud=data.get("ancestor_aud"),
            active=data["active"],
            token_type=data.get("token_type"),
            unproven_actors=data.get("unproven_actors"),
            approval_id=data.get("approval_id"),
            authorization_details=data.get("authorization_details"),
        )


@dataclass(frozen=True)
class Act:
    sub: str
    """The id of the agent that is acting."""
    act: Act | None
    """The actor before this one. It is absent for the first."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Act:
        return cls(
            sub=data["sub"],
            act=unless_none(Act.from_json, data.get("act")),
        )


@dataclass(frozen=True)
class AuditEvent:
    event_id: str
    """The event's id, which its webhook deliveries name too."""
    agent_id: str | None
    """The id of the agent that the event is about. It is null if it is about none."""
    action: str
    """What happened, as `subject.verb`. New kinds may be added."""
    outcome: str
    """Whether it succeeded, or failed or was refused. One of success, failure."""
    ip_address: str | None
    """The address that the request came from. It is null if there was no request, or that is not known."""
    user_agent: str | None
    """The request's `User-Agent` header. It is null if there was none."""
    metadata: dict[str, Any]
    """The details, which depend on `action`."""
    timestamp: datetime
    """When it happened."""
    actor_id: str | None
    """Who did it: an agent's id, `person:{id}`, `operator`, `stripe` or `system`. It is null if no one was identified."""
    sequence: int
    """The event's place in the organization's hash chain, counted from 1."""
    previous_hash: str
    """The `hash` of the event before. It is all zeros for the first."""
    hash: str
    """SHA-256, in hex, of `previousHash` followed by the RFC 8785 form of the other fields."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AuditEvent:
        return cls(
            event_id=data["eventId"],
            agent_id=data.get("agentId"),
            action=data["action"],
            outcome=data["outcome"],
            ip_address=data.get("ipAddress"),
            user_agent=data.get("userAgent"),
            metadata=data["metadata"],
            timestamp=parse_time(data["timestamp"]),
            actor_id=data.get("actorId"),
            sequence=data["sequence"],
            previous_hash=data["previousHash"],
            hash=data["hash"],
        )


@dataclass(frozen=True)
class AuditVerification:
    verified: bool
    """Whether the chain is intact over the range that was checked."""
    checked_count: int
    """How many events were checked."""
    broken_at_event_id: str | None
    """The first event that is wrong or out of place. It is null if the chain is intact, or its end is cut off."""
    broken_at_sequence: int | None
    """The sequence number at which the chain breaks. It is absent if the chain is intact."""
    reason: str | None
    """How the chain is broken, in words. It is absent if the chain is intact."""
    from_date: datetime | None
    """The start of the range that was asked for. It is absent if none was given."""
    to_date: datetime | None
    """The end of the range that was asked for. It is absent if none was given."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AuditVerification:
        return cls(
            verified=data["verified"],
            checked_count=data["checkedCount"],
            broken_at_event_id=data.get("brokenAtEventId"),
            broken_at_sequence=data.get("brokenAtSequence"),
            reason=data.get("reason"),
            from_date=unless_none(parse_time, data.get("fromDate")),
            to_date=unless_none(parse_time, data.get("toDate")),
        )


@dataclass(frozen=True)
class IssuedDelegation:
    chain_id: str
    """The id of this link, which is the delegated token's `jti`."""
    delegator_id: str
    """Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`."""
    delegatee_id: str
    """The id of the agent that acts with the token."""
    scope: str
    """The scopes that were handed on, separated by spaces."""
    expires_at: datetime
    """When the delegated token expires."""
    chain: list[str]
    """Everyone from the first delegator to the delegatee."""
    parent_chain_id: str | None
    """The `chain_id` of the link above this one. It is null for the first link."""
    resources: list[str]
    """The identifiers of the APIs that the token is for. It is empty for this API."""
    status: str
    """Whether the delegated token still works, has been revoked, or has expired. One of active, revoked, expired."""
    token: str = field(repr=False)
    """The access token to give to the delegatee. It is shown only this once."""
    unproven_actors: list[str] | None = None
    """Those in the chain that were named, and did not authenticate."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> IssuedDelegation:
        return cls(
            chain_id=data["chain_id"],
            delegator_id=data["delegator_id"],
            delegatee_id=data["delegatee_id"],
            scope=data["scope"],
            expires_at=parse_time(data["expires_at"]),
            chain=data["chain"],
            parent_chain_id=data.get("parent_chain_id"),
            resources=data["resources"],
            status=data["status"],
            token=data["token"],
            unproven_actors=data.get("unproven_actors"),
        )


@dataclass(frozen=True)
class DelegationVerdict:
    chain_id: str | None
    """The id of this link, which is the delegated token's `jti`."""
    delegator_id: str | None
    """Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`."""
    delegatee_id: str | None
    """The id of the agent that acts with the token."""
    scope: str | None
    """The scopes that were handed on, separated by spaces."""
    expires_at: datetime | None
    """When the delegated token expires."""
    chain: list[str] | None
    """Everyone from the first delegator to the delegatee."""
    parent_chain_id: str | None
    """The `chain_id` of the link above this one. It is null for the first link."""
    resources: list[str] | None
    """The identifiers of the APIs that the token is for. It is empty for this API."""
    valid: bool
    """False: the token must not be accepted as a delegation."""
    reason: str | None
    """Why it is not valid. `not_delegated` is a token that has no `act`. One of invalid, expired, revoked, not_delegated."""
    unproven_actors: list[str] | None = None
    """Those in the chain that were named, and did not authenticate."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DelegationVerdict:
        return cls(
            chain_id=data.get("chain_id"),
            delegator_id=data.get("delegator_id"),
            delegatee_id=data.get("delegatee_id"),
            scope=data.get("scope"),
            expires_at=unless_none(parse_time, data.get("expires_at")),
            chain=data.get("chain"),
            parent_chain_id=data.get("parent_chain_id"),
            resources=data.get("resources"),
            valid=data["valid"],
            reason=data.get("reason"),
            unproven_actors=data.get("unproven_actors"),
        )


@dataclass(frozen=True)
class MarketplaceEntry:
    agent_id: str
    """The agent's id, which is also its `client_id`."""
    did: str
    """The agent's decentralized identifier, which resolves to its public keys by did:web."""
    name: str | None
    """A name to show to people, if the agent has one."""
    description: str | None
    """What the agent is for, if that has been said."""
    agent_type: str
    """The kind of work that the agent does. Rules for stored secrets can match it."""
    version: str
    """The version of the agent's software, as a semantic version."""
    capabilities: list[str]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""
    owner: str
    """The agent's publisher, as it describes itself. No one has verified it."""
    deployment_env: str
    """The environment that the agent runs in. Rules for stored secrets can match it."""
    endpoint: str | None
    """The http or https URL at which others call the agent, if any. Its A2A card needs one."""
    created_at: datetime
    """When it was created, in UTC."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> MarketplaceEntry:
        return cls(
            agent_id=data["agentId"],
            did=data["did"],
            name=data.get("name"),
            description=data.get("description"),
            agent_type=data["agentType"],
            version=data["version"],
            capabilities=data["capabilities"],
            owner=data["owner"],
            deployment_env=data["deploymentEnv"],
            endpoint=data.get("endpoint"),
            created_at=parse_time(data["createdAt"]),
        )


@dataclass(frozen=True)
class BulkSuspension:
    suspended: int
    """How many agents were active, and are now suspended."""
    unknown_agent_ids: list[str] | None
    """The given ids that are no agent's here. The others are suspended all the same. It is absent if there are none."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BulkSuspension:
        return cls(
            suspended=data["suspended"],
            unknown_agent_ids=data.get("unknownAgentIds"),
        )


class NewAgent(TypedDict, total=False):
    email: Required[str]
    """The address that names the agent in its organization. It cannot be changed, and no mail is sent to it."""
    agent_type: Required[str]
    """The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    version: Required[str]
    """The version of the agent's software, as a semantic version."""
    capabilities: Required[list[str]]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""
    owner: Required[str]
    """The team or person that runs the agent, as free text."""
    deployment_env: Required[str]
    """The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production."""
    scopes: list[str]
    """The most that the agent's tokens can be granted. A new agent's default is `agents:read`."""
    name: str | None
    """A name to show to people, if the agent has one."""
    description: str | None
    """What the agent is for, if that has been said."""
    endpoint: str | None
    """The http or https URL at which others call the agent, if any. Its A2A card needs one."""
    metadata: dict[str, Any] | None
    """Any JSON object of your own to keep with the agent."""
    is_public: bool
    """Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false."""
    may_delegate_to: list[str]
    """The ids of the agents that may exchange this agent's tokens."""
    accepts_delegation_from: list[str] | None
    """The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`."""
    sponsor_id: str | None
    """The id of the person who answers for the agent, if any. Setting it needs `org:admin`."""
    redirect_uris: list[str]
    """Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`."""
    limits: dict[str, Any] | None
    """Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay."""
    organization_id: str
    """The id of the caller's own organization, which is also the default."""


class AgentChanges(TypedDict, total=False):
    agent_type: str
    """The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    version: str
    """The version of the agent's software, as a semantic version."""
    capabilities: list[str]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""
    owner: str
    """The team or person that runs the agent, as free text."""
    deployment_env: str
    """The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production."""
    scopes: list[str]
    """The most that the agent's tokens can be granted. A new agent's default is `agents:read`."""
    name: str | None
    """A name to show to people, if the agent has one."""
    description: str | None
    """What the agent is for, if that has been said."""
    endpoint: str | None
    """The http or https URL at which others call the agent, if any. Its A2A card needs one."""
    metadata: dict[str, Any] | None
    """Any JSON object of your own to keep with the agent."""
    is_public: bool
    """Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false."""
    may_delegate_to: list[str]
    """The ids of the agents that may exchange this agent's tokens."""
    accepts_delegation_from: list[str] | None
    """The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`."""
    sponsor_id: str | None
    """The id of the person who answers for the agent, if any. Setting it needs `org:admin`."""
    redirect_uris: list[str]
    """Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`."""
    limits: dict[str, Any] | None
    """Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay."""
    status: str
    """Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned."""


class NewCredential(TypedDict, total=False):
    expires_at: str | None
    """When the secret stops working. The default, like null, is never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""


class Rotation(TypedDict, total=False):
    expires_at: str | None
    """When the new secret stops working. The default keeps the present expiry, and null removes it. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    grace_period_seconds: int
    """How many seconds the old secret still works. By default it ends at once."""


class NewDelegation(TypedDict, total=False):
    delegatee_id: Required[str]
    """The id of the agent that is to act for the caller."""
    scope: Required[str]
    """The scopes to hand on, separated by spaces. The caller must have each of them."""
    expires_at: str
    """When the token is to expire, if before the caller's own does. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    resource: str
    """The identifier of the API that the token is for. The default is this one."""
    dpop_jkt: str
    """The thumbprint of the delegatee's DPoP key, to bind the token to. One of its registered keys makes the delegatee proven."""


class AgentSelection(TypedDict, total=False):
    agent_ids: list[str]
    """Selects the agents that have these ids."""
    owner: str
    """Selects the agents that have this owner."""
    deployment_env: str
    """Selects the agents in this environment. One of development, staging, production."""
    sponsor_id: str
    """Selects the agents that this person answers for."""


class AgentQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    owner: str
    """Only the agents with exactly this owner."""
    sponsor_id: str
    """Only the agents that this person answers for."""
    agent_type: str
    """Only the agents of this type. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    status: str
    """Only the agents in this state. One of active, suspended, decommissioned."""
    deployment_env: str
    """Only the agents in this environment. One of development, staging, production."""
    q: str
    """Text to find in the id, email, name, description, owner or capabilities."""


class CredentialQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the credentials in this state. One of active, revoked."""


class AuditQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    agent_id: str
    """Only the events about this agent."""
    action: str
    """Only the events of this kind."""
    outcome: str
    """Only what succeeded, or only what failed or was refused. One of success, failure."""
    from_date: str
    """Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    to_date: str
    """Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC."""
    after: int
    """A sequence number: gives the events after it, oldest first."""
    actor_id: str
    """Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe`."""
    involving: str
    """An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain."""
    jti: str
    """A token's id: the events of that token, and the delegations made straight from it."""


class DateRange(TypedDict, total=False):
    from_date: str
    """Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    to_date: str
    """Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC."""


class MarketplaceQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    q: str
    """Text to find in the name, description, owner or capabilities, in any case."""
    capability: str
    """Only the agents that have exactly this capability."""
    publisher: str
    """Only the agents with this owner, in any case."""


WIRE_NAMES = {
    "agent_type": "agentType",
    "deployment_env": "deploymentEnv",
    "is_public": "isPublic",
    "may_delegate_to": "mayDelegateTo",
    "accepts_delegation_from": "acceptsDelegationFrom",
    "sponsor_id": "sponsorId",
    "redirect_uris": "redirectUris",
    "expires_at": "expiresAt",
    "grace_period_seconds": "gracePeriodSeconds",
    "agent_ids": "agentIds",
    "agent_id": "agentId",
    "from_date": "fromDate",
    "to_date": "toDate",
    "actor_id": "actorId",
}
