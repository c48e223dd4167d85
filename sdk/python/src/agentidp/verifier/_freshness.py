from __future__ import annotations

import asyncio
import math
import threading
import time
from concurrent.futures import Future
from typing import Callable

from ._refusal import cannot_check

_PAUSE_AFTER_FAILURE = 1.0
# On Linux and macOS, `time.monotonic` stands still while the machine sleeps, which would make an old copy look new.
_CLOCK: int | None = getattr(time, "CLOCK_BOOTTIME", getattr(time, "CLOCK_MONOTONIC", None))


def now() -> float:
    """Seconds on a clock that nobody sets."""
    return time.monotonic() if _CLOCK is None else time.clock_gettime(_CLOCK)


def in_background(work: Callable[[], None]) -> None:
    """A thread belongs to no event loop, so a busy one cannot hold it up. As a daemon, it lets the process exit."""
    threading.Thread(target=work, name="agentidp-verifier", daemon=True).start()


class Freshness:
    """Knows how old a copy of the server's state is, and has it read again when it is too old."""

    def __init__(self, read: Callable[[], None]) -> None:
        self._read = read
        self._lock = threading.Lock()
        self._as_of = -math.inf
        self._flight: Future[None] | None = None
        self._failure: tuple[float, Exception] | None = None

    def confirm(self, moment: float) -> None:
        """The copy holds all that happened before then. Give when a question was sent, not when its answer was read."""
        with self._lock:
            self._as_of = max(self._as_of, moment)

    def distrust(self) -> None:
        with self._lock:
            self._as_of = -math.inf

    async def ensure(self, max_age: float) -> None:
        """Returns once the copy is no older than this was at the time of the call, or raises a 503."""
        needed = now() - max_age
        # A read that was already under way may be too old when it ends.
        while self._as_of < needed:
            await asyncio.wrap_future(self._join())

    def _join(self) -> Future[None]:
        """All who wait share one read, whichever thread or event loop they are on."""
        with self._lock:
            if self._failure and now() - self._failure[0] < _PAUSE_AFTER_FAILURE:
                raise cannot_check(self._failure[1])
            if self._flight is None:
                flight: Future[None] = Future()
                # A running future cannot be cancelled, so a caller that hangs up does not end the others' wait.
                flight.set_running_or_notify_cancel()
                in_background(lambda: self._refresh(flight))
                self._flight = flight
            return self._flight

    def _refresh(self, flight: Future[None]) -> None:
        started_at = now()
        failure = None
        try:
            self._read()
            self.confirm(started_at)
        except Exception as error:
            failure = (now(), error)
        with self._lock:
            self._failure, self._flight = failure, None
        if failure:
            flight.set_exception(cannot_check(failure[1]))
        else:
            flight.set_result(None)
