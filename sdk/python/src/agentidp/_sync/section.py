# Made from _async/section.py by `npm run sdk:generate`.
from __future__ import annotations

from collections.abc import Iterator, Hashable
from dataclasses import replace
from typing import Callable, TypeVar

from .._pages import Page, page_to_go_back_to
from .._wire import Call
from .session import Session

T = TypeVar("T")


class Section:
    def __init__(self, session: Session) -> None:
        self._session = session

    def _iterate(self, listing: Call[Page[T]], id_of: Callable[[T], Hashable]) -> Iterator[T]:
        """Gives each item once, also while the list changes."""

        def read(page: int) -> Page[T]:
            return self._session.call(replace(listing, query={"limit": 100, **listing.query, "page": page}))

        seen: set[Hashable] = set()
        current = read(listing.query.get("page", 1))
        while True:
            for item in current.data:
                if id_of(item) not in seen:
                    seen.add(id_of(item))
                    yield item
            if current.is_last:
                return
            previous, current = current, read(current.page + 1)
            while earlier := page_to_go_back_to(previous, current):
                current = read(earlier)
