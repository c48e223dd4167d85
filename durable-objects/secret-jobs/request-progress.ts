import { and, eq, isNotNull, type SQL } from "drizzle-orm";
import type { Database } from "../../core/database/client.ts";
import { SECRET_JOBS_DUE } from "../../core/database/object-records.ts";
import { accessRequests, type AccessRequestRow } from "../../core/database/schema.ts";
import { ApiError } from "../../core/errors.ts";
import { personParty } from "../../core/people/parties.ts";
import { hasEnded, MOVES, type Move } from "../../core/stored-secrets/moves.ts";
import { unprovenNote, type Holder } from "../../core/tokens/delegation-chains.ts";
import { combine, NO_WRITES, type ChangeEvent, type Writes } from "../organization-client/index.ts";

/** Who or what made a move, where that is not the change's author, and what else its event says. */
type Details = Partial<Pick<ChangeEvent, "actorId" | "outcome" | "metadata">>;

export const BY_SYSTEM = { actorId: "system" };

/** The token that a request was made with. */
export function requesterOf({ agentId, delegators, unprovenActors, personId }: AccessRequestRow): Holder {
  const above = personId === null ? delegators : [personParty(personId), ...delegators];
  if (above.length === 0) return { agentId };
  return { agentId, chain: [...above, agentId], unprovenActors: unprovenActors ?? undefined };
}

/** The moves of one request within one change. Nothing else alters a request's status. */
export class RequestProgress {
  row: AccessRequestRow;
  readonly #isNew: boolean;
  readonly #changes: Partial<AccessRequestRow> = {};
  readonly #events: ChangeEvent[] = [];
  readonly #others: Writes[] = [];

  constructor(row: AccessRequestRow, isNew = false) {
    this.row = row;
    this.#isNew = isNew;
    const { reason, durationSeconds, delegators, delivery } = row;
    const asked = { reason, durationSeconds, delegators, ...(delivery !== "value" && { delivery }) };
    if (isNew) this.#record("requested", { metadata: { ...asked, to: row.status } });
  }

  /** Throws a 409 unless the table has this move. */
  check(move: Move): void {
    const { status } = this.row;
    if (MOVES[status][move]) return;
    const message = `The request is ${status}${hasEnded(status) ? `: ${this.row.statusReason}` : ""}`;
    throw new ApiError(409, "INVALID_STATE_TRANSITION", message, { details: { status } });
  }

  move(move: Move, changes: Partial<AccessRequestRow>, details: Details = {}): void {
    this.check(move);
    const from = this.row.status;
    const to = MOVES[from][move] ?? from;
    const ending = hasEnded(to) && { dueAt: null, sealedShare: null };
    Object.assign(this.#changes, changes, ending, { status: to, updatedAt: new Date() });
    this.row = { ...this.row, ...this.#changes };
    const reason = changes.statusReason === undefined ? undefined : { reason: changes.statusReason };
    this.#record(move, { ...details, metadata: { from, to, ...reason, ...details.metadata } });
  }

  /**
   * Ends it if its time is up, or else for `otherReason`. Whatever is done to a request starts here, so nothing waits
   * for an alarm.
   */
  lapse(otherReason?: string): void {
    const { status, cutReason, notAfter, dueAt } = this.row;
    const hasPassed = (time: Date | null): boolean => time !== null && time.getTime() <= Date.now();
    const timeout =
      status === "PENDING" || status === "REQUIRES_TRIAGE" ? "Nobody decided in time" : "The lease ran out";
    const statusReason =
      cutReason ??
      (hasPassed(notAfter) ? "The delegated token that asked for it has expired" : undefined) ??
      (status !== "APPROVED" && hasPassed(dueAt) ? timeout : undefined) ??
      otherReason;
    if (statusReason && !hasEnded(status)) this.move("expired", { statusReason }, BY_SYSTEM);
  }

  /** Something else that is written with it. */
  add(writes: Writes): void {
    this.#others.push(writes);
  }

  writes(db: Database): Writes {
    if (this.#events.length === 0) return NO_WRITES;
    const statement = this.#isNew
      ? db.insert(accessRequests).values(this.row)
      : db.update(accessRequests).set(this.#changes).where(eq(accessRequests.requestId, this.row.requestId));
    const { dueAt, notAfter, delivery } = this.row;
    // One that has ended may have a share to withdraw.
    const hasWork = dueAt !== null || delivery === "one_time_share";
    const effects = hasWork ? [{ ...SECRET_JOBS_DUE, watchUntil: notAfter?.getTime() }] : [];
    return combine({ statements: [statement], effects, events: this.#events }, ...this.#others);
  }

  #record(move: Move | "requested", { metadata, ...details }: Details): void {
    const { agentId, requestId, recordId } = this.row;
    const holder = requesterOf(this.row);
    const parties = holder.chain && { chain: holder.chain, ...unprovenNote(holder) };
    this.#events.push({
      action: `access.${move}`,
      agentId,
      ...details,
      metadata: { requestId, recordId, ...parties, ...metadata },
    });
  }
}

export const isOpen = isNotNull(accessRequests.dueAt);

/**
 * A request changes status only under its own agent's lock. Any other change "cuts" it instead, by setting `cutReason`:
 * from then on it can only end, and the SecretJobs object ends it.
 */
export function planCut(db: Database, organizationId: string, which: SQL, cutReason: string): Writes {
  const where = and(eq(accessRequests.organizationId, organizationId), isOpen, which);
  return {
    statements: [db.update(accessRequests).set({ cutReason }).where(where)],
    effects: [SECRET_JOBS_DUE],
    events: [],
  };
}

/** So many are ended in one change. The SecretJobs object ends the rest. */
const MOST_ENDED_AT_ONCE = 200;

const isCut = (agentId: string): SQL | undefined =>
  and(eq(accessRequests.agentId, agentId), isOpen, isNotNull(accessRequests.cutReason));

export async function hasCutRequests(db: Database, agentId: string): Promise<boolean> {
  return (await db.$count(accessRequests, isCut(agentId))) > 0;
}

/** For a change under the agent's own lock. */
export async function planEndOfCutRequests(db: Database, agentId: string): Promise<Writes> {
  const rows = await db.select().from(accessRequests).where(isCut(agentId)).limit(MOST_ENDED_AT_ONCE);
  const endings = rows.map((row) => {
    const progress = new RequestProgress(row);
    progress.move("expired", { statusReason: row.cutReason ?? "" });
    return progress.writes(db);
  });
  return combine(...endings);
}
