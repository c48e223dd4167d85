import { decodeJwt } from "jose";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { withRequester } from "../../support/access.ts";
import { agentFields, inParallel, must, tally } from "../../support/client.ts";
import { assertionForm, newKey, registerKey } from "../../support/keys.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

const RULE = { issuer: "https://issuer.example", audience: "us", subject: "job" };
const statuses = async (count, work) => tally((await inParallel(count, work)).map((answer) => answer.status));

/** An agent with one of everything that can be taken from it, and each stop with the status that it answers. */
async function prepareStops(org) {
  const { server } = org;
  const agent = await org.newAgent(["agents:read", "audit:read", "tokens:delegate"], { description: "Kept" });
  const path = `agents/${agent.agentId}`;
  const key = await registerKey(org, agent);
  const { ruleId } = await must(201, org.admin.post(`${path}/trust-rules`, RULE));
  const token = await server.token(agent);
  const link = await must(201, server.delegate(token, agent, "agents:read"));
  const other = await org.newAgent();
  const stops = [
    [204, (admin) => admin.delete(`delegation-chains/${link.chain_id}`)],
    [200, (admin) => admin.form("token/revoke", { token })],
    [204, (admin) => admin.post(`${path}/revoke-tokens`)],
    [204, (admin) => admin.delete(`${path}/credentials/${agent.credentialId}`)],
    [204, (admin) => admin.delete(`${path}/keys/${key.keyId}`)],
    [204, (admin) => admin.delete(`${path}/trust-rules/${ruleId}`)],
    [200, (admin) => admin.patch(path, { scopes: ["agents:read"] })],
    [200, (admin) => admin.patch(path, { status: "suspended" })],
    [200, (admin) => admin.post("agents/suspend", { agentIds: [other.agentId] })],
    [204, (admin) => admin.delete(path)],
  ];
  return { agent, other, path, key, stops };
}

