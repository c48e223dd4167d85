import { setTimeout as sleep } from "node:timers/promises";
import { cpuSeconds } from "./machine.ts";

const POLL_MS = 25;
const STALLED_AFTER_MS = 30_000;
const LONGEST_TAIL_MS = 1_000;

async function readHeads(server) {
  const [heads] = await server.sql(
    `select sum(head_sequence)::float as total, jsonb_object_agg(organization_id, head_sequence) as each
     from audit_chains where organization_id = any($1)`,
    [server.organizationIds],
  );
  return heads;
}

async function countSince(server, heads, action) {
  const [{ count }] = await server.sql(
    `select coalesce(sum(logged.count), 0)::float as count from jsonb_each_text($1) as head, lateral (
       select count(*) from audit_events
       where organization_id = head.key::uuid and sequence > head.value::bigint and action = $2
     ) as logged`,
    [heads.each, action],
  );
  return count;
}

/** The object still has to trim its journal once Postgres has the last batch. */
export async function untilIdle(server) {
  const deadline = Date.now() + LONGEST_TAIL_MS;
  for (let used; used !== (used = cpuSeconds(server.pid)) && Date.now() < deadline;) await sleep(2 * POLL_MS);
}

/**
 * Call this while the journal is empty. It returns a function that waits for the object's own alarm to ship the
 * events of a load, and says what is wrong if they do not match its answers.
 */
export async function watchJournal(server, action) {
  const before = await readHeads(server);
  return async function drain({ answered, errors }) {
    const startedAt = performance.now();
    const cpuBefore = cpuSeconds(server.pid);
    for (let total = before.total, movedAt = Date.now(); Date.now() - movedAt < STALLED_AFTER_MS;) {
      const now = (await readHeads(server)).total;
      if (now >= before.total + answered) break;
      if (now > total) [total, movedAt] = [now, Date.now()];
      await sleep(POLL_MS);
    }
    const seconds = (performance.now() - startedAt) / 1000;
    // A request that failed may have left an event too, which would let the wait end early.
    if (errors > 0) await server.shipJournals();
    await untilIdle(server);
    const events = await countSince(server, before, action);
    const matches = events >= answered && events <= answered + errors;
    return {
      seconds,
      cpuSeconds: cpuSeconds(server.pid) - cpuBefore,
      events,
      problem: matches ? undefined : `${answered} answers, but ${events} ${action} events in Postgres`,
    };
  };
}
