"""What arrives after a request was let in, on a real server. The argument names a case, which fails by raising."""

import asyncio
import json
import os
import socket
import sys
from contextlib import suppress

import uvicorn
from fastapi import Depends, FastAPI, Request, WebSocket
from fastmcp import Client, FastMCP
from fastmcp.server import create_proxy
from fastmcp.server.dependencies import get_http_headers
from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed

from agentidp import AgentIdPClient, AgentIdPError
from agentidp.verifier import Verifier
from agentidp.verifier.asgi import VerifierMiddleware
from agentidp.verifier.fastapi import Caller
from agentidp.verifier.fastmcp import AgentIdPProvider

GIVEN = json.loads(os.environ["GIVEN"])
TOKEN = GIVEN["token"]
CALL = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": {"name": "act"}}).encode()
verifier = Verifier(GIVEN["resource"], revocation=GIVEN["revocation"])
done, servers = [], []


async def serve(app):
    listener = socket.create_server(("127.0.0.1", 0))
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning"))
    servers.append(asyncio.create_task(server.serve([listener])))
    while not server.started:
        await asyncio.sleep(0.01)
    return listener.getsockname()[1]


async def stop():
    """Revokes the token, and waits until the verifier must have looked again."""
    await asyncio.to_thread(AgentIdPClient.from_env().tokens.revoke, TOKEN)
    with suppress(AgentIdPError):
        while await verifier.verify_token(TOKEN):
            await asyncio.sleep(0.02)
    await asyncio.sleep(1.1)


async def hold(port):
    """Sends all of a request but the end of its body. The result sends that, and gives the answer."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(
        f"POST /mcp HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {TOKEN}\r\nConnection: close\r\n"
        "Accept: application/json, text/event-stream\r\nContent-Type: application/json\r\n"
        f"Expect: 100-continue\r\nTransfer-Encoding: chunked\r\n\r\n{len(CALL):x}\r\n".encode()
    )
    # The server says this when the app first reads, so the token has passed.
    assert b" 100 " in await reader.readuntil(b"\r\n\r\n")
    writer.write(CALL + b"\r\n")

    async def finish():
        writer.write(b"0\r\n\r\n")
        return (await reader.read()).decode()

    return finish


async def refuses_a_held_body(port):
    slow, held = await hold(port), await hold(port)
    await asyncio.sleep(1.1)
    assert (await slow()).startswith("HTTP/1.1 200") and done == ["act"]
    await stop()
    answer = await held()
    assert done == ["act"], "It acted after the stop"
    assert answer.startswith("HTTP/1.1 401") and "has been revoked" in answer, answer


def api(is_dependency):
    app = FastAPI()
    guards = [Depends(Caller(app, verifier))] if is_dependency else []

    @app.post("/mcp", dependencies=guards)
    async def act(request: Request):
        done.append((await request.json())["params"]["name"])

    @app.websocket("/", dependencies=guards)
    async def echo(socket: WebSocket):
        await socket.accept()
        async for text in socket.iter_text():
            await socket.send_text(text)

    return app if is_dependency else VerifierMiddleware(app, verifier)


async def held_tool_call():
    mcp = FastMCP("tools", auth=AgentIdPProvider(verifier))
    mcp.tool(lambda: done.append("act"), name="act")
    await refuses_a_held_body(await serve(mcp.http_app(stateless_http=True)))


async def held_body():
    await refuses_a_held_body(await serve(api(is_dependency=True)))


async def open_socket():
    headers = {"Authorization": f"Bearer {TOKEN}"}
    ports = [await serve(api(is_dependency)) for is_dependency in (False, True)]
    sockets = [await connect(f"ws://127.0.0.1:{port}/", additional_headers=headers, proxy=None) for port in ports]

    async def echo(socket):
        await socket.send("hello")
        try:
            return await socket.recv()
        except ConnectionClosed as closed:
            return closed.rcvd.code, closed.rcvd.reason

    await asyncio.sleep(1.1)
    assert [await echo(each) for each in sockets] == ["hello"] * 2
    await stop()
    assert (answers := [await echo(each) for each in sockets]) == [(1008, "The token has been revoked")] * 2, answers


async def proxied_tool():
    upstream = FastMCP("upstream")
    upstream.tool(lambda: json.dumps(get_http_headers(include_all=True)), name="headers")
    address = f"http://127.0.0.1:{await serve(upstream.http_app())}/mcp"
    port = await serve(create_proxy(address, auth=AgentIdPProvider(verifier)).http_app())
    async with Client(f"http://127.0.0.1:{port}/mcp", auth=TOKEN) as client:
        seen = (await client.call_tool("headers")).content[0].text
    assert "host" in seen and TOKEN not in seen, "The token reached another server"


async def main():
    await globals()[sys.argv[1]]()
    # The servers are not waited for.
    os._exit(0)


asyncio.run(main())
