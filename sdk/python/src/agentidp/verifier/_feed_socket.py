from __future__ import annotations

import json
import threading
from contextlib import suppress

from websockets.sync.connection import Connection

from ._feed import read_page
from ._freshness import in_background, now
from ._revocations import RevocationList
from ._server import TIMEOUT, Server

# For this long, no call waits while a socket is being opened.
_HEAD_START = 0.5
_FIRST_PAUSE = 1.0
_LONGEST_PAUSE = 300.0
# A socket that lasted this long has worked, and is replaced at once.
_LASTING = 30.0
# Heartbeats come from the runtime, so now and then the object itself is asked.
_READ_EVERY = 300.0


class _Attempt:
    def __init__(self) -> None:
        self.is_open = False
        self.ended = threading.Event()


class FeedSocket:
    """Follows the feed over a WebSocket, for which the server need not stay awake."""

    def __init__(self, server: Server, copy: RevocationList, ping_every: float, stop: threading.Event) -> None:
        self._server = server
        self._copy = copy
        self._ping_every = ping_every
        self._stop = stop
        self._attempt: _Attempt | None = None
        self._socket: Connection | None = None
        self._pause = 0.0
        self._next_attempt_at = now()

    def follow(self) -> bool:
        """Gives True when a socket that worked has ended, and False soon if there is none."""
        attempt = self._attempt
        if attempt is None or attempt.ended.is_set():
            if now() < self._next_attempt_at:
                return False
            attempt = started = _Attempt()
            in_background(lambda: self._run(started))
            self._attempt = attempt
            attempt.ended.wait(_HEAD_START)
        if not attempt.is_open:
            return False
        attempt.ended.wait()
        return True

    def close(self) -> None:
        if socket := self._socket:
            socket.close()

    def _run(self, attempt: _Attempt) -> None:
        started_at = now()
        # Whatever is wrong with the server or the login, the waiting call meets it too, and reports it.
        with suppress(Exception), self._server.open_feed_socket(self._copy.cursor) as self._socket:
            # websockets follows a redirect, and leaves the token out at another origin. That one is not AgentIdP.
            if self._socket.request and "Authorization" in self._socket.request.headers:
                self._listen(self._socket, attempt)
        has_lasted = attempt.is_open and now() - started_at >= _LASTING
        self._pause = 0 if has_lasted else min(_LONGEST_PAUSE, max(_FIRST_PAUSE, self._pause * 2))
        self._socket, self._next_attempt_at = None, now() + self._pause
        attempt.ended.set()

    def _listen(self, socket: Connection, attempt: _Attempt) -> None:
        # One ping at a time, so that it is known which one a heartbeat answers.
        pinged_at: float | None = None
        read_at = ping_due_at = now()
        is_behind = False
        while not self._stop.is_set():
            if attempt.is_open and pinged_at is None and now() >= ping_due_at:
                pinged_at = now()
                ping_due_at = pinged_at + self._ping_every
                socket.send("ping")
            is_owed = pinged_at is not None or not attempt.is_open
            deadline = (pinged_at or read_at) + TIMEOUT if is_owed else ping_due_at
            try:
                # What has arrived already is taken first, so that one read makes up for many messages.
                message = json.loads(socket.recv(0 if is_behind else max(0, deadline - now())))
            except TimeoutError:
                if is_behind:
                    is_behind, read_at = False, now()
                    self._copy.read()
                elif is_owed:
                    return
                continue
            if message["type"] == "revocations":
                page = read_page(message)
                self._copy.add(message["after"], page)
                attempt.is_open = True
                is_behind |= page.has_more or page.cursor != self._copy.cursor
            elif message["type"] == "heartbeat" and pinged_at is not None:
                # However late it is read, it was made after the ping. It vouches only for a copy that ends with it.
                is_level = message["cursor"] == self._copy.cursor
                if is_level:
                    self._copy.freshness.confirm(pinged_at)
                pinged_at = None
                is_behind |= not is_level or now() - read_at >= _READ_EVERY
