// What every SDK must do. Each scenario gets `start`, which gives a driver, and the test's own `expect`.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { decodeJwt } from "jose";
import { agentFields, inParallel, must } from "../support/client.ts";
import { answering, endless, hanging, losingTheAnswer, rewriting } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { comparable } from "./driver.ts";

const DOWN = answering(503, { code: "SERVICE_UNAVAILABLE", message: "Down" }, { "Retry-After": "0" });
const CHALLENGE = { "WWW-Authenticate": "Bearer" };
const limited = (wait) => answering(429, { code: "RATE_LIMIT_EXCEEDED", message: "Slow" }, { "Retry-After": wait });
const lasting = (seconds) => rewriting((answer) => ({ ...answer, expires_in: seconds }));
const slowly = (fault) => (exchange) => sleep(1_500).then(() => fault(exchange));
const distinct = (outcomes) => [...new Set(outcomes.map(({ value, error }) => value ?? error.code))];
const read = async (org, where) => comparable(await must(200, org.admin.get(where)));

/** Ten minutes from now, in each of HTTP's forms. */
function laterDates() {
  const later = new Date(Date.now() + 600_000);
  const [, day, month, year, time] = later.toUTCString().split(" ");
  const weekday = later.toLocaleDateString("en-US", { weekday: "long", timeZone: "UTC" });
  return [
    later.toUTCString(),
    `${weekday}, ${day}-${month}-${year.slice(2)} ${time} GMT`,
    `${weekday.slice(0, 3)} ${month} ${day.replace(/^0/, " ")} ${time} ${year}`,
  ];
}

export const SLOW_SCENARIOS = {
  async "a token is renewed 60 s early, once for all who wait"(start, expect) {
    const { proxy, call, together } = await start();
    proxy.failNext("POST token", lasting(121), slowly(lasting(3600)));
    const first = await call("token");
    await sleep(45_000);
    expect(await call("token")).toBe(first);
    await sleep(16_500);
    const [renewed, ...others] = distinct(await together(10, "token"));
    expect([renewed === first, others, proxy.count("POST token")]).toEqual([false, [], 2]);
  },

  async "a renewal that meets a fault keeps the old token until it expires"(start, expect) {
    const { proxy, call, failure } = await start();
    proxy.failNext("POST token", lasting(30), ...Array(6).fill(DOWN));
    const token = await call("token");
    await sleep(15_500);
    expect([await call("token"), proxy.count("POST token")]).toEqual([token, 4]);
    await sleep(15_000);
    expect((await failure("token")).status).toBe(503);
  },
};

