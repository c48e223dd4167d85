import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import { ORGANIZATION_STATUSES, type OrganizationRow } from "../../../core/database/schema.ts";
import { text, timestamp } from "../../../core/input/fields.ts";
import { effectiveLimits, TIERS } from "../../../core/limits/tiers.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import { invitedPerson, personToName } from "../../people/registry/index.ts";

const LOCATION_HINTS = ["wnam", "enam", "sam", "weur", "eeur", "apac", "oc", "afr", "me"] as const;

const count = z.int().min(0).nullable();

export const limitsSchema = z
  .strictObject({
    maxAgents: count,
    maxCallsPerDay: count,
    maxTokensPerDay: count,
    maxTokensPerAgentPerMonth: count,
    maxWebhooks: count,
    retentionDays: z.int().min(1).max(36_500).nullable(),
    requestsPerMinute: z.int().min(1).nullable(),
  })
  .meta({ id: "Limits", description: "Null means no limit" });

const limitOverrides = limitsSchema.partial().meta({ id: "LimitOverrides", description: "These replace the tier's" });

export const newOrganization = z
  .strictObject({
    name: text(128),
    tier: z.enum(TIERS).default("free"),
    limits: limitOverrides.default({}),
    person: personToName.optional().describe("The first person, who is an admin"),
    locationHint: z.enum(LOCATION_HINTS).optional().describe("Where Cloudflare should put the organization's object"),
  })
  .meta({ id: "NewOrganization" });
export type NewOrganization = z.output<typeof newOrganization>;

export const organizationChanges = z
  .strictObject({
    name: text(128),
    tier: z.enum(TIERS),
    limits: limitOverrides.nullable().describe("Added to the earlier overrides; null drops them all"),
    status: z.enum(ORGANIZATION_STATUSES),
  })
  .partial()
  .meta({ id: "OrganizationChanges" });
export type OrganizationChanges = z.output<typeof organizationChanges>;

export const organizationSchema = z
  .object({
    organizationId: z.guid(),
    name: z.string(),
    tier: z.enum(TIERS),
    issuer: z.string().optional().describe("The organization's own issuer"),
    limits: limitsSchema,
    status: z.enum(ORGANIZATION_STATUSES),
    createdAt: timestamp,
  })
  .meta({ id: "Organization" });

export const ownOrganization = z
  .object({ organizationId: z.guid(), name: z.string(), tier: z.enum(TIERS), issuer: z.string() })
  .meta({ id: "OwnOrganization" });

export const adminSchema = z
  .object({ agentId: z.guid(), credentialId: z.guid(), clientId: z.guid(), clientSecret: z.string() })
  .meta({ id: "Admin" });
export type Admin = z.output<typeof adminSchema>;

export const createdOrganization = organizationSchema
  .extend({ admin: adminSchema, person: invitedPerson.optional() })
  .meta({ id: "FoundedOrganization" });

export function presentOrganization(config: Config, row: OrganizationRow): z.output<typeof organizationSchema> {
  const { organizationId, name, tier, status } = row;
  const limits = effectiveLimits(row, config.RATE_LIMIT_MAX_REQUESTS);
  const issuer = organizationIssuer(config, organizationId);
  return { organizationId, name, tier, issuer, limits, status, createdAt: row.createdAt.toISOString() };
}
