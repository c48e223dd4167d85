import { and, asc, desc, eq, gte, inArray, lte, sql } from "drizzle-orm";
import type { AuditEvent } from "../../../core/audit/events.ts";
import { eventAtEdge, toAuditEvent } from "../../../core/database/audit-rows.ts";
import type { Database } from "../../../core/database/client.ts";
import { auditEvents } from "../../../core/database/schema.ts";
import { sequenceOf } from "../../../core/ids.ts";
import type { ChainEnds } from "../../../durable-objects/organization/index.ts";
import { skippedBy, type Page } from "../../http/paging.ts";
import type { AuditQuery } from "./schemas.ts";
import { needsSearch, search } from "./search.ts";
import { matching, totalOf, type SequenceRange } from "./totals.ts";

/** Times never go backwards along the chain, so dates narrow the range of sequence numbers. */
async function sequenceRange(
  db: Database,
  organizationId: string,
  ends: ChainEnds,
  query: AuditQuery,
): Promise<SequenceRange> {
  const { fromDate, toDate, after = 0 } = query;
  const [earliest, latest] = await Promise.all([
    fromDate && eventAtEdge(db, organizationId, "earliest", gte(auditEvents.timestamp, fromDate)),
    toDate && eventAtEdge(db, organizationId, "latest", lte(auditEvents.timestamp, toDate)),
  ]);
  if ((fromDate && !earliest) || (toDate && !latest)) return [1, 0];
  return [
    Math.max(ends.pruned.sequence + 1, after + 1, earliest?.sequence ?? 0),
    Math.min(ends.head.sequence, latest?.sequence ?? Infinity),
  ];
}

export async function listEvents(
  db: Database,
  organizationId: string,
  ends: ChainEnds,
  query: AuditQuery,
): Promise<Page<AuditEvent>> {
  const { agentId, action, outcome, page, limit } = query;
  const range = await sequenceRange(db, organizationId, ends, query);
  const order = (query.after === undefined ? desc : asc)(auditEvents.sequence);
  if (needsSearch(query)) {
    const { sequences, total } = await search(db, organizationId, range, query);
    const onPage = and(eq(auditEvents.organizationId, organizationId), inArray(auditEvents.sequence, sequences));
    const found = sequences.length > 0 ? await db.select().from(auditEvents).where(onPage).orderBy(order) : [];
    return { data: found.map(toAuditEvent), total, page, limit };
  }

  const rows = db
    .select()
    .from(auditEvents)
    .where(matching(organizationId, range, query))
    .orderBy(order)
    .limit(limit)
    .offset(skippedBy(query));
  // An intact chain has no gaps, so without filters there is nothing to count.
  if (!agentId && !action && !outcome)
    return { data: (await rows).map(toAuditEvent), total: Math.max(0, range[1] - range[0] + 1), page, limit };

  const total = db.execute(sql`select ${totalOf(db, organizationId, range, query)} as total`);
  const [found, counted] = await db.batch([rows, total]);
  return { data: found.map(toAuditEvent), total: Number(counted.rows[0]?.["total"]), page, limit };
}

export async function findEvent(
  db: Database,
  organizationId: string,
  eventId: string,
  notBefore: Date | undefined,
): Promise<AuditEvent | undefined> {
  const [row] = await db
    .select()
    .from(auditEvents)
    .where(
      and(
        eq(auditEvents.organizationId, organizationId),
        eq(auditEvents.sequence, sequenceOf(eventId)),
        eq(auditEvents.eventId, eventId),
        notBefore && gte(auditEvents.timestamp, notBefore),
      ),
    );
  return row && toAuditEvent(row);
}
