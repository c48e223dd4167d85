import { and, eq, type SQL } from "drizzle-orm";
import { describeChanges, HIDDEN } from "../../core/audit/changes.ts";
import { keepSecrets, newWebhookSecret, openSecrets, type WebhookSecrets } from "../../core/audit/webhooks.ts";
import type { Config } from "../../core/config.ts";
import { canUnseal } from "../../core/crypto/sealing.ts";
import type { Database } from "../../core/database/client.ts";
import { webhookEffect } from "../../core/database/object-records.ts";
import { webhooks, type WebhookRow } from "../../core/database/schema.ts";
import { notFound } from "../../core/errors.ts";
import { effectiveLimits } from "../../core/limits/tiers.ts";
import { SECOND } from "../../core/time.ts";
import { VaultError } from "../../core/vaults/client.ts";
import { pinOf, planVaultDeletions, planVaultMove } from "../../core/vaults/references.ts";
import { countLimitReached } from "../http/refusals/index.ts";
import { changedFields, combine, NO_WRITES, type ChangeEvent, type Writes } from "../objects/write-path.ts";
import { loadOrganization } from "../organizations/registry/index.ts";
import { presentWebhook, type NewWebhook, type WebhookChanges, type WebhookWithSecret } from "./schemas.ts";

export async function loadWebhook(db: Database, organizationId: string, which: string | SQL): Promise<WebhookRow> {
  const condition = typeof which === "string" ? eq(webhooks.webhookId, which) : which;
  const [row] = await db
    .select()
    .from(webhooks)
    .where(and(eq(webhooks.organizationId, organizationId), condition));
  if (!row) throw notFound("webhook");
  return row;
}

/** Only the host, since a receiver's path or query is often a secret, and only the names of its headers. */
function eventOf(action: ChangeEvent["action"], row: WebhookRow, before?: WebhookRow): ChangeEvent {
  const { webhookId, name, url, events, headerNames, active } = row;
  const shown = (each: WebhookRow): WebhookRow => ({ ...each, url: new URL(each.url).origin });
  const fields = before ? changedFields<WebhookRow>(before, { name, url, events, headerNames, active }) : [];
  const hasNewValues = action === "webhook.updated" && row.sealedSecrets !== before?.sealedSecrets;
  const changes = {
    ...(before && describeChanges(shown(before), shown(row), fields)),
    ...(hasNewValues && { headers: { from: HIDDEN, to: HIDDEN } }),
  };
  const metadata = {
    ...{ webhookId, name, host: new URL(url).host, events, active },
    ...(headerNames.length > 0 && { headerNames }),
    ...(Object.keys(changes).length > 0 && { changes }),
  };
  return { action, agentId: null, metadata };
}

export async function planWebhook(
  config: Config,
  db: Database,
  { headers, ...fields }: NewWebhook & Pick<WebhookRow, "organizationId" | "startSequence">,
): Promise<Writes & { result: WebhookWithSecret }> {
  const organization = await loadOrganization(db, fields.organizationId);
  const limit = effectiveLimits(organization, 0).maxWebhooks;
  const current = await db.$count(webhooks, eq(webhooks.organizationId, fields.organizationId));
  if (limit !== null && current >= limit)
    throw countLimitReached("webhooks", { tier: organization.tier, limit, current });

  const [webhookId, secret, now] = [crypto.randomUUID(), newWebhookSecret(), new Date()];
  const { stored: sealedSecrets, undo } = await keepSecrets(config, webhookId, { current: secret, headers });
  const row = {
    ...fields,
    webhookId,
    active: true,
    disabledReason: null,
    sealedSecrets,
    headerNames: Object.keys(headers ?? {}),
    createdAt: now,
    updatedAt: now,
  };
  return {
    statements: [db.insert(webhooks).values(row)],
    effects: [webhookEffect(row)],
    events: [eventOf("webhook.created", row)],
    undo,
    result: { ...presentWebhook(row), failureCount: 0, secret },
  };
}

