"""Calls a tool through each library that is named, with both clients, before and after the agent is suspended."""

import asyncio
import sys

from common import ISSUER, admin, client_of, new_agent

from agentidp import AgentIdPClient, AgentIdPError, AsyncAgentIdPClient

url, *libraries = sys.argv[1:]


async def with_mcp(auth):
    import mcp

    async with mcp.Client(url, auth=auth) as server:
        return (await server.call_tool("read")).content[0].text


async def with_fastmcp(auth):
    import fastmcp

    async with fastmcp.Client(url, auth=auth) as server:
        return (await server.call_tool("read")).content[0].text


async def with_langchain(auth):
    from langchain_mcp_adapters.client import MultiServerMCPClient

    servers = MultiServerMCPClient({"tools": {"transport": "http", "url": url, "auth": auth}})
    [tool] = [tool for tool in await servers.get_tools() if tool.name == "read"]
    return (await tool.ainvoke({}))[0]["text"]


def codes_in(error):
    if isinstance(error, AgentIdPError):
        return [error.code]
    inner = [*getattr(error, "exceptions", []), error.__cause__]
    return [code for each in inner if each for code in codes_in(each)]


async def main():
    for library in libraries:
        call = globals()[f"with_{library}"]
        for kind in AgentIdPClient, AsyncAgentIdPClient:
            agent_id = new_agent("files:read")
            auth = client_of(agent_id, kind, organization_issuer=ISSUER).auth(url)
            assert (await call(auth)).startswith("read for")
            # The cached token is refused, and the call goes through with a new one.
            admin.agents.revoke_tokens(agent_id)
            assert (await call(auth)).startswith("read for")
            admin.agents.suspend(agent_id)
            try:
                await call(auth)
            except Exception as error:
                assert "unauthorized_client" in codes_in(error), repr(error)
                print("stopped", agent_id)


asyncio.run(main())
