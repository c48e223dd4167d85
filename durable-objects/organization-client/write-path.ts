// The caller's half of the write path; ../organization/changes/write-path.ts is the other.
import { isDeepStrictEqual } from "node:util";
import type { EventDraft, Origin } from "../../core/audit/events.ts";
import type { Config } from "../../core/config.ts";
import { connect, QUERY_TIMEOUT_MS, type Database } from "../../core/database/client.ts";
import { databaseFault } from "../../core/database/faults.ts";
import type { ChangeOutcome, Effect } from "../../core/database/object-records.ts";
import { pendingChanges } from "../../core/database/pending-changes.ts";
import { holdWriter, type Statement } from "../../core/database/writer.ts";
import { unavailable, type ApiError } from "../../core/errors.ts";
import { describeError } from "../../core/log.ts";
import { SECOND, within } from "../../core/time.ts";
import type { ChangeRequest } from "../organization/index.ts";
import type { Ask } from "./ask.ts";

export type ChangeEvent = Pick<EventDraft, "action" | "agentId" | "metadata"> &
  Partial<Pick<EventDraft, "outcome" | "actorId">>;

export interface Writes {
  statements: Statement[];
  effects: Effect[];
  /** A change without events changes nothing, and is not written. */
  events: ChangeEvent[];
  /** Clears up what the plan left in Vault, once it is certain that the change did not commit. */
  undo?: (() => Promise<void>)[];
}

export const NO_WRITES: Writes = { statements: [], effects: [], events: [] };

export interface Change<T> {
  organizationId: string;
  subject: string;
  addsAgent?: boolean;
  endsNothing?: boolean;
  isUrgent?: boolean;
  authority?: ChangeRequest["authority"];
  founds?: { locationHint: DurableObjectLocationHint | undefined };
  /** What to answer when a unique index, by name, refuses the change. */
  conflicts?: Record<string, ApiError>;
  /** Reads and decides. No other change to the subject can commit in the meantime. It must not write to Postgres. */
  plan(db: Database, writerId: string): Promise<Writes & { result: T }> | (Writes & { result: T });
}

/** Together these two limits keep a 503 within 10 s, and the change inside its lock's lease. */
const COMMIT_DEADLINE_MS = QUERY_TIMEOUT_MS + 0.7 * SECOND;
const SETTLE_WAIT_MS = 0.8 * SECOND;

/**
 * Every change to what Postgres holds goes through here: lock the subject in the organization's object, commit the
 * change with its events, then have the object apply both. The answer comes only after the last step.
 */
export async function runChange<T>(
  config: Config,
  ask: Ask,
  author: Origin & Pick<EventDraft, "actorId">,
  change: Change<T>,
): Promise<T> {
  const { organizationId, subject, authority, isUrgent, founds } = change;
  const db = connect(config, Date.now() + COMMIT_DEADLINE_MS);
  const lock: ChangeRequest = {
    subject,
    changeId: crypto.randomUUID(),
    addsAgent: change.addsAgent ?? false,
    endsNothing: change.endsNothing ?? false,
  };
  const end = (outcome: ChangeOutcome | null): Promise<object> =>
    ask((object) => object.endChange(lock, outcome), { idempotent: true });

  const request = { ...lock, authority, isUrgent, ...(founds && { founds: organizationId }) };
  const { writerId } = await ask((object) => object.beginChange(request), founds);

  let plan: Writes & { result: T };
  try {
    plan = await change.plan(db, writerId);
  } catch (error) {
    await end(null);
    throw error;
  }
  if (plan.events.length === 0) {
    await end(null);
    return plan.result;
  }

  const common = { outcome: "success", ...author } as const;
  const outcome = { effects: plan.effects, events: plan.events.map((event) => ({ ...common, ...event })) };
  try {
    await db.batch([
      db.insert(pendingChanges).values({ changeId: lock.changeId, organizationId, outcome }),
      ...plan.statements,
      holdWriter(db, { organizationId, writerId }),
    ]);
  } catch (error) {
    const fault = databaseFault(error);
    // A taken change id does not prove a rollback. An abort record may hold it, but so may this very commit, if
    // something on the way sent it twice.
    if (fault?.rolledBack && fault.constraint !== "pending_changes_pkey") {
      await end(null);
      await undo(plan);
      throw change.conflicts?.[fault.constraint ?? ""] ?? error;
    }
    // The commit may have gone through, or may yet. The object finds out, and applies it if so.
    const settling = ask((object) => object.settleChange(lock));
    const settled = await within(SETTLE_WAIT_MS, settling);
    if (settled === "timeout" || !settled.committed) throw unavailable(describeError(error));
    return plan.result;
  }
  await end(outcome);
  return plan.result;
}

/** Failures are ignored: no row names what is left in Vault, so it is of no use to anyone. */
async function undo({ undo = [] }: Writes): Promise<void> {
  await Promise.allSettled(undo.map((step) => step()));
}

export function combine(...parts: Writes[]): Writes {
  return {
    statements: parts.flatMap((part) => part.statements),
    effects: parts.flatMap((part) => part.effects),
    events: parts.flatMap((part) => part.events),
    undo: parts.flatMap((part) => part.undo ?? []),
  };
}

export function changedFields<Row extends object>(before: Row, changes: Partial<Row>): (keyof Row & string)[] {
  return (Object.keys(changes) as (keyof Row & string)[]).filter(
    (field) => !isDeepStrictEqual(changes[field], before[field]),
  );
}
