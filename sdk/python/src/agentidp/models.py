# Made from the OpenAPI document by `npm run sdk:generate`.
from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from typing_extensions import Required, TypedDict

from ._values import as_list, list_of, parse_time, unless_none


@dataclass(frozen=True)
class TokenResponse:
    access_token: str = field(repr=False)
    token_type: str
    """One of Bearer, DPoP."""
    expires_in: int
    scope: str
    id_token: str | None = field(repr=False)
    issued_token_type: str | None
    refresh_token: str | None = field(default=None, repr=False)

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
class Act:
    sub: str
    act: Act | None
    """Who is acting for `sub`, the newest outermost (RFC 8693 §4.1)."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Act:
        return cls(
            sub=data["sub"],
            act=unless_none(Act.from_json, data.get("act")),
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
    """Who is acting for `sub`, the newest outermost (RFC 8693 §4.1)."""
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
class Revocation:
    type: str
    """One of token, agent, resource, partner, organization."""
    jti: str | None
    """For `token`: matches `jti`, or one of `ancestors`."""
    agent_id: str | None
    """For `agent`: matches `sub`, or a `sub` in `act`. It is `person:{id}` for a person."""
    resource: str | None
    """For `resource`: matches one of `aud` or `ancestor_aud`."""
    partner_id: str | None
    """For `partner`: matches a `sub` that starts with `partner:<partnerId>:`."""
    epoch: int
    """It ends the matching tokens whose `epoch` is lower."""
    expires_at: datetime
    """By then they have all expired."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Revocation:
        return cls(
            type=data["type"],
            jti=data.get("jti"),
            agent_id=data.get("agentId"),
            resource=data.get("resource"),
            partner_id=data.get("partnerId"),
            epoch=data["epoch"],
            expires_at=parse_time(data["expiresAt"]),
        )


@dataclass(frozen=True)
class RevocationFeed:
    data: list[Revocation]
    cursor: str
    has_more: bool

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> RevocationFeed:
        return cls(
            data=list_of(Revocation.from_json)(data["data"]),
            cursor=data["cursor"],
            has_more=data["hasMore"],
        )


@dataclass(frozen=True)
class AgentInfo:
    iss: str
    aud: list[str]
    sub: str
    client_id: str
    """The agent or the client that holds the token. It is `dashboard` for a session's."""
    scope: str
    jti: str
    iat: int
    exp: int
    organization_id: str
    epoch: int
    """A revocation ends the tokens that it names whose epoch is lower than its own."""
    cnf: dict[str, Any] | None
    act: Act | None
    """Who is acting for `sub`, the newest outermost (RFC 8693 §4.1)."""
    unproven_actors: list[str] | None
    """Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller."""
    ancestors: list[str] | None
    """The `jti` of each token that this one derives from, after the ids of a person's session or grant."""
    ancestor_aud: list[str] | None
    """The audiences of those tokens that this one does not have."""
    agent_id: str | None
    did: str | None
    name: str | None
    agent_type: str | None
    deployment_env: str | None
    version: str | None
    owner: str | None
    capabilities: list[str] | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AgentInfo:
        return cls(
            iss=data["iss"],
            aud=as_list(data["aud"]),
            sub=data["sub"],
            client_id=data["client_id"],
            scope=data["scope"],
            jti=data["jti"],
            iat=data["iat"],
            exp=data["exp"],
            organization_id=data["organization_id"],
            epoch=data["epoch"],
            cnf=data.get("cnf"),
            act=unless_none(Act.from_json, data.get("act")),
            unproven_actors=data.get("unproven_actors"),
            ancestors=data.get("ancestors"),
            ancestor_aud=data.get("ancestor_aud"),
            agent_id=data.get("agent_id"),
            did=data.get("did"),
            name=data.get("name"),
            agent_type=data.get("agent_type"),
            deployment_env=data.get("deployment_env"),
            version=data.get("version"),
            owner=data.get("owner"),
            capabilities=data.get("capabilities"),
        )


@dataclass(frozen=True)
class KeySet:
    keys: list[dict[str, Any]]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> KeySet:
        return cls(
            keys=data["keys"],
        )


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
    """They count all that is done on an agent's authority, within the organization's own limits. Its keys are requestsPerMinute, maxCallsPerDay, maxTokensPerDay."""
    suspended_by_admin: bool | None = None
    """While it is suspended: whether only an admin can reactivate it."""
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
class Credential:
    credential_id: str
    client_id: str
    status: str
    """One of active, revoked."""
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None
    last_used_at: datetime | None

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
class AgentKey:
    key_id: str
    agent_id: str
    jwk: dict[str, Any]
    thumbprint: str
    """RFC 7638."""
    created_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AgentKey:
        return cls(
            key_id=data["keyId"],
            agent_id=data["agentId"],
            jwk=data["jwk"],
            thumbprint=data["thumbprint"],
            created_at=parse_time(data["createdAt"]),
        )


@dataclass(frozen=True)
class TrustRule:
    rule_id: str
    agent_id: str
    issuer: str
    audience: str
    subject: str
    claims: dict[str, Any]
    audience_claim: str | None
    """One of aud, client_id."""
    jwks_uri: str | None
    jwks: dict[str, Any] | None
    warnings: list[str] | None
    """Left out if there are none."""
    created_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TrustRule:
        return cls(
            rule_id=data["ruleId"],
            agent_id=data["agentId"],
            issuer=data["issuer"],
            audience=data["audience"],
            subject=data["subject"],
            claims=data["claims"],
            audience_claim=data.get("audienceClaim"),
            jwks_uri=data.get("jwksUri"),
            jwks=data.get("jwks"),
            warnings=data.get("warnings"),
            created_at=parse_time(data["createdAt"]),
        )


@dataclass(frozen=True)
class TrustRuleCheckRule:
    rule_id: str
    agent_id: str
    issuer: str
    audience: str
    subject: str
    claims: dict[str, Any]
    audience_claim: str | None
    """One of aud, client_id."""
    jwks_uri: str | None
    jwks: dict[str, Any] | None
    warnings: list[str] | None
    """Left out if there are none."""
    created_at: datetime
    matches: bool
    reasons: list[str]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TrustRuleCheckRule:
        return cls(
            rule_id=data["ruleId"],
            agent_id=data["agentId"],
            issuer=data["issuer"],
            audience=data["audience"],
            subject=data["subject"],
            claims=data["claims"],
            audience_claim=data.get("audienceClaim"),
            jwks_uri=data.get("jwksUri"),
            jwks=data.get("jwks"),
            warnings=data.get("warnings"),
            created_at=parse_time(data["createdAt"]),
            matches=data["matches"],
            reasons=data["reasons"],
        )


@dataclass(frozen=True)
class TrustRuleCheck:
    matches: bool
    """Whether the token would log the agent in now."""
    rule_id: str | None
    """A rule whose claims and keys fit the token, also if it has expired."""
    problems: list[str]
    """What is wrong whatever the rule."""
    unverified: dict[str, Any]
    """The token's `iss`, `sub`, `aud` and `client_id`."""
    rules: list[TrustRuleCheckRule]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TrustRuleCheck:
        return cls(
            matches=data["matches"],
            rule_id=data.get("ruleId"),
            problems=data["problems"],
            unverified=data["unverified"],
            rules=list_of(TrustRuleCheckRule.from_json)(data["rules"]),
        )


