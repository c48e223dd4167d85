from __future__ import annotations

import random
import threading
from typing import Callable

from .._errors import AgentIdPError
from ._feed_socket import FeedSocket
from ._revocations import RevocationList
from ._server import Server

_LONGEST_WAIT = 25
_RETRY = 0.5
_LONGEST_PAUSE = 15.0


class Follower:
    """Hears of each revocation at once: over a socket or, while there is none, by a call that waits at the server."""

    def __init__(
        self, server: Server, copy: RevocationList, max_age: float, on_error: Callable[[BaseException], None]
    ) -> None:
        self._copy = copy
        self._on_error = on_error
        self._stop = threading.Event()
        self._wait = min(_LONGEST_WAIT, max(1, int(max_age / 3)))
        self._socket = FeedSocket(server, copy, self._wait, self._stop) if server.can_open_sockets else None

    def run(self) -> None:
        is_connected = False
        pause_after_refusal = _RETRY
        while not self._stop.is_set():
            try:
                if is_connected and self._socket and self._socket.follow():
                    is_connected = False
                    continue
                self._copy.read(self._wait if is_connected else 0)
                is_connected, pause_after_refusal = True, _RETRY
            except Exception as error:
                if self._stop.is_set():
                    return
                is_connected, pause = False, _RETRY
                if not (isinstance(error, AgentIdPError) and error.is_transient):
                    # A refusal may itself mean a revocation: suspending an organization ends the verifier's token too.
                    self._copy.freshness.distrust()
                    # A fault is soon over. A refusal lasts until someone acts, and each one is an audit event.
                    pause, pause_after_refusal = pause_after_refusal, min(_LONGEST_PAUSE, pause_after_refusal * 2)
                self._on_error(error)
                self._stop.wait(pause * random.uniform(1, 2))

    def stop(self) -> None:
        self._stop.set()
        if self._socket:
            self._socket.close()
