import { bigint, bit, boolean, integer, jsonb, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { Json } from "../audit/events.ts";
import { instant, safeInteger } from "./column-types.ts";

export const auditChains = pgTable("audit_chains", {
  organizationId: uuid().primaryKey(),
  headSequence: bigint(safeInteger).notNull(),
  headHash: text().notNull(),
  prunedSequence: bigint(safeInteger).notNull(),
  prunedHash: text().notNull(),
});

export const auditEvents = pgTable("audit_events", {
  organizationId: uuid().notNull(),
  sequence: bigint(safeInteger).notNull(),
  eventId: uuid().notNull(),
  agentId: uuid(),
  actorId: text(),
  action: text().notNull(),
  outcome: text({ enum: ["success", "failure"] }).notNull(),
  ipAddress: text(),
  userAgent: text(),
  metadata: jsonb().$type<Record<string, Json>>().notNull(),
  timestamp: timestamp(instant).notNull(),
  previousHash: text().notNull(),
  hash: text().notNull(),
});

export const tokenCounts = pgTable("token_counts", {
  organizationId: uuid().notNull(),
  hour: timestamp(instant).notNull(),
  agentId: uuid().notNull(),
  count: integer().notNull(),
  lastIssuedAt: timestamp(instant),
});

/** Fixed by the trigger that fills `auditCounts`: an event's block is its sequence number over this, rounded down. */
export const EVENTS_PER_BLOCK = 5_000;

export const auditCounts = pgTable("audit_counts", {
  organizationId: uuid().notNull(),
  action: text().notNull(),
  outcome: text().notNull(),
  block: bigint({ mode: "number" }).notNull(),
  count: integer().notNull(),
});

/** Fixed by the triggers that keep `auditMentions`: how many sequence numbers one of its rows has bits for. */
export const BITS_PER_BLOCK = 1_024;

export const auditMentions = pgTable("audit_mentions", {
  organizationId: uuid().notNull(),
  block: bigint({ mode: "number" }).notNull(),
  term: text().notNull(),
  isSubject: boolean().notNull(),
  isActor: boolean().notNull(),
  action: text().notNull(),
  outcome: text().notNull(),
  bits: bit({ dimensions: BITS_PER_BLOCK }).notNull(),
});
