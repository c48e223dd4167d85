// The tables as queries see them. The files in migrations/ define them, with their keys, indexes and triggers.
import { bigint, bit, boolean, integer, json, jsonb, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { JWK } from "jose";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS, type RuleAttribute } from "../agents/kinds.ts";
import type { ClaimPatterns } from "../agents/trust-rules.ts";
import type { Json } from "../audit/events.ts";
import type { ClientPolicy } from "../clients/policy.ts";
import { TIERS, type AgentLimits, type Limits } from "../limits/tiers.ts";
import { REQUEST_STATUSES } from "../stored-secrets/moves.ts";
import type { AccessRule } from "../stored-secrets/rules.ts";
import { instant, safeInteger } from "./column-types.ts";

export const ORGANIZATION_STATUSES = ["active", "suspended"] as const;
export const CREDENTIAL_STATUSES = ["active", "revoked"] as const;
export const SYNC_STATUSES = ["UNKNOWN", "FRESH", "STALE", "ORPHANED"] as const;

export const organizations = pgTable("organizations", {
  organizationId: uuid().primaryKey(),
  handle: text().notNull(),
  name: text().notNull(),
  tier: text({ enum: TIERS }).notNull(),
  limitOverrides: jsonb().$type<Partial<Limits>>().notNull(),
  agentLimits: jsonb().$type<AgentLimits>().notNull(),
  clientPolicy: jsonb().$type<ClientPolicy>().notNull(),
  status: text({ enum: ORGANIZATION_STATUSES }).notNull(),
  prunesAfter: timestamp(instant),
  writer: uuid().notNull(),
  createdAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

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
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const partners = pgTable("partners", {
  partnerId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  name: text().notNull(),
  issuer: text().notNull(),
  jwksUri: text().notNull(),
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

export const trustRules = pgTable("trust_rules", {
  ruleId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  agentId: uuid().notNull(),
  issuer: text().notNull(),
  audience: text().notNull(),
  subject: text().notNull(),
  claims: jsonb().$type<ClaimPatterns>().notNull(),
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

export const webhooks = pgTable("webhooks", {
  webhookId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  name: text().notNull(),
  url: text().notNull(),
  events: text().array().notNull(),
  active: boolean().notNull(),
  disabledReason: text(),
  sealedSecrets: text().notNull(),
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

export const tokenCounts = pgTable("token_counts", {
  organizationId: uuid().notNull(),
  hour: timestamp(instant).notNull(),
  agentId: uuid().notNull(),
  count: integer().notNull(),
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

export const vaultDeletions = pgTable("vault_deletions", {
  path: text().primaryKey(),
  organizationId: uuid().notNull(),
  dueAt: timestamp(instant).notNull(),
});

export const records = pgTable("records", {
  recordId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  title: text().notNull(),
  store: text({ enum: ["builtin", "vault"] }).notNull(),
  sealedValue: text(),
  vaultPath: text(),
  vaultRevision: integer(),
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

// `position` only breaks ties in ordering, and Postgres assigns it.
export type OrganizationRow = Omit<typeof organizations.$inferSelect, "position">;
export type AgentRow = Omit<typeof agents.$inferSelect, "position">;
export type CredentialRow = Omit<typeof credentials.$inferSelect, "position">;
export type AgentKeyRow = Omit<typeof agentKeys.$inferSelect, "position">;
export type ResourceRow = Omit<typeof resources.$inferSelect, "position">;
export type PartnerRow = Omit<typeof partners.$inferSelect, "position">;
export type TrustRuleRow = Omit<typeof trustRules.$inferSelect, "position">;
export type DidKeyRow = typeof didKeys.$inferSelect;
export type WebhookRow = Omit<typeof webhooks.$inferSelect, "position">;
export type SubscriptionRow = typeof subscriptions.$inferSelect;
export type RecordRow = Omit<typeof records.$inferSelect, "position">;
export type AccessRequestRow = Omit<typeof accessRequests.$inferSelect, "position">;
