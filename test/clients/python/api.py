"""The sections, against the real server. The first argument names the part to run."""

import asyncio
import json
import queue
import sys
import threading
import time
import uuid
from datetime import datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import httpx
from common import ISSUER, URL, admin, client_of, new_agent, refused

from agentidp import AgentIdPClient, AsyncAgentIdPClient, models, verify_webhook


def registry(operator_token):
    identifier = f"https://{uuid.uuid4()}.example.com"
    meanings = {"some_files:read": "Read"}
    resource = admin.resources.create(identifier=identifier, name="F", scopes=[*meanings], scope_descriptions=meanings)
    assert admin.resources.update(resource.resource_id, token_ttl_seconds=90).scope_descriptions == meanings
    assert [each.token_ttl_seconds for each in admin.resources.iterate()] == [90]
    admin.resources.delete(resource.resource_id)
    assert admin.resources.list().total == 0

    people = [admin.people.invite(email=f"{index}@example.com", role="member") for index in range(3)]
    assert people[0].sign_in_url not in repr(people[0]) and isinstance(people[0].created_at, datetime)
    assert {each.person_id for each in admin.people.iterate(limit=2)} == {each.person_id for each in people}
    assert len(list(admin.people.iterate_names(limit=1))) == 3
    assert admin.people.update(people[0].person_id, status="suspended").status == "suspended"
    assert admin.grants.replace_client_policy(allow=["a.example.com"]).allow == ["a.example.com"]
    assert admin.grants.list().data == []

    # The same name is expiresAt for a credential, and expires_at for a partner.
    end = "2099-01-01T00:00:00Z"
    agent_id = new_agent("agents:read", limits={"max_calls_per_day": 50}, metadata={"agent_type": 1}, is_public=True)
    assert admin.credentials.generate(agent_id, expires_at=end).expires_at.year == 2099
    assert admin.credentials.expiring(expires_before="2100-01-01").total == 1
    partner = admin.partners.create(
        name="P", issuer=URL + "/p", jwks_uri=URL + "/.well-known/jwks.json", expires_at=end
    )
    assert admin.partners.get(partner.id).expires_at.year == 2099
    agent = admin.agents.find_by_email(admin.agents.get(agent_id).email.upper())
    assert (agent.limits["maxCallsPerDay"], agent.metadata) == (50, {"agent_type": 1})
    admin.agents.replace_default_limits(max_tokens_per_day=500)
    assert admin.agents.default_limits()["maxTokensPerDay"] == 500
    assert [admin.agents.suspend(agent_id).status, admin.agents.reactivate(agent_id).status] == ["suspended", "active"]
    assert agent_id in [each.agent_id for each in admin.tokens.revocations().data]

    assert admin.organizations.own().issuer == ISSUER
    assert admin.billing.tier().usage.agent_count == 2
    assert admin.dids.resolve(agent_id).did_document.context
    assert admin.audit.checkpoint().sequence >= next(admin.audit.export()).sequence == 1
    assert all(isinstance(day.count, int) for day in admin.analytics.token_trend(days=2))
    assert admin.compliance.report().sections[0].name
    stranger = AgentIdPClient(URL)
    assert stranger.discovery.get_server_metadata()["issuer"] == URL
    assert stranger.health.get().status == "ok" and "# TYPE" in stranger.health.get_metrics()

    operator = AgentIdPClient(URL, access_token=operator_token)
    founded = operator.organizations.create(name="Other", limits={"max_agents": 7}, person={"email": "a@example.com"})
    assert operator.organizations.get(founded.organization_id).limits.max_agents == 7
    assert founded.admin.client_secret not in repr(founded)
    with refused("UNAUTHORIZED"):
        AgentIdPClient(URL, access_token="ended").agents.list()


