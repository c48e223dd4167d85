import { expect, onTestFinished, test, vi } from "vitest";
import { agentFields, inParallel, must } from "../support/client.ts";
import { answering, hanging, losingTheAnswer, rewriting } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { behindProxy, clientOf, collect, failureOf, skipAhead } from "./support.ts";

const DOWN = answering(503, { code: "SERVICE_UNAVAILABLE", message: "Down" }, { "Retry-After": "0" });
const limited = (retryAfter) =>
  answering(429, { code: "RATE_LIMIT_EXCEEDED", message: "Slow" }, { "Retry-After": retryAfter });

test("tokens are cached for each resource, and renewed 60 s early, once for all who wait", async () => {
  const { org, proxy, client } = await behindProxy();
  const { identifier } = await org.newResource({ tokenTtlSeconds: 60 });
  await must(
    200,
    org.admin.patch(`agents/${org.adminClient.clientId}`, {
      scopes: [...(await client.tokens.get()).scopes, "files:read"],
    }),
  );
  client.clearTokenCache();
  const distinct = async (options) => [
    ...new Set(await inParallel(20, async () => (await client.tokens.get(options)).accessToken)),
  ];

  const [first, forFiles] = [await distinct(), await distinct({ resource: identifier })];
  expect([first.length, forFiles.length, proxy.count("POST token")]).toEqual([1, 1, 3]);
  expect(await distinct({ resource: identifier }), "one that lasts a minute is cached too").toEqual(forFiles);
  skipAhead(3600 - 90);
  expect(await distinct()).toEqual(first);
  skipAhead(31);
  expect(await distinct()).not.toEqual(first);
  expect(proxy.count("POST token")).toBe(4);
});

test("a renewal that meets a fault keeps the old token until it expires, and one that is refused does not", async () => {
  const { proxy, client } = await behindProxy({ maxRetries: 0 });
  const token = await client.tokens.get();
  proxy.failNext("POST token", DOWN, answering(401, { error: "invalid_client" }), DOWN);
  skipAhead(3600 - 50);
  expect(await client.tokens.get()).toBe(token);
  skipAhead(10);
  expect((await failureOf(client.tokens.get())).code).toBe("invalid_client");
  skipAhead(41);
  expect((await failureOf(client.tokens.get())).httpStatus).toBe(503);
});

test("a 401 is tried once more, with one new token for all callers", async () => {
  const { org, proxy, client } = await behindProxy();
  await must(200, org.admin.form("token/revoke", { token: (await client.tokens.get()).accessToken }));
  await inParallel(10, () => client.agents.register(agentFields()));
  expect([proxy.count("POST token"), (await client.agents.list()).total]).toEqual([2, 11]);

  proxy.failNext("GET agent-info", ...Array(3).fill(answering(401, { code: "UNAUTHORIZED", message: "No" })));
  expect((await failureOf(client.agents.self())).httpStatus).toBe(401);
  expect(proxy.count("GET agent-info")).toBe(2);
  expect((await failureOf(client.partners.verify("garbage"))).code).toBe("FEDERATION_VERIFICATION_ERROR");
  expect(proxy.count("POST federation/verify"), "a 401 about something else").toBe(1);
});

test("Retry-After is waited out within the bound, and reported beyond it", async () => {
  const { proxy, client } = await behindProxy({ maxRetryWaitMs: 1500 });
  proxy.failNext("POST agents", limited("1"));
  const startedAt = performance.now();
  await client.agents.register(agentFields());
  expect(performance.now() - startedAt).toBeGreaterThanOrEqual(990);

  for (const [faults, attempts] of [
    [[limited("2")], 1],
    [[limited(new Date(Date.now() + 60_000).toUTCString())], 1],
    [[limited("1"), limited("1")], 2],
    [[limited("0"), limited("0"), limited("0")], 3],
  ]) {
    proxy.seen.length = 0;
    proxy.failNext("GET agents", ...faults);
    expect(await failureOf(client.agents.list())).toMatchObject({
      httpStatus: 429,
      retryAfterSeconds: expect.any(Number),
    });
    expect(proxy.count("GET agents")).toBe(attempts);
  }
});

test("a Retry-After that names no zone is in UTC", async () => {
  const { proxy, client } = await behindProxy({ maxRetries: 0 });
  vi.stubEnv("TZ", "Asia/Tokyo");
  onTestFinished(() => vi.unstubAllEnvs());
  const [weekday, day, month, year, time] = new Date(Date.now() + 600_000).toUTCString().split(/,? /);
  proxy.failNext("GET agents", limited(`${weekday} ${month} ${day.replace(/^0/, " ")} ${time} ${year}`));
  expect((await failureOf(client.agents.list())).retryAfterSeconds).toBeCloseTo(600, -2);
});

test("a token is dropped from the cache though the answer to its revocation is lost", async () => {
  const { org, proxy, client } = await behindProxy({ maxRetries: 0 });
  const { accessToken } = await client.tokens.get();
  proxy.failNext("POST token/revoke", losingTheAnswer);
  await failureOf(client.tokens.revoke(accessToken));
  expect(await org.isActive((await client.tokens.get()).accessToken)).toBe(true);
});

