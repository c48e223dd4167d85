"""Requests and answers, without the sending."""

from __future__ import annotations

import json
import math
import os
import random
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timezone
from email.utils import parsedate_to_datetime
from typing import Any, Callable, Generic, TypeVar
from urllib.parse import quote

import httpx
from typing_extensions import TypedDict

from ._errors import AgentIdPError, invalid_argument
from .models import WIRE_NAMES

T = TypeVar("T")

LARGEST_ANSWER = 32 * 1024 * 1024
# Any date fits, and so many digits are longer than anyone waits.
_LONGEST_RETRY_AFTER = 64
_ORGANIZATION_ISSUER = re.compile(r"(https?://[^@?#]+)(/o/[0-9a-f-]{36})/*")


class Options(TypedDict, total=False):
    organization_issuer: str
    """Logs in at the organization's own issuer, in place of the shared one. Requests still go to the base URL."""
    scopes: Sequence[str]
    """What tokens ask for. The default is all that the agent is allowed."""
    timeout: float
    """Seconds for one attempt. The default is 30."""
    max_retries: int
    """The default is 2."""
    max_retry_wait: float
    """The most seconds that one call waits between attempts, in all. The default is 30."""


@dataclass(frozen=True)
class Call(Generic[T]):
    method: str
    path: Sequence[str]
    read: Callable[[Any], T]
    query: Mapping[str, Any] = field(default_factory=dict)
    body: Mapping[str, Any] | None = field(default=None, repr=False)
    form: Mapping[str, str | None] | None = field(default=None, repr=False)
    base: str | None = None
    """What the path is under, if that is not the API."""
    is_public: bool = False
    is_repeatable: bool = False
    """For a POST that does no harm if it is done twice."""
    timeout: float | None = None
    is_snake_case: bool = False
    """For a body whose names are the same on the wire."""


def nothing(body: Any) -> None:
    if body is not None:
        raise ValueError("It has a body")


def on_wire(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {WIRE_NAMES.get(name, name): value for name, value in fields.items()}


def without_none(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def locate(base_url: str, options: Options) -> tuple[str, str]:
    """Where calls go, and where logins go. An organization's issuer that is given as the base URL stands for both."""
    try:
        url = httpx.URL(base_url)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host or url.userinfo or "?" in str(url) or "#" in str(url):
        raise invalid_argument("base_url must be an http or https URL, without credentials or a query")
    root, issuer_path = str(url).rstrip("/").removesuffix("/api/v1"), None
    if parts := _ORGANIZATION_ISSUER.fullmatch(root):
        root, issuer_path = parts[1], parts[2]
    if "organization_issuer" in options:
        parts = _ORGANIZATION_ISSUER.fullmatch(str(options["organization_issuer"]))
        if not parts:
            raise invalid_argument("organization_issuer must be like https://id.example.com/o/{organizationId}")
        if issuer_path not in (None, parts[2]):
            raise invalid_argument("base_url and organization_issuer name different organizations")
        issuer_path = parts[2]
    return root + "/api/v1", root + (issuer_path or "/api/v1")


def url_of(base: str, call: Call[Any]) -> str:
    # URL parsers resolve dots, which would lead to another route.
    if any(not isinstance(part, str) or part in ("", ".", "..") for part in call.path):
        raise invalid_argument("An id must be text other than dots")
    return "/".join([call.base or base, *(quote(part, safe="") for part in call.path)])


def login_from_environment() -> list[str]:
    names = ["AGENTIDP_API_URL", "AGENTIDP_CLIENT_ID", "AGENTIDP_CLIENT_SECRET"]
    values = [os.environ.get(name, "").strip() for name in names]
    missing = [name for name, value in zip(names, values) if not value]
    if missing:
        raise invalid_argument(f"Missing from the environment: {', '.join(missing)}")
    return values


def _retry_after(header: str) -> float | None:
    """RFC 9110 §10.2.3: seconds, or a date."""
    try:
        if header.isdigit():
            return int(header)
        date = parsedate_to_datetime(header)
        # The form that names no zone is in UTC too.
        return max(0, math.ceil(date.replace(tzinfo=date.tzinfo or timezone.utc).timestamp() - time.time()))
    except (OverflowError, TypeError, ValueError):
        return None


def read_answer(call: Call[T], response: httpx.Response, content: bytes) -> T:
    status = response.status_code
    request_id = response.headers.get("X-Request-Id")
    retry_after = _retry_after(response.headers.get("Retry-After", "")[:_LONGEST_RETRY_AFTER])
    try:
        body: Any = json.loads(content) if content else None
        if response.is_success:
            return call.read(body)
        code = body.get("code") or body["error"]
        message = body.get("message") or body.get("error_description") or code
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        code = None
    if not isinstance(code, str):
        problem = f"The server answered {status} with something other than AgentIdP's JSON"
        raise AgentIdPError("UNEXPECTED_RESPONSE", problem, status, None, request_id, retry_after)
    raise AgentIdPError(code, str(message), status, body.get("details"), request_id, retry_after)


class Retries:
    """One call's allowance."""

    def __init__(self, call: Call[Any], options: Options) -> None:
        self._is_repeatable = call.method == "GET" or call.is_repeatable
        self._left = options.get("max_retries", 2)
        self._wait_left = options.get("max_retry_wait", 30.0)
        self._backoff = 0.2

    def pause_after(self, error: AgentIdPError) -> float | None:
        """A 429 was refused before it did anything. After any other failure, the call may have taken effect."""
        is_fault = error.code == "NETWORK_ERROR" or error.http_status in (502, 503, 504)
        pause = self._backoff * random.uniform(0.5, 1) if error.retry_after is None else error.retry_after
        may_repeat = error.http_status == 429 or (is_fault and self._is_repeatable)
        if not may_repeat or self._left <= 0 or pause > self._wait_left:
            return None
        self._left -= 1
        self._wait_left -= pause
        self._backoff *= 2
        return pause
