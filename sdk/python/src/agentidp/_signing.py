"""Assertions and DPoP proofs. PyJWT is loaded on first use, because a client with a secret does without it."""

from __future__ import annotations

import base64
import hashlib
import json
import os
import time
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._errors import invalid_argument

ASSERTION_SECONDS = 120


def require_pyjwt(feature: str) -> None:
    try:
        import cryptography  # noqa: F401
        import jwt  # noqa: F401
    except ImportError as error:
        raise invalid_argument(f"{feature} needs the extra agentidp[keys]: pip install 'pyjwt[crypto]'") from error


def read_file(option: str, path: os.PathLike[str]) -> str:
    try:
        return Path(path).read_text("utf-8-sig").strip()
    except OSError as error:
        problem = error.strerror
    except ValueError:
        problem = "It is not UTF-8 text"
    raise invalid_argument(f"Cannot read {option} from {os.fspath(path)}: {problem}")


def _load(given: Any) -> tuple[Any, str | None]:
    """The key, and its algorithm if it names one."""
    import jwt
    from cryptography.hazmat.primitives.serialization import load_pem_private_key

    if isinstance(given, bytes):
        given = given.decode()
    if isinstance(given, str) and given.lstrip().startswith("{"):
        given = json.loads(given)
    if isinstance(given, Mapping):
        return jwt.PyJWK({name: value for name, value in given.items() if name != "alg"}).key, given.get("alg")
    if isinstance(given, str):
        # Environment variables often hold a PEM's line breaks as \n.
        return load_pem_private_key(given.replace("\\n", "\n").encode(), None), None
    return given, None


def _algorithm_for(key: Any, named: str | None) -> str | None:
    from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa

    if isinstance(key, rsa.RSAPrivateKey):
        return "PS256" if named == "PS256" else "RS256"
    if isinstance(key, ec.EllipticCurvePrivateKey) and isinstance(key.curve, ec.SECP256R1):
        return "ES256"
    return "EdDSA" if isinstance(key, ed25519.Ed25519PrivateKey) else None


class AssertionSigner:
    """RFC 7523 §2.2."""

    def __init__(self, private_key: Any) -> None:
        require_pyjwt("Logging in with private_key")
        if isinstance(private_key, os.PathLike):
            private_key = read_file("private_key", private_key)
        try:
            key, named = _load(private_key)
        except Exception:
            # Its message can quote the key.
            key, named = None, None
        algorithm = _algorithm_for(key, named)
        if algorithm is None:
            raise invalid_argument(
                "private_key must be a private RSA, P-256 or Ed25519 key without a passphrase: "
                "a PEM, a JWK, or a pathlib.Path to a file that has one"
            )
        self._key, self._algorithm = key, algorithm

    def sign(self, client_id: str, issuer: str) -> str:
        import jwt

        expiry = int(time.time()) + ASSERTION_SECONDS
        claims = {"iss": client_id, "sub": client_id, "aud": issuer, "jti": str(uuid.uuid4()), "exp": expiry}
        return jwt.encode(claims, self._key, self._algorithm)


class ProofSigner:
    """RFC 9449 §4.2, with a key that is made here and never leaves the process."""

    def __init__(self) -> None:
        require_pyjwt("DPoP")
        from cryptography.hazmat.primitives.asymmetric import ec
        from jwt.algorithms import ECAlgorithm

        self._key = ec.generate_private_key(ec.SECP256R1())
        self._header = {"typ": "dpop+jwt", "jwk": json.loads(ECAlgorithm.to_jwk(self._key.public_key()))}

    def sign(self, method: str, url: str, access_token: str | None = None, nonce: str | None = None) -> str:
        import jwt

        claims = {"jti": str(uuid.uuid4()), "htm": method, "htu": url, "iat": int(time.time())}
        if access_token:
            digest = hashlib.sha256(access_token.encode()).digest()
            claims["ath"] = base64.urlsafe_b64encode(digest).rstrip(b"=").decode()
        if nonce:
            claims["nonce"] = nonce
        return jwt.encode(claims, self._key, "ES256", self._header)
