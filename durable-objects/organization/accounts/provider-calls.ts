import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import { ProviderFailure } from "../../../core/providers/answers.ts";
import { SECOND, within } from "../../../core/time.ts";

/** For each provider, so that one that hangs holds up no other, and a burst of agents does not flood it. */
const MOST_AT_ONCE = 16;
const LONGEST_WAIT_FOR_PLACE_MS = 5 * SECOND;

/** One lost packet costs no pause. The longest is the `Retry-After` of a 503, so whoever heeds that gets a new attempt. */
const PAUSES_MS = [0, 0, SECOND, 2 * SECOND, 5 * SECOND];

interface Call {
  provider: ProviderRecord;
  ended: Promise<unknown>;
}

interface Failure {
  count: number;
  pausedUntil: number;
  problem: string;
}

/** What the object is asking of providers now. It is in memory only. */
export class ProviderCalls {
  /** By connection. */
  readonly refreshes = new Map<string, Promise<void>>();
  readonly failures = new Map<string, Failure>();
  /** The providers at which tokens are being revoked. */
  readonly revoking = new Set<string>();
  readonly #running = new Set<Call>();

  /** As each was when its call began. */
  get providers(): ProviderRecord[] {
    return [...this.#running].map(({ provider }) => provider);
  }

  async inTurn<T>(provider: ProviderRecord, work: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + LONGEST_WAIT_FOR_PLACE_MS;
    for (;;) {
      const ahead = [...this.#running].filter((call) => call.provider.providerId === provider.providerId);
      if (ahead.length < MOST_AT_ONCE) break;
      const next = Promise.race(ahead.map(({ ended }) => ended));
      if ((await within(deadline - Date.now(), next)) === "timeout") throw new ProviderFailure("is slow to answer");
    }
    const { promise: ended, resolve } = Promise.withResolvers<void>();
    const call = { provider, ended };
    this.#running.add(call);
    try {
      return await work();
    } finally {
      this.#running.delete(call);
      resolve();
    }
  }

  noteFailure(connectionId: string, problem: string): void {
    const count = this.failures.get(connectionId)?.count ?? 0;
    const pause = PAUSES_MS[Math.min(count, PAUSES_MS.length - 1)] ?? 0;
    this.failures.set(connectionId, { count: count + 1, pausedUntil: Date.now() + pause, problem });
  }
}
