import { desc, eq, gt, lt } from "drizzle-orm";
import { hasOwnHash, type ChainLink } from "../../core/audit/events.ts";
import type { Config } from "../../core/config.ts";
import { eventAtEdge } from "../../core/database/audit-rows.ts";
import { connect, type Database } from "../../core/database/client.ts";
import { auditEvents } from "../../core/database/schema.ts";
import { ApiError } from "../../core/errors.ts";
import type { ChainEnds } from "../organization/index.ts";
import type { Ask } from "./ask.ts";
import { broken, walk, type Broken, type Stretch, type Verification, type VerifiedRanges } from "./chain-walk.ts";

export interface DateRange {
  fromDate?: Date | undefined;
  toDate?: Date | undefined;
}

export interface ChainCheck extends DateRange {
  /** Where an earlier check stopped. */
  after?: ChainLink | undefined;
  /** Stop after so many events. Without it, a stretch that is too long is refused. */
  step?: number;
  /** What is too long. The default is all that one request may check. */
  mostEvents?: number;
  /** Without them, every event is downloaded. */
  verified?: VerifiedRanges;
}

/** Refuses a check that would run out of CPU on Cloudflare, which would leave the caller without a proper answer. */
export class TooLongToCheck extends ApiError {
  constructor(events: number, limit: number) {
    const message = `One check takes ${limit} events, and this has ${events}: narrow it with fromDate and toDate`;
    super(400, "AUDIT_RANGE_TOO_LONG", message, { details: { events, limit } });
  }
}

/** Checks Postgres's rows against each other, and against the chain's two ends, which the object keeps. */
export async function verifyChain(
  config: Config,
  ask: Ask,
  organizationId: string,
  check: ChainCheck,
): Promise<Verification> {
  const db = connect(config);
  const ends = await ask((object) => object.shipJournal(), { idempotent: true });
  const stretch = await findStretch(db, organizationId, ends, check);
  if ("status" in stretch) return stretch;
  const events = stretch.end.sequence - stretch.start.sequence;
  const { step, mostEvents = config.AUDIT_CHECK_MAX_EVENTS } = check;
  if (step === undefined && events > mostEvents) throw new TooLongToCheck(events, mostEvents);
  check.verified?.forgetThrough?.(ends.pruned.sequence);
  const result = await walk(db, organizationId, stretch, step ?? Infinity, check.verified);

  // New events may have arrived since, but none that the object has not numbered.
  const [last] = await db
    .select({ sequence: auditEvents.sequence, eventId: auditEvents.eventId })
    .from(auditEvents)
    .where(eq(auditEvents.organizationId, organizationId))
    .orderBy(desc(auditEvents.sequence))
    .limit(1);
  const now = await ask((object) => object.chainEnds(), { idempotent: true });
  if (result.status === "broken") {
    // If pruning removed rows during the check, it starts over.
    return now.pruned.sequence > ends.pruned.sequence ? verifyChain(config, ask, organizationId, check) : result;
  }
  if (last && last.sequence > now.head.sequence)
    return broken(result.checkedCount, last, "There is an event beyond the chain's head");
  return result;
}

/** With dates, it runs from the event before the range to the one after it, so that a gap at either edge shows. */
async function findStretch(
  db: Database,
  organizationId: string,
  { head, pruned }: ChainEnds,
  { fromDate, toDate, after }: ChainCheck,
): Promise<Stretch | Broken> {
  const [before, beyond] = await Promise.all([
    fromDate && eventAtEdge(db, organizationId, "latest", lt(auditEvents.timestamp, fromDate)),
    toDate && eventAtEdge(db, organizationId, "earliest", gt(auditEvents.timestamp, toDate)),
  ]);
  for (const edge of [before, beyond]) if (edge && !hasOwnHash(edge)) return broken(0, edge, "An event was changed");
  // An earlier check that got further than today's head saw a log that has since been put back.
  if (after && after.sequence > head.sequence)
    return broken(0, { sequence: head.sequence + 1 }, "Events are missing from the end");
  const start = after ?? before;
  return {
    start: start && start.sequence > pruned.sequence ? start : pruned,
    end: beyond && beyond.sequence < head.sequence ? beyond : head,
    beyond,
  };
}
