// Tokens that others signed: a partner's, or a workload platform's.
import { decodeJwt, decodeProtectedHeader, type JWTPayload, type ProtectedHeaderParameters } from "jose";
import { SECOND } from "../time.ts";

export const FOREIGN_ALGORITHMS = ["RS", "PS", "ES"]
  .flatMap((family) => [256, 384, 512].map((bits) => family + bits))
  .concat("EdDSA", "Ed25519");

/** In seconds: how far another's clock may be ahead of ours. */
export const CLOCK_AHEAD = 60;

export const FOREIGN_TOKEN_PROBLEMS = {
  malformed_token: "is not a JWT with iss, sub and exp",
  algorithm_not_allowed: "is not signed with an asymmetric algorithm",
  wrong_type: "is another kind of JWT than an access or ID token",
  token_expired: "has expired",
  token_not_yet_valid: "is not valid yet",
  unknown_issuer: "is from an issuer that is not a partner",
  partner_suspended: "is from a partner that is suspended",
  partner_expired: "is from a partner whose trust has expired",
  wrong_audience: "does not have the partner's audience",
  organization_not_allowed: "is from an organization that is not among the partner's allowed_organizations",
  unknown_key: "is signed with a key that its issuer does not publish",
  bad_signature: "has a wrong signature",
  key_set_unavailable: "cannot be checked, because its issuer's key set is unavailable",
} as const;
export type ForeignTokenProblem = keyof typeof FOREIGN_TOKEN_PROBLEMS;

export interface ForeignToken {
  jwt: string;
  kid: string | undefined;
  /** Not to be believed until the signature is checked. */
  claims: JWTPayload & { iss: string; sub: string; exp: number };
  /** Its `aud` is an organization's own issuer, which counts in place of the partner's audience. */
  hasCheckedAudience?: true;
}

/** Other types are refused: an issuer signs logout tokens and more with the same key (RFC 8725 §3.11). */
const TOKEN_TYPE = /^(application\/)?(jwt|jose|([\w-]+-)?(at|id_?token)\+jwt)$/i;

const DEEPEST_CLAIMS = 16;

function isDeeperThan(levels: number, value: unknown): boolean {
  return (
    typeof value === "object" &&
    value !== null &&
    (levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner)))
  );
}

/** Whether another issuer's claim is fit to be stored and logged. OpenID Connect Core §2 allows 255 characters. */
export function isClaimedName(claim: unknown): claim is string {
  return typeof claim === "string" && /^\P{Cc}{1,512}$/u.test(claim) && claim.isWellFormed();
}

/** Asked again after the wait for its issuer's keys. */
export function hasExpired({ claims }: { claims: { exp: number } }): boolean {
  return Math.floor(claims.exp) * SECOND <= Date.now();
}

/** Checks all that needs no key. What it finds says nothing about whom an organization trusts. */
export function readForeignToken(jwt: string, type = TOKEN_TYPE): ForeignToken | ForeignTokenProblem {
  let header: ProtectedHeaderParameters, claims: JWTPayload;
  try {
    [header, claims] = [decodeProtectedHeader(jwt), decodeJwt(jwt)];
  } catch {
    return "malformed_token";
  }
  if (!FOREIGN_ALGORITHMS.includes(header.alg ?? "")) return "algorithm_not_allowed";
  const { typ = "JWT" } = header;
  if (!type.test(typeof typ === "string" ? typ : "") || "events" in claims) return "wrong_type";
  const { iss, sub, exp, nbf = 0, iat = 0 } = claims;
  if (
    !isClaimedName(iss) ||
    !isClaimedName(sub) ||
    typeof exp !== "number" ||
    typeof nbf !== "number" ||
    typeof iat !== "number"
  )
    return "malformed_token";
  const now = Date.now() / SECOND;
  if (isDeeperThan(DEEPEST_CLAIMS, claims)) return "malformed_token";
  if (hasExpired({ claims: { exp } })) return "token_expired";
  if (Math.max(nbf, iat) > now + CLOCK_AHEAD) return "token_not_yet_valid";
  return { jwt, kid: typeof header.kid === "string" ? header.kid : undefined, claims: { ...claims, iss, sub, exp } };
}

/** Undefined if the token says nothing about scopes. Issuers use `scope` or `scp`, as a string or a list. */
export function foreignScopes({ claims }: ForeignToken): string[] | undefined {
  const given = claims["scope"] ?? claims["scp"];
  if (given === undefined) return undefined;
  const scopes = [given].flat().flatMap((part) => (typeof part === "string" ? part.split(" ") : []));
  // OpenID Connect's own scopes say who the user is, and nothing of what may be done.
  const isIdentityOnly =
    scopes.length > 0 && scopes.every((scope) => /^(openid|profile|email|address|phone|offline_access)$/.test(scope));
  return isIdentityOnly ? undefined : scopes;
}

/** No agent's id looks like this, and the partner's own id keeps one partner from posing as another. */
export function partnerSubject(partnerId: string, sub: string): string {
  return `partner:${partnerId}:${sub}`;
}

export function partnerIdOf(subject: string): string | undefined {
  return subject.startsWith("partner:") ? subject.split(":")[1] : undefined;
}
