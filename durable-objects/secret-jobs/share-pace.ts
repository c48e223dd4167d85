import { MINUTE } from "../../core/time.ts";

/** Commander takes 60 commands a minute. Shares are held to this many, so that no agent crowds out their withdrawal. */
const SHARES_PER_MINUTE = 20;

const KEY = "shares started";

export class SharePace {
  readonly #kv: SyncKvStorage;

  constructor(kv: SyncKvStorage) {
    this.#kv = kv;
  }

  /** When the next share may be started. */
  get nextAt(): number {
    return (this.#started().at(-SHARES_PER_MINUTE) ?? -Infinity) + MINUTE;
  }

  noteStart(): void {
    this.#kv.put(KEY, [...this.#started(), Date.now()].slice(-SHARES_PER_MINUTE));
  }

  #started(): number[] {
    return this.#kv.get<number[]>(KEY) ?? [];
  }
}
