// Finds events by the parties and tokens that they name. Each filter gives bits by the block, one for each sequence
// number, and an event matches if its bit is set in all of them.
import { and, between, eq, sql, type SQL } from "drizzle-orm";
import type { Database } from "../../../core/database/client.ts";
import { auditEvents, auditMentions, BITS_PER_BLOCK } from "../../../core/database/schema.ts";
import { skippedBy } from "../../http/paging.ts";
import type { AuditQuery } from "./schemas.ts";
import { MOST_COUNTED_AFTER_CURSOR, type SequenceRange } from "./totals.ts";

const SIZE = sql.raw(String(BITS_PER_BLOCK));
const ALL_BITS = sql`(~B'0'::bit(${SIZE}))`;

const blockOf = (sequence: number): number => Math.floor(sequence / BITS_PER_BLOCK);

/** A cursor on `agentId` alone is left to that column's index, where its cost does not grow with the log. */
export function needsSearch({ agentId, actorId, involving, jti, after }: AuditQuery): boolean {
  return Boolean(actorId ?? involving ?? jti ?? (after === undefined && agentId));
}

/** For each filter, a query of `block` and `bits`. A block can come several times. */
function bitsOfFilters(organizationId: string, [first, last]: SequenceRange, query: AuditQuery): SQL[] {
  const { agentId, actorId, involving, jti, action, outcome } = query;
  const mentions = (term: string, role?: SQL): SQL =>
    sql`select block, bits from ${auditMentions} where ${and(
      eq(auditMentions.organizationId, organizationId),
      eq(auditMentions.term, term),
      between(auditMentions.block, blockOf(first), blockOf(last)),
      role,
      action && eq(auditMentions.action, action),
      outcome && eq(auditMentions.outcome, outcome),
    )}`;
  // `offset 0` hides the outer conditions from the planner, which might otherwise walk the organization's log.
  const issuance = (tokenId: string): SQL => sql`
    select sequence / ${SIZE}, B'1'::bit(${SIZE}) >> (sequence % ${SIZE})::int from (
      select * from ${auditEvents} where action = 'token.issued' and (metadata ->> 'jti') collate "C" = ${tokenId} offset 0
    ) as ${auditEvents} where ${and(
      eq(auditEvents.organizationId, organizationId),
      between(auditEvents.sequence, first, last),
      action && eq(auditEvents.action, action),
      outcome && eq(auditEvents.outcome, outcome),
    )}`;
  const filters: SQL[] = [];
  if (agentId) filters.push(mentions(agentId, eq(auditMentions.isSubject, true)));
  if (actorId) filters.push(mentions(actorId, eq(auditMentions.isActor, true)));
  if (involving) filters.push(mentions(involving));
  if (jti) filters.push(sql`${mentions(`jti:${jti}`)} union all ${issuance(jti)}`);
  return filters;
}

interface Block {
  start: number;
  /** As text, with "1" for each match. */
  bits: string;
  /** How many matches come before this block's, in the order of the pages. */
  before: number;
}

function sequencesIn({ start, bits }: Block): number[] {
  const sequences: number[] = [];
  for (let at = bits.indexOf("1"); at >= 0; at = bits.indexOf("1", at + 1)) sequences.push(start + at);
  return sequences;
}

/** The sequence numbers on the page, and how many events match in all. */
export async function search(
  db: Database,
  organizationId: string,
  range: SequenceRange,
  query: AuditQuery,
): Promise<{ sequences: number[]; total: number }> {
  const [first, last] = range;
  if (first > last) return { sequences: [], total: 0 };
  const { limit } = query;
  const isCursor = query.after !== undefined;
  const skipped = skippedBy(query);
  const filters = bitsOfFilters(organizationId, range, query).map(
    (filter) => sql`select block, bit_or(bits) as bits from (${filter}) as parts group by block`,
  );
  const { rows } = await db.execute<{ total: string; blocks: Block[] | null }>(sql`
    with matches as (
      select block * ${SIZE} as start, bit_and(bits)
        & (${ALL_BITS} >> greatest(0, ${first} - block * ${SIZE})::int)
        & (${ALL_BITS} << greatest(0, (block + 1) * ${SIZE} - 1 - ${last})::int) as bits
      from (${sql.join(filters, sql` union all `)}) as filters
      group by block having count(*) = ${filters.length}
    ), counted as (
      select start, bits, bit_count(bits) as count,
        sum(bit_count(bits)) over (order by start ${isCursor ? sql`asc` : sql`desc`}) - bit_count(bits) as before
      from matches
    )
    select coalesce(sum(count), 0) as total,
      json_agg(json_build_object('start', start, 'bits', bits, 'before', before) order by before)
        filter (where count > 0 and before + count > ${skipped} and before < ${skipped + limit}) as blocks
    from counted`);

  const blocks = rows[0]?.blocks ?? [];
  const total = Number(rows[0]?.total);
  const from = skipped - (blocks[0]?.before ?? 0);
  const sequences = blocks.flatMap((block) => (isCursor ? sequencesIn(block) : sequencesIn(block).reverse()));
  return {
    sequences: sequences.slice(from, from + limit),
    total: isCursor ? Math.min(total, MOST_COUNTED_AFTER_CURSOR) : total,
  };
}
