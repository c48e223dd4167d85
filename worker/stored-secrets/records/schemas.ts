import * as z from "zod";
import { SYNC_STATUSES, type RecordRow } from "../../../core/database/schema.ts";
import { text, timestamp } from "../../../core/input/fields.ts";
import { isPlainPath } from "../../../core/stored-secrets/vault-folder.ts";

const title = text(200);
const value = z.string().min(1).max(32_768).describe("For the built-in store. It is kept exactly as given");
const vaultPath = z
  .string()
  .trim()
  .overwrite((path) => path.replace(/^\/|\/$/g, ""))
  .refine(isPlainPath, "must be names joined by /, inside the organization's folder, without .., % or \\")
  .describe("For Vault: the secret's path inside the organization's folder");

export const newRecordSchema = z
  .strictObject({ title, value: value.optional(), vaultPath: vaultPath.optional() })
  .meta({ id: "NewRecord" });
export type NewRecord = z.output<typeof newRecordSchema>;

export const recordChanges = z
  .strictObject({ title, value, vaultPath: vaultPath.nullable() })
  .partial()
  .meta({ id: "RecordChanges" });
export type RecordChanges = z.output<typeof recordChanges>;

export const recordSchema = z
  .object({
    recordId: z.guid(),
    title: z.string(),
    store: z.enum(["builtin", "vault"]),
    vaultPath: z.string().nullable(),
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
    syncedAt: row.syncedAt?.toISOString() ?? null,
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}