describe("a stop goes through", () => {
  test("when the admin's rate and the day's calls and tokens are used up, as does a fresh login", async () => {
    const org = await server.newOrganization();
    const { stops } = await prepareStops(org);
    await org.change({ limits: { requestsPerMinute: 10, maxCallsPerDay: 0, maxTokensPerDay: 0 } });
    await must(200, org.admin.put("agent-limits", { requestsPerMinute: 1, maxCallsPerDay: 0, maxTokensPerDay: 0 }));
    await inParallel(10, () => org.admin.get("agents"));
    await must(429, org.admin.get("agents"));

    await org.refresh();
    for (const [status, stop] of stops) await must(status, stop(org.admin));
  });

  test("with org:admin alone, which changes nothing else of an agent", async () => {
    const { org, session, newRecord, ask } = await withRequester(server, "review");
    const admin = await server.login(await org.newAgent(["org:admin"]));
    const { stops, other } = await prepareStops(org);
    for (const [status, stop] of stops) await must(status, stop(admin));
    await must(200, admin.post(`${(await ask(await newRecord({ value: "v" }), {}, session)).path}/deny`));

    const path = `agents/${other.agentId}`;
    await must(200, admin.patch(path, { status: "active", limits: { maxCallsPerDay: 1 } }));
    for (const body of [{ status: "suspended", owner: "new" }, { scopes: ["audit:read"] }, { name: "New" }])
      expect((await must(403, admin.patch(path, body))).message).toMatch(/needs the scope agents:write$/);
    await server.token(other);
  });

  test("for a fleet, one call each, and a stolen token of the admin's spends only its own allowance", async () => {
    const org = await server.newOrganization();
    const agent = await org.newAgent();
    await org.change({ limits: { requestsPerMinute: 5 } });
    const stolen = await server.login(org.adminClient);
    const revoke = (session) => session.post(`agents/${agent.agentId}/revoke-tokens`);
    for (let round = 0; round < 6; round++) expect(await statuses(50, () => revoke(stolen))).toEqual({ 204: 50 });
    expect((await revoke(stolen)).headers.get("X-RateLimit-Remaining")).toBe(String(10_000 - 301));
    expect((await revoke(org.admin)).headers.get("X-RateLimit-Remaining")).toBe("9999");
  });

  test("but a call that also changes something else, or adds a scope, is no stop", async () => {
    const org = await server.newOrganization();
    const path = `agents/${(await org.newAgent(["agents:read", "audit:read"])).agentId}`;
    await org.change({ limits: { requestsPerMinute: 1 } });
    const bodies = [
      { status: "suspended", owner: "new" },
      { scopes: ["tokens:read"] },
      { scopes: ["agents:read", "audit:read"] },
      { status: "suspended", scopes: ["agents:read", "tokens:read"] },
      { status: "active", scopes: [] },
    ];
    for (const body of bodies) await must(429, org.admin.patch(path, body));
    await must(200, org.admin.patch(path, { status: "suspended", scopes: ["agents:read"] }));
  });

  test("before the changes that the agent has queued, of which none then commits", async () => {
    await using stack = await startOwnStack();
    const org = await stack.server.newOrganization();
    const agent = await org.newAgent(["agents:write"]);
    const [session, path] = [await stack.server.login(agent), `agents/${agent.agentId}`];
    // The first of them now hangs at its commit, and the others wait for it.
    const blocker = new pg.Client(stack.databaseUrl);
    await blocker.connect();
    await blocker.query("begin; lock pending_changes");
    const queued = inParallel(98, (index) => session.patch(path, { name: `Name ${index}`, status: "active" }));
    const isWaiting = "select from pg_locks where not granted and relation = 'pending_changes'::regclass";
    await expect.poll(() => stack.server.sql(isWaiting), { timeout: 10_000, interval: 10 }).not.toHaveLength(0);

    expect((await must(200, org.admin.patch(path, { status: "suspended" }))).status).toBe("suspended");
    await must(401, session.get("agent-info"));
    await blocker.end();
    expect(tally((await queued).map(({ status }) => status))[200] ?? 0).toBeLessThanOrEqual(1);
    await expect.poll(async () => (await stack.server.requestToken(agent)).status, { timeout: 10_000 }).toBe(403);
    expect(await must(200, org.admin.get(path))).toMatchObject({ status: "suspended", suspendedByAdmin: true });
    expect(await org.events({ action: "agent.suspended" })).toHaveLength(1);
  });

  test("with Postgres down, holds through a crash, and reaches Postgres by itself", async () => {
    await using stack = await startOwnStack();
    const { server } = stack;
    const org = await server.newOrganization();
    const { agent, other, path, key, stops } = await prepareStops(org);
    const before = await must(200, org.admin.get(path));
    await stack.postgres.stop();

    const answers = [];
    for (const [status, stop] of stops.slice(0, -1)) answers.push(await must(status, stop(org.admin)));
    const after = { ...before, scopes: ["agents:read"], status: "suspended", suspendedByAdmin: true };
    expect(answers.at(-2)).toEqual({ ...after, updatedAt: expect.any(String) });
    await stack.restart();
    await must(401, server.requestToken(agent));
    await must(403, server.requestToken(other));
    const form = { grant_type: "client_credentials", ...(await assertionForm(key, agent.agentId, server.url)) };
    await must(401, server.call("POST", "token", { form }));

    await stack.postgres.start();
    const inPostgres = `select status, scopes,
        (select count(*) from credentials where agent_id = $1 and status = 'active')
        + (select count(*) from agent_keys where agent_id = $1)
        + (select count(*) from trust_rules where agent_id = $1) as logins
      from agents where agent_id = $1`;
    await expect
      .poll(() => server.sql(inPostgres, [agent.agentId]), { timeout: 40_000, interval: 250 })
      .toEqual([{ status: "suspended", scopes: ["agents:read"], logins: "0" }]);
    expect(await must(200, org.admin.get(path))).toEqual(answers.at(-2));
  });
});

describe("only an admin undoes an admin's", () => {
  async function withPeer() {
    const org = await server.newOrganization();
    const scopes = ["agents:read", "agents:write", "audit:read"];
    const [agent, peer] = [await org.newAgent(scopes), await server.login(await org.newAgent(scopes))];
    return { org, agent, peer, path: `agents/${agent.agentId}` };
  }

  test.for([
    ["alone", (admin, { path }) => admin.patch(path, { status: "suspended" })],
    ["with another change", (admin, { path }) => admin.patch(path, { status: "suspended", owner: "new" })],
    ["in bulk", (admin, { agent }) => admin.post("agents/suspend", { agentIds: [agent.agentId] })],
  ])("suspension, made %s, also of an agent that a peer had suspended", async ([, suspend]) => {
    const world = await withPeer();
    const { org, agent, peer, path } = world;
    for (const isSuspendedAlready of [false, true]) {
      if (isSuspendedAlready) await must(200, peer.patch(path, { status: "suspended" }));
      await must(200, suspend(org.admin, world));
      await must(200, peer.patch(path, { status: "suspended" }));
      for (const body of [{ status: "active" }, { status: "active", name: "New" }])
        expect((await must(403, peer.patch(path, body))).message).toMatch(/^An admin suspended/);
      await must(403, server.requestToken(agent));
      await must(200, org.admin.patch(path, { status: "active" }));
    }
    await must(200, peer.patch(path, { status: "suspended" }));
    await must(200, peer.patch(path, { status: "active" }));
    await server.token(agent);
  });

  test("removal of a scope, a key or a trust rule", async () => {
    const { org, agent, peer, path } = await withPeer();
    const [fewer, all] = [{ scopes: ["agents:write"] }, { scopes: ["agents:write", "audit:read"] }];
    for (const removal of [fewer, { ...fewer, owner: "new" }]) {
      await must(200, org.admin.patch(path, removal));
      expect((await must(403, peer.patch(path, all))).message).toMatch(/^An admin removed the scope audit:read/);
      await must(200, org.admin.patch(path, all));
    }
    await must(200, peer.patch(path, fewer));
    await must(200, peer.patch(path, all));

    const self = await server.login(agent);
    const { jwk } = newKey("RS256");
    const n = Buffer.concat([Buffer.alloc(1), Buffer.from(jwk.n, "base64url")]).toString("base64url");
    for (const [kind, body, id, disguised] of [
      ["keys", { jwk }, "keyId", { jwk: { ...jwk, n } }],
      ["trust-rules", RULE, "ruleId", { ...RULE, claims: { sub: RULE.subject } }],
    ]) {
      const add = (session) => session.post(`${path}/${kind}`, body);
      await must(204, self.delete(`${path}/${kind}/${(await must(201, add(self)))[id]}`));
      await must(204, org.admin.delete(`${path}/${kind}/${(await must(201, add(self)))[id]}`));
      await must(403, add(self));
      await must(403, self.post(`${path}/${kind}`, disguised));
      await must(201, add(org.admin));
    }
  });

  test("limits, and whom an agent accepts", async () => {
    const { peer, path } = await withPeer();
    for (const field of [{ limits: null }, { limits: {} }, { acceptsDelegationFrom: null }]) {
      await must(403, peer.patch(path, field));
      await must(403, peer.post("agents", agentFields(field)));
    }
  });
});

