"""An admin's work: it registers the files API and three agents."""

import os
import uuid

from agentidp import AgentIdPClient

from logins import FILES_URL, save_login

SCOPES = ["files:read", "files:write"]


def register(admin: AgentIdPClient, name: str, scopes: list[str], may_delegate_to: list[str]) -> str:
    agent = admin.agents.register(
        email=f"{name}-{uuid.uuid4().hex[:8]}@example.com",
        agent_type="custom",
        version="1.0.0",
        capabilities=[],
        owner="examples",
        deployment_env="development",
        scopes=scopes,
        may_delegate_to=may_delegate_to,
    )
    credential = admin.credentials.generate(agent.agent_id)
    save_login(name, os.environ["AGENTIDP_ORGANIZATION_ISSUER"], credential.client_id, credential.client_secret)
    print(f"{name}: {agent.agent_id}")
    return agent.agent_id


with AgentIdPClient.from_env() as admin:
    if all(resource.identifier != FILES_URL for resource in admin.resources.iterate()):
        admin.resources.create(identifier=FILES_URL, name="Files", scopes=SCOPES, require_proven_actor=True)
    register(admin, "files-api", ["tokens:read"], may_delegate_to=[])
    # The worker has no scope of its own, so it can do only what it is handed.
    worker_id = register(admin, "worker", [], may_delegate_to=[])
    # The SDK revokes a token through AgentIdP's own API, for which an agent needs one built-in scope.
    register(admin, "orchestrator", ["agents:read", *SCOPES], may_delegate_to=[worker_id])
