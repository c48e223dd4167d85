import { SECOND } from "../../../core/time.ts";

/** Half of what Cloudflare lets one object take. */
const CALLS_PER_GATHERER = 500;

/** With two, one that is broken does not fail every request. */
const FEWEST_GATHERERS = 2;
const MOST_GATHERERS = 64;

/** A lull between two bursts does not end the gathering. */
const COOLING_MS = 10 * SECOND;

/** Decides from the rate of calls whether an organization is hot, and how many gatherers it then needs. */
export class HeatGauge {
  readonly #threshold: number;
  #second = 0;
  #calls = 0;
  #gatherers = 0;
  #neededAt = 0;

  /** `threshold` is in calls a second. */
  constructor(threshold: number) {
    this.#threshold = threshold;
  }

  /** `calls` counts those that were made to gatherers too, or gathering would turn itself off. Gives 0 if it is not hot. */
  count(calls: number, now: number): number {
    const second = Math.floor(now / SECOND);
    this.#calls = (second === this.#second ? this.#calls : 0) + calls;
    this.#second = second;
    if (now - this.#neededAt > COOLING_MS) this.#gatherers = 0;

    // It turns off at half the rate at which it turns on, so that a rate near the threshold does not make it flap.
    const isHot = this.#calls > (this.#gatherers > 0 ? this.#threshold / 2 : this.#threshold);
    const needed = Math.min(MOST_GATHERERS, Math.max(FEWEST_GATHERERS, Math.ceil(this.#calls / CALLS_PER_GATHERER)));
    // Nor does it keep a peak's gatherers, and their longer pauses, for a rate that needs less than half of them.
    if (isHot && needed >= this.#gatherers / 2) {
      this.#gatherers = Math.max(this.#gatherers, needed);
      this.#neededAt = now;
    } else if (isHot && now - this.#neededAt > COOLING_MS / 2) this.#gatherers = needed;
    return this.#gatherers;
  }
}
