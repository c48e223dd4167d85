"""Logs in by key and by workload, at both issuers."""

import asyncio
import json
import os
import sys
import traceback
from pathlib import Path

import httpx
import jwt
from common import ISSUER, URL, admin, client_of, new_agent, refused
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, NoEncryption, PrivateFormat

from agentidp import AgentIdPClient, AgentIdPError, AsyncAgentIdPClient

ISSUERS = {URL: {}, ISSUER: {"organization_issuer": ISSUER}}


def pem_of(key, form=PrivateFormat.PKCS8, encryption=None):
    return key.private_bytes(Encoding.PEM, form, encryption or NoEncryption()).decode()


def with_key(key, algorithm="ES256"):
    agent_id = new_agent("agents:read")
    admin.agent_keys.add(agent_id, jwt.get_algorithm_by_name(algorithm).to_jwk(key.public_key(), as_dict=True))
    return agent_id


def keys():
    p256 = ec.generate_private_key(ec.SECP256R1())
    kinds = {
        "ES256": p256,
        "RS256": rsa.generate_private_key(65537, 2048),
        "EdDSA": ed25519.Ed25519PrivateKey.generate(),
    }
    for algorithm, key in kinds.items():
        agent_id, pem, jwk = with_key(key, algorithm), pem_of(key), jwt.get_algorithm_by_name(algorithm).to_jwk(key)
        Path("key.pem").write_text(pem)
        for form in key, pem, pem.encode(), pem.replace("\n", "\\n"), jwk, json.loads(jwk), Path("key.pem"):
            assert (
                AgentIdPClient(URL, agent_id, private_key=form, http=admin._session._http).agents.self().sub == agent_id
            )

    agent_id = with_key(p256)
    for issuer, options in ISSUERS.items():
        client = AgentIdPClient(URL, agent_id, private_key=pem_of(p256, PrivateFormat.TraditionalOpenSSL), **options)
        assert client.agents.self().iss == issuer
        bound = AsyncAgentIdPClient(URL, agent_id, private_key=p256, dpop=True, **options)
        assert asyncio.run(bound.agents.self()).cnf["jkt"]
    with refused("invalid_client"):
        AgentIdPClient(URL, agent_id, private_key=kinds["EdDSA"]).tokens.get()

    # A login whose answer is lost is repeated with a new assertion and a new proof, through an address that is not
    # the one by which the server knows itself.
    class LosingOne(httpx.HTTPTransport):
        lost = False

        def handle_request(self, request):
            request.url = httpx.URL(URL).copy_with(raw_path=request.url.raw_path)
            response = super().handle_request(request)
            was_lost, self.lost = self.lost, True
            return response if was_lost else httpx.Response(503)

    http = httpx.Client(transport=LosingOne())
    client = AgentIdPClient("http://127.0.0.1", agent_id, private_key=p256, dpop=True, issuer=URL, http=http)
    assert client.agents.self().sub == agent_id

    locked = pem_of(p256, encryption=BestAvailableEncryption(b"passphrase"))
    jwk = jwt.algorithms.ECAlgorithm.to_jwk(p256, as_dict=True)
    for bad in "key.pem", "", locked, p256.public_key(), ec.generate_private_key(ec.SECP384R1()), {**jwk, "x": "A"}:
        try:
            AgentIdPClient(URL, agent_id, private_key=bad)
            raise AssertionError(bad)
        except AgentIdPError as error:
            assert "private_key must be" in error.message and jwk["d"] not in traceback.format_exc()
    with refused("INVALID_ARGUMENT", "absent.pem: No such file"):
        AgentIdPClient(URL, agent_id, private_key=Path("absent.pem"))
    with refused("INVALID_ARGUMENT", "only one of client_secret and private_key"):
        AgentIdPClient(URL, agent_id, "secret", private_key=p256)

    # The admin's secret is still in the environment.
    os.environ["AGENTIDP_CLIENT_ID"] = agent_id
    assert AgentIdPClient.from_env(private_key=p256).agents.self().sub == agent_id
    os.environ.update(AGENTIDP_CLIENT_SECRET="", AGENTIDP_PRIVATE_KEY=pem_of(p256))
    assert AgentIdPClient.from_env().agents.self().sub == agent_id


def workloads(platform, matching, other):
    agent_id = new_agent("agents:read")
    admin.trust_rules.add(agent_id, issuer=platform, audience=ISSUER, subject="user-1")
    assert [admin.trust_rules.check(agent_id, token).matches for token in (matching, other)] == [True, False]
    file = Path("token")
    file.write_text(f"{matching}\n")

    async def later():
        return matching

    for issuer, options in ISSUERS.items():
        for source in matching, file, lambda: matching:
            assert AgentIdPClient(URL, agent_id, workload_token=source, **options).agents.self().iss == issuer
        assert (
            asyncio.run(AsyncAgentIdPClient(URL, agent_id, workload_token=later, **options).agents.self()).iss == issuer
        )

    subject = client_of(new_agent("agents:read", may_delegate_to=[agent_id])).tokens.get().access_token
    os.environ.update(AGENTIDP_CLIENT_ID=agent_id, AGENTIDP_CLIENT_SECRET="", AGENTIDP_WORKLOAD_TOKEN_FILE="token")
    client = AgentIdPClient.from_env()
    assert admin.tokens.introspect(client.tokens.exchange(subject).access_token).act.sub == agent_id

    file.write_text(other)
    with refused("invalid_grant"):
        client.tokens.get()
    file.unlink()
    with refused("INVALID_ARGUMENT", "Cannot read workload_token from token"):
        client.tokens.get()
    file.write_text(matching)
    assert client.agents.self().sub == agent_id

    with refused("INVALID_ARGUMENT", "pathlib.Path"):
        AgentIdPClient(URL, agent_id, workload_token="/run/secrets/token")
    with refused("INVALID_ARGUMENT", "must be a JWT"):
        AgentIdPClient(URL, agent_id, workload_token=lambda: None).tokens.get()
    with refused("INVALID_ARGUMENT", "raised KeyError"):
        AgentIdPClient(URL, agent_id, workload_token=lambda: os.environ["ABSENT"]).tokens.get()


globals()[sys.argv[1]](*sys.argv[2:])
