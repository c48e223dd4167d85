import { bigint, boolean, jsonb, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { ClientPolicy } from "../clients/policy.ts";
import { TIERS, type AgentLimits, type Limits } from "../limits/tiers.ts";
import type { ApprovalPolicy } from "../people/approvals.ts";
import { instant, safeInteger } from "./column-types.ts";

export const ORGANIZATION_STATUSES = ["active", "suspended"] as const;

export const organizations = pgTable("organizations", {
  organizationId: uuid().primaryKey(),
  handle: text().notNull(),
  name: text().notNull(),
  tier: text({ enum: TIERS }).notNull(),
  limitOverrides: jsonb().$type<Partial<Limits>>().notNull(),
  agentLimits: jsonb().$type<AgentLimits>().notNull(),
  clientPolicy: jsonb().$type<ClientPolicy>().notNull(),
  approvalPolicy: jsonb().$type<ApprovalPolicy>(),
  status: text({ enum: ORGANIZATION_STATUSES }).notNull(),
  prunesAfter: timestamp(instant),
  writer: uuid().notNull(),
  createdAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const webhooks = pgTable("webhooks", {
  webhookId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  name: text().notNull(),
  url: text().notNull(),
  events: text().array().notNull(),
  active: boolean().notNull(),
  disabledReason: text(),
  sealedSecrets: text().notNull(),
  /** The values are among the sealed secrets. */
  headerNames: text().array().notNull(),
  startSequence: bigint(safeInteger).notNull(),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const subscriptions = pgTable("subscriptions", {
  subscriptionId: text().primaryKey(),
  organizationId: uuid().notNull(),
  customerId: text().notNull(),
  tier: text({ enum: ["pro", "enterprise"] }).notNull(),
  /** `unpaid` has never been paid. `lapsed` is past due for so long that Stripe has stopped trying. */
  status: text({ enum: ["unpaid", "active", "past_due", "lapsed", "canceled"] }).notNull(),
  currentPeriodEnd: timestamp(instant),
  createdAt: timestamp(instant).notNull(),
  readAt: timestamp(instant).notNull(),
});

export type OrganizationRow = Omit<typeof organizations.$inferSelect, "position">;
export type WebhookRow = Omit<typeof webhooks.$inferSelect, "position">;
export type SubscriptionRow = typeof subscriptions.$inferSelect;