test("iterating misses nothing when a list shrinks twice, or its total stops short", async () => {
  const { org, proxy, client } = await behindProxy();
  await inParallel(5, () => org.newAgent([], { owner: "a" }));
  const query = { owner: "a", status: "active", limit: 1 };
  const ids = async () => (await collect(client.agents.list(query))).map(({ agentId }) => agentId);
  const all = await ids();
  const pass = rewriting((page) => page);
  const suspending = (agentId) => async (exchange) => {
    await must(200, org.admin.patch(`agents/${agentId}`, { status: "suspended" }));
    await pass(exchange);
  };
  proxy.failNext("GET agents", pass, pass, pass, ...all.slice(0, 2).map(suspending));
  expect(await ids()).toEqual(all);

  const events = await org.events();
  proxy.failNext("GET audit", ...events.map(() => rewriting((page) => ({ ...page, total: 4 }))));
  expect(await collect(client.audit.query({ after: 0, limit: 4 }))).toEqual(events);
  expect(await collect(client.audit.query({ after: 0, limit: 2, offset: 1 }))).toEqual(events.slice(1));
});

test("the server's own limit is reported with its details", async () => {
  const org = await server.newOrganization({ limits: { maxCallsPerDay: 3 } });
  // An admin's reads are outside the quota. Making this agent takes two of the calls.
  const reader = await org.newAgent();
  const { agents } = clientOf(reader, { maxRetryWaitMs: 0 });
  await agents.list();
  expect(await failureOf(agents.list())).toMatchObject({ code: "TIER_LIMIT_EXCEEDED", details: { limit: 3 } });
});

test("an admin limits every agent, and suspends many", async () => {
  const org = await server.newOrganization();
  const [reader, admin] = [await org.newAgent(["agents:read"], { owner: "lab" }), clientOf(org.adminClient).agents];
  await admin.replaceDefaultLimits({ maxCallsPerDay: 1 });
  expect(await admin.defaultLimits()).toEqual({ maxCallsPerDay: 1 });
  const { agents } = clientOf(reader, { maxRetryWaitMs: 0 });
  await agents.list();
  expect(await failureOf(agents.list())).toMatchObject({ code: "AGENT_LIMIT_EXCEEDED", httpStatus: 429 });
  expect(await admin.suspendMany({ owner: "lab" })).toEqual({ suspended: 1 });
  expect(await admin.get(reader.agentId)).toMatchObject({ status: "suspended", suspendedByAdmin: true });
});

test("a read is repeated after a fault, and a change never is", async () => {
  const { proxy, client } = await behindProxy();
  proxy.failNext("POST token", losingTheAnswer, DOWN);
  await client.tokens.get();
  proxy.failNext("GET agents", losingTheAnswer, answering(502, "<html>"));
  expect((await client.agents.list()).total).toBe(1);

  proxy.failNext("POST agents", losingTheAnswer, DOWN);
  expect(await failureOf(client.agents.register(agentFields()))).toMatchObject({
    code: "NETWORK_ERROR",
    httpStatus: 0,
  });
  expect((await failureOf(client.agents.register(agentFields()))).code).toBe("SERVICE_UNAVAILABLE");
  expect([proxy.count("POST agents"), (await client.agents.list()).total]).toEqual([2, 2]);
});

test("whatever goes wrong is an AgentIdPError", async () => {
  const { proxy, client } = await behindProxy({ maxRetries: 0 });
  await client.tokens.get();
  const stalling = ({ response }) => response.writeHead(200).write("{");
  for (const [fault, code, httpStatus, timeoutMs] of [
    [hanging, "TIMEOUT", 0, 100],
    [stalling, "TIMEOUT", 0, 100],
    [answering(502, "<html>Bad gateway</html>"), "UNEXPECTED_RESPONSE", 502],
    [answering(200, "<html>Sign in to the Wi-Fi</html>"), "UNEXPECTED_RESPONSE", 200],
    [answering(307, "", { Location: "/elsewhere" }), "UNEXPECTED_RESPONSE", 307],
  ]) {
    proxy.fault = (exchange) => (fault(exchange), true);
    expect(await failureOf(client.call("listAgents", { timeoutMs }))).toMatchObject({ code, httpStatus });
  }
  expect(proxy.seen).not.toContain("GET /elsewhere");
  expect((await failureOf(client.call("listAgents", { signal: AbortSignal.abort() }))).code).toBe("ABORTED");

  client.clearTokenCache();
  for (const body of [{}, { access_token: "a\nb", token_type: "Bearer", expires_in: 60, scope: "a" }]) {
    proxy.failNext("POST token", answering(200, body));
    expect((await failureOf(client.agents.list())).code).toBe("UNEXPECTED_RESPONSE");
  }
  await proxy.close();
  expect((await failureOf(client.agents.list())).code).toBe("NETWORK_ERROR");
});

test("a call's own limits cover its login, and what cannot be sent is an AgentIdPError too", async () => {
  const { proxy, client } = await behindProxy();
  expect((await failureOf(client.agents.register({ metadata: { count: 1n } }))).code).toBe("INVALID_ARGUMENT");
  expect((await failureOf(client.agents.get("\ud800"))).code).toBe("INVALID_ARGUMENT");
  expect((await failureOf(client.fetch(proxy.url)("/", { body: "on a GET" }))).code).toBe("INVALID_ARGUMENT");

  client.clearTokenCache();
  proxy.failNext("POST token", hanging, hanging);
  expect((await failureOf(client.call("listAgents", { timeoutMs: 50 }))).code).toBe("TIMEOUT");
  expect((await failureOf(client.fetch(proxy.url)("/", { signal: AbortSignal.abort() }))).code).toBe("ABORTED");
});

test("with dpop, an exchanged token is bound too", async () => {
  const client = clientOf((await server.newOrganization()).adminClient, { dpop: true });
  const { accessToken: subjectToken } = await client.tokens.get();
  expect((await client.tokens.exchange({ subjectToken })).token_type).toBe("DPoP");
});
