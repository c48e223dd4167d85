// One test for each row of "What agents share" in docs/reference/limits.md.
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { withRequester } from "../../support/access.ts";
import { agentFields, inParallel, must, tally } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

const statuses = async (count, work) => tally((await inParallel(count, work)).map((answer) => answer.status));
const limit = (org, { agentId }, limits) => must(200, org.admin.patch(`agents/${agentId}`, { limits }));
const delegated = async (token, to, scope) => server.as((await must(201, server.delegate(token, to, scope))).token);
const DELEGATING = ["agents:read", "tokens:delegate"];

/** Sets the organization's limit so that exactly `room` more fit. Reading the count is a call itself. */
async function leaveRoom(org, name, room) {
  const { callsToday, tokensToday } = (await must(200, org.admin.get("tiers/status"))).usage;
  await org.change({ limits: { [name]: room + (name === "maxCallsPerDay" ? callsToday : tokensToday) } });
}

describe("the day's calls", () => {
  test("are not spent by a call that is refused, for whatever reason", async () => {
    const org = await server.newOrganization();
    const rogue = await org.newAgent(["agents:read", "agents:write"]);
    const [session, verifier] = [await server.login(rogue), await server.login(await org.newAgent(["tokens:read"]))];
    await leaveRoom(org, "maxCallsPerDay", 20);

    expect(await statuses(50, () => session.get("audit"))).toEqual({ 403: 50 });
    expect(await statuses(50, () => session.get("organizations"))).toEqual({ 403: 50 });
    expect(await statuses(50, () => session.post("agents", { email: 1 }))).toEqual({ 400: 50 });
    for (let round = 0; round < 7; round++) {
      await must(403, session.patch(`agents/${org.adminClient.agentId}`, { name: "Mine" }));
      await must(403, session.get(`agents/${org.adminClient.agentId}/credentials`));
      await must(404, session.get(`agents/${crypto.randomUUID()}`));
      await must(400, session.get("agents?limit=0"));
      await must(409, session.post("agents", agentFields({ email: rogue.email })));
    }
    const introspect = () => verifier.form("token/introspect", { token: session.token });
    expect(await statuses(25, introspect)).toEqual({ 200: 20, 429: 5 });
  });

  test("are not held by calls that are still to be refused, and nor is their warning spent", async () => {
    const org = await server.newOrganization();
    const rogue = await org.newAgent(["agents:write"]);
    const [session, verifier] = [await server.login(rogue), await server.login(await org.newAgent(["tokens:read"]))];
    await leaveRoom(org, "maxCallsPerDay", 12);
    const introspect = () => verifier.form("token/introspect", { token: session.token });
    const overstep = () => session.patch(`agents/${rogue.agentId}`, { scopes: ["audit:read"] });
    const flood = Array.from({ length: 20 }, overstep);
    await Promise.race(flood);
    await must(200, introspect());
    await Promise.all(flood);
    expect(await org.events({ action: "quota.warning" })).toEqual([]);
  });

  test("are not spent by stops, which come faster than an agent's rate", async () => {
    const org = await server.newOrganization();
    const rogue = await org.newAgent(["agents:write"], { limits: { requestsPerMinute: 3 } });
    const second = await must(201, org.admin.post(`agents/${rogue.agentId}/credentials`));
    const peer = await server.login(await org.newAgent());
    await leaveRoom(org, "maxCallsPerDay", 1);
    const revoke = ({ clientId, clientSecret }) =>
      server.call("POST", "token/revoke", { form: { token: "x", client_id: clientId, client_secret: clientSecret } });
    expect(await statuses(110, (index) => revoke(index % 2 ? rogue : second))).toEqual({ 200: 100, 429: 10 });
    await must(200, peer.get("agents"));
  });

  test("leave an admin all that it needs to find a culprit and clear up, and leave others nothing", async () => {
    const org = await server.newOrganization();
    const rogue = await org.newAgent(["agents:read", "audit:read", "agents:write"]);
    const [session, path] = [await server.login(rogue), `agents/${rogue.agentId}`];
    const planted = await must(201, session.post("agents", agentFields()));
    await leaveRoom(org, "maxCallsPerDay", 10);
    expect(await statuses(15, () => session.get("agents"))).toEqual({ 200: 10, 429: 5 });

    const [event] = await org.events();
    const reads = ["agents", path, `${path}/keys`, `${path}/trust-rules`, "audit", `audit/${event.eventId}`];
    reads.push("delegation-chains", "resources", "analytics/agent-usage");
    for (const read of reads)
      expect([(await org.admin.get(read)).status, (await session.get(read)).status]).toEqual([200, 429]);
    for (const read of [
      "access-requests",
      "access-rules",
      "records",
      "webhooks",
      "federation/partners",
      "agent-limits",
    ])
      await must(200, org.admin.get(read));
    await limit(org, rogue, { maxCallsPerDay: 5 });
    await must(200, org.admin.put("agent-limits", { maxCallsPerDay: 5 }));
    await must(204, org.admin.delete(`agents/${planted.agentId}`));
    await must(429, org.admin.post("agents", agentFields()));
  });

  test("exempt nothing that rides along with what is exempt", async () => {
    const org = await server.newOrganization();
    const [agent, { resourceId }] = [await org.newAgent(), await org.newResource()];
    await org.change({ limits: { maxCallsPerDay: 0 } });
    const unknown = crypto.randomUUID();
    for (const [path, exempt, rider, status] of [
      [`agents/${agent.agentId}`, { scopes: ["agents:read"] }, { name: "New" }, 200],
      [`agents/${agent.agentId}`, { mayDelegateTo: [] }, { isPublic: true }, 200],
      [`agents/${agent.agentId}`, { status: "suspended" }, { owner: "new" }, 200],
      [`resources/${resourceId}`, { requireDpop: true }, { tokenTtlSeconds: 86_400 }, 200],
      [`resources/${resourceId}`, { scopes: ["files:read"] }, { requireDpop: false }, 200],
      [`federation/partners/${unknown}`, { status: "suspended" }, { name: "New" }, 404],
      [`federation/partners/${unknown}`, { allowed_scopes: [] }, { status: "active" }, 404],
      [`webhooks/${unknown}`, { active: false }, { url: "https://receiver.invalid" }, 404],
      [`records/${unknown}`, { value: "new" }, { title: "New" }, 404],
    ]) {
      await must(429, org.admin.patch(path, { ...exempt, ...rider }));
      await must(status, org.admin.patch(path, exempt));
    }
  });

  test("are safe from an agent that has a limit, whichever way it calls", async () => {
    const org = await server.newOrganization();
    const [rogue, other] = [await org.newAgent(DELEGATING, { limits: { maxCallsPerDay: 10 } }), await org.newAgent()];
    const [own, others] = [await server.login(rogue), await server.login(other)];
    const asOther = await delegated(own.token, other, "agents:read");
    await leaveRoom(org, "maxCallsPerDay", 30);

    expect(await statuses(20, () => asOther.get("agents"))).toEqual({ 200: 9, 429: 11 });
    expect(await statuses(20, () => own.get("agents"))).toEqual({ 200: 1, 429: 19 });
    expect(await must(429, own.get("agents"))).toMatchObject({
      code: "AGENT_LIMIT_EXCEEDED",
      details: { agentId: rogue.agentId, limit: 10, current: 10 },
    });
    expect(await statuses(30, () => own.form("token/revoke", { token: "x" }))).toEqual({ 200: 30 });
    expect(await statuses(30, () => own.get(`agents/${rogue.agentId}/credentials`))).toEqual({ 200: 30 });
    expect(await statuses(25, () => others.get("agents"))).toEqual({ 200: 20, 429: 5 });
  });
});

