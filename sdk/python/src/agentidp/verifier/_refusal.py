from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .._errors import AgentIdPError, invalid_argument

PROOF_ALGORITHMS = ["ES256", "EdDSA", "Ed25519", "RS256", "PS256"]

# Proxies refuse an answer whose headers are over a few KB, and a token can hold more scopes than that.
_LONGEST_SCOPE = 1024
_NOT_QUOTABLE = re.compile(r"[^ !#-\[\]-~]")


@dataclass(frozen=True)
class Answer:
    """An HTTP response for the server to send."""

    status: int
    headers: dict[str, str]
    body: bytes


def json_answer(status: int, headers: Mapping[str, str], body: Mapping[str, object]) -> Answer:
    return Answer(status, {"Content-Type": "application/json", **headers}, json.dumps(body).encode())


def invalid_token(problem: str) -> AgentIdPError:
    return AgentIdPError("invalid_token", f"The token {problem}", 401)


def invalid_proof(problem: str) -> AgentIdPError:
    return AgentIdPError("invalid_dpop_proof", f"The DPoP proof {problem}", 401)


def missing_token() -> AgentIdPError:
    return AgentIdPError("missing_token", "Send an access token in the Authorization header", 401)


def cannot_check(cause: BaseException) -> AgentIdPError:
    """Never a 401, whatever AgentIdP told the verifier: the caller's token may be fine."""
    error = AgentIdPError("temporarily_unavailable", "Tokens cannot be checked at the moment", 503, retry_after=1)
    error.__cause__ = cause
    return error


def scope_list(scopes: Sequence[str]) -> list[str]:
    # A string is a sequence too, of its letters.
    if isinstance(scopes, str) or not all(isinstance(scope, str) and scope.split() == [scope] for scope in scopes):
        raise invalid_argument('Scopes must be a list with one scope in each item, like ["files:read", "files:write"]')
    return list(scopes)


def check_scopes(needed: Sequence[str], held: Sequence[str]) -> None:
    missing = [scope for scope in needed if scope not in held]
    if not missing:
        return
    # An MCP client asks for just what a challenge names, so it would lose the scopes that it holds.
    both = list(dict.fromkeys([*held, *needed]))
    details = {"scopes": list(needed) if len(" ".join(both)) > _LONGEST_SCOPE else both}
    raise AgentIdPError("insufficient_scope", f"The token lacks the scope {' '.join(missing)}", 403, details)


def refusal_answer(error: AgentIdPError, schemes: list[str], metadata_url: str | None, scopes: Sequence[str]) -> Answer:
    """RFC 6750 §3, RFC 9449 §7.1 and RFC 9728 §5.1. The first scheme is the one that the error is about."""
    body = {"error": error.code, "error_description": error.message}
    if error.http_status == 503:
        return json_answer(503, {"Retry-After": str(error.retry_after)}, body)
    challenges = []
    for scheme in schemes:
        # RFC 6750 §3.1: a caller that sent no token is told no error.
        has_error = scheme == schemes[0] and error.code != "missing_token"
        parameters = {
            **(body if has_error else {}),
            "algs": " ".join(PROOF_ALGORITHMS) if scheme == "DPoP" else None,
            "scope": " ".join((error.details or {}).get("scopes", scopes)),
            "resource_metadata": metadata_url,
        }
        listed = ", ".join(f'{name}="{_NOT_QUOTABLE.sub("?", value)}"' for name, value in parameters.items() if value)
        # RFC 6750 §3: a challenge has at least one parameter.
        challenges.append(f"{scheme} {listed}" if listed else f'{scheme} realm="api"')
    return json_answer(error.http_status, {"WWW-Authenticate": ", ".join(challenges)}, body)
