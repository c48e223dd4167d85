// draft-ietf-oauth-identity-assertion-authz-grant: the company's provider consents in the person's place.
import type { Client } from "../../../core/clients/clients.ts";
import { personParty } from "../../../core/people/parties.ts";
import { FOREIGN_TOKEN_PROBLEMS, foreignScopes, type ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import { OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import type { Terms } from "../admission/terms.ts";
import { findActivePerson } from "../people/active-people.ts";
import type { Actor, Answer, Person } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { PartnerVerdict } from "../store/partners.ts";
import { chooseResource, extendGrant, isAllowedClient, offerScopes, saveGrant } from "./offers.ts";
import { invalidGrant, type Redemption } from "./redeeming.ts";

function ownerOf({ people }: State, { claims }: ForeignToken): Person | undefined {
  return people.findByIdentity({ issuer: claims.iss, subject: claims.sub });
}

export function agentAsClient({ directory }: State, clientId: string): Client {
  const profile = directory.agent(clientId)?.record.profile;
  return { clientId, kind: "agent", name: profile?.name ?? profile?.email ?? clientId };
}

/** Joining needs Postgres, so the Worker does it and asks again. This is found out before anything is spent. */
export function mustJoinFirst(
  state: State,
  assertion: ForeignToken,
  client: Client,
  verdict: PartnerVerdict | undefined,
): boolean {
  if (!isAllowedClient(state, client, [])) return false;
  const { sso } = state.people;
  const isVouchedFor = verdict !== undefined && "partner" in verdict && verdict.partner.acceptsIdJag === true;
  return isVouchedFor && sso?.issuer === assertion.claims.iss && sso.autoJoin !== null && !ownerOf(state, assertion);
}

/** The one resource that both the request and the assertion allow. Either may leave it to the other. */
function resourceWithin(
  { resources }: State,
  { claims }: ForeignToken,
  asked: string[] = [],
): Answer<{ identifier: string | undefined }> {
  const named = [claims["resource"] ?? []].flat().map(String);
  const [identifier, another] = asked.length > 0 ? asked : named;
  if (another !== undefined) return { ok: false, reason: "resource_required" };
  const isNamed = (wanted: string): boolean => named.some((each) => resources.find(each) === resources.find(wanted));
  if (identifier !== undefined && named.length > 0 && !isNamed(identifier))
    return { ok: false, reason: "resource_not_granted", resource: identifier };
  return { ok: true, identifier };
}

export function idJagTerms(
  state: State,
  request: Redemption & Pick<Actor, "origin">,
  { assertion, client }: { assertion: ForeignToken; client: Client },
  verdict: PartnerVerdict = { problem: "unknown_issuer" },
): Answer<Terms> {
  if (!("partner" in verdict)) {
    if (verdict.problem === "key_set_unavailable") return { ok: false, reason: "foreign_token", refusal: verdict };
    return invalidGrant(FOREIGN_TOKEN_PROBLEMS[verdict.problem]);
  }
  const { partnerId, acceptsIdJag, allowedScopes } = verdict.partner;
  if (!acceptsIdJag) return invalidGrant("is from a partner without accepts_id_jag");
  const person = findActivePerson(state, ownerOf(state, assertion)?.personId);
  if (!person) return invalidGrant("names no active person of this organization");
  if (!isAllowedClient(state, client, [])) return invalidGrant("is for a client that the organization does not allow");

  const asserted = foreignScopes(assertion);
  const asked = request.scopes.length > 0 ? request.scopes : (asserted ?? []);
  const within = resourceWithin(state, assertion, request.resources);
  const chosen = within.ok ? chooseResource(state, within.identifier, asked) : within;
  if (!chosen.ok) return chosen;
  const { resource } = chosen;
  if (!resource) return { ok: false, reason: "resource_required" };
  const offer = offerScopes(
    person,
    client,
    resource,
    asked.filter((scope) => scope !== OPENID_SCOPE),
  );
  const isVouchedFor = (scope: string): boolean =>
    (asserted?.includes(scope) ?? true) && (allowedScopes.length === 0 || allowedScopes.includes(scope));
  const scopes = offer.ok ? offer.scopes.filter(isVouchedFor) : [];
  if (scopes.length === 0) return { ok: false, reason: "scope_not_granted" };

  const holderId = personParty(person.personId);
  const key = { personId: person.personId, client, resource: resource.identifier, partnerId };
  const grant = { ...extendGrant(state, key, scopes, []), lastUsedAt: Date.now() };
  return {
    ...{ ok: true, holderId, scopes, target: [resource], jkt: request.possession?.jkt },
    ...{ hasOwnIssuer: true, grant, ancestors: [grant.grantId], notAfter: verdict.partner.expiresAt ?? undefined },
    spend: () => saveGrant(state, grant, { actorId: "system", origin: request.origin }),
  };
}
