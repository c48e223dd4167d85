"""Calls a tool, after logging in with the platform's token that it reads from its input."""

import asyncio
import sys

from mcp.client import Client
from mcp.client.auth.extensions.client_credentials import PrivateKeyJWTOAuthProvider, static_assertion_provider


class Memory:
    tokens = client_info = None

    async def get_tokens(self):
        return self.tokens

    async def set_tokens(self, tokens):
        self.tokens = tokens

    async def get_client_info(self):
        return self.client_info

    async def set_client_info(self, client_info):
        self.client_info = client_info


async def main(url: str, client_id: str, issuer: str) -> None:
    provider = static_assertion_provider(sys.stdin.readline().strip())
    auth = PrivateKeyJWTOAuthProvider(url, Memory(), client_id, provider, issuer=issuer)
    async with Client(url, auth=auth) as client:
        print((await client.call_tool("read")).content[0].text)


asyncio.run(main(*sys.argv[1:]))
