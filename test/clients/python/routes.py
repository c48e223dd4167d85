"""Calls every method of both clients with no server behind them, and prints the requests that each client made."""

import asyncio
import contextlib
import inspect
import json

import httpx

from agentidp import AgentIdPClient, AgentIdPError, AsyncAgentIdPClient


async def requests_of(kind, http):
    seen = set()

    def answer(request):
        seen.add(f"{request.method} {request.url.path}")
        if request.url.path.endswith("/token"):
            return httpx.Response(200, json={"access_token": "t", "token_type": "Bearer", "expires_in": 9, "scope": ""})
        return httpx.Response(404, json={"code": "NOT_FOUND"})

    for issuer in {}, {"organization_issuer": "http://127.0.0.1/o/00000000-0000-0000-0000-000000000000"}:
        client = kind("http://127.0.0.1", "id", "secret", http=http(transport=httpx.MockTransport(answer)), **issuer)
        sections = [section for section in vars(client).values() if hasattr(section, "_iterate")]
        for name, method in (pair for section in sections for pair in inspect.getmembers(section, inspect.ismethod)):
            if name.startswith("_"):
                continue
            parameters = inspect.signature(method).parameters.values()
            needed = {
                each.name: "{}" for each in parameters if each.default is each.empty and each.kind != each.VAR_KEYWORD
            }
            with contextlib.suppress(AgentIdPError):
                result = method(**needed)
                if inspect.isawaitable(result):
                    await result
    return sorted(seen)


kinds = [(AgentIdPClient, httpx.Client), (AsyncAgentIdPClient, httpx.AsyncClient)]
print(json.dumps([asyncio.run(requests_of(*kind)) for kind in kinds]))
