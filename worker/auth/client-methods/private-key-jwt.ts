// RFC 7523 §3. The claims are checked here, unverified: what is wrong with them says nothing about any client.
import { decodeJwt, decodeProtectedHeader, type JWTPayload } from "jose";
import { publicUrl } from "../../../core/config.ts";
import { CLIENT_ALGORITHMS } from "../../../core/crypto/client-keys.ts";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { handleOf, hasHandle } from "../../../core/ids.ts";
import { SECOND } from "../../../core/time.ts";
import { CLOCK_AHEAD } from "../../../core/tokens/foreign-tokens.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import type { AssertionProof } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { TOKEN_PATH } from "../../http/route.ts";
import {
  ASSERTION_TYPE,
  assertionRefusal as refusal,
  normalClientId,
  type ClientMethod,
  type ClientFields,
} from "./method.ts";
import { isFromPlatform, readWorkloadAssertion } from "./workload-assertion.ts";

/** In seconds. The longest is what Authlib sends by default, and it bounds how long an id is remembered. */
const LONGEST_LIFETIME = 3_600;
const CLOCK_BEHIND = 5;

function decode(assertion: string): JWTPayload & { alg: string | undefined; kid: string | undefined } {
  try {
    const { alg, kid } = decodeProtectedHeader(assertion);
    return { ...decodeJwt(assertion), alg, kid: typeof kid === "string" ? kid : undefined };
  } catch {
    throw refusal("is not a JWT");
  }
}

/** Newer clients name an issuer, older ones its token endpoint or the one that they are calling. */
function isForUs({ config, request }: Context, audience: unknown, agentId: string): boolean {
  const { pathname } = new URL(request.url);
  const paths = ["", "/", TOKEN_PATH, pathname, pathname.replace(/^(\/o\/[^/]+)\/(?:token|backchannel)$/, "$1")];
  const isItsOrganizations = (named: string): boolean => {
    const prefix = organizationIssuer(config, "");
    const [, id = ""] = named.startsWith(prefix)
      ? (/^([\da-f-]{36})(\/|\/token)?$/.exec(named.slice(prefix.length)) ?? [])
      : [];
    return hasHandle(id) && handleOf(id) === handleOf(agentId);
  };
  return [audience]
    .flat()
    .some(
      (named) =>
        typeof named === "string" &&
        (paths.some((path) => named === publicUrl(config, path)) || isItsOrganizations(named)),
    );
}

export function readAssertion(
  context: Context,
  { client_assertion: assertion, client_assertion_type: type }: ClientFields,
): AssertionProof | undefined {
  if (assertion === undefined) return undefined;
  if (type !== ASSERTION_TYPE) throw refusal(`needs client_assertion_type ${ASSERTION_TYPE}`);
  const { alg = "", kid, iss, sub, aud, exp, jti, nbf = 0, iat = 0 } = decode(assertion);
  const now = Date.now() / SECOND;

  if (!CLIENT_ALGORITHMS.includes(alg)) throw refusal(`must be signed with one of: ${CLIENT_ALGORITHMS.join(", ")}`);
  if (typeof sub !== "string" || iss !== sub) throw refusal("must have the agent's id as both iss and sub");
  if (!isForUs(context, aud, normalClientId(sub)))
    throw refusal(`must have ${context.config.OIDC_ISSUER} as aud, or its organization's issuer`);
  if (typeof jti !== "string" || jti === "") throw refusal("must have a jti");
  if (typeof exp !== "number" || exp > now + LONGEST_LIFETIME + CLOCK_AHEAD)
    throw refusal("must have an exp within an hour");
  if (exp + CLOCK_BEHIND <= now) throw refusal("has expired");
  if (![nbf, iat].every((time) => typeof time === "number" && time <= now + CLOCK_AHEAD))
    throw refusal("is not valid yet");

  const agentId = normalClientId(sub);
  const id = sha256Hex(`assertion ${agentId} ${jti}`);
  return { type: "assertion", agentId, assertion, kid, id, expiresAt: Math.ceil(exp + CLOCK_BEHIND) * SECOND };
}

export const privateKeyJwt: ClientMethod = {
  name: "private_key_jwt",
  read: (context, form) => (isFromPlatform(form) ? readWorkloadAssertion : readAssertion)(context, form),
};
