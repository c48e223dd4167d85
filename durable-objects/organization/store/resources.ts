import type { ResourceRecord } from "../../../core/database/object-records.ts";
import { identifierKey } from "../../../core/tokens/resource-identifiers.ts";

/** The APIs that the organization's tokens can be for. */
export class Resources {
  readonly #sql: SqlStorage;
  readonly #byKey = new Map<string, ResourceRecord>();
  #scopes: Set<string> | undefined;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  find(identifier: string): ResourceRecord | undefined {
    const key = identifierKey(identifier) ?? "";
    if (!this.#byKey.has(key)) {
      for (const row of this.#sql.exec<{ record: string }>(
        "select record from resources where identifier_key = ?",
        key,
      )) {
        this.#byKey.set(key, JSON.parse(row.record) as ResourceRecord);
      }
    }
    return this.#byKey.get(key);
  }

  hasScope(scope: string): boolean {
    const statement = "select distinct value from resources, json_each(record, '$.scopes')";
    this.#scopes ??= new Set(
      this.#sql
        .exec<{ value: string }>(statement)
        .toArray()
        .map((row) => row.value),
    );
    return this.#scopes.has(scope);
  }

  /** At most two of those that have all of these names in that list. */
  withAll(list: "scopes" | "authorizationDetailsTypes", names: string[]): ResourceRecord[] {
    const statement = `select identifier_key as key from resources where not exists (
      select 1 from json_each(?) where value not in (select value from json_each(record, '$.${list}'))
    ) limit 2`;
    return this.#sql
      .exec<{ key: string }>(statement, JSON.stringify(names))
      .toArray()
      .flatMap(({ key }) => this.find(key) ?? []);
  }

  put(record: ResourceRecord): void {
    this.#sql.exec("insert or replace into resources values (?, ?)", record.identifierKey, JSON.stringify(record));
    this.#forget(record.identifierKey);
  }

  remove(key: string): void {
    this.#sql.exec("delete from resources where identifier_key = ?", key);
    this.#forget(key);
  }

  #forget(key: string): void {
    this.#byKey.delete(key);
    this.#scopes = undefined;
  }
}
