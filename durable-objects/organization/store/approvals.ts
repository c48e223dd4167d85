import { personParty } from "../../../core/people/parties.ts";
import { HOUR } from "../../../core/time.ts";
import type { Approval, TokenFacts } from "../protocol/index.ts";
import { subjectsOf } from "./revocations.ts";

/** A request is kept this long after its time is up. Until then, one that was not approved counts toward the limits. */
const KEPT_MS = HOUR;

export const isOpen = ({ status }: Approval): boolean => status === "waiting" || status === "approved";

/** A request ends as the token that it asks for would: by a revocation of anything that it names. */
function factsOfApproval({ approvalId, agentId, personId, resource, epoch, expiresAt }: Approval): TokenFacts {
  const chain = personId === undefined ? [agentId] : [personParty(personId), agentId];
  return { jti: approvalId, agentId, chain, resources: [resource], epoch, expiresAt };
}

export interface Unapproved {
  waiting: number;
  total: number;
  /** When each of those two counts next falls by itself. */
  firstDueAt: number | null;
  firstGoneAt: number | null;
}

/** Agents' requests for a person's approval. They are in the object alone, so they work while Postgres is down. */
export class Approvals {
  readonly #sql: SqlStorage;
  #nextDueAt: number | undefined;
  #checkedEpoch: number | undefined;
  /** In memory only: after a restart, one early poll goes unremarked. */
  readonly polledAt = new Map<string, number>();

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** When the first open request expires. */
  get nextDueAt(): number {
    const statement = "select min(due_at) as time from approvals where due_at is not null";
    return (this.#nextDueAt ??= this.#sql.exec<{ time: number | null }>(statement).one().time ?? Infinity);
  }

  find(approvalId: string): Approval | undefined {
    return this.#where("approval_id = ?", approvalId)[0];
  }

  findByDigest(digest: string): Approval | undefined {
    return this.#where("digest = ?", digest)[0];
  }

  /** Newest first. */
  waitingFor(personId: string): Approval[] {
    return this.#where("person_id = ? and due_at is not null and status = 'waiting' order by rowid desc", personId);
  }

  /** Open requests whose time is up, or that a revocation has ended. */
  lapsed(now: number, epoch: number): Approval[] {
    const isChecked = epoch === this.#checkedEpoch;
    this.#checkedEpoch = epoch;
    if (this.nextDueAt === Infinity || (isChecked && this.nextDueAt > now)) return [];
    const isRevoked = `exists (
      select 1 from json_each(subjects) cross join revocations on subject = value where revocations.epoch > approvals.epoch
    )`;
    return this.#where(`due_at is not null and (due_at <= ? ${isChecked ? "" : `or ${isRevoked}`})`, now);
  }

  countUnapproved({ agentId, hint }: { agentId?: string; hint?: string }, now: number): Unapproved {
    const filters = Object.entries({ agent_id: agentId, hint }).filter(([, value]) => value !== undefined);
    const statement = `select count(due_at) as waiting, count(*) as total,
        min(due_at) as firstDueAt, min(expires_at) as firstGoneAt
      from approvals where ${filters.map(([column]) => `${column} = ?`).join(" and ")}
        and status not in ('approved', 'collected') and expires_at > ?`;
    return this.#sql
      .exec<Pick<Unapproved, keyof Unapproved>>(statement, ...filters.map(([, value]) => value), now)
      .one();
  }

  put(approval: Approval): void {
    const { approvalId, digest, agentId, hint, personId, status, epoch, expiresAt } = approval;
    const dueAt = isOpen(approval) ? expiresAt : null;
    this.#sql.exec(
      `insert into approvals values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict (approval_id) do update
       set status = excluded.status, due_at = excluded.due_at, expires_at = excluded.expires_at, record = excluded.record`,
      ...[approvalId, digest, agentId, hint, personId ?? null, status, dueAt, epoch],
      JSON.stringify(subjectsOf(factsOfApproval(approval))),
      (dueAt ?? Date.now()) + KEPT_MS,
      JSON.stringify(approval),
    );
    this.#nextDueAt = undefined;
    if (status !== "waiting") this.polledAt.delete(approvalId);
  }

  #where(condition: string, value: SqlStorageValue): Approval[] {
    const rows = this.#sql.exec<{ record: string }>(`select record from approvals where ${condition}`, value).toArray();
    return rows.map(({ record }) => JSON.parse(record) as Approval);
  }
}
