import { explain } from "../../../core/database/causes.ts";
import { QUERY_TIMEOUT_MS } from "../../../core/database/client.ts";
import { databaseFault } from "../../../core/database/faults.ts";
import { describeError, log } from "../../../core/log.ts";
import { claimReport, report } from "../../../core/metrics.ts";
import { SECOND, within } from "../../../core/time.ts";
import { startRevoking } from "../accounts/revoking.ts";
import { journalRefusalSums } from "../admission/refusal-events.ts";
import { closeLapsedApprovals } from "../approvals/events.ts";
import { settleAll } from "../changes/write-path.ts";
import { nextPruneAt, prune, prunedLink } from "../journal/retention.ts";
import { hasUntoldEvents, tellSubscribers } from "../journal/subscribers.ts";
import type { Answer, ChainEnds } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { lacksAgentDetails, loadAgentDetails } from "./agent-details.ts";
import { areSecretJobsDue, wakeSecretJobs } from "./secret-jobs.ts";
import { nextSweepAt, sweep } from "./sweeping.ts";

const LONGEST_SHIPPING_MS = 10 * SECOND;
const LONGEST_RETRY_MS = 15 * SECOND;
const LONGEST_READER_WAIT_MS = QUERY_TIMEOUT_MS + 0.5 * SECOND;
const SETTLED_AT_ONCE = 20;

/** All that the alarm does. It never throws, because the runtime gives up on an alarm that keeps failing. */
export async function doUpkeep(state: State): Promise<void> {
  const now = Date.now();
  closeLapsedApprovals(state);
  state.commit.now(() => {
    journalRefusalSums(state);
    if (state.usage.nextFoldAt() <= now) state.usage.fold(now);
    sweep(state.ctx.storage.sql, now);
  });
  startRevoking(state);
  const due = state.journal.head.sequence;
  let cause: string | undefined;
  try {
    const inDoubt = state.locks.all().filter((lock) => lock.leaseEndsAt <= now);
    if (!(await settleAll(state, inDoubt.slice(0, SETTLED_AT_ONCE)))) throw new Error("A change is still in doubt");
    state.commit.now();
    await state.shipper.shipThrough(state.journal.head.sequence, now + LONGEST_SHIPPING_MS);
    if (lacksAgentDetails(state)) await loadAgentDetails(state);
    if (nextPruneAt(state) <= now) await prune(state, now);
    state.retry = { failures: 0, at: 0 };
  } catch (error) {
    const known = databaseFault(error)?.known;
    if (known?.barsWritesOnly) cause = explain(known);
    const failures = state.retry.failures + 1;
    state.retry = {
      failures,
      at: Date.now() + Math.min(LONGEST_RETRY_MS, SECOND * 1.5 ** failures) * (1 - Math.random() / 4),
    };
    const { organizationId } = state.writer;
    log({
      level: "warn",
      event: "upkeep.failed",
      organizationId,
      backlog: state.journal.backlog,
      reason: describeError(error),
    });
  }
  await Promise.all([tellSubscribers(state), wakeSecretJobs(state)]);
  scheduleUpkeep(state);
  await reportMetrics(state, state.journal.shippedSequence < due ? state.journal.backlog : 0, cause);
}

/** A journal that keeps up reports nothing of its own, or the one Metrics object would hear from all every second. */
async function reportMetrics({ ctx, env, writer }: State, overdue: number, cause: string | undefined): Promise<void> {
  const wasBehind = ctx.storage.kv.get<boolean>("is-behind") ?? false;
  const isBehind = overdue > 0;
  if (isBehind !== wasBehind) ctx.storage.kv.put("is-behind", isBehind);
  const backlog = isBehind || wasBehind ? { organizationId: writer.organizationId, events: overdue, cause } : undefined;
  if (backlog || claimReport()) await within(SECOND, report(env, backlog));
}

export function scheduleUpkeep(state: State): void {
  const soon = Date.now() + SECOND;
  const due = Math.min(
    state.journal.backlog > 0 ||
      state.refusalBudgets.hasSums ||
      lacksAgentDetails(state) ||
      hasUntoldEvents(state) ||
      areSecretJobsDue(state)
      ? soon
      : Infinity,
    state.usage.hasLongLog ? state.usage.nextFoldAt() : Infinity,
    state.locks.all().reduce((earliest, lock) => Math.min(earliest, lock.leaseEndsAt), Infinity),
    state.approvals.nextDueAt,
    state.retiredTokens.nextDueAt,
    nextPruneAt(state),
    nextSweepAt(state.ctx.storage.sql),
  );
  state.alarm.wakeBy(Math.max(due, soon, state.retry.at));
}

/** Ships all that has happened so far, so that a reader finds its own events in Postgres. */
export async function shipForReader(state: State): Promise<Answer<ChainEnds>> {
  closeLapsedApprovals(state);
  state.commit.now(() => journalRefusalSums(state));
  const { head } = state.journal;
  await within(LONGEST_READER_WAIT_MS, state.shipper.shipThrough(head.sequence, Date.now() + LONGEST_READER_WAIT_MS));
  if (state.journal.shippedSequence < head.sequence) return { ok: false, reason: "journal_behind" };
  return { ok: true, head, pruned: prunedLink(state) };
}
