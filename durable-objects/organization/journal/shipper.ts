import { and, eq, inArray, isNull, lt, or, sql, type SQL } from "drizzle-orm";
import type { Config } from "../../../core/config.ts";
import { connect } from "../../../core/database/client.ts";
import { pendingChanges } from "../../../core/database/pending-changes.ts";
import { auditChains } from "../../../core/database/schema.ts";
import { holdWriter, type Writer } from "../../../core/database/writer.ts";
import { log } from "../../../core/log.ts";
import { updatePeople } from "../stops/person-statements.ts";
import { planStops } from "../stops/statements.ts";
import type { UnsavedStop, UnsavedStops } from "../stops/unsaved-stops.ts";
import type { Directory } from "../store/directory.ts";
import type { People } from "../store/people.ts";
import type { Batch, Journal } from "./journal.ts";

interface Sources {
  config: Config;
  writer: Writer;
  journal: Journal;
  directory: Directory;
  people: People;
  unsavedStops: UnsavedStops;
}

/** Moves the journal to Postgres, and each stop with its event. Sending a batch a second time changes nothing. */
export class Shipper {
  readonly #config: Config;
  readonly #writer: Writer;
  readonly #journal: Journal;
  readonly #directory: Directory;
  readonly #people: People;
  readonly #unsavedStops: UnsavedStops;
  readonly #onStopsSaved: () => void;
  #inFlight: Promise<void> | undefined;

  constructor({ config, writer, journal, directory, people, unsavedStops }: Sources, onStopsSaved: () => void) {
    this.#directory = directory;
    this.#people = people;
    this.#unsavedStops = unsavedStops;
    this.#onStopsSaved = onStopsSaved;
    this.#config = config;
    this.#writer = writer;
    this.#journal = journal;
  }

  /** Ships up to `sequence`, which must have been flushed. No batch starts after `deadline`. */
  async shipThrough(sequence: number, deadline: number): Promise<void> {
    while (this.#journal.shippedSequence < sequence && Date.now() < deadline) {
      this.#inFlight ??= this.#shipOldest().finally(() => (this.#inFlight = undefined));
      await this.#inFlight;
    }
  }

  async #shipOldest(): Promise<void> {
    const batch = this.#journal.oldestBatch();
    if (!batch) throw new Error("The journal has no row for an event that is not shipped");
    const stops = this.#unsavedStops.through(batch.last.sequence);
    await this.#store(batch, stops);
    this.#journal.trim(batch.last);
    this.#unsavedStops.trim(batch.last.sequence);
    if (stops.length > 0) this.#onStopsSaved();
  }

  async #store(batch: Batch, stops: UnsavedStop[]): Promise<void> {
    const db = connect(this.#config);
    const { organizationId } = this.#writer;
    const { changeIds, last } = batch;
    // An abort record bars a late commit. No commit is a day late, so older ones are deleted.
    const oldAbortRecords = and(
      eq(pendingChanges.organizationId, organizationId),
      isNull(pendingChanges.outcome),
      lt(pendingChanges.createdAt, sql`now() - interval '1 day'`),
    );
    const stopping = await planStops(db, organizationId, this.#directory, stops);
    const stoppingPeople = updatePeople(organizationId, this.#people, stops);
    const [, , displaced] = await db.batch([
      holdWriter(db, this.#writer),
      db
        .update(auditChains)
        .set({ headSequence: last.sequence, headHash: last.hash })
        .where(and(eq(auditChains.organizationId, organizationId), lt(auditChains.headSequence, last.sequence))),
      db.execute(insertEvents(organizationId, this.#journal.shippedSequence, batch)),
      ...(changeIds.length > 0
        ? [db.delete(pendingChanges).where(or(inArray(pendingChanges.changeId, changeIds), oldAbortRecords))]
        : []),
      ...stopping,
      ...(stoppingPeople ? [db.execute(stoppingPeople)] : []),
    ]);
    if (displaced.rowCount > 0)
      log({ level: "error", event: "audit.displaced", organizationId, count: displaced.rowCount });
  }
}

/** Anyone can name a delegatee, so a token whose holder is unproven is counted for the first agent of its chain. */
const COUNTED_AGENT = sql`case when metadata -> 'unprovenActors' ? agent_id::text
  then (select party::uuid from jsonb_array_elements_text(metadata -> 'chain') as party where party not like '%:%' limit 1)
  else agent_id end`;

/** What is derived from events goes by `inserted`, and so counts each of them once. Gives the displaced events. */
function insertEvents(organizationId: string, after: number, { events, last }: Batch): SQL {
  return sql`
    with batch as (
      select * from json_to_recordset(${events}::json) as event (
        sequence bigint, "eventId" uuid, "agentId" uuid, "actorId" text, action text, outcome text,
        "ipAddress" text, "userAgent" text, metadata jsonb, timestamp timestamptz, "previousHash" text, hash text
      )
    ), inserted as (
      insert into audit_events (organization_id, sequence, event_id, agent_id, actor_id, action, outcome,
                                ip_address, user_agent, metadata, timestamp, previous_hash, hash)
      select ${organizationId}::uuid, * from batch
      on conflict do nothing
      returning agent_id, action, metadata, timestamp
    ), counted as (
      insert into token_counts
      select ${organizationId}::uuid, date_trunc('hour', timestamp, 'UTC'), ${COUNTED_AGENT}, count(*), max(timestamp)
      from inserted where action = 'token.issued' and agent_id is not null group by 2, 3
      on conflict (organization_id, hour, agent_id) do update
      set count = token_counts.count + excluded.count, last_issued_at = excluded.last_issued_at
    ), used as (
      insert into credential_uses
      select (metadata ->> 'credentialId')::uuid, max(timestamp) from inserted
      where action like 'token.%' and metadata ->> 'credentialId' is not null
      group by 1
      on conflict (credential_id) do update set last_used_at = excluded.last_used_at
    ), signed_in as (
      update people set last_signed_in_at = latest.time
      from (
        select metadata ->> 'person' as party, max(timestamp) as time from inserted
        where action = 'person.signed_in' group by 1
      ) as latest
      where people.organization_id = ${organizationId} and person_id = split_part(party, ':', 2)::uuid
    )
    insert into displaced_audit_events
    select stored.organization_id, batch.hash, to_jsonb(batch) from audit_events as stored join batch using (sequence)
    where (select count(*) from inserted) < (select count(*) from batch)
      and stored.organization_id = ${organizationId} and stored.sequence between ${after + 1} and ${last.sequence}
      and stored.hash <> batch.hash
    on conflict (organization_id, hash) do nothing`;
}
