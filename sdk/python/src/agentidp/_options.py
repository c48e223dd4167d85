"""What a client is given, and where that sends it."""

from __future__ import annotations

import os
import re
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
from typing_extensions import TypedDict

from ._errors import invalid_argument

LOGIN_OPTIONS = ("private_key", "workload_token", "access_token")
_ORGANIZATION_ISSUER = re.compile(r"(https?://[^@?#]+)(/o/[0-9a-f-]{36})/*")


class Options(TypedDict, total=False):
    private_key: Any
    """A PEM, a JWK, a Path to either, or a key of `cryptography`. Its public half must be one of the agent's keys."""
    workload_token: str | os.PathLike[str] | Callable[[], str | Awaitable[str]]
    """The platform's OIDC token, which must match a trust rule. A Path or a function is read again for each login."""
    access_token: str
    """A token that is used as it is, and never renewed: a delegated one, a person's or the operator's."""
    organization_issuer: str
    """Logs in at the organization's own issuer, in place of the shared one. Requests still go to the base URL."""
    issuer: str
    """The server's OIDC_ISSUER, which assertions and proofs name, if neither organization_issuer nor base_url does."""
    dpop: bool
    """Binds every token to a key. `auth` does that anyway for a resource that requires it."""
    scopes: Sequence[str]
    """What tokens ask for. The default is all that the agent is allowed."""
    timeout: float
    """Seconds for one attempt. The default is 30."""
    max_retries: int
    """The default is 2."""
    max_retry_wait: float
    """The most seconds that one call waits between attempts, in all. The default is 30."""


@dataclass(frozen=True)
class Addresses:
    root: str
    """Where requests go."""
    public_root: str
    """What the server calls itself."""
    organization_path: str
    """Empty for a client that logs in at the shared issuer."""

    @property
    def issuer(self) -> str:
        return self.public_root + self.organization_path

    @property
    def token_path(self) -> list[str]:
        return f"{self.organization_path or '/api/v1'}/token".split("/")[1:]


def _split(name: str, text: str) -> tuple[str, str]:
    """The server's address, and the path that an organization's issuer has after it."""
    try:
        url = httpx.URL(text)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host or url.userinfo or "?" in str(url) or "#" in str(url):
        raise invalid_argument(f"{name} must be an http or https URL, without credentials or a query")
    root = str(url).rstrip("/").removesuffix("/api/v1")
    parts = _ORGANIZATION_ISSUER.fullmatch(root)
    return (parts[1], parts[2]) if parts else (root, "")


def locate(base_url: str, options: Options) -> Addresses:
    """An organization's issuer that is given as the base URL stands for both."""
    root, path = _split("base_url", base_url)
    public_root = _split("issuer", options["issuer"])[0] if options.get("issuer") else root
    if "organization_issuer" in options:
        parts = _ORGANIZATION_ISSUER.fullmatch(str(options["organization_issuer"]))
        if not parts:
            raise invalid_argument("organization_issuer must be like https://id.example.com/o/{organizationId}")
        if path not in ("", parts[2]):
            raise invalid_argument("base_url and organization_issuer name different organizations")
        public_root, path = parts[1], parts[2]
    return Addresses(root, public_root, path)


def from_environment(given: Options) -> tuple[str, str | None, str | None, Options]:
    """A client's arguments. A way to log in that is given takes the place of the environment's."""

    def read(name: str) -> str:
        return os.environ.get(f"AGENTIDP_{name}", "").strip()

    found: Options = {"issuer": read("ISSUER")} if read("ISSUER") else {}
    client_id, secret, needed = None, None, ["API_URL"]
    if given.get("access_token") is None:
        client_id = read("CLIENT_ID")
        needed.append("CLIENT_ID")
    if all(given.get(name) is None for name in LOGIN_OPTIONS):
        if read("CLIENT_SECRET"):
            secret = read("CLIENT_SECRET")
        elif read("PRIVATE_KEY"):
            found["private_key"] = read("PRIVATE_KEY")
        elif read("WORKLOAD_TOKEN_FILE"):
            found["workload_token"] = Path(read("WORKLOAD_TOKEN_FILE"))
        else:
            needed.append("CLIENT_SECRET")
    if missing := [f"AGENTIDP_{name}" for name in needed if not read(name)]:
        advice = ". For a local stack, run: set -a; . .data/admin.env; set +a" if not read("API_URL") else ""
        raise invalid_argument(f"Missing from the environment: {', '.join(missing)}{advice}")
    return read("API_URL"), client_id, secret, {**found, **given}
