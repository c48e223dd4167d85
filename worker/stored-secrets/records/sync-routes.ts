import { and, count, eq, ne } from "drizzle-orm";
import * as z from "zod";
import { connect } from "../../../core/database/client.ts";
import { records, SYNC_STATUSES } from "../../../core/database/schema.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { timestamp } from "../../../core/input/fields.ts";
import { hasKeeper } from "../../../core/stored-secrets/keeper-settings.ts";
import type { SyncedStore } from "../../../core/stored-secrets/synced-stores.ts";
import { folderOf } from "../../../core/stored-secrets/vault-folder.ts";
import { mountOf } from "../../../core/vaults/kv.ts";
import { recordsOf } from "../../../durable-objects/secret-jobs/index.ts";
import type { Context } from "../../http/context.ts";
import { API, route } from "../../http/route.ts";
import { callObject } from "../../objects/calls.ts";

export const syncReport = z.object({
  intervalSeconds: described(z.int(), "How many seconds pass between scheduled syncs", 300),
  lastAttemptAt: described(
    timestamp.nullable(),
    "When a sync was last tried. It is null if none has been",
    EXAMPLE.time,
  ),
  lastSuccessAt: described(timestamp.nullable(), "When a sync last succeeded. It is null if none has", EXAMPLE.time),
  lastError: described(
    z.string().nullable(),
    "Why the last sync failed. It is null if it did not",
    "The store did not answer",
  ),
  ambiguousTitles: described(
    z.array(z.string()),
    "The titles of unlinked records that fit more than one way, and so stay unlinked",
    ["Orders database"],
  ),
  counts: described(
    z.record(z.enum(SYNC_STATUSES), z.int()),
    "How many records have each `syncStatus`. Vault's counts include the built-in records",
    { UNKNOWN: 0, FRESH: 12, STALE: 0, ORPHANED: 1 },
  ),
});

const syncStatus = z
  .object({
    vaultConfigured: described(z.boolean(), "Whether the operator has connected this server to Vault", true),
    keeperConfigured: described(
      z.boolean().optional(),
      "Whether the organization has set up Keeper, whose syncs `GET /keeper` reports",
      false,
    ),
    folder: described(
      z.string().nullable(),
      "Where the organization's secrets go in Vault, starting with the mount. It is null without Vault",
      `secret/agentidp/organizations/${EXAMPLE.organizationId}/records/`,
    ),
    ...syncReport.shape,
  })
  .meta({ id: "VaultSyncStatus" });

export async function reportSync(
  context: Context,
  organizationId: string,
  store: SyncedStore,
  syncsFirst: boolean,
): Promise<z.output<typeof syncReport>> {
  const { config } = context;
  const method = syncsFirst ? "syncNow" : "syncState";
  const state =
    store === "keeper" || config.VAULT_ADDR
      ? await callObject(context, "CUSTODIANS", organizationId, (jobs) => jobs[method](organizationId, store), {
          idempotent: true,
        })
      : undefined;
  // Vault's counts include the built-in records.
  const counted = (store === "keeper" ? eq : ne)(records.store, "keeper");
  const rows = await connect(config)
    .select({ status: records.syncStatus, total: count() })
    .from(records)
    .where(and(recordsOf(organizationId), counted))
    .groupBy(records.syncStatus);
  const counts = { UNKNOWN: 0, FRESH: 0, STALE: 0, ORPHANED: 0 };
  for (const { status, total } of rows) counts[status] = total;
  const format = (time: number | null | undefined): string | null => (time ? new Date(time).toISOString() : null);
  return {
    intervalSeconds: config.VAULT_SYNC_INTERVAL_SECONDS,
    lastAttemptAt: format(state?.lastAttemptAt),
    lastSuccessAt: format(state?.lastSuccessAt),
    lastError: state?.lastError ?? null,
    ambiguousTitles: state?.ambiguousTitles ?? [],
    counts,
  };
}

async function report(
  context: Context,
  organizationId: string,
  syncsFirst: boolean,
): Promise<z.output<typeof syncStatus>> {
  const { config } = context;
  return {
    vaultConfigured: Boolean(config.VAULT_ADDR),
    keeperConfigured: await hasKeeper(context.db, organizationId),
    folder: config.VAULT_ADDR ? `${mountOf(config)}/${folderOf(organizationId)}` : null,
    ...(await reportSync(context, organizationId, "vault", syncsFirst)),
  };
}

const getStatus = route({
  method: "GET",
  path: `${API}/admin/vault-sync-status`,
  operationId: "getVaultSyncStatus",
  summary: "The organization's folder in Vault, and how its last sync went",
  access: "agent",
  response: syncStatus,
  handle: (context, { caller: { organizationId } }) => report(context, organizationId, false),
});

const syncNow = route({
  method: "POST",
  path: `${API}/admin/vault-sync`,
  operationId: "syncVault",
  summary: "Sync the records with Vault now",
  description: "`lastError` says if it failed.",
  access: "agent",
  response: syncStatus,
  handle: (context, { caller: { organizationId } }) => report(context, organizationId, true),
});

export const syncRoutes = [getStatus, syncNow];
