import { expect, test } from "vitest";
import { agentFields, inParallel, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { server } from "../support/shared.ts";

const METRICS_TOKEN = "m".repeat(32);

async function scrape(stack) {
  const text = await must(200, stack.server.call("GET", "/metrics", { token: METRICS_TOKEN }));
  const samples = text.split("\n").filter((line) => /^\w/.test(line));
  return Object.fromEntries(samples.map((line) => line.split(" ")).map(([name, value]) => [name, Number(value)]));
}

test("each request has one log line, with the private reason for a refusal", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  const linesOf = async (pending) => {
    const requestId = (await pending).headers.get("X-Request-Id");
    return server.logLines().filter((line) => line.requestId === requestId);
  };
  expect(await linesOf(org.admin.get(`agents/${agent.agentId}?private=text`))).toEqual([
    {
      level: "info",
      event: "request",
      requestId: expect.any(String),
      method: "GET",
      route: "/api/v1/agents/{id}",
      status: 200,
      durationMs: expect.any(Number),
      organizationId: org.id,
      agentId: org.adminClient.agentId,
    },
  ]);
  expect(await linesOf(server.requestToken({ ...agent, clientSecret: "wrong" }))).toMatchObject([
    { status: 401, reason: "wrong_secret", organizationId: org.id, agentId: agent.agentId },
  ]);
  expect(await linesOf(server.call("GET", "/private-text"))).toMatchObject([{ route: "unmatched", status: 404 }]);
});

test("issuing, introspecting and checking a bearer token each cost one call to one object, in a cold isolate too", async () => {
  await using stack = await startOwnStack({ METRICS_TOKEN });
  const org = await stack.server.newOrganization();
  // With Postgres away, a query on the path would fail the request.
  await stack.postgres.stop();
  await stack.restart();
  const calls = async () => {
    const samples = await scrape(stack);
    return ["ORGANIZATIONS", "KEYRING"].map(
      (binding) => samples[`agentidp_durable_object_call_duration_seconds_count{binding="${binding}"}`] ?? 0,
    );
  };
  const cost = async (request) => {
    const before = await calls();
    await request();
    return (await calls()).map((count, index) => count - before[index]);
  };
  expect(await cost(() => stack.server.token(org.adminClient))).toEqual([1, 1]);
  expect(await cost(() => stack.server.token(org.adminClient))).toEqual([1, 0]);
  expect(await cost(() => org.isActive(org.admin.token))).toEqual([1, 0]);
  expect(await cost(() => must(403, org.admin.get("organizations")))).toEqual([1, 0]);
});

test("metrics are summed across isolates, go by route pattern, and show the backlog", async () => {
  await using stack = await startOwnStack({ METRICS_TOKEN });
  await must(401, stack.server.call("GET", "/metrics"));
  await must(401, stack.server.call("GET", "/metrics", { token: stack.operatorToken }));
  const org = await stack.server.newOrganization({ limits: { requestsPerMinute: 10 } });
  const agent = await org.newAgent();
  await must(400, org.admin.post("agents", agentFields({ version: "x" })));
  await inParallel(12, () => stack.server.requestToken(agent));
  await scrape(stack);

  await stack.restart();
  await org.admin.get(`agents/${agent.agentId}`);
  const samples = await scrape(stack);
  expect(samples).toMatchObject({
    'agentidp_tokens_issued_total{outcome="success"}': 11,
    'agentidp_tokens_issued_total{outcome="failure"}': 2,
    'agentidp_agents_registered_total{outcome="success"}': 1,
    'agentidp_agents_registered_total{outcome="failure"}': 1,
    'agentidp_http_requests_total{method="GET",path="/api/v1/agents/{id}",status_code="200"}': 1,
    'agentidp_http_request_duration_seconds_bucket{method="POST",path="/api/v1/token",le="+Inf"}': 13,
    agentidp_rate_limit_rejections_total: 2,
    agentidp_journal_backlog_events: 0,
  });
  expect(samples['agentidp_db_query_duration_seconds_count{operation="transaction"}']).toBeGreaterThan(0);
  expect(Object.keys(samples).join()).not.toContain(agent.agentId);

  await Promise.all([org.events(), stack.server.login(stack.admin).then((admin) => admin.get("audit"))]);
  await stack.postgres.stop();
  await inParallel(3, () => stack.server.token(stack.admin));
  const backlog = () =>
    expect.poll(async () => (await scrape(stack)).agentidp_journal_backlog_events, { timeout: 25_000, interval: 500 });
  await backlog().toBe(3);
  await stack.postgres.start();
  await backlog().toBe(0);
});

test("detailed health tells a slow database from one that is gone", async () => {
  await using stack = await startOwnStack();
  const health = () => stack.server.call("GET", "/health/detailed");
  const healthy = { status: "healthy" };
  expect(await must(200, health())).toMatchObject({
    ...healthy,
    services: { database: healthy, durableObjects: healthy, policy: healthy },
  });

  await stack.postgres.pause();
  expect(await must(503, health())).toMatchObject({
    status: "unreachable",
    services: { database: { status: "unreachable" }, policy: healthy },
  });
  setTimeout(() => stack.postgres.resume(), 1400);
  expect(await must(207, health())).toMatchObject({
    status: "degraded",
    services: { database: { status: "degraded" } },
  });
});
