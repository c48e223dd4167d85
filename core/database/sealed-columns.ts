import { and, notLike, type SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import type { Config } from "../config.ts";
import { currentSealPrefix } from "../crypto/sealing.ts";
import { VAULT_PREFIX } from "../vaults/references.ts";
import type { Effect } from "./object-records.ts";
import { ssoSettings } from "./people-schema.ts";
import { providers } from "./providers-schema.ts";
import { accessRequests, didKeys, keeperApplications, keeperCommanders, records, webhooks } from "./schema.ts";

export interface SealedColumn {
  table: PgTable & { organizationId: PgColumn };
  id: PgColumn;
  sealed: PgColumn;
  /** The row's identity, to which its sealed value is bound. */
  owner: (id: string) => string;
  /** Where the organization's object has a copy of the value: what replaces that when it is sealed again. */
  resealed?: (from: string, to: string) => Effect;
}

export const didKeyOwner = (agentId: string): string => `did key ${agentId}`;
export const webhookOwner = (webhookId: string): string => `webhook ${webhookId}`;
export const recordOwner = (recordId: string): string => `record ${recordId}`;
export const ssoOwner = (organizationId: string): string => `sso client secret ${organizationId}`;
export const keeperOwner = (organizationId: string): string => `keeper configuration ${organizationId}`;
export const commanderOwner = (organizationId: string): string => `commander api key ${organizationId}`;
export const providerOwner = (providerId: string): string => `provider client secret ${providerId}`;
export const shareOwner = (requestId: string): string => `share ${requestId}`;

/** Every column that ENCRYPTION_KEY protects. */
export const SEALED_COLUMNS: SealedColumn[] = [
  { table: didKeys, id: didKeys.agentId, sealed: didKeys.sealedPrivateJwk, owner: didKeyOwner },
  { table: webhooks, id: webhooks.webhookId, sealed: webhooks.sealedSecrets, owner: webhookOwner },
  { table: records, id: records.recordId, sealed: records.sealedValue, owner: recordOwner },
  { table: accessRequests, id: accessRequests.requestId, sealed: accessRequests.sealedShare, owner: shareOwner },
  {
    table: ssoSettings,
    id: ssoSettings.organizationId,
    sealed: ssoSettings.sealedClientSecret,
    owner: ssoOwner,
    resealed: (from, to) => ({ type: "sso-secret-resealed", from, to }),
  },
  {
    table: keeperApplications,
    id: keeperApplications.organizationId,
    sealed: keeperApplications.sealedConfiguration,
    owner: keeperOwner,
  },
  {
    table: keeperCommanders,
    id: keeperCommanders.organizationId,
    sealed: keeperCommanders.sealedApiKey,
    owner: commanderOwner,
  },
  // The object seals its own copy again, together with its connected accounts.
  { table: providers, id: providers.providerId, sealed: providers.sealedClientSecret, owner: providerOwner },
];

/** The column has a value, and that is not a reference to Vault. */
export function isKeptHere({ sealed }: SealedColumn): SQL {
  return notLike(sealed, `${VAULT_PREFIX}%`);
}

export function isNotUnderCurrentKey(config: Config, column: SealedColumn): SQL | undefined {
  return and(isKeptHere(column), notLike(column.sealed, `${currentSealPrefix(config)}%`));
}
