import * as z from "zod";
import { STORES, SYNC_STATUSES, type RecordRow } from "../../../core/database/schema.ts";
import { text, timestamp } from "../../../core/input/fields.ts";
import { LONGEST_VALUE } from "../../../core/stored-secrets/backends.ts";
import { isPlainPath } from "../../../core/stored-secrets/vault-folder.ts";
import { KEEPER_UID } from "../../../core/vaults/keeper/configuration.ts";

const title = text(200);
const value = z.string().min(1).max(LONGEST_VALUE).describe("For the built-in store. It is kept exactly as given");
const vaultPath = z
  .string()
  .trim()
  .overwrite((path) => path.replace(/^\/|\/$/g, ""))
  .refine(isPlainPath, "must be names joined by /, inside the organization's folder, without .., % or \\")
  .describe("For Vault: the secret's path inside the organization's folder");
const keeperUid = z
  .string()
  .trim()
  .regex(KEEPER_UID, "must be a record's UID: 22 letters, digits, - or _")
  .describe("For Keeper: the record's UID");
const store = z.enum(STORES).describe("Needed only with a title alone, to choose Keeper where there is Vault too");

export const newRecordSchema = z
  .strictObject({
    title,
    value: value.optional(),
    vaultPath: vaultPath.optional(),
    keeperUid: keeperUid.optional(),
    store: store.optional(),
  })
  .meta({ id: "NewRecord" });
export type NewRecord = z.output<typeof newRecordSchema>;

export const recordChanges = z
  .strictObject({ title, value, vaultPath: vaultPath.nullable(), keeperUid: keeperUid.nullable() })
  .partial()
  .meta({ id: "RecordChanges" });
export type RecordChanges = z.output<typeof recordChanges>;

export const recordSchema = z
  .object({
    recordId: z.guid(),
    title: z.string(),
    store: z.enum(STORES),
    vaultPath: z.string().nullable(),
    keeperUid: z.string().optional().describe("Once a Keeper record is linked"),
    syncStatus: z.enum(SYNC_STATUSES),
    vaultRevision: z.int().nullable(),
    syncedAt: timestamp.nullable(),
    createdAt: timestamp,
    updatedAt: timestamp,
  })
  .meta({ id: "SecretRecord" });

export function presentRecord(row: RecordRow): z.output<typeof recordSchema> {
  const { recordId, title, store, vaultPath, syncStatus, vaultRevision } = row;
  return {
    ...{ recordId, title, store, vaultPath, syncStatus, vaultRevision },
    keeperUid: row.keeperUid ?? undefined,
    syncedAt: row.syncedAt?.toISOString() ?? null,
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}
