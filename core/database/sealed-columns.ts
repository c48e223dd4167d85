import { and, notLike, type SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import type { Config } from "../config.ts";
import { currentSealPrefix } from "../crypto/sealing.ts";
import { VAULT_PREFIX } from "../vaults/references.ts";
import { accessRequests, didKeys, records, webhooks } from "./schema.ts";

export interface SealedColumn {
  table: PgTable & { organizationId: PgColumn };
  id: PgColumn;
  sealed: PgColumn;
  /** The row's identity, to which its sealed value is bound. */
  owner: (id: string) => string;
}

export const didKeyOwner = (agentId: string): string => `did key ${agentId}`;
export const webhookOwner = (webhookId: string): string => `webhook ${webhookId}`;
export const recordOwner = (recordId: string): string => `record ${recordId}`;
export const shareOwner = (requestId: string): string => `share ${requestId}`;

/** Every column that ENCRYPTION_KEY protects. */
export const SEALED_COLUMNS: SealedColumn[] = [
  { table: didKeys, id: didKeys.agentId, sealed: didKeys.sealedPrivateJwk, owner: didKeyOwner },
  { table: webhooks, id: webhooks.webhookId, sealed: webhooks.sealedSecrets, owner: webhookOwner },
  { table: records, id: records.recordId, sealed: records.sealedValue, owner: recordOwner },
  { table: accessRequests, id: accessRequests.requestId, sealed: accessRequests.sealedShare, owner: shareOwner },
];

/** The column has a value, and that is not a reference to Vault. */
export function isKeptHere({ sealed }: SealedColumn): SQL {
  return notLike(sealed, `${VAULT_PREFIX}%`);
}

export function isNotUnderCurrentKey(config: Config, column: SealedColumn): SQL | undefined {
  return and(isKeptHere(column), notLike(column.sealed, `${currentSealPrefix(config)}%`));
}
