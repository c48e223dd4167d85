"""FastMCP's own client. For each line of input, it calls the tool on the one connection and prints the outcome."""

import asyncio
import os
import sys

from fastmcp import Client


async def main():
    async with Client(os.environ["MCP_URL"], auth=os.environ["TOKEN"]) as client:
        while await asyncio.to_thread(sys.stdin.readline):
            try:
                print((await client.call_tool("forecast")).data, flush=True)
            except Exception as error:
                print(f"refused: {error!r}", flush=True)


asyncio.run(main())
