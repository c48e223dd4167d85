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
    refresh_token: str | None = field(default=None, repr=False)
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
class Revocation:
    type: str
    """What was revoked, which says which field names it. `organization` matches all of the organization's tokens. One of token, agent, resource, partner, organization."""
    jti: str | None
    """For `token`: matches `jti`, or one of `ancestors`."""
    agent_id: str | None
    """For `agent`: matches `sub`, or a `sub` in `act`. It is `person:{id}` for a person."""
    resource: str | None
    """For `resource`: matches one of `aud` or `ancestor_aud`."""
    partner_id: str | None
    """For `partner`: matches a `sub` that starts with `partner:<partnerId>:`."""
    epoch: int
    """The revocation ends the matching tokens whose `epoch` is lower than this."""
    expires_at: datetime
    """When the tokens that it ends have all expired, so that it can be forgotten."""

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
    """The revocations after the cursor that was sent. It is empty if there is no news."""
    cursor: str
    """What to send as `after` in the next call."""
    has_more: bool
    """Whether more revocations are waiting, so that the next call should come at once."""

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
    """The issuer that signed the token: the shared one, or the organization's own."""
    aud: list[str]
    """The identifier of the API that the token is for, or a list if there are several."""
    sub: str
    """On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`."""
    client_id: str
    """The agent or the client that holds the token. It is `dashboard` for a session's."""
    scope: str
    """What the token allows, as scopes separated by spaces."""
    jti: str
    """The token's own id, by which revocations and audit events name it."""
    iat: int
    """When the token was issued, in seconds since 1970."""
    exp: int
    """When the token expires, in seconds since 1970."""
    organization_id: str
    """The id of the organization in which the token was issued."""
    epoch: int
    """A revocation ends the tokens that it names whose epoch is lower than its own."""
    cnf: dict[str, Any] | None
    """The key that the token is bound to by DPoP. It is absent for a bearer token."""
    act: Act | None
    """Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated."""
    unproven_actors: list[str] | None
    """Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller."""
    ancestors: list[str] | None
    """The `jti` of each token that this one derives from, after the ids of a person's session or grant."""
    ancestor_aud: list[str] | None
    """The audiences of those tokens that this one does not have."""
    approval_id: str | None
    """Set where a person approved this one token, which then cannot be exchanged."""
    authorization_details: list[dict[str, Any]] | None
    """Exactly what the person approved (RFC 9396). Only CIBA gives it."""
    agent_id: str | None
    """The id of the agent that these claims describe. They are all absent for a delegated token, and for a person's."""
    did: str | None
    """The agent's decentralized identifier, which resolves to its public keys by did:web."""
    name: str | None
    """A name to show to people, if the agent has one."""
    agent_type: str | None
    """The kind of work that the agent does. Rules for stored secrets can match it."""
    deployment_env: str | None
    """The environment that the agent runs in. Rules for stored secrets can match it."""
    version: str | None
    """The version of the agent's software, as a semantic version."""
    owner: str | None
    """The team or person that runs the agent, as free text."""
    capabilities: list[str] | None
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""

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
            approval_id=data.get("approval_id"),
            authorization_details=data.get("authorization_details"),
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
    """The public keys. A signature's `kid` says which of them verifies it."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> KeySet:
        return cls(
            keys=data["keys"],
        )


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
    """The agent's own limits. One that is absent is the organization's default for agents. Its keys are requestsPerMinute, maxCallsPerDay, maxTokensPerDay."""
    suspended_by_admin: bool | None = None
    """Whether only an admin can reactivate the agent. It is present only while it is suspended."""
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
class AgentKey:
    key_id: str
    """The id by which the key is removed, and named in the agent's DID document."""
    agent_id: str
    """The id of the agent that logs in with the key."""
    jwk: dict[str, Any]
    """A public key, as a JSON Web Key (RFC 7517)."""
    thumbprint: str
    """The key's SHA-256 thumbprint (RFC 7638)."""
    created_at: datetime
    """When it was created, in UTC."""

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
    """The id by which the rule is removed."""
    agent_id: str
    """The id of the agent that a matching token logs in as."""
    issuer: str
    """The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched."""
    audience: str
    """The audience that the tokens must have. After a prefix, a trailing `*` matches any ending."""
    subject: str
    """The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending."""
    claims: dict[str, Any]
    """Further claims that must match. An object stands for a nested claim."""
    audience_claim: str | None
    """The claim that must have the audience. One of aud, client_id."""
    jwks_uri: str | None
    """The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds."""
    jwks: dict[str, Any] | None
    """The issuer's key set itself, if it is not to be fetched."""
    warnings: list[str] | None
    """What is risky about the rule, or why some of its keys are left out. It is absent if there is nothing to say."""
    created_at: datetime
    """When it was created, in UTC."""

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
    """The id by which the rule is removed."""
    agent_id: str
    """The id of the agent that a matching token logs in as."""
    issuer: str
    """The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched."""
    audience: str
    """The audience that the tokens must have. After a prefix, a trailing `*` matches any ending."""
    subject: str
    """The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending."""
    claims: dict[str, Any]
    """Further claims that must match. An object stands for a nested claim."""
    audience_claim: str | None
    """The claim that must have the audience. One of aud, client_id."""
    jwks_uri: str | None
    """The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds."""
    jwks: dict[str, Any] | None
    """The issuer's key set itself, if it is not to be fetched."""
    warnings: list[str] | None
    """What is risky about the rule, or why some of its keys are left out. It is absent if there is nothing to say."""
    created_at: datetime
    """When it was created, in UTC."""
    matches: bool
    """Whether the token's claims and signature fit this rule."""
    reasons: list[str]
    """Why they do not fit, in words. It is empty if they do."""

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
    """The id of a rule whose claims and keys fit the token, also if it has expired. It is null if none does."""
    problems: list[str]
    """What is wrong whatever the rule, in words."""
    unverified: dict[str, Any]
    """The token's `iss`, `sub`, `aud` and `client_id`, as it states them."""
    rules: list[TrustRuleCheckRule]
    """Each of the agent's trust rules, newest first, with how the token fares against it."""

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
    """The `iss` of the provider's ID tokens."""
    subject: str
    """The person's `sub` in those tokens."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> InvitedPersonIdentity:
        return cls(
            issuer=data["issuer"],
            subject=data["subject"],
        )


@dataclass(frozen=True)
class InvitedPerson:
    person_id: str
    """The person's id. Tokens and events name them as `person:{id}`."""
    email: str
    """The person's email address. No mail is sent to it."""
    name: str | None
    """The person's name as it is shown, if they have one."""
    role: str
    """What the person may do: the highest of what an admin gave and what their groups give. One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client, including those from their groups."""
    status: str
    """Whether the person can sign in. Suspending them ends their sessions, links and tokens. One of active, suspended."""
    identity: InvitedPersonIdentity | None
    """Who they are at the company's provider. It is null until they have signed in there."""
    groups: list[str]
    """Those of their groups that the SSO setting names, as of their last company sign-in."""
    last_signed_in_at: datetime | None
    """When the person last signed in. It is null if they never have."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    sign_in_url: str = field(repr=False)
    """The link to give to the person. It is shown only this once, and works once, within a day."""
    sign_in_url_expires_at: datetime
    """When the link stops working, if it has not been used."""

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
    """The `iss` of the provider's ID tokens."""
    subject: str
    """The person's `sub` in those tokens."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> PersonIdentity:
        return cls(
            issuer=data["issuer"],
            subject=data["subject"],
        )


@dataclass(frozen=True)
class Person:
    person_id: str
    """The person's id. Tokens and events name them as `person:{id}`."""
    email: str
    """The person's email address. No mail is sent to it."""
    name: str | None
    """The person's name as it is shown, if they have one."""
    role: str
    """What the person may do: the highest of what an admin gave and what their groups give. One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client, including those from their groups."""
    status: str
    """Whether the person can sign in. Suspending them ends their sessions, links and tokens. One of active, suspended."""
    identity: PersonIdentity | None
    """Who they are at the company's provider. It is null until they have signed in there."""
    groups: list[str]
    """Those of their groups that the SSO setting names, as of their last company sign-in."""
    last_signed_in_at: datetime | None
    """When the person last signed in. It is null if they never have."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""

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
    """The person's id. Tokens and events name them as `person:{id}`."""
    name: str
    """The person's name, or their email if they have none."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> PersonName:
        return cls(
            person_id=data["personId"],
            name=data["name"],
        )


@dataclass(frozen=True)
class SignInLink:
    person_id: str
    """The person's id. Tokens and events name them as `person:{id}`."""
    sign_in_url: str = field(repr=False)
    """The link to give to the person. It is shown only this once, and works once, within a day."""
    sign_in_url_expires_at: datetime
    """When the link stops working, if it has not been used."""
    kind: str
    """Who made the link: an admin, for a newcomer (`invitation`) or for someone who has signed in before (`recovery`); the person (`own`); or the operator. One of invitation, recovery, own, operator."""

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
    """The id by which the session is ended. It is not the cookie."""
    method: str
    """How the person signed in: by a link, a passkey or the company's provider. One of link, passkey, sso."""
    is_current: bool
    """Whether this call's token comes from this session."""
    ip_address: str | None
    """The address that the sign-in came from. It is null if that is not known."""
    user_agent: str | None
    """The `User-Agent` of the browser that signed in. It is null if it sent none."""
    created_at: datetime
    """When the person signed in."""
    expires_at: datetime
    """When the session ends, unless it is ended sooner."""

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
    """The id by which the passkey is removed. It is not WebAuthn's credential id."""
    name: str
    """A label by which the person tells their passkeys apart."""
    created_at: datetime
    """When it was created, in UTC."""
    last_used_at: datetime | None
    """When the passkey last signed in. It is null if it never has."""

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
    """WebAuthn's options for the browser, in their JSON form."""
    state: str
    """The challenge, sealed. Send it back with the browser's answer."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> PasskeyChallenge:
        return cls(
            options=data["options"],
            state=data["state"],
        )


@dataclass(frozen=True)
class AutoJoin:
    role: str
    """What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can. One of member, auditor, approver, admin."""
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
    """The issuer URL of the company's OpenID Connect provider, under which its discovery document is."""
    client_id: str
    """The client id that the provider gave to this server."""
    auto_join: AutoJoin | None
    """What someone joins with who signs in at the provider uninvited. With null, no one joins that way."""
    groups_claim: str | None
    """The claim that lists a person's groups. It is null if groups are not read."""
    groups: dict[str, Any]
    """By the group's name or id: what its members get, besides what an admin gave them."""
    required: bool
    """Whether people must sign in at the provider, so that links and passkeys are not enough. The default is false."""
    redirect_uri: str
    """The redirect URI to register at the provider."""
    backchannel_logout_uri: str
    """The URL to register at the provider, so that a logout there ends sessions here."""
    updated_at: datetime
    """When it was last changed, in UTC."""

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
    """The id to send in authorization and token requests. It encodes the registration, so it can be long."""
    client_id_issued_at: int
    """When the client was registered, in seconds since 1970."""
    client_secret: str | None = field(repr=False)
    """Shown only this once, and only if `client_secret_basic` or `client_secret_post` was asked for."""
    client_secret_expires_at: int | None
    """Always 0, since the secret does not expire. It is absent if there is no secret."""
    client_name: str | None
    """The name that the consent page shows. It is absent if no usable one was sent."""
    redirect_uris: list[str]
    """Those of the redirect URIs that were sent that can be used."""
    token_endpoint_auth_method: str
    """How the client authenticates: `none`, `client_secret_basic`, `client_secret_post` or `private_key_jwt`."""
    grant_types: list[str]
    """The grants that the client may use, whichever it asked for."""
    response_types: list[str]
    """What the authorization endpoint gives the client, which is always a code."""
    jwks_uri: str | None
    """Where the client's public keys are. It is present only for `private_key_jwt`."""
    id_token_signed_response_alg: str | None
    """The algorithm that signs the client's ID tokens."""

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
    """`any`, or a list of the only clients that people may consent to: ids, hosts with their subdomains, or apps' schemes."""
    block: list[str] | None
    """Ids, hosts or schemes of clients that are refused even if they are allowed."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ClientPolicy:
        return cls(
            allow=data.get("allow"),
            block=data.get("block"),
        )


@dataclass(frozen=True)
class GrantOnward:
    from_: str
    """The resource whose agent may make the call."""
    resource: str
    """The resource that it may call."""
    scopes: list[str]
    """The most that it may do there."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> GrantOnward:
        return cls(
            from_=data["from"],
            resource=data["resource"],
            scopes=data["scopes"],
        )


