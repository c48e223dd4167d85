import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { agentFields, inParallel, must, tally } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { server } from "../support/shared.ts";

const statuses = async (count, work) => tally((await inParallel(count, work)).map((answer) => answer.status));

describe("the rate limit", () => {
  test("admits exactly 100 of 300 parallel requests, and records exactly those", async () => {
    const org = await server.newOrganization({ limits: { requestsPerMinute: 100 } });
    const [agent, other] = [await org.newAgent(), await org.newAgent()];
    const answers = await inParallel(300, () => server.requestToken(agent));
    expect(tally(answers.map((answer) => answer.status))).toEqual({ 200: 100, 429: 200 });

    const remaining = answers
      .filter(({ status }) => status === 200)
      .map(({ headers }) => Number(headers.get("X-RateLimit-Remaining")));
    expect(remaining.sort((a, b) => a - b)).toEqual([...Array(100).keys()]);
    const { body, headers } = answers.find(({ status }) => status === 429);
    expect([body.code, headers.get("X-RateLimit-Limit"), headers.get("X-RateLimit-Remaining")]).toEqual([
      "RATE_LIMIT_EXCEEDED",
      "100",
      "0",
    ]);
    expect(Number(headers.get("X-RateLimit-Reset"))).toBeGreaterThan(Date.now() / 1000);
    expect(await org.events({ agentId: agent.agentId, action: "token.issued" })).toHaveLength(100);
    expect((await server.requestToken(other)).status).toBe(200);
  });

  test("is shared by a client's tokens and calls, survives kill -9, and frees up when Retry-After says", async () => {
    await using stack = await startOwnStack({ RATE_LIMIT_MAX_REQUESTS: "10" });
    const agent = await (await stack.server.newOrganization({ limits: { requestsPerMinute: 10 } })).newAgent();
    const session = await stack.server.login(agent);
    expect(await statuses(12, () => session.get("agents"))).toEqual({ 200: 9, 429: 3 });
    await stack.restart();
    const wait = Number((await stack.server.requestToken(agent)).headers.get("Retry-After"));
    expect(wait).toBeGreaterThan(0);
    await stack.travelTo(Date.now() + wait * 1000);
    expect((await stack.server.requestToken(agent)).status).toBe(200);

    await stack.travelTo(Date.now() + 600_000, { RATE_LIMIT_MAX_REQUESTS: "1", RATE_LIMIT_WINDOW_MS: "200" });
    await stack.server.token(stack.admin);
    await sleep(250);
    expect((await stack.server.requestToken(stack.admin)).status).toBe(200);
  });

  test("cannot be used up by a stolen token to keep that token from being revoked", async () => {
    const org = await server.newOrganization({ limits: { requestsPerMinute: 5 } });
    expect(await statuses(6, () => org.admin.get("agents"))).toEqual({ 200: 4, 429: 2 });
    const { clientId: client_id, clientSecret: client_secret } = org.adminClient;
    await must(
      200,
      server.call("POST", "token/revoke", { form: { token: org.admin.token, client_id, client_secret } }),
    );
    await must(401, org.admin.get("agents"));
  });

  test("for checking the chain is 30 a minute", async () => {
    const org = await server.newOrganization();
    expect(await statuses(35, () => org.admin.get("audit/verify"))).toEqual({ 200: 30, 429: 5 });
    expect((await org.admin.get("audit")).status).toBe(200);
  });
});

describe("maxAgents", () => {
  test("is never passed by parallel registrations, and a decommissioned agent frees its place", async () => {
    const org = await server.newOrganization({ tier: "free", limits: { maxAgents: 11 } });
    const answers = await inParallel(40, () => org.admin.post("agents", agentFields()));
    expect(tally(answers.map((answer) => answer.status))).toEqual({ 201: 10, 403: 30 });
    expect(answers.find(({ status }) => status === 403).body).toMatchObject({
      code: "FREE_TIER_LIMIT_EXCEEDED",
      details: { limit: 11 },
    });
    expect((await must(200, org.admin.get("agents"))).total).toBe(11);

    const { agentId, email } = answers.find(({ status }) => status === 201).body;
    await must(204, org.admin.delete(`agents/${agentId}`));
    await must(409, org.admin.post("agents", agentFields({ email })));
    expect(await statuses(5, () => org.admin.post("agents", agentFields()))).toEqual({ 201: 1, 403: 4 });
  });
});

