"""How a client proves who it is, and presents its tokens."""

from __future__ import annotations

import os
import re
import threading
from dataclasses import dataclass, field
from typing import Any, Callable, Union

from ._errors import invalid_argument
from ._options import LOGIN_OPTIONS, Options
from ._signing import AssertionSigner, ProofSigner, read_file
from ._tokens import AccessToken, fits_header

JWT_BEARER_GRANT = "urn:ietf:params:oauth:grant-type:jwt-bearer"
_JWT_ASSERTION = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
_NEEDS_PROOF = "a client_secret, a private_key or a workload_token"


@dataclass(frozen=True)
class FixedToken:
    access_token: str = field(repr=False)
    token_type: str = "Bearer"


Presentable = Union[AccessToken, FixedToken]


def checked_workload_token(token: object) -> str:
    """So that neither a file's name nor another of the workload's secrets is sent by mistake."""
    if isinstance(token, str) and re.fullmatch(r"[\w-]+\.[\w-]+\.[\w-]+", token.strip(), re.ASCII):
        return token.strip()
    raise invalid_argument("workload_token must be a JWT, a pathlib.Path to one, or a function that gives one")


def _workload_source(given: Any) -> Callable[[], Any]:
    if isinstance(given, os.PathLike):
        return lambda: read_file("workload_token", given)
    if not callable(given):
        checked_workload_token(given)
    return lambda: given() if callable(given) else given


class Login:
    def __init__(self, client_id: str | None, client_secret: str | None, options: Options) -> None:
        ways = ["client_secret"] if client_secret else []
        ways += [name for name in LOGIN_OPTIONS if options.get(name) is not None]
        if len(ways) > 1:
            raise invalid_argument(f"Give only one of {' and '.join(ways)}")
        if client_id and not ways:
            raise invalid_argument(f"client_id needs {_NEEDS_PROOF}")
        if ways and ways != ["access_token"] and not client_id:
            raise invalid_argument(f"{ways[0]} needs a client_id")
        if "access_token" in ways and not fits_header(options["access_token"]):
            raise invalid_argument("access_token must be printable text without spaces")

        self._client_id, self._secret = client_id, client_secret
        self._signer = AssertionSigner(options["private_key"]) if "private_key" in ways else None
        self.workload = _workload_source(options["workload_token"]) if "workload_token" in ways else None
        self.fixed_token = FixedToken(options["access_token"]) if "access_token" in ways else None
        self._proofs = ProofSigner() if options.get("dpop") else None
        self._making_key = threading.Lock()

    def proofs(self) -> ProofSigner:
        with self._making_key:
            self._proofs = self._proofs or ProofSigner()
            return self._proofs

    def add_proof(self, form: dict[str, Any], issuer: str, workload_token: str | None) -> dict[str, Any]:
        if not self._client_id or self.fixed_token:
            raise invalid_argument(f"This call needs a client_id with {_NEEDS_PROOF}")
        form = {**form, "client_id": self._client_id}
        if self._secret:
            return {**form, "client_secret": self._secret}
        if workload_token and form.get("grant_type") == JWT_BEARER_GRANT and "assertion" not in form:
            return {**form, "assertion": workload_token}
        assertion = self._signer.sign(self._client_id, issuer) if self._signer else workload_token
        return {**form, "client_assertion_type": _JWT_ASSERTION, "client_assertion": assertion}

    def headers(self, token: Presentable, method: str, url: str, nonce: str | None = None) -> dict[str, str]:
        if token.token_type != "DPoP":
            return {"Authorization": f"Bearer {token.access_token}"}
        proof = self.proofs().sign(method, url, token.access_token, nonce)
        return {"Authorization": f"DPoP {token.access_token}", "DPoP": proof}
