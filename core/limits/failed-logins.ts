import { MINUTE } from "../time.ts";

/** Beyond it, a wrong login for that client id gets a 429. */
export const FAILURES_PER_MINUTE = 100;

const MOST_CLIENTS = 10_000;

/**
 * Counts wrong guesses by the minute, apart from the real client's rate. A right secret never comes here, so a flood
 * cannot lock anyone out. It lives in memory, so that a flood costs no writes.
 */
export class FailedLogins {
  readonly #byClient = new Map<string, number>();
  #minuteEndsAt = 0;

  get minuteEndsAt(): number {
    return this.#minuteEndsAt;
  }

  /** Gives the client's failures in this minute. Known and unknown clients are treated alike. */
  count(clientId: string, now: number): number {
    if (now >= this.#minuteEndsAt) {
      this.#minuteEndsAt = now + MINUTE;
      this.#byClient.clear();
    }
    const failures = (this.#byClient.get(clientId) ?? 0) + 1;
    if (failures > 1 || this.#byClient.size < MOST_CLIENTS) this.#byClient.set(clientId, failures);
    return failures;
  }

  countOf(id: string, now: number): number {
    return now < this.#minuteEndsAt ? (this.#byClient.get(id) ?? 0) : 0;
  }
}
