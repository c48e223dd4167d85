import * as z from "zod";
import { publicUrl, type Config } from "../../../core/config.ts";
import { CLIENT_ALGORITHMS } from "../../../core/crypto/client-keys.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import { BUILT_IN_SCOPES, OPENID_SCOPE, IDENTITY_SCOPES, OFFLINE_SCOPE } from "../../../core/tokens/scopes.ts";
import { CLIENT_METHODS } from "../../auth/client-methods/index.ts";
import type { Context } from "../../http/context.ts";
import { API } from "../../http/route.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import {
  AGENT_CLAIMS,
  enabledGrants,
  TOKEN_PATHS,
  ID_JAG_PROFILE,
  PERSON_CLAIMS,
  PERSON_GRANTS,
} from "../tokens/index.ts";

export const JWKS_PATH = "/.well-known/jwks.json";
export const AUTHORIZE_PATH = `${API}/oauth2/authorize`;
export const metadataSchema = z
  .looseObject({
    issuer: described(z.string(), "The `iss` of the tokens that this issuer signs", EXAMPLE.server),
    token_endpoint: described(z.string(), "The URL at which clients get tokens", `${EXAMPLE.server}/api/v1/token`),
    jwks_uri: described(
      z.string(),
      "The URL of the public keys that verify its tokens",
      `${EXAMPLE.server}${JWKS_PATH}`,
    ),
  })
  .meta({ id: "ServerMetadata" });

type Metadata = z.input<typeof metadataSchema>;

/** What an organization's own issuer has besides, or in place of, the shared one's. People log in only there. */
function ownMetadata(config: Config, organizationId: string): Partial<Metadata> {
  const issuer = organizationIssuer(config, organizationId);
  const methods = [...CLIENT_METHODS.map((method) => method.name), "none"];
  return {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
    registration_endpoint: `${issuer}/register`,
    scopes_supported: [...IDENTITY_SCOPES, OFFLINE_SCOPE, ...BUILT_IN_SCOPES],
    response_types_supported: ["code"],
    grant_types_supported: [...new Set([...enabledGrants(config, true), ...PERSON_GRANTS].map((grant) => grant.type))],
    code_challenge_methods_supported: ["S256"],
    authorization_response_iss_parameter_supported: true,
    backchannel_authentication_endpoint: `${issuer}/backchannel`,
    backchannel_token_delivery_modes_supported: ["poll"],
    backchannel_user_code_parameter_supported: false,
    client_id_metadata_document_supported: true,
    authorization_grant_profiles_supported: [ID_JAG_PROFILE],
    token_endpoint_auth_methods_supported: methods,
    revocation_endpoint_auth_methods_supported: methods,
  };
}

/** RFC 8414 §2: of the shared issuer, or of an organization's own. */
export function serverMetadata(config: Config, organizationId?: string): Metadata {
  const methods = CLIENT_METHODS.map((method) => method.name);
  return {
    issuer: config.OIDC_ISSUER,
    authorization_endpoint: publicUrl(config, AUTHORIZE_PATH),
    token_endpoint: publicUrl(config, TOKEN_PATHS.token),
    introspection_endpoint: publicUrl(config, TOKEN_PATHS.introspection),
    revocation_endpoint: publicUrl(config, TOKEN_PATHS.revocation),
    jwks_uri: publicUrl(config, JWKS_PATH),
    scopes_supported: [OPENID_SCOPE, ...BUILT_IN_SCOPES],
    // The list is required (§2) and must not be empty (§3.2). `none` is the type that gives no code and no token.
    response_types_supported: ["none"],
    // Left out, these two would mean that fragments and `request_uri` work.
    response_modes_supported: ["query"],
    request_uri_parameter_supported: false,
    grant_types_supported: enabledGrants(config).map((grant) => grant.type),
    token_endpoint_auth_methods_supported: methods,
    token_endpoint_auth_signing_alg_values_supported: CLIENT_ALGORITHMS,
    introspection_endpoint_auth_methods_supported: methods,
    introspection_endpoint_auth_signing_alg_values_supported: CLIENT_ALGORITHMS,
    revocation_endpoint_auth_methods_supported: methods,
    revocation_endpoint_auth_signing_alg_values_supported: CLIENT_ALGORITHMS,
    dpop_signing_alg_values_supported: CLIENT_ALGORITHMS,
    ...(organizationId !== undefined && ownMetadata(config, organizationId)),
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
    userinfo_endpoint: publicUrl(context.config, organizationId ? TOKEN_PATHS.userInfo : TOKEN_PATHS.agentInfo),
    claims_supported: [
      ...new Set([
        "iss",
        "sub",
        "aud",
        "iat",
        "exp",
        "organization_id",
        ...AGENT_CLAIMS,
        ...(organizationId ? PERSON_CLAIMS : []),
      ]),
    ],
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: [...new Set([...published.map((key) => key.alg), "RS256"])],
  };
}
