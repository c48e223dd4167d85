"""The verifier as ASGI middleware, for any framework."""

from __future__ import annotations

from collections.abc import Sequence

from ._approvals import Approved, checked_approval
from ._connection import App, MetadataMiddleware, Receive, Scope, Send, authenticate, send_answer
from ._refusal import Answer, scope_list
from ._verifier import Verifier

__all__ = ["VerifierMiddleware"]


class VerifierMiddleware:
    """Lets a request or a WebSocket through if its token has all of these scopes, and the approval if one is given.

    It serves the RFC 9728 metadata. The caller is `scope["state"]["agent"]`, or Starlette's `request.state.agent`.
    """

    def __init__(
        self, app: App, verifier: Verifier, scopes: Sequence[str] = (), approval: Approved | None = None
    ) -> None:
        self._app = app
        self._verifier = verifier
        self._scopes = scope_list(scopes)
        self._approval = checked_approval(approval)
        self._entry = MetadataMiddleware(self._guard, verifier)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._entry(scope, receive, send)

    async def _guard(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        if scope["type"] not in ("http", "websocket"):
            raise ValueError(f"The verifier cannot check a connection of type {scope['type']!r}")
        outcome = await authenticate(self._verifier, scope, self._scopes, self._approval)
        if isinstance(outcome, Answer):
            return await send_answer(outcome, scope, send)
        # A copy, in case the server gives every connection the same state.
        await self._app({**scope, "state": {**scope.get("state", {}), "agent": outcome}}, receive, send)
