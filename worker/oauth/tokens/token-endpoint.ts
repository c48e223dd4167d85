import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import { handleOf } from "../../../core/ids.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { organizationIdParams } from "../../../core/input/fields.ts";
import { SECOND } from "../../../core/time.ts";
import { accessTokenClaims } from "../../../core/tokens/access-token-claims.ts";
import { isOurIssuer } from "../../../core/tokens/issuers.ts";
import { splitScope } from "../../../core/tokens/scopes.ts";
import type {
  ClientProof,
  GrantRequest,
  HandOver,
  LoginRequest,
  TokenGrant,
  TokenRequest,
} from "../../../durable-objects/organization/index.ts";
import { signAccessToken } from "../../auth/access-tokens.ts";
import { readClientProof } from "../../auth/client-methods/index.ts";
import { readPossession } from "../../auth/dpop.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient, oauthRefusal, rateHeaders } from "../../http/refusals/index.ts";
import { API, route, TOKEN_PATH, type Route } from "../../http/route.ts";
import { askAdmission } from "../../objects/admissions.ts";
import { rs256Keys } from "../../signing/id-token-keys.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { ciba } from "./grants/ciba.ts";
import { clientCredentials } from "./grants/client-credentials.ts";
import { ACCESS_TOKEN, type Grant, MisusedToken, type TokenRequestForm, tokenRequestForm } from "./grants/grant.ts";
import { jwtBearer } from "./grants/jwt-bearer.ts";
import { tokenExchange } from "./grants/token-exchange.ts";
import { signIdToken } from "./openid.ts";
import { admitForPerson, findPersonGrant, PERSON_GRANTS } from "./person-tokens.ts";
import { presentHandOver } from "./provider-tokens.ts";

const GRANTS = [clientCredentials, tokenExchange, jwtBearer, ciba];
const MOST_RESOURCES = 10;

export function enabledGrants(config: Config, isOwnIssuer = false): Grant[] {
  return GRANTS.filter((grant) => (isOwnIssuer || !grant.needsOwnIssuer) && (grant.isEnabled?.(config) ?? true));
}

function findGrant(config: Config, type: string, isOwnIssuer: boolean): Grant {
  const [grants, others] = [enabledGrants(config, isOwnIssuer), isOwnIssuer ? PERSON_GRANTS : []];
  const grant = grants.find((candidate) => candidate.type === type);
  if (grant) return grant;
  throw oauthRefusal(
    "unsupported_grant_type",
    `grant_type must be one of: ${[...new Set([...grants, ...others].map((each) => each.type))].join(", ")}`,
  );
}

function requestedResources(config: Config, { resource = [], audience = [] }: TokenRequestForm): string[] | undefined {
  const named = [...new Set([...resource, ...audience])];
  if (named.length === 0) return undefined;
  if (named.length > MOST_RESOURCES)
    throw oauthRefusal("invalid_target", `A token is for at most ${MOST_RESOURCES} resources`);
  const others = named.filter((identifier) => !isOurIssuer(config, identifier));
  if (others.length === 0 || others.length === named.length) return others;
  // A resource sees the tokens that it is sent. If one were also for this API, it could act here as its caller.
  throw oauthRefusal("invalid_target", "A token is for this API or for resources, not for both");
}

function admit(context: Context, request: TokenRequest): Promise<TokenGrant | HandOver> {
  return askAdmission(context, "token", request);
}

async function prepareGrant(
  context: Context,
  grant: Grant,
  form: TokenRequestForm,
  login: LoginRequest<ClientProof>,
): Promise<GrantRequest> {
  try {
    return await grant.prepare(context, form, login);
  } catch (error) {
    if (!(error instanceof MisusedToken)) throw error;
    // The object is called only to record the misuse, and always refuses. The caller gets this error instead.
    await admit(context, { ...login, grant: { type: "refused", denial: error.denial }, scopes: [] }).catch(
      () => undefined,
    );
    throw error.answer;
  }
}

const tokenResponse = z
  .object({
    access_token: described(z.string(), "The signed JWT to send in the `Authorization` header", EXAMPLE.jwt),
    token_type: described(
      z.enum(["Bearer", "DPoP"]),
      "The scheme to send it with: `DPoP` if it is bound to a key, and otherwise `Bearer`",
      "Bearer",
    ),
    expires_in: described(z.int(), "How many seconds from now the access token expires", 3600),
    scope: described(z.string(), "The scopes that were granted, separated by spaces", "agents:read"),
    id_token: described(
      z.string().optional(),
      "An OpenID Connect ID token. It is present only with the scope `openid`",
      EXAMPLE.jwt,
    ),
    refresh_token: described(
      z.string().optional(),
      "Gets the next access token of a person's grant, and replaces any earlier one. An agent's own login has none",
      "example-refresh-token",
    ),
    issued_token_type: described(
      z.string().optional(),
      "What kind of token was issued (RFC 8693 §3). It is present only for token exchange",
      ACCESS_TOKEN,
    ),
    authorization_details: accessTokenClaims.shape.authorization_details,
  })
  .meta({ id: "TokenResponse" });

