import { randomUUID } from "node:crypto";
import { decodeJwt, decodeProtectedHeader } from "jose";
import { beforeAll, describe, expect, test } from "vitest";
import { basic, inParallel, must, tally } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

let org, agent;
beforeAll(async () => {
  org = await server.newOrganization();
  agent = await org.newAgent(["agents:read", "audit:read"]);
});

test("a token follows RFC 9068, is not cached, and has its audit event", async () => {
  const { body, headers } = await server.requestToken(
    agent,
    {},
    { "User-Agent": "tester/1.0", "X-Test-Address": "192.0.2.7" },
  );
  expect(body).toEqual({
    access_token: expect.any(String),
    token_type: "Bearer",
    expires_in: 3600,
    scope: "agents:read audit:read",
  });
  expect([headers.get("Cache-Control"), headers.get("Pragma")]).toEqual(["no-store", "no-cache"]);
  expect(decodeProtectedHeader(body.access_token)).toMatchObject({ alg: "RS256", typ: "at+jwt" });
  const claims = decodeJwt(body.access_token);
  expect(claims).toMatchObject({
    iss: server.url,
    aud: server.url,
    sub: agent.agentId,
    client_id: agent.agentId,
    organization_id: org.id,
    exp: claims.iat + 3600,
  });
  expect((await org.events({ agentId: agent.agentId })).at(-1)).toMatchObject({
    action: "token.issued",
    outcome: "success",
    actorId: agent.agentId,
    ipAddress: "192.0.2.7",
    userAgent: "tester/1.0",
    metadata: { jti: claims.jti, scope: body.scope, expiresAt: new Date(claims.exp * 1000).toISOString() },
  });
});

test.each([
  ["audit:read", "audit:read"],
  ["audit:read org:admin", "audit:read"],
  ["  audit:read   audit:read agents:read", "audit:read agents:read"],
  ["", "agents:read audit:read"],
])("asking for %j gives %j", async (scope, granted) => {
  expect((await must(200, server.requestToken(agent, { scope }))).scope).toBe(granted);
});

test.each([
  [{ scope: "agents:read made:up" }, "invalid_scope"],
  [{ scope: "org:admin" }, "invalid_scope"],
  [{ grant_type: "password" }, "unsupported_grant_type"],
  [{ grant_type: "" }, "invalid_request"],
  [{ client_secret: "also here" }, "invalid_request"],
  [{ client_id: randomUUID() }, "invalid_request"],
  [{ resource: "https://unknown.example" }, "invalid_target"],
])("%j is refused as %s", async (form, error) => {
  expect(await must(400, server.requestToken(agent, form))).toEqual({ error, error_description: expect.any(String) });
});

describe("as clients really send it", () => {
  const form = "grant_type=client_credentials";
  const type = "application/x-www-form-urlencoded";
  const post = (path, body, headers) =>
    server.call("POST", path, { body, headers: { "Content-Type": type, ...headers } });

  test("form-encoded Basic credentials, a charset, upper case, a byte-order mark and the aliases all work", async () => {
    const escape = (text) => text.replaceAll("-", "%2D").replaceAll("_", "%5F");
    const Authorization = basic(agent.clientId, agent.clientSecret);
    const answers = await Promise.all([
      post("token", form, { Authorization: basic(escape(agent.clientId), escape(agent.clientSecret)) }),
      post("token", form, {
        Authorization: Authorization.replace("Basic", "basic"),
        "Content-Type": `${type};charset=UTF-8`,
      }),
      post("token", `${form}&client_id=${agent.clientId.toUpperCase()}&client_secret=${agent.clientSecret}\n`),
      post("token", `\ufeff${form}&client_id=${agent.clientId}&unknown=1`, { Authorization }),
      post("oauth2/token", form, { Authorization }),
      post("/oidc/token", form, { Authorization }),
    ]);
    expect(answers.map((answer) => answer.status)).toEqual([200, 200, 200, 200, 200, 200]);
  });

  test("JSON and repeated parameters are refused by name", async () => {
    const json = await must(400, server.call("POST", "token", { json: { grant_type: "client_credentials" } }));
    expect(json.error_description).toContain(type);
    expect((await must(400, post("token", `${form}&${form}`))).error_description).toBe("grant_type is repeated");
  });

  test("a secret in the URL is not accepted", async () => {
    await must(401, post(`token?client_id=${agent.clientId}&client_secret=${agent.clientSecret}`, form));
  });

  test.each(["Basic", "Basic !!!", `Basic ${btoa("no colon")}`, `Basic ${btoa("%zz:%zz")}`, "Bearer x"])(
    "Authorization: %s is invalid_client",
    async (Authorization) => {
      expect((await must(401, post("token", form, { Authorization }))).error).toBe("invalid_client");
    },
  );
});

describe("failed logins", () => {
  const neighbour = () => `${org.id.slice(0, 15)}${randomUUID().slice(15)}`;
  const stranger = () => `${randomUUID().slice(0, 14)}8${randomUUID().slice(15)}`;

  test("look the same whether or not the client exists, or is suspended", async () => {
    const suspended = await org.newAgent();
    await must(200, org.admin.patch(`agents/${suspended.agentId}`, { status: "suspended" }));
    const seen = new Set();
    for (const clientId of [agent.clientId, suspended.clientId, neighbour(), stranger(), randomUUID(), "nonsense"]) {
      const { status, body, headers } = await server.requestToken({ clientId, clientSecret: "wrong" });
      seen.add(JSON.stringify([status, body, [...headers.keys()]]));
    }
    expect([...seen]).toEqual([expect.stringContaining('[401,{"error":"invalid_client"')]);
  });

  test("have one budget for all of them", async () => {
    for (const clientId of [(await org.newAgent()).clientId, neighbour(), stranger()]) {
      const answers = await inParallel(110, () => server.requestToken({ clientId, clientSecret: "wrong" }));
      expect(tally(answers.map((answer) => answer.status))).toEqual({ 401: 100, 429: 10 });
    }
  });

  test("never cost the real client anything, and a flood is audited as a count", async () => {
    const limited = await server.newOrganization({ limits: { requestsPerMinute: 20 } });
    const victim = await limited.newAgent();
    await inParallel(250, () => server.requestToken({ ...victim, clientSecret: "guess" }));

    const { status, headers } = await server.requestToken(victim);
    expect([status, headers.get("X-RateLimit-Remaining")]).toEqual([200, "19"]);
    const events = await limited.events({ action: "auth.failed" });
    expect(events[0]).toMatchObject({
      agentId: victim.agentId,
      outcome: "failure",
      metadata: { reason: "wrong_secret", clientId: victim.agentId },
    });
    expect(events.length).toBeLessThan(25);
    expect(events.reduce((sum, event) => sum + (event.metadata.count ?? 1), 0)).toBe(250);
  });
});
