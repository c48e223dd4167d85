import { MINUTE } from "../../core/time.ts";

/**
 * Commander takes 60 commands a minute. What can wait is held to these numbers, so that no agent crowds out the
 * withdrawal of a share that somebody holds. The names are storage keys.
 */
const PER_MINUTE = { "shares started": 20, "leftovers retried": 10 };

export class SharePace {
  readonly #kv: SyncKvStorage;
  readonly #work: keyof typeof PER_MINUTE;

  constructor(kv: SyncKvStorage, work: keyof typeof PER_MINUTE) {
    this.#kv = kv;
    this.#work = work;
  }

  /** When the next command may be sent. */
  get nextAt(): number {
    return (this.#sent().at(-PER_MINUTE[this.#work]) ?? -Infinity) + MINUTE;
  }

  note(commands = 1): void {
    const times = Array.from({ length: commands }, () => Date.now());
    this.#kv.put(this.#work, [...this.#sent(), ...times].slice(-PER_MINUTE[this.#work]));
  }

  #sent(): number[] {
    return this.#kv.get<number[]>(this.#work) ?? [];
  }
}
