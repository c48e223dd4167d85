// OpenID Connect Back-Channel Logout 1.0.
import { decodeJwt, decodeProtectedHeader } from "jose";
import * as z from "zod";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { text } from "../../../core/input/fields.ts";
import { SECOND } from "../../../core/time.ts";
import { CLOCK_AHEAD } from "../../../core/tokens/foreign-tokens.ts";
import type { ProviderLogout } from "../../../durable-objects/organization/index.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { providerIdOf } from "./addresses.ts";
import { providerParams } from "./sign-in.ts";

/** In seconds since `iat`. It bounds how long a token's id is remembered, and providers that predate `exp` send none. */
const OLDEST = 600;

const name = z.string().min(1).max(512);

/** §2.4. The event, and the want of a nonce, keep an ID token from passing as one. */
const logoutClaims = z.object({
  iss: name,
  aud: z.union([name, z.array(name)]),
  iat: z.number(),
  exp: z.number().optional(),
  jti: name,
  sub: name.optional(),
  sid: name.optional(),
  events: z.object({ "http://schemas.openid.net/event/backchannel-logout": z.object({}) }),
  nonce: z.never().optional(),
});

/** §2.6, bar the signature, the issuer and the audience, which the object checks. */
function readLogoutToken(jwt: string): ProviderLogout | undefined {
  try {
    const { kid } = decodeProtectedHeader(jwt);
    const { iss, aud, iat, exp = Infinity, jti, sub, sid } = logoutClaims.parse(decodeJwt(jwt));
    if ((sub ?? sid) === undefined || iat > Date.now() / SECOND + CLOCK_AHEAD) return undefined;
    return {
      ...{ jwt, kid: typeof kid === "string" ? kid : undefined, issuer: iss, audiences: [aud].flat() },
      ...{ subject: sub, providerSessionId: sid },
      id: sha256Hex(`logout ${iss} ${jti}`),
      expiresAt: Math.floor(Math.min(exp, iat + OLDEST)) * SECOND,
    };
  } catch {
    return undefined;
  }
}

export const receiveLogout = route({
  method: "POST",
  path: "/o/{id}/sso/{providerId}/logout",
  operationId: "receiveProviderLogout",
  summary: "For the company's provider, to end a person's sessions",
  description: "OpenID Connect Back-Channel Logout. Works while Postgres is down.",
  access: "public",
  params: providerParams,
  bodyFormat: "form",
  body: z.object({
    logout_token: described(
      text(16_384),
      "The provider's signed logout token, which names a person by `sub` or a session by `sid`",
      EXAMPLE.jwt,
    ),
  }),
  errorFormat: "oauth",
  errors: { 400: ["invalid_request"], 404: ["organization_not_found"] },
  async handle(context, { params: { id, providerId }, body }) {
    const logout = readLogoutToken(body.logout_token);
    if (!logout || providerIdOf(logout.issuer) !== providerId)
      throw refusalError({ ok: false, reason: "invalid_logout_token" });
    await askOrganization(context, id, (object) => object.logOutByProvider(id, logout, context.origin));
  },
});
