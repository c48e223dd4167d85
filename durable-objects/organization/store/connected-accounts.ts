import type { SealedTokens, TokensOwner } from "../../../core/providers/sealed-tokens.ts";
import type { AccountQuery } from "../protocol/index.ts";

/** It is stored: add optional fields only. */
export interface ConnectedAccount extends TokensOwner {
  accountId: string;
  /** It is new each time that the person connects, so that a refresh that began before cannot replace the new tokens. */
  connectionId: string;
  /** The agents and the scopes that the connect page showed. */
  agentIds: string[];
  askedScopes: string[];
  /** As the provider names them. */
  scopes: string[];
  tokens: SealedTokens;
  /** Of the access token, and when it is due to be refreshed. Both are null if it does not expire. */
  expiresAt: number | null;
  freshUntil: number | null;
  /** The provider has said that the refresh token no longer works. */
  isDead?: boolean;
  connectedAt: number;
  /** When each agent last got the access token. */
  uses: Record<string, number>;
}

/** They are in the object alone, so they work while Postgres is down. A person has at most one at each provider. */
export class ConnectedAccounts {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  find(accountId: string): ConnectedAccount | undefined {
    return this.#records("account_id = ?", accountId)[0];
  }

  findOf({ personId, providerId }: TokensOwner): ConnectedAccount | undefined {
    return this.#records("person_id = ? and provider_id = ?", personId, providerId)[0];
  }

  of(personId: string): ConnectedAccount[] {
    return this.#records("person_id = ?", personId);
  }

  /** At most `limit`, since each can be large. */
  at(providerId: string, limit: number): ConnectedAccount[] {
    return this.#records("provider_id = ? limit ?", providerId, limit);
  }

  /** Newest first. */
  list({ personId, providerId, offset, limit }: AccountQuery): { accounts: ConnectedAccount[]; total: number } {
    const matches = `${personId ? "person_id = ?1" : "?1 is null"} and (?2 is null or provider_id = ?2)`;
    const filters = [personId ?? null, providerId ?? null];
    const count = `select count(*) as total from connected_accounts where ${matches}`;
    const { total } = this.#sql.exec<{ total: number }>(count, ...filters).one();
    const page = `${matches} order by position desc limit ?3 offset ?4`;
    return { accounts: this.#records(page, ...filters, limit, offset), total };
  }

  put(account: ConnectedAccount): void {
    const statement = `insert into connected_accounts values (null, ?, ?, ?, ?)
      on conflict (account_id) do update set record = excluded.record`;
    this.#sql.exec(statement, account.accountId, account.personId, account.providerId, JSON.stringify(account));
  }

  remove({ accountId }: ConnectedAccount): void {
    this.#sql.exec("delete from connected_accounts where account_id = ?", accountId);
  }

  #records(condition: string, ...values: SqlStorageValue[]): ConnectedAccount[] {
    return this.#sql
      .exec<{ record: string }>(`select record from connected_accounts where ${condition}`, ...values)
      .toArray()
      .map(({ record }) => JSON.parse(record) as ConnectedAccount);
  }
}
