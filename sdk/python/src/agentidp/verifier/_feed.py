"""The revocation feed's pages, and which tokens their entries match."""

from __future__ import annotations

from datetime import datetime
from typing import Any, NamedTuple

from ._claims import Claims, audiences_of, chain_of

_SUBJECT_FIELDS = {"token": "jti", "agent": "agentId", "resource": "resource", "partner": "partnerId"}


class Entry(NamedTuple):
    key: str
    epoch: int
    expires_at: float


class FeedPage(NamedTuple):
    entries: list[Entry]
    cursor: str
    has_more: bool


def _read_entry(entry: Any) -> Entry:
    kind = entry["type"]
    subject = entry.get(_SUBJECT_FIELDS.get(kind))
    # A kind of entry that is newer than this code ends every earlier token, and agents get new ones.
    key = "organization" if subject is None else f"{kind} {subject}"
    # Python reads a Z from version 3.11.
    expires_at = datetime.fromisoformat(entry["expiresAt"].replace("Z", "+00:00"))
    return Entry(key, int(entry["epoch"]), expires_at.timestamp())


def read_page(body: Any) -> FeedPage:
    if not isinstance(body["data"], list) or not isinstance(body["cursor"], str):
        raise TypeError("It is not a page of the feed")
    return FeedPage([_read_entry(entry) for entry in body["data"]], body["cursor"], bool(body["hasMore"]))


def keys_of(claims: Claims) -> list[str]:
    subject = claims["sub"]
    return [
        "organization",
        *(f"token {jti}" for jti in [claims["jti"], *claims.get("ancestors", [])]),
        *(f"agent {party}" for party in chain_of(claims)),
        *(f"resource {resource}" for resource in [*audiences_of(claims), *claims.get("ancestor_aud", [])]),
        *([f"partner {subject.split(':')[1]}"] if subject.startswith("partner:") else []),
    ]
