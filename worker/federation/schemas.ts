import * as z from "zod";
import type { PartnerRow } from "../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../core/input/described.ts";
import {
  changeTime,
  creationTime,
  instant,
  instantForm,
  issuerName,
  jsonObject,
  text,
  timestamp,
  uniqueList,
} from "../../core/input/fields.ts";
import { expected } from "../../core/input/preconditions.ts";
import { AUDIENCE_CLAIMS } from "../../core/tokens/foreign-tokens.ts";
import { isOnlyBuiltIn, OPENID_SCOPE } from "../../core/tokens/scopes.ts";
import { pageQuery } from "../http/paging.ts";
import type { CheckedKeys } from "./checks.ts";

const STATUSES = ["active", "suspended", "expired"] as const;

const changeable = {
  name: described(text(128), "A name for the partner, to show to people", "Example Partner"),
  jwks_uri: described(
    z.string().trim().max(2048),
    "The URL of the partner's public keys. Give this or `jwks`",
    "https://id.partner.example.com/jwks.json",
  ),
  jwks: described(
    jsonObject.nullable(),
    "The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used",
    EXAMPLE.keySet,
  ),
  allowed_organizations: described(
    uniqueList(text(256), 100),
    "The values of `organization_id` to accept in its tokens. An empty list accepts all",
    ["partner-org"],
  ),
  expires_at: described(
    instant("start").nullable(),
    `When the trust ends, or null for never. ${instantForm("start")}`,
    EXAMPLE.futureTime,
  ),
  audience: described(
    text(512).nullable(),
    "The audience that the partner's tokens must have, or null for any. Token exchange needs one",
    EXAMPLE.server,
  ),
  audience_claim: described(
    z.enum(AUDIENCE_CLAIMS),
    "The claim that must have the audience. The default is `aud`",
    "aud",
  ),
  allowed_scopes: described(
    uniqueList(
      text(128).refine((scope) => !isOnlyBuiltIn(scope) && scope !== OPENID_SCOPE, "is a built-in scope"),
      100,
    ),
    "The resource scopes that its tokens can be exchanged for",
    ["files:read"],
  ),
  accepts_id_jag: described(
    z.boolean(),
    "Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false",
    false,
  ),
};

export const partnerChanges = z
  .strictObject({
    ...changeable,
    status: described(
      z.enum(["active", "suspended"]),
      "`suspended` refuses the partner's tokens until it is `active` again",
      "suspended",
    ),
    expected,
  })
  .partial()
  .meta({ id: "PartnerChanges" });
export type PartnerChanges = Omit<z.output<typeof partnerChanges>, "expected">;

export const newPartner = z
  .strictObject({
    ...z.object(changeable).partial().shape,
    name: changeable.name,
    issuer: described(
      issuerName,
      "The `iss` of the partner's tokens. It is never fetched",
      "https://id.partner.example.com",
    ),
  })
  .meta({
    id: "NewPartner",
    examples: [
      {
        name: "Example Partner",
        issuer: "https://id.partner.example.com",
        jwks_uri: "https://id.partner.example.com/jwks.json",
      },
    ],
  });
export type NewPartner = z.output<typeof newPartner>;

export const partnerQuery = pageQuery.extend({
  status: described(z.enum(STATUSES).optional(), "Only the partners in this state", "active"),
});

export const partnerSchema = z
  .object({
    id: described(
      z.guid(),
      "The partner's id here. Its users are `partner:{id}:{sub}` in tokens and events",
      EXAMPLE.id,
    ),
    name: describedAs(changeable.name, z.string()),
    issuer: describedAs(newPartner.shape.issuer, z.string()),
    jwks_uri: described(
      z.string(),
      "The URL of the partner's public keys. It is empty where they are in `jwks`",
      "https://id.partner.example.com/jwks.json",
    ),
    jwks: describedAs(changeable.jwks, jsonObject.nullable().optional()),
    audience_claim: describedAs(changeable.audience_claim, z.enum(AUDIENCE_CLAIMS).optional()),
    allowed_organizations: describedAs(changeable.allowed_organizations, z.array(z.string())),
    audience: describedAs(changeable.audience, z.string().nullable()),
    allowed_scopes: describedAs(changeable.allowed_scopes, z.array(z.string())),
    accepts_id_jag: describedAs(changeable.accepts_id_jag, z.boolean().optional()),
    status: described(
      z.enum(STATUSES),
      "Its tokens are accepted only while it is `active`. It is `expired` once `expires_at` has passed",
      "active",
    ),
    expires_at: described(timestamp.nullable(), "When the trust ends. It is null if it never does", EXAMPLE.futureTime),
    created_at: creationTime,
    updated_at: changeTime,
    warnings: described(
      z.array(z.string()).optional(),
      "Why any of its keys are left out. It can be present only when keys have just been given or loaded",
      ["One key is left out"],
    ),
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
