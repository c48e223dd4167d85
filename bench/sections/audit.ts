import assert from "node:assert/strict";
import { matches } from "../../test/audit/log/matches.ts";
import { timeInserts, timeMigration } from "../audit-inserts.ts";
import { seedOrganization } from "../audit-seed.ts";
import { watchHeap } from "../devtools.ts";
import { atLeast, below, figure, printTable, progress } from "../report.ts";
import { Contender, printRounds, runRounds } from "../rounds.ts";
import { startOwnAgentIdp } from "../servers/agentidp.ts";
import { median, timed } from "../statistics.ts";
import { issuance } from "../workloads.ts";

const ALGORITHM = "ES256";
const PAGE_SIZE = 100;
const MIB = 2 ** 20;

const READ_GOAL_MS = 100;
const ISOLATE_MIB = 128;
/** What "unchanged", "linear" and "flat" allow for noise. */
const LEAST_RATE_RATIO = 0.9;
const MOST_GROWTH = 1.5;

/** `query` gets the log's cast, and a cursor, an agent and a token that are different for each read. */
const READS = [
  { name: "first page", retentionDays: null, query: () => ({}) },
  { name: "first page, retention set", query: () => ({}) },
  { name: "first page, by agent", query: ({ agentId }) => ({ agentId }) },
  { name: "first page, by a rare action", query: () => ({ action: "agent.created" }) },
  { name: "first page, by the commonest action", query: () => ({ action: "token.issued" }) },
  { name: "cursor", query: ({ after }) => ({ after }) },
  { name: "cursor, by agent", query: ({ after, agentId }) => ({ after, agentId }) },
  { name: "cursor, by the commonest action", query: ({ after }) => ({ after, action: "token.issued" }) },
  { name: "involving a rare party", query: ({ rare }) => ({ involving: rare }) },
  { name: "involving one agent of many", query: ({ agentId }) => ({ involving: agentId }) },
  { name: "involving the commonest party", query: ({ lead }) => ({ involving: lead }) },
  { name: "involving an absent party", isEmpty: true, query: ({ absent }) => ({ involving: absent }) },
  {
    name: "involving the commonest, a common action",
    query: ({ lead }) => ({ involving: lead, action: "token.introspected" }),
  },
  {
    name: "involving the commonest, a rare action",
    query: ({ lead }) => ({ involving: lead, action: "agent.created" }),
  },
  {
    name: "involving a rare party, a common action",
    query: ({ rare }) => ({ involving: rare, action: "token.issued" }),
  },
  {
    name: "involving the commonest, a middle page",
    query: ({ lead, events }) => ({ involving: lead, page: Math.ceil(events / PAGE_SIZE / 2) }),
  },
  { name: "involving the commonest, cursor", query: ({ lead, after }) => ({ involving: lead, after }) },
  {
    name: "involving the commonest, by the commonest actor",
    query: ({ lead, gateway }) => ({ involving: lead, actorId: gateway }),
  },
  { name: "by a rare actor", query: ({ rare }) => ({ actorId: rare }) },
  { name: "by the commonest actor", query: ({ gateway }) => ({ actorId: gateway }) },
  { name: "by an absent actor", isEmpty: true, query: () => ({ actorId: "stripe" }) },
  {
    name: "by the commonest actor, an action it never did",
    isEmpty: true,
    query: ({ gateway }) => ({ actorId: gateway, action: "delegation.created" }),
  },
  { name: "by jti", query: ({ jti }) => ({ jti }) },
  { name: "by the commonest jti", query: ({ leadJti }) => ({ jti: leadJti }) },
  { name: "by an absent jti", isEmpty: true, query: ({ absent }) => ({ jti: absent }) },
];

function checkPage({ data, total }, filters, isEmpty) {
  const isRight = isEmpty ? total === 0 : data.length > 0 && data.every((event) => matches(event, filters));
  assert.ok(isRight, `A wrong page for ${JSON.stringify(filters)}`);
}

async function timeReads({ server, organization, cast, events }, count) {
  const cursors = Array.from({ length: count }, (_, index) => Math.floor((events * index) / count));
  const jtis = [];
  for (const after of cursors)
    jtis.push(
      (await server.get(organization, `audit?action=token.issued&limit=1&after=${after}`)).data[0].metadata.jti,
    );
  const reads = [];
  for (const { name, retentionDays = 365, isEmpty, query } of READS) {
    await server.setLimits(organization, { retentionDays });
    await server.shipJournals();
    const times = [];
    for (let index = 0; index < count; index++) {
      const agentId = cast.workers[index % cast.workers.length];
      const filters = query({ ...cast, events, agentId, after: cursors[index], jti: jtis[index] });
      const route = `audit?${new URLSearchParams({ ...filters, limit: PAGE_SIZE })}`;
      const { ms, result } = await timed(() => server.get(organization, route));
      checkPage(result, filters, isEmpty);
      times.push(ms);
    }
    reads.push({ name, medianMs: median(times), maxMs: Math.max(...times) });
  }
  return reads;
}

