// The stores that are the truth for their records, and that a sync lists.
import type { Config } from "../config.ts";
import { connect } from "../database/client.ts";
import type { RecordRow } from "../database/schema.ts";
import { KEEPER_TIMEOUT_MS } from "../vaults/keeper/http.ts";
import { readRecords } from "../vaults/keeper/secrets-manager.ts";
import { loadConfiguration } from "./keeper-settings.ts";
import { readFolder, titleOf, type FolderEntry } from "./vault-folder.ts";

export type SyncedStore = Exclude<RecordRow["store"], "builtin">;

/** The field that pins a record to its secret. It is null until the record is linked. */
export const LINKS = { vault: "vaultPath", keeper: "keeperUid" } as const;

async function readApplication(config: Config, organizationId: string): Promise<FolderEntry[]> {
  const configuration = await loadConfiguration(config, connect(config), organizationId);
  const found = await readRecords(config, configuration, { deadline: Date.now() + KEEPER_TIMEOUT_MS });
  return found.map(({ uid, title, revision }) => ({ link: uid, title: titleOf(title, uid), revision }));
}

/** Every secret that the organization has there. */
export const LISTINGS: Record<SyncedStore, typeof readFolder> = { vault: readFolder, keeper: readApplication };
