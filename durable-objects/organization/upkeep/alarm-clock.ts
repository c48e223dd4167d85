/** The object's one alarm, shared by all that needs it. Setting it is a billed write, so it only moves earlier. */
export class AlarmClock {
  readonly #storage: DurableObjectStorage;
  #setFor: number;

  constructor(storage: DurableObjectStorage, setFor: number | null) {
    this.#storage = storage;
    this.#setFor = setFor ?? Infinity;
  }

  wakeBy(time: number): void {
    if (time >= this.#setFor) return;
    this.#setFor = time;
    void this.#storage.setAlarm(time);
  }

  rang(): void {
    this.#setFor = Infinity;
  }
}
