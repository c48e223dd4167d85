import { randomUUID } from "node:crypto";
import { decodeJwt } from "jose";
import { beforeAll, describe, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { readFeed } from "../../support/feed.ts";
import { signAgain, server } from "../../support/shared.ts";

const PASSED_ON = "tokens:delegate agents:read files:read";

let org, resource;
beforeAll(async () => {
  org = await server.newOrganization();
  resource = (await org.newResource()).identifier;
});

/** A → B → C → D, and A → D beside it. */
async function newChain() {
  const a = await org.newAgent([...PASSED_ON.split(" "), "files:write", "audit:read"]);
  const [b, c, d] = [await org.newAgent(), await org.newAgent(), await org.newAgent()];
  const root = await server.token(a, { scope: "tokens:delegate agents:read" });
  const toB = await must(201, server.delegate(root, b, PASSED_ON));
  const toC = await must(201, server.delegate(toB.token, c, PASSED_ON));
  const toD = await must(201, server.delegate(toC.token, d, "files:read", { resource }));
  const beside = await must(201, server.delegate(root, d, "agents:read"));
  const live = () => Promise.all([toB, toC, toD, beside].map(({ token }) => org.isActive(token)));
  return { a, b, c, d, root, toB, toC, toD, beside, live };
}

const verify = (session, token) => session.post("oauth2/token/verify-delegation", { token });

test("a chain says who acts for whom, in its tokens and in the audit log", async () => {
  const { a, b, c, d, root, toC, toD } = await newChain();
  const chain = [a, b, c, d].map((agent) => agent.agentId);
  expect(toD).toMatchObject({
    delegator_id: c.agentId,
    delegatee_id: d.agentId,
    scope: "files:read",
    status: "active",
    parent_chain_id: toC.chain_id,
    chain,
  });
  expect(decodeJwt(toD.token)).toMatchObject({
    sub: a.agentId,
    client_id: d.agentId,
    aud: resource,
    exp: decodeJwt(root).exp,
    act: { sub: d.agentId, act: { sub: c.agentId, act: { sub: b.agentId } } },
  });
  const { token, status, ...link } = toD;
  expect(await must(200, verify(await server.login(d), token))).toEqual({ valid: true, ...link });

  const events = (await org.events()).filter(({ metadata }) => [metadata.jti, metadata.chainId].includes(toD.chain_id));
  expect(events).toMatchObject([
    { action: "delegation.created", agentId: c.agentId, actorId: c.agentId, metadata: { chain } },
    { action: "token.issued", agentId: d.agentId, actorId: c.agentId, metadata: { chain } },
    { action: "token.introspected", actorId: d.agentId, metadata: { chain } },
  ]);
});

test("revoking B's link ends C's and D's tokens on the next request and puts them in the feed, while A's others live on", async () => {
  const { a, root, toB, toC, toD, live } = await newChain();
  const { cursor } = await readFeed(org.admin);
  for (let round = 0; round < 2; round++) await must(204, server.as(root).delete(`delegation-chains/${toB.chain_id}`));

  await must(401, server.as(toC.token).get("agents"));
  expect(await live()).toEqual([false, false, false, true]);
  expect(await must(200, verify(org.admin, toD.token))).toEqual({ valid: false, reason: "revoked" });
  expect((await readFeed(org.admin, cursor)).entries.map((entry) => entry.jti)).toEqual(
    [toB, toC, toD].map((link) => link.chain_id),
  );
  expect(
    (await org.events({ action: "delegation.revoked" })).filter((event) => event.actorId === a.agentId),
  ).toMatchObject([{ metadata: { chainId: toB.chain_id, chain: toB.chain } }]);

  const list = async (query) =>
    (await must(200, org.admin.get(`delegation-chains?${query}`))).data.map((link) => link.status);
  expect(await list("limit=4")).toEqual(["active", "revoked", "revoked", "revoked"]);
  expect(await list(`delegator_id=${a.agentId}`)).toEqual(["active", "revoked"]);
  expect(await list(`delegatee_id=${toD.delegatee_id}&status=revoked`)).toEqual(["revoked"]);
});

test.each([
  ["A's token is revoked", ({ root }) => org.admin.form("token/revoke", { token: root }), [false, false, false, false]],
  ["A loses a scope", ({ a }) => org.admin.patch(`agents/${a.agentId}`, { scopes: [] }), [false, false, false, false]],
  ["B is decommissioned", ({ b }) => org.admin.delete(`agents/${b.agentId}`), [false, false, false, true]],
  [
    "C is suspended",
    ({ c }) => org.admin.patch(`agents/${c.agentId}`, { status: "suspended" }),
    [true, false, false, true],
  ],
  [
    "B revokes C's token",
    ({ toB, toC }) => server.as(toB.token).form("token/revoke", { token: toC.token }),
    [true, false, false, true],
  ],
  [
    "D's tokens are revoked",
    ({ d }) => org.admin.post(`agents/${d.agentId}/revoke-tokens`),
    [true, true, false, false],
  ],
])("when %s, exactly the tokens below end", async (_name, act, expected) => {
  const chain = await newChain();
  expect((await act(chain)).status).toBeLessThan(300);
  expect(await chain.live()).toEqual(expected);
});

test("a link is revoked by a delegator above it, and verified by its delegatee, and by no one else", async () => {
  const { b, c, d, toB, toC, toD } = await newChain();
  const path = `delegation-chains/${toC.chain_id}`;
  for (const session of [await server.login(c), await server.login(d), server.as(toC.token)])
    await must(403, session.delete(path));
  await must(403, verify(await server.login(d), toC.token));
  expect((await must(200, verify(server.as(toC.token), toC.token))).valid).toBe(true);
  await must(204, server.as(toB.token).delete(`delegation-chains/${toD.chain_id}`));
  await must(204, (await server.login(b)).delete(path));
  await must(404, org.admin.delete(`delegation-chains/${randomUUID()}`));
});

test("verifying says why a token is not a live delegation", async () => {
  const { root, toB } = await newChain();
  const other = await server.newOrganization();
  const foreign = await must(201, server.delegate(other.admin.token, other.adminClient, "agents:read"));
  const tokens = [root, "garbage", foreign.token, await signAgain(toB.token, { exp: 1 })];
  const reasons = await Promise.all(tokens.map(async (token) => (await must(200, verify(org.admin, token))).reason));
  expect(reasons).toEqual(["not_delegated", "invalid", "invalid", "expired"]);
});

describe("delegating never widens", () => {
  test("scope", async () => {
    const { b, root, toB } = await newChain();
    await must(201, server.delegate(root, b, "files:write"));
    await must(200, org.admin.patch(`agents/${b.agentId}`, { scopes: ["agents:read", "files:write"] }));
    for (const [token, scope] of [
      [root, "audit:read"],
      [root, "agents:read made:up"],
      [toB.token, "files:write"],
      [org.admin.token, "org:admin"],
      [org.admin.token, "access:approve"],
      [org.admin.token, "files:read"],
    ]) {
      expect((await must(403, server.delegate(token, b, scope))).code).toBe("INSUFFICIENT_SCOPE");
    }
    await must(400, server.delegate(root, b, "files:read agents:read", { resource }));
    await must(404, server.delegate(root, b, "files:read", { resource: "urn:example:unknown" }));
    await must(400, server.delegate(root, b, "  "));
  });

  test("lifetime", async () => {
    const { b, c, root } = await newChain();
    const soon = new Date(Math.floor(Date.now() / 1000 + 120) * 1000).toISOString();
    const brief = await must(201, server.delegate(root, b, PASSED_ON, { expires_at: soon }));
    const below = await must(201, server.delegate(brief.token, c, "agents:read", { expires_at: "2999-01-01" }));
    expect([brief.expires_at, below.expires_at, decodeJwt(below.token).exp]).toEqual([
      soon,
      soon,
      Date.parse(soon) / 1000,
    ]);
    await must(400, server.delegate(root, b, PASSED_ON, { expires_at: "2020-01-01" }));
  });

  test("depth, by either route", async () => {
    const agent = await org.newAgent(["tokens:delegate"]);
    let token = await server.token(agent);
    for (let depth = 1; depth <= 5; depth++) {
      token =
        depth % 2
          ? (await must(201, server.delegate(token, agent, "tokens:delegate"))).token
          : (await must(200, server.exchange(agent, token))).access_token;
    }
    expect(await org.isActive(token)).toBe(true);
    expect((await must(403, server.delegate(token, agent, "tokens:delegate"))).code).toBe("DELEGATION_DEPTH_EXCEEDED");
    expect((await must(400, server.exchange(agent, token))).error).toBe("invalid_request");
  });

  test("reach: the delegatee is an active agent of the organization", async () => {
    const { b, root } = await newChain();
    await must(200, org.admin.patch(`agents/${b.agentId}`, { status: "suspended" }));
    expect((await must(403, server.delegate(root, b, "agents:read"))).code).toBe("AGENT_NOT_ACTIVE");
    await must(404, server.delegate(root, (await server.newOrganization()).adminClient, "agents:read"));
  });
});

test("naming the admin as delegatee gains nothing of the admin's, and costs it none of its rate", async () => {
  const limited = await server.newOrganization({ limits: { requestsPerMinute: 15 } });
  const victim = limited.adminClient;
  const own = await server.token(await limited.newAgent(["agents:read", "agents:write"]));
  const link = await must(201, server.delegate(limited.admin.token, victim, "agents:read"));
  const posing = server.as((await must(201, server.delegate(own, victim, "agents:read agents:write"))).token);

  for (const answer of [
    posing.get(`agents/${victim.agentId}/credentials`),
    posing.post(`agents/${victim.agentId}/credentials`),
    posing.form("token/revoke", { token: limited.admin.token }),
    posing.delete(`delegation-chains/${link.chain_id}`),
  ]) {
    await must(403, answer);
  }
  expect(await must(200, posing.get("agent-info"))).not.toHaveProperty("owner");
  for (let count = 0; count < 10; count++) await posing.get("agents");
  await must(429, posing.get("agents"));
  await must(200, limited.admin.get("agents"));
});
