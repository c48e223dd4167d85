import { bigint, boolean, integer, jsonb, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { REQUEST_STATUSES } from "../stored-secrets/moves.ts";
import type { AccessRule } from "../stored-secrets/rules.ts";
import { instant, safeInteger } from "./column-types.ts";

export const STORES = ["builtin", "vault", "keeper"] as const;
export const DELIVERIES = ["value", "one_time_share"] as const;
export const SYNC_STATUSES = ["UNKNOWN", "FRESH", "STALE", "ORPHANED"] as const;

export const vaultDeletions = pgTable("vault_deletions", {
  path: text().primaryKey(),
  organizationId: uuid().notNull(),
  dueAt: timestamp(instant).notNull(),
});

export const records = pgTable("records", {
  recordId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  title: text().notNull(),
  store: text({ enum: STORES }).notNull(),
  sealedValue: text(),
  vaultPath: text(),
  keeperUid: text(),
  vaultRevision: bigint(safeInteger),
  syncStatus: text({ enum: SYNC_STATUSES }).notNull(),
  syncedAt: timestamp(instant),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  deletedAt: timestamp(instant),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const accessRules = pgTable("access_rules", {
  organizationId: uuid().primaryKey(),
  rules: jsonb().$type<AccessRule[]>().notNull(),
  updatedAt: timestamp(instant).notNull(),
});

export const accessRequests = pgTable("access_requests", {
  requestId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  recordId: uuid().notNull(),
  agentId: uuid().notNull(),
  delegators: uuid().array().notNull(),
  unprovenActors: uuid().array(),
  personId: uuid(),
  tokenId: uuid(),
  notAfter: timestamp(instant),
  reason: text().notNull(),
  durationSeconds: integer().notNull(),
  delivery: text({ enum: DELIVERIES }).notNull(),
  status: text({ enum: REQUEST_STATUSES }).notNull(),
  statusReason: text().notNull(),
  decidedBy: text(),
  claimVerifier: text().notNull(),
  failedClaims: integer().notNull(),
  failedIssues: integer().notNull(),
  sealedShare: text(),
  sharedPath: text(),
  sharedRevision: integer(),
  redeemedAt: timestamp(instant),
  expiresAt: timestamp(instant),
  dueAt: timestamp(instant),
  cutReason: text(),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const keeperApplications = pgTable("keeper_applications", {
  organizationId: uuid().primaryKey(),
  hostname: text().notNull(),
  sealedConfiguration: text().notNull(),
  updatedAt: timestamp(instant).notNull(),
});

export const keeperCommanders = pgTable("keeper_commanders", {
  organizationId: uuid().primaryKey(),
  url: text().notNull(),
  sealedApiKey: text().notNull(),
  removedAt: timestamp(instant),
});

export const oneTimeShares = pgTable("one_time_shares", {
  name: text().primaryKey(),
  organizationId: uuid().notNull(),
  requestId: uuid().notNull(),
  keeperUid: text().notNull(),
  isCurrent: boolean().notNull(),
  expiresAt: timestamp(instant).notNull(),
  failedWithdrawals: integer().notNull(),
  retryAt: timestamp(instant).notNull(),
});

export type RecordRow = Omit<typeof records.$inferSelect, "position">;
export type AccessRequestRow = Omit<typeof accessRequests.$inferSelect, "position">;
