// The terms of a token for a code or a refresh token. Nothing is spent until the token has been issued.
import { personParty } from "../../../core/people/parties.ts";
import { DAY, SECOND } from "../../../core/time.ts";
import { IDENTITY_SCOPES, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import type { Terms } from "../admission/terms.ts";
import { findActivePerson } from "../people/active-people.ts";
import type { Answer, ClientTokenRequest, PersonGrant, PersonGrantRequest, Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Family } from "../store/grants.ts";
import { endFamily, endGrants } from "./ending.ts";
import { idleUntil, namesNoAccess, scopesAvailable } from "./offers.ts";
import { hasStaleRole } from "../people/sign-in-age.ts";

export type Redemption = Pick<ClientTokenRequest, "clientId" | "scopes" | "resources" | "possession">;

/** One for each machine that a person logs the client in on. Beyond this the least recently used give way. */
const MOST_FAMILIES = 50;

/** How long a spent code is kept, so that its reuse is noticed. */
const SPENT_CODE_KEPT_MS = DAY;

export function invalidGrant(problem: string): Refusal {
  return { ok: false, reason: "invalid_grant", problem };
}

/** The grant behind a code or a refresh token, if it is this client's. */
export function grantOf({ grants }: State, request: PersonGrantRequest, clientId: string): PersonGrant | undefined {
  if (request.type === "id_jag") return undefined;
  const source =
    request.type === "authorization_code"
      ? grants.findCode(request.digest)
      : grants.findFamily(request.next.familyDigest);
  const grant = source && grants.find(source.grantId);
  return grant?.client.clientId === clientId ? grant : undefined;
}

/** Clients log in again only after `invalid_grant`, so that is the answer whenever a new consent would help. */
function termsWithin(
  state: State,
  grant: PersonGrant,
  family: Family,
  request: Redemption,
  nonce?: string,
): Answer<Terms> {
  const person = findActivePerson(state, grant.personId);
  const resource = grant.resource === null ? undefined : state.resources.find(grant.resource);
  if (!person || (grant.resource !== null && !resource)) return invalidGrant("has ended");
  if (grant.client.kind === "cli" && hasStaleRole(state, person))
    return invalidGrant("is for a role that a group gives, so sign in through the company's provider again");
  const other = request.resources?.find((identifier) => !resource || state.resources.find(identifier) !== resource);
  if (other !== undefined) return { ok: false, reason: "resource_not_granted", resource: other };

  const available = scopesAvailable(person, grant.client, resource);
  const isIdentity = (scope: string): boolean => IDENTITY_SCOPES.includes(scope) && !resource?.scopes.includes(scope);
  const left = family.scopes.filter(
    (scope) => grant.scopes.includes(scope) && (available.includes(scope) || isIdentity(scope)),
  );
  if (resource && left.every(isIdentity)) return invalidGrant("holds no scope that the person still has");
  const scopes = namesNoAccess(request.scopes, resource)
    ? left
    : left.filter((scope) => request.scopes.includes(scope));
  if (scopes.length === 0 && left.length > 0) return { ok: false, reason: "scope_not_granted" };

  const { email, name } = person;
  return {
    ok: true,
    ...{
      holderId: personParty(person.personId),
      scopes,
      target: resource ? [resource] : [],
      jkt: request.possession?.jkt,
    },
    ...{ hasOwnIssuer: true, grant, ancestors: [grant.grantId, family.familyId] },
    identity: scopes.includes(OPENID_SCOPE) ? { email, name, signedInAt: family.signedInAt, nonce } : undefined,
  };
}

function keepAlive(state: State, grant: PersonGrant, family: Family, nextDigest: string): void {
  state.grants.put({ ...grant, lastUsedAt: Date.now() }, idleUntil(state));
  state.grants.putFamily(family, Math.min(idleUntil(state), family.endsAt));
  state.grants.addRefreshToken(nextDigest, family);
}

/** OAuth 2.1 §4.1.3. */
export function codeTerms(
  state: State,
  request: Redemption,
  given: PersonGrantRequest & { type: "authorization_code" },
): Answer<Terms> {
  const { grants, config } = state;
  const [code, grant] = [grants.findCode(given.digest), grantOf(state, given, request.clientId)];
  if (!code || !grant) return invalidGrant("is wrong, expired, or another client's");
  // Before the reuse is looked for, so that whoever only saw the code cannot end what it gave.
  if (code.codeChallenge !== given.codeChallenge) return invalidGrant("does not match code_verifier");
  if ((given.redirectUri ?? code.redirectUri) !== code.redirectUri)
    return invalidGrant("was sent to another redirect_uri");
  if (code.jkt !== undefined && code.jkt !== request.possession?.jkt)
    return invalidGrant("needs a DPoP proof by the key in dpop_jkt");
  if (code.familyDigest !== undefined) {
    const begun = grants.findFamily(code.familyDigest);
    if (begun) endFamily(state, grant, begun, "code_reused");
    return invalidGrant("has been used before, and the tokens that it gave have ended");
  }

  const family: Family = {
    ...{ familyId: crypto.randomUUID(), digest: given.next.familyDigest, grantId: grant.grantId },
    ...{ scopes: code.scopes, signedInAt: code.signedInAt, endsAt: Date.now() + config.REFRESH_LIFETIME_DAYS * DAY },
    // RFC 9449 §5: a client that authenticates may change its key, and its refresh tokens are bound to it already.
    jkt:
      grant.client.kind === "agent" || grant.client.needsAssertion || grant.client.hasSecret
        ? undefined
        : request.possession?.jkt,
  };
  const terms = termsWithin(state, grant, family, { ...request, scopes: [] }, code.nonce);
  const spend = (): void => {
    for (const oldest of grants.familiesOf(grant).slice(MOST_FAMILIES - 1)) endFamily(state, grant, oldest, "too_many");
    grants.putCode(given.digest, { ...code, familyDigest: family.digest }, Date.now() + SPENT_CODE_KEPT_MS);
    keepAlive(state, grant, family, given.next.digest);
  };
  return terms.ok ? { ...terms, spend } : terms;
}

/**
 * RFC 9700 §4.14.2, with a grace for processes that share a token. Every successor joins the newest generation, and
 * using any of those rotates them all. So a thief and the client can never each go on by themselves.
 */
export function refreshTerms(
  state: State,
  request: Redemption,
  given: PersonGrantRequest & { type: "refresh_token" },
): Answer<Terms> {
  const { grants, config } = state;
  const [family, grant] = [grants.findFamily(given.next.familyDigest), grantOf(state, given, request.clientId)];
  if (!family || !grant) return invalidGrant("is wrong, expired, revoked, or another client's");
  if (family.jkt !== undefined && family.jkt !== request.possession?.jkt)
    return invalidGrant("needs a DPoP proof by the key that it is bound to");
  const token = grants.findRefreshToken(given.digest);
  if (!token) {
    endGrants(state, [grant], "refresh_token_reused");
    return invalidGrant("was replaced some time ago, so its grant has been ended");
  }

  const terms = termsWithin(state, grant, family, request);
  const spend = (): void => {
    if (!token.isRotated) grants.rotate(family, Date.now() + config.REFRESH_GRACE_SECONDS * SECOND);
    keepAlive(state, grant, family, given.next.digest);
  };
  return terms.ok ? { ...terms, spend } : terms;
}
