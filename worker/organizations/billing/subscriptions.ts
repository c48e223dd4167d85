import { eq } from "drizzle-orm";
import { describeChanges } from "../../../core/audit/changes.ts";
import { connect, type Database } from "../../../core/database/client.ts";
import {
  organizations,
  subscriptions,
  type OrganizationRow,
  type SubscriptionRow,
} from "../../../core/database/schema.ts";
import { rankOf, type Tier } from "../../../core/limits/tiers.ts";
import { ORGANIZATION_SUBJECT } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { applyChange, changedFields, combine, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import { loadOrganization, planOrganizationUpdate } from "../registry/index.ts";
import { cancelSubscription, readSubscription } from "./stripe.ts";

/** A payment that is late keeps its tier while Stripe tries again. */
function givesTier({ status }: SubscriptionRow): boolean {
  return status === "active" || status === "past_due";
}

/** The one that counts comes first: paid for, then of the higher tier, then the newer. */
function inOrder(rows: SubscriptionRow[]): SubscriptionRow[] {
  const weigh = (row: SubscriptionRow): number => (givesTier(row) ? rankOf(row.tier) : 0);
  return rows.toSorted(
    (a, b) =>
      weigh(b) - weigh(a) ||
      b.createdAt.getTime() - a.createdAt.getTime() ||
      a.subscriptionId.localeCompare(b.subscriptionId),
  );
}

export async function loadSubscriptions(db: Database, organizationId: string): Promise<SubscriptionRow[]> {
  return inOrder(await db.select().from(subscriptions).where(eq(subscriptions.organizationId, organizationId)));
}

function paidTier([first]: SubscriptionRow[]): Tier {
  return first && givesTier(first) ? first.tier : "free";
}

/** Billing moves the tier only as far as what is paid for has moved, so it takes away none that the operator gave. */
function nextTier({ tier }: OrganizationRow, paidBefore: Tier, paidNow: Tier): Tier {
  if (paidNow === paidBefore) return tier;
  return rankOf(paidNow) > rankOf(tier) || rankOf(tier) <= rankOf(paidBefore) ? paidNow : tier;
}

interface Recorded {
  rows: SubscriptionRow[];
  hasChanged: boolean;
}

async function planRecord(db: Database, read: SubscriptionRow): Promise<Writes & { result: Recorded }> {
  const { organizationId, subscriptionId, status, tier, currentPeriodEnd, readAt } = read;
  const [organization, before] = await Promise.all([
    loadOrganization(db, organizationId),
    loadSubscriptions(db, organizationId),
  ]);
  const stored = before.find((row) => row.subscriptionId === subscriptionId);
  if (stored && stored.readAt > readAt) return { ...NO_WRITES, result: { rows: before, hasChanged: false } };

  const after = inOrder([read, ...before.filter((row) => row !== stored)]);
  const fields = stored ? changedFields(stored, { status, tier, currentPeriodEnd }) : [];
  const hasChanged = !stored || fields.length > 0;
  const metadata = {
    subscriptionId,
    status,
    tier,
    currentPeriodEnd: currentPeriodEnd?.toISOString() ?? null,
    ...(stored && { changes: describeChanges(stored, read, fields) }),
  };
  const subscription: Writes = {
    statements: [
      db.insert(subscriptions).values(read).onConflictDoUpdate({ target: subscriptions.subscriptionId, set: read }),
    ],
    effects: [],
    events: hasChanged ? [{ action: "billing.updated", agentId: null, metadata }] : [],
  };
  const newTier = nextTier(organization, paidTier(before), paidTier(after));
  return {
    ...combine(subscription, planOrganizationUpdate(db, organization, { tier: newTier })),
    result: { rows: after, hasChanged },
  };
}

/** Gives the organization's subscriptions, or none if this one is not for an organization of ours. */
async function record(context: Context, subscriptionId: string, stored?: SubscriptionRow): Promise<SubscriptionRow[]> {
  const { row: read, isActiveButNeverPaid } = (await readSubscription(context.config, subscriptionId, stored)) ?? {};
  if (!read) return [];
  const { organizationId } = read;
  // Another server may sell through the same Stripe account.
  if ((await connect(context.config).$count(organizations, eq(organizations.organizationId, organizationId))) === 0)
    return [];
  context.organizationId = organizationId;
  if (isActiveButNeverPaid) await cancelSubscription(context.config, subscriptionId);
  const { rows, hasChanged } = await applyChange(context, {
    organizationId,
    subject: ORGANIZATION_SUBJECT,
    endsNothing: true,
    plan: (db) => planRecord(db, read),
  });
  // After a write, Stripe is read again: a newer read that found no change may have overtaken this one unnoticed.
  return hasChanged ? record(context, subscriptionId, stored) : rows;
}

/**
 * Brings us in line with what Stripe says now, whatever the event said and however late it is. Then it cancels all
 * that the organization would otherwise pay for twice. Any step can be repeated.
 */
export async function syncSubscription(context: Context, subscriptionId: string): Promise<void> {
  let rows = await record(context, subscriptionId);
  const isBilled = (row: SubscriptionRow): boolean => givesTier(row) || row.status === "lapsed";
  if (rows.filter(isBilled).length < 2) return;

  // The other subscriptions are read again first, so that stale data does not get the wrong one canceled.
  for (const other of rows.filter((row) => isBilled(row) && row.subscriptionId !== subscriptionId))
    rows = await record(context, other.subscriptionId, other);
  const [kept, ...surplus] = rows.filter(isBilled);
  for (const row of kept && givesTier(kept) ? surplus : []) {
    await cancelSubscription(context.config, row.subscriptionId);
    await record(context, row.subscriptionId);
  }
}
