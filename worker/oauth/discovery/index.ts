import * as z from "zod";
import { publicUrl, type Config } from "../../../core/config.ts";
import { CLIENT_ALGORITHMS } from "../../../core/crypto/client-keys.ts";
import { BUILT_IN_SCOPES, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import { CLIENT_METHODS } from "../../auth/client-methods/index.ts";
import type { Context } from "../../http/context.ts";
import { oauthRefusal } from "../../http/refusals.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { keySetSchema } from "../../signing/jwt.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { AGENT_CLAIMS, enabledGrants, TOKEN_PATHS } from "../tokens/index.ts";

const JWKS_PATH = "/.well-known/jwks.json";
const AUTHORIZE_PATH = `${API}/oauth2/authorize`;
const CACHED = "public, max-age=300";

const metadataSchema = z
  .looseObject({ issuer: z.string(), token_endpoint: z.string(), jwks_uri: z.string() })
  .meta({ id: "ServerMetadata" });

/** RFC 8414 §2. */
function serverMetadata(config: Config): z.input<typeof metadataSchema> {
  const methods = CLIENT_METHODS.map((method) => method.name);
  return {
    issuer: config.OIDC_ISSUER,
    authorization_endpoint: publicUrl(config, AUTHORIZE_PATH),
    token_endpoint: publicUrl(config, TOKEN_PATHS.token),
    introspection_endpoint: publicUrl(config, TOKEN_PATHS.introspection),
    revocation_endpoint: publicUrl(config, TOKEN_PATHS.revocation),
    jwks_uri: publicUrl(config, JWKS_PATH),
    scopes_supported: [OPENID_SCOPE, ...BUILT_IN_SCOPES],
    response_types_supported: [],
    grant_types_supported: enabledGrants(config).map((grant) => grant.type),
    token_endpoint_auth_methods_supported: methods,
    token_endpoint_auth_signing_alg_values_supported: CLIENT_ALGORITHMS,
    introspection_endpoint_auth_methods_supported: methods,
    introspection_endpoint_auth_signing_alg_values_supported: CLIENT_ALGORITHMS,
    revocation_endpoint_auth_methods_supported: methods,
    revocation_endpoint_auth_signing_alg_values_supported: CLIENT_ALGORITHMS,
    dpop_signing_alg_values_supported: CLIENT_ALGORITHMS,
  };
}

/** OpenID Connect Discovery §3. */
async function openIdMetadata(context: Context): Promise<z.input<typeof metadataSchema>> {
  const { published } = await currentKeys(context);
  return {
    ...serverMetadata(context.config),
    userinfo_endpoint: publicUrl(context.config, TOKEN_PATHS.agentInfo),
    claims_supported: ["iss", "sub", "aud", "iat", "exp", "organization_id", ...AGENT_CLAIMS],
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: [...new Set(published.map((key) => key.alg))],
  };
}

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

const getKeySet = route({
  method: "GET",
  path: JWKS_PATH,
  aliases: ["/oidc/jwks"],
  operationId: "getKeySet",
  summary: "The keys that verify tokens, and the next one",
  access: "public",
  response: keySetSchema,
  async handle(context) {
    context.headers["Cache-Control"] = CACHED;
    return { keys: (await currentKeys(context)).published };
  },
});

const authorize = route({
  method: "GET",
  path: AUTHORIZE_PATH,
  operationId: "authorize",
  summary: "Always refuses",
  description: "Agents do not log in through a browser, but some clients reject metadata without this endpoint.",
  access: "public",
  errorFormat: "oauth",
  errors: { 400: ["unsupported_response_type"] },
  handle() {
    throw oauthRefusal("unsupported_response_type", "This server has no browser login: use the token endpoint");
  },
});

export const discoveryFeature: Feature = {
  name: "Discovery",
  routes: [getServerMetadata, getOpenIdConfiguration, getKeySet, authorize],
};