describe("the token quotas", () => {
  test("never keep a verifier from logging in, and its logins spend none of them", async () => {
    const org = await server.newOrganization({ limits: { maxTokensPerAgentPerMonth: 8 } });
    const [rogue, verifier] = [await org.newAgent(), await org.newAgent(["tokens:read", "agents:read"])];
    const verifierLogin = (scope = "tokens:read") => server.requestToken(verifier, { scope });
    await leaveRoom(org, "maxTokensPerDay", 5);
    expect(await statuses(10, () => verifierLogin())).toEqual({ 200: 10 });
    expect(await statuses(10, () => server.requestToken(rogue))).toEqual({ 200: 5, 429: 5 });
    await must(200, verifierLogin());
    for (const scope of ["tokens:read agents:read", "tokens:read openid"]) await must(429, verifierLogin(scope));
  });

  test.for([
    ["month", (org) => org.change({ limits: { maxTokensPerAgentPerMonth: 20 } }), 403],
    ["day", (org, agent) => limit(org, agent, { maxTokensPerDay: 20 }), 429],
  ])("keep the last tenth of a delegator's %s from its sub-agents", async ([, setLimit, refused]) => {
    const org = await server.newOrganization();
    const sub = await org.newAgent();
    const lead = await org.newAgent(DELEGATING, { mayDelegateTo: [sub.agentId] });
    await setLimit(org, lead);
    const own = await server.token(lead);
    const { token } = await delegated(own, sub, "tokens:delegate agents:read");

    const ways = [() => server.delegate(token, sub, "agents:read"), () => server.exchange(sub, own)];
    const answers = await statuses(30, (index) => ways[index % 2]());
    expect([answers[200] + answers[201], answers[refused]]).toEqual([16, 14]);
    expect(await statuses(3, () => server.requestToken(lead))).toEqual({ 200: 2, [refused]: 1 });
    expect(await statuses(19, () => server.requestToken(sub))).toEqual({ 200: 19 });
  });
});