function planUpdate(
  db: Database,
  before: WebhookRow,
  changes: Partial<WebhookRow>,
  action: ChangeEvent["action"],
): Writes & { result: WebhookRow } {
  const values = { ...changes, updatedAt: new Date() };
  const after = { ...before, ...values };
  return {
    statements: [db.update(webhooks).set(values).where(eq(webhooks.webhookId, before.webhookId))],
    effects: [webhookEffect(after)],
    events: [eventOf(action, after, before)],
    result: after,
  };
}

async function planWithSecrets(
  config: Config,
  db: Database,
  before: WebhookRow,
  { secrets, ...changes }: Partial<WebhookRow> & { secrets: WebhookSecrets },
  action: ChangeEvent["action"],
): Promise<Writes & { result: WebhookRow }> {
  const { organizationId, webhookId, sealedSecrets } = before;
  const { stored, undo } = await keepSecrets(config, webhookId, secrets, sealedSecrets);
  const headerNames = Object.keys(secrets.headers ?? {});
  const plan = planUpdate(db, before, { ...changes, sealedSecrets: stored, headerNames }, action);
  const move = planVaultMove(db, organizationId, { from: [sealedSecrets], to: stored });
  return { ...combine(plan, move), undo, result: plan.result };
}

export async function planWebhookUpdate(
  config: Config,
  db: Database,
  before: WebhookRow,
  { headers: given, ...fields }: WebhookChanges,
): Promise<Writes & { result: WebhookRow }> {
  // Otherwise whoever may change the URL could read the headers, by having them sent to a server of their own.
  const isMoved = new URL(fields.url ?? before.url).origin !== new URL(before.url).origin;
  const headers = given ?? (isMoved ? {} : undefined);
  const changes = { ...fields, ...(fields.active && { disabledReason: null }) };
  if (headers && Object.keys(headers).length + before.headerNames.length > 0) {
    const secrets = { ...(await openSecrets(config, before)), headers };
    return planWithSecrets(config, db, before, { ...changes, secrets }, "webhook.updated");
  }
  if (changedFields<WebhookRow>(before, fields).length === 0) return { ...NO_WRITES, result: before };
  return planUpdate(db, before, changes, "webhook.updated");
}

/** Undefined if there are none, or they are lost for good: their encryption key is gone, or Vault's copy is. */
async function headersUnlessLost(config: Config, row: WebhookRow): Promise<WebhookSecrets["headers"]> {
  if (row.headerNames.length === 0 || !(pinOf(row.sealedSecrets) || canUnseal(config, row.sealedSecrets)))
    return undefined;
  try {
    return (await openSecrets(config, row)).headers;
  } catch (error) {
    if (error instanceof VaultError && error.kind === "terminal") return undefined;
    throw error;
  }
}

export async function planSecretRotation(
  config: Config,
  db: Database,
  before: WebhookRow,
  graceSeconds: number,
): Promise<Writes & { result: WebhookWithSecret }> {
  const secret = newWebhookSecret();
  // Without a grace period the old secret is not needed, so this also replaces one whose encryption key is lost.
  const old = graceSeconds > 0 ? await openSecrets(config, before) : undefined;
  const secrets = {
    current: secret,
    previous: old && { secret: old.current, expiresAt: Date.now() + graceSeconds * SECOND },
    headers: old ? old.headers : await headersUnlessLost(config, before),
  };
  const plan = await planWithSecrets(config, db, before, { secrets }, "webhook.secret_rotated");
  return { ...plan, result: { ...presentWebhook(plan.result), secret } };
}

export function planWebhookRemoval(db: Database, row: WebhookRow): Writes & { result: void } {
  const gone = { ...row, active: false };
  const removal: Writes = {
    statements: [db.delete(webhooks).where(eq(webhooks.webhookId, row.webhookId))],
    effects: [webhookEffect(gone)],
    events: [eventOf("webhook.deleted", gone)],
  };
  return { ...combine(removal, planVaultDeletions(db, row.organizationId, [row.sealedSecrets])), result: undefined };
}