export const SCENARIOS = {
  async "agents and credentials"(start, expect) {
    const { org, call } = await start();
    await call("client");
    const agent = await call("register", "a@example.com", "1.0.0");
    const { agentId } = agent;
    expect(agent).toMatchObject({ name: "Zoë 請求", metadata: { a_b: [1] }, scopes: ["agents:read"], isPublic: true });
    expect(await call("get", agentId)).toEqual(await read(org, `agents/${agentId}`));

    const [first, second] = [
      await call("generate", agentId, "2090-01-01"),
      await call("generate", agentId, "2090-01-01"),
    ];
    expect(first.expiresAt).toBe("2090-01-01T00:00:00.000Z");
    const token = await server.token(first);
    const rotated = await call("rotate", agentId, first.credentialId);
    expect([rotated.expiresAt, await org.isActive(token)]).toEqual([undefined, false]);
    const later = await server.token(rotated);
    await call("revokeCredential", agentId, second.credentialId);
    expect(await org.isActive(later)).toBe(false);
    expect(await call("credentials", agentId)).toEqual(await read(org, `agents/${agentId}/credentials?status=active`));
    expect((await call("allCredentials", agentId)).map(({ status }) => status)).toEqual(["revoked", "active"]);

    const { name, scopes, isPublic, owner } = await call("strip", agentId);
    expect([name, scopes, isPublic, owner]).toEqual([undefined, [], false, "a&b team"]);
    expect(await call("limit", agentId)).toMatchObject({ limits: { maxCallsPerDay: 5 }, acceptsDelegationFrom: [] });
    const unknown = randomUUID();
    expect(await call("suspendMany", agentId, unknown)).toEqual({ suspended: 1, unknownAgentIds: [unknown] });
    expect(await call("get", agentId)).toMatchObject({ status: "suspended", suspendedByAdmin: true });
    await call("decommission", agentId);
    expect((await call("get", agentId)).status).toBe("decommissioned");
    await call("client");
  },

  async "the organization's own issuer is used when it is asked for, and only then"(start, expect) {
    const { org, call: byDefault } = await start();
    expect(decodeJwt(await byDefault("token")).iss, "the variable alone switches nothing").toBe(server.url);

    for (const way of [{ env: { LOG_IN_AT: `${org.issuer}/` } }, { basePath: `/o/${org.id}` }]) {
      const { proxy, call } = await start({ org, ...way });
      expect(decodeJwt(await call("token")).iss).toBe(org.issuer);
      const { agentId } = org.adminClient;
      expect((await call("get", agentId)).agentId).toBe(agentId);
      expect(proxy.seen, "all goes to the base URL").toEqual([`POST /o/${org.id}/token`, `GET agents/${agentId}`]);
    }
    for (const mistake of [
      { env: { LOG_IN_AT: server.url } },
      { env: { LOG_IN_AT: org.issuer }, basePath: `/o/${randomUUID()}` },
    ]) {
      const { failure } = await start({ org, ...mistake });
      expect(await failure("token")).toMatchObject({
        code: "INVALID_ARGUMENT",
        message: expect.stringMatching(/issuer/),
      });
    }
  },

  async "tokens, cached for each resource until the cache is cleared"(start, expect) {
    const { org, proxy, call, failure, together } = await start();
    const { identifier } = await org.newResource();
    const { scopes } = await read(org, `agents/${org.adminClient.clientId}`);
    await must(
      200,
      org.admin.patch(`agents/${org.adminClient.clientId}`, { scopes: [...scopes, "files:read", "files:write"] }),
    );

    proxy.failNext("POST token", slowly(lasting(3600)));
    const own = distinct(await together(10, "token"));
    const forFiles = distinct(await together(10, "tokenFor", identifier, "files:read"));
    expect([own.length, forFiles.length, proxy.count("POST token")]).toEqual([1, 1, 2]);
    expect(await call("introspect", forFiles[0])).toMatchObject({
      active: true,
      aud: [identifier],
      scope: "files:read",
    });
    expect((await failure("tokenFor", identifier)).code, "an empty list is not all scopes").toBe("INVALID_ARGUMENT");
    expect((await failure("tokenFor", identifier, ""))?.code, "nor is an empty name").toBe("INVALID_ARGUMENT");

    await call("revoke", forFiles[0]);
    expect((await call("introspect", forFiles[0])).active).toBe(false);
    const second = await call("tokenFor", identifier, "files:read");
    expect(second).not.toBe(forFiles[0]);
    proxy.failNext("POST token/revoke", losingTheAnswer, DOWN, DOWN);
    expect((await failure("revoke", second)).status).toBe(503);
    expect(await org.isActive(await call("tokenFor", identifier, "files:read")), "after a lost answer").toBe(true);
    expect(await call("token")).toBe(own[0]);
    await call("clear");
    proxy.seen.length = 0;
    proxy.failNext("POST token", slowly(answering(401, { error: "invalid_client" }, CHALLENGE)));
    expect([distinct(await together(10, "token")), proxy.count("POST token")]).toEqual([["invalid_client"], 1]);
    expect(await call("token")).not.toBe(own[0]);
  },

  async "delegation, exchange and the audit log"(start, expect) {
    const { org, proxy, call } = await start();
    const helper = await org.newAgent(["agents:read", "audit:read"], { mayDelegateTo: [org.adminClient.clientId] });
    const expiresAt = new Date(Math.floor(Date.now() / 1000 + 600) * 1000).toISOString();
    const link = await call("delegate", helper.agentId, "agents:read", expiresAt);
    expect(link.expiresAt).toBe(expiresAt);
    expect(await call("verifyDelegation", link.token)).toMatchObject({ valid: true, delegateeId: helper.agentId });
    expect((await call("introspect", link.token)).act.sub).toBe(helper.agentId);
    await call("revokeDelegation", link.chainId);
    expect(await call("verifyDelegation", link.token)).toMatchObject({ valid: false, reason: "revoked" });
    const { accessToken } = await call("exchange", await server.token(helper), "audit:read");
    expect(decodeJwt(accessToken)).toMatchObject({ sub: helper.agentId, scope: "audit:read" });

    const events = comparable(await org.events({ action: "token.issued" })).reverse();
    expect(events.length).toBeGreaterThan(3);
    expect(await call("allEvents", "token.issued")).toEqual(events);
    // As the server does at 10,000.
    proxy.failNext(
      "GET audit",
      ...events.map(() => rewriting((page) => ({ ...page, total: Math.min(page.total, 2) }))),
    );
    expect(await call("eventsAfter", "token.issued"), "from an offset of 1, past the count's end").toEqual(
      events.toReversed().slice(1),
    );
    expect(await call("event", events[0].eventId)).toEqual(events[0]);
    expect((await call("firstEvents")).data.map(({ sequence }) => sequence)).toEqual([1, 2]);
    expect(await call("verifyAudit", "2020-01-01T02:00:00+02:00")).toMatchObject({
      verified: true,
      fromDate: "2020-01-01T00:00:00.000Z",
    });
  },

  async "pages, also of a list that shrinks, and the marketplace without a login"(start, expect) {
    const { org, proxy, call } = await start();
    const owner = `a&b=c +請求 ${randomUUID()}`;
    const agents = await inParallel(7, () =>
      must(201, org.admin.post("agents", agentFields({ owner, isPublic: true }))),
    );
    const idsOf = (list) => list.map(({ agentId }) => agentId).sort();
    expect([(await call("search", owner)).total, idsOf(await call("searchAll", owner))]).toEqual([7, idsOf(agents)]);
    expect(proxy.count("POST token")).toBe(0);
    expect(await call("list", owner)).toEqual(
      await read(org, `agents?${new URLSearchParams({ owner, limit: 2, page: 2 })}`),
    );

    // Items leave before the fourth page is read, and again before the step back to the third.
    const newestFirst = (await call("searchAll", owner)).map(({ agentId }) => agentId);
    const pass = rewriting((page) => page);
    const hiding = (agentId) => async (exchange) => {
      await must(200, org.admin.patch(`agents/${agentId}`, { isPublic: false }));
      await pass(exchange);
    };
    proxy.failNext("GET marketplace/agents", pass, pass, pass, ...newestFirst.slice(0, 2).map(hiding));
    expect(idsOf(await call("searchAll", owner)), "while others change it").toEqual(idsOf(agents));
    expect(idsOf(await call("suspendAll", owner))).toEqual(idsOf(agents));
  },

  async "errors, escaped ids, many retries, and answers that are newer than the SDK"(start, expect) {
    const { org, proxy, call, failure } = await start({ retries: 70 });
    const { clientId } = org.adminClient;
    expect(await failure("register", "a@example.com", "1")).toMatchObject({
      code: "VALIDATION_ERROR",
      message: expect.stringContaining("semantic version"),
      status: 400,
      details: { field: "version" },
    });
    expect(await failure("get", "../audit?a b#ü")).toMatchObject({ details: { field: "id" } });
    expect(proxy.seen.at(-1)).toBe("GET agents/..%2Faudit%3Fa%20b%23%C3%BC");
    for (const id of ["", ".", ".."]) expect((await failure("get", id)).code).toBe("INVALID_ARGUMENT");
    expect(await failure("allEvents", "no.such")).toMatchObject({ details: { field: "action" } });

    proxy.failNext(
      `GET agents/${clientId}`,
      rewriting((agent) => ({ ...agent, status: "hibernating", added: { later: [1] } })),
    );
    expect((await call("get", clientId)).status).toBe("hibernating");
    // Enough to overflow a pause that doubles each time.
    proxy.failNext(`GET agents/${clientId}`, ...Array(70).fill(limited("0")));
    expect((await call("get", clientId)).status).toBe("active");
    const unset = await start({ env: { AGENTIDP_CLIENT_SECRET: " " } });
    expect(await unset.failure("client")).toMatchObject({
      code: "INVALID_ARGUMENT",
      message: expect.stringMatching(/: AGENTIDP_CLIENT_SECRET$/),
    });
  },

  async "one more try after a 401, Retry-After within its bound, and no change sent twice"(start, expect) {
    const { org, proxy, call, failure, together } = await start();
    const { clientId } = org.adminClient;
    const GET = `GET agents/${clientId}`;
    await must(200, org.admin.form("token/revoke", { token: await call("token") }));
    expect((await together(10, "get", clientId)).map(({ error }) => error)).toEqual(Array(10).fill(undefined));
    expect(proxy.count("POST token")).toBe(2);

    for (const [faults, status, attempts] of [
      [Array(3).fill(answering(401, { code: "UNAUTHORIZED", message: "No" }, CHALLENGE)), 401, 2],
      [[limited("2")], 429, 1],
      ...[...laterDates(), "9".repeat(30), "9".repeat(8_000)].map((wait) => [[limited(wait)], 429, 1]),
      [[limited("1"), limited("1")], 429, 2],
      [[limited("0"), DOWN, DOWN], 503, 3],
      [[answering(502, "<html>"), DOWN], undefined, 3],
      [[losingTheAnswer], undefined, 2],
    ]) {
      proxy.seen.length = 0;
      proxy.failNext(GET, ...faults);
      expect([(await failure("get", clientId))?.status, proxy.count(GET)]).toEqual([status, attempts]);
    }

    const startedAt = performance.now();
    proxy.failNext("POST agents", limited("1"), losingTheAnswer, DOWN);
    expect(await failure("register", "a@example.com", "1.0.0")).toMatchObject({ code: "NETWORK_ERROR", status: 0 });
    expect(performance.now() - startedAt).toBeGreaterThan(990);
    expect((await failure("register", "b@example.com", "1.0.0")).code).toBe("SERVICE_UNAVAILABLE");
    expect([proxy.count("POST agents"), (await read(org, "agents")).total]).toEqual([3, 2]);
  },

  async "a proxy's page, a redirect and the network are errors like any other"(start, expect) {
    const { org, proxy, call, failure } = await start();
    const { clientId } = org.adminClient;
    for (const [fault, status] of [
      [answering(500, "<html>Oops</html>"), 500],
      [answering(200, "<html>Sign in to the Wi-Fi</html>"), 200],
      [answering(200, {}), 200],
      [answering(307, "", { Location: "/elsewhere" }), 307],
    ]) {
      for (const line of ["POST token", `GET agents/${clientId}`]) {
        await call(line === "POST token" ? "clear" : "token");
        proxy.failNext(line, fault);
        expect(await failure("get", clientId)).toMatchObject({ code: "UNEXPECTED_RESPONSE", status });
      }
    }
    await call("clear");
    for (const change of [
      { access_token: "eyJ\nx" },
      { access_token: "" },
      { access_token: null },
      { expires_in: 0 },
    ]) {
      proxy.failNext(
        "POST token",
        answering(200, { access_token: "eyJ", token_type: "Bearer", expires_in: 60, scope: "a", ...change }),
      );
      expect(await failure("get", clientId), JSON.stringify(change)).toMatchObject({
        code: "UNEXPECTED_RESPONSE",
        status: 200,
      });
    }
    await call("token");
    proxy.failNext(`DELETE agents/${clientId}`, answering(200, "<html>"));
    expect((await failure("decommission", clientId)).code).toBe("UNEXPECTED_RESPONSE");
    expect(proxy.seen.join()).not.toContain("elsewhere");
    await proxy.close();
    expect(await failure("get", clientId)).toMatchObject({ code: "NETWORK_ERROR", status: 0 });
  },

  async "an answer may have 32 MiB, and one without an end is cut off"(start, expect) {
    const { org, proxy, call, failure } = await start();
    const { clientId } = org.adminClient;
    const agent = JSON.stringify(await must(200, org.admin.get(`agents/${clientId}`)));
    const ofSize = (size) => answering(200, agent.padEnd(size));
    proxy.failNext(`GET agents/${clientId}`, ofSize(32 * 2 ** 20), ofSize(32 * 2 ** 20 + 1), endless);
    expect((await call("get", clientId)).agentId).toBe(clientId);
    for (const what of ["one byte more", "no end"])
      expect(await failure("get", clientId), what).toMatchObject({ code: "UNEXPECTED_RESPONSE", status: 200 });
  },

  async "an answer that never comes, stalls or trickles is a timeout, and its connection is closed"(start, expect) {
    const { proxy, failure } = await start({ timeoutMs: 500, basePath: "/id/api/v1/" });
    const stalling = ({ response }) => response.writeHead(200).write("{");
    const trickling = async ({ response }) => {
      for (response.writeHead(200); !response.destroyed; await sleep(50)) response.write(" ");
    };
    const [requests, closings] = [[], []];
    for (const fault of [hanging, stalling, trickling]) {
      proxy.fault = (exchange) => {
        requests.push(exchange.request);
        closings.push(once(exchange.response, "close"));
        fault(exchange);
        return true;
      };
      expect(await failure("token")).toMatchObject({ code: "TIMEOUT", status: 0 });
    }
    expect(proxy.seen.length).toBeLessThanOrEqual(3);
    expect(
      requests.filter(({ url }) => url !== "/id/api/v1/token"),
      "the base URL's path is kept",
    ).toEqual([]);
    await Promise.all(closings);
  },
};