describe("an agent's rate", () => {
  test("is not multiplied by delegating, is never its named holder's, and keeps a tenth for itself", async () => {
    const org = await server.newOrganization();
    const lead = await org.newAgent(DELEGATING, { limits: { requestsPerMinute: 20 } });
    const subs = await inParallel(5, () => org.newAgent(["agents:read"], { limits: { requestsPerMinute: 2 } }));
    const own = await server.login(lead);
    const sessions = await Promise.all(subs.map((sub) => delegated(own.token, sub, "agents:read")));

    expect(await statuses(50, (index) => sessions[index % 5].get("agents"))).toEqual({ 200: 12, 429: 38 });
    expect(await statuses(3, () => own.get("agents"))).toEqual({ 200: 2, 429: 1 });
    expect(await statuses(3, () => server.requestToken(subs[0]))).toEqual({ 200: 2, 429: 1 });
    await must(200, own.form("token/revoke", { token: sessions[0].token }));
  });

  test("is not spent by another agent's refused exchanges of its token", async () => {
    const org = await server.newOrganization();
    const [victim, rogue] = [
      await org.newAgent(DELEGATING, { limits: { requestsPerMinute: 3 } }),
      await org.newAgent(),
    ];
    const own = await server.login(victim);
    expect(await statuses(20, () => server.exchange(rogue, own.token))).toEqual({ 400: 20 });
    expect(await statuses(3, () => own.get("agents"))).toEqual({ 200: 2, 429: 1 });
  });

  test("leaves an admin all its reads, whatever its delegatees use, and the chain checks a tenth", async () => {
    const org = await server.newOrganization();
    const rogue = await delegated(org.admin.token, await org.newAgent(), "agents:read audit:read");
    expect(await statuses(35, () => rogue.get("audit/verify"))).toEqual({ 200: 27, 429: 8 });
    await must(200, org.admin.get("audit/verify"));
    await org.change({ limits: { requestsPerMinute: 50 } });
    await inParallel(50, () => rogue.get("agents"));
    // It has made five requests of its own.
    expect(await statuses(50, () => org.admin.get("agents"))).toEqual({ 200: 45, 429: 5 });
  });

  test("for stops is its own, and cannot be raised above the organization's", async () => {
    const org = await server.newOrganization({ limits: { requestsPerMinute: 10 } });
    const agent = await org.newAgent(DELEGATING, { limits: { requestsPerMinute: 1_000_000 } });
    const own = await server.login(agent);
    const sub = await delegated(own.token, org.adminClient, "agents:read");
    const left = async (session) =>
      (await session.form("token/revoke", { token: "x" })).headers.get("X-RateLimit-Remaining");
    expect([await left(sub), await left(own), await left(org.admin)]).toEqual(["899", "998", "9999"]);
    expect((await own.get("agents")).headers.get("X-RateLimit-Limit")).toBe("10");
  });
});

