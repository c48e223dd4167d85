import { and, eq, getTableColumns, inArray, isNotNull, lt, sql, type SQL } from "drizzle-orm";
import { connect, type Database } from "../../core/database/client.ts";
import { records, type RecordRow } from "../../core/database/schema.ts";
import { MOST_RECORDS, readFolder, type FolderEntry } from "../../core/stored-secrets/vault-folder.ts";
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
  rows: RecordRow[],
  entries: FolderEntry[],
): { plans: Writes[]; ambiguousTitles: string[] } {
  const named = new Set(rows.map((row) => row.vaultPath));
  const live = rows.filter((row) => !row.deletedAt);
  const unlinked = Map.groupBy(
    live.filter((row) => row.store === "vault" && row.vaultPath === null),
    titleKey,
  );
  const plans: Writes[] = [];
  const ambiguousTitles: string[] = [];
  let room = MOST_RECORDS - live.length;
  for (const [key, found] of Map.groupBy(
    entries.filter(({ path }) => !named.has(path)),
    titleKey,
  )) {
    const [record, ...rivals] = unlinked.get(key) ?? [];
    if (record && (rivals.length > 0 || found.length > 1)) {
      ambiguousTitles.push(record.title);
      continue;
    }
    for (const entry of found) {
      const link = { vaultPath: entry.path, ...projectionOf(entry) };
      if (record) {
        const statement = db.update(records).set(link).where(eq(records.recordId, record.recordId));
        plans.push({
          statements: [statement],
          effects: [],
          events: [recordEvent("record.linked", { ...record, ...link })],
        });
      } else if (room-- > 0) {
        const row = newRecord({ organizationId, title: entry.title, store: "vault", ...link });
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
async function isInStep(db: Database, organizationId: string, entries: FolderEntry[]): Promise<boolean> {
  const folder = JSON.stringify(entries.map(({ path, revision }) => ({ path, revision })));
  const { rows } = await db.execute<{ differs: boolean }>(sql`
    select exists (
      select from (select * from ${records} where organization_id = ${organizationId} and vault_path is not null) as own
      full join json_to_recordset(${folder}::json) as entry (path text, revision bigint) on path = vault_path
      where record_id is null or deleted_at is null and
        case when path is null then sync_status <> 'ORPHANED' else revision is distinct from vault_revision end
    ) as differs`);
  return rows[0]?.differs === false;
}

/** Gives the titles that could not be linked. */
export async function syncRecords(job: Job): Promise<string[]> {
  const { config, organizationId } = job;
  const own = eq(records.organizationId, organizationId);
  const startedAt = new Date();
  const entries = await readFolder(config, organizationId).catch(async (error: unknown) => {
    await setStale(connect(config), own);
    throw error;
  });
  if (await isInStep(connect(config), organizationId, entries)) {
    await confirm(connect(config), recordsOf(organizationId), startedAt);
    return [];
  }
  const byPath = new Map(entries.map((entry) => [entry.path, entry]));

  for (;;) {
    const { isDone, unchanged, ambiguousTitles } = await changeAsSystem(job, {
      subject: RECORDS_SUBJECT,
      async plan(db) {
        // Without the built-in values, which together could be more than one answer of the database may hold.
        const rows = await db
          .select({ ...getTableColumns(records), sealedValue: sql<null>`null` })
          .from(records)
          .where(own);
        // Skips records that were synced or changed after the folder was read, since they are newer than that reading.
        const projections = rows
          .filter((row) => !row.deletedAt && row.vaultPath !== null && (row.syncedAt ?? row.updatedAt) < startedAt)
          .map((row) => ({ row, writes: planProjection(db, row, byPath.get(row.vaultPath ?? "")) }));
        const { plans, ambiguousTitles } = discover(db, organizationId, rows, entries);
        const all = [...projections.map(({ writes }) => writes).filter(({ events }) => events.length > 0), ...plans];
        const unchanged = projections.filter(({ writes }) => writes.events.length === 0).map(({ row }) => row);
        const result = { isDone: all.length <= RECORDS_PER_CHANGE, unchanged, ambiguousTitles };
        return { ...combine(...all.slice(0, RECORDS_PER_CHANGE)), result };
      },
    });
    if (!isDone) continue;
    const ids = unchanged.map((row) => row.recordId);
    if (ids.length > 0) await confirm(connect(config), inArray(records.recordId, ids), startedAt);
    return ambiguousTitles;
  }
}

/** Notes the time of the sync on records that did not change. That needs neither the write path nor an event. */
async function confirm(db: Database, which: SQL | undefined, syncedAt: Date): Promise<void> {
  const syncStatus = sql`case when ${records.syncStatus} = 'ORPHANED' then 'ORPHANED' else 'FRESH' end`;
  const where = and(which, isNotNull(records.vaultPath), lt(records.syncedAt, syncedAt));
  await db.update(records).set({ syncStatus, syncedAt }).where(where);
}
