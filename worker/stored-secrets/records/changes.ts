import { and, eq } from "drizzle-orm";
import { describeChanges, HIDDEN } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import { seal } from "../../../core/crypto/sealing.ts";
import type { Database } from "../../../core/database/client.ts";
import { SECRET_JOBS_DUE } from "../../../core/database/object-records.ts";
import { accessRequests, records, type RecordRow } from "../../../core/database/schema.ts";
import { recordOwner } from "../../../core/database/sealed-columns.ts";
import { ApiError, invalidField, notFound } from "../../../core/errors.ts";
import { CATALOGUES } from "../../../core/stored-secrets/backends.ts";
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

/** Records change one at a time, so the answer holds until the commit. */
async function checkPathIsFree(
  db: Database,
  organizationId: string,
  vaultPath: string | null | undefined,
): Promise<void> {
  if (!vaultPath) return;
  const [details] = await db
    .select({ recordId: records.recordId })
    .from(records)
    .where(and(recordsOf(organizationId), eq(records.vaultPath, vaultPath)));
  if (!details) return;
  const message = `The record ${details.recordId} has this vaultPath. A sync may have discovered it`;
  throw new ApiError(409, "RECORD_ALREADY_EXISTS", message, { details });
}

/** Links a record to a path in Vault. If Vault cannot be asked now, the record is UNKNOWN until the next sync. */
async function link(config: Config, row: RecordRow, vaultPath: string | null): Promise<Partial<RecordRow>> {
  const unknown = { vaultPath, syncStatus: "UNKNOWN", vaultRevision: null, syncedAt: null } as const;
  try {
    return { vaultPath, ...projectionOf(await CATALOGUES.vault.find(config, { ...row, vaultPath })) };
  } catch (error) {
    if (error instanceof VaultError) return unknown;
    throw error;
  }
}

export async function planRecord(
  config: Config,
  db: Database,
  organizationId: string,
  { title, value, vaultPath }: NewRecord,
): Promise<Writes & { result: RecordRow }> {
  if (value !== undefined && vaultPath !== undefined) throw invalidField("vaultPath", "cannot be given with value");
  if (value === undefined && !config.VAULT_ADDR)
    throw vaultPath
      ? invalidField("vaultPath", "needs Vault, which is not set up")
      : invalidField("value", "is required");
  if ((await db.$count(records, recordsOf(organizationId))) >= MOST_RECORDS)
    throw new ApiError(409, "TOO_MANY_RECORDS", `An organization may have ${MOST_RECORDS} records: delete one first`);

  await checkPathIsFree(db, organizationId, vaultPath);
  const row = newRecord({ organizationId, title, store: value === undefined ? "vault" : "builtin" });
  if (value === undefined) Object.assign(row, await link(config, row, vaultPath ?? null));
  else Object.assign(row, { syncStatus: "FRESH", sealedValue: await seal(config, recordOwner(row.recordId), value) });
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
  if (before.store === "vault" && value !== undefined)
    throw invalidField("value", "of a Vault record is changed in Vault");
  if (before.store === "builtin" && fields.vaultPath) throw invalidField("vaultPath", "is for Vault records only");
  const changed: string[] = [...changedFields<RecordRow>(before, fields), ...(value === undefined ? [] : ["value"])];
  if (changed.length === 0) return { ...NO_WRITES, result: before };

  const changes: Partial<RecordRow> = { ...fields, updatedAt: new Date() };
  if (value !== undefined) changes.sealedValue = await seal(config, recordOwner(before.recordId), value);
  if (changed.includes("vaultPath")) {
    await checkPathIsFree(db, before.organizationId, fields.vaultPath);
    Object.assign(changes, await link(config, before, fields.vaultPath ?? null));
  }
  const after = { ...before, ...changes };
  const event = recordEvent("record.updated", after);
  const shown = ({ title, vaultPath }: RecordRow): Record<string, unknown> => ({ title, vaultPath, value: HIDDEN });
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
