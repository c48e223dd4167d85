import { SECOND } from "../../../../core/time.ts";

/** Longer than any call takes. A charge that no Worker has reported on by then stands. */
const LONGEST_PENDING_MS = 6 * SECOND;

/**
 * The calls that are counted toward a nearly used quota, and that may yet fail and be given back. It lives in memory:
 * if that is lost, they simply stand.
 */
export class PendingCharges {
  readonly #byId = new Map<string, { agentId: string; time: number }>();
  #settled = Promise.withResolvers<void>();

  add(agentId: string, time: number): string {
    const id = crypto.randomUUID();
    this.#byId.set(id, { agentId, time });
    return id;
  }

  /** The organization's, or one agent's. */
  count(now: number, agentId?: string): number {
    let count = 0;
    for (const [id, charge] of this.#byId) {
      if (charge.time + LONGEST_PENDING_MS <= now) this.#byId.delete(id);
      else if (agentId === undefined || charge.agentId === agentId) count++;
    }
    return count;
  }

  settle(id: string): void {
    this.#byId.delete(id);
    this.#settled.resolve();
    this.#settled = Promise.withResolvers();
  }

  /** Resolves when the next of them is confirmed or given back. */
  get nextSettled(): Promise<void> {
    return this.#settled.promise;
  }
}
