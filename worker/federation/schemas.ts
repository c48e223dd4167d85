import * as z from "zod";
import type { PartnerRow } from "../../core/database/schema.ts";
import { instant, issuerName, jsonObject, text, timestamp, uniqueList } from "../../core/input/fields.ts";
import { expected } from "../../core/input/preconditions.ts";
import { AUDIENCE_CLAIMS } from "../../core/tokens/foreign-tokens.ts";
import { isBuiltInScope, OPENID_SCOPE } from "../../core/tokens/scopes.ts";
import { pageQuery } from "../http/paging.ts";
import type { CheckedKeys } from "./checks.ts";

const STATUSES = ["active", "suspended", "expired"] as const;

const changeable = {
  name: text(128),
  jwks_uri: z.string().trim().max(2048).describe("Where its keys are. Give this or `jwks`"),
  jwks: jsonObject.nullable().describe("Its key set, where no URL can be reached"),
  allowed_organizations: uniqueList(text(256), 100).describe("The values of `organization_id` to accept. Empty is all"),
  expires_at: instant("start").nullable(),
  audience: text(512).nullable().describe("What the partner's tokens must have in `aud`. Token exchange needs one"),
  audience_claim: z.enum(AUDIENCE_CLAIMS).describe("The claim that must have the audience. The default is `aud`"),
  allowed_scopes: uniqueList(
    text(128).refine((scope) => !isBuiltInScope(scope) && scope !== OPENID_SCOPE, "is a built-in scope"),
    100,
  ).describe("The resource scopes that its tokens can be exchanged for"),
  accepts_id_jag: z.boolean().describe("Its ID-JAG assertions get clients a person's token, with no consent page"),
};

export const partnerChanges = z
  .strictObject({ ...changeable, status: z.enum(["active", "suspended"]), expected })
  .partial()
  .meta({ id: "PartnerChanges" });
export type PartnerChanges = Omit<z.output<typeof partnerChanges>, "expected">;

export const newPartner = z
  .strictObject({
    ...z.object(changeable).partial().shape,
    name: changeable.name,
    issuer: issuerName.describe("Its tokens' `iss`. It is never fetched"),
  })
  .meta({ id: "NewPartner" });
export type NewPartner = z.output<typeof newPartner>;

export const partnerQuery = pageQuery.extend({ status: z.enum(STATUSES).optional() });

export const partnerSchema = z
  .object({
    id: z.guid(),
    name: z.string(),
    issuer: z.string(),
    jwks_uri: z.string().describe("Empty where the keys are in `jwks`"),
    jwks: jsonObject.nullable().optional(),
    audience_claim: z.enum(AUDIENCE_CLAIMS).optional(),
    allowed_organizations: z.array(z.string()),
    audience: z.string().nullable(),
    allowed_scopes: z.array(z.string()),
    accepts_id_jag: z.boolean().optional(),
    status: z.enum(STATUSES),
    expires_at: timestamp.nullable(),
    created_at: timestamp,
    updated_at: timestamp,
    warnings: z.array(z.string()).optional().describe("When keys are given or loaded: why any are left out"),
  })
  .meta({ id: "Partner" });

export function presentPartner(row: PartnerRow): z.output<typeof partnerSchema> {
  const isExpired = row.status === "active" && row.expiresAt !== null && row.expiresAt.getTime() <= Date.now();
  return {
    id: row.partnerId,
    name: row.name,
    issuer: row.issuer,
    jwks_uri: row.jwksUri,
    jwks: row.jwks as z.output<typeof jsonObject> | null,
    audience_claim: row.audienceClaim,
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
export function toColumns(fields: PartnerChanges, keys: CheckedKeys | undefined): Partial<PartnerRow> {
  const {
    name,
    audience_claim: audienceClaim,
    allowed_organizations: allowedOrganizations,
    expires_at: expiresAt,
    audience,
    allowed_scopes: allowedScopes,
    accepts_id_jag: acceptsIdJag,
    status,
  } = fields;
  const columns: Partial<PartnerRow> = {
    name,
    ...(keys && { jwksUri: keys.jwksUri ?? "", jwks: keys.jwks }),
    audienceClaim,
    allowedOrganizations,
    expiresAt,
    audience,
    allowedScopes,
    acceptsIdJag,
    status,
  };
  return Object.fromEntries(Object.entries(columns).filter(([, value]) => value !== undefined));
}
