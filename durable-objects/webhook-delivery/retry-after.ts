// A receiver that asks for a wait speaks for all of its subscription's deliveries (RFC 9110 §10.2.3).
import { HOUR, SECOND } from "../../core/time.ts";
import type { Delivery } from "./outbox.ts";

const LONGEST_WAIT_MS = HOUR;
const LONGEST_VALUE = 64;
const KEY = "retry-after";

interface Wait {
  until: number;
  /** The receiver that asked. */
  url: string;
}

/** In milliseconds. Zero if the answer asks for none, or cannot be understood. */
export function waitAskedBy({ status, headers }: Pick<Response, "status" | "headers">): number {
  const read = (name: string): string => headers.get(name)?.slice(0, LONGEST_VALUE) ?? "";
  if (status !== 429 && status !== 503) return 0;
  const value = read("Retry-After");
  // A date is by the receiver's clock, which may differ from ours.
  const now = Date.parse(read("Date")) || Date.now();
  const wait = /^\d+(?:\.\d+)?$/.test(value)
    ? Number(value) * SECOND
    : /^[a-z]/i.test(value)
      ? Date.parse(value) - now
      : 0;
  return wait > 0 ? Math.min(Math.ceil(wait), LONGEST_WAIT_MS) : 0;
}

/** Nothing is sent before this time. */
export function waitsUntil(kv: SyncKvStorage): number {
  return kv.get<Wait>(KEY)?.until ?? 0;
}

export function startWait(kv: SyncKvStorage, url: string, waitMs: number): void {
  kv.put<Wait>(KEY, { url, until: Math.max(waitsUntil(kv), Date.now() + waitMs) });
}

export function endWaitIfMoved(kv: SyncKvStorage, url: string): void {
  if ((kv.get<Wait>(KEY)?.url ?? url) !== url) kv.delete(KEY);
}

/** The wait is added when a delivery is shown, since writing it to each could take 10,000 rows. */
export function afterWait(kv: SyncKvStorage, delivery: Delivery): Delivery {
  const { nextAttemptAt } = delivery;
  return { ...delivery, nextAttemptAt: nextAttemptAt && Math.max(nextAttemptAt, waitsUntil(kv)) };
}
