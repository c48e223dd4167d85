// Prints what a million tokens cost at list prices. docs/operating/cost.md has the method.
import assert from "node:assert/strict";
import { inParallel } from "../../test/support/client.ts";
import { AGENTS, busy, leaveSetupBehind, sparse, steady } from "./cases.ts";
import { startMeteredStack } from "./metered-stack.ts";
import { assumedUse, CLOUDFLARE, NEON_PER_GB_MONTH, PRICES_DATE } from "./prices.ts";

const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);
const round = (value) => Number(value.toPrecision(3));

function addUp(readings) {
  const used = {};
  for (const [unit, counts] of readings.flatMap(Object.entries)) {
    used[unit] ??= {};
    for (const [cause, count] of Object.entries(counts)) used[unit][cause] = (used[unit][cause] ?? 0) + count;
  }
  return used;
}

async function auditTable({ server }) {
  const [row] = await server.sql(
    "select count(*)::float as events, pg_total_relation_size('audit_events')::float as bytes from audit_events",
  );
  return row;
}

async function measure(stack, clients, run) {
  const before = await auditTable(stack);
  const { tokens, readings, seconds } = await run(stack, clients);
  const after = await auditTable(stack);
  const used = addUp(readings);

  // A meter that has come loose, or work that is still undone, would make tokens look cheap.
  assert.equal(sum(used.workerRequests), tokens, "Worker requests");
  assert.equal(after.events - before.events, tokens, "events in Postgres");
  assert.ok(sum(used.objectRequests) > 0 && sum(used.alarms) > 0, "No object request or no alarm was counted");
  for (const cause of ["insert journal", "delete journal", "delete usage_log", "setAlarm"]) {
    assert.ok(used.rowsWritten[`Organization: ${cause}`] > 0, `No row was counted for ${cause}`);
  }
  Object.assign(used, assumedUse(used, { tokens, seconds, isCold: run === sparse }));
  return { name: run.name, tokens, seconds, used, bytesPerEvent: (after.bytes - before.bytes) / tokens };
}

function print(results) {
  const row = (cell) => Object.fromEntries(results.map((result) => [result.name, cell(result)]));
  const units = Object.entries(CLOUDFLARE);
  const table = (cell) =>
    Object.fromEntries(
      units.map(([unit, { label, price }]) => [
        label,
        row(({ used, tokens }) => cell(sum(used[unit]) / tokens, price)),
      ]),
    );

  console.log("Per token");
  console.table({
    "(tokens sent)": row(({ tokens }) => tokens),
    "(tokens a second)": row(({ tokens, seconds }) => round(tokens / seconds)),
    ...table(round),
  });
  for (const unit of ["objectRequests", "rowsWritten"]) {
    const causes = [...new Set(results.flatMap(({ used }) => Object.keys(used[unit])))].sort();
    const perToken = (cause) => row(({ used, tokens }) => round((used[unit][cause] ?? 0) / tokens));
    console.log(`${CLOUDFLARE[unit].label} per token, by cause`);
    console.table(Object.fromEntries(causes.map((cause) => [cause, perToken(cause)])));
  }

  const cents = (dollars) => Number(dollars.toFixed(2));
  const total = ({ used, tokens }) => sum(units.map(([unit, { price }]) => (sum(used[unit]) / tokens) * price));
  console.log(`US dollars per million tokens, at the list prices of ${PRICES_DATE}`);
  console.table({ ...table((amount, price) => cents(amount * price)), Total: row((result) => cents(total(result))) });

  // Postgres grows by whole pages, so only the largest case measures this well.
  const { bytesPerEvent } = results.at(-1);
  console.log(
    `Postgres: ${Math.round(bytesPerEvent)} bytes an event with its indexes, ` +
      `$${cents((bytesPerEvent / 1000) * NEON_PER_GB_MONTH)} a month for each million that is kept`,
  );
}

await using stack = await startMeteredStack();
const organization = await stack.server.newOrganization({ limits: { requestsPerMinute: 1_000_000 } });
const clients = await inParallel(AGENTS / 10, async () => {
  const agents = [];
  while (agents.length < 10) agents.push(await organization.newAgent());
  return agents;
}).then((groups) => groups.flat());
await leaveSetupBehind(stack, clients);

const results = [];
for (const run of [sparse, steady, busy]) results.push(await measure(stack, clients, run));
print(results);
