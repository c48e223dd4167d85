import { bigint, boolean, json, jsonb, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { JWK } from "jose";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS, type RuleAttribute } from "../agents/kinds.ts";
import type { ClaimPatterns } from "../agents/trust-rules.ts";
import type { Json } from "../audit/events.ts";
import type { AgentLimits } from "../limits/tiers.ts";
import { AUDIENCE_CLAIMS } from "../tokens/foreign-tokens.ts";
import type { GivenKeys } from "../tokens/key-sources.ts";
import { instant, safeInteger } from "./column-types.ts";

export const CREDENTIAL_STATUSES = ["active", "revoked"] as const;

export const agents = pgTable("agents", {
  agentId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  email: text().notNull(),
  agentType: text({ enum: AGENT_TYPES }).notNull(),
  version: text().notNull(),
  capabilities: text().array().notNull(),
  owner: text().notNull(),
  deploymentEnv: text({ enum: DEPLOYMENT_ENVS }).notNull(),
  status: text({ enum: AGENT_STATUSES }).notNull(),
  scopes: text().array().notNull(),
  name: text(),
  description: text(),
  endpoint: text(),
  metadata: json().$type<Record<string, Json>>(),
  isPublic: boolean().notNull(),
  mayDelegateTo: uuid().array().notNull(),
  acceptsDelegationFrom: uuid().array(),
  sponsorId: uuid(),
  redirectUris: text().array().notNull(),
  limits: jsonb().$type<AgentLimits>().notNull(),
  suspendedByAdmin: boolean().notNull(),
  /** False where `approvals:request` in `scopes` is a resource's own scope of that name. */
  hasBuiltInApprovalsScope: boolean().notNull(),
  withdrawn: text().array().notNull(),
  unconfirmed: jsonb().$type<Partial<Record<RuleAttribute, Json>>>().notNull(),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const credentials = pgTable("credentials", {
  credentialId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  agentId: uuid().notNull(),
  status: text({ enum: CREDENTIAL_STATUSES }).notNull(),
  verifier: text(),
  previousVerifier: text(),
  previousExpiresAt: timestamp(instant),
  createdAt: timestamp(instant).notNull(),
  expiresAt: timestamp(instant),
  revokedAt: timestamp(instant),
  rotatedAt: timestamp(instant),
  label: text(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const credentialUses = pgTable("credential_uses", {
  credentialId: uuid().primaryKey(),
  lastUsedAt: timestamp(instant).notNull(),
});

export const agentKeys = pgTable("agent_keys", {
  keyId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  agentId: uuid().notNull(),
  jwk: jsonb().$type<JWK>().notNull(),
  thumbprint: text().notNull(),
  createdAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const trustRules = pgTable("trust_rules", {
  ruleId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  agentId: uuid().notNull(),
  issuer: text().notNull(),
  audience: text().notNull(),
  subject: text().notNull(),
  claims: jsonb().$type<ClaimPatterns>().notNull(),
  jwksUri: text(),
  jwks: json().$type<GivenKeys>(),
  audienceClaim: text({ enum: AUDIENCE_CLAIMS }).notNull(),
  createdAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const didKeys = pgTable("did_keys", {
  agentId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  publicJwk: jsonb().$type<JWK>().notNull(),
  sealedPrivateJwk: text().notNull(),
  createdAt: timestamp(instant).notNull(),
});

/** Kept by a trigger on `agents`. */
export const marketplaceListings = pgTable("marketplace_listings", {
  agentId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  createdAt: timestamp(instant).notNull(),
  position: bigint({ mode: "number" }).notNull(),
  text: text().notNull(),
  publisher: text().notNull(),
  capabilities: text().array().notNull(),
});

export type AgentRow = Omit<typeof agents.$inferSelect, "position">;
export type CredentialRow = Omit<typeof credentials.$inferSelect, "position">;
export type AgentKeyRow = Omit<typeof agentKeys.$inferSelect, "position">;
export type TrustRuleRow = Omit<typeof trustRules.$inferSelect, "position">;
export type DidKeyRow = typeof didKeys.$inferSelect;
