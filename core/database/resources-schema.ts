import { bigint, boolean, integer, json, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { AUDIENCE_CLAIMS } from "../tokens/foreign-tokens.ts";
import type { GivenKeys } from "../tokens/key-sources.ts";
import { instant, safeInteger } from "./column-types.ts";

export const resourceIdentifiers = pgTable("resource_identifiers", {
  identifierKey: text().primaryKey(),
  organizationId: uuid().notNull(),
});

export const resources = pgTable("resources", {
  resourceId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  identifier: text().notNull(),
  identifierKey: text().notNull(),
  name: text().notNull(),
  scopes: text().array().notNull(),
  tokenTtlSeconds: integer().notNull(),
  requireDpop: boolean().notNull(),
  requireProvenActor: boolean().notNull(),
  hasSharedIssuer: boolean().notNull(),
  scopeDescriptions: json().$type<Record<string, string>>().notNull(),
  agentId: uuid(),
  mayCall: text().array().notNull(),
  authorizationDetailsTypes: text().array().notNull(),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const partners = pgTable("partners", {
  partnerId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  name: text().notNull(),
  issuer: text().notNull(),
  /** Empty where `jwks` has the keys. */
  jwksUri: text().notNull(),
  jwks: json().$type<GivenKeys>(),
  audienceClaim: text({ enum: AUDIENCE_CLAIMS }).notNull(),
  allowedOrganizations: text().array().notNull(),
  audience: text(),
  allowedScopes: text().array().notNull(),
  acceptsIdJag: boolean().notNull(),
  status: text({ enum: ["active", "suspended"] }).notNull(),
  expiresAt: timestamp(instant),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export type ResourceRow = Omit<typeof resources.$inferSelect, "position">;
export type PartnerRow = Omit<typeof partners.$inferSelect, "position">;
