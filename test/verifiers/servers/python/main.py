"""The contract is in ../../servers.ts. The argument names the adapter.

VERIFIER_ROOT_PATH is uvicorn's root path. With VERIFIER_BOUND_AT, the verifier logs in with DPoP at that issuer.
"""

import dataclasses
import json
import os
import socket
import sys
import threading

import uvicorn

from agentidp import AgentIdPClient, AgentIdPError
from agentidp.verifier import Approved, Verifier

SCOPES = {
    "/read": ["files:read"],
    "/write": ["files:read", "files:write"],
    "/approved": [],
    "/pay": ["pay:write"],
    "/{rest:path}": [],
}
APPROVALS = {"/approved": Approved("payment"), "/pay": Approved("payment", spend=True)}
METHODS = ["GET", "POST", "DELETE"]


def describe(agent):
    fields = {**dataclasses.asdict(agent), "expires_at": agent.expires_at.timestamp()}
    return {name[0] + name.title().replace("_", "")[1:]: value for name, value in fields.items()}


def by_path(apps):
    async def app(scope, receive, send):
        await apps.get(scope.get("path"), apps["/{rest:path}"])(scope, receive, send)

    return app


def with_asgi(verifier):
    from agentidp.verifier.asgi import VerifierMiddleware

    async def app(scope, receive, send):
        if scope["type"] == "lifespan":
            for _ in ("startup", "shutdown"):
                await send({"type": (await receive())["type"] + ".complete"})
            return
        caller = json.dumps(describe(scope["state"]["agent"]))
        if scope["type"] == "websocket":
            await send({"type": "websocket.accept"})
            await send({"type": "websocket.send", "text": caller})
            return await send({"type": "websocket.close"})
        await send({"type": "http.response.start", "status": 200, "headers": [(b"content-type", b"application/json")]})
        await send({"type": "http.response.body", "body": caller.encode()})

    return by_path({path: VerifierMiddleware(app, verifier, SCOPES[path], APPROVALS.get(path)) for path in SCOPES})


def with_fastapi(verifier):
    from fastapi import Depends, FastAPI, Security, WebSocket

    from agentidp.verifier.fastapi import Caller

    app = FastAPI()
    caller = Caller(app, verifier)
    for path, scopes in SCOPES.items():
        # Two guards on one request, which has only one proof and can spend its token only once.
        guard = caller.requiring(APPROVALS[path]) if path in APPROVALS else caller
        guards, any_caller = [Security(guard, scopes=scopes)], Depends(guard)

        @app.api_route(path, methods=METHODS, dependencies=guards)
        def answer(agent=any_caller):
            return describe(agent)

        @app.websocket(path, dependencies=guards)
        async def greet(socket: WebSocket, agent=any_caller):
            await socket.accept()
            await socket.send_json(describe(agent))
            await socket.close()

    return app


def with_fastmcp(verifier):
    from fastmcp import FastMCP
    from fastmcp.server.auth.middleware import RequireAuthMiddleware
    from starlette.responses import JSONResponse, Response
    from starlette.routing import Route

    from agentidp.verifier.fastmcp import AgentIdPProvider, current_agent

    async def answer(scope, receive, send):
        response = JSONResponse(describe(current_agent()))
        try:
            # As a tool does, because one MCP endpoint serves every action.
            if approval := APPROVALS.get(scope["path"]):
                await verifier.require(current_agent(), approval)
        except AgentIdPError as error:
            refusal = verifier.refusal(error, {})
            response = Response(refusal.body, refusal.status, refusal.headers)
        await response(scope, receive, send)

    def app_for(scopes):
        auth = AgentIdPProvider(verifier, scopes)
        app = FastMCP("files", auth=auth).http_app()
        # The suite does not speak MCP, so every path is guarded as FastMCP guards its endpoint.
        app.router.routes.append(Route("/{rest:path}", RequireAuthMiddleware(answer, auth.required_scopes)))
        return app

    return by_path({path: app_for(scopes) for path, scopes in SCOPES.items()})


env = os.environ
age = env.get("VERIFIER_MAX_FEED_AGE_MS")
verifier = Verifier(
    env["VERIFIER_RESOURCE"],
    client=AgentIdPClient.from_env(dpop=True, issuer=env["VERIFIER_BOUND_AT"]) if "VERIFIER_BOUND_AT" in env else None,
    revocation=env.get("VERIFIER_REVOCATION", "follow"),
    max_feed_age=age and int(age) / 1000,
    public_url=env.get("VERIFIER_PUBLIC_URL"),
    require_dpop=env.get("VERIFIER_REQUIRE_DPOP") == "true",
    advertised_issuer=env.get("VERIFIER_ADVERTISED_ISSUER"),
    scopes_supported=env.get("VERIFIER_SCOPES_SUPPORTED", "").split(),
)
app = {"asgi": with_asgi, "fastapi": with_fastapi, "fastmcp": with_fastmcp}[sys.argv[1]](verifier)
server = uvicorn.Server(
    uvicorn.Config(
        app,
        lifespan="on",
        log_level="warning",
        http="h11",
        h11_max_incomplete_event_size=128 * 1024,
        root_path=env.get("VERIFIER_ROOT_PATH", ""),
    )
)


def stop_at_end_of_input():
    sys.stdin.read()
    server.should_exit = True


threading.Thread(target=stop_at_end_of_input, daemon=True).start()
# Only on a socket that names its protocol does asyncio turn off Nagle's algorithm.
listener = socket.socket(proto=socket.IPPROTO_TCP)
listener.bind(("127.0.0.1", 0))
listener.listen()
print(listener.getsockname()[1], flush=True)
server.run([listener])
