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
    email: str
    agent_type: str
    """One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    version: str
    capabilities: list[str]
    owner: str
    deployment_env: str
    """One of development, staging, production."""
    status: str
    """One of active, suspended, decommissioned."""
    scopes: list[str]
    organization_id: str
    did: str
    name: str | None
    description: str | None
    endpoint: str | None
    metadata: dict[str, Any] | None
    is_public: bool
    may_delegate_to: list[str]
    created_at: datetime
    updated_at: datetime
    accepts_delegation_from: list[str] | None = None
    """Null for anyone in the organization."""
    sponsor_id: str | None = None
    """The person who answers for it."""
    redirect_uris: list[str] | None = None
    limits: dict[str, Any] | None = None
    """Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay."""
    suspended_by_admin: bool | None = None
    """While it is suspended: whether only an admin can reactivate it."""
    unconfirmed_attributes: list[str] | None = None
    """A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it."""
    last_active_at: datetime | None = None
    """When it last got a token, as of about a second ago. Left out if it got none for as long as the audit log is kept."""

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
            last_active_at=unless_none(parse_time, data.get("lastActiveAt")),
        )


@dataclass(frozen=True)
class Credential:
    credential_id: str
    client_id: str
    status: str
    """One of active, revoked."""
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None
    last_used_at: datetime | None
    label: str | None = None
    """Says where the secret is used, to tell it from the agent's others. A rotation keeps it."""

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
            label=data.get("label"),
        )


@dataclass(frozen=True)
class CredentialWithSecret:
    credential_id: str
    client_id: str
    status: str
    """One of active, revoked."""
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None
    last_used_at: datetime | None
    client_secret: str = field(repr=False)
    """Shown only this once."""
    label: str | None = None
    """Says where the secret is used, to tell it from the agent's others. A rotation keeps it."""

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
            label=data.get("label"),
        )


@dataclass(frozen=True)
class TokenResponse:
    access_token: str = field(repr=False)
    token_type: str
    """One of Bearer, DPoP."""
    expires_in: int
    scope: str
    id_token: str | None = field(repr=False)
    issued_token_type: str | None
    refresh_token: str | None = None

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
        )


@dataclass(frozen=True)
class Introspection:
    iss: str | None
    aud: list[str] | None
    sub: str | None
    client_id: str | None
    """The agent or the client that holds the token. It is `dashboard` for a session's."""
    scope: str | None
    jti: str | None
    iat: int | None
    exp: int | None
    organization_id: str | None
    epoch: int | None
    """A revocation ends the tokens that it names whose epoch is lower than its own."""
    cnf: dict[str, Any] | None
    act: Act | None
    ancestors: list[str] | None
    """The `jti` of each token that this one derives from, after the ids of a person's session or grant."""
    ancestor_aud: list[str] | None
    """The audiences of those tokens that this one does not have."""
    active: bool
    token_type: str | None
    """One of Bearer, DPoP."""
    unproven_actors: list[str] | None = None
    """Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller."""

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
        )


@dataclass(frozen=True)
class Act:
    sub: str
    act: Act | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Act:
        return cls(
            sub=data["sub"],
            act=unless_none(Act.from_json, data.get("act")),
        )


@dataclass(frozen=True)
class AuditEvent:
    event_id: str
    agent_id: str | None
    """Who it is about."""
    action: str
    outcome: str
    """One of success, failure."""
    ip_address: str | None
    user_agent: str | None
    metadata: dict[str, Any]
    timestamp: datetime
    actor_id: str | None
    """Who did it: an agent's id, `operator`, `stripe` or `system`."""
    sequence: int
    previous_hash: str
    hash: str
    """SHA-256 of `previousHash` followed by the RFC 8785 form of the other fields."""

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
    checked_count: int
    broken_at_event_id: str | None
    """The first event that is wrong or out of place; null if the end is cut off."""
    broken_at_sequence: int | None
    reason: str | None
    from_date: datetime | None
    to_date: datetime | None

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
    """The delegated token's `jti`."""
    delegator_id: str
    delegatee_id: str
    scope: str
    expires_at: datetime
    chain: list[str]
    """Everyone from the first delegator to the delegatee."""
    parent_chain_id: str | None
    """The link above this one."""
    resources: list[str]
    """Empty for this API."""
    status: str
    """One of active, revoked, expired."""
    token: str = field(repr=False)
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
    """The delegated token's `jti`."""
    delegator_id: str | None
    delegatee_id: str | None
    scope: str | None
    expires_at: datetime | None
    chain: list[str] | None
    """Everyone from the first delegator to the delegatee."""
    parent_chain_id: str | None
    """The link above this one."""
    resources: list[str] | None
    """Empty for this API."""
    valid: bool
    reason: str | None
    """One of invalid, expired, revoked, not_delegated."""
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
    did: str
    name: str | None
    description: str | None
    agent_type: str
    version: str
    capabilities: list[str]
    owner: str
    """Its publisher, as it describes itself."""
    deployment_env: str
    endpoint: str | None
    created_at: datetime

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
    """How many were active, and are now suspended."""
    unknown_agent_ids: list[str] | None
    """Ids that are no agent's here. The others are suspended."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BulkSuspension:
        return cls(
            suspended=data["suspended"],
            unknown_agent_ids=data.get("unknownAgentIds"),
        )


class NewAgent(TypedDict, total=False):
    email: Required[str]
    agent_type: Required[str]
    """One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    version: Required[str]
    capabilities: Required[list[str]]
    """What the agent can do. They describe it, and allow nothing."""
    owner: Required[str]
    deployment_env: Required[str]
    """One of development, staging, production."""
    scopes: list[str]
    """The most that the agent can be granted. The default is agents:read."""
    name: str | None
    description: str | None
    endpoint: str | None
    metadata: dict[str, Any] | None
    is_public: bool
    may_delegate_to: list[str]
    """The agents that may exchange this agent's tokens."""
    accepts_delegation_from: list[str] | None
    """The agents that may delegate to this one, or null for all. Setting it needs org:admin."""
    sponsor_id: str | None
    """The person who answers for the agent. Setting it needs org:admin."""
    redirect_uris: list[str]
    """With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin."""
    limits: dict[str, Any] | None
    """Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay."""
    organization_id: str
    """The caller's own organization, which is also the default."""


