"""The verifier as a FastMCP auth provider."""

# FastMCP needs Python 3.10, so it is absent where this package is checked on 3.9.
# mypy: disable-error-code="import-not-found, misc"
from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from .._callers import kept_token, with_token
from .._errors import AgentIdPError
from ._claims import Claims, VerifiedAgent, describe_agent
from ._connection import App, Message, MetadataMiddleware, Receive, Scope, Send, authenticate, send_answer
from ._extras import needing
from ._refusal import Answer, missing_token, scope_list
from ._verifier import Verifier

with needing("fastmcp"):
    from fastmcp.server.auth import AccessToken, AuthProvider
    from fastmcp.server.dependencies import get_access_token
    from mcp.server.auth.middleware.auth_context import AuthContextMiddleware
    from mcp.server.auth.middleware.bearer_auth import AuthenticatedUser
    from starlette.authentication import AuthCredentials, UnauthenticatedUser
    from starlette.middleware import Middleware
    from starlette.requests import Request
    from starlette.responses import Response
    from starlette.routing import Route

__all__ = ["AgentIdPProvider", "current_agent"]


def current_agent() -> VerifiedAgent:
    """The caller of the tool, resource or prompt that is running. It raises if there is none, as over stdio."""
    token = get_access_token()
    if token is None:
        raise missing_token()
    return with_token(describe_agent(cast(Claims, token.claims)), kept_token(token))


def _access_token(verifier: Verifier, agent: VerifiedAgent) -> AccessToken:
    described = AccessToken(
        # The token's id, and not the token, so that a tool does not pass it on to another API by mistake.
        token=agent.claims["jti"],
        client_id=agent.client_id,
        subject=agent.subject,
        scopes=agent.scopes,
        expires_at=agent.claims["exp"],
        resource=verifier.resource,
        claims=dict(agent.claims),
    )
    return with_token(described, kept_token(agent))


def _as_bearer(name: bytes, value: bytes, agent: VerifiedAgent) -> tuple[bytes, bytes]:
    """FastMCP refuses any other scheme, and its proxies pass this header on. So the token's id stands in for it."""
    return name, f"Bearer {agent.claims['jti']}".encode() if name.lower() == b"authorization" else value


class _Authentication:
    """Names the caller. FastMCP decides which routes need one, and its 401 is then replaced with the true refusal.

    FastMCP's own middleware cannot be used, because it knows only bearer tokens and has no way to answer 503.
    """

    def __init__(self, app: App, verifier: Verifier, scopes: Sequence[str]) -> None:
        self._app = app
        self._verifier = verifier
        self._scopes = scopes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] not in ("http", "websocket"):
            return await self._app(scope, receive, send)
        outcome = await authenticate(self._verifier, scope, self._scopes)
        if not isinstance(outcome, Answer):
            scope["user"] = AuthenticatedUser(_access_token(self._verifier, outcome))
            scope["auth"] = AuthCredentials(outcome.scopes)
            scope["headers"] = [_as_bearer(name, value, outcome) for name, value in scope["headers"]]
            return await self._app(scope, receive, send)
        if scope["type"] == "websocket":
            # FastMCP's guard looks only at HTTP.
            return await send_answer(outcome, scope, send)

        scope["user"], scope["auth"] = UnauthenticatedUser(), AuthCredentials()
        is_refused = False

        async def send_or_refuse(message: Message) -> None:
            nonlocal is_refused
            if message["type"] == "http.response.start" and message["status"] == 401:
                is_refused = True
                await send_answer(outcome, scope, send)
            elif not is_refused:
                await send(message)

        await self._app(scope, receive, send_or_refuse)


class AgentIdPProvider(AuthProvider):
    """For `FastMCP(auth=...)`. It lets a request through if its token has all of these scopes."""

    def __init__(self, verifier: Verifier, scopes: Sequence[str] = ()) -> None:
        super().__init__(required_scopes=scope_list(scopes))
        self._verifier = verifier

    async def verify_token(self, token: str) -> AccessToken | None:
        """For a provider that wraps this one, such as `MultiAuth`. That way has only bearer tokens, and no 503."""
        try:
            return _access_token(self._verifier, await self._verifier.verify_token(token, self.required_scopes))
        except AgentIdPError:
            return None

    def get_middleware(self) -> list[Middleware]:
        return [
            Middleware(MetadataMiddleware, verifier=self._verifier),
            Middleware(_Authentication, verifier=self._verifier, scopes=self.required_scopes),
            Middleware(AuthContextMiddleware),
        ]

    def get_routes(self, mcp_path: str | None = None) -> list[Route]:
        """An app that mounts the MCP server under a path adds these at its root, by `get_well_known_routes`."""
        self.set_mcp_path(mcp_path)
        return [Route(path, self._metadata) for path in self._verifier.metadata_paths]

    async def _metadata(self, _: Request) -> Response:
        answer = await self._verifier.metadata()
        return Response(answer.body, answer.status, answer.headers)
