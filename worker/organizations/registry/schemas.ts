import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import { ORGANIZATION_STATUSES, type OrganizationRow } from "../../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { creationTime, text } from "../../../core/input/fields.ts";
import { effectiveLimits, TIERS } from "../../../core/limits/tiers.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import { invitedPerson, personToName } from "../../people/registry/index.ts";

const LOCATION_HINTS = ["wnam", "enam", "sam", "weur", "eeur", "apac", "oc", "afr", "me"] as const;

const count = z.int().min(0).nullable();

const limitsSchema = z
  .strictObject({
    maxAgents: described(count, "The most agents, not counting decommissioned ones. Null means no limit", 100),
    maxCallsPerDay: described(
      count,
      "The most API calls in a day (UTC), not counting token requests. Null means no limit",
      1000,
    ),
    maxTokensPerDay: described(count, "The most tokens issued in a day (UTC). Null means no limit", 5000),
    maxTokensPerAgentPerMonth: described(
      count,
      "The most tokens for any one agent in a month (UTC). Null means no limit",
      10000,
    ),
    maxWebhooks: described(count, "The most webhook subscriptions. Null means no limit", 10),
    retentionDays: described(
      z.int().min(1).max(36_500).nullable(),
      "How many days audit events are kept. Null keeps them for good",
      90,
    ),
    requestsPerMinute: described(
      z.int().min(1).nullable(),
      "The most requests in a minute from any one agent. Null means no limit",
      100,
    ),
  })
  .meta({ id: "Limits", description: "Null means no limit" });

const limitOverrides = limitsSchema.partial().meta({ id: "LimitOverrides", description: "These replace the tier's" });

/** Several answers have these. */
export const organizationFields = {
  organizationId: described(
    z.guid(),
    "The organization's id, which its tokens have as `organization_id`",
    EXAMPLE.organizationId,
  ),
  name: described(z.string(), "The organization's name, as people see it when they sign in", "Example Corp"),
  tier: described(z.enum(TIERS), "The organization's plan, which sets its limits", "pro"),
  limits: limitsSchema.describe("The limits in force: the tier's, with any overrides by the operator"),
};
const issuer = described(
  z.string(),
  "The organization's own issuer, at which people and their clients log in",
  EXAMPLE.ownIssuer,
);
const status = described(
  z.enum(ORGANIZATION_STATUSES),
  "Suspending an organization ends its tokens, and it gets no more until it is `active` again",
  "active",
);

export const newOrganization = z
  .strictObject({
    name: describedAs(organizationFields.name, text(128)),
    tier: organizationFields.tier.default("free"),
    limits: limitOverrides
      .default({})
      .describe("Limits that replace the tier's. One that is left out stays the tier's"),
    person: personToName
      .optional()
      .describe("The first person, who is an admin. Without one, the organization has only its admin agent"),
    locationHint: described(
      z.enum(LOCATION_HINTS).optional(),
      "The region in which Cloudflare should keep the organization's Durable Object. By default Cloudflare chooses",
      "weur",
    ),
  })
  .meta({ id: "NewOrganization" });
export type NewOrganization = z.output<typeof newOrganization>;

export const organizationChanges = z
  .strictObject({
    name: describedAs(organizationFields.name, text(128)),
    tier: organizationFields.tier,
    limits: limitOverrides
      .nullable()
      .describe("Limits that replace the tier's. They are added to the earlier overrides, and null drops them all"),
    status,
  })
  .partial()
  .meta({ id: "OrganizationChanges" });
export type OrganizationChanges = z.output<typeof organizationChanges>;

export const organizationSchema = z
  .object({
    organizationId: organizationFields.organizationId,
    name: organizationFields.name,
    tier: organizationFields.tier,
    issuer: issuer.optional(),
    limits: organizationFields.limits,
    status,
    createdAt: creationTime,
  })
  .meta({ id: "Organization" });

export const ownOrganization = z
  .object({
    organizationId: organizationFields.organizationId,
    name: organizationFields.name,
    tier: organizationFields.tier,
    issuer,
  })
  .meta({ id: "OwnOrganization" });

export const adminSchema = z
  .object({
    agentId: described(z.guid(), "The id of the new admin agent", EXAMPLE.agentId),
    credentialId: described(z.guid(), "The id by which its secret is rotated or revoked", EXAMPLE.id),
    clientId: described(z.guid(), "What to send as `client_id`. It is the same as `agentId`", EXAMPLE.agentId),
    clientSecret: described(z.string(), "What to send as `client_secret`. It is shown only this once", EXAMPLE.secret),
  })
  .meta({ id: "Admin" });
export type Admin = z.output<typeof adminSchema>;

export const createdOrganization = organizationSchema
  .extend({
    admin: adminSchema.describe("The organization's first admin agent, with its secret"),
    person: invitedPerson
      .optional()
      .describe("The first person, with their sign-in link. It is absent if none was named"),
  })
  .meta({ id: "FoundedOrganization" });

export function presentOrganization(config: Config, row: OrganizationRow): z.output<typeof organizationSchema> {
  const { organizationId, name, tier, status } = row;
  const limits = effectiveLimits(row, config.RATE_LIMIT_MAX_REQUESTS);
  const issuer = organizationIssuer(config, organizationId);
  return { organizationId, name, tier, issuer, limits, status, createdAt: row.createdAt.toISOString() };
}
