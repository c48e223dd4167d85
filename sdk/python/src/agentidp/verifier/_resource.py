from __future__ import annotations

import re
from urllib.parse import quote

import httpx

from .._errors import invalid_argument
from ._claims import Claims, audiences_of
from ._refusal import cannot_check

_WELL_KNOWN = "/.well-known/oauth-protected-resource"
_LONGEST_URL = 64 * 1024
_DEFAULT_PORTS = {"http": 80, "https": 443}
_ESCAPE = re.compile("%([0-9A-Fa-f]{2})")
_ABSOLUTE = re.compile("https?://[^/]*", re.IGNORECASE)


def _parse(text: str) -> httpx.URL | None:
    try:
        url = httpx.URL(text)
        is_whole = url.scheme and (url.raw_host or url.scheme not in _DEFAULT_PORTS)
    except (httpx.InvalidURL, TypeError, ValueError):
        return None
    return url if is_whole else None


def _origin_of(url: httpx.URL) -> str:
    host = url.netloc.decode().lower().removesuffix(f":{_DEFAULT_PORTS.get(url.scheme)}")
    return f"{url.scheme}://{host}"


def _path_of(target: str) -> str:
    """Of a URL or a request line's target, in one spelling (RFC 3986 §6.2.2). Empty if it cannot be read."""
    if len(target) > _LONGEST_URL:
        return ""
    path = target.partition("#")[0].partition("?")[0]
    if origin := _ABSOLUTE.match(path):
        path = path[origin.end() :] or "/"
    if not path.startswith("/"):
        return ""
    # Clients and frameworks differ in what they escape.
    escaped = quote(path, safe="/%!$&'()*+,;=:@", errors="replace")
    return _ESCAPE.sub(lambda escape: quote(bytes.fromhex(escape[1]), safe=""), escaped)


def address_of(text: str) -> str | None:
    """A URL without its query, spelt as `addresses_of` spells it."""
    url = _parse(text)
    return None if url is None else _origin_of(url) + _path_of(url.raw_path.decode())


def _normalize(identifier: str) -> str:
    """As AgentIdP compares identifiers: as URLs, without a trailing slash."""
    url = _parse(identifier)
    if url is None:
        return identifier
    whole = _origin_of(url) + url.raw_path.decode() if url.scheme in _DEFAULT_PORTS else str(url)
    start, _, query = whole.partition("?")
    return start.rstrip("/") + (f"?{query}" if query else "")


class ResourceIdentity:
    """What the protected API is called, and where it is."""

    def __init__(self, identifier: str, public_url: str | None) -> None:
        url = _parse(identifier)
        if url is None:
            raise invalid_argument("resource must be the API's identifier, which is a URI")
        self._identifier = _normalize(identifier)
        own_origin = _origin_of(url) if url.scheme in _DEFAULT_PORTS else None
        # Where callers reach the server's `/`. The prefix is the path that a proxy strips.
        self._origin, self._prefix = own_origin, ""
        if public_url is not None:
            base = _parse(public_url)
            if base is None or base.scheme not in _DEFAULT_PORTS or base.userinfo or re.search("[?#]", public_url):
                raise invalid_argument("public_url must be an http or https URL, without credentials or a query")
            self._origin, self._prefix = _origin_of(base), _path_of(base.raw_path.decode()).rstrip("/")

        path = _path_of(url.raw_path.decode()).rstrip("/") if own_origin else ""
        inner_path = path.removeprefix(self._prefix) if f"{path}/".startswith(f"{self._prefix}/") else path
        # RFC 9728 §3.1: the well-known part goes between the host and the identifier's path. A proxy that passes on
        # only its prefix would not send that here, so challenges name a place under the prefix (§5.1).
        self.metadata_paths = list(dict.fromkeys([_WELL_KNOWN + path, _WELL_KNOWN + inner_path]))
        self.metadata_url: str | None = None
        # §3.3: clients discard metadata that is anywhere but at the identifier's own origin.
        if own_origin and own_origin == self._origin:
            query = f"?{url.query.decode()}" if url.query else ""
            self.metadata_url = own_origin + self._prefix + _WELL_KNOWN + inner_path + query

    def is_audience_of(self, claims: Claims) -> bool:
        return any(each == self._identifier or _normalize(each) == self._identifier for each in audiences_of(claims))

    def addresses_of(self, target: str) -> list[str]:
        """What the caller may have called. Never from Host, Forwarded or X-Forwarded-*, which the caller can choose."""
        if self._origin is None:
            raise cannot_check(invalid_argument("To check DPoP proofs, this verifier needs the option public_url"))
        # Dot segments are left in, because Python's routers leave them in: `/a/../b` does not reach the route `/b`.
        base, path = self._origin + self._prefix, _path_of(target)
        if not path:
            # A bare origin matches no proof.
            return [self._origin]
        # A proxy turns both `/svc` and `/svc/` into `/`.
        return [f"{base}/", base] if path == "/" else [base + path]

    def is_metadata_address(self, target: str) -> bool:
        return _WELL_KNOWN in target and _path_of(target).rstrip("/") in self.metadata_paths