@dataclass(frozen=True)
class InvitedPersonIdentity:
    issuer: str
    subject: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> InvitedPersonIdentity:
        return cls(
            issuer=data["issuer"],
            subject=data["subject"],
        )


@dataclass(frozen=True)
class InvitedPerson:
    person_id: str
    email: str
    name: str | None
    role: str
    """The highest of what an admin gave and what the person's groups give. One of member, auditor, approver, admin."""
    scopes: list[str]
    status: str
    """One of active, suspended."""
    identity: InvitedPersonIdentity | None
    """Who they are at the company's provider, once they have signed in there."""
    groups: list[str]
    """Those that the SSO setting names, as of their last company sign-in."""
    last_signed_in_at: datetime | None
    created_at: datetime
    updated_at: datetime
    sign_in_url: str = field(repr=False)
    """Shown only this once. It works once, within a day."""
    sign_in_url_expires_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> InvitedPerson:
        return cls(
            person_id=data["personId"],
            email=data["email"],
            name=data.get("name"),
            role=data["role"],
            scopes=data["scopes"],
            status=data["status"],
            identity=unless_none(InvitedPersonIdentity.from_json, data.get("identity")),
            groups=data["groups"],
            last_signed_in_at=unless_none(parse_time, data.get("lastSignedInAt")),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
            sign_in_url=data["signInUrl"],
            sign_in_url_expires_at=parse_time(data["signInUrlExpiresAt"]),
        )


@dataclass(frozen=True)
class PersonIdentity:
    issuer: str
    subject: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> PersonIdentity:
        return cls(
            issuer=data["issuer"],
            subject=data["subject"],
        )


