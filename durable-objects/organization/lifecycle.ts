import type { Writer } from "../../core/database/writer.ts";
import { describeError } from "../../core/log.ts";
import { SECOND, within } from "../../core/time.ts";
import type { Answer } from "./protocol/index.ts";
import { rebuild } from "./rebuild.ts";
import { State, type Host } from "./state.ts";
import { closeFeedSockets } from "./store/feed-sockets.ts";
import { scheduleUpkeep } from "./upkeep/upkeep.ts";

const LONGEST_WAIT_MS = 3.5 * SECOND;
const UNOWNED_BELIEVED_MS = 10 * SECOND;

/** Whether an organization owns this object. With empty storage, only Postgres can tell. */
export class Lifecycle {
  readonly #host: Host;
  #state: State | undefined;
  #rebuilding: Promise<State | "unowned"> | undefined;
  #unownedUntil = 0;

  constructor(host: Host) {
    this.#host = host;
    const writer = host.ctx.storage.kv.get<Writer>("writer");
    this.#state = writer && new State(host, writer);
    // In case the runtime gave up on an alarm.
    if (this.#state) scheduleUpkeep(this.#state);
    else closeFeedSockets(host.ctx);
  }

  get state(): State | undefined {
    return this.#state;
  }

  /** For an id from a URL. Its handle has led here, and the rest of it may still be wrong. */
  useAs<T>(
    organizationId: string | undefined,
    work: (state: State) => Answer<T> | Promise<Answer<T>>,
  ): Promise<Answer<T>> {
    return this.use<T>((state) => {
      const isThis = organizationId === undefined || organizationId === state.directory.organization?.organizationId;
      return isThis ? work(state) : { ok: false, reason: "unknown_organization" };
    });
  }

  run(work: (state: State) => void | Promise<void>, waitMs?: number): Promise<Answer> {
    return this.use<object>(async (state) => {
      await work(state);
      return { ok: true };
    }, waitMs);
  }

  /** Does the work once the state is there. Whatever goes wrong becomes a refusal. */
  async use<T>(work: (state: State) => Answer<T> | Promise<Answer<T>>, waitMs = LONGEST_WAIT_MS): Promise<Answer<T>> {
    try {
      const state = this.#state ?? (await this.#open(waitMs));
      if (state === "timeout") return { ok: false, reason: "rebuilding" };
      return state === "unowned" ? { ok: false, reason: "unknown_organization" } : await work(state);
    } catch (error) {
      return { ok: false, reason: "fault", cause: describeError(error) };
    }
  }

  create(organizationId: string): State {
    if (this.#state) throw new Error("Another organization has this handle");
    const writer = { organizationId, writerId: crypto.randomUUID() };
    this.#state = new State(this.#host, writer);
    this.#host.ctx.storage.kv.put("writer", writer);
    return this.#state;
  }

  /** The journal and the counters stay. The reset ends all that is under way on the old state. */
  async resetForRebuild(): Promise<void> {
    const { ctx } = this.#host;
    closeFeedSockets(ctx);
    ctx.storage.kv.delete("writer");
    await ctx.storage.sync();
    ctx.abort("the operator asked for a rebuild");
  }

  /** Leaves nothing behind of an organization whose creation failed. */
  async eraseIfCreationFailed(): Promise<void> {
    if (!this.#state || this.#state.directory.organization || this.#state.locks.all().length > 0) return;
    this.#state = undefined;
    await this.#erase();
  }

  async #open(waitMs: number): Promise<State | "unowned" | "timeout"> {
    if (Date.now() < this.#unownedUntil) return "unowned";
    this.#rebuilding ??= this.#rebuild().finally(() => (this.#rebuilding = undefined));
    return within(waitMs, this.#rebuilding);
  }

  async #rebuild(): Promise<State | "unowned"> {
    const { id, storage } = this.#host.ctx;
    if (!id.name) throw new Error("An organization's object must be reached by name");
    this.#state = await rebuild(this.#host, id.name);
    if (this.#state) return this.#state;
    if (storage.kv.get("tables-version") !== undefined) await this.#erase();
    this.#unownedUntil = Date.now() + UNOWNED_BELIEVED_MS;
    return "unowned";
  }

  async #erase(): Promise<void> {
    this.#host.alarm.rang();
    await this.#host.ctx.storage.deleteAlarm();
    await this.#host.ctx.storage.deleteAll();
  }
}
