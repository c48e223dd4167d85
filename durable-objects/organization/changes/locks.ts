import { QUERY_TIMEOUT_MS } from "../../../core/database/client.ts";
import { SECOND } from "../../../core/time.ts";
import type { ChangeRequest } from "../protocol/index.ts";

export interface ChangeLock extends ChangeRequest {
  /** Until then the Worker that took the lock is presumed to be at work. Afterwards the change is in doubt. */
  leaseEndsAt: number;
  cleared: PromiseWithResolvers<void>;
  settling?: Promise<boolean> | undefined;
}

/** Longer than the write path's own deadline. */
const LEASE_MS = QUERY_TIMEOUT_MS + 2 * SECOND;

/** The subjects that are being changed in Postgres right now. Their table is called `marks`. */
export class ChangeLocks {
  readonly #sql: SqlStorage;
  readonly #bySubject = new Map<string, ChangeLock>();

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    // A lock that has outlived the object's memory is in doubt at once.
    for (const row of sql.exec<{ subject: string; change_id: string; adds_agent: number; ends_nothing: number }>(
      "select * from marks",
    )) {
      this.#remember(
        {
          subject: row.subject,
          changeId: row.change_id,
          addsAgent: row.adds_agent === 1,
          endsNothing: row.ends_nothing === 1,
        },
        0,
      );
    }
  }

  all(): ChangeLock[] {
    return [...this.#bySubject.values()];
  }

  on(subject: string): ChangeLock | undefined {
    return this.#bySubject.get(subject);
  }

  /** Undefined once that change has ended, even if another now holds the subject. */
  of({ subject, changeId }: ChangeRequest): ChangeLock | undefined {
    const lock = this.on(subject);
    return lock?.changeId === changeId ? lock : undefined;
  }

  set(change: ChangeRequest): void {
    this.#sql.exec(
      "insert into marks values (?, ?, ?, ?)",
      change.subject,
      change.changeId,
      Number(change.addsAgent),
      Number(change.endsNothing),
    );
    this.#remember(change, Date.now() + LEASE_MS);
  }

  clear(lock: ChangeLock): void {
    this.#sql.exec("delete from marks where subject = ?", lock.subject);
    this.#bySubject.delete(lock.subject);
    lock.cleared.resolve();
  }

  #remember(change: ChangeRequest, leaseEndsAt: number): void {
    this.#bySubject.set(change.subject, { ...change, leaseEndsAt, cleared: Promise.withResolvers() });
  }
}
