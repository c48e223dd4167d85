from __future__ import annotations

from datetime import datetime
from typing import Any, Callable, TypeVar

T = TypeVar("T")


def parse_time(text: str) -> datetime:
    # Before Python 3.11, fromisoformat does not know "Z".
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


def as_list(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value


def unless_none(convert: Callable[[Any], T], value: Any) -> T | None:
    return None if value is None else convert(value)


def list_of(read: Callable[[Any], T]) -> Callable[[Any], list[T]]:
    return lambda items: [read(item) for item in items]


def as_is(body: Any) -> Any:
    if body is None:
        raise ValueError("It has no body")
    return body
