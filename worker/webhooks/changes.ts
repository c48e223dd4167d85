import { and, eq, type SQL } from "drizzle-orm";
import { describeChanges } from "../../core/audit/changes.ts";
import { keepSecrets, newWebhookSecret, openSecrets } from "../../core/audit/webhooks.ts";
import type { Config } from "../../core/config.ts";
import type { Database } from "../../core/database/client.ts";
import { webhookEffect } from "../../core/database/object-records.ts";
import { webhooks, type WebhookRow } from "../../core/database/schema.ts";
import { notFound } from "../../core/errors.ts";
import { effectiveLimits } from "../../core/limits/tiers.ts";
import { SECOND } from "../../core/time.ts";
import { planVaultDeletions, planVaultMove } from "../../core/vaults/references.ts";
import { countLimitReached } from "../http/refusals.ts";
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

/** Only the host: a receiver's path or query is often a secret. */
function eventOf(action: ChangeEvent["action"], row: WebhookRow, before?: WebhookRow): ChangeEvent {
  const { webhookId, name, url, events, active } = row;
  const shown = (each: WebhookRow): WebhookRow => ({ ...each, url: new URL(each.url).origin });
  const fields = before ? changedFields<WebhookRow>(before, { name, url, events, active }) : [];
  const changes = before && fields.length > 0 && { changes: describeChanges(shown(before), shown(row), fields) };
  return { action, agentId: null, metadata: { webhookId, name, host: new URL(url).host, events, active, ...changes } };
}

export async function planWebhook(
  config: Config,
  db: Database,
  fields: NewWebhook & Pick<WebhookRow, "organizationId" | "startSequence">,
): Promise<Writes & { result: WebhookWithSecret }> {
  const organization = await loadOrganization(db, fields.organizationId);
  const limit = effectiveLimits(organization, 0).maxWebhooks;
  const current = await db.$count(webhooks, eq(webhooks.organizationId, fields.organizationId));
  if (limit !== null && current >= limit)
    throw countLimitReached("webhooks", { tier: organization.tier, limit, current });

  const [webhookId, secret, now] = [crypto.randomUUID(), newWebhookSecret(), new Date()];
  const { stored: sealedSecrets, undo } = await keepSecrets(config, webhookId, { current: secret });
  const row = {
    ...fields,
    webhookId,
    active: true,
    disabledReason: null,
    sealedSecrets,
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

export function planWebhookUpdate(
  db: Database,
  before: WebhookRow,
  changes: WebhookChanges,
): Writes & { result: WebhookRow } {
  if (changedFields<WebhookRow>(before, changes).length === 0) return { ...NO_WRITES, result: before };
  return planUpdate(db, before, { ...changes, ...(changes.active && { disabledReason: null }) }, "webhook.updated");
}

export async function planSecretRotation(
  config: Config,
  db: Database,
  before: WebhookRow,
  graceSeconds: number,
): Promise<Writes & { result: WebhookWithSecret }> {
  const secret = newWebhookSecret();
  // Without a grace period the old secret is not unsealed, so this also replaces one whose encryption key is lost.
  const previous =
    graceSeconds > 0
      ? { secret: (await openSecrets(config, before)).current, expiresAt: Date.now() + graceSeconds * SECOND }
      : undefined;
  const { organizationId, webhookId, sealedSecrets } = before;
  const { stored, undo } = await keepSecrets(config, webhookId, { current: secret, previous }, sealedSecrets);
  const plan = planUpdate(db, before, { sealedSecrets: stored }, "webhook.secret_rotated");
  const move = planVaultMove(db, organizationId, { from: [sealedSecrets], to: stored });
  return { ...combine(plan, move), undo, result: { ...presentWebhook(plan.result), secret } };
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