describe("quotas", () => {
  test("the day's calls are exact, and never block stopping an agent", async () => {
    const org = await server.newOrganization({ tier: "pro", limits: { maxCallsPerDay: 22 } });
    const { resourceId } = await org.newResource();
    const agent = await org.newAgent(["agents:read", "files:read"]);
    const session = await server.login(agent);
    expect(await statuses(50, () => session.get("agents"))).toEqual({ 200: 19, 429: 31 });
    expect(await must(429, session.get("agents"))).toMatchObject({
      code: "TIER_LIMIT_EXCEEDED",
      details: { tier: "pro", limit: 22, current: 22 },
    });

    const path = `agents/${agent.agentId}`;
    await must(429, org.admin.patch(path, { version: "2.0.0" }));
    await must(200, org.admin.form("token/revoke", { token: await server.token(agent) }));
    await must(204, org.admin.post(`${path}/revoke-tokens`));
    await must(200, org.admin.post(`${path}/credentials/${agent.credentialId}/rotate`));
    await must(204, org.admin.delete(`${path}/credentials/${agent.credentialId}`));
    await must(200, org.admin.get(`${path}/credentials`));
    await must(200, org.admin.patch(path, { scopes: ["agents:read"] }));
    await must(200, org.admin.patch(path, { mayDelegateTo: [] }));
    await must(200, org.admin.patch(`resources/${resourceId}`, { scopes: ["files:read"] }));
    await must(404, org.admin.post(`access-requests/${resourceId}/deny`));
    await must(404, org.admin.patch(`federation/partners/${resourceId}`, { allowed_scopes: [] }));
    await must(429, org.admin.patch(`federation/partners/${resourceId}`, { name: "Other" }));
    await must(200, org.admin.put("access-rules", { rules: [] }));
    await must(200, org.admin.patch(path, { status: "suspended" }));
    await must(204, org.admin.delete(path));
  });

  test("tokens are exact by day and by month, survive restarts, and roll over in UTC", async () => {
    await using stack = await startOwnStack();
    const year = new Date().getUTCFullYear() + 1;
    await stack.travelTo(`${year}-01-30T23:00:00Z`);
    const org = await stack.server.newOrganization({ limits: { maxTokensPerDay: 21, maxTokensPerAgentPerMonth: 30 } });
    const agent = await org.newAgent();
    const ask = () => stack.server.requestToken(agent);

    expect(await statuses(40, ask)).toEqual({ 200: 20, 429: 20 });
    const { body, headers } = await ask();
    expect(body).toMatchObject({ code: "TIER_LIMIT_EXCEEDED", details: { limit: 21, current: 21 } });
    expect(Number(headers.get("Retry-After"))).toBeLessThanOrEqual(3600);

    // Late enough for the alarm to fold the counts into totals, which must then count once.
    await stack.travelTo(`${year}-01-30T23:50:00Z`);
    await must(200, stack.server.requestToken(org.adminClient));
    await expect
      .poll(() => stack.server.sql("select from audit_events where timestamp > $1", [`${year}-01-30T23:49Z`]), {
        timeout: 20_000,
      })
      .toHaveLength(1);
    expect((await must(429, ask())).details.current).toBe(22);
    await stack.restart();
    expect((await must(429, ask())).details.current).toBe(22);

    await stack.travelTo(`${year}-01-31T00:00:00Z`);
    expect(await statuses(15, ask)).toEqual({ 200: 10, 403: 5 });
    expect((await ask()).body.error).toBe("unauthorized_client");
    await stack.travelTo(`${year}-02-01T00:00:00Z`);
    expect(await statuses(25, ask)).toEqual({ 200: 21, 429: 4 });
  });

  test("each agent's monthly tokens count once when they are folded into totals between two requests", async () => {
    await using stack = await startOwnStack();
    const year = new Date().getUTCFullYear() + 1;
    await stack.travelTo(`${year}-01-10T12:00:00Z`);
    const org = await stack.server.newOrganization({ limits: { maxTokensPerAgentPerMonth: 8 } });
    const [agent, other] = [await org.newAgent(), await org.newAgent()];
    const ask = (count, client) => statuses(count, () => stack.server.requestToken(client));
    expect([await ask(4, agent), await ask(2, other)]).toEqual([{ 200: 4 }, { 200: 2 }]);

    // The alarm that ships each of these tokens has folded all that came before it.
    for (const minute of [10, 20]) {
      await stack.travelTo(`${year}-01-10T12:${minute}:00Z`);
      expect(await ask(1, agent)).toEqual({ 200: 1 });
      const since = `${year}-01-10T12:${minute - 1}Z`;
      await expect
        .poll(() => stack.server.sql("select from audit_events where timestamp > $1", [since]), { timeout: 20_000 })
        .toHaveLength(1);
    }
    expect([await ask(5, agent), await ask(10, other)]).toEqual([
      { 200: 2, 403: 3 },
      { 200: 6, 403: 4 },
    ]);
  });
});
