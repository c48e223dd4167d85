"""The verifier as a FastAPI dependency."""

# FastAPI reads the dependency's annotations, so this module does not postpone them.
import copy
import json
from typing import Optional

from ._approvals import Approved, checked_approval
from ._claims import VerifiedAgent
from ._connection import MetadataMiddleware, authenticate
from ._extras import needing
from ._refusal import Answer, scope_list
from ._verifier import Verifier

with needing("fastapi"):
    from fastapi import FastAPI, HTTPException, Response
    from fastapi.openapi.models import HTTPBearer
    from fastapi.requests import HTTPConnection
    from fastapi.security import SecurityScopes
    from fastapi.security.base import SecurityBase

__all__ = ["Caller"]


class _Refusal(HTTPException):
    """FastAPI's own handler would send the same status and challenge, with the body under `detail`."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer.status, json.loads(answer.body), answer.headers)
        self.answer = answer


async def _send_refusal(_: HTTPConnection, error: Exception) -> Response:
    if not isinstance(error, _Refusal):
        raise error
    return Response(error.answer.body, error.answer.status, error.answer.headers)


class Caller(SecurityBase):
    """A dependency that gives the `VerifiedAgent`. Use it as `Security(caller, scopes=[...])`, or with `Depends`.

    It also makes the app serve the RFC 9728 metadata, and close the verifier at shutdown.
    """

    def __init__(self, app: FastAPI, verifier: Verifier) -> None:
        self.model = HTTPBearer(bearerFormat="JWT")
        self.scheme_name = "AgentIdP"
        self._verifier = verifier
        self._approval: Optional[Approved] = None
        app.add_middleware(MetadataMiddleware, verifier=verifier)
        app.add_exception_handler(_Refusal, _send_refusal)

    def requiring(self, approval: Approved) -> "Caller":
        """The same dependency, for a route that also needs a person's approval."""
        stricter = copy.copy(self)
        stricter._approval = checked_approval(approval)
        return stricter

    async def __call__(self, connection: HTTPConnection, needed: SecurityScopes) -> VerifiedAgent:
        outcome = await authenticate(self._verifier, connection.scope, scope_list(needed.scopes), self._approval)
        if isinstance(outcome, Answer):
            raise _Refusal(outcome)
        return outcome
