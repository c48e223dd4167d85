// The stores that hold records' values. A `Catalogue` says whether a value exists. A share is what an agent redeems,
// once, for the value.
import type { Config } from "../config.ts";
import { canUnseal, unseal } from "../crypto/sealing.ts";
import { connect } from "../database/client.ts";
import type { RecordRow } from "../database/schema.ts";
import { recordOwner } from "../database/sealed-columns.ts";
import { VAULT_TIMEOUT_MS, VaultError } from "../vaults/client.ts";
import { KeeperError } from "../vaults/keeper/http.ts";
import { fieldsOf, readRecords } from "../vaults/keeper/secrets-manager.ts";
import { describeSecret, unwrap, wrapVersion, type Fields } from "../vaults/kv.ts";
import { loadConfiguration } from "./keeper-settings.ts";
import { pathInVault } from "./vault-folder.ts";

export const LONGEST_VALUE = 32_768;

export interface Entry {
  /** Null in the built-in store, which keeps the newest value only. */
  revision: number | null;
  /** Keeper cannot be asked about a record without sending its fields. They are kept here to spare a second call. */
  fields?: Fields;
}

export interface Catalogue {
  /** Undefined if the value is gone. */
  find(config: Config, record: RecordRow, deadline?: number): Promise<Entry | undefined>;
}

export interface Shares {
  /** The result is as secret as the value. */
  make(config: Config, record: RecordRow, entry: Entry, ttlSeconds: number, deadline: number): Promise<string>;
  open(config: Config, share: string): Promise<string>;
}

const builtIn: Catalogue & Shares = {
  find: (_config, { sealedValue }) => Promise.resolve(sealedValue === null ? undefined : { revision: null }),
  async make(config, { recordId, sealedValue }) {
    if (sealedValue !== null && canUnseal(config, sealedValue))
      return unseal(config, recordOwner(recordId), sealedValue);
    throw new VaultError("persistent", "(built in) lacks the encryption key that sealed the value");
  },
  open: (_config, share) => Promise.resolve(share),
};

function pathOf({ organizationId, vaultPath }: RecordRow): string {
  if (vaultPath === null) throw new VaultError("persistent", "has no secret that this record is linked to");
  return pathInVault(organizationId, vaultPath);
}

/** A secret with one field of text is that text. Any other is the JSON of its fields. */
function valueOf(fields: Fields): string {
  const [only, ...others] = Object.values(fields);
  return typeof only === "string" && others.length === 0 ? only : JSON.stringify(fields);
}

const vault: Catalogue & Shares = {
  async find(config, record, deadline) {
    const secret = await describeSecret(config, pathOf(record), deadline);
    return secret && { revision: secret.version };
  },
  make: (config, record, { revision }, ttlSeconds, deadline) =>
    wrapVersion(config, { path: pathOf(record), version: revision ?? 0 }, ttlSeconds, deadline),
  open: async (config, share) => valueOf(await unwrap(config, share)),
};

const keeperCatalogue: Catalogue = {
  async find(config, { organizationId, keeperUid }, deadline = Date.now() + VAULT_TIMEOUT_MS) {
    if (keeperUid === null)
      throw new KeeperError("Keeper", "persistent", "has no secret that this record is linked to");
    const configuration = await loadConfiguration(config, connect(config), organizationId);
    const found = await readRecords(config, configuration, { uids: [keeperUid], deadline });
    const record = found.find(({ uid }) => uid === keeperUid);
    return record && { revision: record.revision, fields: fieldsOf(record) };
  },
};

/** Keeper serves only the newest revision, so a share is the value itself, or else the URL of a one-time share. */
const keeperShares: Shares = {
  make(_config, _record, { fields = {} }) {
    if (Object.keys(fields).length === 0)
      throw new KeeperError("Keeper", "persistent", "has no value in the record's fields");
    const value = valueOf(fields);
    if (value.length > LONGEST_VALUE)
      throw new KeeperError("Keeper", "persistent", `has more than ${LONGEST_VALUE} characters in the record's fields`);
    return Promise.resolve(value);
  },
  open: (_config, share) => Promise.resolve(share),
};

export const CATALOGUES: Record<RecordRow["store"], Catalogue> = { builtin: builtIn, vault, keeper: keeperCatalogue };
export const SHARES: Record<RecordRow["store"], Shares> = { builtin: builtIn, vault, keeper: keeperShares };
