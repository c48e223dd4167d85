/** The warnings that have been given today. */
export class QuotaWarnings {
  readonly #sql: SqlStorage;
  readonly #known = new Set<string>();
  #unwritten: [id: string, expiresAt: number][] = [];

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** True the first time. In memory only, until `flush` writes it together with its event. */
  claim(id: string, expiresAt: number): boolean {
    if (this.#known.has(id)) return false;
    this.#known.add(id);
    if (this.#sql.exec("select 1 from quota_warnings where id = ?", id).toArray().length > 0) return false;
    this.#unwritten.push([id, expiresAt]);
    return true;
  }

  flush(): void {
    for (const row of this.#unwritten.splice(0)) this.#sql.exec("insert into quota_warnings values (?, ?)", ...row);
  }
}
