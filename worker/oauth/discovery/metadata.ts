import * as z from "zod";
import { publicUrl, type Config } from "../../../core/config.ts";
import { CLIENT_ALGORITHMS } from "../../../core/crypto/client-keys.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import { BUILT_IN_SCOPES, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import { CLIENT_METHODS } from "../../auth/client-methods/index.ts";
import type { Context } from "../../http/context.ts";
import { API } from "../../http/route.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { AGENT_CLAIMS, enabledGrants, TOKEN_PATHS } from "../tokens/index.ts";

export const JWKS_PATH = "/.well-known/jwks.json";
export const AUTHORIZE_PATH = `${API}/oauth2/authorize`;
export const metadataSchema = z
  .looseObject({ issuer: z.string(), token_endpoint: z.string(), jwks_uri: z.string() })
  .meta({ id: "ServerMetadata" });

/** RFC 8414 §2: of the shared issuer, or of an organization's own. The two differ only in where tokens are got. */
export function serverMetadata(config: Config, organizationId?: string): z.input<typeof metadataSchema> {
  const ownIssuer = organizationId && organizationIssuer(config, organizationId);
  const methods = CLIENT_METHODS.map((method) => method.name);
  return {
    issuer: ownIssuer ?? config.OIDC_ISSUER,
    authorization_endpoint: publicUrl(config, AUTHORIZE_PATH),
    token_endpoint: ownIssuer ? `${ownIssuer}/token` : publicUrl(config, TOKEN_PATHS.token),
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
export async function openIdMetadata(
  context: Context,
  organizationId?: string,
): Promise<z.input<typeof metadataSchema>> {
  const { published } = await currentKeys(context);
  return {
    ...serverMetadata(context.config, organizationId),
    userinfo_endpoint: publicUrl(context.config, TOKEN_PATHS.agentInfo),
    claims_supported: ["iss", "sub", "aud", "iat", "exp", "organization_id", ...AGENT_CLAIMS],
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: [...new Set(published.map((key) => key.alg))],
  };
}
