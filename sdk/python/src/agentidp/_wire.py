"""Requests and answers, without the sending."""

from __future__ import annotations

import json
import math
import random
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, is_dataclass
from datetime import timezone
from email.utils import parsedate_to_datetime
from typing import Any, Callable, Generic, TypeVar
from urllib.parse import quote

import httpx

from ._errors import AgentIdPError, invalid_argument
from ._options import Options as Options
from .models import NESTED_MODELS, WIRE_NAMES

T = TypeVar("T")

LARGEST_ANSWER = 32 * 1024 * 1024
# Any date fits, and so many digits are longer than anyone waits.
_LONGEST_RETRY_AFTER = 64


@dataclass(frozen=True)
class Call(Generic[T]):
    method: str
    path: Sequence[str]
    read: Callable[[Any], T]
    query: Mapping[str, Any] = field(default_factory=dict)
    body: Mapping[str, Any] | None = field(default=None, repr=False)
    form: Mapping[str, Any] | None = field(default=None, repr=False)
    base: str | None = None
    """What the path is under, if that is not the API."""
    is_public: bool = False
    is_repeatable: bool = False
    """For a POST that does no harm if it is done twice."""
    timeout: float | None = None
    is_login: bool = False
    """For a form that carries the client's own proof, in place of a token."""
    wants_dpop: bool = False
    """For a login whose token is to be bound to the client's key."""
    is_text: bool = False
    result_status: int | None = None
    """A status of failure whose body is a result all the same."""


def nothing(body: Any) -> None:
    if body is not None:
        raise ValueError("It has a body")


def on_wire(model: str, value: Any) -> Any:
    """Spells a model's fields as the API does. Maps of the caller's own, such as metadata, keep their keys."""
    if isinstance(value, (list, tuple)):
        return [on_wire(model, item) for item in value]
    if is_dataclass(value):
        value = without_none(vars(value))
    if not isinstance(value, Mapping):
        return value
    names, nested = WIRE_NAMES.get(model, {}), NESTED_MODELS.get(model, {})
    renamed = {names.get(name, name): each for name, each in value.items()}
    return {name: on_wire(nested[name], each) if name in nested else each for name, each in renamed.items()}


def without_none(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def url_of(base: str, call: Call[Any]) -> str:
    # URL parsers resolve dots, which would lead to another route.
    if any(not isinstance(part, str) or part in ("", ".", "..") for part in call.path):
        raise invalid_argument("An id must be text other than dots")
    return "/".join([call.base or base, *(quote(part, safe="") for part in call.path)])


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
        if call.is_text and response.is_success:
            return call.read(content.decode())
        body: Any = json.loads(content) if content else None
        if response.is_success or status == call.result_status:
            return call.read(body)
        code = body.get("code") or body["error"]
        message = body.get("message") or body.get("error_description") or code
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        code = None
    if not isinstance(code, str):
        problem = f"The server answered {status} with something other than AgentIdP's JSON"
        raise AgentIdPError("UNEXPECTED_RESPONSE", problem, status, None, request_id, retry_after)
    details = {"interactionUri": body["interaction_uri"]} if "interaction_uri" in body else body.get("details")
    raise AgentIdPError(code, str(message), status, details, request_id, retry_after)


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
