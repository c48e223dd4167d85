// Digests that Postgres computes, so that rows which were verified once need not be downloaded again.
import { and, asc, eq, gt, lte, sql, type SQL, type SQLWrapper } from "drizzle-orm";
import type { AuditEvent, ChainLink } from "../audit/events.ts";
import { sha256Hex } from "../crypto/secrets.ts";
import { inStretch, toAuditEvent, type Stretch } from "./audit-rows.ts";
import type { Database } from "./client.ts";
import { auditEvents } from "./schema.ts";

/** Rows that were found to lead from one link of the chain to another, and their digest at that moment. */
export interface VerifiedRange {
  from: ChainLink;
  to: ChainLink;
  digest: string;
  /** About how many bytes of metadata Postgres reads to compute the digest. */
  size: number;
}

/**
 * Covers every column, in a form that no session setting changes: the time in binary, since its text depends on
 * TimeZone and DateStyle, and the functions by their schema, since search_path could put others first.
 */
const ROW_DIGEST = sql<string>`pg_catalog.encode(pg_catalog.sha256(pg_catalog.convert_to(row(
  organization_id, sequence, event_id, agent_id, actor_id, action, outcome, ip_address, user_agent, metadata,
  pg_catalog.encode(pg_catalog.timestamptz_send(timestamp), 'hex'), previous_hash, hash
)::pg_catalog.text, 'UTF8')), 'base64')`;

function combineDigests(digests: string[]): string {
  return sha256Hex(digests.join(""));
}

/** Rows and digests come from one statement, so no row can change between its check and its digest. */
export async function readWithDigests(
  db: Database,
  organizationId: string,
  stretch: Stretch,
): Promise<{ events: AuditEvent[]; digest: string }> {
  const rows = await db
    .select({ row: auditEvents, digest: ROW_DIGEST })
    .from(auditEvents)
    .where(inStretch(organizationId, stretch))
    .orderBy(asc(auditEvents.sequence))
    .limit(stretch.limit);
  return { events: rows.map(({ row }) => toAuditEvent(row)), digest: combineDigests(rows.map((row) => row.digest)) };
}

/** Whether the rows of all these ranges are as they were. Postgres answers with one digest, however many they are. */
export async function areUnchanged(db: Database, organizationId: string, ranges: VerifiedRange[]): Promise<boolean> {
  const { sequence } = auditEvents;
  const combined = (digests: SQL, order: SQLWrapper): SQL => sql`pg_catalog.encode(pg_catalog.sha256(
    pg_catalog.convert_to(coalesce(pg_catalog.string_agg(${digests}, '' order by ${order}), ''), 'UTF8')), 'hex')`;
  const bounds = JSON.stringify(ranges.map(({ from, to }) => ({ after: from.sequence, through: to.sequence })));
  const inRange = and(
    eq(auditEvents.organizationId, organizationId),
    gt(sequence, sql`bounds.after`),
    lte(sequence, sql`bounds.through`),
  );
  const { rows } = await db.execute<{ digest: string }>(sql`
    select ${combined(sql`digested.digest`, sql`bounds.through`)} as digest
    from pg_catalog.json_to_recordset(${bounds}::json) as bounds (after bigint, through bigint),
    lateral (select ${combined(ROW_DIGEST, sequence)} as digest from ${auditEvents} where ${inRange}) as digested`);
  return rows[0]?.digest === combineDigests(ranges.map((range) => range.digest));
}