def stored_secrets():
    record = admin.records.create(title="Orders", value="correct horse")
    rule = {"name": "Staging", "effect": "review", "deployment_envs": ["staging"]}
    # What was read can be sent back.
    assert admin.records.replace_rules(admin.records.replace_rules([rule]).rules).rules[0].deployment_envs == [
        "staging"
    ]
    agent_id = new_agent("access:request")
    wanted = {"record_id": record.record_id, "reason": "Export", "duration_seconds": 600}

    def decide_soon(verdict):
        def decide():
            while not (waiting := admin.access_requests.list(status="PENDING").data):
                time.sleep(0.05)
            verdict(waiting[0].request_id, reason="So decided")

        threading.Thread(target=decide, daemon=True).start()

    class FailingOnce(httpx.HTTPTransport):
        failed = False

        def handle_request(self, request):
            if request.method != "GET" or self.failed:
                return super().handle_request(request)
            self.failed = True
            return httpx.Response(503)

    client = client_of(agent_id, http=httpx.Client(transport=FailingOnce()), max_retries=0)
    for fetch in (
        lambda: client.access_requests.fetch(**wanted),
        lambda: asyncio.run(client_of(agent_id, AsyncAgentIdPClient).access_requests.fetch(**wanted)),
    ):
        decide_soon(admin.access_requests.approve)
        lease = fetch()
        assert lease.value == "correct horse" and lease.value not in repr(lease) and lease.expires_at
        assert client.access_requests.release(lease.request_id).status == "RELEASED"

    decide_soon(admin.access_requests.deny)
    with refused("NOT_ISSUED", "DENIED: So decided"):
        client.access_requests.fetch(**wanted)
    with refused("TIMEOUT", "still PENDING"):
        client.access_requests.fetch(**wanted, wait=0.1)
    assert admin.access_requests.list(status="PENDING").total == 0


def webhooks():
    arrived = queue.Queue()

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            arrived.put((self.rfile.read(int(self.headers["Content-Length"])), self.headers))
            self.send_response(204)
            self.end_headers()

    receiver = HTTPServer(("127.0.0.1", 0), Receiver)
    threading.Thread(target=receiver.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{receiver.server_port}"
    first = admin.webhooks.create(name="Zoë", url=url, events=["agent.created"], headers={"X-Own_key": "1"})
    second = admin.webhooks.rotate_secret(first.id, grace_period_seconds=60)
    assert first.secret not in repr(first)
    agent_id = new_agent("agents:read", name="Zoë")
    body, headers = arrived.get(timeout=30)
    for secret, content in (first.secret, body), (second.secret, body.decode()):
        message = verify_webhook(secret, content, {name.title(): value for name, value in headers.items()})
        assert (message.type, models.AuditEvent.from_json(message.data).agent_id) == ("agent.created", agent_id)
    assert [each.id for each in admin.webhooks.iterate_deliveries(first.id)] == [message.id]

    sent = {name.lower(): value for name, value in headers.items()}
    for change in (
        {"webhook-id": "another"},
        {"webhook-timestamp": str(int(sent["webhook-timestamp"]) + 1)},
        {"webhook-timestamp": "soon"},
        {"webhook-signature": ""},
        {"webhook-signature": "v1,é"},
    ):
        with refused("INVALID_SIGNATURE"):
            verify_webhook(first.secret, body, {**sent, **change})
    with refused("INVALID_SIGNATURE", "No signature matches"):
        verify_webhook(first.secret, body + b" ", headers)
    with refused("INVALID_SIGNATURE", "No signature matches"):
        verify_webhook(admin.webhooks.rotate_secret(first.id).secret, body, headers)
    with refused("INVALID_SIGNATURE", "too far from now"):
        verify_webhook(first.secret, body, headers, tolerance=0)
    with refused("INVALID_ARGUMENT", "parsed JSON"):
        verify_webhook(first.secret, json.loads(body), headers)
    for secret in "", "whsec_", None:
        with refused("INVALID_ARGUMENT", "signing secret"):
            verify_webhook(secret, body, headers)


globals()[sys.argv[1]](*sys.argv[2:])
