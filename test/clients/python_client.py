"""Calls the tool that each line of its input names. It prints any link that a person should open."""

import asyncio
import sys

from mcp.client import Client
from mcp.client.oauth import BrowserAuth


async def show(link: str) -> None:
    print(f"Open {link}")


async def main(url: str) -> None:
    async with Client(url, auth=BrowserAuth("Notebook", open_url=show)) as client:
        while tool := (await asyncio.to_thread(sys.stdin.readline)).strip():
            print((await client.call_tool(tool)).content[0].text)


asyncio.run(main(sys.argv[1]))
