import {
  canonicalForm,
  chainHash,
  GENESIS,
  splitWorkerZone,
  type ChainLink,
  type EventDraft,
} from "../../../core/audit/events.ts";
import { newEventId } from "../../../core/ids.ts";
import { personIdOf } from "../../../core/people/parties.ts";

export interface TimedLink extends ChainLink {
  time: number;
}

export interface Batch {
  /** A JSON array, built without parsing what is stored. */
  events: string;
  /** The changes whose last event is in this batch. */
  changeIds: string[];
  last: TimedLink;
}

/** The counts of requests, which ride in the row of their events and so need no write of their own. */
interface UsageLog {
  /** The counts that are not written yet, as a list with commas, unless that is longer than `room`. */
  takeUnwritten(room: number): string | null;
  /** Takes such lists back when their rows are deleted. */
  store(lists: string[]): void;
}

type Row = {
  last_sequence: number;
  last_hash: string;
  last_time: number;
  change_ids: string;
  events: string;
  uses: string | null;
};

/** In characters. A row may hold 2 MB. */
const ROW_SIZE = 200_000;
const BATCH_SIZE = 600_000;

/** A deleted row is billed like a written one, so small commits overwrite one row until it has this size. */
const SHARED_ROW_SIZE = 8_000;

/** Counts cannot be folded while they are here, and a start reads them all, so a long backlog takes no more. */
const MOST_EVENTS_WITH_USES = 20_000;

function linkOf(row: Omit<Row, "change_ids" | "events" | "uses">): TimedLink {
  return { sequence: row.last_sequence, hash: row.last_hash, time: row.last_time };
}

function joinRows(first: Row, second: Row): Row {
  const join = (column: "change_ids" | "events" | "uses"): string =>
    [first[column], second[column]].filter(Boolean).join(",");
  return { ...second, change_ids: join("change_ids"), events: join("events"), uses: join("uses") || null };
}

/** An event's `agentId` is a UUID in Postgres, so an event about a person names them in its metadata instead. */
function withSubject(draft: EventDraft): EventDraft {
  const { agentId, metadata } = draft;
  return agentId && personIdOf(agentId)
    ? { ...draft, agentId: null, metadata: { ...metadata, person: agentId } }
    : draft;
}

/** Programs read `ipAddress` as an address, so the zone of a calling Worker goes into the metadata. */
function withPlainAddress(draft: EventDraft): EventDraft {
  const { address, workerZone } = splitWorkerZone(draft.ipAddress);
  return workerZone ? { ...draft, ipAddress: address, metadata: { ...draft.metadata, workerZone } } : draft;
}

/** Numbers and chains the organization's events, and keeps them until Postgres has them. A row holds many. */
export class Journal {
  readonly #storage: DurableObjectStorage;
  readonly #usage: UsageLog;
  #head: TimedLink;
  #shipped: TimedLink;
  #events = "";
  #changeIds: string[] = [];
  #fullRows: Row[] = [];
  /** The newest stored row, while it may still grow. */
  #openRow: Row | undefined;

  constructor(storage: DurableObjectStorage, usage: UsageLog) {
    this.#storage = storage;
    this.#usage = usage;
    this.#shipped = storage.kv.get("shipped") ?? { ...GENESIS, time: 0 };
    const [newest] = storage.sql
      .exec<Row>("select last_sequence, last_hash, last_time from journal order by last_sequence desc limit 1")
      .toArray();
    this.#head = newest ? linkOf(newest) : this.#shipped;
  }

  get head(): ChainLink {
    return { sequence: this.#head.sequence, hash: this.#head.hash };
  }

  get shippedSequence(): number {
    return this.#shipped.sequence;
  }

  get backlog(): number {
    return this.#head.sequence - this.#shipped.sequence;
  }

  /** The event is in memory only, until `flush`. */
  append(draft: EventDraft): void {
    if (this.#events.length > ROW_SIZE) this.#closeRow();
    const previousHash = this.#head.hash;
    const sequence = this.#head.sequence + 1;
    // Never backwards, so that a range of dates is a range of sequence numbers.
    const time = Math.max(Date.now(), this.#head.time);
    const timestamp = new Date(time).toISOString();
    const canonical = canonicalForm({
      ...withPlainAddress(withSubject(draft)),
      eventId: newEventId(sequence),
      sequence,
      timestamp,
    });
    const hash = chainHash(previousHash, canonical);
    this.#events += `,{"hash":"${hash}","previousHash":"${previousHash}",${canonical.slice(1)}`;
    this.#head = { sequence, hash, time };
  }

  appendChange(changeId: string, events: EventDraft[]): void {
    for (const event of events) this.append(event);
    this.#changeIds.push(changeId);
  }

  /** False if there was nothing to write. */
  flush(): boolean {
    if (!this.#events) return false;
    // No longer than the events, so that a whole batch's counts fit in one row of the usage log.
    this.#closeRow(this.backlog > MOST_EVENTS_WITH_USES ? null : this.#usage.takeUnwritten(this.#events.length));
    for (const row of this.#fullRows.splice(0)) this.#write(row);
    return true;
  }

  oldestBatch(): Batch | undefined {
    // A row that grew on its way to Postgres could not be trimmed, and its events would be sent again.
    this.#openRow = undefined;
    const rows: Row[] = [];
    let size = 0;
    for (const row of this.#storage.sql.exec<Row>("select * from journal order by last_sequence limit 1000")) {
      rows.push(row);
      size += row.events.length;
      if (size > BATCH_SIZE) break;
    }
    const last = rows.at(-1);
    if (!last) return undefined;
    return {
      events: `[${rows.map((row) => row.events).join(",")}]`,
      changeIds: rows.flatMap((row) => row.change_ids.split(",").filter(Boolean)),
      last: linkOf(last),
    };
  }

  holdsChange(changeId: string): boolean {
    return this.#storage.sql.exec("select 1 from journal where instr(change_ids, ?)", changeId).toArray().length > 0;
  }

  /** Records that Postgres has everything up to `link`. */
  trim(link: TimedLink): void {
    this.#storage.transactionSync(() => {
      const statement = "delete from journal where last_sequence <= ? returning uses";
      const rows = this.#storage.sql.exec<Pick<Row, "uses">>(statement, link.sequence).toArray();
      this.#usage.store(rows.flatMap(({ uses }) => uses ?? []));
      this.#storage.kv.put("shipped", link);
    });
    this.#shipped = link;
    if (link.sequence > this.#head.sequence) this.#head = link;
  }

  #write(added: Row): void {
    const open = this.#openRow;
    const fits = open && open.events.length + added.events.length <= SHARED_ROW_SIZE;
    const row = fits ? joinRows(open, added) : added;
    const values = [row.last_sequence, row.last_hash, row.last_time, row.change_ids, row.events, row.uses];
    if (fits) {
      const statement = `update journal set last_sequence = ?, last_hash = ?, last_time = ?, change_ids = ?, events = ?,
                         uses = ? where last_sequence = ?`;
      this.#storage.sql.exec(statement, ...values, open.last_sequence);
    } else {
      this.#storage.sql.exec("insert into journal values (?, ?, ?, ?, ?, ?)", ...values);
    }
    this.#openRow = row.events.length < SHARED_ROW_SIZE ? row : undefined;
  }

  #closeRow(uses: string | null = null): void {
    this.#fullRows.push({
      last_sequence: this.#head.sequence,
      last_hash: this.#head.hash,
      last_time: this.#head.time,
      change_ids: this.#changeIds.splice(0).join(","),
      events: this.#events.slice(1),
      uses,
    });
    this.#events = "";
  }
}
