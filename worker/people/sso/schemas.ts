import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import type { SsoRow } from "../../../core/database/people-schema.ts";
import { issuerText, text, timestamp } from "../../../core/input/fields.ts";
import { resourceScopes, role } from "../registry/index.ts";
import { addressesOf } from "./addresses.ts";

const MOST_GROUPS = 100;

const autoJoin = z
  .strictObject({ role, scopes: resourceScopes.default([]) })
  .meta({ id: "AutoJoin", description: "Anyone whom the provider lets sign in to this client joins with this" });

const groups = z
  .record(z.string().min(1).max(256), z.strictObject({ role, scopes: resourceScopes }).partial())
  .refine((given) => Object.keys(given).length <= MOST_GROUPS, `must have at most ${MOST_GROUPS} groups`)
  .meta({
    id: "GroupAccess",
    description: "By the group's name or id: what its members get, besides what an admin gave them",
  });

export const newSsoSetting = z
  .strictObject({
    issuer: issuerText,
    clientId: text(512),
    clientSecret: text(2_048).optional().describe("It may be left out if the issuer and the client stay the same"),
    autoJoin: autoJoin.nullable().optional(),
    groupsClaim: text(256).nullable().optional().describe("The default is `groups`, if there are any"),
    groups: groups.optional(),
    required: z.boolean().optional().describe("Links and passkeys are then not enough to sign in"),
  })
  .meta({ id: "NewSsoSetting" });
export type NewSsoSetting = z.output<typeof newSsoSetting>;

export const ssoSettingSchema = z
  .object({
    issuer: z.string(),
    clientId: z.string(),
    autoJoin: autoJoin.nullable(),
    groupsClaim: z.string().nullable(),
    groups,
    required: z.boolean(),
    redirectUri: z.string().describe("To register at the provider"),
    backchannelLogoutUri: z.string(),
    updatedAt: timestamp,
  })
  .meta({ id: "SsoSetting" });

export function presentSsoSetting(config: Config, row: SsoRow): z.output<typeof ssoSettingSchema> {
  const { organizationId, issuer, clientId, autoJoin, groupsClaim, groups, required } = row;
  const addresses = addressesOf(config, organizationId, issuer);
  return {
    issuer,
    clientId,
    autoJoin,
    groupsClaim,
    groups,
    required,
    ...addresses,
    updatedAt: row.updatedAt.toISOString(),
  };
}
