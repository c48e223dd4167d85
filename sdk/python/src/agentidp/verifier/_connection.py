"""An ASGI connection, as the adapters see it."""

from __future__ import annotations

from collections.abc import Awaitable, MutableMapping, Sequence
from typing import Any, Callable
from urllib.parse import quote

from .._errors import AgentIdPError
from ._approvals import Approved
from ._claims import VerifiedAgent
from ._late_input import WatchedConnection
from ._refusal import Answer, check_scopes
from ._verifier import Verifier

Scope = MutableMapping[str, Any]
Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Scope, Receive, Send], Awaitable[None]]

_VERIFIED = "agentidp.verified"
_SPENT = "agentidp.spent"
_POLICY_VIOLATION = 1008
_WATCHING = "agentidp.watching"


def path_of(scope: Scope) -> str:
    """The path as it arrived. Uvicorn puts its root path in front of that, and a Starlette mount extends the root."""
    raw_path: bytes | None = scope.get("raw_path")
    path = quote(raw_path, safe=bytes(range(0x21, 0x7F))) if raw_path else quote(scope["path"], safe="/!$&'()*+,;=:@")
    root = quote(scope.get("app_root_path", scope.get("root_path", ""))).rstrip("/")
    return path.removeprefix(root) or "/" if f"{path}/".startswith(f"{root}/") else path


def _credentials_of(scope: Scope) -> dict[str, str]:
    found: dict[bytes, list[bytes]] = {b"authorization": [], b"dpop": []}
    for name, value in scope["headers"]:
        found.get(name.lower(), []).append(value)
    return {name.decode(): b", ".join(values).decode("latin-1") for name, values in found.items() if values}


async def authenticate(
    verifier: Verifier, scope: Scope, scopes: Sequence[str], approval: Approved | None = None
) -> VerifiedAgent | Answer:
    """Gives the caller, or else the refusal to send."""
    headers = _credentials_of(scope)
    # A request can pass several guards, and its DPoP proof works only once.
    verified: dict[Verifier, VerifiedAgent] = scope.setdefault(_VERIFIED, {})
    try:
        if verifier in verified:
            check_scopes(scopes, verified[verifier].scopes)
        else:
            # A WebSocket's handshake is a GET (RFC 6455 §4.1).
            verified[verifier] = await verifier.verify(scope.get("method", "GET"), path_of(scope), headers, scopes)
        if approval:
            # A second guard would find the token spent, by this very request.
            await verifier.require(verified[verifier], Approved(approval.type) if scope.get(_SPENT) else approval)
            scope[_SPENT] = scope.get(_SPENT) or approval.spend
    except AgentIdPError as error:
        return verifier.refusal(error, headers, scopes)
    return verified[verifier]


async def send_answer(answer: Answer, scope: Scope, send: Send) -> None:
    is_socket = scope["type"] == "websocket"
    if is_socket and "websocket.http.response" not in (scope.get("extensions") or {}):
        # Before the socket is accepted, the server makes a bare 403 of this.
        await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
        return
    kind = "websocket.http.response" if is_socket else "http.response"
    fields = {**answer.headers, "Content-Length": str(len(answer.body))}
    headers = [(name.lower().encode(), value.encode()) for name, value in fields.items()]
    await send({"type": f"{kind}.start", "status": answer.status, "headers": headers})
    await send({"type": f"{kind}.body", "body": answer.body})


async def run_lifespan(app: App, verifier: Verifier, scope: Scope, receive: Receive, send: Send) -> None:
    """Closes the verifier when the app has shut down."""

    async def send_and_close(message: Message) -> None:
        if message["type"].startswith("lifespan.shutdown."):
            verifier.close()
        await send(message)

    await app(scope, receive, send_and_close)


async def run_watched(app: App, verifier: Verifier, scope: Scope, receive: Receive, send: Send) -> None:
    """Once a guard has let the caller in, its late input passes only while its token holds."""
    watching = scope.get(_WATCHING, ())
    # Only the outermost is sure to see the token as it arrived.
    if verifier in watching:
        return await app(scope, receive, send)
    scope[_WATCHING] = (*watching, verifier)
    headers = _credentials_of(scope)
    # Copies of the scope share this, so it shows what a guard further in has found.
    verified = scope.setdefault(_VERIFIED, {})

    async def recheck() -> Answer | None:
        try:
            if verifier in verified:
                await verifier._recheck(headers.get("authorization", "").rpartition(" ")[2])
        except AgentIdPError as error:
            return verifier.refusal(error, headers)
        return None

    connection = WatchedConnection(scope, receive, send, recheck, lambda answer: send_answer(answer, scope, send))
    try:
        await app(scope, connection.receive, connection.send)
    except Exception:
        # Frameworks raise when the caller has gone.
        if not connection.is_cut:
            raise


class MetadataMiddleware:
    """Serves the RFC 9728 metadata, watches late input, and closes the verifier at shutdown. It lets everyone in."""

    def __init__(self, app: App, verifier: Verifier) -> None:
        self._app = app
        self._verifier = verifier

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await run_lifespan(self._app, self._verifier, scope, receive, send)
        elif scope["type"] == "http" and self._verifier.is_metadata_request(scope["method"], path_of(scope)):
            await send_answer(await self._verifier.metadata(), scope, send)
        elif scope["type"] in ("http", "websocket"):
            await run_watched(self._app, self._verifier, scope, receive, send)
        else:
            await self._app(scope, receive, send)
