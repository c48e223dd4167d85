import { decodeJwt } from "jose";
import { beforeAll, describe, expect, test } from "vitest";
import { basic, must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

let org, other;
beforeAll(async () => {
  [org, other] = await Promise.all([server.newOrganization(), server.newOrganization()]);
});

const asClient = (client, path, token) =>
  server.call("POST", path, {
    form: { token },
    headers: { Authorization: basic(client.clientId, client.clientSecret) },
  });

describe("introspection", () => {
  test("gives the claims to a bearer and to a client, and is audited", async () => {
    const [reader, agent] = [await org.newAgent(["tokens:read"]), await org.newAgent()];
    const token = await server.token(agent);
    const expected = { active: true, token_type: "Bearer", ...decodeJwt(token) };
    expect(await must(200, asClient(reader, "token/introspect", token))).toEqual(expected);
    expect(
      await must(200, (await server.login(reader)).form("token/introspect", { token, token_type_hint: "x" })),
    ).toEqual(expected);
    const events = await org.events({ agentId: agent.agentId, action: "token.introspected" });
    expect(events).toMatchObject(
      Array(2).fill({ actorId: reader.agentId, metadata: { jti: expected.jti, active: true } }),
    );
  });

  test("without tokens:read is refused in both error formats, and not recorded", async () => {
    const agent = await org.newAgent();
    const token = await server.token(agent);
    const narrowed = await server.login(org.adminClient, { scope: "agents:read" });
    for (const answer of [asClient(agent, "token/introspect", token), narrowed.form("token/introspect", { token })]) {
      expect(await must(403, answer)).toMatchObject({ code: "INSUFFICIENT_SCOPE", error: "insufficient_scope" });
    }
    expect(await org.events({ agentId: agent.agentId, action: "token.introspected" })).toEqual([]);
  });

  test("says only that garbage, or another organization's token, is inactive", async () => {
    for (const token of ["garbage", other.admin.token]) {
      expect(await must(200, org.admin.form("token/introspect", { token }))).toEqual({ active: false });
    }
    expect(JSON.stringify(await org.events())).not.toContain(other.adminClient.agentId);
  });
});

test.each(["token/introspect", "token/revoke"])("%s needs a token, and a right secret", async (path) => {
  expect(await must(400, org.admin.form(path, {}))).toMatchObject({
    code: "VALIDATION_ERROR",
    error: "invalid_request",
    details: { field: "token" },
  });
  const wrong = { ...org.adminClient, clientSecret: "wrong" };
  expect(await must(401, asClient(wrong, path, "x"))).toMatchObject({ code: "UNAUTHORIZED", error: "invalid_client" });
});

describe("revocation", () => {
  test("ends that one token, however often it is asked", async () => {
    const agent = await org.newAgent();
    const [token, sibling] = [await server.token(agent), await server.token(agent)];
    for (let round = 0; round < 3; round++)
      expect(await must(200, asClient(agent, "token/revoke", token))).toBeUndefined();
    await must(200, asClient(agent, "token/revoke", "garbage"));

    expect([await org.isActive(token), await org.isActive(sibling)]).toEqual([false, true]);
    expect((await server.as(token).get("agents")).status).toBe(401);
    expect(await org.events({ agentId: agent.agentId, action: "token.revoked" })).toMatchObject([
      { metadata: { jti: decodeJwt(token).jti } },
    ]);
  });

  test("of another agent's token takes org:admin, and of another organization's does nothing", async () => {
    const token = await server.token(await org.newAgent());
    expect((await must(403, asClient(await org.newAgent(["agents:write"]), "token/revoke", token))).code).toBe(
      "FORBIDDEN",
    );
    await must(200, other.admin.form("token/revoke", { token }));
    expect(await org.isActive(token)).toBe(true);
    await must(200, org.admin.form("token/revoke", { token }));
    expect(await org.isActive(token)).toBe(false);
  });
});

describe("all of an agent's tokens", () => {
  test.each([
    ["revoke-tokens", (path) => must(204, org.admin.post(`${path}/revoke-tokens`))],
    ["removing a scope", (path) => must(200, org.admin.patch(path, { scopes: ["agents:read"] }))],
    [
      "suspending and reactivating",
      async (path) => {
        await must(200, org.admin.patch(path, { status: "suspended" }));
        await must(200, org.admin.patch(path, { status: "active" }));
      },
    ],
  ])("end by %s, and one issued just after works", async (_name, end) => {
    const agent = await org.newAgent(["agents:read", "audit:read"]);
    const before = await server.token(agent, { scope: "agents:read" });
    await end(`agents/${agent.agentId}`);
    const after = await server.token(agent);
    expect([await org.isActive(before), await org.isActive(after)]).toEqual([false, true]);
  });

  test("outlive a new scope or a new version", async () => {
    const agent = await org.newAgent();
    const session = await server.login(agent);
    await must(
      200,
      org.admin.patch(`agents/${agent.agentId}`, { version: "2.0.0", scopes: ["agents:read", "audit:read"] }),
    );
    expect([(await session.get("agents")).status, (await session.get("audit")).status]).toEqual([200, 403]);
  });
});

test("a token that is pasted with its scheme is revoked all the same", async () => {
  const token = await server.token(await org.newAgent());
  await must(200, org.admin.form("token/revoke", { token: `Bearer ${token}` }));
  expect(await org.isActive(token)).toBe(false);
});
