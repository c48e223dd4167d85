// While Postgres is down, the journal's backlog is bounded, and so is all that needs a record.
import type { Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";

interface LoginsOverBound {
  /** Where shipping is stuck. The counts start again once it has moved on. */
  shippedSequence: number;
  byAdmin: Record<string, number>;
}

const FULL: Refusal = { ok: false, reason: "journal_full" };

export function isJournalFull({ journal, config }: State): boolean {
  return journal.backlog >= config.JOURNAL_MAX_BACKLOG;
}

export function refuseOverBacklog(state: State): Refusal | undefined {
  return isJournalFull(state) ? { ...FULL } : undefined;
}

/**
 * While the journal is full, each admin may still log in up to a tenth of JOURNAL_MAX_BACKLOG times, to get the token
 * that stops an agent. Logins are counted, not the backlog: an agent could fill any fixed room with stops, which are
 * always recorded.
 */
export function takeAdminsRoom(state: State, adminId: string): Refusal | undefined {
  if (!isJournalFull(state)) return undefined;
  const { kv } = state.ctx.storage;
  const { shippedSequence } = state.journal;
  const stored = kv.get<LoginsOverBound>("logins-over-bound");
  const byAdmin = stored?.shippedSequence === shippedSequence ? stored.byAdmin : {};
  const logins = byAdmin[adminId] ?? 0;
  if (logins >= state.config.JOURNAL_MAX_BACKLOG / 10) return { ...FULL };
  kv.put("logins-over-bound", { shippedSequence, byAdmin: { ...byAdmin, [adminId]: logins + 1 } });
  return undefined;
}
