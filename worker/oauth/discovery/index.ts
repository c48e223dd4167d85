import { notFound } from "../../../core/errors.ts";
import { hasHandle } from "../../../core/ids.ts";
import { organizationIdParams } from "../../../core/input/fields.ts";
import type { Context } from "../../http/context.ts";
import { oauthRefusal } from "../../http/refusals/index.ts";
import { route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { publishedKeys } from "../../signing/id-token-keys.ts";
import { keySetSchema } from "../../signing/jwt.ts";
import { AUTHORIZE_PATH, JWKS_PATH, metadataSchema, openIdMetadata, serverMetadata } from "./metadata.ts";

const CACHED = "public, max-age=300";

const getServerMetadata = route({
  method: "GET",
  path: "/.well-known/oauth-authorization-server",
  operationId: "getServerMetadata",
  summary: "Authorization server metadata (RFC 8414)",
  access: "public",
  response: metadataSchema,
  handle(context) {
    context.headers["Cache-Control"] = CACHED;
    return serverMetadata(context.config);
  },
});

const getOpenIdConfiguration = route({
  method: "GET",
  path: "/.well-known/openid-configuration",
  aliases: ["/oidc/.well-known/openid-configuration"],
  operationId: "getOpenIdConfiguration",
  summary: "OpenID Provider metadata",
  access: "public",
  response: metadataSchema,
  handle(context) {
    context.headers["Cache-Control"] = CACHED;
    return openIdMetadata(context);
  },
});

/** An organization is never deleted, so an isolate asks its object once. */
const knownOrganizations = new Set<string>();
const MOST_KNOWN = 10_000;

async function checkOrganization(context: Context, id: string): Promise<void> {
  if (!knownOrganizations.has(id)) {
    if (!hasHandle(id)) throw notFound("organization");
    const { organizationId } = await askOrganization(context, id, (object) => object.standing(), { idempotent: true });
    if (organizationId !== id) throw notFound("organization");
    if (knownOrganizations.size >= MOST_KNOWN) knownOrganizations.clear();
    knownOrganizations.add(id);
  }
  context.headers["Cache-Control"] = CACHED;
}

const OF_ORGANIZATION = {
  method: "GET",
  access: "public",
  params: organizationIdParams,
  response: metadataSchema,
  errors: { 404: ["ORGANIZATION_NOT_FOUND"] },
} as const;

const getOrganizationServerMetadata = route({
  ...OF_ORGANIZATION,
  path: "/.well-known/oauth-authorization-server/o/{id}",
  operationId: "getOrganizationServerMetadata",
  summary: "Authorization server metadata of an organization's own issuer (RFC 8414)",
  async handle(context, { params: { id } }) {
    await checkOrganization(context, id);
    return serverMetadata(context.config, id);
  },
});

const getOrganizationOpenIdConfiguration = route({
  ...OF_ORGANIZATION,
  path: "/o/{id}/.well-known/openid-configuration",
  // RFC 8414 §5
  aliases: ["/.well-known/openid-configuration/o/{id}"],
  operationId: "getOrganizationOpenIdConfiguration",
  summary: "OpenID Provider metadata of an organization's own issuer",
  async handle(context, { params: { id } }) {
    await checkOrganization(context, id);
    return openIdMetadata(context, id);
  },
});

const getKeySet = route({
  method: "GET",
  path: JWKS_PATH,
  aliases: ["/oidc/jwks"],
  operationId: "getKeySet",
  summary: "The keys that verify tokens, and the next one",
  access: "public",
  response: keySetSchema,
  async handle(context) {
    const { keys, isWhole } = await publishedKeys(context);
    if (isWhole) context.headers["Cache-Control"] = CACHED;
    return { keys };
  },
});

const authorize = route({
  method: "GET",
  path: AUTHORIZE_PATH,
  operationId: "authorize",
  summary: "Gives no code and no token",
  description:
    "Agents do not log in through a browser, but some clients reject metadata without this endpoint. It takes only `response_type=none`, and never redirects.",
  access: "public",
  errorFormat: "oauth",
  errors: { 400: ["unsupported_response_type", "invalid_request"] },
  handle({ request }) {
    const query = new URL(request.url).searchParams;
    if (query.get("response_type") !== "none")
      throw oauthRefusal(
        "unsupported_response_type",
        "The shared issuer has no browser login: use the token endpoint, or the organization's own issuer",
      );
    if (query.get("redirect_uri"))
      throw oauthRefusal("invalid_request", "No client has a redirect_uri at the shared issuer");
  },
});

export const discoveryFeature: Feature = {
  name: "Discovery",
  routes: [
    getServerMetadata,
    getOpenIdConfiguration,
    getOrganizationServerMetadata,
    getOrganizationOpenIdConfiguration,
    getKeySet,
    authorize,
  ],
};
