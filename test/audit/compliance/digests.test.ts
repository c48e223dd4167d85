import { afterAll, beforeAll, expect, test } from "vitest";
import { nextEvents, prepareInsert } from "../../../bench/audit-seed.ts";
import { canonicalForm, chainHash } from "../../../core/audit/events.ts";
import { inParallel, must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { startCountingProxy } from "../../support/transfer.ts";

const DAY = 86_400_000;
let stack, server, proxy, settings, org;

const sql = (text) => server.sql(`set session_replication_role = replica; ${text}`);
const where = (condition) => `where organization_id = '${org.id}' and ${condition}`;
const isDigest = ({ body }) => body.includes("json_to_recordset") && body.includes("lateral") && body.includes(org.id);
const isDownload = ({ body }) => body.includes("octet_length") && body.includes(org.id);
const isOfLog = ({ body, purpose }) => purpose === "read" && body.includes("audit_events") && body.includes(org.id);

async function integrity() {
  const { controls } = await must(200, server.operator.post("compliance/controls/run"));
  return controls.find(({ id }) => id === "CC7.2").status;
}
const passing = async () => expect(await integrity()).toBe("passing");

/** Writes straight into Postgres. The object then rebuilds from empty storage, and so takes the new head. */
async function grow(count) {
  const [head] = (await must(200, org.admin.get("audit?limit=1"))).data;
  const events = nextEvents(head, () => head, count);
  await prepareInsert(server, org.id, events)();
  const { sequence, hash } = events.at(-1);
  await sql(`update audit_chains set head_sequence = ${sequence}, head_hash = '${hash}' ${where("true")}`);
  await stack.wipeOrganizations();
  await stack.restart(settings);
  await org.refresh();
}

/** The log is whole again afterwards. */
async function withDamage(damage, check) {
  await sql(`create table saved as select * from audit_events ${where("true")}`);
  try {
    await damage();
    await check();
  } finally {
    await sql(
      `delete from audit_events ${where("true")}; insert into audit_events select * from saved; drop table saved`,
    );
  }
}

beforeAll(async () => {
  stack = await startOwnStack();
  server = stack.server;
  proxy = await startCountingProxy(stack.gatewayUrl);
  settings = { DATABASE_HTTP_ENDPOINT: proxy.url };
  await stack.restart(settings);
  org = await server.newOrganization();
  await passing();
  // Each run leaves a range, so that there is a first, a middle and a last one.
  for (let runs = 0; runs < 4; runs++) {
    await inParallel(5, () => server.token(org.adminClient));
    await passing();
  }
});

afterAll(async () => {
  await stack.stop();
  await proxy[Symbol.asyncDispose]();
});

const set = (change) => () => sql(`update audit_events set ${change} ${where("sequence = 12")}`);

async function rewriteFrom(first) {
  const events = await org.events();
  let previousHash = events[first - 2].hash;
  const updates = events.slice(first - 1).map(({ hash: _hash, previousHash: _previous, ...content }) => {
    const hash = chainHash(previousHash, canonicalForm({ ...content, actorId: "x" }));
    const change = `actor_id = 'x', previous_hash = '${previousHash}', hash = '${hash}'`;
    previousHash = hash;
    return `update audit_events set ${change} ${where(`sequence = ${content.sequence}`)}`;
  });
  await sql(updates.join(";"));
}

const CHANGES = {
  organization_id: "gen_random_uuid()",
  sequence: "1000",
  event_id: "gen_random_uuid()",
  agent_id: "null",
  actor_id: "'x'",
  action: "'token.revoked'",
  outcome: "'failure'",
  ip_address: "'192.0.2.1'",
  user_agent: "''",
  metadata: `metadata || '{"a": null}'`,
  timestamp: "timestamp + interval '1 millisecond'",
  previous_hash: "hash",
  hash: "previous_hash",
};

test("the changes that are tried cover every column", async () => {
  const columns = await sql("select column_name from information_schema.columns where table_name = 'audit_events'");
  expect(columns.map((row) => row.column_name).sort()).toEqual(Object.keys(CHANGES).sort());
});

test.each([
  ...Object.entries(CHANGES).map(([column, value]) => [`a changed ${column}`, set(`${column} = ${value}`)]),
  ["a deleted first row", () => sql(`delete from audit_events ${where("sequence = 1")}`)],
  ["a deleted range", () => sql(`delete from audit_events ${where("sequence between 5 and 16")}`)],
  ["a restore from an older backup", () => sql(`delete from audit_events ${where("sequence > 17")}`)],
  [
    "two swapped rows",
    () =>
      sql(`update audit_events set sequence = -sequence ${where("sequence in (7, 18)")};
           update audit_events set sequence = 25 + sequence ${where("sequence < 0")}`),
  ],
  ["a rewrite with recomputed hashes", () => rewriteFrom(12)],
])("%s fails every run until it is repaired", async (_name, damage) => {
  await withDamage(damage, async () => {
    expect([await integrity(), await integrity()]).toEqual(["failing", "failing"]);
  });
  await passing();
  expect(await proxy.bytesOf(passing, isDownload)).toBe(0);
});

test("a row that changes just after it was downloaded is found by the next run", async () => {
  await server.token(org.adminClient);
  const { sequence } = (await org.events()).at(-1);
  const change = () => sql(`update audit_events set actor_id = 'x' ${where(`sequence = ${sequence}`)}`);
  const runAndChange = async () => {
    const trap = proxy.trap(isDownload, async (query) => {
      const { status, body } = await query.deliver();
      await change();
      query.answer(status, body);
    });
    await passing().finally(trap.lift);
  };
  await withDamage(runAndChange, async () => expect(await integrity()).toBe("failing"));
});

test("settings that change how a row is printed change no digest", async () => {
  await passing();
  const settings = [
    "timezone = 'Asia/Kathmandu'",
    "datestyle = 'German'",
    "bytea_output = escape",
    "extra_float_digits = -5",
  ];
  const trap = proxy.trap(isDigest, async (query) => {
    const queries = [...settings.map((setting) => ({ query: `set local ${setting}` })), JSON.parse(query.body)];
    const { status, body } = await query.deliver(JSON.stringify({ queries }));
    query.answer(status, JSON.stringify(JSON.parse(body).results.at(-1)));
  });
  expect(await proxy.bytesOf(passing, isDownload).finally(trap.lift)).toBe(0);
  expect(trap.caught).toHaveLength(1);
});

test("a run and a report download as little of a long log as of a short one, and new events once", async () => {
  const short = await proxy.bytesOf(passing, isOfLog);
  await grow(4_100);
  const first = await proxy.bytesOf(passing, isOfLog);
  const second = await proxy.bytesOf(passing, isOfLog);
  expect(first).toBeGreaterThan(4_100 * 400);
  expect(second).toBeLessThan(Math.min(short + 10, 1_000));

  let report;
  const read = async () => (report = await must(200, org.admin.get("compliance/report")));
  expect(await proxy.bytesOf(read, isOfLog)).toBeLessThan(1_000);
  const { checkedCount } = await org.verifyChain();
  expect(report.sections[1].details).toBe(`The chain is intact. Events checked: ${checkedCount}.`);

  await inParallel(3, () => server.token(org.adminClient));
  expect(await proxy.bytesOf(passing, isOfLog)).toBeLessThan(6_000);
  await withDamage(set("actor_id = 'x'"), async () => {
    const failing = async () => expect(await integrity()).toBe("failing");
    expect(await proxy.bytesOf(failing, isOfLog), "only the range that changed").toBeLessThan(10_000);
  });
});

test("a second row under the last number of a full range is found", async () => {
  await sql("alter table audit_events drop constraint audit_events_pkey");
  await passing();
  const trap = proxy.trap(isDownload, (query) => query.pass());
  await grow(2_100);
  await passing().finally(trap.lift);
  const [, after] = JSON.parse(trap.caught[0].body).params;
  const copy = () =>
    sql(`insert into audit_events select * from audit_events ${where(`sequence = ${Number(after) + 2_000}`)}`);
  await withDamage(copy, async () => expect(await integrity()).toBe("failing"));
  await sql("alter table audit_events add primary key (organization_id, sequence)");
  await passing();
});

test("after pruning, only the rest of the range that was cut is downloaded again, and changes are still found", async () => {
  org = await server.newOrganization({ limits: { retentionDays: 2 } });
  await passing();
  await inParallel(3, () => org.refresh());
  const expired = (await org.events()).length;
  await stack.travelTo(Date.now() + DAY, settings);
  for (const count of [2, 20]) {
    await inParallel(count, () => org.refresh());
    await passing();
  }
  await stack.travelTo(Date.now() + 2.5 * DAY, settings);
  await org.refresh();
  const oldest = `select min(sequence)::int from audit_events ${where("true")}`;
  await expect.poll(() => sql(oldest), { timeout: 20_000 }).toEqual([{ min: expired + 1 }]);

  expect(await proxy.bytesOf(passing, isDownload)).toBeLessThan(8_000);
  expect(await proxy.bytesOf(passing, isDownload)).toBe(0);
  await sql(`update audit_events set actor_id = 'x' ${where(`sequence = ${expired + 1}`)}`);
  expect(await integrity()).toBe("failing");
});