class AgentChanges(TypedDict, total=False):
    agent_type: str
    """One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    version: str
    capabilities: list[str]
    """What the agent can do. They describe it, and allow nothing."""
    owner: str
    deployment_env: str
    """One of development, staging, production."""
    scopes: list[str]
    """The most that the agent can be granted. The default is agents:read."""
    name: str | None
    description: str | None
    endpoint: str | None
    metadata: dict[str, Any] | None
    is_public: bool
    may_delegate_to: list[str]
    """The agents that may exchange this agent's tokens."""
    accepts_delegation_from: list[str] | None
    """The agents that may delegate to this one, or null for all. Setting it needs org:admin."""
    sponsor_id: str | None
    """The person who answers for the agent. Setting it needs org:admin."""
    redirect_uris: list[str]
    """With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin."""
    limits: dict[str, Any] | None
    """Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay."""
    status: str
    """One of active, suspended, decommissioned."""
    remove_scopes: list[str]
    """In place of `scopes`: takes these away, and leaves the others as they are now."""
    expected: dict[str, Any]
    """Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop."""


class NewCredential(TypedDict, total=False):
    expires_at: str | None
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    label: str
    """Says where the secret is used, to tell it from the agent's others. A rotation keeps it."""


class Rotation(TypedDict, total=False):
    expires_at: str | None
    """The default is to keep the present expiry; null removes it."""
    grace_period_seconds: int
    """How long the old secret still works."""


class NewDelegation(TypedDict, total=False):
    delegatee_id: Required[str]
    scope: Required[str]
    """Separated by spaces."""
    expires_at: str
    """It is never later than the expiry of the caller's token."""
    resource: str
    """The identifier of the API that the token is for. The default is this one."""
    dpop_jkt: str
    """Binds the token to the delegatee's DPoP key. One of its registered keys makes the delegatee proven."""


class AgentSelection(TypedDict, total=False):
    agent_ids: list[str]
    owner: str
    deployment_env: str
    """One of development, staging, production."""
    sponsor_id: str


class AgentQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    owner: str
    sponsor_id: str
    agent_type: str
    """One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom."""
    status: str
    """One of active, suspended, decommissioned."""
    deployment_env: str
    """One of development, staging, production."""
    q: str
    """Text to find in the id, email, name, description, owner or capabilities."""


class CredentialQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of active, revoked."""


class AuditQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    agent_id: str
    """Who the event is about."""
    action: str
    outcome: str
    """One of success, failure."""
    from_date: str
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    to_date: str
    """A time with an offset (RFC 3339), or a date, which means the end of that day in UTC."""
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
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    to_date: str
    """A time with an offset (RFC 3339), or a date, which means the end of that day in UTC."""


class MarketplaceQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    q: str
    """Text to find in the name, description, owner or capabilities, in any case."""
    capability: str
    """One of its capabilities, exactly."""
    publisher: str
    """Its owner, in any case."""


WIRE_NAMES = {
    "agent_type": "agentType",
    "deployment_env": "deploymentEnv",
    "is_public": "isPublic",
    "may_delegate_to": "mayDelegateTo",
    "accepts_delegation_from": "acceptsDelegationFrom",
    "sponsor_id": "sponsorId",
    "redirect_uris": "redirectUris",
    "remove_scopes": "removeScopes",
    "expires_at": "expiresAt",
    "grace_period_seconds": "gracePeriodSeconds",
    "agent_ids": "agentIds",
    "agent_id": "agentId",
    "from_date": "fromDate",
    "to_date": "toDate",
    "actor_id": "actorId",
}
