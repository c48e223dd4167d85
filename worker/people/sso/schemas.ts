import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import type { SsoRow } from "../../../core/database/people-schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, issuerText, text } from "../../../core/input/fields.ts";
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
    issuer: described(
      issuerText,
      "The issuer URL of the company's OpenID Connect provider, under which its discovery document is",
      "https://login.example.com",
    ),
    clientId: described(text(512), "The client id that the provider gave to this server", "example-client"),
    clientSecret: described(
      text(2_048).optional(),
      "That client's secret, which is never shown again. It may be left out if the issuer and the client stay the same",
      EXAMPLE.secret,
    ),
    autoJoin: autoJoin
      .nullable()
      .optional()
      .describe("What someone joins with who signs in at the provider uninvited. With null, no one joins that way"),
    groupsClaim: described(
      text(256).nullable().optional(),
      "The claim that lists a person's groups. The default is `groups`, if any are named here",
      "groups",
    ),
    groups: groups.optional(),
    required: described(
      z.boolean().optional(),
      "Whether people must sign in at the provider, so that links and passkeys are not enough. The default is false",
      false,
    ),
  })
  .meta({ id: "NewSsoSetting" });
export type NewSsoSetting = z.output<typeof newSsoSetting>;

export const ssoSettingSchema = z
  .object({
    issuer: describedAs(newSsoSetting.shape.issuer, z.string()),
    clientId: describedAs(newSsoSetting.shape.clientId, z.string()),
    autoJoin: describedAs(newSsoSetting.shape.autoJoin, autoJoin.nullable()),
    groupsClaim: described(
      z.string().nullable(),
      "The claim that lists a person's groups. It is null if groups are not read",
      "groups",
    ),
    groups,
    required: describedAs(newSsoSetting.shape.required, z.boolean()),
    redirectUri: described(
      z.string(),
      "The redirect URI to register at the provider",
      `${EXAMPLE.ownIssuer}/sso/example-provider/callback`,
    ),
    backchannelLogoutUri: described(
      z.string(),
      "The URL to register at the provider, so that a logout there ends sessions here",
      `${EXAMPLE.ownIssuer}/sso/example-provider/logout`,
    ),
    updatedAt: changeTime,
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
