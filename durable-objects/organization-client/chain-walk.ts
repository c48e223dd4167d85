import { follows, hasOwnHash, type AuditEvent, type ChainLink } from "../../core/audit/events.ts";
import { areUnchanged, readWithDigests, type VerifiedRange } from "../../core/database/audit-digests.ts";
import { readEvents } from "../../core/database/audit-rows.ts";
import type { Database } from "../../core/database/client.ts";

interface Intact {
  status: "intact" | "intact-so-far";
  checkedCount: number;
  reached: ChainLink;
}

export interface Broken {
  status: "broken";
  checkedCount: number;
  /** It has no id if it is missing. */
  at: { sequence: number; eventId: string | null };
  reason: string;
}

export type Verification = Intact | Broken;

export interface Stretch {
  start: ChainLink;
  end: ChainLink;
  /** The event after the dates. It is checked, and not counted. */
  beyond: AuditEvent | undefined;
}

/** What earlier checks have verified. It only saves downloads: a range that does not fit is verified again. */
export interface VerifiedRanges {
  /** Some of those that end after this event, oldest first. */
  after(sequence: number): VerifiedRange[] | Promise<VerifiedRange[]>;
  keep?(range: VerifiedRange): void;
  /** Retention has deleted the events up to this one. */
  forgetThrough?(sequence: number): void;
}

/** An event can hold 64 KiB. Neon answers with 64 MB at most, and an isolate holds a page several times over. */
const PAGE = { events: 2_000, metadataBytes: 4_000_000 };
/** What Postgres digests in one statement. It takes a small part of the time that a query may take. */
const STATEMENT = { events: 20_000, metadataBytes: 16_000_000 };

export function broken(checkedCount: number, at: { sequence: number; eventId?: string }, reason: string): Broken {
  return { status: "broken", checkedCount, at: { sequence: at.sequence, eventId: at.eventId ?? null }, reason };
}

const linkOf = ({ sequence, hash }: ChainLink): ChainLink => ({ sequence, hash });

/** The first ranges, as far as they lead on from `start` without a gap and fit into one statement. */
function leadingOn(start: ChainLink, end: ChainLink, ranges: VerifiedRange[], mostEvents: number): VerifiedRange[] {
  const group: VerifiedRange[] = [];
  let size = 0;
  for (const range of ranges) {
    const { from, to } = range;
    const previous = group.at(-1)?.to ?? start;
    if (from.sequence !== previous.sequence || from.hash !== previous.hash || to.sequence > end.sequence) break;
    size += range.size;
    if (group.length > 0 && (to.sequence - start.sequence > mostEvents || size > STATEMENT.metadataBytes)) break;
    group.push(range);
  }
  return group;
}

/** How many of the ranges come before the first that has changed. It halves them to find that one. */
async function countUnchanged(db: Database, organizationId: string, ranges: VerifiedRange[]): Promise<number> {
  if (ranges.length === 0 || (await areUnchanged(db, organizationId, ranges))) return ranges.length;
  if (ranges.length === 1) return 0;
  const half = Math.floor(ranges.length / 2);
  const early = await countUnchanged(db, organizationId, ranges.slice(0, half));
  return early < half ? early : half + (await countUnchanged(db, organizationId, ranges.slice(half)));
}

/** Goes from link to link, by digest where a range is known and unchanged, and by download everywhere else. */
export async function walk(
  db: Database,
  organizationId: string,
  { start, end, beyond }: Stretch,
  step: number,
  verified: VerifiedRanges | undefined,
): Promise<Verification> {
  let previous: ChainLink & { eventId?: string } = start;
  let checkedCount = 0;
  while (previous.sequence < end.sequence && checkedCount < step) {
    const known = (await verified?.after(previous.sequence)) ?? [];
    const group = leadingOn(previous, end, known, Math.min(STATEMENT.events, step - checkedCount));
    const unchanged = await countUnchanged(db, organizationId, group);
    const skippedTo = group[unchanged - 1]?.to;
    if (skippedTo) {
      checkedCount += skippedTo.sequence - previous.sequence;
      previous = skippedTo;
      continue;
    }

    // The page ends where a known range begins or ends, so that the ranges after it stay of use.
    const [next] = known;
    const edge = next && (next.from.sequence > previous.sequence ? next.from : next.to);
    const page = {
      after: previous.sequence,
      through: Math.min(end.sequence, edge?.sequence ?? Infinity),
      limit: Math.min(PAGE.events, step - checkedCount),
      metadataBytes: PAGE.metadataBytes,
    };
    let { events, digest } = verified
      ? await readWithDigests(db, organizationId, page)
      : { events: await readEvents(db, organizationId, page), digest: "" };
    // All of a range is gone. The event after the gap, if there is one, is where the chain breaks.
    if (events.length === 0 && page.through < end.sequence)
      ({ events, digest } = await readWithDigests(db, organizationId, { ...page, through: end.sequence, limit: 1 }));
    if (events.length === 0)
      return broken(checkedCount, { sequence: previous.sequence + 1 }, "Events are missing from the end");

    const from = linkOf(previous);
    for (const event of events) {
      if (!follows(event, previous)) {
        const reason = hasOwnHash(event)
          ? "The event before this one is missing or was replaced"
          : "An event was changed";
        return broken(checkedCount, event, reason);
      }
      if (event.sequence !== beyond?.sequence) checkedCount++;
      previous = event;
    }
    // The range has changed and these rows have not, so it has a row that the page's limit left out.
    if (digest === group[0]?.digest) return broken(checkedCount, previous, "An event was added");
    verified?.keep?.({ from, to: linkOf(previous), digest, size: sizeOf(events) });
  }
  if (previous.sequence === end.sequence && previous.hash !== end.hash)
    return broken(checkedCount, previous, "The log was rewritten: it does not end in the chain's head");
  return {
    status: previous.sequence < end.sequence ? "intact-so-far" : "intact",
    checkedCount,
    reached: linkOf(previous),
  };
}

function sizeOf(events: AuditEvent[]): number {
  return events.reduce((size, { metadata }) => size + JSON.stringify(metadata).length, 0);
}