@dataclass(frozen=True)
class Grant:
    grant_id: str
    """The id by which the grant is ended."""
    person_id: str
    """The id of the person whom the client acts for."""
    client_id: str
    """The `client_id` of the client that may act for them."""
    client_name: str
    """The client's name. It is its own word, unless it is an agent or the CLI."""
    client_kind: str
    """How the client is known: as an agent, by a metadata `document` at its id, as one that `registered` itself, or as the CLI. One of agent, document, registered, cli."""
    hosts: list[str]
    """The host of the client's metadata document, and those that its codes were sent to."""
    resource: str | None
    """The identifier of the API that the grant is for. It is null for this API."""
    scopes: list[str]
    """The scopes that the person has given to the client."""
    onward: list[GrantOnward] | None
    """The calls onward that the person consented to. It is absent if there are none."""
    partner_id: str | None
    """The id of the partner whose ID-JAG stood in for the consent. It is absent if the person consented."""
    created_at: datetime
    """When it was created, in UTC."""
    last_used_at: datetime | None
    """When the client last got a token by this grant. It is null if it never has."""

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
            onward=unless_none(list_of(GrantOnward.from_json), data.get("onward")),
            partner_id=data.get("partnerId"),
            created_at=parse_time(data["createdAt"]),
            last_used_at=unless_none(parse_time, data.get("lastUsedAt")),
        )


@dataclass(frozen=True)
class BackchannelResponse:
    auth_req_id: str = field(repr=False)
    """To poll with. It works only for this agent."""
    expires_in: int
    """How many seconds the person has to decide."""
    interval: int
    """How many seconds to wait between polls."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BackchannelResponse:
        return cls(
            auth_req_id=data["auth_req_id"],
            expires_in=data["expires_in"],
            interval=data["interval"],
        )


@dataclass(frozen=True)
class Approval:
    approval_id: str
    """Names the request in events, in the page's link, and in the token's `approval_id`."""
    agent_id: str
    """The agent that asks, which has authenticated."""
    agent_name: str
    """Its name or, if it has none, its email. An agent can choose its own name."""
    agent_owner: str
    """The team that it is registered to."""
    chain: list[str]
    """The person, and then all who would act for them."""
    resource: str
    """The identifier of the API that the token would be for."""
    resource_name: str | None
    """What an admin named that API."""
    scopes: list[str]
    """Those that the token would have."""
    scope_descriptions: dict[str, Any]
    """What those scopes allow, where an admin has said."""
    authorization_details: list[dict[str, Any]] | None
    """The action, exactly as the token would carry it."""
    binding_message: str | None
    """The agent's own words. They are not in the token, and bind nothing."""
    created_at: datetime
    """When the agent asked."""
    expires_at: datetime
    """When it can no longer be approved."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Approval:
        return cls(
            approval_id=data["approvalId"],
            agent_id=data["agentId"],
            agent_name=data["agentName"],
            agent_owner=data["agentOwner"],
            chain=data["chain"],
            resource=data["resource"],
            resource_name=data.get("resourceName"),
            scopes=data["scopes"],
            scope_descriptions=data["scopeDescriptions"],
            authorization_details=data.get("authorizationDetails"),
            binding_message=data.get("bindingMessage"),
            created_at=parse_time(data["createdAt"]),
            expires_at=parse_time(data["expiresAt"]),
        )


@dataclass(frozen=True)
class ApprovalPolicy:
    sign_in_methods: list[str] | None
    """The session in which a person approves must have begun in one of these ways."""
    max_sign_in_age_seconds: int | None
    """That sign-in must be at most this old. Null takes any live session."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ApprovalPolicy:
        return cls(
            sign_in_methods=data.get("signInMethods"),
            max_sign_in_age_seconds=data.get("maxSignInAgeSeconds"),
        )