@dataclass(frozen=True)
class Person:
    person_id: str
    email: str
    name: str | None
    role: str
    """The highest of what an admin gave and what the person's groups give. One of member, auditor, approver, admin."""
    scopes: list[str]
    status: str
    """One of active, suspended."""
    identity: PersonIdentity | None
    """Who they are at the company's provider, once they have signed in there."""
    groups: list[str]
    """Those that the SSO setting names, as of their last company sign-in."""
    last_signed_in_at: datetime | None
    created_at: datetime
    updated_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Person:
        return cls(
            person_id=data["personId"],
            email=data["email"],
            name=data.get("name"),
            role=data["role"],
            scopes=data["scopes"],
            status=data["status"],
            identity=unless_none(PersonIdentity.from_json, data.get("identity")),
            groups=data["groups"],
            last_signed_in_at=unless_none(parse_time, data.get("lastSignedInAt")),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class PersonName:
    person_id: str
    name: str
    """Their email, if they have no name."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> PersonName:
        return cls(
            person_id=data["personId"],
            name=data["name"],
        )


@dataclass(frozen=True)
class SignInLink:
    person_id: str
    sign_in_url: str = field(repr=False)
    """Shown only this once. It works once, within a day."""
    sign_in_url_expires_at: datetime
    kind: str
    """One of invitation, recovery, own, operator."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SignInLink:
        return cls(
            person_id=data["personId"],
            sign_in_url=data["signInUrl"],
            sign_in_url_expires_at=parse_time(data["signInUrlExpiresAt"]),
            kind=data["kind"],
        )


@dataclass(frozen=True)
class Session:
    session_id: str
    method: str
    """One of link, passkey, sso."""
    is_current: bool
    ip_address: str | None
    user_agent: str | None
    created_at: datetime
    expires_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Session:
        return cls(
            session_id=data["sessionId"],
            method=data["method"],
            is_current=data["isCurrent"],
            ip_address=data.get("ipAddress"),
            user_agent=data.get("userAgent"),
            created_at=parse_time(data["createdAt"]),
            expires_at=parse_time(data["expiresAt"]),
        )


@dataclass(frozen=True)
class Passkey:
    passkey_id: str
    name: str
    created_at: datetime
    last_used_at: datetime | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Passkey:
        return cls(
            passkey_id=data["passkeyId"],
            name=data["name"],
            created_at=parse_time(data["createdAt"]),
            last_used_at=unless_none(parse_time, data.get("lastUsedAt")),
        )


@dataclass(frozen=True)
class PasskeyChallenge:
    options: dict[str, Any]
    state: str
    """To send back with the browser's answer."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> PasskeyChallenge:
        return cls(
            options=data["options"],
            state=data["state"],
        )


@dataclass(frozen=True)
class AutoJoin:
    role: str
    """One of member, auditor, approver, admin."""
    scopes: list[str] | None
    """The resources' scopes that the person may hand to an agent or a client."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AutoJoin:
        return cls(
            role=data["role"],
            scopes=data.get("scopes"),
        )


@dataclass(frozen=True)
class SsoSetting:
    issuer: str
    client_id: str
    auto_join: AutoJoin | None
    """Anyone whom the provider lets sign in to this client joins with this."""
    groups_claim: str | None
    groups: dict[str, Any]
    """By the group's name or id: what its members get, besides what an admin gave them."""
    required: bool
    redirect_uri: str
    """To register at the provider."""
    backchannel_logout_uri: str
    updated_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SsoSetting:
        return cls(
            issuer=data["issuer"],
            client_id=data["clientId"],
            auto_join=unless_none(AutoJoin.from_json, data.get("autoJoin")),
            groups_claim=data.get("groupsClaim"),
            groups=data["groups"],
            required=data["required"],
            redirect_uri=data["redirectUri"],
            backchannel_logout_uri=data["backchannelLogoutUri"],
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class RegisteredClient:
    client_id: str
    client_id_issued_at: int
    client_secret: str | None = field(repr=False)
    client_secret_expires_at: int | None
    client_name: str | None
    redirect_uris: list[str]
    token_endpoint_auth_method: str
    grant_types: list[str]
    response_types: list[str]
    jwks_uri: str | None
    id_token_signed_response_alg: str | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> RegisteredClient:
        return cls(
            client_id=data["client_id"],
            client_id_issued_at=data["client_id_issued_at"],
            client_secret=data.get("client_secret"),
            client_secret_expires_at=data.get("client_secret_expires_at"),
            client_name=data.get("client_name"),
            redirect_uris=data["redirect_uris"],
            token_endpoint_auth_method=data["token_endpoint_auth_method"],
            grant_types=data["grant_types"],
            response_types=data["response_types"],
            jwks_uri=data.get("jwks_uri"),
            id_token_signed_response_alg=data.get("id_token_signed_response_alg"),
        )


@dataclass(frozen=True)
class ClientPolicy:
    allow: str | list[str] | None
    block: list[str] | None
    """These are refused even if they are allowed."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ClientPolicy:
        return cls(
            allow=data.get("allow"),
            block=data.get("block"),
        )


@dataclass(frozen=True)
class Grant:
    grant_id: str
    person_id: str
    client_id: str
    client_name: str
    """The client's own word, unless it is an agent or the CLI."""
    client_kind: str
    """One of agent, document, registered, cli."""
    hosts: list[str]
    """That of its metadata document, and those that codes were sent to."""
    resource: str | None
    """Null for this API."""
    scopes: list[str]
    partner_id: str | None
    """The partner whose ID-JAG stood in for the consent."""
    created_at: datetime
    last_used_at: datetime | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Grant:
        return cls(
            grant_id=data["grantId"],
            person_id=data["personId"],
            client_id=data["clientId"],
            client_name=data["clientName"],
            client_kind=data["clientKind"],
            hosts=data["hosts"],
            resource=data.get("resource"),
            scopes=data["scopes"],
            partner_id=data.get("partnerId"),
            created_at=parse_time(data["createdAt"]),
            last_used_at=unless_none(parse_time, data.get("lastUsedAt")),
        )


@dataclass(frozen=True)
class Resource:
    resource_id: str
    identifier: str
    name: str
    scopes: list[str]
    scope_descriptions: dict[str, Any] | None
    token_ttl_seconds: int
    require_dpop: bool
    require_proven_actor: bool | None
    has_shared_issuer: bool | None
    """False if another organization registered the identifier first. Tokens for it then come only from the organization's own issuer."""
    created_at: datetime
    updated_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Resource:
        return cls(
            resource_id=data["resourceId"],
            identifier=data["identifier"],
            name=data["name"],
            scopes=data["scopes"],
            scope_descriptions=data.get("scopeDescriptions"),
            token_ttl_seconds=data["tokenTtlSeconds"],
            require_dpop=data["requireDpop"],
            require_proven_actor=data.get("requireProvenActor"),
            has_shared_issuer=data.get("hasSharedIssuer"),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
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
class Delegation:
    chain_id: str
    """The delegated token's `jti`."""
    delegator_id: str
    delegatee_id: str
    scope: str
    expires_at: datetime
    chain: list[str]
    """Everyone from the first delegator to the delegatee."""
    unproven_actors: list[str] | None
    """Those in the chain that were named, and did not authenticate."""
    parent_chain_id: str | None
    """The link above this one."""
    resources: list[str]
    """Empty for this API."""
    status: str
    """One of active, revoked, expired."""
    created_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Delegation:
        return cls(
            chain_id=data["chain_id"],
            delegator_id=data["delegator_id"],
            delegatee_id=data["delegatee_id"],
            scope=data["scope"],
            expires_at=parse_time(data["expires_at"]),
            chain=data["chain"],
            unproven_actors=data.get("unproven_actors"),
            parent_chain_id=data.get("parent_chain_id"),
            resources=data["resources"],
            status=data["status"],
            created_at=parse_time(data["created_at"]),
        )


@dataclass(frozen=True)
class Partner:
    id: str
    name: str
    issuer: str
    jwks_uri: str
    """Empty where the keys are in `jwks`."""
    jwks: dict[str, Any] | None
    audience_claim: str | None
    """One of aud, client_id."""
    allowed_organizations: list[str]
    audience: str | None
    allowed_scopes: list[str]
    accepts_id_jag: bool | None
    status: str
    """One of active, suspended, expired."""
    expires_at: datetime | None
    created_at: datetime
    updated_at: datetime
    warnings: list[str] | None
    """When keys are given or loaded: why any are left out."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Partner:
        return cls(
            id=data["id"],
            name=data["name"],
            issuer=data["issuer"],
            jwks_uri=data["jwks_uri"],
            jwks=data.get("jwks"),
            audience_claim=data.get("audience_claim"),
            allowed_organizations=data["allowed_organizations"],
            audience=data.get("audience"),
            allowed_scopes=data["allowed_scopes"],
            accepts_id_jag=data.get("accepts_id_jag"),
            status=data["status"],
            expires_at=unless_none(parse_time, data.get("expires_at")),
            created_at=parse_time(data["created_at"]),
            updated_at=parse_time(data["updated_at"]),
            warnings=data.get("warnings"),
        )


@dataclass(frozen=True)
class FederatedToken:
    valid: bool
    issuer: str
    subject: str
    organization_id: str | None
    """The token's own claim."""
    partner_id: str
    claims: dict[str, Any]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> FederatedToken:
        return cls(
            valid=data["valid"],
            issuer=data["issuer"],
            subject=data["subject"],
            organization_id=data.get("organization_id"),
            partner_id=data["partner_id"],
            claims=data["claims"],
        )


@dataclass(frozen=True)
class DidDocumentVerificationMethod:
    id: str
    type: str
    controller: str
    public_key_jwk: dict[str, Any]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidDocumentVerificationMethod:
        return cls(
            id=data["id"],
            type=data["type"],
            controller=data["controller"],
            public_key_jwk=data["publicKeyJwk"],
        )


@dataclass(frozen=True)
class DidDocumentService:
    id: str
    type: str
    service_endpoint: str
    status: str | None
    """Of an `AgentStatus` service: decommissioned."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidDocumentService:
        return cls(
            id=data["id"],
            type=data["type"],
            service_endpoint=data["serviceEndpoint"],
            status=data.get("status"),
        )


@dataclass(frozen=True)
class DidDocumentAgent:
    agent_type: str
    version: str
    owner: str
    capabilities: list[str]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidDocumentAgent:
        return cls(
            agent_type=data["agentType"],
            version=data["version"],
            owner=data["owner"],
            capabilities=data["capabilities"],
        )


@dataclass(frozen=True)
class DidDocument:
    context: list[str]
    id: str
    controller: str | None
    verification_method: list[DidDocumentVerificationMethod] | None
    authentication: list[str] | None
    assertion_method: list[str] | None
    service: list[DidDocumentService] | None
    agent: DidDocumentAgent | None
    """AgentIdP's own, for a public agent."""
    deactivated: bool | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidDocument:
        return cls(
            context=data["@context"],
            id=data["id"],
            controller=data.get("controller"),
            verification_method=unless_none(list_of(DidDocumentVerificationMethod.from_json), data.get("verificationMethod")),
            authentication=data.get("authentication"),
            assertion_method=data.get("assertionMethod"),
            service=unless_none(list_of(DidDocumentService.from_json), data.get("service")),
            agent=unless_none(DidDocumentAgent.from_json, data.get("agent")),
            deactivated=data.get("deactivated"),
        )


@dataclass(frozen=True)
class DidResolutionDidDocumentMetadata:
    created: datetime
    updated: datetime
    deactivated: bool

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidResolutionDidDocumentMetadata:
        return cls(
            created=parse_time(data["created"]),
            updated=parse_time(data["updated"]),
            deactivated=data["deactivated"],
        )


@dataclass(frozen=True)
class DidResolutionDidResolutionMetadata:
    content_type: str
    retrieved: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidResolutionDidResolutionMetadata:
        return cls(
            content_type=data["contentType"],
            retrieved=parse_time(data["retrieved"]),
        )


@dataclass(frozen=True)
class DidResolution:
    did_document: DidDocument
    did_document_metadata: DidResolutionDidDocumentMetadata
    did_resolution_metadata: DidResolutionDidResolutionMetadata

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidResolution:
        return cls(
            did_document=DidDocument.from_json(data["didDocument"]),
            did_document_metadata=DidResolutionDidDocumentMetadata.from_json(data["didDocumentMetadata"]),
            did_resolution_metadata=DidResolutionDidResolutionMetadata.from_json(data["didResolutionMetadata"]),
        )


@dataclass(frozen=True)
class A2aCardSupportedInterface:
    url: str
    protocol_binding: str
    protocol_version: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCardSupportedInterface:
        return cls(
            url=data["url"],
            protocol_binding=data["protocolBinding"],
            protocol_version=data["protocolVersion"],
        )


@dataclass(frozen=True)
class A2aCardCapabilities:
    streaming: bool

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCardCapabilities:
        return cls(
            streaming=data["streaming"],
        )


@dataclass(frozen=True)
class A2aCardSkill:
    id: str
    name: str
    description: str
    tags: list[str]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCardSkill:
        return cls(
            id=data["id"],
            name=data["name"],
            description=data["description"],
            tags=data["tags"],
        )


@dataclass(frozen=True)
class A2aCardSignature:
    protected: str
    signature: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCardSignature:
        return cls(
            protected=data["protected"],
            signature=data["signature"],
        )


@dataclass(frozen=True)
class A2aCard:
    name: str
    description: str
    supported_interfaces: list[A2aCardSupportedInterface]
    version: str
    capabilities: A2aCardCapabilities
    default_input_modes: list[str]
    default_output_modes: list[str]
    skills: list[A2aCardSkill]
    signatures: list[A2aCardSignature]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCard:
        return cls(
            name=data["name"],
            description=data["description"],
            supported_interfaces=list_of(A2aCardSupportedInterface.from_json)(data["supportedInterfaces"]),
            version=data["version"],
            capabilities=A2aCardCapabilities.from_json(data["capabilities"]),
            default_input_modes=data["defaultInputModes"],
            default_output_modes=data["defaultOutputModes"],
            skills=list_of(A2aCardSkill.from_json)(data["skills"]),
            signatures=list_of(A2aCardSignature.from_json)(data["signatures"]),
        )


@dataclass(frozen=True)
class AgentCard:
    did: str
    name: str
    """Its email, if it has no name."""
    agent_type: str
    capabilities: list[str]
    owner: str
    version: str
    deployment_env: str
    identity_provider: str
    issued_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AgentCard:
        return cls(
            did=data["did"],
            name=data["name"],
            agent_type=data["agentType"],
            capabilities=data["capabilities"],
            owner=data["owner"],
            version=data["version"],
            deployment_env=data["deploymentEnv"],
            identity_provider=data["identityProvider"],
            issued_at=parse_time(data["issuedAt"]),
        )


@dataclass(frozen=True)
class BadgesVc:
    envelope_type: str
    value: str = field(repr=False)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgesVc:
        return cls(
            envelope_type=data["envelopeType"],
            value=data["value"],
        )


@dataclass(frozen=True)
class Badges:
    vcs: list[BadgesVc]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Badges:
        return cls(
            vcs=list_of(BadgesVc.from_json)(data["vcs"]),
        )


@dataclass(frozen=True)
class BadgeKeysResolverMetadataVerificationMethod:
    id: str
    public_key_jwk: dict[str, Any]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgeKeysResolverMetadataVerificationMethod:
        return cls(
            id=data["id"],
            public_key_jwk=data["publicKeyJwk"],
        )


@dataclass(frozen=True)
class BadgeKeysResolverMetadata:
    id: str
    verification_method: list[BadgeKeysResolverMetadataVerificationMethod]
    assertion_method: list[str]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgeKeysResolverMetadata:
        return cls(
            id=data["id"],
            verification_method=list_of(BadgeKeysResolverMetadataVerificationMethod.from_json)(data["verificationMethod"]),
            assertion_method=data["assertionMethod"],
        )


@dataclass(frozen=True)
class BadgeKeys:
    resolver_metadata: BadgeKeysResolverMetadata

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgeKeys:
        return cls(
            resolver_metadata=BadgeKeysResolverMetadata.from_json(data["resolverMetadata"]),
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
class SecretRecord:
    record_id: str
    title: str
    store: str
    """One of builtin, vault, keeper."""
    vault_path: str | None
    keeper_uid: str | None
    """Once a Keeper record is linked."""
    sync_status: str
    """One of UNKNOWN, FRESH, STALE, ORPHANED."""
    vault_revision: int | None
    synced_at: datetime | None
    created_at: datetime
    updated_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SecretRecord:
        return cls(
            record_id=data["recordId"],
            title=data["title"],
            store=data["store"],
            vault_path=data.get("vaultPath"),
            keeper_uid=data.get("keeperUid"),
            sync_status=data["syncStatus"],
            vault_revision=data.get("vaultRevision"),
            synced_at=unless_none(parse_time, data.get("syncedAt")),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class VaultSyncStatus:
    vault_configured: bool
    keeper_configured: bool | None
    """Keeper has syncs of its own, which `GET /keeper` reports."""
    folder: str | None
    """Where the organization's secrets go, starting with the mount."""
    interval_seconds: int
    last_attempt_at: datetime | None
    last_success_at: datetime | None
    last_error: str | None
    ambiguous_titles: list[str]
    """Unlinked records whose title fits more than one way."""
    counts: dict[str, Any]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> VaultSyncStatus:
        return cls(
            vault_configured=data["vaultConfigured"],
            keeper_configured=data.get("keeperConfigured"),
            folder=data.get("folder"),
            interval_seconds=data["intervalSeconds"],
            last_attempt_at=unless_none(parse_time, data.get("lastAttemptAt")),
            last_success_at=unless_none(parse_time, data.get("lastSuccessAt")),
            last_error=data.get("lastError"),
            ambiguous_titles=data["ambiguousTitles"],
            counts=data["counts"],
        )


@dataclass(frozen=True)
class KeeperSetting:
    hostname: str
    commander_url: str | None
    open_shares: int
    """One-time shares that are in use, or not yet withdrawn."""
    failing_withdrawals: int
    """Those of them that Commander has failed to withdraw."""
    updated_at: datetime
    interval_seconds: int
    last_attempt_at: datetime | None
    last_success_at: datetime | None
    last_error: str | None
    ambiguous_titles: list[str]
    """Unlinked records whose title fits more than one way."""
    counts: dict[str, Any]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> KeeperSetting:
        return cls(
            hostname=data["hostname"],
            commander_url=data.get("commanderUrl"),
            open_shares=data["openShares"],
            failing_withdrawals=data["failingWithdrawals"],
            updated_at=parse_time(data["updatedAt"]),
            interval_seconds=data["intervalSeconds"],
            last_attempt_at=unless_none(parse_time, data.get("lastAttemptAt")),
            last_success_at=unless_none(parse_time, data.get("lastSuccessAt")),
            last_error=data.get("lastError"),
            ambiguous_titles=data["ambiguousTitles"],
            counts=data["counts"],
        )


@dataclass(frozen=True)
class AccessRule:
    name: str
    effect: str
    """One of approve, deny, review."""
    record_ids: list[str] | None
    agent_ids: list[str] | None
    agent_types: list[str] | None
    deployment_envs: list[str] | None
    owners: list[str] | None
    capabilities: list[str] | None
    """The agent has at least one of them."""
    min_duration_seconds: int | None
    max_duration_seconds: int | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AccessRule:
        return cls(
            name=data["name"],
            effect=data["effect"],
            record_ids=data.get("recordIds"),
            agent_ids=data.get("agentIds"),
            agent_types=data.get("agentTypes"),
            deployment_envs=data.get("deploymentEnvs"),
            owners=data.get("owners"),
            capabilities=data.get("capabilities"),
            min_duration_seconds=data.get("minDurationSeconds"),
            max_duration_seconds=data.get("maxDurationSeconds"),
        )


@dataclass(frozen=True)
class AccessRules:
    rules: list[AccessRule]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AccessRules:
        return cls(
            rules=list_of(AccessRule.from_json)(data["rules"]),
        )


@dataclass(frozen=True)
class AccessRequestWithClaim:
    request_id: str
    record_id: str
    agent_id: str
    delegators: list[str]
    """Those whom the agent acted for, if it asked with a delegated token."""
    person_id: str | None
    """The person on whose authority it was made, who comes before the delegators."""
    unproven_actors: list[str] | None
    """Those among the delegators and the agent that were only named. One before them may be who is asking."""
    reason: str
    duration_seconds: int
    delivery: str | None
    """Left out if it is `value`. One of value, one_time_share."""
    status: str
    """One of PENDING, REQUIRES_TRIAGE, APPROVED, ISSUED, DENIED, RENEWAL_PENDING, RELEASED, EXPIRED, UNFULFILLABLE."""
    status_reason: str
    decided_by: str | None
    """An approver's id, `person:{id}`, or `policy`."""
    next_attempt_at: datetime | None
    """While it is APPROVED."""
    redeemed_at: datetime | None
    expires_at: datetime | None
    """The end of the lease."""
    created_at: datetime
    updated_at: datetime
    claim_token: str = field(repr=False)
    """Shown only this once."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AccessRequestWithClaim:
        return cls(
            request_id=data["requestId"],
            record_id=data["recordId"],
            agent_id=data["agentId"],
            delegators=data["delegators"],
            person_id=data.get("personId"),
            unproven_actors=data.get("unprovenActors"),
            reason=data["reason"],
            duration_seconds=data["durationSeconds"],
            delivery=data.get("delivery"),
            status=data["status"],
            status_reason=data["statusReason"],
            decided_by=data.get("decidedBy"),
            next_attempt_at=unless_none(parse_time, data.get("nextAttemptAt")),
            redeemed_at=unless_none(parse_time, data.get("redeemedAt")),
            expires_at=unless_none(parse_time, data.get("expiresAt")),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
            claim_token=data["claimToken"],
        )


@dataclass(frozen=True)
class AccessRequest:
    request_id: str
    record_id: str
    agent_id: str
    delegators: list[str]
    """Those whom the agent acted for, if it asked with a delegated token."""
    person_id: str | None
    """The person on whose authority it was made, who comes before the delegators."""
    unproven_actors: list[str] | None
    """Those among the delegators and the agent that were only named. One before them may be who is asking."""
    reason: str
    duration_seconds: int
    delivery: str | None
    """Left out if it is `value`. One of value, one_time_share."""
    status: str
    """One of PENDING, REQUIRES_TRIAGE, APPROVED, ISSUED, DENIED, RENEWAL_PENDING, RELEASED, EXPIRED, UNFULFILLABLE."""
    status_reason: str
    decided_by: str | None
    """An approver's id, `person:{id}`, or `policy`."""
    next_attempt_at: datetime | None
    """While it is APPROVED."""
    redeemed_at: datetime | None
    expires_at: datetime | None
    """The end of the lease."""
    created_at: datetime
    updated_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AccessRequest:
        return cls(
            request_id=data["requestId"],
            record_id=data["recordId"],
            agent_id=data["agentId"],
            delegators=data["delegators"],
            person_id=data.get("personId"),
            unproven_actors=data.get("unprovenActors"),
            reason=data["reason"],
            duration_seconds=data["durationSeconds"],
            delivery=data.get("delivery"),
            status=data["status"],
            status_reason=data["statusReason"],
            decided_by=data.get("decidedBy"),
            next_attempt_at=unless_none(parse_time, data.get("nextAttemptAt")),
            redeemed_at=unless_none(parse_time, data.get("redeemedAt")),
            expires_at=unless_none(parse_time, data.get("expiresAt")),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class SecretValue:
    value: str = field(repr=False)
    """For a one-time share, its URL."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SecretValue:
        return cls(
            value=data["value"],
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
class AuditCheckpoint:
    organization_id: str
    sequence: int
    hash: str
    checkpoint: str
    """A JWT of type `audit-checkpoint+jwt` with the same three claims."""
    jwks_uri: str
    """Where its key stays available after rotation."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AuditCheckpoint:
        return cls(
            organization_id=data["organization_id"],
            sequence=data["sequence"],
            hash=data["hash"],
            checkpoint=data["checkpoint"],
            jwks_uri=data["jwks_uri"],
        )


@dataclass(frozen=True)
class WebhookWithSecret:
    id: str
    name: str
    url: str
    events: list[str]
    header_names: list[str] | None
    """The names in `headers`. The values are never shown."""
    active: bool
    disabled_reason: str | None
    """Why the server made it inactive."""
    failure_count: int | None
    """The attempts that have failed since one last got through."""
    created_at: datetime
    updated_at: datetime
    secret: str = field(repr=False)
    """Shown only this once."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> WebhookWithSecret:
        return cls(
            id=data["id"],
            name=data["name"],
            url=data["url"],
            events=data["events"],
            header_names=data.get("headerNames"),
            active=data["active"],
            disabled_reason=data.get("disabledReason"),
            failure_count=data.get("failureCount"),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
            secret=data["secret"],
        )


@dataclass(frozen=True)
class Webhook:
    id: str
    name: str
    url: str
    events: list[str]
    header_names: list[str] | None
    """The names in `headers`. The values are never shown."""
    active: bool
    disabled_reason: str | None
    """Why the server made it inactive."""
    failure_count: int | None
    """The attempts that have failed since one last got through."""
    created_at: datetime
    updated_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Webhook:
        return cls(
            id=data["id"],
            name=data["name"],
            url=data["url"],
            events=data["events"],
            header_names=data.get("headerNames"),
            active=data["active"],
            disabled_reason=data.get("disabledReason"),
            failure_count=data.get("failureCount"),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class WebhookDelivery:
    id: str
    """The `webhook-id` header, the same on every attempt."""
    event_id: str | None
    event_type: str
    status: str
    """One that has `failed` will be tried again. One of pending, delivered, failed, dead_letter."""
    attempts: int
    last_status_code: int | None
    last_error: str | None
    created_at: datetime
    updated_at: datetime
    next_attempt_at: datetime | None
    payload: dict[str, Any] | None
    """The message that is sent."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> WebhookDelivery:
        return cls(
            id=data["id"],
            event_id=data.get("eventId"),
            event_type=data["eventType"],
            status=data["status"],
            attempts=data["attempts"],
            last_status_code=data.get("lastStatusCode"),
            last_error=data.get("lastError"),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
            next_attempt_at=unless_none(parse_time, data.get("nextAttemptAt")),
            payload=data.get("payload"),
        )


@dataclass(frozen=True)
class TokenTrend:
    date: str
    count: int

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TokenTrend:
        return cls(
            date=data["date"],
            count=data["count"],
        )


@dataclass(frozen=True)
class AgentActivity:
    agent_id: str
    dow: int
    """0 is Sunday."""
    hour: int
    count: int

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AgentActivity:
        return cls(
            agent_id=data["agent_id"],
            dow=data["dow"],
            hour=data["hour"],
            count=data["count"],
        )


@dataclass(frozen=True)
class AgentUsage:
    agent_id: str
    name: str
    """Its email, if it has no name."""
    token_count: int

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AgentUsage:
        return cls(
            agent_id=data["agent_id"],
            name=data["name"],
            token_count=data["token_count"],
        )


@dataclass(frozen=True)
class ComplianceReportSection:
    name: str
    status: str
    """One of pass, warn, fail."""
    details: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ComplianceReportSection:
        return cls(
            name=data["name"],
            status=data["status"],
            details=data["details"],
        )


@dataclass(frozen=True)
class ComplianceReport:
    generated_at: datetime
    tenant_id: str
    agntcy_schema_version: str
    overall_status: str
    """One of pass, warn, fail."""
    sections: list[ComplianceReportSection]
    from_cache: bool

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ComplianceReport:
        return cls(
            generated_at=parse_time(data["generated_at"]),
            tenant_id=data["tenant_id"],
            agntcy_schema_version=data["agntcy_schema_version"],
            overall_status=data["overall_status"],
            sections=list_of(ComplianceReportSection.from_json)(data["sections"]),
            from_cache=data["from_cache"],
        )


@dataclass(frozen=True)
class ComplianceAgentCard:
    id: str
    """Its DID."""
    name: str
    capabilities: list[str]
    endpoint: str | None
    created_at: datetime
    agntcy_schema_version: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ComplianceAgentCard:
        return cls(
            id=data["id"],
            name=data["name"],
            capabilities=data["capabilities"],
            endpoint=data.get("endpoint"),
            created_at=parse_time(data["created_at"]),
            agntcy_schema_version=data["agntcy_schema_version"],
        )


@dataclass(frozen=True)
class ControlsControl:
    id: str
    name: str
    status: str
    """One of passing, unknown, failing."""
    last_checked: datetime | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ControlsControl:
        return cls(
            id=data["id"],
            name=data["name"],
            status=data["status"],
            last_checked=unless_none(parse_time, data.get("lastChecked")),
        )


@dataclass(frozen=True)
class Controls:
    controls: list[ControlsControl]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Controls:
        return cls(
            controls=list_of(ControlsControl.from_json)(data["controls"]),
        )


@dataclass(frozen=True)
class Limits:
    max_agents: int | None
    max_calls_per_day: int | None
    max_tokens_per_day: int | None
    max_tokens_per_agent_per_month: int | None
    max_webhooks: int | None
    retention_days: int | None
    requests_per_minute: int | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Limits:
        return cls(
            max_agents=data.get("maxAgents"),
            max_calls_per_day=data.get("maxCallsPerDay"),
            max_tokens_per_day=data.get("maxTokensPerDay"),
            max_tokens_per_agent_per_month=data.get("maxTokensPerAgentPerMonth"),
            max_webhooks=data.get("maxWebhooks"),
            retention_days=data.get("retentionDays"),
            requests_per_minute=data.get("requestsPerMinute"),
        )


@dataclass(frozen=True)
class TierStatusUsage:
    calls_today: int
    tokens_today: int
    agent_count: int

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TierStatusUsage:
        return cls(
            calls_today=data["callsToday"],
            tokens_today=data["tokensToday"],
            agent_count=data["agentCount"],
        )


@dataclass(frozen=True)
class TierStatus:
    tier: str
    """One of free, pro, enterprise."""
    limits: Limits
    """Null means no limit."""
    usage: TierStatusUsage
    reset_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TierStatus:
        return cls(
            tier=data["tier"],
            limits=Limits.from_json(data["limits"]),
            usage=TierStatusUsage.from_json(data["usage"]),
            reset_at=parse_time(data["resetAt"]),
        )


@dataclass(frozen=True)
class Checkout:
    checkout_url: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Checkout:
        return cls(
            checkout_url=data["checkoutUrl"],
        )


@dataclass(frozen=True)
class BillingStatus:
    tenant_id: str
    status: str
    """One of free, active, past_due, canceled."""
    current_period_end: datetime | None
    stripe_subscription_id: str | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BillingStatus:
        return cls(
            tenant_id=data["tenantId"],
            status=data["status"],
            current_period_end=unless_none(parse_time, data.get("currentPeriodEnd")),
            stripe_subscription_id=data.get("stripeSubscriptionId"),
        )


@dataclass(frozen=True)
class Admin:
    agent_id: str
    credential_id: str
    client_id: str
    client_secret: str = field(repr=False)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Admin:
        return cls(
            agent_id=data["agentId"],
            credential_id=data["credentialId"],
            client_id=data["clientId"],
            client_secret=data["clientSecret"],
        )


@dataclass(frozen=True)
class FoundedOrganization:
    organization_id: str
    name: str
    tier: str
    """One of free, pro, enterprise."""
    issuer: str | None
    """The organization's own issuer."""
    limits: Limits
    """Null means no limit."""
    status: str
    """One of active, suspended."""
    created_at: datetime
    admin: Admin
    person: InvitedPerson | None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> FoundedOrganization:
        return cls(
            organization_id=data["organizationId"],
            name=data["name"],
            tier=data["tier"],
            issuer=data.get("issuer"),
            limits=Limits.from_json(data["limits"]),
            status=data["status"],
            created_at=parse_time(data["createdAt"]),
            admin=Admin.from_json(data["admin"]),
            person=unless_none(InvitedPerson.from_json, data.get("person")),
        )


@dataclass(frozen=True)
class Organization:
    organization_id: str
    name: str
    tier: str
    """One of free, pro, enterprise."""
    issuer: str | None
    """The organization's own issuer."""
    limits: Limits
    """Null means no limit."""
    status: str
    """One of active, suspended."""
    created_at: datetime

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Organization:
        return cls(
            organization_id=data["organizationId"],
            name=data["name"],
            tier=data["tier"],
            issuer=data.get("issuer"),
            limits=Limits.from_json(data["limits"]),
            status=data["status"],
            created_at=parse_time(data["createdAt"]),
        )


@dataclass(frozen=True)
class OwnOrganization:
    organization_id: str
    name: str
    tier: str
    """One of free, pro, enterprise."""
    issuer: str

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> OwnOrganization:
        return cls(
            organization_id=data["organizationId"],
            name=data["name"],
            tier=data["tier"],
            issuer=data["issuer"],
        )


@dataclass(frozen=True)
class SigningKey:
    kid: str
    algorithm: str
    """One of RS256, ES256, EdDSA."""
    status: str
    """One of next, active, retired, deleted."""
    created_at: datetime
    activates_at: datetime | None
    """When it began, or is due to begin, signing."""
    retired_at: datetime | None
    warning: str | None
    """For a key that JWT_PRIVATE_KEY replaced, while it is still trusted."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SigningKey:
        return cls(
            kid=data["kid"],
            algorithm=data["algorithm"],
            status=data["status"],
            created_at=parse_time(data["createdAt"]),
            activates_at=unless_none(parse_time, data.get("activatesAt")),
            retired_at=unless_none(parse_time, data.get("retiredAt")),
            warning=data.get("warning"),
        )


@dataclass(frozen=True)
class Reseal:
    resealed: int
    remaining: int

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Reseal:
        return cls(
            resealed=data["resealed"],
            remaining=data["remaining"],
        )


@dataclass(frozen=True)
class HealthPart:
    status: str
    """One of ok, unavailable."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> HealthPart:
        return cls(
            status=data["status"],
        )


@dataclass(frozen=True)
class Health:
    status: str
    """One of healthy, degraded, unreachable."""
    services: dict[str, Any]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Health:
        return cls(
            status=data["status"],
            services=data["services"],
        )


class ReadRevocationsQuery(TypedDict, total=False):
    after: str
    wait: int
    """Seconds to hold the call while there is no news."""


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
    """Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay, maxTokensPerDay."""
    organization_id: str
    """The caller's own organization, which is also the default."""


class AgentLimits(TypedDict, total=False):
    requests_per_minute: int | None
    max_calls_per_day: int | None
    max_tokens_per_day: int | None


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
    """Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay, maxTokensPerDay."""
    status: str
    """One of active, suspended, decommissioned."""


class AgentSelection(TypedDict, total=False):
    agent_ids: list[str]
    owner: str
    deployment_env: str
    """One of development, staging, production."""
    sponsor_id: str


class NewCredential(TypedDict, total=False):
    expires_at: str | None
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""


class CredentialQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of active, revoked."""


class ListExpiringCredentialsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    expires_before: Required[str]
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""


class Rotation(TypedDict, total=False):
    expires_at: str | None
    """The default is to keep the present expiry; null removes it."""
    grace_period_seconds: int
    """How long the old secret still works."""


class ListAgentKeysQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class NewTrustRule(TypedDict, total=False):
    issuer: Required[str]
    """The tokens' `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched."""
    audience: Required[str]
    subject: Required[str]
    claims: dict[str, Any]
    """Further claims that must match. An object stands for a nested claim."""
    audience_claim: str
    """The claim that must have the audience. One of aud, client_id."""
    jwks_uri: str | None
    """Where the keys are, in place of discovery. It must load within 5 s."""
    jwks: dict[str, Any] | None
    """The key set itself, in place of discovery."""


class ListTrustRulesQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class NewPerson(TypedDict, total=False):
    email: Required[str]
    name: str
    role: Required[str]
    """One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client."""


class ListPeopleQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of active, suspended."""
    role: str
    """One of member, auditor, approver, admin."""
    email: str
    """The whole address, in any case."""


class ListPersonNamesQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class PersonChanges(TypedDict, total=False):
    name: str | None
    role: str
    """One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client."""
    status: str
    """One of active, suspended."""


class FirstPerson(TypedDict, total=False):
    email: Required[str]
    name: str


class ListOwnSessionsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class ListOwnPasskeysQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class NewPasskey(TypedDict, total=False):
    name: str
    state: Required[str]
    credential: Required[dict[str, Any]]


class NewSsoSetting(TypedDict, total=False):
    issuer: Required[str]
    client_id: Required[str]
    client_secret: str
    """It may be left out if the issuer and the client stay the same."""
    auto_join: AutoJoinInput | AutoJoin | None
    """Anyone whom the provider lets sign in to this client joins with this."""
    groups_claim: str | None
    """The default is `groups`, if there are any."""
    groups: dict[str, Any]
    """By the group's name or id: what its members get, besides what an admin gave them."""
    required: bool
    """Links and passkeys are then not enough to sign in."""


class AutoJoinInput(TypedDict, total=False):
    role: Required[str]
    """One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client."""


class ClientPolicyInput(TypedDict, total=False):
    allow: str | list[str]
    block: list[str]
    """These are refused even if they are allowed."""


class ListGrantsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    person_id: str
    client_id: str
    resource: str


class NewResource(TypedDict, total=False):
    identifier: Required[str]
    """An absolute URI without a fragment. It is the `aud` of the resource's tokens."""
    name: Required[str]
    scopes: Required[list[str]]
    token_ttl_seconds: int
    scope_descriptions: dict[str, Any]
    """By scope: what it lets a client do, in words for the consent page."""
    require_dpop: bool
    require_proven_actor: bool
    """It gets no token with an actor that was only named by a delegator."""


class ListResourcesQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class ResourceChanges(TypedDict, total=False):
    name: str
    scopes: list[str]
    token_ttl_seconds: int
    scope_descriptions: dict[str, Any]
    """By scope: what it lets a client do, in words for the consent page."""
    require_dpop: bool
    require_proven_actor: bool
    """It gets no token with an actor that was only named by a delegator."""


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


class ListDelegationsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of active, revoked, expired."""
    delegator_id: str
    delegatee_id: str


class NewPartner(TypedDict, total=False):
    name: Required[str]
    jwks_uri: str
    """Where its keys are. Give this or `jwks`."""
    jwks: dict[str, Any] | None
    """Its key set, where no URL can be reached."""
    allowed_organizations: list[str]
    """The values of `organization_id` to accept. Empty is all."""
    expires_at: str | None
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    audience: str | None
    """What the partner's tokens must have in `aud`. Token exchange needs one."""
    audience_claim: str
    """The claim that must have the audience. The default is `aud`. One of aud, client_id."""
    allowed_scopes: list[str]
    """The resource scopes that its tokens can be exchanged for."""
    accepts_id_jag: bool
    """Its ID-JAG assertions get clients a person's token, with no consent page."""
    issuer: Required[str]
    """Its tokens' `iss`. It is never fetched."""


class ListPartnersQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of active, suspended, expired."""


class PartnerChanges(TypedDict, total=False):
    name: str
    jwks_uri: str
    """Where its keys are. Give this or `jwks`."""
    jwks: dict[str, Any] | None
    """Its key set, where no URL can be reached."""
    allowed_organizations: list[str]
    """The values of `organization_id` to accept. Empty is all."""
    expires_at: str | None
    """A time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    audience: str | None
    """What the partner's tokens must have in `aud`. Token exchange needs one."""
    audience_claim: str
    """The claim that must have the audience. The default is `aud`. One of aud, client_id."""
    allowed_scopes: list[str]
    """The resource scopes that its tokens can be exchanged for."""
    accepts_id_jag: bool
    """Its ID-JAG assertions get clients a person's token, with no consent page."""
    status: str
    """One of active, suspended."""


class ResolveBadgeKeysBody(TypedDict, total=False):
    id: Required[str]
    """The agent's id."""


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


class NewRecord(TypedDict, total=False):
    title: Required[str]
    value: str
    """For the built-in store. It is kept exactly as given."""
    vault_path: str
    """For Vault: the secret's path inside the organization's folder."""
    keeper_uid: str
    """For Keeper: the record's UID."""
    store: str
    """Needed only with a title alone, to choose Keeper where there is Vault too. One of builtin, vault, keeper."""


class ListRecordsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    q: str
    """Part of the title."""
    sync_status: str
    """One of UNKNOWN, FRESH, STALE, ORPHANED."""


class RecordChanges(TypedDict, total=False):
    title: str
    value: str
    """For the built-in store. It is kept exactly as given."""
    vault_path: str | None
    """For Vault: the secret's path inside the organization's folder."""
    keeper_uid: str | None
    """For Keeper: the record's UID."""


class KeeperChanges(TypedDict, total=False):
    configuration: str
    """A Secrets Manager device's configuration, as JSON or base64. It is required the first time."""
    commander: KeeperChangesCommander | None
    """For one-time shares. Null removes it, and ends the requests for them."""


class KeeperChangesCommander(TypedDict, total=False):
    url: Required[str]
    """Where its service mode answers, without `/api/v1`."""
    api_key: Required[str]
    """It must be allowed `one-time-share` and `sync-down`."""


class AccessRuleInput(TypedDict, total=False):
    name: Required[str]
    effect: Required[str]
    """One of approve, deny, review."""
    record_ids: list[str]
    agent_ids: list[str]
    agent_types: list[str]
    deployment_envs: list[str]
    owners: list[str]
    capabilities: list[str]
    """The agent has at least one of them."""
    min_duration_seconds: int
    max_duration_seconds: int


class NewAccessRequest(TypedDict, total=False):
    record_id: Required[str]
    reason: Required[str]
    duration_seconds: Required[int]
    delivery: str
    """`one_time_share` gives the URL of a Keeper one-time share in place of the value. The default is `value`. One of value, one_time_share."""


class ListAccessRequestsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of PENDING, REQUIRES_TRIAGE, APPROVED, ISSUED, DENIED, RENEWAL_PENDING, RELEASED, EXPIRED, UNFULFILLABLE."""
    agent_id: str
    record_id: str


class AccessVerdict(TypedDict, total=False):
    reason: str


class AccessRenewal(TypedDict, total=False):
    duration_seconds: int
    """From the approval on. The default is as before."""
    reason: str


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


class NewWebhook(TypedDict, total=False):
    name: Required[str]
    url: Required[str]
    events: Required[list[str]]
    headers: dict[str, Any]
    """Sent with each delivery, and never shown again. They replace all earlier ones, which a URL on another origin also drops."""


class ListWebhooksQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class WebhookChanges(TypedDict, total=False):
    name: str
    url: str
    events: list[str]
    headers: dict[str, Any]
    """Sent with each delivery, and never shown again. They replace all earlier ones, which a URL on another origin also drops."""
    active: bool


class RotateWebhookSecretBody(TypedDict, total=False):
    grace_period_seconds: int
    """How long the old secret signs too."""


class ListWebhookDeliveriesQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    status: str
    """One of pending, delivered, failed, dead_letter."""


class GetTokenTrendQuery(TypedDict, total=False):
    days: int
    """More than 90 gives 90."""


class CreateCheckoutBody(TypedDict, total=False):
    target_tier: str
    """One of free, pro, enterprise."""


class NewOrganization(TypedDict, total=False):
    name: Required[str]
    tier: str
    """One of free, pro, enterprise."""
    limits: LimitOverrides
    """These replace the tier's."""
    person: FirstPerson
    """The first person, who is an admin."""
    location_hint: str
    """Where Cloudflare should put the organization's object. One of wnam, enam, sam, weur, eeur, apac, oc, afr, me."""


class LimitOverrides(TypedDict, total=False):
    max_agents: int | None
    max_calls_per_day: int | None
    max_tokens_per_day: int | None
    max_tokens_per_agent_per_month: int | None
    max_webhooks: int | None
    retention_days: int | None
    requests_per_minute: int | None


class ListOrganizationsQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""


class SignUpBody(TypedDict, total=False):
    name: Required[str]
    person: FirstPerson
    """The first person, who is an admin."""


class OrganizationChanges(TypedDict, total=False):
    name: str
    tier: str
    """One of free, pro, enterprise."""
    limits: LimitOverrides | None
    """Added to the earlier overrides; null drops them all."""
    status: str
    """One of active, suspended."""


class ListSigningKeysQuery(TypedDict, total=False):
    page: int
    limit: int
    offset: int
    """How many items to skip. Pages are counted from there."""
    purpose: str
    """The default is tokens. One of tokens, badges, id-tokens."""


class RotateSigningKeyBody(TypedDict, total=False):
    algorithm: str
    """One of RS256, ES256, EdDSA."""


WIRE_NAMES: dict[str, dict[str, str]] = {
    "AgentLimits": {"requests_per_minute": "requestsPerMinute", "max_calls_per_day": "maxCallsPerDay", "max_tokens_per_day": "maxTokensPerDay"},
    "NewAgent": {"agent_type": "agentType", "deployment_env": "deploymentEnv", "is_public": "isPublic", "may_delegate_to": "mayDelegateTo", "accepts_delegation_from": "acceptsDelegationFrom", "sponsor_id": "sponsorId", "redirect_uris": "redirectUris"},
    "AgentQuery": {"sponsor_id": "sponsorId", "agent_type": "agentType", "deployment_env": "deploymentEnv"},
    "AgentChanges": {"agent_type": "agentType", "deployment_env": "deploymentEnv", "is_public": "isPublic", "may_delegate_to": "mayDelegateTo", "accepts_delegation_from": "acceptsDelegationFrom", "sponsor_id": "sponsorId", "redirect_uris": "redirectUris"},
    "AgentSelection": {"agent_ids": "agentIds", "deployment_env": "deploymentEnv", "sponsor_id": "sponsorId"},
    "NewCredential": {"expires_at": "expiresAt"},
    "ListExpiringCredentialsQuery": {"expires_before": "expiresBefore"},
    "Rotation": {"expires_at": "expiresAt", "grace_period_seconds": "gracePeriodSeconds"},
    "NewTrustRule": {"audience_claim": "audienceClaim", "jwks_uri": "jwksUri"},
    "NewSsoSetting": {"client_id": "clientId", "client_secret": "clientSecret", "auto_join": "autoJoin", "groups_claim": "groupsClaim"},
    "ListGrantsQuery": {"person_id": "personId", "client_id": "clientId"},
    "NewResource": {"token_ttl_seconds": "tokenTtlSeconds", "scope_descriptions": "scopeDescriptions", "require_dpop": "requireDpop", "require_proven_actor": "requireProvenActor"},
    "ResourceChanges": {"token_ttl_seconds": "tokenTtlSeconds", "scope_descriptions": "scopeDescriptions", "require_dpop": "requireDpop", "require_proven_actor": "requireProvenActor"},
    "NewRecord": {"vault_path": "vaultPath", "keeper_uid": "keeperUid"},
    "ListRecordsQuery": {"sync_status": "syncStatus"},
    "RecordChanges": {"vault_path": "vaultPath", "keeper_uid": "keeperUid"},
    "KeeperChangesCommander": {"api_key": "apiKey"},
    "AccessRuleInput": {"record_ids": "recordIds", "agent_ids": "agentIds", "agent_types": "agentTypes", "deployment_envs": "deploymentEnvs", "min_duration_seconds": "minDurationSeconds", "max_duration_seconds": "maxDurationSeconds"},
    "NewAccessRequest": {"record_id": "recordId", "duration_seconds": "durationSeconds"},
    "ListAccessRequestsQuery": {"agent_id": "agentId", "record_id": "recordId"},
    "AccessRenewal": {"duration_seconds": "durationSeconds"},
    "AuditQuery": {"agent_id": "agentId", "from_date": "fromDate", "to_date": "toDate", "actor_id": "actorId"},
    "DateRange": {"from_date": "fromDate", "to_date": "toDate"},
    "RotateWebhookSecretBody": {"grace_period_seconds": "gracePeriodSeconds"},
    "CreateCheckoutBody": {"target_tier": "targetTier"},
    "LimitOverrides": {"max_agents": "maxAgents", "max_calls_per_day": "maxCallsPerDay", "max_tokens_per_day": "maxTokensPerDay", "max_tokens_per_agent_per_month": "maxTokensPerAgentPerMonth", "max_webhooks": "maxWebhooks", "retention_days": "retentionDays", "requests_per_minute": "requestsPerMinute"},
    "NewOrganization": {"location_hint": "locationHint"},
}
"""For each request, the fields that the API spells otherwise."""


NESTED_MODELS: dict[str, dict[str, str]] = {
    "NewAgent": {"limits": "AgentLimits"},
    "AgentChanges": {"limits": "AgentLimits"},
    "NewSsoSetting": {"autoJoin": "AutoJoinInput"},
    "KeeperChanges": {"commander": "KeeperChangesCommander"},
    "NewOrganization": {"limits": "LimitOverrides", "person": "FirstPerson"},
    "SignUpBody": {"person": "FirstPerson"},
    "OrganizationChanges": {"limits": "LimitOverrides"},
}
"""For each request, the fields that hold another model."""
