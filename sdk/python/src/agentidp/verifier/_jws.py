"""What tokens and proofs have in common."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from jwt import PyJWK

# Base64 decoders pass over white space and padding, which would give one token countless spellings.
COMPACT_JWS = re.compile(r"[\w-]+\.[\w-]+\.[\w-]+", re.ASCII)

# RFC 7518 §3.3 sets the least. The most keep a caller from choosing how long a check takes.
_RSA_BITS = range(2048, 8192 + 1)
_MOST_EXPONENT_BITS = 31
_KEY_TYPES = {
    "RS256": ("RSA", None),
    "PS256": ("RSA", None),
    "ES256": ("EC", "P-256"),
    "EdDSA": ("OKP", "Ed25519"),
    "Ed25519": ("OKP", "Ed25519"),
}


def has_type(header: Mapping[str, Any], wanted: str) -> bool:
    """RFC 7515 §4.1.9."""
    return str(header.get("typ")).lower().removeprefix("application/") == wanted


def public_key(jwk: dict[str, Any], algorithm: str) -> Any:
    """Raises unless the JWK is a public key that may be used with this algorithm."""
    if "d" in jwk or jwk.get("use", "sig") != "sig" or _KEY_TYPES[algorithm] != (jwk["kty"], jwk.get("crv")):
        raise ValueError("The key is not a public key for this algorithm")
    key = PyJWK(jwk, "EdDSA" if algorithm == "Ed25519" else algorithm).key
    if jwk["kty"] == "RSA" and (key.key_size not in _RSA_BITS or key.public_numbers().e >> _MOST_EXPONENT_BITS):
        raise ValueError("The key is too short or too long")
    return key
