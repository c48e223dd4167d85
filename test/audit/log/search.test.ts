import { randomUUID } from "node:crypto";
import * as fc from "fast-check";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { BITS_PER_BLOCK } from "../../../core/database/schema.ts";
import { agentFields, inParallel, must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";
import { matches } from "./matches.ts";
import { plantEvents } from "./planted.ts";
import { ADD_SEARCH, UNDO_SEARCH } from "./search-migration.ts";

const DAY = 86_400_000;
const SEED = 11;

const read = (org, filters) => org.admin.get(`audit?${new URLSearchParams(filters)}`);
const actionsOf = async (org, filters) => (await org.events(filters)).map(({ action }) => action);

test("the log says what an agent did to another, and only to its own organization", async () => {
  const [org, other] = [await server.newOrganization(), await server.newOrganization()];
  const manager = await org.newAgent(["agents:read", "agents:write"]);
  const session = await server.login(manager);
  const { agentId } = await must(201, session.post("agents", agentFields()));
  await must(200, session.patch(`agents/${agentId}`, { owner: "another-team" }));
  await must(204, session.delete(`agents/${agentId}`));

  const done = ["token.issued", "agent.created", "agent.updated", "agent.decommissioned"];
  expect(await actionsOf(org, { actorId: manager.agentId.toUpperCase() })).toEqual(done);
  expect(await actionsOf(org, { involving: manager.agentId.toUpperCase() })).toEqual([
    "agent.created",
    "credential.generated",
    ...done,
  ]);
  expect(await actionsOf(org, { actorId: manager.agentId, agentId })).toEqual(done.slice(1));
  expect(await actionsOf(org, { actorId: "operator" })).toContain("organization.created");

  const { jti } = decodeJwt(session.token);
  expect(await actionsOf(org, { jti: jti.toUpperCase() })).toEqual(["token.issued"]);
  for (const filters of [{ actorId: manager.agentId }, { involving: manager.agentId }, { agentId }, { jti }])
    expect(await must(200, read(other, filters))).toMatchObject({ data: [], total: 0 });
});

test("a token is followed from its issue, through a delegation, to its end", async () => {
  const org = await server.newOrganization();
  const [lead, helper] = [await org.newAgent(["agents:read", "tokens:delegate"]), await org.newAgent()];
  const token = await server.token(lead);
  const link = await must(201, server.delegate(token, helper, "agents:read"));
  await org.isActive(link.token);
  await must(200, org.admin.form("token/revoke", { token: link.token }));

  expect(await actionsOf(org, { jti: decodeJwt(token).jti })).toEqual(["token.issued", "delegation.created"]);
  const life = await org.events({ jti: link.chain_id });
  expect(life.map(({ action }) => action).sort()).toEqual([
    "delegation.created",
    "token.introspected",
    "token.issued",
    "token.revoked",
  ]);
  for (const { agentId } of [lead, helper])
    expect(await org.events({ jti: link.chain_id, involving: agentId })).toEqual(life);
});

test("a bulk suspension is found by its author, and by each agent that it stopped", async () => {
  const org = await server.newOrganization();
  const agentIds = [(await org.newAgent()).agentId, (await org.newAgent()).agentId];
  await must(200, org.admin.post("agents/suspend", { agentIds }));

  const action = "agent.suspended";
  const subjectsOf = async (filters) => (await org.events({ action, ...filters })).map(({ agentId }) => agentId);
  expect(await subjectsOf({ actorId: org.adminClient.agentId })).toEqual(agentIds);
  expect(await subjectsOf({ involving: org.adminClient.agentId })).toEqual(agentIds);
  for (const agentId of agentIds) expect(await subjectsOf({ involving: agentId })).toEqual([agentId]);
});

test("refusals are found by their agent, also when summed, and single ones by their token and target", async () => {
  const org = await server.newOrganization();
  const [agent, target] = [await org.newAgent(["agents:read"]), await org.newAgent()];
  const session = await server.login(agent);
  const times = 25;
  await inParallel(times, () => must(403, session.patch(`agents/${target.agentId}`, { owner: "mine" })));
  await must(204, org.admin.post(`agents/${agent.agentId}/revoke-tokens`));
  await inParallel(times, () => must(401, session.get("agents")));

  const counted = async (filters) =>
    (await org.events(filters)).reduce((sum, { metadata }) => sum + (metadata.count ?? 1), 0);
  const [denied, failed] = [{ action: "call.denied" }, { action: "auth.failed" }];
  const { agentId } = agent;
  for (const filters of [
    { ...failed, involving: agentId },
    { ...failed, agentId },
    { ...denied, involving: agentId },
    { ...denied, actorId: agentId },
  ])
    await expect.poll(() => counted(filters), EVENTUALLY).toBe(times);

  const { jti } = decodeJwt(session.token);
  for (const filters of [
    { ...failed, jti },
    { ...denied, jti },
    { ...denied, involving: target.agentId },
  ])
    expect(await counted(filters)).toBe(10);
});

test("a filter that is nearly right is refused, and an unknown or empty one is still ignored", async () => {
  const org = await server.newOrganization();
  const id = randomUUID();
  for (const [name, meant] of Object.entries({ actor_id: "actorId", Involving: "involving", JTI: "jti" }))
    expect((await must(400, read(org, { [name]: id }))).message).toContain(`use ${meant}`);
  const whole = await must(200, read(org, {}));
  expect(await must(200, read(org, { cacheBuster: id, actorId: "", involving: "", jti: "" }))).toEqual(whole);
});

test("a value that can name nothing is refused, and the answer says what would do", async () => {
  const org = await server.newOrganization();
  const id = randomUUID();
  const refused = {
    actorId: [["admin", "person:", `${id} `, `partner:${id}:ada`], "operator, system or stripe"],
    involving: [["operator", `${id}0`, `partner:${id}:`, "partner:acme:ada"], "partner:<id>:<sub>"],
    jti: [["abc"], "must be a UUID"],
  };
  for (const [name, [values, advice]] of Object.entries(refused)) {
    for (const value of values) {
      const body = await must(400, read(org, { [name]: value }));
      expect(body.message, value).toContain(name);
      expect(JSON.stringify(body), value).toContain(advice);
    }
  }
  await must(400, read(org, { actorId: "a".repeat(2_000) }));
  for (const sub of ["a".repeat(2_000), "a\0b"]) await must(400, read(org, { involving: `partner:${id}:${sub}` }));
});

const ids = await fc.sample(fc.uuid(), { seed: SEED, numRuns: 12, unbiased: true });
const [agents, jtis] = [ids.slice(0, 4), ids.slice(4, 8)];
const person = `person:${ids[8]}`;
const users = ["Ada:1", "ada:1", "🦊".repeat(512)].map((sub) => `partner:${ids[9]}:${sub}`);
const [rare, absent] = ids.slice(10);

const oneOf = (values) => fc.constantFrom(...values);
const sometimes = (fields) => fc.record(fields, { requiredKeys: [] });
const party = oneOf([...agents, person, ...users]);
const actor = oneOf([...agents, person, "operator", "system", "stripe"]);
const action = oneOf(["token.issued", "token.introspected", "auth.failed"]);
const outcome = oneOf(["success", "failure"]);
const chain = fc.oneof(
  { weight: 5, arbitrary: fc.array(party, { maxLength: 3 }) },
  oneOf([null, agents[0], {}, [[], 1]]),
);

/** Events with every mix of the fields that are searched. */
async function randomEvents(count, seed) {
  const event = fc.record({
    agentId: fc.option(oneOf(agents)),
    actorId: fc.option(actor),
    action,
    outcome,
    metadata: sometimes({
      chain,
      actorChain: chain,
      targetAgentId: fc.option(oneOf(agents)),
      topAgentId: oneOf(agents),
      jti: fc.option(oneOf(jtis)),
      chainId: oneOf(jtis),
      parentJti: oneOf(jtis),
      delegateeId: fc.constant(absent),
    }),
  });
  return (await fc.sample(event, { seed, numRuns: count })).map((each, n) =>
    n % 700 ? each : { ...each, agentId: rare },
  );
}

async function expectSameAsFiltering(org, numRuns) {
  const log = await org.events();
  const nearAnEdge = fc
    .tuple(fc.nat(3), fc.integer({ min: -2, max: 2 }))
    .map(([block, offset]) => Math.max(0, block * BITS_PER_BLOCK + offset));
  const time = oneOf(log.map(({ timestamp }) => timestamp));
  const choices = {
    involving: fc.oneof(party, oneOf([rare, absent])),
    actorId: actor,
    agentId: oneOf([...agents, rare]),
    jti: oneOf([...jtis, absent]),
    action,
    outcome,
    fromDate: time,
    toDate: time,
    after: fc.oneof(nearAnEdge, fc.nat(log.at(-1).sequence + 5)),
    page: fc.integer({ min: 1, max: 8 }),
    limit: oneOf([1, 7, 100]),
  };
  const names = Object.keys(choices);
  const queries = fc
    .tuple(oneOf(names.slice(0, 4)), fc.subarray(names, { maxLength: 5 }))
    .chain((picked) => fc.record(Object.fromEntries(picked.flat().map((name) => [name, choices[name]]))))
    .filter(({ fromDate, toDate }) => !(fromDate > toDate));
  let pagesWithEvents = 0;
  await fc.assert(
    fc.asyncProperty(queries, async (query) => {
      const { page = 1, limit = 20, after } = query;
      const all = log.filter((event) => matches(event, query));
      const data = (after === undefined ? all.toReversed() : all).slice((page - 1) * limit, page * limit);
      expect(await must(200, read(org, query))).toEqual({ data, total: all.length, page, limit });
      if (data.length > 0) pagesWithEvents++;
    }),
    { seed: SEED, numRuns },
  );
  expect(pagesWithEvents).toBeGreaterThan(numRuns / 3);
}

test("pages and totals are what filtering the whole log gives, also after pruning", { timeout: 180_000 }, async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const limits = { retentionDays: 90 };
  const [org, other] = [await server.newOrganization({ limits }), await server.newOrganization()];
  await other.events();
  await plantEvents(stack, org, await randomEvents(1_300, 1));
  // The same parties and tokens, at the same sequence numbers.
  await other.refresh();
  await plantEvents(stack, other, await randomEvents(2_500, 2));
  await org.refresh();
  const lastOld = (await org.events()).at(-1);

  // Planted events are stamped by Postgres, whose clock does not travel.
  await stack.travelTo(Date.now() + 50 * DAY);
  await org.refresh();
  const { timestamp } = (await org.events()).at(-1);
  const later = (await randomEvents(1_900, 3)).map((event, n) => ({
    ...event,
    timestamp: new Date(Date.parse(timestamp) + (n >> 2)),
  }));
  await plantEvents(stack, org, later);
  await expectSameAsFiltering(org, 250);

  await stack.travelTo(Date.now() + 91 * DAY);
  await org.refresh();
  const oldest = "select min(sequence)::int as sequence from audit_events where organization_id = $1";
  await expect
    .poll(() => server.sql(oldest, [org.id]), { timeout: 20_000 })
    .toEqual([{ sequence: lastOld.sequence + 1 }]);
  await expectSameAsFiltering(org, 150);

  const columns = "organization_id, block, term, is_subject, is_actor, action, outcome";
  const derived = `select ${columns}, bit_or(bits)
    from audit_events, audit_mentions_of(sequence, agent_id, actor_id, action, metadata) group by ${columns}`;
  const stored = `select ${columns}, bits from audit_mentions`;
  expect(await server.sql(`(${stored} except ${derived}) union all (${derived} except ${stored})`)).toEqual([]);
});

test("events from before the migration are found, and a cursor's total stops at 10,000", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization();
  const tooLong = Array.from({ length: 200 }, () => randomUUID()).join("");
  const busy = { actorId: agents[0], action: "token.introspected", metadata: { jti: jtis[0] } };
  await plantEvents(stack, org, [
    ...Array(10_050).fill(busy),
    { action: "token.issued", metadata: { jti: jtis[1], chain: [tooLong, users[0]] } },
  ]);
  await stack.server.sql(`${UNDO_SEARCH}; ${ADD_SEARCH}`);

  const totalOf = async (filters) => (await must(200, read(org, filters))).total;
  expect(await totalOf({ actorId: agents[0], jti: jtis[0] })).toBe(10_050);
  expect(await totalOf({ involving: agents[0], after: 0 })).toBe(10_000);
  expect(await totalOf({ involving: `PARTNER:${ids[9].toUpperCase()}:Ada:1`, jti: jtis[1] })).toBe(1);
  expect(await totalOf({ involving: users[1] })).toBe(0);
});
