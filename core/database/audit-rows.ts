import { and, asc, desc, eq, gt, lte, sql, type SQL } from "drizzle-orm";
import type { AuditEvent } from "../audit/events.ts";
import type { Database } from "./client.ts";
import { auditEvents } from "./schema.ts";

export function toAuditEvent(row: typeof auditEvents.$inferSelect): AuditEvent {
  const { organizationId, timestamp, ...event } = row;
  // A tampered row can hold a time that JavaScript cannot; it must fail its hash, not the request.
  return { ...event, timestamp: Number.isNaN(timestamp.getTime()) ? "invalid" : timestamp.toISOString() };
}

export interface Stretch {
  after: number;
  through: number;
  limit: number;
  where?: SQL;
  /** Ends the page early, at the event that brings the total size of the metadata above this. */
  metadataBytes?: number;
}

export function inStretch(
  organizationId: string,
  { after, through, limit, where, metadataBytes }: Stretch,
): SQL | undefined {
  const { sequence, metadata } = auditEvents;
  const upTo = (last: number | SQL): SQL | undefined =>
    and(eq(auditEvents.organizationId, organizationId), gt(sequence, after), lte(sequence, last), where);
  // Postgres stops adding up at the first row that is above the bound.
  const lastThatFits = sql`coalesce((
    select sequence from (
      select ${sequence}, sum(octet_length(${metadata}::text)) over (order by ${sequence} rows unbounded preceding) as bytes
      from ${auditEvents} where ${upTo(through)} order by ${sequence} limit ${limit}
    ) as page where bytes > ${metadataBytes} order by sequence limit 1
  ), ${through})`;
  return upTo(metadataBytes === undefined ? through : lastThatFits);
}

/** Oldest first. */
export async function readEvents(db: Database, organizationId: string, stretch: Stretch): Promise<AuditEvent[]> {
  const rows = await db
    .select()
    .from(auditEvents)
    .where(inStretch(organizationId, stretch))
    .orderBy(asc(auditEvents.sequence))
    .limit(stretch.limit);
  return rows.map(toAuditEvent);
}

/** The earliest or the latest event that meets a condition on its time. */
export async function eventAtEdge(
  db: Database,
  organizationId: string,
  edge: "earliest" | "latest",
  condition: SQL,
): Promise<AuditEvent | undefined> {
  const direction = edge === "earliest" ? asc : desc;
  const [row] = await db
    .select()
    .from(auditEvents)
    .where(and(eq(auditEvents.organizationId, organizationId), condition))
    .orderBy(direction(auditEvents.timestamp), direction(auditEvents.sequence))
    .limit(1);
  return row && toAuditEvent(row);
}
