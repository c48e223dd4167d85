import * as z from "zod";
import { STORES, SYNC_STATUSES, type RecordRow } from "../../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, creationTime, text, timestamp } from "../../../core/input/fields.ts";
import { LONGEST_VALUE } from "../../../core/stored-secrets/backends.ts";
import { isPlainPath } from "../../../core/stored-secrets/vault-folder.ts";
import { KEEPER_UID } from "../../../core/vaults/keeper/configuration.ts";

const title = described(text(200), "The name by which people and agents find the secret", "Orders database");
const value = described(
  z.string().min(1).max(LONGEST_VALUE),
  "The secret itself, for the built-in store. It is kept exactly as given",
  EXAMPLE.secret,
);
const vaultPath = described(
  z
    .string()
    .trim()
    .overwrite((path) => path.replace(/^\/|\/$/g, ""))
    .refine(isPlainPath, "must be names joined by /, inside the organization's folder, without .., % or \\"),
  "For Vault: the secret's path inside the organization's folder. A record that is not linked to Vault has null",
  "databases/orders",
);
const keeperUid = described(
  z.string().trim().regex(KEEPER_UID, "must be a record's UID: 22 letters, digits, - or _"),
  "For Keeper: the UID of the record there. An answer has it only once the record is linked",
  "example-record-uid-000",
);
const store = described(
  z.enum(STORES),
  "Where the secret is kept. It is needed only with a title alone, to choose Keeper where there is Vault too",
  "builtin",
);

export const newRecordSchema = z
  .strictObject({
    title,
    value: value.optional(),
    vaultPath: vaultPath.optional(),
    keeperUid: keeperUid.optional(),
    store: store.optional(),
  })
  .meta({ id: "NewRecord", examples: [{ title: "Orders database", value: EXAMPLE.secret }] });
export type NewRecord = z.output<typeof newRecordSchema>;

export const recordChanges = z
  .strictObject({ title, value, vaultPath: vaultPath.nullable(), keeperUid: keeperUid.nullable() })
  .partial()
  .meta({ id: "RecordChanges" });
export type RecordChanges = z.output<typeof recordChanges>;

export const recordSchema = z
  .object({
    recordId: described(z.guid(), "The id by which agents request the secret, and rules name it", EXAMPLE.id),
    title: describedAs(title, z.string()),
    store: described(
      z.enum(STORES),
      "Where the value is kept: in this server (`builtin`), in Vault or in Keeper",
      "builtin",
    ),
    vaultPath: describedAs(vaultPath, z.string().nullable()),
    keeperUid: describedAs(keeperUid, z.string().optional()),
    syncStatus: described(
      z.enum(SYNC_STATUSES),
      "`FRESH` if the last sync found it or it is built in, `STALE` if its store could not be asked since, `ORPHANED` if it is gone from there, and `UNKNOWN` if it is not linked or was never looked for",
      "FRESH",
    ),
    vaultRevision: described(
      z.int().nullable(),
      "The secret's version in its store, as last seen. It is null if none is known",
      3,
    ),
    syncedAt: described(
      timestamp.nullable(),
      "When the record was last compared with its store. It is null if it has not been",
      EXAMPLE.time,
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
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
