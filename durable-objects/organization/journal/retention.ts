import { and, asc, desc, eq, gt, lt, lte } from "drizzle-orm";
import { GENESIS, hasOwnHash, type ChainLink } from "../../../core/audit/events.ts";
import { toAuditEvent } from "../../../core/database/audit-rows.ts";
import { connect, type Database } from "../../../core/database/client.ts";
import { auditChains, auditCounts, auditEvents, EVENTS_PER_BLOCK, tokenCounts } from "../../../core/database/schema.ts";
import { holdWriter } from "../../../core/database/writer.ts";
import { log } from "../../../core/log.ts";
import { DAY, HOUR } from "../../../core/time.ts";
import type { State } from "../state.ts";
import { forwardedThrough } from "./subscribers.ts";

const EVENTS_PER_STEP = 20_000;

/** The last event that was pruned. Verification starts from here, so the object keeps it, as it does the head. */
export function prunedLink(state: State): ChainLink {
  return state.ctx.storage.kv.get("pruned") ?? GENESIS;
}

export function nextPruneAt(state: State): number {
  const organization = state.directory.organization;
  if (!organization || state.plan.limits.retentionDays === null) return Infinity;
  const checkedAt = state.ctx.storage.kv.get<number>("pruning-done-at");
  if (checkedAt !== undefined && prunedLink(state).sequence >= state.journal.head.sequence) return Infinity;
  return Math.max((checkedAt ?? 0) + DAY, organization.prunesAfter);
}

/** Deletes one step's worth of the events that are past retention. */
export async function prune(state: State, now: number): Promise<void> {
  const { kv } = state.ctx.storage;
  const { organizationId } = state.writer;
  const db = connect(state.config);
  const cutoff = new Date(now - (state.plan.limits.retentionDays ?? Infinity) * DAY);
  // A step that failed is finished before the next begins, or each attempt would be larger than the last.
  if (kv.get("is-pruning") === undefined) {
    const last = await lastExpired(state, db, cutoff);
    if (!last) return kv.put("pruning-done-at", now);
    kv.put("pruned", last);
    kv.put("is-pruning", true);
    kv.delete("pruning-done-at");
  }
  const { sequence, hash } = prunedLink(state);
  await db.batch([
    holdWriter(db, state.writer),
    db
      .update(auditChains)
      .set({ prunedSequence: sequence, prunedHash: hash })
      .where(eq(auditChains.organizationId, organizationId)),
    db
      .delete(auditEvents)
      .where(and(eq(auditEvents.organizationId, organizationId), lte(auditEvents.sequence, sequence))),
    db
      .delete(auditCounts)
      .where(
        and(
          eq(auditCounts.organizationId, organizationId),
          lt(auditCounts.block, Math.floor(sequence / EVENTS_PER_BLOCK)),
        ),
      ),
    db
      .delete(tokenCounts)
      .where(
        and(eq(tokenCounts.organizationId, organizationId), lte(tokenCounts.hour, new Date(cutoff.getTime() - HOUR))),
      ),
  ]);
  kv.delete("is-pruning");
}

async function lastExpired(state: State, db: Database, cutoff: Date): Promise<ChainLink | undefined> {
  const { organizationId } = state.writer;
  const unpruned = and(
    eq(auditEvents.organizationId, organizationId),
    gt(auditEvents.sequence, prunedLink(state).sequence),
    // The queue and Kafka are fed from these rows, so a row stays until they have it.
    lte(auditEvents.sequence, await forwardedThrough(state)),
  );
  // By count and not by sequence number, since a restored database leaves a gap in those.
  const step = db
    .select()
    .from(auditEvents)
    .where(unpruned)
    .orderBy(asc(auditEvents.sequence))
    .limit(EVENTS_PER_STEP)
    .as("step");
  const [row] = await db.select().from(step).where(lt(step.timestamp, cutoff)).orderBy(desc(step.sequence)).limit(1);
  if (!row) return undefined;
  const { sequence, hash } = row;
  // A row with a forged date must not talk us into deleting the rows before it.
  if (sequence <= state.journal.shippedSequence && hasOwnHash(toAuditEvent(row))) return { sequence, hash };
  log({ level: "error", event: "audit.altered", organizationId, sequence });
  return undefined;
}
