"""The sub-agent. It reads a token and then tasks from stdin, and answers each task with a line."""

import sys

import httpx

from logins import FILES_URL, log_in


def do(task: str, files: httpx.Client) -> str:
    response = files.put("/summary", content="Nothing to see.") if task == "overwrite" else files.get("/report")
    if response.is_error:
        return f"refused with {response.status_code} {response.json()['error']}"
    if task == "identify":
        return "the API sees {caller} acting for {for}".format_map(response.json())
    text: str = response.json().get("text", "")
    # A real sub-agent would ask a model here.
    return text.partition(". ")[0]


with log_in("worker") as client:
    # The worker logs in to make the exchange, so the new token proves who is acting as well as for whom.
    token = client.tokens.exchange(sys.stdin.readline().strip(), FILES_URL)
    with httpx.Client(base_url=FILES_URL, auth=client.auth(FILES_URL, token=token)) as files:
        for line in sys.stdin:
            print(do(line.strip(), files), flush=True)