@dataclass(frozen=True)
class Resource:
    resource_id: str
    """The resource's id in this API's paths. Tokens name it by `identifier`."""
    identifier: str
    """An absolute URI without a fragment that names the API. It is the `aud` of the resource's tokens."""
    name: str
    """A name to show to people, as on the consent page."""
    scopes: list[str]
    """The scopes that the resource understands. None may be a built-in one."""
    scope_descriptions: dict[str, Any] | None
    """By scope: what it lets a client do, in words for the consent page."""
    token_ttl_seconds: int
    """How long the resource's access tokens live, in seconds."""
    require_dpop: bool
    """Whether the resource gets only tokens that are bound to a key by DPoP."""
    require_proven_actor: bool | None
    """Whether the resource gets no token with an actor that was only named by a delegator."""
    agent_id: str | None
    """The agent that runs it, and so may exchange the people's tokens that it is sent."""
    may_call: list[str] | None
    """The identifiers of the other resources that its agent may call for those people, once they have consented."""
    authorization_details_types: list[str] | None
    """The types of action that an agent may ask a person to approve here (RFC 9396)."""
    has_shared_issuer: bool | None
    """False if another organization registered the identifier first. Tokens for it then come only from the organization's own issuer."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""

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
            agent_id=data.get("agentId"),
            may_call=data.get("mayCall"),
            authorization_details_types=data.get("authorizationDetailsTypes"),
            has_shared_issuer=data.get("hasSharedIssuer"),
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class Provider:
    provider_id: str
    """The provider's id in this API's paths."""
    name: str
    """A name to show to people, as on the connect page."""
    identifier: str
    """An absolute URI that agents send as `resource`. No resource of the organization may have it."""
    preset: str | None
    """The vendor whose quirks are followed, if any. One of github, google, microsoft, slack."""
    authorization_endpoint: str
    """Where a person's browser is sent to consent. Parameters in its query are kept."""
    token_endpoint: str
    """Where codes and refresh tokens are sent."""
    revocation_endpoint: str | None
    """Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten."""
    issuer: str | None
    """If it is set, the provider must send it as `iss` with each code (RFC 9207)."""
    client_id: str
    """The id of the client that you registered at the provider."""
    has_client_secret: bool
    """False after an endpoint has moved to another origin without a `clientSecret`. No one can connect until one is set."""
    token_endpoint_auth_method: str
    """How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset. One of client_secret_basic, client_secret_post."""
    scopes: list[str]
    """The provider's scopes that each person is asked for."""
    agent_ids: list[str]
    """The agents that may get people's access tokens."""
    redirect_uri: str
    """The address to register at the provider. Each provider has its own."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Provider:
        return cls(
            provider_id=data["providerId"],
            name=data["name"],
            identifier=data["identifier"],
            preset=data.get("preset"),
            authorization_endpoint=data["authorizationEndpoint"],
            token_endpoint=data["tokenEndpoint"],
            revocation_endpoint=data.get("revocationEndpoint"),
            issuer=data.get("issuer"),
            client_id=data["clientId"],
            has_client_secret=data["hasClientSecret"],
            token_endpoint_auth_method=data["tokenEndpointAuthMethod"],
            scopes=data["scopes"],
            agent_ids=data["agentIds"],
            redirect_uri=data["redirectUri"],
            created_at=parse_time(data["createdAt"]),
            updated_at=parse_time(data["updatedAt"]),
        )


@dataclass(frozen=True)
class ConnectedAccountUsedBy:
    agent_id: str
    """The agent's id."""
    name: str | None
    """The agent's name, if it has one."""
    email: str
    """The address under which the agent is registered."""
    last_used_at: datetime
    """When it last got the access token, to the minute."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ConnectedAccountUsedBy:
        return cls(
            agent_id=data["agentId"],
            name=data.get("name"),
            email=data["email"],
            last_used_at=parse_time(data["lastUsedAt"]),
        )


@dataclass(frozen=True)
class ConnectedAccount:
    account_id: str
    """The id by which the account is disconnected."""
    person_id: str
    """The id of the person whose account it is."""
    provider_id: str
    """The provider's id."""
    provider_name: str
    """The name that an admin gave the provider."""
    identifier: str
    """What agents send as `resource`."""
    status: str
    """`needs_connecting` if the provider has ended it, or an admin has removed one of its scopes. One of connected, needs_connecting."""
    scopes: list[str]
    """The scopes that the provider gave."""
    agent_ids: list[str]
    """The agents that the person agreed to, and that the provider still lists."""
    used_by: list[ConnectedAccountUsedBy]
    """The agents that have been given the access token, the most recent first."""
    connected_at: datetime
    """When the person last connected it."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ConnectedAccount:
        return cls(
            account_id=data["accountId"],
            person_id=data["personId"],
            provider_id=data["providerId"],
            provider_name=data["providerName"],
            identifier=data["identifier"],
            status=data["status"],
            scopes=data["scopes"],
            agent_ids=data["agentIds"],
            used_by=list_of(ConnectedAccountUsedBy.from_json)(data["usedBy"]),
            connected_at=parse_time(data["connectedAt"]),
        )


@dataclass(frozen=True)
class MyProviderAgent:
    agent_id: str
    """The agent's id."""
    name: str | None
    """The agent's name, if it has one."""
    email: str
    """The address under which the agent is registered."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> MyProviderAgent:
        return cls(
            agent_id=data["agentId"],
            name=data.get("name"),
            email=data["email"],
        )


@dataclass(frozen=True)
class MyProvider:
    provider_id: str
    """The provider's id."""
    name: str
    """The name that an admin gave the provider."""
    identifier: str
    """What agents send as `resource`."""
    host: str
    """The host to which the browser is sent."""
    token_host: str
    """The host that is sent the code and the refresh token."""
    revocation_host: str | None
    """The host that is sent the tokens when the account is disconnected. It is absent if none is."""
    scopes: list[str]
    """The provider's scopes that the person is asked for."""
    agents: list[MyProviderAgent]
    """The agents that may use the account once it is connected."""
    version: str
    """It changes whenever the endpoints, the scopes or the agents do."""
    connect_url: str
    """The page on which the person connects an account there."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> MyProvider:
        return cls(
            provider_id=data["providerId"],
            name=data["name"],
            identifier=data["identifier"],
            host=data["host"],
            token_host=data["tokenHost"],
            revocation_host=data.get("revocationHost"),
            scopes=data["scopes"],
            agents=list_of(MyProviderAgent.from_json)(data["agents"]),
            version=data["version"],
            connect_url=data["connectUrl"],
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
class Delegation:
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
    unproven_actors: list[str] | None
    """Those in the chain that were named, and did not authenticate."""
    parent_chain_id: str | None
    """The `chain_id` of the link above this one. It is null for the first link."""
    resources: list[str]
    """The identifiers of the APIs that the token is for. It is empty for this API."""
    status: str
    """Whether the delegated token still works, has been revoked, or has expired. One of active, revoked, expired."""
    created_at: datetime
    """When it was created, in UTC."""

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
    """The partner's id here. Its users are `partner:{id}:{sub}` in tokens and events."""
    name: str
    """A name for the partner, to show to people."""
    issuer: str
    """The `iss` of the partner's tokens. It is never fetched."""
    jwks_uri: str
    """The URL of the partner's public keys. It is empty where they are in `jwks`."""
    jwks: dict[str, Any] | None
    """The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used."""
    audience_claim: str | None
    """The claim that must have the audience. The default is `aud`. One of aud, client_id."""
    allowed_organizations: list[str]
    """The values of `organization_id` to accept in its tokens. An empty list accepts all."""
    audience: str | None
    """The audience that the partner's tokens must have, or null for any. Token exchange needs one."""
    allowed_scopes: list[str]
    """The resource scopes that its tokens can be exchanged for."""
    accepts_id_jag: bool | None
    """Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false."""
    status: str
    """Its tokens are accepted only while it is `active`. It is `expired` once `expires_at` has passed. One of active, suspended, expired."""
    expires_at: datetime | None
    """When the trust ends. It is null if it never does."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    warnings: list[str] | None
    """Why any of its keys are left out. It can be present only when keys have just been given or loaded."""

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
    """Always true, since a token that fails gets a 401."""
    issuer: str
    """The token's `iss`, which is a partner's."""
    subject: str
    """The token's `sub`: who it is about, in the partner's own terms."""
    organization_id: str | None
    """The token's own `organization_id` claim. It is null if it has none."""
    partner_id: str
    """The id of the partner whose keys verified the token."""
    claims: dict[str, Any]
    """All of the token's claims."""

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
    """The key's DID URL, which a signature names in `kid`."""
    type: str
    """Says that the key is given as a JSON Web Key."""
    controller: str
    """The DID that the key belongs to."""
    public_key_jwk: dict[str, Any]
    """A public key, as a JSON Web Key (RFC 7517)."""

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
    """The service's DID URL."""
    type: str
    """What is there: `AgentCard`, `AgentStatus` or `OAuthAuthorizationServer`."""
    service_endpoint: str
    """The URL at which the service answers."""
    status: str | None
    """Present only in an `AgentStatus` service, where it is `decommissioned`."""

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
    """The kind of work that the agent does. Rules for stored secrets can match it."""
    version: str
    """The version of the agent's software, as a semantic version."""
    owner: str
    """The team or person that runs the agent, as free text."""
    capabilities: list[str]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""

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
    """The JSON-LD contexts that define the document's terms."""
    id: str
    """The DID that the document describes: an agent's, or this server's."""
    controller: str | None
    """The DID of this server, which keeps the agent's document. It is absent in the server's own, and once deactivated."""
    verification_method: list[DidDocumentVerificationMethod] | None
    """The public keys of the DID. An agent's own keys are listed only while it is active."""
    authentication: list[str] | None
    """The ids of the keys with which the agent can prove who it is."""
    assertion_method: list[str] | None
    """The ids of the keys that sign statements for the DID, such as an A2A card."""
    service: list[DidDocumentService] | None
    """Where to learn more. It is absent for an agent that has no A2A card and is not decommissioned."""
    agent: DidDocumentAgent | None
    """AgentIdP's own addition. It is present only for an agent that is public and active."""
    deactivated: bool | None
    """Present only if the agent is decommissioned."""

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
    """When the agent was registered, in whole seconds."""
    updated: datetime
    """When the agent last changed or its newest key was added, in whole seconds."""
    deactivated: bool
    """Whether the agent is decommissioned."""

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
    """The media type of the document."""
    retrieved: datetime
    """When this answer was made, in whole seconds."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> DidResolutionDidResolutionMetadata:
        return cls(
            content_type=data["contentType"],
            retrieved=parse_time(data["retrieved"]),
        )


@dataclass(frozen=True)
class DidResolution:
    did_document: DidDocument
    """The agent's DID document, as its `did.json` has it."""
    did_document_metadata: DidResolutionDidDocumentMetadata
    """Facts about the document (DID Core §7.1.3)."""
    did_resolution_metadata: DidResolutionDidResolutionMetadata
    """Facts about this resolution (DID Core §7.1.2)."""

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
    """The agent's `endpoint`."""
    protocol_binding: str
    """How A2A is carried to that URL. It is always `JSONRPC`."""
    protocol_version: str
    """The version of A2A that the card is for."""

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
    """Whether the agent streams its answers. It is always false."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCardCapabilities:
        return cls(
            streaming=data["streaming"],
        )


@dataclass(frozen=True)
class A2aCardSkill:
    id: str
    """The capability or the type that the skill stands for."""
    name: str
    """The same as `id`, since a capability has no other name."""
    description: str
    """The same as `id`, since a capability has no description."""
    tags: list[str]
    """The parts of `id` between its colons."""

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
    """The JWS header in base64url, with the key's `kid` and `jku`."""
    signature: str
    """The signature by the key that this server holds for the agent, in base64url."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> A2aCardSignature:
        return cls(
            protected=data["protected"],
            signature=data["signature"],
        )


@dataclass(frozen=True)
class A2aCard:
    name: str
    """The agent's name, or one made from its type if it has none."""
    description: str
    """The agent's description, or one made from its type and owner if it has none."""
    supported_interfaces: list[A2aCardSupportedInterface]
    """How to call the agent. There is one entry."""
    version: str
    """The version of the agent's software, as a semantic version."""
    capabilities: A2aCardCapabilities
    """Which optional parts of A2A the card claims."""
    default_input_modes: list[str]
    """The media types that the agent takes. It is always plain text."""
    default_output_modes: list[str]
    """The media types that the agent answers in. It is always plain text."""
    skills: list[A2aCardSkill]
    """One for each of the agent's capabilities, or one for its type if it has none."""
    signatures: list[A2aCardSignature]
    """A detached JWS over the RFC 8785 form of the card without this field."""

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
    """The agent's decentralized identifier, which resolves to its public keys by did:web."""
    name: str
    """The agent's name, or its email if it has none."""
    agent_type: str
    """The kind of work that the agent does. Rules for stored secrets can match it."""
    capabilities: list[str]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""
    owner: str
    """The team or person that runs the agent, as free text."""
    version: str
    """The version of the agent's software, as a semantic version."""
    deployment_env: str
    """The environment that the agent runs in. Rules for stored secrets can match it."""
    identity_provider: str
    """The shared issuer of the server that keeps the agent."""
    issued_at: datetime
    """When the agent was registered."""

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
    """Says that `value` is a JWS."""
    value: str = field(repr=False)
    """The signed badge, in compact form."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgesVc:
        return cls(
            envelope_type=data["envelopeType"],
            value=data["value"],
        )


@dataclass(frozen=True)
class Badges:
    vcs: list[BadgesVc]
    """The agent's verifiable credentials, of which there is one."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Badges:
        return cls(
            vcs=list_of(BadgesVc.from_json)(data["vcs"]),
        )