type Asked = Pick<TokenRequest, "scopes" | "resources">;
type Granted = ((TokenGrant & { refreshToken?: string | undefined }) | HandOver) & {
  issuedTokenType?: string | undefined;
};

const askedBy = (config: Config, form: TokenRequestForm): Asked => ({
  scopes: splitScope(form.scope ?? ""),
  resources: requestedResources(config, form),
});

async function admitForAgent(context: Context, form: TokenRequestForm, issuerId: string | undefined): Promise<Granted> {
  const grant = findGrant(context.config, form.grant_type, issuerId !== undefined);
  const proof = grant.readProof?.(context, form) ?? readClientProof(context, form);
  if (!proof)
    throw invalidClient("no_credentials", "Send Basic credentials, client_id with client_secret, or client_assertion");
  if (issuerId !== undefined && handleOf(issuerId) !== handleOf(proof.agentId)) throw invalidClient("unknown_client");
  const login = { proof, origin: context.origin, possession: await readPossession(context) };
  const request = {
    ...login,
    issuerId,
    grant: await prepareGrant(context, grant, form, login),
    ...askedBy(context.config, form),
  };
  const [granted] = await Promise.all([admit(context, request), currentKeys(context)]);
  return Object.assign(granted, { issuedTokenType: grant.issuedTokenType });
}

/** `issuerId` is the organization at whose own endpoint the request came. */
async function grantToken(
  context: Context,
  form: TokenRequestForm,
  issuerId?: string,
): Promise<z.output<typeof tokenResponse>> {
  const { config } = context;
  const forPerson = issuerId !== undefined && findPersonGrant(form);
  // The keys are read first for a person: a code or an approval that is spent must not then fail for want of them.
  if (forPerson || form.grant_type === ciba.type) await rs256Keys(context);
  const granted: Granted = await (forPerson
    ? admitForPerson(context, issuerId, forPerson, form, askedBy(config, form))
    : admitForAgent(context, form, issuerId));
  context.organizationId = granted.organizationId;
  Object.assign(context.headers, rateHeaders(granted.rate));
  if ("sealedAccessToken" in granted)
    return { ...(await presentHandOver(config, granted)), issued_token_type: granted.issuedTokenType };
  const keys = await currentKeys(context);
  const wantsRs256 = (form.id_token_signed_response_alg ?? granted.idTokenAlgorithm) === "RS256";

  return {
    access_token: await signAccessToken(config, keys, granted),
    token_type: granted.jkt === undefined ? "Bearer" : "DPoP",
    expires_in: Math.floor((granted.expiresAt - (granted.repeatedAt ?? granted.issuedAt)) / SECOND),
    scope: granted.scope,
    id_token:
      (granted.profile ?? granted.identity) &&
      (await signIdToken(config, wantsRs256 ? await rs256Keys(context) : keys, granted)),
    refresh_token: granted.refreshToken,
    issued_token_type: granted.issuedTokenType,
    authorization_details: granted.authorizationDetails,
  };
}

const ENDPOINT = {
  method: "POST",
  description: `Grants: ${GRANTS.filter((grant) => !grant.needsOwnIssuer)
    .map(({ type }) => `\`${type}\``)
    .join(", ")}. A \`DPoP\` header binds the token to its key.`,
  access: "client",
  bodyFormat: "form",
  headers: z.object({
    DPoP: described(
      z.string().optional(),
      "A proof that the client holds a key, to which the token is then bound (RFC 9449 §4)",
      EXAMPLE.jwt,
    ),
  }),
  body: tokenRequestForm,
  repeatable: ["resource", "audience"],
  response: tokenResponse,
  counter: "agentidp_tokens_issued_total",
  errorFormat: "oauth",
  errors: {
    400: [
      "invalid_request",
      "unsupported_grant_type",
      "invalid_grant",
      "invalid_scope",
      "invalid_target",
      "invalid_dpop_proof",
      "interaction_required",
    ],
    401: ["invalid_client"],
    403: ["unauthorized_client"],
  },
} satisfies Partial<Route>;

export const requestToken = route({
  ...ENDPOINT,
  path: TOKEN_PATH,
  aliases: [`${API}/oauth2/token`, "/oidc/token"],
  operationId: "requestToken",
  summary: "Get an access token",
  handle: (context, { body }) => grantToken(context, body),
});

export const requestOrganizationToken = route({
  ...ENDPOINT,
  path: "/o/{id}/token",
  operationId: "requestOrganizationToken",
  summary: "Get an access token from an organization's own issuer",
  description:
    "Besides the shared issuer's grants: `authorization_code`, `refresh_token`, `jwt-bearer` with an ID-JAG, and CIBA's.",
  errors: {
    ...ENDPOINT.errors,
    400: [...ENDPOINT.errors[400], "authorization_pending", "slow_down", "expired_token", "access_denied"],
  },
  params: organizationIdParams,
  handle: (context, { params, body }) => grantToken(context, body, params.id),
});
