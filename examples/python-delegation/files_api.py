"""The API that both agents call. It has one report, and takes a summary of it."""

from urllib.parse import urlsplit

import uvicorn
from agentidp.verifier import VerifiedAgent, Verifier
from agentidp.verifier.asgi import VerifierMiddleware
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.routing import Route

from logins import FILES_URL, log_in

REPORT = "Sales rose in March. The north sold the most, and the south opened two shops."

# Asking about each request makes a revocation hold at the very next one. The default follows a feed, with no call.
verifier = Verifier(FILES_URL, client=log_in("files-api"), revocation="introspect")


def needs(scope: str) -> list[Middleware]:
    return [Middleware(VerifierMiddleware, verifier, [scope])]


async def read_report(request: Request) -> JSONResponse:
    caller: VerifiedAgent = request.state.agent
    return JSONResponse({"text": REPORT, "caller": caller.proven_agent_id, "for": caller.subject})


async def write_summary(request: Request) -> JSONResponse:
    request.app.state.summary = (await request.body()).decode(errors="replace")
    return JSONResponse({"saved": request.app.state.summary})


app = Starlette(
    routes=[
        Route("/report", read_report, middleware=needs("files:read")),
        Route("/summary", write_summary, methods=["PUT"], middleware=needs("files:write")),
    ]
)
uvicorn.run(app, host="127.0.0.1", port=urlsplit(FILES_URL).port or 80, log_level="warning")
