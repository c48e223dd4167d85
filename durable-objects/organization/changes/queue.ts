import { payerOf } from "../../../core/tokens/delegation-chains.ts";
import type { ChangeRequest } from "../protocol/index.ts";

export interface Place {
  change: ChangeRequest;
  /** On whose authority the change is made. */
  author: string;
  /** How many of that author's changes were waiting when it came. */
  turn: number;
  wake?: () => void;
}

function goesBefore(a: Place, b: Place): boolean {
  return (Number(!a.change.isUrgent) - Number(!b.change.isUrgent) || a.turn - b.turn) < 0;
}

/**
 * The changes that wait for their subject. Admins' changes go first. Beyond that, authors take turns, so an
 * agent that queues a hundred changes holds up another's by one.
 */
export class ChangeQueue {
  readonly #bySubject = new Map<string, Place[]>();

  join(change: ChangeRequest): Place {
    const places = this.#bySubject.get(change.subject) ?? [];
    const payer = change.authority && payerOf(change.authority);
    const author = [payer?.agentId, payer?.isDelegated, change.isUrgent === true].join();
    const place = { change, author, turn: places.filter((other) => other.author === author).length };
    // It never passes its own author's earlier changes.
    const ahead = places.findLastIndex((other) => other.author === author || !goesBefore(place, other));
    places.splice(ahead + 1, 0, place);
    this.#bySubject.set(change.subject, places);
    return place;
  }

  isFirst(place: Place): boolean {
    return this.#bySubject.get(place.change.subject)?.[0] === place;
  }

  /** Resolves when it may be this one's turn. */
  wait(place: Place): Promise<void> {
    return new Promise((resolve) => (place.wake = resolve));
  }

  leave(place: Place): void {
    const { subject } = place.change;
    const places = this.#bySubject.get(subject) ?? [];
    places.splice(places.indexOf(place), 1);
    if (places.length === 0) this.#bySubject.delete(subject);
    this.wakeFirst(subject);
  }

  wakeFirst(subject: string): void {
    this.#bySubject.get(subject)?.[0]?.wake?.();
  }
}
