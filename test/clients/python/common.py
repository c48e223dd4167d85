import os
import uuid
from contextlib import contextmanager

from agentidp import AgentIdPClient, AgentIdPError

URL = os.environ["AGENTIDP_API_URL"]
ISSUER = os.environ["AGENTIDP_ORGANIZATION_ISSUER"]
admin = AgentIdPClient.from_env()


def new_agent(*scopes, **fields):
    return admin.agents.register(
        email=f"{uuid.uuid4()}@example.com",
        agent_type="custom",
        version="1.0.0",
        capabilities=[],
        owner="tests",
        deployment_env="staging",
        scopes=list(scopes),
        **fields,
    ).agent_id


def client_of(agent_id, kind=AgentIdPClient, **options):
    return kind(URL, agent_id, admin.credentials.generate(agent_id).client_secret, **options)


@contextmanager
def refused(code, words=""):
    try:
        yield
    except AgentIdPError as error:
        assert error.code == code and words in error.message, error
    else:
        raise AssertionError(f"Expected {code}")
