"""What only Python has: event loops, threads and forks. The argument names a case, which fails by raising."""

import asyncio
import json
import logging
import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx

from agentidp import AgentIdPClient, AgentIdPError, AsyncAgentIdPClient
from agentidp.verifier import Verifier
from agentidp.verifier.asgi import VerifierMiddleware

GIVEN = json.loads(os.environ["GIVEN"])
TOKEN, RESOURCE = GIVEN["token"], GIVEN["resource"]
REVOKED = "The token has been revoked"
# So long that only the follower can bring news.
verifier = Verifier(RESOURCE, max_feed_age=600)


async def check(by=verifier):
    try:
        await by.verify_token(TOKEN)
        return "accepted"
    except AgentIdPError as error:
        return error.message


def outcome(by=verifier):
    return asyncio.run(check(by))


def revoke():
    with AgentIdPClient.from_env() as admin:
        admin.tokens.revoke(TOKEN)


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "It did not happen"
        time.sleep(0.02)


def own_threads():
    return [thread for thread in threading.enumerate() if thread.name == "agentidp-verifier"]


def many_loops():
    assert not own_threads()
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: outcome(), range(32))) == {"accepted"}
    # Each of those loops has ended.
    revoke()
    until(lambda: outcome() == REVOKED)


def cancelled_caller():
    async def main():
        first, second = asyncio.ensure_future(check()), asyncio.ensure_future(check())
        await asyncio.sleep(0)
        assert first.cancel()
        assert await second == "accepted"

    asyncio.run(main())


def forked_workers():
    assert outcome() == "accepted"
    ready, is_ready = os.pipe()
    children = []
    for _ in range(2):
        if pid := os.fork():
            children.append(pid)
            continue
        first = outcome()
        os.write(is_ready, b".")
        assert first == "accepted"
        until(lambda: outcome() == REVOKED)
        verifier.close()
        return
    assert [os.read(ready, 1) for _ in children] == [b".", b"."]
    revoke()
    assert [os.waitpid(pid, 0)[1] for pid in children] == [0, 0]
    until(lambda: outcome() == REVOKED)


def run_asgi(app, scope, incoming=()):
    incoming, sent = list(incoming), []

    async def receive():
        return incoming.pop(0)

    async def send(message):
        sent.append(message)

    asyncio.run(VerifierMiddleware(app, verifier)(scope, receive, send))
    return sent


def shutdown_and_restart():
    async def app(scope, receive, send):
        await send({"type": (await receive())["type"] + ".complete"})

    assert outcome() == "accepted" and own_threads()
    sent = run_asgi(app, {"type": "lifespan"}, [{"type": "lifespan.shutdown"}])
    assert sent == [{"type": "lifespan.shutdown.complete"}]
    until(lambda: not own_threads())
    assert outcome() == "accepted"
    revoke()
    until(lambda: outcome() == REVOKED)


def nothing_passes_unchecked():
    async def app(scope, receive, send):
        raise AssertionError("It reached the app")

    socket = {"type": "websocket", "path": verifier.metadata_paths[0], "headers": []}
    assert run_asgi(app, socket) == [{"type": "websocket.close", "code": 1008}]
    assert run_asgi(app, {"type": "http", "method": "OPTIONS", "path": "/", "headers": []})[0]["status"] == 401
    twice = [(b"authorization", f"Bearer {TOKEN}".encode())] * 2
    assert run_asgi(app, {"type": "http", "method": "GET", "path": "/", "headers": twice})[0]["status"] == 401
    assert "webtransport" in failure_of(lambda: run_asgi(app, {"type": "webtransport", "path": "/", "headers": []}))


def failure_of(action):
    try:
        action()
    except (AgentIdPError, ValueError) as error:
        return str(error)
    raise AssertionError("It did not fail")


def wrong_arguments():
    assert "one scope in each item" in failure_of(lambda: VerifierMiddleware(None, verifier, "files:read"))
    assert "one scope in each item" in failure_of(lambda: asyncio.run(verifier.verify_token(TOKEN, ["a b"])))
    assert "max_feed_age" in failure_of(lambda: Verifier(RESOURCE, max_feed_age=float("nan")))
    assert "revocation must" in failure_of(lambda: Verifier(RESOURCE, revocation="never"))
    assert "be an AgentIdPClient" in failure_of(lambda: Verifier(RESOURCE, client=AsyncAgentIdPClient.from_env()))


def own_http_client():
    urls = []
    http = httpx.Client(event_hooks={"request": [lambda request: urls.append(str(request.url))]})
    through = Verifier(RESOURCE, client=AgentIdPClient.from_env(http=http), max_feed_age=600)
    assert outcome(through) == "accepted"
    until(lambda: any(url.endswith("wait=25") for url in urls))
    revoke()
    until(lambda: outcome(through) == REVOKED)
    through.close()
    assert not http.is_closed


def shared_proof_store():
    used, errors = set(), []

    async def store(proof_id, until):
        assert time.time() < until.timestamp()
        return proof_id not in used and not used.add(proof_id)

    def broken(*arguments):
        errors.append(arguments)
        raise OSError("The store is away")

    def status(**options):
        instance, headers = Verifier(RESOURCE, **options), GIVEN["boundHeaders"]
        try:
            return asyncio.run(instance.verify("GET", "/", headers)) and 200
        except AgentIdPError as error:
            return instance.refusal(error, headers).status

    assert [status(proof_store=store), status(proof_store=store)] == [200, 401]
    assert status(proof_store=broken, on_error=broken) == 503
    assert str(errors[-1][0]) == "The store is away"


def long_tokens_are_not_kept():
    for token in (TOKEN, GIVEN["longToken"]):
        asyncio.run(verifier.verify_token(token))
    assert list(verifier._state().signatures._copy.checked) == [TOKEN]


def claims_stay_whole():
    asyncio.run(verifier.verify_token(TOKEN)).claims["scope"] = "files:destroy"
    assert "lacks the scope" in failure_of(lambda: asyncio.run(verifier.verify_token(TOKEN, ["files:destroy"])))


# The test looks for secrets in all that is logged.
logging.basicConfig(level=logging.DEBUG)
globals()[sys.argv[1]]()
