from __future__ import annotations

import time
from contextlib import suppress
from typing import Any, cast

import jwt

from .._errors import AgentIdPError
from ._claims import Claims
from ._freshness import Freshness
from ._jws import COMPACT_JWS, has_type, public_key
from ._refusal import invalid_token
from ._server import Server

_REFRESH_KEYS_AFTER = 30.0
# AgentIdP itself stops trusting a deleted key within this time.
_OLDEST_KEYS = 60.0
# Made-up key ids can cause one fetch in this time.
_UNKNOWN_KEY_PAUSE = 5.0
_MOST_REMEMBERED = 10_000
# So that one agent with a very long token cannot fill the memory.
_LONGEST_REMEMBERED = 2048
_ALGORITHMS = ["RS256", "ES256", "EdDSA"]
_REQUIRED_CLAIMS = ["iss", "aud", "sub", "client_id", "scope", "jti", "exp", "organization_id", "epoch"]
_NOT_SIGNED = "is not one that the issuer signed"


class _KeyCopy:
    def __init__(self, jwks: list[dict[str, Any]]) -> None:
        self.jwks = jwks
        self.keys: dict[tuple[str, str], Any] = {}
        for jwk in jwks:
            # RFC 7517 §5: a key that is not understood is ignored.
            with suppress(KeyError, TypeError, ValueError, jwt.PyJWTError):
                self.keys[jwk["kid"], jwk["alg"]] = public_key(jwk, jwk["alg"])
        # A token is used many times, and its signature checked once for each set of keys.
        self.checked: dict[str, Claims] = {}


def _decode(token: str, key: Any, algorithm: str, issuers: list[str]) -> Claims:
    try:
        # A new token's `iat` is in the future on a machine whose clock is a little behind.
        claims = jwt.decode(
            token,
            key,
            [algorithm],
            options={"require": _REQUIRED_CLAIMS, "verify_aud": False, "verify_iat": False},
            issuer=issuers,
        )
    except jwt.ExpiredSignatureError:
        raise invalid_token("has expired") from None
    except jwt.MissingRequiredClaimError as error:
        raise invalid_token(f"has the wrong {error.claim}") from None
    except jwt.InvalidIssuerError:
        raise invalid_token("has the wrong iss") from None
    except jwt.ImmatureSignatureError:
        raise invalid_token("has the wrong nbf") from None
    except jwt.PyJWTError:
        raise invalid_token(_NOT_SIGNED) from None
    return cast(Claims, claims)


class Signatures:
    """Checks what a token can show by itself (RFC 9068 §4), bar its audience."""

    def __init__(self, server: Server, outage: float) -> None:
        """`outage` is how long the verifier is meant to last without the server."""
        self._server = server
        self._oldest_keys = max(_OLDEST_KEYS, _REFRESH_KEYS_AFTER + outage)
        self._copy = _KeyCopy([])
        self._freshness = Freshness(self._read_keys)

    async def check(self, token: str, issuers: list[str]) -> Claims:
        try:
            await self._freshness.ensure(_REFRESH_KEYS_AFTER)
        except AgentIdPError:
            await self._freshness.ensure(self._oldest_keys)
        known = self._copy.checked.get(token)
        if known and known["exp"] > time.time():
            return known

        if not COMPACT_JWS.fullmatch(token):
            raise invalid_token("is not a signed JWT")
        try:
            header = jwt.get_unverified_header(token)
        except (jwt.PyJWTError, RecursionError):
            raise invalid_token(_NOT_SIGNED) from None
        key_id, algorithm = header.get("kid"), header.get("alg")
        if not isinstance(key_id, str) or algorithm not in _ALGORITHMS:
            raise invalid_token(_NOT_SIGNED)
        if (key_id, algorithm) not in self._copy.keys:
            await self._freshness.ensure(_UNKNOWN_KEY_PAUSE)
        # Another thread may replace the copy, and a token is remembered only beside the key that it was checked with.
        copy = self._copy
        if (key_id, algorithm) not in copy.keys:
            raise invalid_token(_NOT_SIGNED)
        if not has_type(header, "at+jwt"):
            raise invalid_token("has the wrong typ")
        claims = _decode(token, copy.keys[key_id, algorithm], algorithm, issuers)
        if len(copy.checked) >= _MOST_REMEMBERED:
            copy.checked.clear()
        if len(token) <= _LONGEST_REMEMBERED:
            copy.checked[token] = claims
        return claims

    def _read_keys(self) -> None:
        jwks = self._server.keys()
        if jwks != self._copy.jwks:
            self._copy = _KeyCopy(jwks)
