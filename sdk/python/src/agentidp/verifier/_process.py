from __future__ import annotations

import asyncio
from typing import Callable, Literal, NamedTuple, cast

import jwt

from .._errors import AgentIdPError
from ._claims import Claims, audiences_of
from ._follower import Follower
from ._freshness import Freshness, in_background
from ._refusal import cannot_check
from ._revocations import RevocationList
from ._server import Question, Server
from ._signatures import Signatures

Revocation = Literal["follow", "refresh", "introspect"]


class OwnLogin(NamedTuple):
    """What the verifier learns from its own token."""

    organization_id: str
    issuer: str
    shared_issuer: str
    organization_issuer: str


class ProcessState:
    """A verifier's threads, connections and locks, and what it learnt by them. None of these survives a fork."""

    def __init__(
        self, server: Server, revocation: Revocation, max_age: float, on_error: Callable[[BaseException], None]
    ) -> None:
        self.signatures = Signatures(server, max_age)
        self._server = server
        self._revocations = None if revocation == "introspect" else RevocationList(server, max_age)
        self._follower = None
        if self._revocations and revocation == "follow":
            self._follower = Follower(server, self._revocations, max_age, on_error)
        self._login = Freshness(self._log_in)
        self._own: OwnLogin | None = None

    async def own_login(self) -> OwnLogin:
        while self._own is None:
            await self._login.ensure(0)
        return self._own

    async def is_revoked(self, token: str, claims: Claims) -> bool:
        if self._revocations:
            return await self._revocations.is_revoked(claims)
        return not await self.is_active(token, "introspect")

    async def is_active(self, token: str, question: Question) -> bool:
        try:
            return await asyncio.to_thread(self._server.is_active, token, question)
        except Exception as error:
            raise cannot_check(error) from error

    def close(self) -> None:
        if self._follower:
            self._follower.stop()
        self._server.close()

    def _log_in(self) -> None:
        """Its token names the issuers, and the one organization whose revocations the verifier can see."""
        if self._own:
            return
        try:
            claims = cast(Claims, jwt.decode(self._server.token(), options={"verify_signature": False}))
        except AgentIdPError as error:
            if error.code != "invalid_scope":
                raise
            problem = "The verifier's agent needs the scope tokens:read"
            raise AgentIdPError(error.code, problem, error.http_status) from error
        issuer, organization_id = claims["iss"], claims["organization_id"]
        path = f"/o/{organization_id}"
        # A token for AgentIdP's own API has the shared issuer as its audience, wherever its holder logged in.
        issuers = (audiences_of(claims)[0], issuer) if issuer.endswith(path) else (issuer, issuer.rstrip("/") + path)
        if self._follower:
            in_background(self._follower.run)
        self._own = OwnLogin(organization_id, issuer, *issuers)
