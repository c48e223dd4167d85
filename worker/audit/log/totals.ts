import { and, between, eq, gte, lt, sql, type SQL } from "drizzle-orm";
import type { Database } from "../../../core/database/client.ts";
import { auditCounts, auditEvents, EVENTS_PER_BLOCK } from "../../../core/database/schema.ts";
import type { AuditQuery } from "./schemas.ts";

/** A filtered cursor read counts no further, so that it costs the same however long the log is. */
export const MOST_COUNTED_AFTER_CURSOR = 10_000;

export type SequenceRange = [first: number, last: number];

export function matching(organizationId: string, [first, last]: SequenceRange, query: AuditQuery): SQL | undefined {
  const { agentId, action, outcome } = query;
  return and(
    eq(auditEvents.organizationId, organizationId),
    between(auditEvents.sequence, first, last),
    agentId ? eq(auditEvents.agentId, agentId) : undefined,
    action && eq(auditEvents.action, action),
    outcome && eq(auditEvents.outcome, outcome),
  );
}

/** An expression for how many events match. Whole blocks are counted already. Only a cursor read has `agentId` here. */
export function totalOf(db: Database, organizationId: string, [first, last]: SequenceRange, query: AuditQuery): SQL {
  const { action, outcome, after } = query;
  const counted = (range: SequenceRange, limit: number | null = null): SQL =>
    sql`(select count(*) from (
      select from ${auditEvents} where ${matching(organizationId, range, query)} limit ${limit}
    ) as matches)`;
  if (after !== undefined) return counted([first, last], MOST_COUNTED_AFTER_CURSOR);

  const firstBlock = Math.ceil(first / EVENTS_PER_BLOCK);
  const endBlock = Math.floor((last + 1) / EVENTS_PER_BLOCK);
  if (firstBlock >= endBlock) return counted([first, last]);
  const inBlocks = db
    .select({ total: sql`coalesce(sum(${auditCounts.count}), 0)` })
    .from(auditCounts)
    .where(
      and(
        eq(auditCounts.organizationId, organizationId),
        action && eq(auditCounts.action, action),
        outcome && eq(auditCounts.outcome, outcome),
        gte(auditCounts.block, firstBlock),
        lt(auditCounts.block, endBlock),
      ),
    );
  const before = counted([first, firstBlock * EVENTS_PER_BLOCK - 1]);
  return sql`${before} + ${inBlocks} + ${counted([endBlock * EVENTS_PER_BLOCK, last])}`;
}
