from __future__ import annotations

import hashlib
import inspect
import json
import time
from collections.abc import Awaitable
from datetime import datetime, timezone
from typing import Any, Callable, Union

from jwt import PyJWS
from jwt.algorithms import OKPAlgorithm
from jwt.utils import base64url_encode

from ._freshness import now
from ._jws import COMPACT_JWS, has_type, public_key
from ._refusal import PROOF_ALGORITHMS, cannot_check, invalid_proof
from ._resource import address_of

ProofStore = Callable[[str, datetime], Union[bool, Awaitable[bool]]]
"""Records a proof's id until a time, and says whether it was new. It must do both in one step."""

# How far a proof's `iat` may be from now, either way.
_WINDOW = 60
_LONGEST_PROOF = 16 * 1024
_LONGEST_ID = 256
# RFC 7638 §3.2, in its order.
_THUMBPRINT_MEMBERS = {"EC": ("crv", "kty", "x", "y"), "OKP": ("crv", "kty", "x"), "RSA": ("e", "kty", "n")}

# RFC 9864 gives EdDSA on this curve a name of its own.
_JWS = PyJWS([name for name in PROOF_ALGORITHMS if name != "Ed25519"])
_JWS.register_algorithm("Ed25519", OKPAlgorithm())


class MemoryProofStore:
    """It has no lock, which a forked process could inherit while it is held. `setdefault` is one step."""

    def __init__(self) -> None:
        self._used: dict[str, tuple[float]] = {}
        self._swept_at = now()

    def __call__(self, proof_id: str, until: datetime) -> bool:
        moment = now()
        if moment - self._swept_at > _WINDOW:
            self._swept_at = moment
            for each, (used_at,) in self._used.copy().items():
                # A proof from the future lasts for two windows. The third is for a check that is under way.
                if moment - used_at > 3 * _WINDOW:
                    self._used.pop(each, None)
        entry = (moment,)
        return self._used.setdefault(proof_id, entry) is entry


def _hash(text: str) -> str:
    return base64url_encode(hashlib.sha256(text.encode()).digest()).decode()


def _read(proof: str) -> tuple[dict[str, Any], str]:
    """Gives its claims, and the thumbprint of the key that signed it."""
    header = _JWS.get_unverified_header(proof)
    if not COMPACT_JWS.fullmatch(proof) or not has_type(header, "dpop+jwt"):
        raise ValueError("It is not a proof")
    jwk = header["jwk"]
    claims = json.loads(_JWS.decode(proof, public_key(jwk, header["alg"]), PROOF_ALGORITHMS))
    members = {name: jwk[name] for name in _THUMBPRINT_MEMBERS[jwk["kty"]]}
    return {**claims}, _hash(json.dumps(members, separators=(",", ":")))


async def check_proof(proof: str | None, method: str, urls: list[str], token: str, jkt: str, store: ProofStore) -> None:
    """RFC 9449 §4.3. `urls` are the spellings of the request's address."""
    if proof is None:
        raise invalid_proof("is missing")
    if len(proof) > _LONGEST_PROOF:
        raise invalid_proof(f"is longer than {_LONGEST_PROOF} characters")
    try:
        claims, thumbprint = _read(proof)
    except Exception:
        # The caller chose every value and its type, so the libraries can raise anything.
        raise invalid_proof("must be one JWT of type dpop+jwt, signed by the public key in its header") from None
    jti, htu, iat = claims.get("jti"), claims.get("htu"), claims.get("iat")
    if not isinstance(jti, str) or not 0 < len(jti) <= _LONGEST_ID:
        raise invalid_proof("must have a jti")
    if claims.get("htm") != method:
        raise invalid_proof(f"must have {method} as htm")
    if not isinstance(htu, str) or address_of(htu) not in urls:
        raise invalid_proof(f"must have {urls[0]} as htu")
    if not isinstance(iat, (int, float)) or not time.time() - _WINDOW <= iat <= time.time() + _WINDOW:
        raise invalid_proof("must have the present time as iat")
    if claims.get("ath") != _hash(token):
        raise invalid_proof("must have the token's hash as ath")
    if thumbprint != jkt:
        raise invalid_proof("is not by the key that the token is bound to")

    try:
        outcome = store(f"{jkt} {jti}", datetime.fromtimestamp(iat + _WINDOW, timezone.utc))
        is_new = await outcome if inspect.isawaitable(outcome) else outcome
    except Exception as error:
        raise cannot_check(error) from error
    if not is_new:
        raise invalid_proof("has been used")
