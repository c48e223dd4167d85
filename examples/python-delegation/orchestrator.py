"""The agent that may read and write. It lets a worker read for the length of one job."""

import sys
from pathlib import Path
from subprocess import PIPE, Popen

import httpx

from logins import FILES_URL, log_in


def ask(worker: Popen[str], task: str) -> str:
    assert worker.stdin and worker.stdout
    print(task, file=worker.stdin, flush=True)
    answer: str = worker.stdout.readline().strip()
    if not answer:
        sys.exit("The worker ended without an answer.")
    print(f"worker, {task}: {answer}")
    return answer


command = [sys.executable, str(Path(__file__).with_name("worker.py"))]
with log_in("orchestrator") as client, Popen(command, stdin=PIPE, stdout=PIPE, text=True) as worker:
    for_reading = client.tokens.get(FILES_URL, ["files:read"]).access_token
    try:
        # Through a pipe, because other users can read a program's arguments.
        print(for_reading, file=worker.stdin, flush=True)
        ask(worker, "identify")
        summary = ask(worker, "summarize")
        ask(worker, "overwrite")
    finally:
        # This also ends the token that the worker got for it.
        client.tokens.revoke(for_reading)
    print("orchestrator: revoked the token")
    ask(worker, "summarize")

    response = httpx.put(f"{FILES_URL}/summary", content=summary, auth=client.auth(FILES_URL, ["files:write"]))
    print(f"orchestrator: saved {response.raise_for_status().json()['saved']!r}")
