import { errors, jwtVerify, type JWTHeaderParameters } from "jose";
import { CLI_CLIENT_ID, DASHBOARD_CLIENT_ID } from "../../core/clients/clients.ts";
import type { Config } from "../../core/config.ts";
import { SIGNING_ALGORITHMS } from "../../core/crypto/signing-keys.ts";
import { ApiError } from "../../core/errors.ts";
import { handleOf } from "../../core/ids.ts";
import { personIdOf } from "../../core/people/parties.ts";
import { SECOND, unixSeconds } from "../../core/time.ts";
import {
  accessTokenClaims,
  chainOf,
  type Act,
  type AccessTokenClaims,
  type Unverified,
} from "../../core/tokens/access-token-claims.ts";
import { unprovenActorsOf } from "../../core/tokens/delegation-chains.ts";
import { issuerOf, organizationIssuer } from "../../core/tokens/issuers.ts";
import type { TokenFacts, TokenGrant } from "../../durable-objects/organization/index.ts";
import type { Context } from "../http/context.ts";
import { signJwt } from "../signing/jwt.ts";
import { currentKeys, verifyingKey, type Keys } from "../signing/key-cache.ts";

/** RFC 9068 §2.1. It is what tells an access token from all else that the same key signs. */
const ACCESS_TOKEN_TYPE = "at+jwt";

const MOST_REMEMBERED = 4_000;
const LONGEST_REMEMBERED = 2_048;

/** Base64 decoders pass over white space, which would give one token countless spellings. */
const COMPACT_JWS = /^[\w-]+\.[\w-]+\.[\w-]+$/;

const checkedWith = new WeakMap<Keys, Map<string, AccessTokenClaims>>();

/** RFC 9068 §2.2. */
export function signAccessToken(config: Config, keys: Keys, grant: TokenGrant): Promise<string> {
  const { resources = [config.OIDC_ISSUER], chain = [], jkt } = grant;
  const claims: AccessTokenClaims = {
    iss: issuerOf(config, grant),
    aud: resources.length > 1 ? resources : resources.join(),
    sub: chain[0] ?? grant.agentId,
    client_id: grant.clientId ?? (personIdOf(grant.agentId) ? DASHBOARD_CLIENT_ID : grant.agentId),
    scope: grant.scope,
    jti: grant.jti,
    iat: unixSeconds(grant.issuedAt),
    exp: unixSeconds(grant.expiresAt),
    organization_id: grant.organizationId,
    epoch: grant.epoch,
    cnf: jkt === undefined ? undefined : { jkt },
    act: chain.slice(1).reduce<Act | undefined>((act, sub) => ({ sub, act }), undefined),
    unproven_actors: grant.unprovenActors,
    ancestors: grant.ancestors,
    ancestor_aud: grant.ancestorResources,
    approval_id: grant.approvalId,
    authorization_details: grant.authorizationDetails,
  };
  return signJwt(keys, ACCESS_TOKEN_TYPE, claims);
}

/**
 * Checks all that the token itself can show (RFC 9068 §4), bar its audience. A token is used many times, so its
 * signature is checked once for each copy of the keys. Whether it is live is never cached: the object decides that.
 */
export async function verifyAccessToken(context: Context, token: string): Promise<AccessTokenClaims | Unverified> {
  const keys = await currentKeys(context);
  const checked = checkedWith.get(keys) ?? new Map<string, AccessTokenClaims>();
  const known = checked.get(token);
  if (known && known.exp > unixSeconds(Date.now())) return known;

  const result = await checkToken(context, token);
  if (checked.size >= MOST_REMEMBERED) checked.clear();
  // A slice of the request's body would keep all of that body alive.
  if (!("problem" in result) && token.length <= LONGEST_REMEMBERED)
    checkedWith.set(keys, checked.set(structuredClone(token), result));
  return result;
}

async function checkToken(context: Context, token: string): Promise<AccessTokenClaims | Unverified> {
  if (!COMPACT_JWS.test(token)) return { problem: "is not a signed JWT" };
  const options = { algorithms: [...SIGNING_ALGORITHMS], typ: ACCESS_TOKEN_TYPE };
  const findKey = async ({ kid, alg }: JWTHeaderParameters): Promise<CryptoKey> => {
    const key = await verifyingKey(context, kid ?? "", alg);
    if (!key) throw new errors.JWKSNoMatchingKey();
    return key;
  };
  try {
    const claims = accessTokenClaims.safeParse((await jwtVerify(token, findKey, options)).payload);
    if (!claims.success) return { problem: "lacks a required claim" };
    const { iss, organization_id } = claims.data;
    const isOurs = iss === context.config.OIDC_ISSUER || iss === organizationIssuer(context.config, organization_id);
    return isOurs ? claims.data : { problem: "has the wrong iss" };
  } catch (error) {
    // Not being able to read the keys says nothing about the token.
    if (error instanceof ApiError) throw error;
    if (error instanceof errors.JWTExpired) return { problem: "has expired", isExpired: true };
    if (error instanceof errors.JWTClaimValidationFailed) return { problem: `has the wrong ${error.claim}` };
    return { problem: "is not one that this server signed" };
  }
}

/** As `verifyAccessToken`, but a token from another organization than this agent's is as good as forged. */
export async function verifyNeighboursToken(
  context: Context,
  token: string,
  agentId: string,
): Promise<AccessTokenClaims | Unverified> {
  const claims = await verifyAccessToken(context, token);
  if ("problem" in claims || handleOf(claims.organization_id) === handleOf(agentId)) return claims;
  return { problem: "is not one of this organization's" };
}

export function factsOf(claims: AccessTokenClaims): TokenFacts {
  const facts: TokenFacts = {
    jti: claims.jti,
    agentId: !claims.act && personIdOf(claims.sub) ? claims.sub : claims.client_id,
    epoch: claims.epoch,
    expiresAt: claims.exp * SECOND,
  };
  const ownPath = `/o/${claims.organization_id}`;
  if (claims.iss.endsWith(ownPath)) facts.hasOwnIssuer = true;
  // This API's audience is the shared issuer, which an organization's own starts with.
  const origin = facts.hasOwnIssuer ? claims.iss.slice(0, -ownPath.length) : claims.iss;
  if (claims.aud !== origin && claims.aud !== `${origin}/`) facts.resources = [claims.aud].flat();
  if (personIdOf(facts.agentId) && ![DASHBOARD_CLIENT_ID, CLI_CLIENT_ID].includes(claims.client_id))
    facts.isHeldByClient = true;
  if (claims.approval_id) facts.approvalId = claims.approval_id;
  if (claims.ancestors) facts.ancestors = claims.ancestors;
  if (claims.act) {
    Object.assign(facts, {
      chain: chainOf(claims),
      ancestorResources: claims.ancestor_aud,
    });
    facts.unprovenActors = claims.unproven_actors ?? unprovenActorsOf(facts);
  }
  return facts;
}
