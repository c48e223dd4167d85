import { NO_ORIGIN, type EventDraft } from "../../../../core/audit/events.ts";
import { MINUTE } from "../../../../core/time.ts";

const EVENTS_PER_MINUTE = { inAll: 100, ofOneKind: 10 };

/** What a refusal is counted under when it gets no event of its own. */
export type RefusalSum = Pick<EventDraft, "action" | "agentId" | "actorId" | "metadata">;

/**
 * A refusal costs its caller nothing, so only so many a minute get an event of their own, and the rest are summed.
 * It lives in memory, so that a flood costs no writes.
 */
export class RefusalBudgets {
  readonly #spent = new Map<string, number>();
  readonly #sums = new Map<string, { sum: RefusalSum; count: number }>();
  #minuteEndsAt = 0;

  get hasSums(): boolean {
    return this.#sums.size > 0;
  }

  /** Whether `owner`'s budget has room for one more event of this kind. */
  claimEvent(owner: string, kind: string, now: number): boolean {
    if (now >= this.#minuteEndsAt) {
      this.#minuteEndsAt = now + MINUTE;
      this.#spent.clear();
    }
    const key = `${owner} ${kind}`;
    const [inAll, ofThisKind] = [this.#spent.get(owner) ?? 0, this.#spent.get(key) ?? 0];
    if (inAll >= EVENTS_PER_MINUTE.inAll || ofThisKind >= EVENTS_PER_MINUTE.ofOneKind) return false;
    this.#spent.set(owner, inAll + 1).set(key, ofThisKind + 1);
    return true;
  }

  /** A sum names only the first delegation chain of its owner. One sum per chain would mean one event per token. */
  addToSum(sum: RefusalSum, owner: string, parties: EventDraft["metadata"] | undefined, count = 1): void {
    const key = JSON.stringify([sum, parties && owner]);
    const entry = this.#sums.get(key) ?? { sum: { ...sum, metadata: { ...sum.metadata, ...parties } }, count: 0 };
    entry.count += count;
    this.#sums.set(key, entry);
  }

  takeSums(): EventDraft[] {
    const events = [...this.#sums.values()].map(({ sum, count }): EventDraft => {
      return { ...sum, outcome: "failure", ...NO_ORIGIN, metadata: { ...sum.metadata, count } };
    });
    this.#sums.clear();
    return events;
  }
}
