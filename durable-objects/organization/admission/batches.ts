import { SECOND, within } from "../../../core/time.ts";
import type { Answer, Ticket } from "../protocol/index.ts";

/** An admission that waits for nothing but the group commit never takes this long. */
const LONGEST_SHARED_WAIT_MS = 50;

/** A caller comes for its answer at once, unless it has gone. */
const TICKET_KEPT_MS = 30 * SECOND;

/** Answers a batch. One admission can wait seconds for an issuer's keys or for Postgres, and must delay no other. */
export class Batches {
  readonly #late = new Map<string, { answer: Promise<Answer>; givenAt: number }>();

  async answer(deciding: Promise<Answer>[]): Promise<(Answer | Ticket)[]> {
    const decided: (Answer | undefined)[] = [];
    const all = Promise.all(deciding.map(async (answer, index) => void (decided[index] = await answer)));
    await within(LONGEST_SHARED_WAIT_MS, all);
    return deciding.map((answer, index) => decided[index] ?? this.#putAside(answer));
  }

  async collect(ticket: string): Promise<Answer> {
    const late = this.#late.get(ticket);
    this.#late.delete(ticket);
    return (await late?.answer) ?? { ok: false, reason: "fault", cause: "The object restarted before it answered" };
  }

  #putAside(answer: Promise<Answer>): Ticket {
    const givenAt = Date.now();
    for (const [ticket, late] of this.#late) {
      if (givenAt - late.givenAt < TICKET_KEPT_MS) break;
      this.#late.delete(ticket);
    }
    const ticket = crypto.randomUUID();
    this.#late.set(ticket, { answer, givenAt });
    return { ticket };
  }
}
