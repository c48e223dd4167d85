import { hash } from "node:crypto";
import {
  calculateJwkThumbprint,
  EmbeddedJWK,
  errors,
  jwtVerify,
  type JWTVerifyGetKey,
  type JWTVerifyResult,
} from "jose";
import { publicUrl } from "../../core/config.ts";
import { algorithmsFor, CLIENT_ALGORITHMS, hasPrivatePart, isGiven } from "../../core/crypto/client-keys.ts";
import { sha256Hex } from "../../core/crypto/secrets.ts";
import { parseUrl } from "../../core/input/urls.ts";
import { SECOND } from "../../core/time.ts";
import { CLOCK_AHEAD } from "../../core/tokens/foreign-tokens.ts";
import type { Possession } from "../../durable-objects/organization/index.ts";
import type { Context } from "../http/context.ts";
import { invalidDpopProof } from "../http/refusals/index.ts";

/** In seconds since a proof's `iat`. */
const OLDEST = 300;

const embeddedKey: JWTVerifyGetKey = (header, token) => {
  const { jwk, alg } = header;
  if (!jwk || hasPrivatePart(jwk) || !algorithmsFor(jwk).includes(alg)) throw new errors.JWKInvalid();
  return EmbeddedJWK(
    { ...header, jwk: Object.fromEntries(Object.entries(jwk).filter(([, member]) => isGiven(member))) },
    token,
  );
};

/** RFC 3986 §6.2.2, as far as URL parsing has not seen to it. */
function normalEscapes(url: string): string {
  return url.replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(Number.parseInt(escape.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
  });
}

async function verify(proof: string): Promise<JWTVerifyResult | string> {
  try {
    return await jwtVerify(proof, embeddedKey, { typ: "dpop+jwt", algorithms: CLIENT_ALGORITHMS });
  } catch (error) {
    if (error instanceof errors.JWTClaimValidationFailed) return `has the wrong ${error.claim}`;
    if (error instanceof errors.JOSEAlgNotAllowed) return `must be signed with one of: ${CLIENT_ALGORITHMS.join(", ")}`;
    if (error instanceof errors.JWKInvalid) return "must have a public jwk that suits its alg";
    return "must be one JWT, signed by the key in its header";
  }
}

/**
 * RFC 9449 §4.3, bar the replay check, which is the object's. Undefined if the request has no proof. `accessToken` is
 * the token that it comes with, on any route but the token endpoint.
 */
export async function readPossession(
  { request, config }: Context,
  accessToken?: string,
): Promise<Possession | undefined> {
  const proof = request.headers.get("DPoP");
  if (proof === null) return undefined;
  const refusal = (problem: string): Error => invalidDpopProof(problem, accessToken !== undefined);
  const verified = await verify(proof);
  if (typeof verified === "string") throw refusal(verified);

  const { jti, htm, htu, iat, ath } = verified.payload;
  const url = publicUrl(config, new URL(request.url).pathname);
  const named = typeof htu === "string" ? parseUrl(htu.split(/[?#]/, 1).join()) : null;
  const now = Date.now() / SECOND;
  if (typeof jti !== "string" || jti === "") throw refusal("must have a jti");
  if (htm !== request.method) throw refusal(`must have ${request.method} as htm`);
  if (!named || normalEscapes(named.origin + named.pathname) !== normalEscapes(url))
    throw refusal(`must have ${url} as htu`);
  if (iat === undefined || iat <= now - OLDEST || iat > now + CLOCK_AHEAD)
    throw refusal("must have the present time as iat");
  if (accessToken !== undefined && ath !== hash("sha256", accessToken, "base64url"))
    throw refusal("must have the access token's hash as ath");

  const jkt = await calculateJwkThumbprint(verified.protectedHeader.jwk ?? {});
  return { jkt, id: sha256Hex(`dpop ${jkt} ${jti}`), expiresAt: Math.ceil(iat + OLDEST) * SECOND };
}
