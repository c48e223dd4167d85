import { SECOND } from "../../../core/time.ts";

/** Half of what Cloudflare lets one object take. */
const CALLS_PER_GATHERER = 500;

/** With two, one that is broken does not fail every request. */
const FEWEST_GATHERERS = 2;
const MOST_GATHERERS = 64;

/** The busiest second of this long counts, so that a lull between two bursts does not end the gathering. */
const COOLING_MS = 10 * SECOND;

/** Decides from the rate of calls whether an organization is hot, and how many gatherers it then needs. */
export class HeatGauge {
  readonly #threshold: number;
  #seconds: { second: number; calls: number }[] = [];

  /** `threshold` is in calls a second. */
  constructor(threshold: number) {
    this.#threshold = threshold;
  }

  /** `calls` counts those that were made to gatherers too, or gathering would turn itself off. Gives 0 if it is not hot. */
  count(calls: number, now: number): number {
    const second = Math.floor(now / SECOND);
    const current = this.#seconds.at(-1);
    if (current?.second === second) current.calls += calls;
    else
      this.#seconds = [
        ...this.#seconds.filter((each) => (second - each.second) * SECOND <= COOLING_MS),
        { second, calls },
      ];

    const peak = this.#seconds.reduce((most, each) => Math.max(most, each.calls), 0);
    if (peak <= this.#threshold) return 0;
    return Math.min(MOST_GATHERERS, Math.max(FEWEST_GATHERERS, Math.ceil(peak / CALLS_PER_GATHERER)));
  }
}
