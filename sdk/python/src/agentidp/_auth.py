"""What `client.auth` gives. Requests and responses are httpx's or httpx2's, which are alike and unrelated."""

from __future__ import annotations

import functools
import importlib
import inspect
from collections.abc import AsyncGenerator, Generator, Sequence
from typing import Any, Protocol

import anyio.to_thread
import httpx

from ._errors import AgentIdPError, invalid_argument
from ._login import FixedToken, Login, Presentable
from ._tokens import AccountToken, fits_header
from .models import TokenResponse


class Session(Protocol):
    """The blocking one or the asynchronous one."""

    @property
    def login(self) -> Login: ...

    def presentable(self, resource: str | None, scopes: Sequence[str] | None, dpop: bool | None) -> Any: ...

    def forget(self, access_token: str) -> None: ...


class ResourceAuth(httpx.Auth):
    def __init__(
        self,
        session: Session,
        resource: str,
        scopes: Sequence[str] | None,
        base_url: str,
        dpop: bool | None,
        given: FixedToken | None,
    ) -> None:
        self._session = session
        self._is_async = inspect.iscoroutinefunction(session.presentable)
        self._resource = resource
        self._scopes = scopes
        self._base = httpx.URL(base_url)
        self._dpop = dpop
        self._given = given
        self._nonce: str | None = None

    def sync_auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        if self._is_async:
            raise invalid_argument("A blocking httpx client needs a blocking AgentIdP client")
        self._check_origin(request)
        # So that it can be sent again.
        request.read()
        for _ in range(2):
            token = self._blocking_token()
            response = yield self._present(request, token)
            if not self._should_repeat(request, response, token):
                return

    async def async_auth_flow(self, request: httpx.Request) -> AsyncGenerator[httpx.Request, httpx.Response]:
        self._check_origin(request)
        await request.aread()
        for _ in range(2):
            # MCP clients are all asynchronous, and a blocking login would hold up their event loop.
            token = await (self._async_token() if self._is_async else anyio.to_thread.run_sync(self._blocking_token))
            response = yield self._present(request, token)
            if not self._should_repeat(request, response, token):
                return

    def _blocking_token(self) -> Presentable:
        dpop = self._dpop
        try:
            token: Presentable = self._given or self._session.presentable(self._resource, self._scopes, dpop)
        except AgentIdPError as error:
            self._turn_to_dpop(error, dpop)
            return self._blocking_token()
        return token

    async def _async_token(self) -> Presentable:
        dpop = self._dpop
        try:
            token: Presentable = self._given or await self._session.presentable(self._resource, self._scopes, dpop)
        except AgentIdPError as error:
            self._turn_to_dpop(error, dpop)
            return await self._async_token()
        return token

    def _turn_to_dpop(self, error: AgentIdPError, asked_with_proof: bool | None) -> None:
        """Raises the error, unless it says that the resource requires DPoP and the caller left that open."""
        if error.code != "invalid_dpop_proof" or asked_with_proof is not None:
            raise error
        self._dpop = True

    def _check_origin(self, request: httpx.Request) -> None:
        if (request.url.scheme, request.url.netloc) != (self._base.scheme, self._base.netloc):
            raise invalid_argument(f"A token for {self._resource} is not sent to {request.url.host}")

    def _present(self, request: httpx.Request, token: Presentable) -> httpx.Request:
        url = request.url
        address = f"{url.scheme}://{url.netloc.decode()}{url.raw_path.partition(b'?')[0].decode()}"
        request.headers.update(self._session.login.headers(token, request.method, address, self._nonce))
        return request

    def _should_repeat(self, request: httpx.Request, response: httpx.Response, token: Presentable) -> bool:
        # After a redirect, the request itself may have been carried out.
        if response.request is not request:
            return False
        self._nonce = response.headers.get("DPoP-Nonce", self._nonce)
        if response.status_code != 401 or self._session.login.fixed_token:
            return False
        # RFC 9449 §9: one that only asks for a nonce keeps its token.
        if "use_dpop_nonce" in response.headers.get("WWW-Authenticate", ""):
            return True
        self._session.forget(token.access_token)
        return self._given is None


@functools.cache
def _auth_class() -> type[ResourceAuth]:
    """Each library takes only instances of its own Auth, and mcp and fastmcp use httpx2."""
    try:
        other = importlib.import_module("httpx2").Auth
    except ImportError:
        return ResourceAuth
    return type("ResourceAuth", (ResourceAuth, other), {})


def resource_auth(
    session: Session,
    resource: str,
    scopes: Sequence[str] | None,
    base_url: str,
    dpop: bool | None,
    token: TokenResponse | AccountToken | None,
) -> ResourceAuth:
    if token is not None and not fits_header(getattr(token, "access_token", None)):
        raise invalid_argument("token must be the whole answer of a call such as acting.call_onward")
    given = None if token is None else FixedToken(token.access_token, token.token_type)
    return _auth_class()(session, resource, scopes, base_url, dpop, given)
