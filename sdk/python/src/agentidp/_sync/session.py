# Made from _async/session.py by `npm run sdk:generate`.
from __future__ import annotations

import contextlib
import threading
import time
from collections.abc import Sequence
from typing import Any, TypeVar

import httpx

from .._errors import AgentIdPError, invalid_argument
from .._tokens import AccessToken, CachedToken, join_scopes, read_token
from .._wire import LARGEST_ANSWER, Call, Options, Retries, locate, on_wire, read_answer, url_of, without_none
from ..models import TokenResponse

T = TypeVar("T")


class Session:
    """Logs in, keeps the tokens, and sends calls."""

    def __init__(self, base_url: str, login: dict[str, str], http: httpx.Client | None, options: Options) -> None:
        self._base, self._login_base = locate(base_url, options)
        self._login = login
        self._options = options
        self._owns_http = http is None
        self._http = http or httpx.Client()
        self._cache: dict[tuple[str | None, str | None], tuple[threading.Lock, CachedToken]] = {}

    def close(self) -> None:
        if self._owns_http:
            self._http.close()

    def call(self, call: Call[T]) -> T:
        if call.is_public:
            return self._send(call, None)
        token = (self.token(None, None)).access_token
        try:
            return self._send(call, token)
        except AgentIdPError as error:
            if error.code != "UNAUTHORIZED":
                raise
        self.forget(token)
        return self._send(call, (self.token(None, None)).access_token)

    def token(self, resource: str | None, scopes: Sequence[str] | None) -> AccessToken:
        scope = join_scopes(self._options.get("scopes") if scopes is None else scopes)
        lock, cached = self._cache.setdefault((resource, scope), (threading.Lock(), CachedToken()))
        renewals = cached.renewals
        with lock:
            token = cached.fresh()
            if token:
                return token
            # Those who waited for a renewal share its failure too.
            if cached.failure and cached.renewals != renewals:
                raise cached.failure
            form = {"grant_type": "client_credentials", "resource": resource, "scope": scope}
            try:
                return cached.store(self.request_token(form, is_repeatable=True))
            except AgentIdPError as error:
                token = cached.ride_out(error)
                if token is None:
                    raise
                return token

    def request_token(self, form: dict[str, str | None], *, is_repeatable: bool) -> TokenResponse:
        if not self._login:
            raise invalid_argument("This call needs a client_id and a client_secret")
        fields = {**form, **self._login}
        call = Call("POST", ["token"], read_token, form=fields, base=self._login_base, is_repeatable=is_repeatable)
        return self._send(call, None)

    def forget(self, access_token: str) -> None:
        """Only that very token, so that many callers who are refused together cause one renewal."""
        for _, cached in list(self._cache.values()):
            token = cached.token
            if token and token.access_token == access_token:
                cached.token = None

    def clear(self) -> None:
        self._cache.clear()

    def _send(self, call: Call[T], token: str | None) -> T:
        retries = Retries(call, self._options)
        while True:
            try:
                return self._attempt(call, token)
            except AgentIdPError as error:
                pause = retries.pause_after(error)
                if pause is None:
                    raise
            time.sleep(pause)

    def _attempt(self, call: Call[T], token: str | None) -> T:
        timeout = call.timeout or self._options.get("timeout", 30.0)
        deadline = time.monotonic() + timeout
        request: dict[str, Any] = {
            "params": without_none(on_wire(call.query)),
            "json": call.body if call.body is None or call.is_snake_case else on_wire(call.body),
            "data": None if call.form is None else without_none(call.form),
            "headers": {"Authorization": f"Bearer {token}"} if token else {},
            "timeout": timeout,
            # A redirect would take the secret in the body to wherever it points.
            "follow_redirects": False,
        }
        content = bytearray()
        try:
            with contextlib.nullcontext():
                with self._http.stream(call.method, url_of(self._base, call), **request) as response:
                    for chunk in response.iter_bytes():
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
