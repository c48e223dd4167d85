"""A secret needs neither PyJWT nor httpx2, and what needs PyJWT says so."""

import sys

sys.modules.update(jwt=None, cryptography=None, httpx2=None)

import httpx  # noqa: E402
from common import URL, admin, refused  # noqa: E402

from agentidp import AgentIdPClient  # noqa: E402

assert admin.agents.list().total == 1
assert isinstance(admin.auth(URL), httpx.Auth)
for options in {"private_key": "a key"}, {"client_secret": "a secret", "dpop": True}:
    with refused("INVALID_ARGUMENT", "agentidp[keys]"):
        AgentIdPClient(URL, "id", **options)
