import { type AuditEvent, type ChainLink, GENESIS, hasOwnHash } from "../../core/audit/events.ts";
import { CliError } from "../failure.ts";
import { Progress } from "../output.ts";
import type { Checkpoint } from "./checkpoints.ts";
import { readEvents } from "./events-file.ts";

export interface Verdict {
  verified: boolean;
  reason?: string;
  checkedCount: number;
  firstSequence?: number | undefined;
  lastSequence?: number | undefined;
  /** Events after this one follow from each other, and no checkpoint vouches for them. */
  vouchedThrough?: number;
}

function contradiction(link: ChainLink, checkpoints: Checkpoint[]): string | undefined {
  const other = checkpoints.find(({ sequence, hash }) => sequence === link.sequence && hash !== link.hash);
  return (
    other &&
    `Event ${link.sequence} is not the one that ${other.file} vouches for: the log was rewritten, or is another organization's`
  );
}

function startProblem(before: ChainLink, checkpoints: Checkpoint[], isPartial: boolean): string | undefined {
  const first = before.sequence + 1;
  if (first !== 1 && !isPartial)
    return `The export starts at event ${first}. If retention or --after explains that, add --partial. It must be in order, oldest first`;
  const missed = checkpoints.find(({ sequence }) => sequence < before.sequence);
  if (missed)
    return `The export starts at event ${first}, so ${missed.file}, at event ${missed.sequence}, says nothing of it`;
  return contradiction(before, checkpoints);
}

function linkProblem(event: AuditEvent, previous: ChainLink): string | undefined {
  if (event.sequence !== previous.sequence + 1) return `Event ${event.sequence} comes after event ${previous.sequence}`;
  if (event.previousHash !== previous.hash) return `Event ${event.sequence} does not follow from the one before it`;
  if (hasOwnHash(event)) return undefined;
  const isReformatted = new Date(event.timestamp).toJSON() !== event.timestamp;
  return `Event ${event.sequence} was changed${isReformatted ? ": its timestamp is not in the form that was exported" : ""}`;
}

/** Reads the file once, and contacts nothing. */
export async function verifyExport(file: string, checkpoints: Checkpoint[], isPartial: boolean): Promise<Verdict> {
  using progress = new Progress("Checking");
  const counts: Omit<Verdict, "verified"> = { checkedCount: 0 };
  const broken = (reason: string): Verdict => ({ verified: false, reason, ...counts });
  let previous: ChainLink | undefined;

  for await (const { place, event } of readEvents(file)) {
    if (!event && !previous)
      throw new CliError(`${file} is not an export of the audit log. Make one with: agentidp audit export`);
    if (!event) return broken(`${place} is not an event`);
    const before =
      previous ?? (event.sequence > 1 ? { sequence: event.sequence - 1, hash: event.previousHash } : GENESIS);
    const problem =
      (previous ? undefined : startProblem(before, checkpoints, isPartial)) ??
      linkProblem(event, before) ??
      contradiction(event, checkpoints);
    if (problem) return broken(problem);
    previous = event;
    counts.firstSequence ??= event.sequence;
    counts.lastSequence = event.sequence;
    progress.text = `Checked ${++counts.checkedCount}`;
  }

  const vouchedThrough = Math.max(...checkpoints.map(({ sequence }) => sequence));
  const last = previous?.sequence ?? 0;
  if (last < vouchedThrough)
    return broken(`The export ends at event ${last}, and a checkpoint is at event ${vouchedThrough}`);
  return { verified: true, ...counts, vouchedThrough };
}
