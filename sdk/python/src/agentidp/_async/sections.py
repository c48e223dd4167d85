"""The methods that are more than one call of one operation. Each class extends the generated one of its name."""

from __future__ import annotations

import contextlib
import time
from collections.abc import AsyncIterator, Sequence
from typing import Any

import anyio
from typing_extensions import Unpack

from .. import models
from .._errors import AgentIdPError
from .._leases import FIRST_PAUSE, LONGEST_PAUSE, UNDECIDED, Lease, not_issued
from .._tokens import ACCESS_TOKEN_TYPE, AccessToken, exchange_form
from . import operations

LONGEST_SEARCH = 100
"""In characters, each of which may count twice. The server takes 200, and an email may be longer."""


class AsyncAgents(operations.AsyncAgents):
    async def find_by_email(self, email: str) -> models.Agent | None:
        """Ignoring case, as the server does. A decommissioned agent keeps its email, and is found too."""
        wanted = email.strip()
        # The search also matches parts of other emails, and other fields.
        async for agent in self.iterate(q=wanted[:LONGEST_SEARCH]):
            if agent.email.lower() == wanted.lower():
                return agent
        return None

    async def suspend(self, agent_id: str) -> models.Agent:
        """Ends its tokens, and all that were derived from them."""
        return await self.update(agent_id, status="suspended")

    async def reactivate(self, agent_id: str) -> models.Agent:
        return await self.update(agent_id, status="active")


class AsyncTokens(operations.AsyncTokens):
    async def get(
        self, resource: str | None = None, scopes: Sequence[str] | None = None, *, dpop: bool | None = None
    ) -> AccessToken:
        """From the cache, until 60 s before it expires. Without a resource, it is for AgentIdP's own API."""
        return await self._session.token(resource, scopes, dpop)

    async def exchange(
        self,
        subject_token: str,
        resource: str | None = None,
        scopes: Sequence[str] | None = None,
        *,
        subject_token_type: str = ACCESS_TOKEN_TYPE,
    ) -> models.TokenResponse:
        """RFC 8693: a token with which this agent acts for the subject. Each call makes a new link."""
        return await self.request(**exchange_form(subject_token, resource, scopes, subject_token_type))

    async def request(self, grant_type: str, **form: Any) -> models.TokenResponse:
        """Any grant, with this client's login and at its issuer. The token is not cached."""
        return await self._session.request_token({"grant_type": grant_type, **form}, is_repeatable=False)

    async def revoke(self, token: str, *, token_type_hint: str | None = None) -> None:
        try:
            await super().revoke(token, token_type_hint=token_type_hint)
        finally:
            # A call that failed may have taken effect.
            self._session.forget(token)


class AsyncDelegations(operations.AsyncDelegations):
    async def exchange(
        self, subject_token: str, resource: str | None = None, scopes: Sequence[str] | None = None
    ) -> models.TokenResponse:
        """The same as `tokens.exchange`."""
        return await AsyncTokens(self._session).exchange(subject_token, resource, scopes)


class AsyncAudit(operations.AsyncAudit):
    def iterate(self, **query: Unpack[models.AuditQuery]) -> AsyncIterator[models.AuditEvent]:
        """Newest first, or with `after` oldest first."""
        return super().iterate(**query) if query.get("after") is None else self._follow({"limit": 100, **query})

    def export(self, **query: Unpack[models.AuditQuery]) -> AsyncIterator[models.AuditEvent]:
        """Every event after a sequence number, oldest first, at the same cost for each page."""
        return self._follow({"limit": 100, **query, "after": query.get("after") or 0})

    async def _follow(self, query: models.AuditQuery) -> AsyncIterator[models.AuditEvent]:
        """By sequence number, because with `after` the server stops counting at 10,000."""
        while True:
            page = await self.query(**query)
            for event in page.data:
                yield event
            if len(page.data) < page.limit:
                return
            query = {**query, "page": 1, "offset": 0, "after": page.data[-1].sequence}


class AsyncAccessRequests(operations.AsyncAccessRequests):
    async def fetch(self, *, wait: float = 300.0, **request: Unpack[models.NewAccessRequest]) -> Lease:
        """Asks for a stored secret, waits up to `wait` seconds for the decision, and redeems it."""
        created = await self.create(**request)
        expires_at = created.expires_at
        if created.status != "ISSUED":
            try:
                expires_at = (await self.wait(created.request_id, timeout=wait)).expires_at
            except AgentIdPError as error:
                if error.code != "NOT_ISSUED":
                    # Its claim token ends with this call, so an approval would serve nobody.
                    with contextlib.suppress(AgentIdPError):
                        await self.release(created.request_id)
                raise
        secret = await self.redeem(created.request_id, created.claim_token)
        return Lease(created.request_id, secret.value, expires_at)

    async def wait(self, request_id: str, *, timeout: float = 300.0) -> models.AccessRequest:
        """Until it is issued. It raises NOT_ISSUED if it ends another way, and TIMEOUT if it is still undecided."""
        deadline, pause = time.monotonic() + timeout, FIRST_PAUSE
        while True:
            try:
                request = await self.get(request_id)
            except AgentIdPError as error:
                # A person may take minutes, and a passing fault is no reason to ask them again.
                if not error.is_transient or time.monotonic() + (error.retry_after or 0) >= deadline:
                    raise
                pause = max(pause, error.retry_after or 0)
            else:
                if request.status == "ISSUED":
                    return request
                if request.status not in UNDECIDED or time.monotonic() >= deadline:
                    raise not_issued(request)
            await anyio.sleep(max(0, min(pause, deadline - time.monotonic())))
            pause = min(pause * 2, LONGEST_PAUSE)
