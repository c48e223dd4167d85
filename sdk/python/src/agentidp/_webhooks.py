"""Checks a webhook's signature, as the Standard Webhooks specification has it."""

from __future__ import annotations

import base64
import hmac
import json
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ._errors import AgentIdPError, invalid_argument
from ._values import parse_time

_LONGEST_HEADER = 1024


@dataclass(frozen=True)
class WebhookMessage:
    id: str
    """The same on every attempt, so drop repeats by it."""
    type: str
    timestamp: datetime
    organization_id: str
    data: dict[str, Any]
    """The audit event, which `models.AuditEvent.from_json` reads. A test message has only webhookId."""


def _refusal(problem: str) -> AgentIdPError:
    return AgentIdPError("INVALID_SIGNATURE", problem)


def _key_of(secret: str) -> bytes:
    try:
        key = base64.b64decode(secret.strip().removeprefix("whsec_"), validate=True)
    except (AttributeError, TypeError, ValueError):
        key = b""
    if not key:
        raise invalid_argument("secret must be the webhook's signing secret, which starts with whsec_")
    return key


def _header(headers: Mapping[str, str], wanted: str) -> str:
    value = next((value for name, value in headers.items() if name.lower() == wanted), "")
    if not value or len(value) > _LONGEST_HEADER or not value.isascii():
        raise _refusal(f"The header {wanted} is missing or malformed")
    return value


def verify_webhook(
    secret: str, body: bytes | str, headers: Mapping[str, str], *, tolerance: float = 300.0
) -> WebhookMessage:
    """Raises INVALID_SIGNATURE unless AgentIdP signed this very body within `tolerance` seconds of now."""
    key = _key_of(secret)
    if not isinstance(body, (bytes, bytearray, str)):
        raise invalid_argument("body must be the request's bytes as they arrived, not its parsed JSON")
    message_id, seconds, signatures = (_header(headers, f"webhook-{name}") for name in ("id", "timestamp", "signature"))
    if not re.fullmatch(r"\d{1,12}", seconds) or not abs(time.time() - int(seconds)) <= tolerance:
        raise _refusal("The message's time is too far from now")
    content = body.encode(errors="replace") if isinstance(body, str) else body
    digest = hmac.digest(key, f"{message_id}.{seconds}.".encode() + content, "sha256")
    expected = f"v1,{base64.b64encode(digest).decode()}"
    # While a secret is being replaced, the old one signs too.
    if not any(hmac.compare_digest(expected, signature) for signature in signatures.split()):
        raise _refusal("No signature matches this secret and body")
    sent = json.loads(content)
    return WebhookMessage(message_id, sent["type"], parse_time(sent["timestamp"]), sent["organizationId"], sent["data"])
