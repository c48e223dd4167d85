import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { agentFields, must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

const { operator } = server;

describe("creating an organization", () => {
  test("gives the free tier and an admin that holds every built-in scope", async () => {
    const created = await must(201, operator.post("organizations", { name: "  Acme  ", locationHint: "weur" }));
    expect(created).toMatchObject({ name: "Acme", tier: "free", status: "active" });
    expect(created.limits).toEqual({
      maxAgents: 100,
      maxCallsPerDay: 1000,
      maxTokensPerDay: 5000,
      maxTokensPerAgentPerMonth: 10000,
      maxWebhooks: 0,
      retentionDays: 90,
      requestsPerMinute: 100,
    });
    expect(created.admin.clientId).toBe(created.admin.agentId);
    expect((await must(200, server.requestToken(created.admin))).scope.split(" ").sort()).toEqual([
      "access:approve",
      "access:request",
      "agents:read",
      "agents:write",
      "audit:read",
      "org:admin",
      "tokens:delegate",
      "tokens:read",
    ]);

    const { admin, ...organization } = created;
    expect(await must(200, operator.get(`organizations/${created.organizationId}`))).toEqual(organization);
    expect((await must(200, operator.get("organizations?limit=100"))).data).toContainEqual(organization);
  });

  test("is audited as the operator's doing", async () => {
    const org = await server.newOrganization();
    expect((await org.events()).slice(0, 3).map((event) => [event.action, event.actorId])).toEqual([
      ["organization.created", "operator"],
      ["agent.created", "operator"],
      ["credential.generated", "operator"],
    ]);
  });

  test.each([
    [{}, "name"],
    [{ name: "A", tier: "gold" }, "tier"],
    [{ name: "A", limits: { maxAgents: -1 } }, "limits.maxAgents"],
    [{ name: "A", limits: { maxAgent: 1 } }, "limits.maxAgent"],
    [{ name: "A", locationHint: "moon" }, "locationHint"],
  ])("refuses %j", async (body, field) => {
    expect((await must(400, operator.post("organizations", body))).details.field).toBe(field);
  });
});

test("limits follow the tier, and overrides stay until they are dropped", async () => {
  const org = await server.newOrganization({ tier: "free", limits: { maxAgents: 3 } });
  expect((await org.change({ tier: "pro", limits: { retentionDays: null } })).limits).toMatchObject({
    maxAgents: 3,
    maxCallsPerDay: 50000,
    retentionDays: null,
  });
  expect((await org.change({ limits: null })).limits).toMatchObject({ maxAgents: 1000, retentionDays: 365 });
});

test("suspension ends every token, and reactivation brings none back", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  const session = await server.login(agent);

  await org.change({ status: "suspended" });
  expect((await session.get("agents")).status).toBe(401);
  expect((await must(403, server.requestToken(agent))).error).toBe("unauthorized_client");
  expect((await server.requestToken({ ...agent, clientSecret: "wrong" })).status).toBe(401);

  await org.change({ status: "active" });
  expect((await session.get("agents")).status).toBe(401);
  expect((await (await server.login(agent)).get("agents")).status).toBe(200);
});

test("a locked-out organization gets a new admin, even at its agent limit", async () => {
  const org = await server.newOrganization({ limits: { maxAgents: 1 } });
  await must(200, org.admin.patch(`agents/${org.adminClient.agentId}`, { status: "suspended" }));

  const session = await server.login(await must(201, operator.post(`organizations/${org.id}/admin`)));
  await must(200, session.patch(`agents/${org.adminClient.agentId}`, { status: "active" }));
  expect((await must(403, session.post("agents", agentFields()))).code).toBe("TIER_LIMIT_EXCEEDED");
});

test("an id that is no organization's is not found, also if it has a real handle", async () => {
  const org = await server.newOrganization();
  for (const id of [randomUUID(), org.adminClient.agentId]) {
    for (const answer of [
      operator.get(`organizations/${id}`),
      operator.patch(`organizations/${id}`, { name: "X" }),
      operator.post(`organizations/${id}/admin`),
    ]) {
      expect((await must(404, answer)).code).toBe("ORGANIZATION_NOT_FOUND");
    }
  }
});