async function timeVerification({ server, organization, events }) {
  const verify = () => timed(() => server.get(organization, "audit/verify"));
  const { result: answer, heap } = await watchHeap(server.inspectorPort, verify);
  const { verified, checkedCount } = answer.result;
  assert.ok(verified && checkedCount >= events, `Verification gave ${JSON.stringify(answer.result)}`);
  return { checkedCount, seconds: answer.ms / 1000, microsPerEvent: (answer.ms * 1000) / checkedCount, heap };
}

/** Each size has its own Postgres, or the small log would share the large one's indexes. */
async function measureSize(run, events) {
  progress(`Seeding ${figure(events)} events`);
  const server = await startOwnAgentIdp(run, { algorithm: ALGORITHM, inspect: true });
  const log = { server, events, ...(await seedOrganization(server, events, run.sizes.auditAgents)) };
  progress("Verifying and reading them");
  const verification = await timeVerification(log);
  const reads = await timeReads(log, run.sizes.auditReads);
  const migration = await timeMigration(log);
  const inserts = await timeInserts(log, run.sizes.auditReads);
  const row = { name: `issue ${ALGORITHM} on ${figure(events)} events` };
  const contender = new Contender(run, row, server, issuance(server, ALGORITHM, log.clients));
  await contender.freeze();
  return { contender, log: { events, reads, migration, inserts, verification } };
}

function judge([small, large], [smallIssuance, largeIssuance]) {
  const [at, growth] = [
    `at ${figure(large.events)} events`,
    `${figure(large.events)} ÷ ${figure(small.events)} events`,
  ];
  const ratioOf = (pick) => pick(large.verification) / pick(small.verification);
  return [
    atLeast(`Issuance, ${growth}`, largeIssuance.rate.median / smallIssuance.rate.median, LEAST_RATE_RATIO, "×"),
    ...large.reads.map(({ name, medianMs }) => below(`Audit ${name}, ${at}`, medianMs, READ_GOAL_MS, " ms")),
    below(
      `Verification's time per event, ${growth}`,
      ratioOf((one) => one.microsPerEvent),
      MOST_GROWTH,
      "×",
    ),
    below(
      `Verification's peak heap, ${growth}`,
      ratioOf((one) => one.heap.peakBytes),
      MOST_GROWTH,
      "×",
    ),
    below(`Verification's peak heap ${at}`, large.verification.heap.peakBytes / MIB, ISOLATE_MIB, " MiB"),
  ];
}

function printLogs(logs) {
  const cellOf = (log) => (index) => `${figure(log.reads[index].medianMs, 1)} (${figure(log.reads[index].maxMs)})`;
  printTable(`Audit reads of ${PAGE_SIZE} events: median ms (max)`, [...READS.keys()], {
    Read: (index) => READS[index].name,
    ...Object.fromEntries(logs.map((log) => [`${figure(log.events)} events`, cellOf(log)])),
  });
  printTable(
    "Inserting events, without and with what the search needs",
    logs.flatMap(({ events, inserts }) => inserts.map((insert) => ({ events, ...insert }))),
    {
      Batch: ({ name }) => name,
      Log: ({ events }) => figure(events),
      "Events/s without": ({ without }) => figure(without),
      "Events/s with": ({ withSearch }) => figure(withSearch),
      Ratio: ({ without, withSearch }) => figure(withSearch / without, 2),
    },
  );
  printTable("Adding the search to a log", logs, {
    Events: ({ events }) => figure(events),
    Seconds: ({ migration }) => figure(migration.seconds, 1),
    "Log MiB": ({ migration }) => figure(migration.logBytes / MIB),
    "Added MiB": ({ migration }) => figure(migration.addedBytes / MIB),
  });
  printTable(
    "Verifying the chain",
    logs.map((log) => log.verification),
    {
      Events: ({ checkedCount }) => figure(checkedCount),
      Seconds: ({ seconds }) => figure(seconds, 1),
      "µs/event": ({ microsPerEvent }) => figure(microsPerEvent, 1),
      "Heap before MiB": ({ heap }) => figure(heap.beforeBytes / MIB, 1),
      "Peak heap MiB": ({ heap }) => figure(heap.peakBytes / MIB, 1),
      "Heap samples": ({ heap }) => figure(heap.samples),
    },
  );
}

export async function audit(run) {
  const measured = [];
  for (const events of run.sizes.auditEvents) measured.push(await measureSize(run, events));
  const logs = measured.map(({ log }) => log);
  printLogs(logs);

  const rows = await runRounds(
    run,
    measured.map(({ contender }) => contender),
  );
  printRounds("Issuance on a long log", run.sizes, rows);
  return { logs, rows, targets: judge(logs, rows), problems: rows.flatMap((row) => row.problems) };
}
