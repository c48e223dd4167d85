import { and, eq, getTableColumns, inArray, isNotNull, lt, sql, type SQL } from "drizzle-orm";
import { connect, type Database } from "../../core/database/client.ts";
import { records, type RecordRow } from "../../core/database/schema.ts";
import { LINKS, LISTINGS, type SyncedStore } from "../../core/stored-secrets/synced-stores.ts";
import { MOST_RECORDS, type FolderEntry } from "../../core/stored-secrets/vault-folder.ts";
import { RECORDS_SUBJECT } from "../organization/index.ts";
import { combine, type Writes } from "../organization-client/index.ts";
import { changeAsSystem, type Job } from "./job.ts";
import { setStale, newRecord, planProjection, projectionOf, recordEvent, recordsOf } from "./vault-records.ts";

const RECORDS_PER_CHANGE = 100;

const titleKey = ({ title }: { title: string }): string => title.normalize("NFKC").trim().toLowerCase();

/** Links and adds the secrets that no record names. A title that fits more than one way is left for an admin. */
function discover(
  db: Database,
  organizationId: string,
  store: SyncedStore,
  rows: RecordRow[],
  entries: FolderEntry[],
): { plans: Writes[]; ambiguousTitles: string[] } {
  const field = LINKS[store];
  const named = new Set(rows.map((row) => row[field]));
  const live = rows.filter((row) => !row.deletedAt);
  const unlinked = Map.groupBy(
    live.filter((row) => row.store === store && row[field] === null),
    titleKey,
  );
  const plans: Writes[] = [];
  const ambiguousTitles: string[] = [];
  let room = MOST_RECORDS - live.length;
  for (const [key, found] of Map.groupBy(
    entries.filter(({ link }) => !named.has(link)),
    titleKey,
  )) {
    const [record, ...rivals] = unlinked.get(key) ?? [];
    if (record && (rivals.length > 0 || found.length > 1)) {
      ambiguousTitles.push(record.title);
      continue;
    }
    for (const entry of found) {
      const link = { [field]: entry.link, ...projectionOf(entry) };
      if (record) {
        const statement = db.update(records).set(link).where(eq(records.recordId, record.recordId));
        plans.push({
          statements: [statement],
          effects: [],
          events: [recordEvent("record.linked", { ...record, ...link })],
        });
      } else if (room-- > 0) {
        const row = newRecord({ organizationId, title: entry.title, store, ...link });
        plans.push({
          statements: [db.insert(records).values(row)],
          effects: [],
          events: [recordEvent("record.discovered", row)],
        });
      }
    }
  }
  return { plans, ambiguousTitles };
}

/** Postgres compares the folder with the records, so that a sync which finds nothing new downloads none of them. */
async function isInStep(
  db: Database,
  organizationId: string,
  store: SyncedStore,
  entries: FolderEntry[],
): Promise<boolean> {
  const folder = JSON.stringify(entries.map(({ link, revision }) => ({ link, revision })));
  const { rows } = await db.execute<{ differs: boolean }>(sql`
    select exists (
      select from (
        select *, ${records[LINKS[store]]} as pinned from ${records}
        where organization_id = ${organizationId} and ${records[LINKS[store]]} is not null
      ) as own
      full join json_to_recordset(${folder}::json) as entry (link text, revision bigint) on link = pinned
      where record_id is null or deleted_at is null and
        case when link is null then sync_status <> 'ORPHANED' else revision is distinct from vault_revision end
    ) as differs`);
  return rows[0]?.differs === false;
}

/** Gives the titles that could not be linked. */
export async function syncRecords(job: Job, store: SyncedStore): Promise<string[]> {
  const { config, organizationId } = job;
  const own = eq(records.organizationId, organizationId);
  const startedAt = new Date();
  const entries = await LISTINGS[store](config, organizationId).catch(async (error: unknown) => {
    await setStale(connect(config), store, own);
    throw error;
  });
  if (await isInStep(connect(config), organizationId, store, entries)) {
    await confirm(connect(config), store, recordsOf(organizationId), startedAt);
    return [];
  }
  const field = LINKS[store];
  const byLink = new Map(entries.map((entry) => [entry.link, entry]));

  for (;;) {
    const { isDone, unchanged, ambiguousTitles } = await changeAsSystem(job, {
      subject: RECORDS_SUBJECT,
      async plan(db) {
        // Without the built-in values, which together could be more than one answer of the database may hold.
        const rows = await db
          .select({ ...getTableColumns(records), sealedValue: sql<null>`null` })
          .from(records)
          .where(own);
        // Skips records that were synced or changed after the store was read, since they are newer than that reading.
        const projections = rows
          .filter((row) => !row.deletedAt && row[field] !== null && (row.syncedAt ?? row.updatedAt) < startedAt)
          .map((row) => ({ row, writes: planProjection(db, row, byLink.get(row[field] ?? "")) }));
        const { plans, ambiguousTitles } = discover(db, organizationId, store, rows, entries);
        const all = [...projections.map(({ writes }) => writes).filter(({ events }) => events.length > 0), ...plans];
        const unchanged = projections.filter(({ writes }) => writes.events.length === 0).map(({ row }) => row);
        const result = { isDone: all.length <= RECORDS_PER_CHANGE, unchanged, ambiguousTitles };
        return { ...combine(...all.slice(0, RECORDS_PER_CHANGE)), result };
      },
    });
    if (!isDone) continue;
    const ids = unchanged.map((row) => row.recordId);
    if (ids.length > 0) await confirm(connect(config), store, inArray(records.recordId, ids), startedAt);
    return ambiguousTitles;
  }
}

/** Notes the time of the sync on records that did not change. That needs neither the write path nor an event. */
async function confirm(db: Database, store: SyncedStore, which: SQL | undefined, syncedAt: Date): Promise<void> {
  const syncStatus = sql`case when ${records.syncStatus} = 'ORPHANED' then 'ORPHANED' else 'FRESH' end`;
  const where = and(which, isNotNull(records[LINKS[store]]), lt(records.syncedAt, syncedAt));
  await db.update(records).set({ syncStatus, syncedAt }).where(where);
}
