"""Each program logs in as an agent of its own. Here their secrets are files in one folder."""

import json
import os
from pathlib import Path

from agentidp import AgentIdPClient

FILES_URL = os.environ.get("FILES_URL", "http://127.0.0.1:4200")
FOLDER = Path(".logins")


def save_login(name: str, issuer: str, client_id: str, client_secret: str) -> None:
    FOLDER.mkdir(mode=0o700, exist_ok=True)
    (FOLDER / name).write_text(json.dumps({"issuer": issuer, "id": client_id, "secret": client_secret}))


def log_in(name: str) -> AgentIdPClient:
    login = json.loads((FOLDER / name).read_text())
    return AgentIdPClient(login["issuer"], login["id"], login["secret"])
