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

export interface ForeignRefusal {
  problem: ForeignTokenProblem;
  detail?: string;
}

/** Where a token says whom it is for. Cognito's access tokens have no `aud`, and name the client that they went to. */
export const AUDIENCE_CLAIMS = ["aud", "client_id"] as const;
export type AudienceClaim = (typeof AUDIENCE_CLAIMS)[number];

export interface ForeignToken {
  jwt: string;
  kid: string | undefined;
  /** Not to be believed until the signature is checked. */
  claims: JWTPayload & { iss: string; sub: string; exp: number };
  /** Its `aud` is an organization's own issuer, which counts in place of the partner's audience. */
  hasCheckedAudience?: true;
}

/** What the check of a signature needs. */
export interface Signed extends Pick<ForeignToken, "jwt" | "kid"> {
  /** Whose keys an admin may have reloaded. A client's own assertion has none. */
  issuer?: string;
}

export const signedBy = ({ jwt, kid, claims }: ForeignToken): Signed => ({ jwt, kid, issuer: claims.iss });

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

/** A JWT-SVID need not have an `iss`. Its trust domain is then what vouches for it. */
function trustDomainOf(sub: unknown): string | undefined {
  return typeof sub === "string" ? /^spiffe:\/\/[a-z\d._-]+(?=\/)/.exec(sub)?.[0] : undefined;
}

/** Checks its form, and not its times. */
export function decodeForeignToken(jwt: string, type = TOKEN_TYPE): ForeignToken | ForeignTokenProblem {
  let header: ProtectedHeaderParameters, claims: JWTPayload;
  try {
    [header, claims] = [decodeProtectedHeader(jwt), decodeJwt(jwt)];
  } catch {
    return "malformed_token";
  }
  if (!FOREIGN_ALGORITHMS.includes(header.alg ?? "")) return "algorithm_not_allowed";
  const { typ = "JWT" } = header;
  if (!type.test(typeof typ === "string" ? typ : "") || "events" in claims) return "wrong_type";
  const { sub, iss = trustDomainOf(sub), exp, nbf = 0, iat = 0 } = claims;
  if (
    !isClaimedName(iss) ||
    !isClaimedName(sub) ||
    typeof exp !== "number" ||
    typeof nbf !== "number" ||
    typeof iat !== "number" ||
    isDeeperThan(DEEPEST_CLAIMS, claims)
  )
    return "malformed_token";
  return { jwt, kid: typeof header.kid === "string" ? header.kid : undefined, claims: { ...claims, iss, sub, exp } };
}

export function timeProblem(token: ForeignToken): ForeignTokenProblem | undefined {
  const { nbf = 0, iat = 0 } = token.claims;
  if (hasExpired(token)) return "token_expired";
  return Math.max(nbf, iat) > Date.now() / SECOND + CLOCK_AHEAD ? "token_not_yet_valid" : undefined;
}

/** Checks all that needs no key. What it finds says nothing about whom an organization trusts. */
export function readForeignToken(jwt: string, type?: RegExp): ForeignToken | ForeignTokenProblem {
  const token = decodeForeignToken(jwt, type);
  return typeof token === "string" ? token : (timeProblem(token) ?? token);
}

/** Whether a token is bound to no key, or to the one whose possession has been proven. */
export function isHeldBy(cnf: unknown, possession: { jkt: string } | undefined): boolean {
  return (
    cnf === undefined || (possession !== undefined && Reflect.get(Object(cnf) as object, "jkt") === possession.jkt)
  );
}

const LONGEST_NOTED = 256;
const MOST_NOTED_AUDIENCES = 3;

/** What a refused token says of itself, for the admin who has to find out why. Anyone may have written it. */
export function unverifiedClaims({ claims }: ForeignToken): Record<string, string | string[]> {
  const bounded = (claim: string): string =>
    (claim.length > LONGEST_NOTED ? `${claim.slice(0, LONGEST_NOTED - 1)}…` : claim)
      .replace(/[\p{Cc}\p{Cf}]/gu, "\uFFFD")
      .toWellFormed();
  const noted = ["iss", "sub", "aud", "client_id"].flatMap((name): [string, string | string[]][] => {
    const claim = claims[name];
    if (typeof claim === "string") return [[name, bounded(claim)]];
    const texts = Array.isArray(claim) ? claim.filter((member) => typeof member === "string") : [];
    return texts.length > 0 ? [[name, texts.slice(0, MOST_NOTED_AUDIENCES).map(bounded)]] : [];
  });
  return Object.fromEntries(noted);
}

/** OpenID Connect's own scopes, and Cognito's for a user's own profile. They say nothing of what may be done here. */
const IDENTITY_SCOPE = /^(openid|profile|email|address|phone|offline_access|aws\.cognito\.signin\.user\.admin)$/;

/** Undefined if the token says nothing about scopes. Issuers use `scope` or `scp`, as a string or a list. */
export function foreignScopes({ claims }: ForeignToken): string[] | undefined {
  const given = claims["scope"] ?? claims["scp"];
  if (given === undefined) return undefined;
  const scopes = [given].flat().flatMap((part) => (typeof part === "string" ? part.split(" ") : []));
  return scopes.length > 0 && scopes.every((scope) => IDENTITY_SCOPE.test(scope)) ? undefined : scopes;
}

/** They are carried in every token that derives from the partner's, which must still fit in a header. */
export const MOST_PARTNER_ACTORS = 8;
export const LONGEST_PARTNER_ACTORS = 1024;

/**
 * Those who act for the token's subject, the earliest first (RFC 8693 §4.1). Undefined if one has no name, or they are
 * too many. Some issuers name an actor only by its `client_id`.
 */
export function foreignActors({ claims }: ForeignToken): string[] | undefined {
  const actors: string[] = [];
  for (let act = claims["act"]; act !== undefined && act !== null;) {
    const { client_id: clientId, sub = clientId, act: earlier } = Object(act) as Record<string, unknown>;
    if (!isClaimedName(sub)) return undefined;
    actors.unshift(sub);
    act = earlier;
  }
  const { length: bytes } = new TextEncoder().encode(actors.join(""));
  return actors.length <= MOST_PARTNER_ACTORS && bytes <= LONGEST_PARTNER_ACTORS ? actors : undefined;
}

/** No agent's id looks like this, and the partner's own id keeps one partner from posing as another. */
export function partnerSubject(partnerId: string, sub: string): string {
  return `partner:${partnerId}:${sub}`;
}

export function partnerIdOf(subject: string): string | undefined {
  return subject.startsWith("partner:") ? subject.split(":")[1] : undefined;
}