describe("the bulk suspension", () => {
  test("takes ids, an owner or an environment, spares its caller, and ends tokens and leases", async () => {
    const { org, agent: holder, session, newRecord, ask, read } = await withRequester(server);
    const lease = await ask(await newRecord({ value: "v" }));
    const staging = await org.newAgent([], { deploymentEnv: "staging" });
    const owned = await org.newAgent(["agents:read"], { owner: "it's ours", deploymentEnv: "development" });
    const spared = await org.newAgent(["agents:read"], { deploymentEnv: "development" });
    const stranger = (await server.newOrganization()).adminClient;
    const suspend = (body) => must(200, org.admin.post("agents/suspend", body));

    const agentIds = [staging.agentId.toUpperCase(), org.adminClient.agentId, stranger.agentId];
    expect(await suspend({ agentIds })).toEqual({ suspended: 1, unknownAgentIds: [stranger.agentId] });
    expect(await suspend({ owner: "it's ours" })).toEqual({ suspended: 1 });
    expect(await suspend({ deploymentEnv: "production" })).toEqual({ suspended: 1 });
    expect(await suspend({ deploymentEnv: "production" })).toEqual({ suspended: 0 });

    const { data } = await must(200, org.admin.get("agents?status=suspended"));
    expect(data.map(({ agentId }) => agentId)).toEqual([owned, staging, holder].map(({ agentId }) => agentId));
    await must(401, session.get("agent-info"));
    await Promise.all([server.token(spared), server.token(stranger)]);
    const events = await org.events({ action: "agent.suspended" });
    expect(events.map(({ actorId }) => actorId)).toEqual(Array(3).fill(decodeJwt(org.admin.token).sub));
    await expect.poll(async () => (await read(lease)).status, { timeout: 20_000 }).toBe("EXPIRED");
  });

  test("finds an agent that has changed its own owner and environment to slip away", async () => {
    const org = await server.newOrganization();
    const agents = await inParallel(2, () => org.newAgent(["agents:write"], { deploymentEnv: "staging" }));
    for (const [agent, change] of [
      [agents[0], { owner: "nobody", deploymentEnv: "development" }],
      [agents[1], { owner: "nobody" }],
    ])
      await must(200, (await server.login(agent)).patch(`agents/${agent.agentId}`, change));
    await must(200, org.admin.patch(`agents/${agents[1].agentId}`, { owner: "nobody" }));
    expect(await must(200, org.admin.post("agents/suspend", { owner: "talent-team" }))).toEqual({ suspended: 1 });
    await must(403, server.requestToken(agents[0]));
  });

  test("takes 1,000 ids, and exactly one way to choose", async () => {
    const org = await server.newOrganization();
    const ids = (count) => Array.from({ length: count }, () => crypto.randomUUID());
    const answer = await must(200, org.admin.post("agents/suspend", { agentIds: ids(1_000) }));
    expect(answer.unknownAgentIds).toHaveLength(1_000);
    for (const body of [
      {},
      { agentIds: [] },
      { agentIds: ids(1_001) },
      { owner: " " },
      { owner: "a", agentIds: ids(1) },
    ])
      await must(400, org.admin.post("agents/suspend", body));
  });
});
