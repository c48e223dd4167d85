import { dayOf, monthOf } from "../../../../core/time.ts";

export interface DailyCounts {
  day: number;
  calls: number;
  tokens: number;
}

type AgentTotals = { [Count in keyof DailyCounts]: number } & { month: number; tokensInMonth: number };

/** The totals of the agents that were active lately share one row, until there are more than this. */
const MOST_RECENT_AGENTS = 1_000;

const COLUMNS = "month, count as tokensInMonth, day, calls_that_day as calls, tokens_that_day as tokens";

/** A later day starts the counts again, and an earlier one is past counting. */
function addDaily(counts: DailyCounts, day: number, { calls, tokens }: Omit<DailyCounts, "day">): void {
  if (day > counts.day) Object.assign(counts, { day, calls: 0, tokens: 0 });
  if (day < counts.day) return;
  counts.calls += calls;
  counts.tokens += tokens;
}

/** The day's calls and tokens, of the organization and of each agent, and each agent's tokens in the month. */
export class UsageTotals {
  readonly #storage: DurableObjectStorage;
  readonly #organization: DailyCounts;
  /** Starts as the recent agents' totals, which are newer than their own rows. Any other agent's row is read once. */
  readonly #agents: Map<string, AgentTotals>;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
    this.#organization = storage.kv.get("daily-usage") ?? { day: 0, calls: 0, tokens: 0 };
    this.#agents = new Map(storage.kv.get<[string, AgentTotals][]>("recent-usage"));
  }

  onDay(day: number, agentId?: string): DailyCounts {
    const counts = agentId === undefined ? this.#organization : this.#of(agentId);
    return day > counts.day ? { day, calls: 0, tokens: 0 } : counts;
  }

  tokensInMonth(month: number, agentId: string): number {
    const totals = this.#of(agentId);
    return month > totals.month ? 0 : totals.tokensInMonth;
  }

  busiestAgent(day: number, count: "calls" | "tokens"): string | undefined {
    const statement = `select agent_id as id from monthly_tokens where day = ? order by ${count}_that_day desc limit 1`;
    for (const { id } of this.#storage.sql.exec<{ id: string }>(statement, day).toArray()) this.#of(id);
    const used = [...this.#agents].filter(([, totals]) => totals.day === day);
    return used.sort(([, a], [, b]) => b[count] - a[count])[0]?.[0];
  }

  /** In memory only, until `save`. */
  add(agentId: string, time: number, amounts: Omit<DailyCounts, "day">): void {
    const totals = this.#of(agentId);
    addDaily(this.#organization, dayOf(time), amounts);
    addDaily(totals, dayOf(time), amounts);
    if (amounts.tokens === 0) return;
    const month = monthOf(time);
    if (month > totals.month) Object.assign(totals, { month, tokensInMonth: 0 });
    if (month === totals.month) totals.tokensInMonth += amounts.tokens;
  }

  save(): void {
    this.#storage.kv.put("daily-usage", this.#organization);
    if (this.#agents.size <= MOST_RECENT_AGENTS) return this.#storage.kv.put("recent-usage", [...this.#agents]);
    this.#storage.kv.delete("recent-usage");
    for (const [agentId, { month, tokensInMonth, day, calls, tokens }] of this.#agents) {
      const statement = "insert or replace into monthly_tokens values (?, ?, ?, ?, ?, ?)";
      this.#storage.sql.exec(statement, agentId, month, tokensInMonth, day, calls, tokens);
    }
  }

  #of(agentId: string): AgentTotals {
    let totals = this.#agents.get(agentId);
    if (!totals) {
      const statement = `select ${COLUMNS} from monthly_tokens where agent_id = ?`;
      const [row] = this.#storage.sql.exec<AgentTotals>(statement, agentId).toArray();
      totals = row ?? { month: 0, tokensInMonth: 0, day: 0, calls: 0, tokens: 0 };
      this.#agents.set(agentId, totals);
    }
    return totals;
  }
}
