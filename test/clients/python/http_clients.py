"""`auth` with httpx and httpx2, against an API that requires DPoP and asks for a nonce."""

import asyncio
import sys

import httpx
import httpx2
from common import client_of, new_agent, refused

from agentidp import AgentIdPClient, AsyncAgentIdPClient

url = sys.argv[1]
address = f"{url}/a%20b?page=2#part"
agent_id = new_agent("files:read")


async def post(library, auth):
    async with library.AsyncClient(auth=auth) as http:
        return (await http.post(address, content=b"whole")).text


async def main():
    for library in httpx, httpx2:
        blocking, other = (client_of(agent_id, kind) for kind in (AgentIdPClient, AsyncAgentIdPClient))
        assert library.post(address, content=iter([b"whole"]), auth=blocking.auth(url)).text == f"whole {agent_id}"
        for client in blocking, other:
            auth = client.auth(url)
            assert await asyncio.gather(post(library, auth), post(library, auth)) == [f"whole {agent_id}"] * 2
            with refused("invalid_dpop_proof"):
                await post(library, client.auth(url, dpop=False))
            with refused("INVALID_ARGUMENT", "is not sent to"):
                await post(library, client.auth(url, base_url=blocking.base_url))
        with refused("INVALID_ARGUMENT", "needs a blocking AgentIdP client"):
            library.get(address, auth=other.auth(url))


asyncio.run(main())
