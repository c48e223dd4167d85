import * as fc from "fast-check";
import { expect, test } from "vitest";
import { EVENTS_PER_BLOCK } from "../../../core/database/schema.ts";
import { must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";

const LAST = 4 * EVENTS_PER_BLOCK + 100;

/** Event n is n milliseconds after this. */
const START = "2020-01-01T00:00:00Z";
const timeOf = (sequence) => new Date(Date.parse(START) + sequence).toISOString();

test("in a log of several blocks, the total is what counting the rows gives", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const [org, other] = [await server.newOrganization(), await server.newOrganization()];
  await Promise.all([org.events(), other.events()]);
  await server.sql(`set session_replication_role = replica;
    update audit_events set timestamp = '${START}'::timestamptz + sequence * interval '1 ms'`);
  // Two statements share a block, and the first is sent twice.
  for (const [from, to] of [
    [1, 7_000],
    [1, 7_000],
    [7_001, LAST],
  ]) {
    await server.sql(
      `insert into audit_events (organization_id, sequence, event_id, action, outcome, metadata, timestamp, previous_hash, hash)
       select organization_id, n, gen_random_uuid(), (array['token.issued', 'token.issued', 'auth.failed'])[n % 3 + 1],
              case when n % 7 = 0 then 'failure' else 'success' end, '{}', $1::timestamptz + n * interval '1 ms', '', ''
       from generate_series($2::int, $3::int) as n, organizations on conflict do nothing`,
      [START, from, to],
    );
  }
  await server.sql("update audit_chains set head_sequence = $1", [LAST]);
  await stack.wipeOrganizations();
  await org.refresh();

  const nearAnEdge = fc
    .tuple(fc.integer({ min: 0, max: 4 }), fc.integer({ min: -2, max: 2 }))
    .map(([block, offset]) => block * EVENTS_PER_BLOCK + offset);
  const filters = fc.constantFrom(
    { action: "token.issued" },
    { outcome: "failure" },
    { action: "auth.failed", outcome: "success" },
    { action: "agent.suspended" },
  );
  await fc.assert(
    fc.asyncProperty(nearAnEdge, nearAnEdge, filters, async (one, another, filter) => {
      const [fromDate, toDate] = [one, another].map(timeOf).sort();
      const page = await must(200, org.admin.get(`audit?${new URLSearchParams({ ...filter, fromDate, toDate })}`));
      const [counted] = await server.sql(
        `select count(*)::int as total from audit_events
         where organization_id = $1 and timestamp between $2 and $3
           and action = coalesce($4, action) and outcome = coalesce($5, outcome)`,
        [org.id, fromDate, toDate, filter.action, filter.outcome],
      );
      expect(page.total).toBe(counted.total);
    }),
    { seed: 7, numRuns: 60 },
  );
  expect((await must(200, org.admin.get("audit?action=token.issued&after=0"))).total).toBe(10_000);
});
