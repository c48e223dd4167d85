import { and, eq, isNotNull, ne, sql, type SQL } from "drizzle-orm";
import { describeChanges, HIDDEN } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import { seal } from "../../../core/crypto/sealing.ts";
import type { Database } from "../../../core/database/client.ts";
import { SECRET_JOBS_DUE } from "../../../core/database/object-records.ts";
import { accessRequests, records, STORES, type RecordRow } from "../../../core/database/schema.ts";
import { recordOwner } from "../../../core/database/sealed-columns.ts";
import { ApiError, invalidField, notFound } from "../../../core/errors.ts";
import { CATALOGUES } from "../../../core/stored-secrets/backends.ts";
import { hasKeeper } from "../../../core/stored-secrets/keeper-settings.ts";
import { LINKS, type SyncedStore } from "../../../core/stored-secrets/synced-stores.ts";
import { MOST_RECORDS } from "../../../core/stored-secrets/vault-folder.ts";
import { VaultError } from "../../../core/vaults/client.ts";
import {
  newRecord,
  planCut,
  projectionOf,
  recordEvent,
  recordsOf,
} from "../../../durable-objects/secret-jobs/index.ts";
import { changedFields, combine, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import type { NewRecord, RecordChanges } from "./schemas.ts";

export async function loadRecord(db: Database, organizationId: string, recordId: string): Promise<RecordRow> {
  const [row] = await db
    .select()
    .from(records)
    .where(and(recordsOf(organizationId), eq(records.recordId, recordId)));
  if (!row) throw notFound("record");
  return row;
}

const NAMES = { vault: "Vault", keeper: "Keeper" };

/** The field that gives a record of each store its secret. */
const SOURCES = { builtin: "value", ...LINKS } as const;

/** Records change one at a time, so the answer holds until the commit. */
async function checkIsFree(
  db: Database,
  organizationId: string,
  field: string,
  isTaken: SQL | undefined,
): Promise<void> {
  const [details] = await db
    .select({ recordId: records.recordId })
    .from(records)
    .where(and(recordsOf(organizationId), isTaken))
    .limit(1);
  if (!details) return;
  const message = `The record ${details.recordId} has this ${field}. A sync may have discovered it`;
  throw new ApiError(409, "RECORD_ALREADY_EXISTS", message, { details });
}

/** Links a record to a secret. If the store cannot be asked now, the record is UNKNOWN until the next sync. */
async function link(
  config: Config,
  db: Database,
  row: RecordRow,
  store: SyncedStore,
  to: string | null,
): Promise<Partial<RecordRow>> {
  const field = LINKS[store];
  if (to) await checkIsFree(db, row.organizationId, field, eq(records[field], to));
  try {
    return { [field]: to, ...projectionOf(await CATALOGUES[store].find(config, { ...row, [field]: to })) };
  } catch (error) {
    if (error instanceof VaultError) return { [field]: to, syncStatus: "UNKNOWN", vaultRevision: null, syncedAt: null };
    throw error;
  }
}

async function chooseStore(
  config: Config,
  db: Database,
  organizationId: string,
  fields: NewRecord,
): Promise<RecordRow["store"]> {
  const [given, second] = STORES.filter((store) => fields[SOURCES[store]] !== undefined);
  if (given && second) throw invalidField(SOURCES[second], `cannot be given with ${SOURCES[given]}`);
  if (given && fields.store && fields.store !== given)
    throw invalidField("store", `must be ${given} with ${SOURCES[given]}`);
  if (given === "builtin") return given;

  const chosen = given ?? fields.store;
  if ((chosen ?? "vault") === "vault" && config.VAULT_ADDR) return "vault";
  if ((chosen ?? "keeper") === "keeper" && (await hasKeeper(db, organizationId))) return "keeper";
  if (!chosen || chosen === "builtin") throw invalidField("value", "is required");
  throw invalidField(given ? SOURCES[given] : "store", `needs ${NAMES[chosen]}, which is not set up`);
}

export async function planRecord(
  config: Config,
  db: Database,
  organizationId: string,
  fields: NewRecord,
): Promise<Writes & { result: RecordRow }> {
  const { title, value = "" } = fields;
  const store = await chooseStore(config, db, organizationId, fields);
  if ((await db.$count(records, recordsOf(organizationId))) >= MOST_RECORDS)
    throw new ApiError(409, "TOO_MANY_RECORDS", `An organization may have ${MOST_RECORDS} records: delete one first`);
  // It would wait for ever for a secret that another record is pinned to.
  if (store === "keeper" && !fields.keeperUid) {
    const isPinned = and(isNotNull(records.keeperUid), ne(records.syncStatus, "ORPHANED"));
    await checkIsFree(db, organizationId, "title", and(isPinned, sql`lower(${records.title}) = lower(${title})`));
  }

  const row = newRecord({ organizationId, title, store });
  if (store === "builtin")
    Object.assign(row, { syncStatus: "FRESH", sealedValue: await seal(config, recordOwner(row.recordId), value) });
  else Object.assign(row, await link(config, db, row, store, fields[LINKS[store]] ?? null));
  return {
    statements: [db.insert(records).values(row)],
    // Waking the SecretJobs object starts the schedule of syncs with Vault.
    effects: row.store === "vault" ? [SECRET_JOBS_DUE] : [],
    events: [recordEvent("record.created", row)],
    result: row,
  };
}

export async function planRecordUpdate(
  config: Config,
  db: Database,
  before: RecordRow,
  { value, ...fields }: RecordChanges,
): Promise<Writes & { result: RecordRow }> {
  const { store } = before;
  if (store !== "builtin" && value !== undefined)
    throw invalidField("value", `of a ${NAMES[store]} record is changed in ${NAMES[store]}`);
  for (const other of ["vault", "keeper"] as const)
    if (store !== other && fields[LINKS[other]])
      throw invalidField(LINKS[other], `is for ${NAMES[other]} records only`);
  const changed: string[] = [...changedFields<RecordRow>(before, fields), ...(value === undefined ? [] : ["value"])];
  if (changed.length === 0) return { ...NO_WRITES, result: before };

  const changes: Partial<RecordRow> = { ...fields, updatedAt: new Date() };
  if (value !== undefined) changes.sealedValue = await seal(config, recordOwner(before.recordId), value);
  if (store !== "builtin" && changed.includes(LINKS[store]))
    Object.assign(changes, await link(config, db, before, store, fields[LINKS[store]] ?? null));
  const after = { ...before, ...changes };
  const event = recordEvent("record.updated", after);
  const shown = ({ title, vaultPath, keeperUid }: RecordRow): Record<string, unknown> => ({
    title,
    vaultPath,
    keeperUid,
    value: HIDDEN,
  });
  const described = describeChanges(shown(before), shown(after), changed);
  return {
    statements: [db.update(records).set(changes).where(eq(records.recordId, before.recordId))],
    effects: [],
    events: [{ ...event, metadata: { ...event.metadata, fields: changed, changes: described } }],
    result: after,
  };
}

export function planRecordRemoval(db: Database, row: RecordRow): Writes & { result: void } {
  const { organizationId, recordId } = row;
  const removal: Writes = {
    statements: [
      db.update(records).set({ deletedAt: new Date(), sealedValue: null }).where(eq(records.recordId, recordId)),
    ],
    effects: [],
    events: [recordEvent("record.deleted", row)],
  };
  const requests = planCut(db, organizationId, eq(accessRequests.recordId, recordId), "The record was deleted");
  return { ...combine(removal, requests), result: undefined };
}
