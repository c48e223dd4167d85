import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

const listOf = (agent) => `agents/${agent.clientId}/credentials`;
const pathOf = (agent) => `${listOf(agent)}/${agent.credentialId}`;
const statusOf = async (client) => (await server.requestToken(client)).status;

test("a secret is shown once, and several work side by side", async () => {
  const first = await org.newAgent();
  const second = await must(201, org.admin.post(listOf(first), { expiresAt: "2099-01-01T05:30:00+05:30" }));
  expect(second).toMatchObject({
    clientSecret: expect.stringMatching(/^sk_live_[0-9a-f]{64}$/),
    expiresAt: "2099-01-01T00:00:00.000Z",
  });
  expect([await statusOf(first), await statusOf(second)]).toEqual([200, 200]);

  const list = await must(200, org.admin.get(listOf(first)));
  expect(list.data.map((credential) => credential.credentialId)).toEqual([second.credentialId, first.credentialId]);
  expect(JSON.stringify(list)).not.toMatch(/sk_live|sha256/);
});

test("lastUsedAt is the time of the latest login", async () => {
  const agent = await org.newAgent();
  const lastUse = async () => (await must(200, org.admin.get(listOf(agent)))).data[0].lastUsedAt;
  expect(await lastUse()).toBeNull();
  await server.token(agent);
  await server.token(agent);
  expect(await lastUse()).toBe((await org.events({ agentId: agent.agentId })).at(-1).timestamp);
});

test.each(["2020-01-01T00:00:00Z", "2099-02-30", "2099-01-01T00:00:00", "tomorrow", 5])(
  "expiresAt %j is refused",
  async (expiresAt) => {
    const error = await must(400, org.admin.post(listOf(org.adminClient), { expiresAt }));
    expect(error.details.field).toBe("expiresAt");
  },
);

test("an expired secret is a wrong one, and rotating it takes a new expiry", async () => {
  const agent = await org.newAgent();
  const expiresAt = new Date(Date.now() + 2000);
  const brief = await must(201, org.admin.post(listOf(agent), { expiresAt }));
  await sleep(expiresAt - Date.now() + 20);

  const wrong = await must(401, server.requestToken({ ...brief, clientSecret: "wrong" }));
  expect(await must(401, server.requestToken(brief))).toEqual(wrong);
  expect((await must(400, org.admin.post(`${pathOf(brief)}/rotate`))).details.field).toBe("expiresAt");
  expect(await statusOf(await must(200, org.admin.post(`${pathOf(brief)}/rotate`, { expiresAt: null })))).toBe(200);
});

test("rotation keeps the id and the expiry, and ends the old secret at once", async () => {
  const agent = await org.newAgent();
  const old = await must(201, org.admin.post(listOf(agent), { expiresAt: "2099-01-01" }));
  const rotated = await must(200, org.admin.post(`${pathOf(old)}/rotate`));
  expect(rotated).toMatchObject({ credentialId: old.credentialId, expiresAt: old.expiresAt });
  expect([await statusOf(old), await statusOf(rotated), await statusOf(agent)]).toEqual([401, 200, 200]);
});

test("a grace period ends by itself, by the next rotation, or by revocation", async () => {
  const first = await org.newAgent();
  const rotate = (gracePeriodSeconds) => must(200, org.admin.post(`${pathOf(first)}/rotate`, { gracePeriodSeconds }));
  const second = await rotate(600);
  expect([await statusOf(first), await statusOf(second)]).toEqual([200, 200]);

  const third = await rotate(1);
  expect(await statusOf(first)).toBe(401);
  await sleep(1050);
  expect([await statusOf(second), await statusOf(third)]).toEqual([401, 200]);

  const fourth = await rotate(600);
  await must(204, org.admin.delete(pathOf(first)));
  expect([await statusOf(third), await statusOf(fourth)]).toEqual([401, 401]);
});

test("a grace period is at most 7 days", async () => {
  const error = await must(400, org.admin.post(`${pathOf(org.adminClient)}/rotate`, { gracePeriodSeconds: 604801 }));
  expect(error.details.field).toBe("gracePeriodSeconds");
});

test("a revoked credential is listed as such, and takes no more changes", async () => {
  const agent = await org.newAgent();
  await must(204, org.admin.delete(pathOf(agent)));
  expect((await must(200, org.admin.get(`${listOf(agent)}?status=active`))).total).toBe(0);
  expect((await must(200, org.admin.get(`${listOf(agent)}?status=revoked`))).data[0].revokedAt).not.toBeNull();
  for (const answer of [org.admin.delete(pathOf(agent)), org.admin.post(`${pathOf(agent)}/rotate`)]) {
    expect((await must(409, answer)).code).toBe("CREDENTIAL_ALREADY_REVOKED");
  }
});

