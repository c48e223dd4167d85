import { randomInt, randomUUID } from "node:crypto";
import { ADD_SEARCH, UNDO_SEARCH } from "../test/audit/log/search-migration.ts";
import { mixedEvents, nextEvents, prepareInsert, tokenIssued } from "./audit-seed.ts";
import { median, timed } from "./statistics.ts";

/** About what a busy object ships at once. */
const BATCH_SIZE = 1_000;

const WITHOUT_SEARCH = `alter table audit_events disable trigger audit_events_add_mentions;
  drop index audit_events_by_issued_token`;

/** What the search costs shipping: batches are inserted with it and without it in turn, and each is rolled back. */
export async function timeInserts({ server, organization, cast, events }, rounds) {
  const tokensFor = (count) => {
    const agentIds = Array.from({ length: count }, () => randomUUID());
    return () => tokenIssued(cast, agentIds[randomInt(count)]);
  };
  const drafts = {
    "tokens for 100 agents": tokensFor(100),
    "tokens for 10,000 agents": tokensFor(10_000),
    "delegations and introspections": mixedEvents(cast),
  };
  // Far ahead, so that the dead rows are not in the way of the events that are really shipped later.
  let head = { sequence: events * 100, hash: "0".repeat(64) };
  async function rateOf(draft, setUp) {
    const batch = nextEvents(head, draft, BATCH_SIZE);
    head = batch.at(-1);
    const insert = prepareInsert(server, organization.organizationId, batch);
    await server.sql(`begin; ${setUp}`);
    // A change to the table has Postgres plan its triggers again, which shipping does not pay for with each batch.
    await prepareInsert(server, randomUUID(), batch.slice(0, 1))();
    const { ms } = await timed(insert);
    await server.sql("rollback");
    return (BATCH_SIZE * 1000) / ms;
  }

  const results = [];
  for (const [name, draft] of Object.entries(drafts)) {
    const [without, withSearch] = [[], []];
    for (let round = 0; round < rounds; round++) {
      without.push(await rateOf(draft, WITHOUT_SEARCH));
      withSearch.push(await rateOf(draft, ""));
    }
    results.push({ name, without: median(without), withSearch: median(withSearch) });
  }
  return results;
}

/** How long the search's migration locks out writes on this log, and the room that it takes. It is rolled back. */
export async function timeMigration({ server }) {
  await server.sql(`begin; ${UNDO_SEARCH}`);
  const [{ logBytes }] = await server.sql(`select pg_total_relation_size('audit_events')::float as "logBytes"`);
  const { ms } = await timed(() => server.sql(ADD_SEARCH));
  const [{ addedBytes }] = await server.sql(`select (pg_total_relation_size('audit_mentions')
    + pg_relation_size('audit_events_by_issued_token'))::float as "addedBytes"`);
  await server.sql("rollback");
  return { seconds: ms / 1000, logBytes, addedBytes };
}
