import type { EventDraft } from "../../../core/audit/events.ts";
import type { Stop, StopAuthor } from "../protocol/index.ts";

/** It is stored: add optional fields only. */
export interface StopRecord {
  stop: Stop;
  author: Pick<StopAuthor, "actorId" | "origin" | "isAdmin">;
  time: number;
  /** What the stop withdrew, which only an admin may give back. */
  withdrawn?: string[];
}

export interface UnsavedStop extends StopRecord {
  /** The audit event with which it goes to Postgres. */
  sequence: number;
}

export function isDecommission(stop: Stop): boolean {
  return stop.type === "agent" && stop.status === "decommissioned";
}

type Row = { sequence: number; record: string };

const parse = ({ sequence, record }: Row): UnsavedStop => ({ ...(JSON.parse(record) as StopRecord), sequence });

/**
 * The stops that hold in the object and that Postgres does not show yet. A row without a sequence number is a stop
 * to repeat once the change that it overtook has ended.
 */
export class UnsavedStops {
  readonly #sql: SqlStorage;
  readonly #lastByAgent = new Map<string, number>();
  readonly #agentsWithRepeats = new Set<string>();
  #last = 0;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    const statement = "select agent_id, sequence from unsaved_stops order by position";
    for (const row of sql.exec<{ agent_id: string; sequence: number | null }>(statement))
      this.#remember(row.agent_id, row.sequence);
  }

  get agentsWithRepeats(): string[] {
    return [...this.#agentsWithRepeats];
  }

  /** Of all unsaved stops, or of one agent's. It is 0 if there is none. */
  lastSequence(agentId?: string): number {
    return agentId === undefined ? this.#last : (this.#lastByAgent.get(agentId) ?? 0);
  }

  add(record: StopRecord, sequence: number | null): void {
    const { agentId } = record.stop;
    this.#sql.exec("insert into unsaved_stops values (null, ?, ?, ?)", sequence, agentId, JSON.stringify(record));
    this.#remember(agentId, sequence);
  }

  addForRepeat(record: StopRecord): void {
    this.add(record, null);
  }

  takeRepeats(agentId: string): StopRecord[] {
    if (!this.#agentsWithRepeats.delete(agentId)) return [];
    const rows = "from unsaved_stops where sequence is null and agent_id = ?";
    const found = this.#sql.exec<Row>(`select record ${rows} order by position`, agentId).toArray();
    this.#sql.exec(`delete ${rows}`, agentId);
    return found.map(({ record }) => JSON.parse(record) as StopRecord);
  }

  /** Oldest first. */
  through(sequence: number): UnsavedStop[] {
    if (this.#last === 0) return [];
    const statement = "select sequence, record from unsaved_stops where sequence <= ? order by position";
    return this.#sql.exec<Row>(statement, sequence).toArray().map(parse);
  }

  /** Records that Postgres has them, up to this event. */
  trim(sequence: number): void {
    if (this.#last === 0) return;
    this.#sql.exec("delete from unsaved_stops where sequence <= ?", sequence);
    for (const [agentId, last] of this.#lastByAgent) if (last <= sequence) this.#lastByAgent.delete(agentId);
    if (this.#last <= sequence) this.#last = 0;
  }

  #remember(agentId: string, sequence: number | null): void {
    if (sequence === null) return void this.#agentsWithRepeats.add(agentId);
    this.#lastByAgent.set(agentId, sequence);
    this.#last = sequence;
  }
}

export type StopEvent = Pick<EventDraft, "action" | "metadata">;
