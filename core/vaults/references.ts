// How a column of Postgres names a secret that is in Vault: `vault:<version>:<path>`.
import { eq } from "drizzle-orm";
import type { Config } from "../config.ts";
import type { Database } from "../database/client.ts";
import { SECRET_JOBS_DUE, type Effect } from "../database/object-records.ts";
import { vaultDeletions } from "../database/schema.ts";
import type { Statement } from "../database/writer.ts";
import { deleteSecret, type Fields, type Pin } from "./kv.ts";
import { writeVersion } from "./versions.ts";

export const VAULT_PREFIX = "vault:";

/** What a column holds in a secret's place, and how to clear up if it never gets there. */
export interface Stored {
  stored: string;
  undo: (() => Promise<void>)[];
}

interface Housekeeping {
  statements: Statement[];
  effects: Effect[];
  events: [];
}

export function pinOf(stored: string | null): Pin | undefined {
  const [, version, path] = /^vault:(\d+):([^#]+)/.exec(stored ?? "") ?? [];
  return path === undefined ? undefined : { path, version: Number(version) };
}

/** `inUse` is what the row holds now, which keeps working if the change fails. */
export async function storeInVault(
  config: Config,
  path: string,
  fields: Fields,
  inUse: (string | null)[],
): Promise<Stored> {
  const versions = inUse.flatMap((stored) => pinOf(stored)?.version ?? []);
  const { version } = await writeVersion(config, path, fields, versions);
  return { stored: `${VAULT_PREFIX}${version}:${path}`, undo: version === 1 ? [() => deleteSecret(config, path)] : [] };
}

/** Has the SecretJobs object delete whichever of these are in Vault. The change does not wait for that. */
export function planVaultDeletions(
  db: Database,
  organizationId: string,
  stored: (string | null)[],
  dueAt = new Date(),
): Housekeeping {
  const paths = new Set(stored.flatMap((each) => pinOf(each)?.path ?? []));
  if (paths.size === 0) return { statements: [], effects: [], events: [] };
  const insert = db
    .insert(vaultDeletions)
    .values([...paths].map((path) => ({ path, organizationId, dueAt })))
    .onConflictDoUpdate({ target: vaultDeletions.path, set: { dueAt } });
  return { statements: [insert], effects: [SECRET_JOBS_DUE], events: [] };
}

/** A secret that leaves Vault is deleted there at `dueAt`, and one that comes back before then is not. */
export function planVaultMove(
  db: Database,
  organizationId: string,
  { from, to }: { from: (string | null)[]; to: string },
  dueAt?: Date,
): Housekeeping {
  const pin = pinOf(to);
  if (!pin) return planVaultDeletions(db, organizationId, from, dueAt);
  return { statements: [db.delete(vaultDeletions).where(eq(vaultDeletions.path, pin.path))], effects: [], events: [] };
}
