from __future__ import annotations

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any

from ._errors import AgentIdPError, invalid_argument
from .models import TokenResponse

RENEW_EARLY = 60.0
PAUSE_AFTER_FAULT = 5.0


@dataclass(frozen=True)
class AccessToken:
    access_token: str = field(repr=False)
    scopes: list[str]
    expires_at: datetime
    token_type: str = "Bearer"
    """Or DPoP, for one that only this client can present."""


def join_scopes(scopes: Sequence[str] | None) -> str | None:
    # The server reads no scope as all of them, which is not what an empty list means.
    if scopes is not None and (isinstance(scopes, str) or not "".join(scopes).strip()):
        raise invalid_argument("scopes must be a list that is not empty")
    return None if scopes is None else " ".join(sorted(scopes))


def fits_header(token: object) -> bool:
    """Any other token would be quoted in httpx's error."""
    return isinstance(token, str) and re.fullmatch("[!-~]+", token) is not None


def read_token(body: Any) -> TokenResponse:
    answer = TokenResponse.from_json(body)
    if fits_header(answer.access_token) and answer.expires_in > 0 and isinstance(answer.scope, str):
        return answer
    raise ValueError("It has no token that can be used")


class CachedToken:
    """One resource's token, and how its last renewal went. Its owner lets one caller at a time change it."""

    def __init__(self) -> None:
        self.token: AccessToken | None = None
        self.failure: AgentIdPError | None = None
        self.renewals = 0
        self._renew_at = 0.0

    def fresh(self) -> AccessToken | None:
        return self.token if time.time() < self._renew_at else None

    def store(self, answer: TokenResponse) -> AccessToken:
        expires_at = time.time() + answer.expires_in
        end = datetime.fromtimestamp(expires_at, timezone.utc)
        token = AccessToken(answer.access_token, answer.scope.split(), end, answer.token_type)
        self.token, self.failure = token, None
        # A token that lasts a minute would otherwise be renewed for every call.
        self._renew_at = expires_at - min(RENEW_EARLY, answer.expires_in / 2)
        self.renewals += 1
        return token

    def ride_out(self, failure: AgentIdPError) -> AccessToken | None:
        """After a fault, the old token serves until it expires."""
        self.renewals += 1
        token = self.token
        if token is None or not failure.is_transient or token.expires_at.timestamp() <= time.time():
            self.failure = failure
            return None
        self.failure = None
        self._renew_at = min(token.expires_at.timestamp(), time.time() + PAUSE_AFTER_FAULT)
        return token
