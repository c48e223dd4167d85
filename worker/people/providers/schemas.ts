import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import type { ProviderRow } from "../../../core/database/providers-schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, creationTime, issuerText, text, uniqueList, uuid } from "../../../core/input/fields.ts";
import { expected } from "../../../core/input/preconditions.ts";
import { LONGEST_GIVEN_URL } from "../../../core/input/urls.ts";
import { redirectUriOf } from "../../../core/providers/addresses.ts";
import { AUTH_METHODS, PRESET_NAMES } from "../../../core/providers/presets.ts";
import { identifier } from "../../oauth/resources/index.ts";

const SITE = "https://calendar.example.com";

// RFC 6749 §3.1 and §3.2
const endpoint = text(LONGEST_GIVEN_URL).refine((url) => !url.includes("#"), "must not have a fragment");

// RFC 6749 §3.3. Slack and GitHub separate scopes with commas.
const scope = z
  .string()
  .max(256, { abort: true })
  .regex(/^[!#-+\--[\]-~]+$/, "must be one scope, in printable ASCII without spaces, commas, quotes or backslashes");

const clientCredential = (longest: number): z.ZodString =>
  text(longest).refine((value) => !/\p{Cc}/u.test(value), "must have no control characters");

const changeable = {
  name: described(text(128), "A name to show to people, as on the connect page", "Calendar"),
  authorizationEndpoint: described(
    endpoint,
    "Where a person's browser is sent to consent. Parameters in its query are kept",
    `${SITE}/authorize`,
  ),
  tokenEndpoint: described(endpoint, "Where codes and refresh tokens are sent", `${SITE}/token`),
  revocationEndpoint: described(
    endpoint.nullable(),
    "Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten",
    `${SITE}/revoke`,
  ),
  issuer: described(
    issuerText.nullable(),
    "If it is set, the provider must send it as `iss` with each code (RFC 9207)",
    SITE,
  ),
  clientId: described(clientCredential(512), "The id of the client that you registered at the provider", "agentidp"),
  clientSecret: described(clientCredential(2_048), "That client's secret. It is never shown again", EXAMPLE.secret),
  tokenEndpointAuthMethod: described(
    z.enum(AUTH_METHODS),
    "How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset",
    "client_secret_basic",
  ),
  scopes: described(uniqueList(scope, 50), "The provider's scopes that each person is asked for", ["calendar.read"]),
  agentIds: described(uniqueList(uuid, 100), "The agents that may get people's access tokens", [EXAMPLE.agentId]),
};

const fixed = {
  identifier: described(
    identifier,
    "An absolute URI that agents send as `resource`. No resource of the organization may have it",
    `${SITE}/api`,
  ),
  preset: described(
    z.enum(PRESET_NAMES),
    "Fills in the name, the identifier and the endpoints that are left out, and follows that vendor's quirks",
    "google",
  ),
};

export const newProvider = z
  .strictObject({ ...changeable, ...fixed })
  .partial()
  .extend({
    clientId: changeable.clientId,
    clientSecret: changeable.clientSecret,
    scopes: changeable.scopes.default([]),
    agentIds: changeable.agentIds.default([]),
  })
  .meta({ id: "NewProvider" });
export type NewProvider = z.output<typeof newProvider>;

export const providerChanges = z
  .strictObject({ ...changeable, expected })
  .partial()
  .meta({ id: "ProviderChanges" });
export type ProviderChanges = Omit<z.output<typeof providerChanges>, "expected">;

export const providerSchema = z
  .object({
    providerId: described(z.guid(), "The provider's id in this API's paths", EXAMPLE.id),
    name: describedAs(changeable.name, z.string()),
    identifier: describedAs(fixed.identifier, z.string()),
    preset: described(z.enum(PRESET_NAMES).nullable(), "The vendor whose quirks are followed, if any", "google"),
    authorizationEndpoint: describedAs(changeable.authorizationEndpoint, z.string()),
    tokenEndpoint: describedAs(changeable.tokenEndpoint, z.string()),
    revocationEndpoint: describedAs(changeable.revocationEndpoint, z.string().nullable()),
    issuer: describedAs(changeable.issuer, z.string().nullable()),
    clientId: describedAs(changeable.clientId, z.string()),
    hasClientSecret: described(
      z.boolean(),
      "False after an endpoint has moved to another origin without a `clientSecret`. No one can connect until one is set",
      true,
    ),
    tokenEndpointAuthMethod: changeable.tokenEndpointAuthMethod,
    scopes: describedAs(changeable.scopes, z.array(z.string())),
    agentIds: describedAs(changeable.agentIds, z.array(z.guid())),
    redirectUri: described(
      z.string(),
      "The address to register at the provider. Each provider has its own",
      `${EXAMPLE.ownIssuer}/providers/${EXAMPLE.id}/callback`,
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
  })
  .meta({ id: "Provider" });

export function presentProvider(config: Config, row: ProviderRow): z.output<typeof providerSchema> {
  const { providerId, name, preset, authorizationEndpoint, tokenEndpoint, revocationEndpoint, issuer } = row;
  const { clientId, tokenEndpointAuthMethod, scopes, agentIds } = row;
  return {
    ...{ providerId, name, identifier: row.identifier, preset, authorizationEndpoint, tokenEndpoint },
    ...{ revocationEndpoint, issuer, clientId, hasClientSecret: row.sealedClientSecret !== null },
    ...{ tokenEndpointAuthMethod, scopes, agentIds },
    redirectUri: redirectUriOf(config, row.organizationId, providerId),
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}
