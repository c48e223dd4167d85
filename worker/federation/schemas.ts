import * as z from "zod";
import type { PartnerRow } from "../../core/database/schema.ts";
import { instant, issuerText, text, timestamp, uniqueList } from "../../core/input/fields.ts";
import { isBuiltInScope, OPENID_SCOPE } from "../../core/tokens/scopes.ts";
import { pageQuery } from "../http/paging.ts";

const STATUSES = ["active", "suspended", "expired"] as const;

const changeable = {
  name: text(128),
  jwks_uri: z.string().trim().max(2048),
  allowed_organizations: uniqueList(text(256), 100).describe("The values of `organization_id` to accept. Empty is all"),
  expires_at: instant("start").nullable(),
  audience: text(512).nullable().describe("What the partner's tokens must have in `aud`. Token exchange needs one"),
  allowed_scopes: uniqueList(
    text(128).refine((scope) => !isBuiltInScope(scope) && scope !== OPENID_SCOPE, "is a built-in scope"),
    100,
  ).describe("The resource scopes that its tokens can be exchanged for"),
  accepts_id_jag: z.boolean().describe("Its ID-JAG assertions get clients a person's token, with no consent page"),
};

export const partnerChanges = z
  .strictObject({ ...changeable, status: z.enum(["active", "suspended"]) })
  .partial()
  .meta({ id: "PartnerChanges" });
export type PartnerChanges = z.output<typeof partnerChanges>;

export const newPartner = z
  .strictObject({
    ...z.object(changeable).partial().shape,
    name: changeable.name,
    issuer: issuerText,
    jwks_uri: changeable.jwks_uri,
  })
  .meta({ id: "NewPartner" });
export type NewPartner = z.output<typeof newPartner>;

export const partnerQuery = pageQuery.extend({ status: z.enum(STATUSES).optional() });

export const partnerSchema = z
  .object({
    id: z.guid(),
    name: z.string(),
    issuer: z.string(),
    jwks_uri: z.string(),
    allowed_organizations: z.array(z.string()),
    audience: z.string().nullable(),
    allowed_scopes: z.array(z.string()),
    accepts_id_jag: z.boolean().optional(),
    status: z.enum(STATUSES),
    expires_at: timestamp.nullable(),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: "Partner" });

export function presentPartner(row: PartnerRow): z.output<typeof partnerSchema> {
  const isExpired = row.status === "active" && row.expiresAt !== null && row.expiresAt.getTime() <= Date.now();
  return {
    id: row.partnerId,
    name: row.name,
    issuer: row.issuer,
    jwks_uri: row.jwksUri,
    allowed_organizations: row.allowedOrganizations,
    audience: row.audience,
    allowed_scopes: row.allowedScopes,
    accepts_id_jag: row.acceptsIdJag,
    status: isExpired ? "expired" : row.status,
    expires_at: row.expiresAt?.toISOString() ?? null,
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
  };
}

/** The given fields, under their columns' names. */
export function toColumns(fields: PartnerChanges): Partial<PartnerRow> {
  const {
    name,
    jwks_uri: jwksUri,
    allowed_organizations: allowedOrganizations,
    expires_at: expiresAt,
    audience,
    allowed_scopes: allowedScopes,
    accepts_id_jag: acceptsIdJag,
    status,
  } = fields;
  const columns: Partial<PartnerRow> = {
    name,
    jwksUri,
    allowedOrganizations,
    expiresAt,
    audience,
    allowedScopes,
    acceptsIdJag,
    status,
  };
  return Object.fromEntries(Object.entries(columns).filter(([, value]) => value !== undefined));
}
