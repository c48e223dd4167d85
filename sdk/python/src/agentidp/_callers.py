"""The tokens that verified callers came with.

They are kept apart from the callers, so that no tool can log one or pass it on to another API.
"""

from __future__ import annotations

import weakref
from typing import Protocol, TypeVar

from ._errors import invalid_argument

T = TypeVar("T")

# By identity, because a caller has lists and so cannot be a key.
_TOKENS: dict[int, str] = {}


class Caller(Protocol):
    """A `VerifiedAgent`, which cannot be imported without the verifier's extra."""

    @property
    def proven_agent_id(self) -> str: ...


def with_token(holder: T, token: str | None) -> T:
    if token is not None:
        _TOKENS[id(holder)] = token
        weakref.finalize(holder, _TOKENS.pop, id(holder), None)
    return holder


def kept_token(holder: object) -> str | None:
    return _TOKENS.get(id(holder))


def token_of(caller: Caller | str) -> str:
    token = caller if isinstance(caller, str) else kept_token(caller)
    if token is None:
        raise invalid_argument("The caller must be the very object that a verifier gave, or a token")
    return token
