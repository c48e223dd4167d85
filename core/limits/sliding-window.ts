export interface RateStatus {
  limit: number;
  remaining: number;
  /** When the next request becomes possible, if none remains; otherwise when the oldest one stops counting. */
  resetAt: number;
}

/** An exact sliding window: it remembers when each counted request was made. */
export class SlidingWindow {
  readonly #lengthMs: number;
  #times: number[] = [];
  #oldest = 0;

  constructor(lengthMs: number) {
    this.#lengthMs = lengthMs;
  }

  add(time: number): void {
    this.#times.push(time);
  }

  count(now: number): number {
    while ((this.#times[this.#oldest] ?? Infinity) <= now - this.#lengthMs) this.#oldest++;
    if (this.#oldest > this.#times.length / 2) {
      this.#times = this.#times.slice(this.#oldest);
      this.#oldest = 0;
    }
    return this.#times.length - this.#oldest;
  }

  status(limit: number, now: number): RateStatus {
    const count = this.count(now);
    // After a limit is lowered, more than the oldest request has to leave the window.
    const blocking = this.#times[this.#oldest + Math.max(0, count - limit)] ?? now;
    return { limit, remaining: Math.max(0, limit - count), resetAt: blocking + this.#lengthMs };
  }
}
