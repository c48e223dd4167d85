from __future__ import annotations

import base64
import json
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
ACCESS_TOKEN_TYPE = "urn:ietf:params:oauth:token-type:access_token"


@dataclass(frozen=True)
class AccessToken:
    access_token: str = field(repr=False)
    scopes: list[str]
    expires_at: datetime
    token_type: str = "Bearer"
    """Or DPoP, for one that only this client can present."""


@dataclass(frozen=True)
class AccountToken:
    access_token: str = field(repr=False)
    """The provider's own. It lives until the provider ends it."""
    token_type: str
    expires_in: int | None
    scope: str | None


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


def read_account_token(body: Any) -> AccountToken:
    if not fits_header(body["access_token"]):
        raise ValueError("It has no token that can be used")
    return AccountToken(body["access_token"], body["token_type"], body.get("expires_in"), body.get("scope"))


def exchange_form(
    subject_token: str, resource: str | None, scopes: Sequence[str] | None, token_type: str = ACCESS_TOKEN_TYPE
) -> dict[str, Any]:
    """RFC 8693 §2.1."""
    return {
        "grant_type": "urn:ietf:params:oauth:grant-type:token-exchange",
        "subject_token": subject_token,
        "subject_token_type": token_type,
        "resource": resource,
        "scope": join_scopes(scopes),
    }


def organization_of(token: AccessToken) -> str:
    """For a token that has just come from the server, so its signature is not checked."""
    try:
        return str(json.loads(base64.urlsafe_b64decode(token.access_token.split(".")[1] + "=="))["organization_id"])
    except (LookupError, TypeError, ValueError):
        raise AgentIdPError("UNEXPECTED_RESPONSE", "The server's token names no organization", 200) from None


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
