import type { Writer } from "../../core/database/writer.ts";
import { SECOND, within } from "../../core/time.ts";
import { rebuild } from "./rebuild.ts";
import { State, type Host } from "./state.ts";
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
  }

  get state(): State | undefined {
    return this.#state;
  }

  async open(): Promise<State | "unowned" | "timeout"> {
    if (this.#state) return this.#state;
    if (Date.now() < this.#unownedUntil) return "unowned";
    this.#rebuilding ??= this.#rebuild().finally(() => (this.#rebuilding = undefined));
    return within(LONGEST_WAIT_MS, this.#rebuilding);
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
