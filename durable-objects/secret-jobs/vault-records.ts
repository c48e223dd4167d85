// For a record in Vault or Keeper, that store is the truth. These bring what Postgres says of it in line.
import { and, eq, isNull, type SQL } from "drizzle-orm";
import type { Database } from "../../core/database/client.ts";
import { records, type RecordRow } from "../../core/database/schema.ts";
import type { Entry } from "../../core/stored-secrets/backends.ts";
import { LINKS, type SyncedStore } from "../../core/stored-secrets/synced-stores.ts";
import { NO_WRITES, type ChangeEvent, type Writes } from "../organization-client/index.ts";

export function projectionOf(entry: Entry | undefined): Pick<RecordRow, "syncStatus" | "vaultRevision" | "syncedAt"> {
  return { syncStatus: entry ? "FRESH" : "ORPHANED", vaultRevision: entry?.revision ?? null, syncedAt: new Date() };
}

export function recordEvent(action: ChangeEvent["action"], row: RecordRow): ChangeEvent {
  const { recordId, title, vaultPath, keeperUid, vaultRevision, syncStatus } = row;
  const link = { vaultPath, ...(row.store === "keeper" && { keeperUid }) };
  return { action, agentId: null, metadata: { recordId, title, ...link, vaultRevision, syncStatus } };
}

/** It has an event only if the store has changed. */
export function planProjection(db: Database, record: RecordRow, entry: Entry | undefined): Writes {
  if (record.store === "builtin") return NO_WRITES;
  const link = LINKS[record.store];
  const seen = projectionOf(entry);
  const hasChanged = entry ? seen.vaultRevision !== record.vaultRevision : record.syncStatus !== "ORPHANED";
  // Skips a record that an admin has pointed at another secret since.
  const where = and(eq(records.recordId, record.recordId), eq(records[link], record[link] ?? ""));
  return {
    statements: [db.update(records).set(seen).where(where)],
    effects: [],
    events: hasChanged ? [{ ...recordEvent("record.synced", { ...record, ...seen }), actorId: "system" }] : [],
  };
}

export function setStale(
  db: Database,
  store: SyncedStore,
  which: SQL,
): Writes["statements"][number] & PromiseLike<unknown> {
  const wasFresh = and(which, eq(records.store, store), eq(records.syncStatus, "FRESH"));
  return db.update(records).set({ syncStatus: "STALE" }).where(wasFresh);
}

export function planStaleness(db: Database, store: SyncedStore, which: SQL): Writes {
  return { statements: [setStale(db, store, which)], effects: [], events: [] };
}

export function recordsOf(organizationId: string): SQL | undefined {
  return and(eq(records.organizationId, organizationId), isNull(records.deletedAt));
}

export function newRecord(
  fields: Pick<RecordRow, "organizationId" | "title" | "store"> & Partial<RecordRow>,
): RecordRow {
  const now = new Date();
  return {
    recordId: crypto.randomUUID(),
    sealedValue: null,
    vaultPath: null,
    keeperUid: null,
    vaultRevision: null,
    syncStatus: "UNKNOWN",
    syncedAt: null,
    createdAt: now,
    updatedAt: now,
    deletedAt: null,
    ...fields,
  };
}
