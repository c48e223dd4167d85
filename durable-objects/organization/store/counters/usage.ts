import { SlidingWindow, type RateStatus } from "../../../../core/limits/sliding-window.ts";
import { dayOf, MINUTE, monthOf, SECOND } from "../../../../core/time.ts";
import { UsageTotals, type DailyCounts } from "./usage-totals.ts";

/**
 * What a request adds to the day's counts. A chain check is also a call. A `refusal` adds nothing, and stands for any
 * request that is not counted. A `refund` takes back a call that failed after its admission.
 */
export type UseKind = "token" | "call" | "chain-check" | "refusal" | "refund";

/** As it is stored. `windows` are the rates that it counts toward, where that is not simply the agent's. */
type Use = [time: number, kind: UseKind, agentId: string, windows?: string | string[]];

const CALLS: Record<UseKind, number> = { token: 0, call: 1, "chain-check": 1, refusal: 0, refund: -1 };

const FOLD_INTERVAL_MS = 15 * SECOND;

/** A log this short is read faster than an alarm would be worth. */
const SHORT_LOG = 500;

function addTo(totals: UsageTotals, [time, kind, agentId]: Use): void {
  if (kind !== "refusal") totals.add(agentId, time, { calls: CALLS[kind], tokens: Number(kind === "token") });
}

/**
 * Exact rate and quota counters. A group of requests is counted in the journal's row of its events, and moves to a log
 * when those are shipped; a group without events adds a row to the log at once. Rows that have left the rate window
 * are folded into stored totals. Memory holds those totals plus all that is not folded.
 */
export class Usage {
  readonly #storage: DurableObjectStorage;
  readonly #windowMs: number;
  readonly #requests = new Map<string, SlidingWindow>();
  readonly #chainChecks = new Map<string, SlidingWindow>();
  readonly #totals: UsageTotals;
  #unfoldedCount = 0;
  #unwritten: Use[] = [];

  constructor(storage: DurableObjectStorage, windowMs: number) {
    this.#storage = storage;
    this.#windowMs = windowMs;
    this.#totals = new UsageTotals(storage);
    const statement = "select uses from usage_log union all select '[' || uses || ']' from journal where uses not null";
    const rows = storage.sql.exec<{ uses: string }>(statement).toArray();
    const uses = rows.flatMap((row) => JSON.parse(row.uses) as Use[]);
    // A window needs its times in order, and those that came through the journal reach the log late.
    for (const use of uses.sort(([a], [b]) => a - b)) this.#count(use);
  }

  rate(window: string, limit: number, now: number): RateStatus {
    return this.#windowOf(this.#requests, window, this.#windowMs).status(limit, now);
  }

  requestsIn(window: string, now: number): number {
    return this.#requests.get(window)?.count(now) ?? 0;
  }

  chainCheckRate(agentId: string, limit: number, now: number): RateStatus {
    return this.#windowOf(this.#chainChecks, agentId, MINUTE).status(limit, now);
  }

  /** The organization's counts, or one agent's. */
  today(now: number, agentId?: string): DailyCounts {
    return this.#totals.onDay(dayOf(now), agentId);
  }

  tokensThisMonth(agentId: string, now: number): number {
    return this.#totals.tokensInMonth(monthOf(now), agentId);
  }

  busiestAgent(count: "calls" | "tokens", now: number): string | undefined {
    return this.#totals.busiestAgent(dayOf(now), count);
  }

  /** In memory only, until `flush`. */
  record(kind: UseKind, agentId: string, windows: string[], time: number): void {
    const isAgentsOwn = windows.length === 1 && windows[0] === agentId;
    const use: Use = isAgentsOwn ? [time, kind, agentId] : [time, kind, agentId, windows];
    this.#count(use);
    this.#unwritten.push(use);
  }

  /** Writes what the journal has not taken. False if there was nothing. */
  flush(): boolean {
    const list = this.takeUnwritten(Infinity);
    if (list) this.store([list]);
    return list !== null;
  }

  takeUnwritten(room: number): string | null {
    if (this.#unwritten.length === 0) return null;
    const list = JSON.stringify(this.#unwritten).slice(1, -1);
    if (list.length > room) return null;
    this.#unwritten = [];
    return list;
  }

  store(lists: string[]): void {
    if (lists.length === 0) return;
    this.#storage.sql.exec("insert into usage_log (last_time, uses) values (?, ?)", Date.now(), `[${lists.join(",")}]`);
  }

  get hasLongLog(): boolean {
    return this.#unfoldedCount > SHORT_LOG;
  }

  /** When the log next has enough old rows to be worth folding. */
  nextFoldAt(): number {
    const [oldest] = this.#storage.sql
      .exec<{ last_time: number }>("select last_time from usage_log order by position limit 1")
      .toArray();
    return (oldest?.last_time ?? Infinity) + this.#keptMs + FOLD_INTERVAL_MS;
  }

  /** Must run in a transaction. The totals in memory stay as they are, since they have counted the log already. */
  fold(now: number): void {
    const stored = new UsageTotals(this.#storage);
    const old = "from usage_log where last_time <= ?";
    for (const row of this.#storage.sql.exec<{ uses: string }>(
      `select uses ${old} order by position`,
      now - this.#keptMs,
    )) {
      for (const use of JSON.parse(row.uses) as Use[]) {
        this.#unfoldedCount--;
        addTo(stored, use);
      }
    }
    this.#storage.sql.exec(`delete ${old}`, now - this.#keptMs);
    stored.save();
    for (const windows of [this.#requests, this.#chainChecks]) {
      for (const [name, window] of windows) if (window.count(now) === 0) windows.delete(name);
    }
  }

  get #keptMs(): number {
    return Math.max(this.#windowMs, MINUTE);
  }

  #count(use: Use): void {
    const [time, kind, agentId, windows = agentId] = use;
    this.#unfoldedCount++;
    addTo(this.#totals, use);
    for (const name of typeof windows === "string" ? [windows] : windows)
      this.#windowOf(this.#requests, name, this.#windowMs).add(time);
    if (kind === "chain-check") this.#windowOf(this.#chainChecks, agentId, MINUTE).add(time);
  }

  #windowOf(windows: Map<string, SlidingWindow>, name: string, lengthMs: number): SlidingWindow {
    let window = windows.get(name);
    if (!window) windows.set(name, (window = new SlidingWindow(lengthMs)));
    return window;
  }
}
