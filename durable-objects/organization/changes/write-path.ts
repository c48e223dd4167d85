// The object's half of the write path; ../organization-client/write-path.ts is the other.
import { sql } from "drizzle-orm";
import { connect } from "../../../core/database/client.ts";
import type { ChangeOutcome } from "../../../core/database/object-records.ts";
import { pendingChanges } from "../../../core/database/pending-changes.ts";
import { isUuid } from "../../../core/ids.ts";
import { describeError, log } from "../../../core/log.ts";
import { SECOND, within } from "../../../core/time.ts";
import { ORGANIZATION_SUBJECT, type Answer, type ChangeRequest, type Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { repeatStops, saveStops } from "../stops/stops.ts";
import { applyEffect } from "./effects.ts";
import type { Mark } from "./locks.ts";

const LONGEST_WAIT_MS = 3 * SECOND;

/** Waits for the subject's turn, then marks it. */
export async function beginChange(state: State, change: ChangeRequest): Promise<Answer<{ writerId: string }>> {
  const { changeQueue, marks, unsavedStops } = state;
  const { subject } = change;
  const deadline = Date.now() + LONGEST_WAIT_MS;
  // A change decides by what Postgres says of agents, its delegators included, so earlier stops must be there first.
  const earlierStops = isUuid(subject) ? unsavedStops.lastSequence() : 0;
  const place = changeQueue.join(change);
  try {
    for (;;) {
      const [mark, now] = [marks.on(subject), Date.now()];
      const stops = Math.max(earlierStops, unsavedStops.lastSequence(subject));
      const hasTurn = !mark && changeQueue.isFirst(place);
      if (hasTurn && stops <= state.journal.shippedSequence) return markSubject(state, change);
      if (now >= deadline) return { ok: false, reason: "change_in_progress" };
      if (hasTurn) {
        if (!(await saveStops(state, stops, deadline - now))) return { ok: false, reason: "journal_behind" };
      } else if (mark && mark.leaseEndsAt <= now) {
        if (!(await trySettle(state, mark, deadline - now))) return { ok: false, reason: "change_in_doubt" };
      } else await within(Math.min(deadline, mark?.leaseEndsAt ?? Infinity) - now, changeQueue.wait(place));
    }
  } finally {
    changeQueue.leave(place);
  }
}

function markSubject(state: State, change: ChangeRequest): Answer<{ writerId: string }> {
  // Without this, an agent could undo its own suspension with a call that was admitted a moment before it.
  if (change.authority && !state.revocations.isLive(change.authority)) return { ok: false, reason: "token_revoked" };
  const refusal = change.addsAgent ? refuseOverAgentLimit(state) : undefined;
  if (refusal) return refusal;
  state.commit.now(() => state.marks.set(change));
  state.alarm.wakeBy(state.marks.of(change)?.leaseEndsAt ?? Infinity);
  return { ok: true, writerId: state.writer.writerId };
}

function refuseOverAgentLimit(state: State): Refusal | undefined {
  const { tier, limits } = state.plan;
  if (limits.maxAgents === null) return undefined;
  const places = state.marks.all().filter((mark) => mark.addsAgent);
  const current = state.directory.agentCount + places.length;
  if (current < limits.maxAgents) return undefined;
  // An outage must not read as a limit that is reached.
  const inDoubt = places.filter((mark) => mark.leaseEndsAt <= Date.now()).length;
  if (current - inDoubt < limits.maxAgents) return { ok: false, reason: "change_in_doubt" };
  return { ok: false, reason: "agent_limit", reached: { tier, limit: limits.maxAgents, current } };
}

/** `outcome` is null for a change that did not commit and never will. Without its mark, it has already ended. */
export function endChange(state: State, change: ChangeRequest, outcome: ChangeOutcome | null): void {
  const mark = state.marks.of(change);
  if (!mark) return;
  state.commit.now(() => {
    if (outcome) {
      for (const effect of outcome.effects) applyEffect(state, effect);
      state.journal.appendChange(change.changeId, outcome.events);
    }
    repeatStops(state, mark.subject, outcome?.events);
    state.marks.clear(mark);
  });
  state.changeQueue.wakeFirst(mark.subject);
}

/**
 * Asks Postgres whether a change committed, and ends it accordingly. One statement decides: it finds the change's
 * row, or takes the row's id, after which a commit that is still on its way fails.
 */
export function settle(state: State, mark: Mark): Promise<boolean> {
  mark.leaseEndsAt = 0;
  mark.settling ??= connect(state.config)
    .insert(pendingChanges)
    .values({ changeId: mark.changeId, organizationId: state.writer.organizationId })
    .onConflictDoUpdate({ target: pendingChanges.changeId, set: { changeId: sql`excluded.change_id` } })
    .returning({ outcome: pendingChanges.outcome })
    .then(([row]) => {
      if (!row) throw new Error("Settling a change returned no row");
      endChange(state, mark, row.outcome);
      return row.outcome !== null;
    })
    .finally(() => (mark.settling = undefined));
  return mark.settling;
}

async function trySettle(state: State, mark: Mark, waitMs: number): Promise<boolean> {
  try {
    return (await within(waitMs, settle(state, mark))) !== "timeout";
  } catch (error) {
    log({ level: "warn", event: "change.unsettled", subject: mark.subject, reason: describeError(error) });
    return false;
  }
}

/** The marks that must be settled before anything is decided about these subjects. There are usually none. */
export function marksInDoubt(state: State, subjects: string[]): Mark[] {
  const marks: Mark[] = [];
  for (const subject of [ORGANIZATION_SUBJECT, ...subjects]) {
    const mark = state.marks.on(subject);
    if (mark && !mark.endsNothing && mark.leaseEndsAt <= Date.now()) marks.push(mark);
  }
  return marks;
}

export async function settleAll(state: State, marks: Mark[]): Promise<boolean> {
  const settled = await Promise.all(marks.map((mark) => trySettle(state, mark, LONGEST_WAIT_MS)));
  return settled.every(Boolean);
}
