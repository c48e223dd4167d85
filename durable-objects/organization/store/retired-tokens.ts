import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import type { SealedTokens, TokensOwner } from "../../../core/providers/sealed-tokens.ts";

/** It is stored: add optional fields only. */
export interface Retired extends TokensOwner {
  accountId: string;
  tokens: SealedTokens;
  /** As it was then. The tokens go back only to where they came from, wherever an admin has pointed it since. */
  provider: ProviderRecord;
}

export interface DueRevocation extends Retired {
  position: number;
  attempts: number;
}

/** Of one account. Only the person can add to them, by connecting again. */
const MOST_HELD = 10;

/** Tokens that are no longer handed over, and that their provider has yet to revoke. */
export class RetiredTokens {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  get nextDueAt(): number {
    const statement = "select min(due_at) as dueAt from retired_tokens where due_at is not null";
    return this.#sql.exec<{ dueAt: number | null }>(statement).one().dueAt ?? Infinity;
  }

  /** With no time, they are held until `release`. */
  add(retired: Retired, dueAt: number | null): void {
    const { accountId, providerId } = retired;
    const statement = "insert into retired_tokens values (null, ?, ?, ?, 0, ?)";
    this.#sql.exec(statement, accountId, providerId, dueAt, JSON.stringify(retired));
    if (dueAt !== null) return;
    const oldest = `select position from retired_tokens where account_id = ? and due_at is null
                    order by position desc limit -1 offset ?`;
    this.#sql.exec(`delete from retired_tokens where position in (${oldest})`, accountId, MOST_HELD);
  }

  /** Whether more of this person's wait to be revoked there than one disconnection can leave. */
  isBehindWith({ personId, providerId }: TokensOwner): boolean {
    const statement = `select count(*) as waiting from retired_tokens
                       where due_at is not null and provider_id = ? and record ->> '$.personId' = ?`;
    return this.#sql.exec<{ waiting: number }>(statement, providerId, personId).one().waiting > MOST_HELD + 1;
  }

  release(accountId: string, dueAt: number): void {
    this.#sql.exec("update retired_tokens set due_at = ? where account_id = ? and due_at is null", dueAt, accountId);
  }

  providersDue(now: number): string[] {
    const statement = "select distinct provider_id as id from retired_tokens where due_at <= ?";
    return this.#sql
      .exec<{ id: string }>(statement, now)
      .toArray()
      .map(({ id }) => id);
  }

  due(providerId: string, now: number, limit: number): DueRevocation[] {
    const statement = `select position, attempts, record from retired_tokens
                       where due_at <= ? and provider_id = ? order by due_at limit ?`;
    return this.#sql
      .exec<{ position: number; attempts: number; record: string }>(statement, now, providerId, limit)
      .toArray()
      .map(({ record, ...row }) => ({ ...(JSON.parse(record) as Retired), ...row }));
  }

  noteAttempt({ position }: DueRevocation, nextAt: number): void {
    const statement = "update retired_tokens set attempts = attempts + 1, due_at = ? where position = ?";
    this.#sql.exec(statement, nextAt, position);
  }

  remove({ position }: DueRevocation): void {
    this.#sql.exec("delete from retired_tokens where position = ?", position);
  }
}
