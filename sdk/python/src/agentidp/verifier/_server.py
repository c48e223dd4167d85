from __future__ import annotations

import logging
from contextlib import AbstractContextManager
from typing import Any, Literal
from urllib.parse import urlencode

import httpx
from websockets.sync.client import connect
from websockets.sync.connection import Connection

from .._options import Options
from .._sync.client import AgentIdPClient
from .._sync.session import Session
from .._wire import Call
from ._feed import FeedPage, read_page

# A request waits for these calls, so they get one short try.
TIMEOUT = 5.0

Question = Literal["introspect", "spend"]

# At the level DEBUG, websockets logs the handshake with its token. No setting of the application reaches this logger.
_SOCKET_LOG = logging.Logger("agentidp.verifier.socket", logging.CRITICAL)


def _read_keys(body: Any) -> list[dict[str, Any]]:
    return [{**jwk} for jwk in body["keys"]]


class Server:
    """AgentIdP, as one process of a verifier calls it. It has the client's login, and a token of its own."""

    def __init__(self, client: AgentIdPClient) -> None:
        given = client._session
        # A login for `tokens:read` alone has a reserve at the server, and is outside the quotas.
        options: Options = {**given._options, "scopes": ["tokens:read"], "timeout": TIMEOUT, "max_retries": 0}
        self._session = Session(client.base_url, given.login, None if given._owns_http else given._http, options)
        # A socket would go round the caller's own httpx client, and so round any proxy or certificate that it is for.
        self.can_open_sockets = given._owns_http

    def token(self) -> str:
        return self._session.presentable(None, None).access_token

    def keys(self) -> list[dict[str, Any]]:
        root = self._session.root
        return self._session.call(Call("GET", [".well-known", "jwks.json"], _read_keys, base=root, is_public=True))

    def is_active(self, token: str, question: Question) -> bool:
        return self._session.call(
            Call("POST", ["token", question], lambda body: body["active"] is True, form={"token": token})
        )

    def revocations(self, after: str, wait: int) -> FeedPage:
        query = {"after": after, "wait": wait}
        return self._session.call(Call("GET", ["revocations"], read_page, query, timeout=wait + TIMEOUT))

    def open_feed_socket(self, after: str) -> AbstractContextManager[Connection]:
        session, path = self._session, "/api/v1/revocations"
        url = f"ws{session.root.removeprefix('http')}{path}?{urlencode({'after': after})}"
        headers = session.login.headers(session.presentable(None, None), "GET", session.addresses.public_root + path)
        return connect(
            url,
            additional_headers=headers,
            # The socket trusts the authorities that the calls do.
            ssl=httpx.create_ssl_context() if url.startswith("wss:") else None,
            open_timeout=TIMEOUT,
            # The feed has pings of its own, and an end that has gone silent is not waited for.
            ping_interval=None,
            close_timeout=0,
            logger=_SOCKET_LOG,
        )

    def close(self) -> None:
        self._session.close()
