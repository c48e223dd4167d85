from __future__ import annotations

import threading
import time

from ._claims import Claims
from ._feed import Entry, FeedPage, keys_of
from ._freshness import Freshness, now
from ._server import Server

_SWEEP_EVERY = 60.0
# An entry is kept past its end, in case this machine's clock is set back.
_KEPT_LONGER = 60.0


class RevocationList:
    """A copy of the organization's revocation feed. Several threads add to it."""

    def __init__(self, server: Server, max_age: float) -> None:
        self.cursor = "0"
        self.freshness = Freshness(self.read)
        self._server = server
        self._max_age = max_age
        self._lock = threading.Lock()
        self._entries: dict[str, Entry] = {}
        self._swept_at = now()

    async def is_revoked(self, claims: Claims) -> bool:
        """Raises a 503 if the copy is too old and cannot be brought up to date."""
        await self.freshness.ensure(self._max_age)
        entries = (self._entries.get(key) for key in keys_of(claims))
        return any(entry and entry.epoch > claims["epoch"] for entry in entries)

    def read(self, wait: int = 0) -> None:
        """Reads to the feed's end. If there is nothing new, the server waits this long for news."""
        after, has_more, sent_at = self.cursor, True, now()
        while has_more:
            page = self._server.revocations(after, wait)
            self.add(after, page)
            # An answer may be read long after it was made. All that is known is that an empty one took the whole wait.
            waited = wait if page.cursor == after else 0
            after, has_more, wait = page.cursor, page.has_more, 0
        self.freshness.confirm(min(now(), sent_at + waited))

    def add(self, after: str, page: FeedPage) -> None:
        """The cursor moves only if the page starts at it, so that nothing before the cursor is ever missing."""
        with self._lock:
            for key, epoch, expires_at in page.entries:
                known = self._entries.get(key, Entry(key, epoch, expires_at))
                self._entries[key] = Entry(key, max(epoch, known.epoch), max(expires_at, known.expires_at))
            if after == self.cursor:
                self.cursor = page.cursor
            if now() - self._swept_at >= _SWEEP_EVERY:
                self._swept_at, limit = now(), time.time() - _KEPT_LONGER
                self._entries = {key: entry for key, entry in self._entries.items() if entry.expires_at >= limit}
