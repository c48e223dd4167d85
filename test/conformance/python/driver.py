"""Runs the operations that driver.ts describes, on the blocking client or, given "async", on the other."""

import asyncio
import dataclasses
import inspect
import json
import os
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

import httpx

from agentidp import AccessToken, AgentIdPClient, AgentIdPError, AsyncAgentIdPClient

IS_ASYNC = sys.argv[1] == "async"
WAITERS = []


def collect(items, change=lambda item: item):
    async def gather():
        return [await settled(change(item)) async for item in items]

    return gather() if IS_ASYNC else [change(item) for item in items]


async def settled(value):
    return await value if inspect.isawaitable(value) else value


def post(client, resource, url):
    def body():
        yield b"sent whole"

    async def send():
        async with httpx.AsyncClient(auth=client.auth(resource), follow_redirects=True) as http:
            return (await http.post(url, content=b"sent whole")).text

    if IS_ASYNC:
        return send()
    return httpx.post(url, content=body(), auth=client.auth(resource), follow_redirects=True).text


async def give_up(client):
    change = asyncio.ensure_future(operations(client)["register"]("late@example.com", "1.0.0"))
    await asyncio.sleep(0.1)
    WAITERS.append(asyncio.ensure_future(client.tokens.get()))
    await asyncio.sleep(0.1)
    change.cancel()
    await asyncio.wait([change])


def operations(c):
    agent = {"agent_type": "screener", "capabilities": ["cv:read"], "owner": "a&b team", "deployment_env": "staging"}
    return {
        "client": lambda: c,
        "clear": c.clear_token_cache,
        "register": lambda email, version: c.agents.register(
            email=email, version=version, name="Zoë 請求", metadata={"a_b": [1]}, is_public=True, **agent
        ),
        "list": lambda owner: c.agents.list(owner=owner, limit=2, page=2),
        "suspendAll": lambda owner: collect(
            c.agents.iterate(owner=owner, status="active", limit=2),
            lambda each: c.agents.update(each.agent_id, status="suspended"),
        ),
        "get": c.agents.get,
        "strip": lambda agent_id: c.agents.update(agent_id, name=None, scopes=[], is_public=False),
        "suspendMany": lambda *ids: c.agents.suspend_many(agent_ids=list(ids)),
        "limit": lambda agent_id: c.agents.update(agent_id, limits={"maxCallsPerDay": 5}, accepts_delegation_from=[]),
        "decommission": c.agents.decommission,
        "generate": lambda agent_id, expiry: c.credentials.generate(agent_id, expires_at=expiry),
        "credentials": lambda agent_id: c.credentials.list(agent_id, status="active"),
        "allCredentials": lambda agent_id: collect(c.credentials.iterate(agent_id, limit=1)),
        "rotate": lambda *ids: c.credentials.rotate(*ids, expires_at=None, revoke_tokens=True),
        "revokeCredential": lambda *ids: c.credentials.revoke(*ids, revoke_tokens=True),
        "token": c.tokens.get,
        "tokenFor": lambda resource, *scopes: c.tokens.get(resource, list(scopes)),
        "introspect": c.tokens.introspect,
        "revoke": c.tokens.revoke,
        "firstEvents": lambda: c.audit.query(after=0, limit=2),
        "allEvents": lambda action: collect(c.audit.iterate(action=action, limit=2)),
        "eventsAfter": lambda action: collect(c.audit.iterate(action=action, after=0, limit=2, offset=1)),
        "event": c.audit.get,
        "verifyAudit": lambda since: c.audit.verify(from_date=since),
        "delegate": lambda to, scope, end: c.delegations.delegate(delegatee_id=to, scope=scope, expires_at=end),
        "verifyDelegation": c.delegations.verify,
        "revokeDelegation": c.delegations.revoke,
        "exchange": lambda token, scope: c.delegations.exchange(token, scopes=[scope]),
        "search": lambda text: c.marketplace.search(q=text),
        "searchAll": lambda text: collect(c.marketplace.iterate(q=text, limit=1)),
        "giveUp": lambda: give_up(c),
        "waiter": WAITERS.pop,
        "post": lambda resource, url: post(c, resource, url),
    }


def succeeded(value):
    def plain(item):
        if isinstance(item, AccessToken):
            return item.access_token
        return dict(vars(item)) if dataclasses.is_dataclass(item) else str(item)

    return {"value": json.loads(json.dumps(value, default=plain)), "printed": f"{value} {value!r}"}


def failed(error):
    facts = {"code": error.code, "message": error.message, "status": error.http_status, "details": error.details}
    return {"error": facts, "printed": repr(error) + traceback.format_exc()}


def run(work):
    try:
        return succeeded(work())
    except AgentIdPError as error:
        return failed(error)


async def run_async(work):
    try:
        return succeeded(await settled(work()))
    except AgentIdPError as error:
        return failed(error)


async def main():
    kind = AsyncAgentIdPClient if IS_ASYNC else AgentIdPClient
    try:
        retries = int(os.environ["RETRIES"])
        issuer = {"organization_issuer": os.environ["LOG_IN_AT"]} if "LOG_IN_AT" in os.environ else {}
        client = kind.from_env(timeout=int(sys.argv[-1]) / 1000, max_retries=retries, max_retry_wait=1.5, **issuer)
    except AgentIdPError as error:
        return print(json.dumps([failed(error)]))
    for line in sys.stdin:
        times, name, *arguments = json.loads(line)

        def work(name=name, arguments=arguments):
            return operations(client)[name](*arguments)

        if IS_ASYNC:
            outcomes = await asyncio.gather(*(run_async(work) for _ in range(int(times))))
        else:
            with ThreadPoolExecutor(int(times)) as pool:
                outcomes = list(pool.map(run, [work] * int(times)))
        print(json.dumps(outcomes), flush=True)


asyncio.run(main())