@dataclass(frozen=True)
class BadgeKeysResolverMetadataVerificationMethod:
    id: str
    """The name by which `assertionMethod` refers to this key."""
    public_key_jwk: dict[str, Any]
    """A public key, as a JSON Web Key (RFC 7517)."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgeKeysResolverMetadataVerificationMethod:
        return cls(
            id=data["id"],
            public_key_jwk=data["publicKeyJwk"],
        )


@dataclass(frozen=True)
class BadgeKeysResolverMetadata:
    id: str
    """The agent's id, which is also its `client_id`."""
    verification_method: list[BadgeKeysResolverMetadataVerificationMethod]
    """The public keys that verify the badges."""
    assertion_method: list[str]
    """The ids of the keys that may sign a badge, which is all of them."""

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
    """What an AGNTCY verifier needs to check the agent's badges."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> BadgeKeys:
        return cls(
            resolver_metadata=BadgeKeysResolverMetadata.from_json(data["resolverMetadata"]),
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
class SecretRecord:
    record_id: str
    """The id by which agents request the secret, and rules name it."""
    title: str
    """The name by which people and agents find the secret."""
    store: str
    """Where the value is kept: in this server (`builtin`), in Vault or in Keeper. One of builtin, vault, keeper."""
    vault_path: str | None
    """For Vault: the secret's path inside the organization's folder. A record that is not linked to Vault has null."""
    keeper_uid: str | None
    """For Keeper: the UID of the record there. An answer has it only once the record is linked."""
    sync_status: str
    """`FRESH` if the last sync found it or it is built in, `STALE` if its store could not be asked since, `ORPHANED` if it is gone from there, and `UNKNOWN` if it is not linked or was never looked for. One of UNKNOWN, FRESH, STALE, ORPHANED."""
    vault_revision: int | None
    """The secret's version in its store, as last seen. It is null if none is known."""
    synced_at: datetime | None
    """When the record was last compared with its store. It is null if it has not been."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""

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
    """Whether the operator has connected this server to Vault."""
    keeper_configured: bool | None
    """Whether the organization has set up Keeper, whose syncs `GET /keeper` reports."""
    folder: str | None
    """Where the organization's secrets go in Vault, starting with the mount. It is null without Vault."""
    interval_seconds: int
    """How many seconds pass between scheduled syncs."""
    last_attempt_at: datetime | None
    """When a sync was last tried. It is null if none has been."""
    last_success_at: datetime | None
    """When a sync last succeeded. It is null if none has."""
    last_error: str | None
    """Why the last sync failed. It is null if it did not."""
    ambiguous_titles: list[str]
    """The titles of unlinked records that fit more than one way, and so stay unlinked."""
    counts: dict[str, Any]
    """How many records have each `syncStatus`. Vault's counts include the built-in records."""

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
    """The host of Keeper that the device's configuration names."""
    commander_url: str | None
    """Where Commander answers. It is null if none is set up, and then there are no one-time shares."""
    open_shares: int
    """How many one-time shares are in use, or not yet withdrawn."""
    failing_withdrawals: int
    """How many of the open shares Commander has failed to withdraw."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    interval_seconds: int
    """How many seconds pass between scheduled syncs."""
    last_attempt_at: datetime | None
    """When a sync was last tried. It is null if none has been."""
    last_success_at: datetime | None
    """When a sync last succeeded. It is null if none has."""
    last_error: str | None
    """Why the last sync failed. It is null if it did not."""
    ambiguous_titles: list[str]
    """The titles of unlinked records that fit more than one way, and so stay unlinked."""
    counts: dict[str, Any]
    """How many records have each `syncStatus`. Vault's counts include the built-in records."""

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
    """A label by which people tell the rule from the others."""
    effect: str
    """What happens to a request that meets all of the rule's conditions. `review` leaves it to an approver. One of approve, deny, review."""
    record_ids: list[str] | None
    """A condition: the request is for one of these records."""
    agent_ids: list[str] | None
    """A condition: the agent is one of these."""
    agent_types: list[str] | None
    """A condition: the agent has one of these types."""
    deployment_envs: list[str] | None
    """A condition: the agent runs in one of these environments."""
    owners: list[str] | None
    """A condition: the agent has one of these owners."""
    capabilities: list[str] | None
    """A condition: the agent has at least one of these capabilities."""
    min_duration_seconds: int | None
    """A condition: the lease that is asked for is at least this many seconds."""
    max_duration_seconds: int | None
    """A condition: the lease that is asked for is at most this many seconds."""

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
    """All of the organization's rules, in any order. If those that apply differ, or none does, an approver decides."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AccessRules:
        return cls(
            rules=list_of(AccessRule.from_json)(data["rules"]),
        )


@dataclass(frozen=True)
class AccessRequestWithClaim:
    request_id: str
    """The id by which the request is decided, redeemed, renewed and released."""
    record_id: str
    """The id of the record whose secret is asked for."""
    agent_id: str
    """The id of the agent that asked."""
    delegators: list[str]
    """The agents that it acted for, if it asked with a delegated token. Otherwise it is empty."""
    person_id: str | None
    """The person on whose authority it was made, if any, who comes before the delegators."""
    unproven_actors: list[str] | None
    """Those among the delegators and the agent that were only named. One before them may be who is asking."""
    reason: str
    """Why the agent needs the secret, for approvers and the audit log."""
    duration_seconds: int
    """How long a lease is asked for, in seconds."""
    delivery: str | None
    """`one_time_share` if redeeming gives the URL of a Keeper share. It is absent if it gives the value. One of value, one_time_share."""
    status: str
    """Where the request stands. `PENDING`, `REQUIRES_TRIAGE` and `RENEWAL_PENDING` wait for an approver, and `ISSUED` has a lease. One of PENDING, REQUIRES_TRIAGE, APPROVED, ISSUED, DENIED, RENEWAL_PENDING, RELEASED, EXPIRED, UNFULFILLABLE."""
    status_reason: str
    """Why it has that status, in words."""
    decided_by: str | None
    """Who decided: an agent's id, `person:{id}`, or `policy` for the rules. It is null until then."""
    next_attempt_at: datetime | None
    """When issuing is tried again. It is null unless the request is `APPROVED`."""
    redeemed_at: datetime | None
    """When the secret was fetched. It is null until then."""
    expires_at: datetime | None
    """When the lease ends. It is null until the request is issued."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    claim_token: str = field(repr=False)
    """What the agent must send to redeem the request. It is shown only this once."""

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
    """The id by which the request is decided, redeemed, renewed and released."""
    record_id: str
    """The id of the record whose secret is asked for."""
    agent_id: str
    """The id of the agent that asked."""
    delegators: list[str]
    """The agents that it acted for, if it asked with a delegated token. Otherwise it is empty."""
    person_id: str | None
    """The person on whose authority it was made, if any, who comes before the delegators."""
    unproven_actors: list[str] | None
    """Those among the delegators and the agent that were only named. One before them may be who is asking."""
    reason: str
    """Why the agent needs the secret, for approvers and the audit log."""
    duration_seconds: int
    """How long a lease is asked for, in seconds."""
    delivery: str | None
    """`one_time_share` if redeeming gives the URL of a Keeper share. It is absent if it gives the value. One of value, one_time_share."""
    status: str
    """Where the request stands. `PENDING`, `REQUIRES_TRIAGE` and `RENEWAL_PENDING` wait for an approver, and `ISSUED` has a lease. One of PENDING, REQUIRES_TRIAGE, APPROVED, ISSUED, DENIED, RENEWAL_PENDING, RELEASED, EXPIRED, UNFULFILLABLE."""
    status_reason: str
    """Why it has that status, in words."""
    decided_by: str | None
    """Who decided: an agent's id, `person:{id}`, or `policy` for the rules. It is null until then."""
    next_attempt_at: datetime | None
    """When issuing is tried again. It is null unless the request is `APPROVED`."""
    redeemed_at: datetime | None
    """When the secret was fetched. It is null until then."""
    expires_at: datetime | None
    """When the lease ends. It is null until the request is issued."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""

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
    """The secret itself or, for a one-time share, its URL."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SecretValue:
        return cls(
            value=data["value"],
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
class AuditCheckpoint:
    organization_id: str
    """The id of the organization whose log this is."""
    sequence: int
    """The sequence number of the newest event."""
    hash: str
    """The `hash` of that event, which depends on all before it."""
    checkpoint: str
    """A signed JWT of type `audit-checkpoint+jwt` with `organization_id`, `sequence` and `hash` as claims."""
    jwks_uri: str
    """Where the key that verifies the checkpoint stays available, also after rotation."""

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
    """The subscription's id in this API's paths."""
    name: str
    """A label by which people tell the subscription from the others."""
    url: str
    """Where each event is sent, as a signed POST."""
    events: list[str]
    """Which events to send: audit actions, families like `agent.*`, or `*` for all."""
    header_names: list[str] | None
    """The names in `headers`. The values are never shown."""
    active: bool
    """Whether events are being sent. It is false if the subscription was paused, or the server disabled it."""
    disabled_reason: str | None
    """Why the server made it inactive. It is null if the server did not."""
    failure_count: int | None
    """How many attempts have failed since one last got through."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    secret: str = field(repr=False)
    """The key with which the receiver checks `webhook-signature`. It is shown only this once."""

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
    """The subscription's id in this API's paths."""
    name: str
    """A label by which people tell the subscription from the others."""
    url: str
    """Where each event is sent, as a signed POST."""
    events: list[str]
    """Which events to send: audit actions, families like `agent.*`, or `*` for all."""
    header_names: list[str] | None
    """The names in `headers`. The values are never shown."""
    active: bool
    """Whether events are being sent. It is false if the subscription was paused, or the server disabled it."""
    disabled_reason: str | None
    """Why the server made it inactive. It is null if the server did not."""
    failure_count: int | None
    """How many attempts have failed since one last got through."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""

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
    """The delivery's id. It is the `webhook-id` header, the same on every attempt."""
    event_id: str | None
    """The id of the audit event that is sent. It is null for a test message."""
    event_type: str
    """The event's action, or `webhook.test`."""
    status: str
    """How far the delivery is. One that has `failed` will be tried again, and a `dead_letter` only if you ask. One of pending, delivered, failed, dead_letter."""
    attempts: int
    """How many times it has been tried."""
    last_status_code: int | None
    """The HTTP status of the receiver's last answer. It is null if the last attempt got none, or there has been none."""
    last_error: str | None
    """Why the last attempt failed. It is null if it did not."""
    created_at: datetime
    """When it was created, in UTC."""
    updated_at: datetime
    """When it was last changed, in UTC."""
    next_attempt_at: datetime | None
    """When it is tried next. It is null if no attempt is due."""
    payload: dict[str, Any] | None
    """The JSON body that is sent."""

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
    """The day, in UTC."""
    count: int
    """How many tokens were issued on that day."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TokenTrend:
        return cls(
            date=data["date"],
            count=data["count"],
        )


@dataclass(frozen=True)
class AgentActivity:
    agent_id: str
    """The agent's id, which is also its `client_id`."""
    dow: int
    """The day of the week in UTC, from 0 for Sunday to 6."""
    hour: int
    """The hour of the day in UTC, from 0 to 23."""
    count: int
    """How many tokens the agent got in that hour of the week, over the 30 days."""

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
    """The agent's id, which is also its `client_id`."""
    name: str
    """The agent's name, or its email if it has none."""
    token_count: int
    """How many tokens the agent has got in this month (UTC)."""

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
    """What was checked: `agent-identity` or `audit-trail`."""
    status: str
    """The check's result. `warn` is a credential that expires within 7 days, or a log too long to check. One of pass, warn, fail."""
    details: str
    """What the check found, in words."""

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
    """When the checks ran, which can be up to 5 minutes ago."""
    tenant_id: str
    """The id of the organization that was checked."""
    agntcy_schema_version: str
    """The version of this report's format, which is AgentIdP's own."""
    overall_status: str
    """The worst status among the sections. One of pass, warn, fail."""
    sections: list[ComplianceReportSection]
    """One for each check."""
    from_cache: bool
    """Whether this is a copy of an earlier report."""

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
    """The agent's decentralized identifier, which resolves to its public keys by did:web."""
    name: str
    """The agent's name, or its email if it has none."""
    capabilities: list[str]
    """What the agent can do, each as a word or `word:word`. They describe it, and allow nothing."""
    endpoint: str | None
    """The http or https URL at which others call the agent, if any. Its A2A card needs one."""
    created_at: datetime
    """When it was created, in UTC."""
    agntcy_schema_version: str
    """The version of this card's format, which is AgentIdP's own."""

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
    """The short, stable code of the control."""
    name: str
    """What the control checks."""
    status: str
    """The result of its last run, or `unknown` if there is none to go by. One of passing, unknown, failing."""
    last_checked: datetime | None
    """When the control last ran. It is null if it never has."""
    reason: str | None
    """Why it is not passing. It names no organization."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> ControlsControl:
        return cls(
            id=data["id"],
            name=data["name"],
            status=data["status"],
            last_checked=unless_none(parse_time, data.get("lastChecked")),
            reason=data.get("reason"),
        )


@dataclass(frozen=True)
class Controls:
    controls: list[ControlsControl]
    """The checks that the server runs on itself."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Controls:
        return cls(
            controls=list_of(ControlsControl.from_json)(data["controls"]),
        )


@dataclass(frozen=True)
class AttentionItem:
    kind: str
    """One of pending_approvals, pending_requests, pending_renewals, requests_in_triage, disabled_webhooks, failed_logins, expiring_credentials. More may be added."""
    count: int
    """How many there are, which may be 0."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> AttentionItem:
        return cls(
            kind=data["kind"],
            count=data["count"],
        )


@dataclass(frozen=True)
class Attention:
    items: list[AttentionItem]
    """One for each kind that the caller's scopes cover."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Attention:
        return cls(
            items=list_of(AttentionItem.from_json)(data["items"]),
        )


@dataclass(frozen=True)
class Price:
    amount: int
    """In the currency's smallest unit, as Stripe counts it."""
    currency: str
    """An ISO 4217 code, in lower case."""
    interval: str
    """`day`, `week`, `month` or `year`."""
    interval_count: int
    """How many of those intervals one payment covers."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Price:
        return cls(
            amount=data["amount"],
            currency=data["currency"],
            interval=data["interval"],
            interval_count=data["intervalCount"],
        )


@dataclass(frozen=True)
class TierOffer:
    tier: str
    """The tier's name. One of free, pro, enterprise."""
    is_for_sale: bool
    """Whether an admin can upgrade to it here."""
    price: Price | None
    """What a tier costs. Left out if Stripe did not answer, or has no flat price."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TierOffer:
        return cls(
            tier=data["tier"],
            is_for_sale=data["isForSale"],
            price=unless_none(Price.from_json, data.get("price")),
        )


@dataclass(frozen=True)
class TierOffers:
    tiers: list[TierOffer]
    """Every tier, from the lowest to the highest."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> TierOffers:
        return cls(
            tiers=list_of(TierOffer.from_json)(data["tiers"]),
        )


@dataclass(frozen=True)
class Limits:
    max_agents: int | None
    """The most agents, not counting decommissioned ones. Null means no limit."""
    max_calls_per_day: int | None
    """The most API calls in a day (UTC), not counting token requests. Null means no limit."""
    max_tokens_per_day: int | None
    """The most tokens issued in a day (UTC). Null means no limit."""
    max_tokens_per_agent_per_month: int | None
    """The most tokens for any one agent in a month (UTC). Null means no limit."""
    max_webhooks: int | None
    """The most webhook subscriptions. Null means no limit."""
    retention_days: int | None
    """How many days audit events are kept. Null keeps them for good."""
    requests_per_minute: int | None
    """The most requests in a minute from any one agent. Null means no limit."""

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
    """API calls since midnight UTC, as counted toward `maxCallsPerDay`."""
    tokens_today: int
    """Tokens issued since midnight UTC, as counted toward `maxTokensPerDay`."""
    agent_count: int
    """How many agents there are, not counting decommissioned ones."""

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
    """The organization's plan, which sets its limits. One of free, pro, enterprise."""
    limits: Limits
    """The limits in force: the tier's, with any overrides by the operator."""
    usage: TierStatusUsage
    """How much of its limits the organization has used."""
    reset_at: datetime
    """When the daily counts start again, which is the next midnight UTC."""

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
    """The page at Stripe to send the payer to."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Checkout:
        return cls(
            checkout_url=data["checkoutUrl"],
        )


@dataclass(frozen=True)
class BillingStatus:
    tenant_id: str
    """The organization's id, which its tokens have as `organization_id`."""
    status: str
    """The state of the subscription. It is `free` if none was ever paid, and `past_due` if a payment is late. One of free, active, past_due, canceled."""
    current_period_end: datetime | None
    """When the present billing period ends. It is null if there is none."""
    stripe_subscription_id: str | None
    """The subscription's id at Stripe. It is null if there is none."""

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
    """The id of the new admin agent."""
    credential_id: str
    """The id by which its secret is rotated or revoked."""
    client_id: str
    """What to send as `client_id`. It is the same as `agentId`."""
    client_secret: str = field(repr=False)
    """What to send as `client_secret`. It is shown only this once."""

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
    """The organization's id, which its tokens have as `organization_id`."""
    name: str
    """The organization's name, as people see it when they sign in."""
    tier: str
    """The organization's plan, which sets its limits. One of free, pro, enterprise."""
    issuer: str | None
    """The organization's own issuer, at which people and their clients log in."""
    limits: Limits
    """The limits in force: the tier's, with any overrides by the operator."""
    status: str
    """Suspending an organization ends its tokens, and it gets no more until it is `active` again. One of active, suspended."""
    created_at: datetime
    """When it was created, in UTC."""
    admin: Admin
    """The organization's first admin agent, with its secret."""
    person: InvitedPerson | None
    """The first person, with their sign-in link. It is absent if none was named."""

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
    """The organization's id, which its tokens have as `organization_id`."""
    name: str
    """The organization's name, as people see it when they sign in."""
    tier: str
    """The organization's plan, which sets its limits. One of free, pro, enterprise."""
    issuer: str | None
    """The organization's own issuer, at which people and their clients log in."""
    limits: Limits
    """The limits in force: the tier's, with any overrides by the operator."""
    status: str
    """Suspending an organization ends its tokens, and it gets no more until it is `active` again. One of active, suspended."""
    created_at: datetime
    """When it was created, in UTC."""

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
class SignUpStatus:
    is_open: bool
    """Whether the operator has opened sign-up."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> SignUpStatus:
        return cls(
            is_open=data["isOpen"],
        )


@dataclass(frozen=True)
class OwnOrganization:
    organization_id: str
    """The organization's id, which its tokens have as `organization_id`."""
    name: str
    """The organization's name, as people see it when they sign in."""
    tier: str
    """The organization's plan, which sets its limits. One of free, pro, enterprise."""
    issuer: str
    """The organization's own issuer, at which people and their clients log in."""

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
    """The key's id, as in the header of what it signs."""
    algorithm: str
    """The JWS algorithm that the key signs with. One of RS256, ES256, EdDSA."""
    status: str
    """`next` is published and does not sign yet, `active` signs, `retired` signs no more, and `deleted` is not trusted. One of next, active, retired, deleted."""
    created_at: datetime
    """When it was created, in UTC."""
    activates_at: datetime | None
    """When it began, or is due to begin, signing. It is null if that is not yet set."""
    retired_at: datetime | None
    """When it stopped signing. It is null until then."""
    warning: str | None
    """Advice, present only for a key that `JWT_PRIVATE_KEY` replaced while it is still trusted."""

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
    """How many secrets this call sealed with the current key."""
    remaining: int
    """How many are still sealed with an earlier key."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Reseal:
        return cls(
            resealed=data["resealed"],
            remaining=data["remaining"],
        )


@dataclass(frozen=True)
class HealthPart:
    status: str
    """`ok` comes with a 200, and `unavailable` with a 503. One of ok, unavailable."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> HealthPart:
        return cls(
            status=data["status"],
        )


@dataclass(frozen=True)
class Health:
    status: str
    """The worst status among the services. One of healthy, degraded, unreachable."""
    services: dict[str, Any]
    """Each dependency by its name, such as `database`, `durableObjects` and `policy`."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Health:
        return cls(
            status=data["status"],
            services=data["services"],
        )


class ReadRevocationsQuery(TypedDict, total=False):
    after: str
    """The `cursor` of the last answer. 0 reads from the start."""
    wait: int
    """How many seconds to hold the call while there is no news."""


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
    """Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay, maxTokensPerDay."""
    organization_id: str
    """The id of the caller's own organization, which is also the default."""


class AgentLimits(TypedDict, total=False):
    requests_per_minute: int | None
    """The most requests in a minute. Null sets no limit besides the organization's."""
    max_calls_per_day: int | None
    """The most API calls in a day (UTC), not counting token requests. Null sets no limit besides the organization's."""
    max_tokens_per_day: int | None
    """The most tokens issued in a day (UTC). Null sets no limit besides the organization's."""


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
    """Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`. Its keys are requestsPerMinute, maxCallsPerDay, maxTokensPerDay."""
    status: str
    """Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot. One of active, suspended, decommissioned."""
    remove_scopes: list[str]
    """In place of `scopes`: takes these away, and leaves the others as they are now."""
    expected: dict[str, Any]
    """Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop."""


class AgentSelection(TypedDict, total=False):
    agent_ids: list[str]
    """Selects the agents that have these ids."""
    owner: str
    """Selects the agents that have this owner."""
    deployment_env: str
    """Selects the agents in this environment. One of development, staging, production."""
    sponsor_id: str
    """Selects the agents that this person answers for."""


class NewCredential(TypedDict, total=False):
    expires_at: str | None
    """When the secret stops working. The default, like null, is never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    label: str
    """Says where the secret is used, to tell it from the agent's others. A rotation keeps it."""


class CredentialQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the credentials in this state. One of active, revoked."""


class ListExpiringCredentialsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    expires_before: Required[str]
    """Only the credentials that expire before this. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""


class Rotation(TypedDict, total=False):
    expires_at: str | None
    """When the new secret stops working. The default keeps the present expiry, and null removes it. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    grace_period_seconds: int
    """How many seconds the old secret still works. By default it ends at once."""


class ListAgentKeysQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class NewTrustRule(TypedDict, total=False):
    issuer: Required[str]
    """The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched."""
    audience: Required[str]
    """The audience that the tokens must have. After a prefix, a trailing `*` matches any ending."""
    subject: Required[str]
    """The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending."""
    claims: dict[str, Any]
    """Further claims that must match. An object stands for a nested claim."""
    audience_claim: str
    """The claim that must have the audience. One of aud, client_id."""
    jwks_uri: str | None
    """The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds."""
    jwks: dict[str, Any] | None
    """The issuer's key set itself, if it is not to be fetched."""


class ListTrustRulesQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class NewPerson(TypedDict, total=False):
    email: Required[str]
    """The person's email address. No mail is sent to it."""
    name: str
    """The person's name as it is shown, if they have one."""
    role: Required[str]
    """What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can. One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client."""


class ListPeopleQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the people in this state. One of active, suspended."""
    role: str
    """Only the people with this role. One of member, auditor, approver, admin."""
    email: str
    """Only the person with this whole address, in any case."""


class ListPersonNamesQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class PersonChanges(TypedDict, total=False):
    name: str | None
    """The person's name as it is shown, if they have one."""
    role: str
    """What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can. One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client."""
    status: str
    """Whether the person can sign in. Suspending them ends their sessions, links and tokens. One of active, suspended."""
    remove_scopes: list[str]
    """In place of `scopes`: takes these away, and leaves the others as they are now."""
    expected: dict[str, Any]
    """Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop."""


class FirstPerson(TypedDict, total=False):
    email: Required[str]
    """The person's email address. No mail is sent to it."""
    name: str
    """The person's name as it is shown, if they have one."""


class ListOwnSessionsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class ListOwnPasskeysQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class NewPasskey(TypedDict, total=False):
    name: str
    """A label by which the person tells their passkeys apart."""
    state: Required[str]
    """The `state` that came with the passkey challenge."""
    credential: Required[dict[str, Any]]
    """What `navigator.credentials.create()` gave, as its `toJSON()` has it."""


class NewSsoSetting(TypedDict, total=False):
    issuer: Required[str]
    """The issuer URL of the company's OpenID Connect provider, under which its discovery document is."""
    client_id: Required[str]
    """The client id that the provider gave to this server."""
    client_secret: str
    """That client's secret, which is never shown again. It may be left out if the issuer and the client stay the same."""
    auto_join: AutoJoinInput | AutoJoin | None
    """What someone joins with who signs in at the provider uninvited. With null, no one joins that way."""
    groups_claim: str | None
    """The claim that lists a person's groups. The default is `groups`, if any are named here."""
    groups: dict[str, Any]
    """By the group's name or id: what its members get, besides what an admin gave them."""
    required: bool
    """Whether people must sign in at the provider, so that links and passkeys are not enough. The default is false."""


class AutoJoinInput(TypedDict, total=False):
    role: Required[str]
    """What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can. One of member, auditor, approver, admin."""
    scopes: list[str]
    """The resources' scopes that the person may hand to an agent or a client."""


class ClientPolicyInput(TypedDict, total=False):
    allow: str | list[str]
    """`any`, or a list of the only clients that people may consent to: ids, hosts with their subdomains, or apps' schemes."""
    block: list[str]
    """Ids, hosts or schemes of clients that are refused even if they are allowed."""


class ListGrantsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    person_id: str
    """Only this person's grants. Anyone but an admin may name only themselves."""
    client_id: str
    """Only the grants to the client with this `client_id`."""
    resource: str
    """Only the grants for the API with this identifier."""


class RequestApprovalBody(TypedDict, total=False):
    login_hint: str
    """The id or the email of the person who is to decide. It is required."""
    scope: str
    """Separated by spaces. The agent and the person must both have them. `openid` adds an ID token."""
    resource: str
    """The API that the token is for. The default is the only one that has the scopes."""
    authorization_details: str
    """The action, as a JSON list of objects that each have a `type` (RFC 9396), in at most 4096 bytes."""
    binding_message: str
    """One line for the person, of at most 200 characters."""
    requested_expiry: str
    """How many seconds the person has. The default is 600, and the most 86400."""
    id_token_hint: str
    """Not supported, and refused."""
    login_hint_token: str
    """Not supported, and refused."""
    request: str
    """Not supported, and refused."""


class ListApprovalsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class ApprovalPolicyInput(TypedDict, total=False):
    sign_in_methods: list[str]
    """The session in which a person approves must have begun in one of these ways."""
    max_sign_in_age_seconds: int | None
    """That sign-in must be at most this old. Null takes any live session."""


class NewResource(TypedDict, total=False):
    identifier: Required[str]
    """An absolute URI without a fragment that names the API. It is the `aud` of the resource's tokens."""
    name: Required[str]
    """A name to show to people, as on the consent page."""
    scopes: Required[list[str]]
    """The scopes that the resource understands. None may be a built-in one."""
    token_ttl_seconds: int
    """How long the resource's access tokens live, in seconds."""
    scope_descriptions: dict[str, Any]
    """By scope: what it lets a client do, in words for the consent page."""
    require_dpop: bool
    """Whether the resource gets only tokens that are bound to a key by DPoP."""
    require_proven_actor: bool
    """Whether the resource gets no token with an actor that was only named by a delegator."""
    agent_id: str | None
    """The agent that runs it, and so may exchange the people's tokens that it is sent."""
    may_call: list[str]
    """The identifiers of the other resources that its agent may call for those people, once they have consented."""
    authorization_details_types: list[str]
    """The types of action that an agent may ask a person to approve here (RFC 9396)."""


class ListResourcesQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class ResourceChanges(TypedDict, total=False):
    name: str
    """A name to show to people, as on the consent page."""
    scopes: list[str]
    """The scopes that the resource understands. None may be a built-in one."""
    token_ttl_seconds: int
    """How long the resource's access tokens live, in seconds."""
    scope_descriptions: dict[str, Any]
    """By scope: what it lets a client do, in words for the consent page."""
    require_dpop: bool
    """Whether the resource gets only tokens that are bound to a key by DPoP."""
    require_proven_actor: bool
    """Whether the resource gets no token with an actor that was only named by a delegator."""
    agent_id: str | None
    """The agent that runs it, and so may exchange the people's tokens that it is sent."""
    may_call: list[str]
    """The identifiers of the other resources that its agent may call for those people, once they have consented."""
    authorization_details_types: list[str]
    """The types of action that an agent may ask a person to approve here (RFC 9396)."""
    expected: dict[str, Any]
    """Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop."""


class NewProvider(TypedDict, total=False):
    name: str
    """A name to show to people, as on the connect page."""
    authorization_endpoint: str
    """Where a person's browser is sent to consent. Parameters in its query are kept."""
    token_endpoint: str
    """Where codes and refresh tokens are sent."""
    revocation_endpoint: str | None
    """Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten."""
    issuer: str | None
    """If it is set, the provider must send it as `iss` with each code (RFC 9207)."""
    client_id: Required[str]
    """The id of the client that you registered at the provider."""
    client_secret: Required[str]
    """That client's secret. It is never shown again."""
    token_endpoint_auth_method: str
    """How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset. One of client_secret_basic, client_secret_post."""
    scopes: list[str]
    """The provider's scopes that each person is asked for."""
    agent_ids: list[str]
    """The agents that may get people's access tokens."""
    identifier: str
    """An absolute URI that agents send as `resource`. No resource of the organization may have it."""
    preset: str
    """Fills in the name, the identifier and the endpoints that are left out, and follows that vendor's quirks. One of github, google, microsoft, slack."""


class ListProvidersQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class ProviderChanges(TypedDict, total=False):
    name: str
    """A name to show to people, as on the connect page."""
    authorization_endpoint: str
    """Where a person's browser is sent to consent. Parameters in its query are kept."""
    token_endpoint: str
    """Where codes and refresh tokens are sent."""
    revocation_endpoint: str | None
    """Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten."""
    issuer: str | None
    """If it is set, the provider must send it as `iss` with each code (RFC 9207)."""
    client_id: str
    """The id of the client that you registered at the provider."""
    client_secret: str
    """That client's secret. It is never shown again."""
    token_endpoint_auth_method: str
    """How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset. One of client_secret_basic, client_secret_post."""
    scopes: list[str]
    """The provider's scopes that each person is asked for."""
    agent_ids: list[str]
    """The agents that may get people's access tokens."""
    expected: dict[str, Any]
    """Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop."""


class ListConnectedAccountsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    person_id: str
    """Only this person's accounts."""
    provider_id: str
    """Only the accounts at this provider."""


class ListMyProvidersQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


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


class ListDelegationsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the delegations in this state. One of active, revoked, expired."""
    delegator_id: str
    """Only the links made by this agent, or by `person:{id}`."""
    delegatee_id: str
    """Only the links made for this agent."""


class NewPartner(TypedDict, total=False):
    name: Required[str]
    """A name for the partner, to show to people."""
    jwks_uri: str
    """The URL of the partner's public keys. Give this or `jwks`."""
    jwks: dict[str, Any] | None
    """The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used."""
    allowed_organizations: list[str]
    """The values of `organization_id` to accept in its tokens. An empty list accepts all."""
    expires_at: str | None
    """When the trust ends, or null for never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    audience: str | None
    """The audience that the partner's tokens must have, or null for any. Token exchange needs one."""
    audience_claim: str
    """The claim that must have the audience. The default is `aud`. One of aud, client_id."""
    allowed_scopes: list[str]
    """The resource scopes that its tokens can be exchanged for."""
    accepts_id_jag: bool
    """Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false."""
    issuer: Required[str]
    """The `iss` of the partner's tokens. It is never fetched."""


class ListPartnersQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the partners in this state. One of active, suspended, expired."""


class PartnerChanges(TypedDict, total=False):
    name: str
    """A name for the partner, to show to people."""
    jwks_uri: str
    """The URL of the partner's public keys. Give this or `jwks`."""
    jwks: dict[str, Any] | None
    """The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used."""
    allowed_organizations: list[str]
    """The values of `organization_id` to accept in its tokens. An empty list accepts all."""
    expires_at: str | None
    """When the trust ends, or null for never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC."""
    audience: str | None
    """The audience that the partner's tokens must have, or null for any. Token exchange needs one."""
    audience_claim: str
    """The claim that must have the audience. The default is `aud`. One of aud, client_id."""
    allowed_scopes: list[str]
    """The resource scopes that its tokens can be exchanged for."""
    accepts_id_jag: bool
    """Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false."""
    status: str
    """`suspended` refuses the partner's tokens until it is `active` again. One of active, suspended."""
    expected: dict[str, Any]
    """Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop."""


class ResolveBadgeKeysBody(TypedDict, total=False):
    id: Required[str]
    """The id of the agent whose badge is to be verified."""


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


class NewRecord(TypedDict, total=False):
    title: Required[str]
    """The name by which people and agents find the secret."""
    value: str
    """The secret itself, for the built-in store. It is kept exactly as given."""
    vault_path: str
    """For Vault: the secret's path inside the organization's folder. A record that is not linked to Vault has null."""
    keeper_uid: str
    """For Keeper: the UID of the record there. An answer has it only once the record is linked."""
    store: str
    """Where the secret is kept. It is needed only with a title alone, to choose Keeper where there is Vault too. One of builtin, vault, keeper."""


class ListRecordsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    q: str
    """Only the records whose title has this text, in any case."""
    sync_status: str
    """Only the records that the last sync left in this state. One of UNKNOWN, FRESH, STALE, ORPHANED."""


class RecordChanges(TypedDict, total=False):
    title: str
    """The name by which people and agents find the secret."""
    value: str
    """The secret itself, for the built-in store. It is kept exactly as given."""
    vault_path: str | None
    """For Vault: the secret's path inside the organization's folder. A record that is not linked to Vault has null."""
    keeper_uid: str | None
    """For Keeper: the UID of the record there. An answer has it only once the record is linked."""


class KeeperChanges(TypedDict, total=False):
    configuration: str
    """A Secrets Manager device's configuration, as JSON or base64. It is required the first time."""
    commander: KeeperChangesCommander | None
    """The Keeper Commander that makes one-time shares. Null removes it, and ends the requests for them."""


class KeeperChangesCommander(TypedDict, total=False):
    url: Required[str]
    """Where Commander's service mode answers, without `/api/v1`."""
    api_key: Required[str]
    """A key for that service, which must be allowed `one-time-share` and `sync-down`. It is never shown again."""


class AccessRuleInput(TypedDict, total=False):
    name: Required[str]
    """A label by which people tell the rule from the others."""
    effect: Required[str]
    """What happens to a request that meets all of the rule's conditions. `review` leaves it to an approver. One of approve, deny, review."""
    record_ids: list[str]
    """A condition: the request is for one of these records."""
    agent_ids: list[str]
    """A condition: the agent is one of these."""
    agent_types: list[str]
    """A condition: the agent has one of these types."""
    deployment_envs: list[str]
    """A condition: the agent runs in one of these environments."""
    owners: list[str]
    """A condition: the agent has one of these owners."""
    capabilities: list[str]
    """A condition: the agent has at least one of these capabilities."""
    min_duration_seconds: int
    """A condition: the lease that is asked for is at least this many seconds."""
    max_duration_seconds: int
    """A condition: the lease that is asked for is at most this many seconds."""


class NewAccessRequest(TypedDict, total=False):
    record_id: Required[str]
    """The id of the record whose secret is asked for."""
    reason: Required[str]
    """Why the agent needs the secret, for approvers and the audit log."""
    duration_seconds: Required[int]
    """How long a lease is asked for, in seconds."""
    delivery: str
    """`one_time_share` gives the URL of a Keeper one-time share in place of the value. The default is `value`. One of value, one_time_share."""


class ListAccessRequestsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the requests in this state. One of PENDING, REQUIRES_TRIAGE, APPROVED, ISSUED, DENIED, RENEWAL_PENDING, RELEASED, EXPIRED, UNFULFILLABLE."""
    agent_id: str
    """Only the requests that this agent made."""
    record_id: str
    """Only the requests for this record."""


class AccessVerdict(TypedDict, total=False):
    reason: str
    """Why it was so decided, which becomes `statusReason`. The default is \"Approved\" or \"Denied\"."""


class AccessRenewal(TypedDict, total=False):
    duration_seconds: int
    """How long the lease is to last from the approval on, in seconds. The default is as before."""
    reason: str
    """Why the lease is needed for longer. The default is the earlier reason."""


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


class NewWebhook(TypedDict, total=False):
    name: Required[str]
    """A label by which people tell the subscription from the others."""
    url: Required[str]
    """Where each event is sent, as a signed POST."""
    events: Required[list[str]]
    """Which events to send: audit actions, families like `agent.*`, or `*` for all."""
    headers: dict[str, Any]
    """Headers of your own to send with each delivery. They are never shown again. They replace all earlier ones, which a URL on another origin also drops."""


class ListWebhooksQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class WebhookChanges(TypedDict, total=False):
    name: str
    """A label by which people tell the subscription from the others."""
    url: str
    """Where each event is sent, as a signed POST."""
    events: list[str]
    """Which events to send: audit actions, families like `agent.*`, or `*` for all."""
    headers: dict[str, Any]
    """Headers of your own to send with each delivery. They are never shown again. They replace all earlier ones, which a URL on another origin also drops."""
    active: bool
    """False pauses the subscription. True resumes it, also after the server disabled it."""


class RotateWebhookSecretBody(TypedDict, total=False):
    grace_period_seconds: int
    """How many seconds the old secret still signs, beside the new one."""


class ListWebhookDeliveriesQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    status: str
    """Only the deliveries in this state. One of pending, delivered, failed, dead_letter."""


class GetTokenTrendQuery(TypedDict, total=False):
    days: int
    """How many days to give, ending today. More than 90 gives 90."""


class CreateCheckoutBody(TypedDict, total=False):
    target_tier: str
    """The tier to pay for. It must be higher than the present one, and the default is the next one up. One of free, pro, enterprise."""


class NewOrganization(TypedDict, total=False):
    name: Required[str]
    """The organization's name, as people see it when they sign in."""
    tier: str
    """The organization's plan, which sets its limits. One of free, pro, enterprise."""
    limits: LimitOverrides
    """Limits that replace the tier's. One that is left out stays the tier's."""
    person: FirstPerson
    """The first person, who is an admin. Without one, the organization has only its admin agent."""
    location_hint: str
    """The region in which Cloudflare should keep the organization's Durable Object. By default Cloudflare chooses. One of wnam, enam, sam, weur, eeur, apac, oc, afr, me."""


class LimitOverrides(TypedDict, total=False):
    max_agents: int | None
    """The most agents, not counting decommissioned ones. Null means no limit."""
    max_calls_per_day: int | None
    """The most API calls in a day (UTC), not counting token requests. Null means no limit."""
    max_tokens_per_day: int | None
    """The most tokens issued in a day (UTC). Null means no limit."""
    max_tokens_per_agent_per_month: int | None
    """The most tokens for any one agent in a month (UTC). Null means no limit."""
    max_webhooks: int | None
    """The most webhook subscriptions. Null means no limit."""
    retention_days: int | None
    """How many days audit events are kept. Null keeps them for good."""
    requests_per_minute: int | None
    """The most requests in a minute from any one agent. Null means no limit."""


class ListOrganizationsQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""


class SignUpBody(TypedDict, total=False):
    name: Required[str]
    """The organization's name, as people see it when they sign in."""
    person: FirstPerson
    """The first person, who is an admin. Without one, the organization has only its admin agent."""


class OrganizationChanges(TypedDict, total=False):
    name: str
    """The organization's name, as people see it when they sign in."""
    tier: str
    """The organization's plan, which sets its limits. One of free, pro, enterprise."""
    limits: LimitOverrides | None
    """Limits that replace the tier's. They are added to the earlier overrides, and null drops them all."""
    status: str
    """Suspending an organization ends its tokens, and it gets no more until it is `active` again. One of active, suspended."""


class ListSigningKeysQuery(TypedDict, total=False):
    page: int
    """Which page to give, counted from 1."""
    limit: int
    """The most items on a page."""
    offset: int
    """How many items to skip. Pages are counted from there. The default is 0."""
    purpose: str
    """Whose keys to list, since each purpose has its own. The default is `tokens`. One of tokens, badges, id-tokens."""


class RotateSigningKeyBody(TypedDict, total=False):
    algorithm: str
    """The algorithm to sign with from now on. The default is that of the next key. One of RS256, ES256, EdDSA."""


WIRE_NAMES: dict[str, dict[str, str]] = {
    "AgentLimits": {"requests_per_minute": "requestsPerMinute", "max_calls_per_day": "maxCallsPerDay", "max_tokens_per_day": "maxTokensPerDay"},
    "NewAgent": {"agent_type": "agentType", "deployment_env": "deploymentEnv", "is_public": "isPublic", "may_delegate_to": "mayDelegateTo", "accepts_delegation_from": "acceptsDelegationFrom", "sponsor_id": "sponsorId", "redirect_uris": "redirectUris"},
    "AgentQuery": {"sponsor_id": "sponsorId", "agent_type": "agentType", "deployment_env": "deploymentEnv"},
    "AgentChanges": {"agent_type": "agentType", "deployment_env": "deploymentEnv", "is_public": "isPublic", "may_delegate_to": "mayDelegateTo", "accepts_delegation_from": "acceptsDelegationFrom", "sponsor_id": "sponsorId", "redirect_uris": "redirectUris", "remove_scopes": "removeScopes"},
    "AgentSelection": {"agent_ids": "agentIds", "deployment_env": "deploymentEnv", "sponsor_id": "sponsorId"},
    "NewCredential": {"expires_at": "expiresAt"},
    "ListExpiringCredentialsQuery": {"expires_before": "expiresBefore"},
    "Rotation": {"expires_at": "expiresAt", "grace_period_seconds": "gracePeriodSeconds"},
    "NewTrustRule": {"audience_claim": "audienceClaim", "jwks_uri": "jwksUri"},
    "PersonChanges": {"remove_scopes": "removeScopes"},
    "NewSsoSetting": {"client_id": "clientId", "client_secret": "clientSecret", "auto_join": "autoJoin", "groups_claim": "groupsClaim"},
    "ListGrantsQuery": {"person_id": "personId", "client_id": "clientId"},
    "ApprovalPolicyInput": {"sign_in_methods": "signInMethods", "max_sign_in_age_seconds": "maxSignInAgeSeconds"},
    "NewResource": {"token_ttl_seconds": "tokenTtlSeconds", "scope_descriptions": "scopeDescriptions", "require_dpop": "requireDpop", "require_proven_actor": "requireProvenActor", "agent_id": "agentId", "may_call": "mayCall", "authorization_details_types": "authorizationDetailsTypes"},
    "ResourceChanges": {"token_ttl_seconds": "tokenTtlSeconds", "scope_descriptions": "scopeDescriptions", "require_dpop": "requireDpop", "require_proven_actor": "requireProvenActor", "agent_id": "agentId", "may_call": "mayCall", "authorization_details_types": "authorizationDetailsTypes"},
    "NewProvider": {"authorization_endpoint": "authorizationEndpoint", "token_endpoint": "tokenEndpoint", "revocation_endpoint": "revocationEndpoint", "client_id": "clientId", "client_secret": "clientSecret", "token_endpoint_auth_method": "tokenEndpointAuthMethod", "agent_ids": "agentIds"},
    "ProviderChanges": {"authorization_endpoint": "authorizationEndpoint", "token_endpoint": "tokenEndpoint", "revocation_endpoint": "revocationEndpoint", "client_id": "clientId", "client_secret": "clientSecret", "token_endpoint_auth_method": "tokenEndpointAuthMethod", "agent_ids": "agentIds"},
    "ListConnectedAccountsQuery": {"person_id": "personId", "provider_id": "providerId"},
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