test.each([
  ["post", "/rotate", true],
  ["post", "/rotate?revokeTokens=true", false],
  ["delete", "?revokeTokens=false", true],
  ["delete", "?revokeTokens=true", false],
])("after %s %s, earlier tokens are live: %s", async (method, suffix, isLive) => {
  const agent = await org.newAgent();
  const token = await server.token(agent);
  expect((await org.admin[method](pathOf(agent) + suffix)).status).toBeLessThan(300);
  expect(await org.isActive(token)).toBe(isLive);
});

test("an agent manages its own credentials, and no other's", async () => {
  const scopes = ["agents:read", "agents:write"];
  const [agent, other] = [await org.newAgent(scopes), await org.newAgent(scopes)];
  const session = await server.login(agent);
  await must(201, session.post(listOf(agent)));
  await must(200, session.post(`${pathOf(agent)}/rotate`));

  for (const answer of [
    session.get(listOf(other)),
    session.post(listOf(other)),
    session.post(`${pathOf(other)}/rotate`),
    session.delete(pathOf(other)),
  ]) {
    expect((await must(403, answer)).code).toBe("FORBIDDEN");
  }
  const othersUnderOwnPath = pathOf({ ...other, clientId: agent.clientId });
  expect((await must(404, session.delete(othersUnderOwnPath))).code).toBe("CREDENTIAL_NOT_FOUND");
  expect(await statusOf(other)).toBe(200);
});

test("a suspended agent gets no new credential, but its old one can be rotated", async () => {
  const agent = await org.newAgent();
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
  expect((await must(403, org.admin.post(listOf(agent)))).code).toBe("AGENT_NOT_ACTIVE");
  await must(200, org.admin.post(`${pathOf(agent)}/rotate`));
});

test("a misplaced revokeTokens is an error, and revokes nothing", async () => {
  const agent = await org.newAgent();
  await must(400, org.admin.delete(pathOf(agent), { revokeTokens: true }));
  await must(400, org.admin.delete(`${pathOf(agent)}?revoke_tokens=true`));
  expect(await statusOf(agent)).toBe(200);
});

test("an agent has at most 1,000", async () => {
  const { agentId } = await org.newAgent();
  const fill =
    "insert into credentials select gen_random_uuid(), $1, $2, 'active', null, null, null, now() from generate_series(1, 998)";
  await server.sql(fill, [org.id, agentId]);
  await must(201, org.admin.post(`agents/${agentId}/credentials`));
  expect((await must(409, org.admin.post(`agents/${agentId}/credentials`))).code).toBe("TOO_MANY_CREDENTIALS");
});

test("an admin lists the organization's credentials that are about to expire, soonest first", async () => {
  const [own, other] = [await server.newOrganization(), await server.newOrganization()];
  async function expiringOn(expiresAt, { admin, adminClient } = own) {
    return (await must(201, admin.post(`agents/${adminClient.clientId}/credentials`, { expiresAt }))).credentialId;
  }
  const [later, sooner, revoked] = [
    await expiringOn("2090-02-01"),
    await expiringOn("2090-01-01"),
    await expiringOn("2090-01-02"),
  ];
  await Promise.all([expiringOn("2091-01-01"), expiringOn("2090-01-01", other)]);
  await must(204, own.admin.delete(`agents/${own.adminClient.clientId}/credentials/${revoked}`));
  const { data } = await must(200, own.admin.get("expiring-credentials?expiresBefore=2090-06-01"));
  expect(data.map(({ credentialId }) => credentialId)).toEqual([sooner, later]);
});

test("agents:write lists its own logins and no one else's, and a token that is too narrow is told what to ask for", async () => {
  const [agent, peer] = [await org.newAgent(["agents:write", "audit:read"]), await org.newAgent([])];
  const narrow = server.as(await server.token(agent, { scope: "agents:write" }));
  for (const list of ["credentials", "keys", "trust-rules"]) {
    await must(200, narrow.get(`agents/${agent.agentId}/${list}`));
    await must(403, narrow.get(`agents/${peer.agentId}/${list}`));
  }
  expect((await must(403, narrow.post(listOf(agent)))).message).toContain(
    "audit:read. Get a token that also has those",
  );
  await must(201, server.as(await server.token(agent)).post(listOf(agent)));
});