describe("an agent's limits", () => {
  test("come from the organization's default, field by field, unless it has its own", async () => {
    const org = await server.newOrganization();
    expect(await must(200, org.admin.get("agent-limits"))).toEqual({});
    const [plain, raised, lifted] = await inParallel(3, () => org.newAgent());
    await limit(org, raised, { maxTokensPerDay: 4 });
    await limit(org, lifted, { maxTokensPerDay: null });
    const defaults = { maxTokensPerDay: 2, maxCallsPerDay: 0 };
    expect(await must(200, org.admin.put("agent-limits", defaults))).toEqual(defaults);
    expect(await must(200, org.admin.get("agent-limits"))).toEqual(defaults);

    const logins = (agent) => statuses(6, () => server.requestToken(agent));
    expect(await Promise.all([plain, raised, lifted].map(logins))).toEqual([
      { 200: 2, 429: 4 },
      { 200: 4, 429: 2 },
      { 200: 6 },
    ]);
    await must(429, (await server.login(lifted)).get("agents"));
    expect((await limit(org, lifted, null)).limits).toEqual({});
    await must(429, server.requestToken(lifted));
    await must(200, org.admin.put("agent-limits", {}));
    await must(200, server.requestToken(plain));
    for (const body of [{ requestsPerMinute: 0 }, { maxCallsPerDay: -1 }, { maxAgents: 1 }, { maxCallsPerDay: 1.5 }])
      await must(400, org.admin.put("agent-limits", body));
  });

  test("are exact across a crash, a fold and a rebuild, warn once, and start again at midnight", async () => {
    await using stack = await startOwnStack();
    const { server } = stack;
    const day = `${new Date().getUTCFullYear() + 1}-03-10`;
    await stack.travelTo(`${day}T23:00:00Z`);
    const org = await server.newOrganization();
    await must(200, org.admin.put("agent-limits", { maxCallsPerDay: 10 }));
    const agent = await org.newAgent();
    let session = await server.login(agent);
    const calls = (count) => statuses(count, () => session.get("agents"));
    await must(404, session.get(`agents/${crypto.randomUUID()}`));
    expect(await calls(8)).toEqual({ 200: 8 });

    await stack.travelTo(`${day}T23:30:00Z`);
    await org.refresh();
    // The alarm that ships this login has folded all that came before it.
    const shipped = () => server.sql("select from audit_events where timestamp > $1", [`${day}T23:29Z`]);
    await expect.poll(shipped, { timeout: 20_000 }).toHaveLength(1);
    expect(await calls(1)).toEqual({ 200: 1 });
    await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
    await stack.restart();
    await org.refresh();
    session = await server.login(agent);
    expect(await calls(3)).toEqual({ 200: 1, 429: 2 });
    expect(await org.events({ action: "quota.warning" })).toMatchObject([
      { agentId: agent.agentId, metadata: { limitName: "maxCallsPerDay", limit: 10, current: 8 } },
    ]);

    await stack.travelTo(`${day}T24:00:00Z`);
    expect(await calls(12)).toEqual({ 200: 10, 429: 2 });
  });

  test("quota.warning names the agent on whose authority most was used, and not who made the last call", async () => {
    const org = await server.newOrganization();
    const [rogue, victim] = [await org.newAgent(DELEGATING), await org.newAgent()];
    const asVictim = await delegated(await server.token(rogue), victim, "agents:read");
    const own = await server.login(victim);
    await org.change({ limits: { maxCallsPerDay: 30, maxTokensPerDay: 10 } });
    await inParallel(15, () => asVictim.get("agents"));
    await inParallel(10, () => own.get("agents"));
    await inParallel(6, () => server.requestToken(rogue));
    expect((await org.events({ action: "quota.warning" })).map(({ metadata }) => metadata)).toEqual([
      { limitName: "maxCallsPerDay", limit: 30, current: 24, topAgentId: rogue.agentId },
      { limitName: "maxTokensPerDay", limit: 10, current: 8, topAgentId: rogue.agentId },
    ]);
  });
});

test("the places for agents can be freed by the admin when one agent has filled them", async () => {
  const org = await server.newOrganization({ limits: { maxAgents: 6 } });
  const rogue = await org.newAgent(["agents:read", "agents:write"]);
  const session = await server.login(rogue);
  expect(await statuses(6, () => session.post("agents", agentFields()))).toEqual({ 201: 4, 403: 2 });
  const planted = (await org.events({ action: "agent.created" })).filter(({ actorId }) => actorId === rogue.agentId);
  for (const { agentId } of planted) await must(204, org.admin.delete(`agents/${agentId}`));
  await limit(org, rogue, { maxCallsPerDay: 0 });
  await must(429, session.post("agents", agentFields()));
  expect(await statuses(4, () => org.admin.post("agents", agentFields()))).toEqual({ 201: 4 });
});

