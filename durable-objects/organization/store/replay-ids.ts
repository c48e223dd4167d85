import type { SingleUse } from "../protocol/index.ts";

/** The assertions and DPoP proofs that have been used, until they expire. */
export class ReplayIds {
  readonly #sql: SqlStorage;
  readonly #unwritten = new Map<string, number>();

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** An id that has expired on its way here may have been swept, so it counts as spent. */
  isSpent({ id, expiresAt }: SingleUse): boolean {
    if (expiresAt <= Date.now() || this.#unwritten.has(id)) return true;
    return this.#sql.exec("select 1 from replay_ids where id = ?", id).toArray().length > 0;
  }

  /** In memory only, until `flush`. */
  spend(uses: SingleUse[]): void {
    for (const { id, expiresAt } of uses) this.#unwritten.set(id, expiresAt);
  }

  flush(): void {
    if (this.#unwritten.size === 0) return;
    const ids = JSON.stringify(Object.fromEntries(this.#unwritten));
    this.#sql.exec("insert into replay_ids select key, value from json_each(?)", ids);
    this.#unwritten.clear();
  }
}
