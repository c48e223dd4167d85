/** Writes what the object has buffered. Requests that arrive together share one write, and each waits for it. */
export class GroupCommit {
  readonly #ctx: DurableObjectState;
  readonly #flush: () => void;
  #group: Promise<void> | undefined;

  constructor(ctx: DurableObjectState, flush: () => void) {
    this.#ctx = ctx;
    this.#flush = flush;
  }

  /** Resolves once the buffers are written. The runtime then holds the reply until the write is durable. */
  soon(): Promise<void> {
    this.#group ??= scheduler.wait(0).then(() => {
      this.#group = undefined;
      this.now();
    });
    return this.#group;
  }

  /** Runs `work` and writes the buffers, in one transaction. */
  now<T = void>(work?: () => T): T {
    try {
      return this.#ctx.storage.transactionSync(() => {
        const result = work?.() as T;
        this.#flush();
        return result;
      });
    } catch (error) {
      // Memory is now ahead of storage, so the object is reset.
      this.#ctx.abort("a write failed");
      throw error;
    }
  }
}
