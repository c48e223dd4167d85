from __future__ import annotations

import copy
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any

from typing_extensions import NotRequired, TypedDict


class Act(TypedDict):
    sub: str
    act: NotRequired[Act]


class Confirmation(TypedDict):
    jkt: str


class Claims(TypedDict):
    """A token's payload, whole: a claim that is not listed here is kept too."""

    iss: str
    aud: str | list[str]
    sub: str
    client_id: str
    scope: str
    jti: str
    iat: int
    exp: int
    organization_id: str
    epoch: int
    cnf: NotRequired[Confirmation]
    act: NotRequired[Act]
    unproven_actors: NotRequired[list[str]]
    ancestors: NotRequired[list[str]]
    ancestor_aud: NotRequired[list[str]]
    approval_id: NotRequired[str]
    authorization_details: NotRequired[list[dict[str, Any]]]


@dataclass(frozen=True)
class VerifiedAgent:
    """Who is calling."""

    proven_agent_id: str
    """The last agent in the chain that authenticated, or else the person, as `person:<id>`. Identify callers by it."""
    person_id: str | None
    """The person on whose authority it acts, if there is one."""
    client_id: str
    """The program that is calling: the client that the person allowed, or else the same as `proven_agent_id`."""
    agent_id: str
    """The client that the token was issued to. A delegator can name any agent here, and use the token itself."""
    unproven_actors: list[str]
    """Those in the chain that a delegator named, and that did not authenticate."""
    subject: str
    """On whose authority it acts: its own, the first delegator's, a person's, or a partner's user's."""
    chain: list[str]
    """Everyone from the subject to the holder. Without delegation, that is the holder alone."""
    organization_id: str
    scopes: list[str]
    expires_at: datetime
    claims: Claims
    authorization_details: list[dict[str, Any]] = field(default_factory=list)
    """The actions that the person approved (RFC 9396). Empty for any other token."""


def audiences_of(claims: Claims) -> list[str]:
    audience = claims["aud"]
    return [audience] if isinstance(audience, str) else audience


def chain_of(claims: Claims) -> list[str]:
    """RFC 8693 §4.1 nests the newest actor outermost."""
    actors = []
    actor = claims.get("act")
    while actor:
        actors.append(actor["sub"])
        actor = actor.get("act")
    return [claims["sub"], *reversed(actors)]


def describe_agent(claims: Claims) -> VerifiedAgent:
    # The verifier remembers the claims, so what one handler does to them must not reach the next check.
    claims = copy.deepcopy(claims)
    chain, subject = chain_of(claims), claims["sub"]
    # A chain can start with a partner's user, who has not authenticated here. A person at its start has.
    parties = [party for party in chain if not party.startswith("partner:")]
    first = parties[0] if parties else claims["client_id"]
    # An older server's token does not say, so only its first party is known to have authenticated.
    unproven = claims.get("unproven_actors", [party for party in dict.fromkeys(parties) if party != first])
    proven = next((party for party in reversed(parties) if party not in unproven), first)
    person_id = subject.removeprefix("person:") if subject.startswith("person:") else None
    return VerifiedAgent(
        proven_agent_id=proven,
        person_id=person_id,
        client_id=claims["client_id"] if person_id and "act" not in claims else proven,
        agent_id=claims["client_id"],
        unproven_actors=unproven,
        subject=subject,
        chain=chain,
        organization_id=claims["organization_id"],
        scopes=[scope for scope in claims["scope"].split(" ") if scope],
        expires_at=datetime.fromtimestamp(claims["exp"], timezone.utc),
        claims=claims,
        authorization_details=claims.get("authorization_details", []),
    )
