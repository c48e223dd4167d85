import { DAY, HOUR, MINUTE, SECOND } from "../../core/time.ts";

export const DELIVERY_STATUSES = ["pending", "delivered", "failed", "dead_letter"] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

export type Delivery = {
  id: string;
  eventId: string | null;
  eventType: string;
  status: DeliveryStatus;
  attempts: number;
  lastStatusCode: number | null;
  lastError: string | null;
  createdAt: number;
  updatedAt: number;
  nextAttemptAt: number | null;
  payload: string;
};

export type DueDelivery = Pick<Delivery, "id" | "attempts" | "createdAt" | "payload">;

export interface Attempt {
  statusCode: number | null;
  /** Null if it was delivered. */
  error: string | null;
  /** How long the receiver asked to be left alone. */
  waitMs?: number;
}

/** Quick at first, since most faults are brief, and about a day in all. */
const RETRY_DELAYS_MS = [
  ...[1, 1, 2, 2, 3, 5, 5, 10, 10, 20, 30].map((seconds) => seconds * SECOND),
  ...[1, 5, 15].map((minutes) => minutes * MINUTE),
  ...[1, 2, 4, 8, 9].map((hours) => hours * HOUR),
];

const KEPT = { delivered: 2_000, dead_letter: 10_000 };
export const KEPT_MS = 30 * DAY;

const TABLES = `
  create table if not exists deliveries (
    position integer primary key, id text not null unique, eventId text, eventType text not null, payload text not null,
    status text not null, attempts integer not null, lastStatusCode integer, lastError text,
    createdAt integer not null, updatedAt integer not null, nextAttemptAt integer
  );
  create index if not exists deliveries_due on deliveries (nextAttemptAt) where nextAttemptAt is not null;
  create index if not exists deliveries_by_status on deliveries (status, position);`;

const COLUMNS =
  "id, eventId, eventType, status, attempts, lastStatusCode, lastError, createdAt, updatedAt, nextAttemptAt, payload";

/** One subscription's deliveries. */
export class Outbox {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(TABLES);
  }

  add({ id, eventId, eventType }: Pick<Delivery, "id" | "eventId" | "eventType">, payload: string): void {
    const statement =
      "insert or ignore into deliveries values (null, ?, ?, ?, ?, 'pending', 0, null, null, ?5, ?5, ?5)";
    this.#sql.exec(statement, id, eventId, eventType, payload, Date.now());
  }

  get openCount(): number {
    return this.#sql.exec<{ n: number }>("select count(*) as n from deliveries where nextAttemptAt is not null").one()
      .n;
  }

  get nextDueAt(): number {
    const statement = "select min(nextAttemptAt) as time from deliveries where nextAttemptAt is not null";
    return this.#sql.exec<{ time: number | null }>(statement).one().time ?? Infinity;
  }

  due(limit: number): DueDelivery[] {
    const statement =
      "select id, attempts, createdAt, payload from deliveries where nextAttemptAt <= ? order by nextAttemptAt limit ?";
    return this.#sql.exec<DueDelivery>(statement, Date.now(), limit).toArray();
  }

  record({ id, attempts }: DueDelivery, { statusCode, error }: Attempt): DeliveryStatus {
    const delay = error === null || statusCode === 410 ? undefined : RETRY_DELAYS_MS[attempts];
    const status = error === null ? "delivered" : delay === undefined ? "dead_letter" : "failed";
    const nextAttemptAt = delay === undefined ? null : Date.now() + Math.round(delay * (0.75 + Math.random() / 2));
    const statement = `update deliveries set status = ?, attempts = attempts + 1, lastStatusCode = ?, lastError = ?,
                       updatedAt = ?, nextAttemptAt = ? where id = ?`;
    this.#sql.exec(statement, status, statusCode, error, Date.now(), nextAttemptAt, id);
    return status;
  }

  /** Makes a delivery due now, with all of its retries ahead of it. */
  restart(id: string): Delivery | undefined {
    this.#sql.exec(
      "update deliveries set status = 'pending', attempts = 0, updatedAt = ?1, nextAttemptAt = ?1 where id = ?2",
      Date.now(),
      id,
    );
    return this.find(id);
  }

  find(id: string): Delivery | undefined {
    return this.#sql.exec<Delivery>(`select ${COLUMNS} from deliveries where id = ?`, id).toArray()[0];
  }

  list(status: DeliveryStatus | undefined, limit: number, offset: number): { deliveries: Delivery[]; total: number } {
    const matches = "from deliveries where ?1 is null or status = ?1";
    const page = `select ${COLUMNS} ${matches} order by position desc limit ?2 offset ?3`;
    return {
      deliveries: this.#sql.exec<Delivery>(page, status ?? null, limit, offset).toArray(),
      total: this.#sql.exec<{ n: number }>(`select count(*) as n ${matches}`, status ?? null).one().n,
    };
  }

  deadLettersSince(time: number): number {
    return this.#sql
      .exec<{ n: number }>("select count(*) as n from deliveries where status = 'dead_letter' and updatedAt >= ?", time)
      .one().n;
  }

  trim(): void {
    for (const [status, count] of Object.entries(KEPT)) {
      const oldestKept = "select position from deliveries where status = ?1 order by position desc limit 1 offset ?2";
      this.#sql.exec(
        `delete from deliveries where status = ?1 and (position < (${oldestKept}) or updatedAt < ?3)`,
        status,
        count - 1,
        Date.now() - KEPT_MS,
      );
    }
  }
}
