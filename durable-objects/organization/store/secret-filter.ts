import { secretMark } from "../../../core/crypto/secrets.ts";
import type { CredentialRecord } from "../../../core/database/object-records.ts";

/** 200 kB, which a flooded isolate asks for once a second. An organization with more has no filter. */
const MOST_MARKS = 50_000;

/** The marks of all the organization's secrets, by which a Worker can tell a wrong one. It is built on first use. */
export class SecretFilter {
  readonly #sql: SqlStorage;
  #marks: Set<number> | undefined;
  #list: Uint32Array | undefined;
  #isFull = false;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  read(): Uint32Array | undefined {
    if (!this.#marks) {
      this.#marks = new Set();
      for (const { record } of this.#sql.exec<{ record: string }>(
        "select record from credentials limit ?",
        MOST_MARKS + 1,
      ))
        this.add(JSON.parse(record) as CredentialRecord);
      // Two secrets can have one mark, so the marks alone do not show whether all were read.
      this.#isFull ||= this.#sql.exec("select 1 from credentials limit 1 offset ?", MOST_MARKS).toArray().length > 0;
    }
    return this.#isFull ? undefined : (this.#list ??= Uint32Array.from(this.#marks));
  }

  /** Nothing is ever taken out. A secret that has ended only goes on being refused here, and not in the Worker. */
  add({ agentId, verifier, previous }: CredentialRecord): void {
    if (!this.#marks || this.#isFull) return;
    for (const each of [verifier, previous?.verifier ?? verifier]) this.#marks.add(secretMark(agentId, each));
    this.#isFull = this.#marks.size > MOST_MARKS;
    this.#list = undefined;
  }
}
