// The object's half of the write path; ../../organization-client/write-path.ts is the other.
import { sql } from "drizzle-orm";
import { connect, QUERY_TIMEOUT_MS } from "../../../core/database/client.ts";
import type { ChangeOutcome } from "../../../core/database/object-records.ts";
import { pendingChanges } from "../../../core/database/pending-changes.ts";
import { isUuid } from "../../../core/ids.ts";
import { describeError, log } from "../../../core/log.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { SECOND, within } from "../../../core/time.ts";
import {
  ORGANIZATION_SUBJECT,
  PEOPLE_SUBJECT,
  type Answer,
  type ChangeRequest,
  type Refusal,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import { repeatStops, saveStops } from "../stops/stops.ts";
import { applyEffect } from "./effects.ts";
import type { ChangeLock } from "./locks.ts";

/** A token request waits for this, so it does not grow with the time that a query may take. */
const LONGEST_SETTLING_MS = 3 * SECOND;

/** Waits for the subject's turn, then locks it. */
export async function beginChange(state: State, change: ChangeRequest): Promise<Answer<{ writerId: string }>> {
  const { changeQueue, locks, unsavedStops } = state;
  const { subject } = change;
  // What it waits for may itself be waiting for the database to wake.
  const deadline = Date.now() + QUERY_TIMEOUT_MS;
  // A change decides by what Postgres says of agents, its delegators included, so earlier stops must be there first.
  const earlierStops =
    isUuid(personIdOf(subject) ?? subject) || subject === PEOPLE_SUBJECT ? unsavedStops.lastSequence() : 0;
  const place = changeQueue.join(change);
  try {
    for (;;) {
      const [lock, now] = [locks.on(subject), Date.now()];
      const stops = Math.max(earlierStops, unsavedStops.lastSequence(subject));
      const hasTurn = !lock && changeQueue.isFirst(place);
      if (hasTurn && stops <= state.journal.shippedSequence) return lockSubject(state, change);
      if (now >= deadline) return { ok: false, reason: "change_in_progress" };
      if (hasTurn) {
        if (!(await saveStops(state, stops, deadline - now))) return { ok: false, reason: "journal_behind" };
      } else if (lock && lock.leaseEndsAt <= now) {
        if (!(await trySettle(state, lock, deadline - now))) return { ok: false, reason: "change_in_doubt" };
      } else await within(Math.min(deadline, lock?.leaseEndsAt ?? Infinity) - now, changeQueue.wait(place));
    }
  } finally {
    changeQueue.leave(place);
  }
}

function lockSubject(state: State, change: ChangeRequest): Answer<{ writerId: string }> {
  // Without this, an agent could undo its own suspension with a call that was admitted a moment before it.
  if (change.authority && !state.revocations.isLive(change.authority)) return { ok: false, reason: "token_revoked" };
  const refusal = change.addsAgent ? refuseOverAgentLimit(state) : undefined;
  if (refusal) return refusal;
  state.commit.now(() => state.locks.set(change));
  state.alarm.wakeBy(state.locks.of(change)?.leaseEndsAt ?? Infinity);
  return { ok: true, writerId: state.writer.writerId };
}

function refuseOverAgentLimit(state: State): Refusal | undefined {
  const { tier, limits } = state.plan;
  if (limits.maxAgents === null) return undefined;
  const places = state.locks.all().filter((lock) => lock.addsAgent);
  const current = state.directory.agentCount + places.length;
  if (current < limits.maxAgents) return undefined;
  // If only changes in doubt fill the last places, that is an outage, and must not read as a limit that is reached.
  const inDoubt = places.filter((lock) => lock.leaseEndsAt <= Date.now()).length;
  if (current - inDoubt < limits.maxAgents) return { ok: false, reason: "change_in_doubt" };
  return { ok: false, reason: "agent_limit", reached: { tier, limit: limits.maxAgents, current } };
}

/** `outcome` is null for a change that did not commit and never will. Without its lock, it has already ended. */
export function endChange(state: State, change: ChangeRequest, outcome: ChangeOutcome | null): void {
  const lock = state.locks.of(change);
  if (!lock) return;
  state.commit.now(() => {
    if (outcome) {
      for (const effect of outcome.effects) applyEffect(state, effect);
      state.journal.appendChange(change.changeId, outcome.events);
    }
    repeatStops(state, lock.subject, outcome?.events);
    state.locks.clear(lock);
  });
  state.changeQueue.wakeFirst(lock.subject);
}

/**
 * Asks Postgres whether a change committed, and ends it accordingly. One statement decides: it finds the change's row,
 * or inserts an abort record under its id, after which a commit that is still on its way fails.
 */
export function settle(state: State, lock: ChangeLock): Promise<boolean> {
  lock.leaseEndsAt = 0;
  lock.settling ??= connect(state.config)
    .insert(pendingChanges)
    .values({ changeId: lock.changeId, organizationId: state.writer.organizationId })
    .onConflictDoUpdate({ target: pendingChanges.changeId, set: { changeId: sql`excluded.change_id` } })
    .returning({ outcome: pendingChanges.outcome })
    .then(([row]) => {
      if (!row) throw new Error("Settling a change returned no row");
      endChange(state, lock, row.outcome);
      return row.outcome !== null;
    })
    .finally(() => (lock.settling = undefined));
  return lock.settling;
}

async function trySettle(state: State, lock: ChangeLock, waitMs: number): Promise<boolean> {
  try {
    return (await within(waitMs, settle(state, lock))) !== "timeout";
  } catch (error) {
    log({ level: "warn", event: "change.unsettled", subject: lock.subject, reason: describeError(error) });
    return false;
  }
}

/** The locks that must be settled before anything is decided about these subjects. There are usually none. */
export function locksInDoubt(state: State, subjects: string[]): ChangeLock[] {
  const locks: ChangeLock[] = [];
  for (const subject of [ORGANIZATION_SUBJECT, ...subjects]) {
    const lock = state.locks.on(subject);
    if (lock && !lock.endsNothing && lock.leaseEndsAt <= Date.now()) locks.push(lock);
  }
  return locks;
}

export async function settleAll(state: State, locks: ChangeLock[]): Promise<boolean> {
  const settled = await Promise.all(locks.map((lock) => trySettle(state, lock, LONGEST_SETTLING_MS)));
  return settled.every(Boolean);
}

export async function settleChange(state: State, change: ChangeRequest): Promise<Answer<{ committed: boolean }>> {
  const lock = state.locks.of(change);
  if (!lock) return { ok: false, reason: "change_in_doubt" };
  return { ok: true, committed: await settle(state, lock) };
}
