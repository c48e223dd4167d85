"""A server that acts for a person. The test decides its requests by their message, and connects the account."""

import asyncio
import dataclasses
import gc
import json
import sys

import httpx
import httpx2
from common import ISSUER, URL, refused
from fastmcp import Client, FastMCP
from fastmcp.client.transports import StreamableHttpTransport
from fastmcp.server.dependencies import get_access_token

from agentidp import AgentIdPClient, AgentIdPError, AsyncAgentIdPClient, _callers
from agentidp.verifier import Approved, Verifier
from agentidp.verifier.fastmcp import AgentIdPProvider, current_agent

given = json.loads(sys.argv[1])
login, payments, provider = (URL, given["clientId"], given["clientSecret"]), given["payments"], given["provider"]
PAYMENT = [{"type": "payment", "amount": "120.00", "to": "Zoë"}]

# One logs in at the shared issuer, and the other at its organization's.
blocking = AgentIdPClient(*login, dpop=True)
other = AsyncAgentIdPClient(*login, organization_issuer=ISSUER, dpop=True)
verifier = Verifier(given["resource"], client=blocking)


async def through_a_tool():
    mcp = FastMCP("assistant", auth=AgentIdPProvider(verifier))

    @mcp.tool
    async def balance() -> str:
        assert given["token"] not in repr([current_agent(), get_access_token()])
        token = await other.acting.call_onward(current_agent(), payments, ["pay:read"])
        async with httpx.AsyncClient(auth=other.auth(payments, token=token)) as http:
            return (await http.get(payments)).text

    app = mcp.http_app()
    transport = StreamableHttpTransport(
        "http://127.0.0.1/mcp",
        headers={"Authorization": f"Bearer {given['token']}"},
        httpx_client_factory=lambda **options: httpx2.AsyncClient(transport=httpx2.ASGITransport(app), **options),
    )
    async with app.lifespan(app), Client(transport) as client:
        assert json.loads((await client.call_tool("balance")).data) == given["chain"]


async def onward_and_accounts():
    caller = await verifier.verify_token(given["token"])
    assert given["token"] not in repr([caller, vars(caller), dataclasses.asdict(caller)])
    token = blocking.acting.call_onward(caller, payments, ["pay:read"])
    assert token.token_type == "DPoP" and token.access_token not in repr(token)
    assert httpx.get(payments, auth=blocking.auth(payments, token=token)).json() == given["chain"]
    with refused("INVALID_ARGUMENT", "the very object"):
        blocking.acting.call_onward(dataclasses.replace(caller), payments)
    with refused("INVALID_ARGUMENT", "the whole answer"):
        blocking.auth(payments, token=token.access_token)
    with refused("INVALID_ARGUMENT", "is not sent to"):
        httpx.get(URL, auth=blocking.auth(payments, token=token))
    with refused("insufficient_authorization"):
        await verifier.spend(caller)

    account = await other.acting.connected_account(caller, provider)
    assert account.access_token not in repr(account) and account.expires_in > 0
    assert blocking.acting.connected_account(given["token"], provider).access_token == account.access_token
    auth = blocking.auth(provider, token=account)
    assert httpx.get(provider.replace("/api", "/me"), auth=auth).json() == {"sub": "dana"}
    try:
        blocking.acting.connected_account(caller, given["unconnected"])
    except AgentIdPError as error:
        print(error.code, error.interaction_uri)


async def approvals():
    def ask(client, message, **options):
        return client.acting.ask_approval(given["email"], PAYMENT, scopes=["pay:write"], message=message, **options)

    first, second, denied, expired = await asyncio.gather(
        asyncio.to_thread(ask, blocking, "yes"),
        ask(other, "yes"),
        ask(other, "no"),
        ask(other, "ignored", expires_in=1),
        return_exceptions=True,
    )
    assert (denied.code, expired.code) == ("access_denied", "expired_token"), (denied, expired)
    assert first.authorization_details == second.authorization_details == PAYMENT
    auth = blocking.auth(payments, token=first)
    assert httpx.post(payments, auth=auth).json() == PAYMENT
    assert httpx.post(payments, auth=auth).status_code == 401
    assert [blocking.tokens.spend(second.access_token).active for _ in range(2)] == [True, False]

    for details in PAYMENT[0], "payment", [{"type": "payment", "amount": float("nan")}]:
        with refused("INVALID_ARGUMENT", "details"):
            blocking.acting.ask_approval(given["email"], details)
    for arguments in [""], [["payment"]], ["payment", "no"]:
        with refused("INVALID_ARGUMENT", "Approved("):
            Approved(*arguments)


async def main():
    await onward_and_accounts()
    gc.collect()
    assert not _callers._TOKENS, "A token outlived its caller"
    await asyncio.gather(through_a_tool(), approvals())


asyncio.run(main())