test("the queue of changes to an agent lets the admin go first, and the others take turns", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const org = await server.newOrganization();
  const [victim, rogue] = await inParallel(2, () => org.newAgent(["agents:write"]));
  const [own, rogues] = [await server.login(victim), await server.login(rogue)];
  const rename = (session, name) => session.patch(`agents/${victim.agentId}`, { name });
  const blocker = new pg.Client(stack.databaseUrl);
  await blocker.connect();
  await blocker.query("begin; lock pending_changes");
  const waiting = [inParallel(20, (index) => rename(rogues, `rogue ${index}`))];
  await sleep(400);
  waiting.push(rename(own, "own"), rename(org.admin, "admin"));
  await sleep(400);
  await blocker.end();
  await Promise.all(waiting);
  const order = (await org.events({ action: "agent.updated" })).map(({ metadata }) => metadata.changes.name.to);
  expect(order.slice(0, 4).map((name) => name.split(" ")[0])).toEqual(["rogue", "admin", "rogue", "own"]);
});

test("the open requests for stored secrets that a delegator makes in an agent's name are its own", async () => {
  const { org, agent: victim, newRecord, ask } = await withRequester(server, "review");
  const record = await newRecord({ value: "v" });
  const [rogue, lead] = await inParallel(2, async () =>
    delegated(await server.token(await org.newAgent(["access:request", "tokens:delegate"])), victim, "access:request"),
  );
  for (let count = 0; count < 100; count++) await ask(record, {}, rogue);
  await must(409, rogue.post("access-requests", { recordId: record.recordId, reason: "More", durationSeconds: 1 }));
  expect([(await ask(record, {}, lead)).status, (await ask(record)).status]).toEqual(["PENDING", "PENDING"]);
});

test("the calls that wait on the feed leave room for a delegator, and for every agent's first", async () => {
  await using stack = await startOwnStack({}, (source) =>
    source.replace(/perAgent: 100, perOrganization: 1e3/, "perAgent: 10, perOrganization: 10"),
  );
  const { server } = stack;
  const org = await server.newOrganization();
  const [lead, verifier] = await inParallel(2, async () =>
    server.login(await org.newAgent(["tokens:read", "tokens:delegate"])),
  );
  const sub = server.as((await must(201, server.delegate(lead.token, org.adminClient, "tokens:read"))).token);
  const [answered, waiting] = [[], []];
  for (const [name, session, count] of [
    ["sub", sub, 10],
    ["lead", lead, 2],
    ["verifier", verifier, 2],
  ]) {
    const before = answered.length;
    waiting.push(
      inParallel(count, async () => answered.push(`${name} ${(await session.get("revocations?wait=25")).status}`)),
    );
    await expect.poll(() => answered.length, { timeout: 20_000 }).toBe(before + 1);
  }
  await must(204, org.admin.post(`agents/${(await org.newAgent()).agentId}/revoke-tokens`));
  await Promise.all(waiting);
  expect(tally(answered)).toEqual({
    "sub 200": 9,
    "sub 429": 1,
    "lead 200": 1,
    "lead 429": 1,
    "verifier 200": 1,
    "verifier 429": 1,
  });
});

test("the journal's backlog leaves an admin its login, however far an agent's stops have filled it", async () => {
  await using stack = await startOwnStack({ JOURNAL_MAX_BACKLOG: "10" });
  const { server } = stack;
  const org = await server.newOrganization();
  const [rogue, peer] = [await org.newAgent(["agents:write"]), await org.newAgent([])];
  const session = await server.login(rogue);
  await org.events();
  await stack.postgres.stop();
  expect(await statuses(30, () => session.post(`agents/${peer.agentId}/revoke-tokens`))).toEqual({ 204: 30 });
  await must(503, server.requestToken(rogue));
  await org.refresh();
  await must(200, org.admin.patch(`agents/${rogue.agentId}`, { status: "suspended" }));
  await must(401, session.post(`agents/${peer.agentId}/revoke-tokens`));
});
