import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import { identifierKey } from "../../../core/tokens/resource-identifiers.ts";

/** The third parties at which the organization's people can connect accounts. */
export class Providers {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  find(providerId: string): ProviderRecord | undefined {
    return this.#records("where provider_id = ?", providerId)[0];
  }

  findByIdentifier(identifier: string): ProviderRecord | undefined {
    return this.#records("where identifier_key = ?", identifierKey(identifier) ?? "")[0];
  }

  /** By name. */
  all(): ProviderRecord[] {
    return this.#records("order by record ->> '$.name' collate nocase, provider_id");
  }

  put(record: ProviderRecord): void {
    const statement = "insert or replace into providers values (?, ?, ?)";
    this.#sql.exec(statement, record.providerId, record.identifierKey, JSON.stringify(record));
  }

  remove(providerId: string): void {
    this.#sql.exec("delete from providers where provider_id = ?", providerId);
  }

  #records(rest: string, ...values: string[]): ProviderRecord[] {
    const rows = this.#sql.exec<{ record: string }>(`select record from providers ${rest}`, ...values).toArray();
    return rows.map(({ record }) => JSON.parse(record) as ProviderRecord);
  }
}
