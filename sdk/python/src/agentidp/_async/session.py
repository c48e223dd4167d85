from __future__ import annotations

import inspect
import time
from collections.abc import Mapping, Sequence
from typing import Any, Callable, TypeVar

import anyio
import httpx

from .._errors import AgentIdPError, invalid_argument
from .._login import JWT_BEARER_GRANT, Login, Presentable, checked_workload_token
from .._options import Options, locate
from .._tokens import AccessToken, CachedToken, join_scopes, read_token
from .._wire import LARGEST_ANSWER, Call, Retries, read_answer, url_of, without_none
from ..models import TokenResponse

T = TypeVar("T")


class AsyncSession:
    """Logs in, keeps the tokens, and sends calls."""

    def __init__(self, base_url: str, login: Login, http: httpx.AsyncClient | None, options: Options) -> None:
        self.addresses = locate(base_url, options)
        self.root = self.addresses.root
        self._base = f"{self.root}/api/v1"
        self._login = login
        self._options = options
        self._owns_http = http is None
        self._http = http or httpx.AsyncClient()
        self._cache: dict[tuple[str | None, str | None, bool], tuple[anyio.Lock, CachedToken]] = {}

    @property
    def login(self) -> Login:
        return self._login

    async def aclose(self) -> None:
        if self._owns_http:
            await self._http.aclose()

    async def call(self, call: Call[T]) -> T:
        if call.is_public or call.is_login:
            return await self._send(call, None)
        token = await self.presentable(None, None)
        try:
            return await self._send(call, token)
        except AgentIdPError as error:
            if error.code != "UNAUTHORIZED" or self._login.fixed_token:
                raise
        self.forget(token.access_token)
        return await self._send(call, await self.presentable(None, None))

    async def presentable(
        self, resource: str | None, scopes: Sequence[str] | None, dpop: bool | None = None
    ) -> Presentable:
        """The client's fixed token, or else one of its own."""
        return self._login.fixed_token or await self.token(resource, scopes, dpop)

    async def token(self, resource: str | None, scopes: Sequence[str] | None, dpop: bool | None = None) -> AccessToken:
        scope = join_scopes(self._options.get("scopes") if scopes is None else scopes)
        dpop = self._options.get("dpop", False) if dpop is None else dpop
        lock, cached = self._cache.setdefault((resource, scope, dpop), (anyio.Lock(), CachedToken()))
        renewals = cached.renewals
        async with lock:
            token = cached.fresh()
            if token:
                return token
            # Those who waited for a renewal share its failure too.
            if cached.failure and cached.renewals != renewals:
                raise cached.failure
            grant = "client_credentials" if self._login.workload is None else JWT_BEARER_GRANT
            form = {"grant_type": grant, "resource": resource, "scope": scope}
            try:
                return cached.store(await self.request_token(form, is_repeatable=True, dpop=dpop))
            except AgentIdPError as error:
                token = cached.ride_out(error)
                if token is None:
                    raise
                return token

    async def request_token(
        self, form: Mapping[str, Any], *, is_repeatable: bool, dpop: bool | None = None
    ) -> TokenResponse:
        return await self.send_form(self.addresses.token_path, form, read_token, is_repeatable=is_repeatable, dpop=dpop)

    async def send_form(
        self,
        path: Sequence[str],
        form: Mapping[str, Any],
        read: Callable[[Any], T],
        *,
        is_repeatable: bool = False,
        dpop: bool | None = None,
    ) -> T:
        """Posts it with the client's own login."""
        call = Call(
            "POST",
            path,
            read,
            form=form,
            base=self.root,
            is_repeatable=is_repeatable,
            is_login=True,
            wants_dpop=self._options.get("dpop", False) if dpop is None else dpop,
        )
        return await self._send(call, None)

    def forget(self, access_token: str) -> None:
        """Only that very token, so that many callers who are refused together cause one renewal."""
        for _, cached in list(self._cache.values()):
            token = cached.token
            if token and token.access_token == access_token:
                cached.token = None

    def clear(self) -> None:
        self._cache.clear()

    async def _send(self, call: Call[T], token: Presentable | None) -> T:
        retries = Retries(call, self._options)
        while True:
            try:
                return await self._attempt(call, token)
            except AgentIdPError as error:
                pause = retries.pause_after(error)
                if pause is None:
                    raise
            await anyio.sleep(pause)

    async def _workload_token(self) -> str | None:
        if self._login.workload is None:
            return None
        try:
            token = self._login.workload()
            if inspect.isawaitable(token):
                token = await token
        except AgentIdPError:
            raise
        except Exception as error:
            raise invalid_argument(f"workload_token raised {type(error).__name__}") from error
        return checked_workload_token(token)

    async def _attempt(self, call: Call[T], token: Presentable | None) -> T:
        # Assertions and proofs work once, so each attempt has its own.
        url, form = url_of(self._base, call), None if call.form is None else without_none(call.form)
        if call.is_login:
            form = self._login.add_proof(form or {}, self.addresses.issuer, await self._workload_token())
        public_url = self.addresses.public_root + url.removeprefix(self.root)
        headers = self._login.headers(token, call.method, public_url) if token else {}
        if call.wants_dpop:
            headers["DPoP"] = self._login.proofs().sign(call.method, public_url)
        timeout = call.timeout or self._options.get("timeout", 30.0)
        deadline = time.monotonic() + timeout
        request: dict[str, Any] = {
            "params": without_none(call.query),
            "json": call.body,
            "data": form,
            "headers": headers,
            "timeout": timeout,
            # A redirect would take the secret in the body to wherever it points.
            "follow_redirects": False,
        }
        content = bytearray()
        try:
            with anyio.fail_after(timeout):
                async with self._http.stream(call.method, url, **request) as response:
                    async for chunk in response.aiter_bytes():
                        content += chunk
                        if len(content) > LARGEST_ANSWER:
                            problem = f"The server answered {response.status_code} with more than 32 MiB"
                            raise AgentIdPError("UNEXPECTED_RESPONSE", problem, response.status_code)
                        # For the blocking client: httpx times each read, which a trickle would never exceed.
                        if time.monotonic() > deadline:
                            raise httpx.ReadTimeout("The answer is too slow")
        except (httpx.TimeoutException, TimeoutError) as error:
            raise AgentIdPError("TIMEOUT", f"{self._base} did not answer in time") from error
        except (httpx.HTTPError, OSError) as error:
            raise AgentIdPError("NETWORK_ERROR", f"Could not reach {self._base}") from error
        except (httpx.InvalidURL, TypeError, ValueError) as error:
            raise invalid_argument("A value cannot be sent as JSON or as text") from error
        return read_answer(call, response, bytes(content))
