# Made from _async/client.py by `npm run sdk:generate`.
from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import httpx
from typing_extensions import Self, Unpack

from .._auth import resource_auth
from .._login import Login
from .._options import Options, from_environment
from .._tokens import AccountToken
from ..models import TokenResponse
from .acting import Acting
from .api import Api
from .session import Session


class AgentIdPClient(Api):
    """Make one, and share it. Without a login it can only call public routes, such as the marketplace."""

    def __init__(
        self,
        base_url: str,
        client_id: str | None = None,
        client_secret: str | None = None,
        *,
        http: httpx.Client | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._session = Session(base_url, Login(client_id, client_secret, options), http, options)
        super().__init__(self._session)
        self.acting = Acting(self._session)
        self.base_url = base_url

    @classmethod
    def from_env(cls, *, http: httpx.Client | None = None, **options: Unpack[Options]) -> Self:
        """Reads AGENTIDP_API_URL, AGENTIDP_CLIENT_ID and, if it is set, AGENTIDP_ISSUER.

        Unless an option says how to log in, it takes the first of AGENTIDP_CLIENT_SECRET, AGENTIDP_PRIVATE_KEY and
        AGENTIDP_WORKLOAD_TOKEN_FILE.
        """
        base_url, client_id, client_secret, options = from_environment(options)
        return cls(base_url, client_id, client_secret, http=http, **options)

    def auth(
        self,
        resource: str,
        scopes: Sequence[str] | None = None,
        base_url: str | None = None,
        *,
        dpop: bool | None = None,
        token: TokenResponse | AccountToken | None = None,
    ) -> Any:
        """Adds a token for the resource, to requests for its origin (or that of `base_url`) only.

        A `token` from `acting` is presented in place of the client's own, and is never renewed.

        The result is an `httpx.Auth`, and also an `httpx2.Auth` where that is installed. No annotation can say so.
        """
        return resource_auth(self._session, resource, scopes, base_url or resource, dpop, token)

    def clear_token_cache(self) -> None:
        self._session.clear()

    def close(self) -> None:
        self._session.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
