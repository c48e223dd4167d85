"""A caller can begin a request or a WebSocket before it is stopped, and say what it wants afterwards."""

from __future__ import annotations

import json
from collections.abc import Awaitable, MutableMapping
from typing import Any, Callable

from ._freshness import now
from ._refusal import Answer

Message = MutableMapping[str, Any]

# An ordinary request is over by then, and so costs no second check.
_RECHECK_AFTER = 1.0
_POLICY_VIOLATION = 1008
_TRY_AGAIN_LATER = 1013


class WatchedConnection:
    """Checks the token again before it hands on late input. If that fails, the app finds that the caller has gone."""

    def __init__(
        self,
        scope: Message,
        receive: Callable[[], Awaitable[Message]],
        send: Callable[[Message], Awaitable[None]],
        recheck: Callable[[], Awaitable[Answer | None]],
        refuse: Callable[[Answer], Awaitable[None]],
    ) -> None:
        self._scope, self._receive, self._send = scope, receive, send
        self._recheck, self._refuse = recheck, refuse
        self._checked_at = now()
        self._has_answered = False
        self.is_cut = False

    async def receive(self) -> Message:
        if not self.is_cut:
            message = await self._receive()
            if now() - self._checked_at < _RECHECK_AFTER or not self._is_input(message):
                return message
            self._checked_at = now()
            refusal = await self._recheck()
            if refusal is None:
                return message
            await self._cut(refusal)
        return {"type": f"{self._scope['type']}.disconnect", "code": _POLICY_VIOLATION}

    async def send(self, message: Message) -> None:
        self._has_answered = True
        if not self.is_cut:
            await self._send(message)
        elif message["type"] == "websocket.send":
            # ASGI says so for a closed connection. A task that only sends would otherwise never end.
            raise ConnectionError("The verifier has closed the WebSocket")

    def _is_input(self, message: Message) -> bool:
        if message["type"] == "http.request":
            # A streamed answer reads a GET's empty body only to learn when the caller hangs up.
            return bool(message.get("body")) or self._scope["method"] not in ("GET", "HEAD")
        return bool(message["type"] == "websocket.receive")

    async def _cut(self, refusal: Answer) -> None:
        self.is_cut = True
        if self._scope["type"] == "websocket":
            code = _TRY_AGAIN_LATER if refusal.status == 503 else _POLICY_VIOLATION
            reason = json.loads(refusal.body)["error_description"]
            await self._send({"type": "websocket.close", "code": code, "reason": reason})
        elif not self._has_answered:
            await self._refuse(refusal)
