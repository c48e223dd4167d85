// A grant's tokens name it among their ancestors. So it ends as a token does, in the feed too, which every verifier reads.
import { NO_ORIGIN } from "../../../core/audit/events.ts";
import { personIdOf, personParty } from "../../../core/people/parties.ts";
import { IDENTITY_SCOPES } from "../../../core/tokens/scopes.ts";
import type { Actor, Answer, PersonGrant } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Family } from "../store/grants.ts";
import { narrowOnward } from "./onward-consent.ts";

export type GrantEnding =
  | "revoked"
  | "revoked_by_client"
  | "refresh_token_reused"
  | "code_reused"
  | "client_blocked"
  | "client_stopped"
  | "person_stopped"
  | "scopes_removed"
  | "partner_changed"
  | "resource_deleted"
  | "too_many";

const SYSTEM: Actor = { actorId: "system", origin: NO_ORIGIN };

function record(
  { journal }: State,
  action: "grant.revoked" | "refresh_token.revoked",
  grant: PersonGrant,
  reason: GrantEnding,
  actor: Actor,
): void {
  const { grantId, personId, client, resource } = grant;
  const metadata = { grantId, clientId: client.clientId, clientName: client.name, resource, reason };
  journal.append({
    action,
    outcome: "success",
    agentId: personParty(personId),
    actorId: actor.actorId,
    ...actor.origin,
    metadata,
  });
}

export function endGrants(state: State, grants: PersonGrant[], reason: GrantEnding, actor = SYSTEM): void {
  for (const grant of grants) {
    state.grants.remove(grant);
    state.revocations.add("token", grant.grantId);
    record(state, "grant.revoked", grant, reason, actor);
  }
}

/** Ends what one code gave. The consent stays. */
export function endFamily(state: State, grant: PersonGrant, family: Family, reason: GrantEnding, actor = SYSTEM): void {
  state.grants.removeFamily(family);
  state.revocations.add("token", family.familyId);
  record(state, "refresh_token.revoked", grant, reason, actor);
}

/** A scope that the person has lost leaves their grants, so that giving it back needs a new consent. */
function narrowGrants(state: State, personId: string): void {
  const held = state.people.find(personId)?.access.scopes ?? [];
  for (const grant of state.grants.of(personId).filter(({ resource }) => resource !== null)) {
    const scopes = grant.scopes.filter((scope) => held.includes(scope) || IDENTITY_SCOPES.includes(scope));
    const narrowed = narrowOnward(grant, (_call, scope) => held.includes(scope));
    if (!scopes.some((scope) => held.includes(scope))) endGrants(state, [grant], "scopes_removed");
    else if (scopes.length < grant.scopes.length || narrowed !== grant)
      state.grants.put({ ...narrowed, scopes }, Date.now());
  }
}

/** Ends all tokens that name an agent or a person. An agent that is a client is in none of its tokens' chains, so its grants end too. */
export function endTokensOf(state: State, party: string): void {
  state.revocations.add("agent", party);
  const personId = personIdOf(party);
  if (personId) narrowGrants(state, personId);
  else endGrants(state, state.grants.to(party), "client_stopped");
}

/**
 * RFC 7009 §2.1. With the last of its refresh tokens, a client gives up the grant, unless it has a new code for it.
 * `owner` is the client or the person that it must belong to, and undefined for an admin.
 */
export function revokeRefreshToken(
  state: State,
  familyDigest: string,
  owner: string | undefined,
  { actorId, origin }: Partial<Actor> & Pick<Actor, "origin">,
): Answer {
  const { grants } = state;
  const family = grants.findFamily(familyDigest);
  const grant = family && grants.find(family.grantId);
  if (!family || !grant) return { ok: true };
  const party = personParty(grant.personId);
  if (owner !== undefined && owner !== grant.client.clientId && owner !== party)
    return { ok: false, reason: "invalid_grant", problem: "is another client's" };
  const actor = { actorId: actorId ?? party, origin };
  const reason = owner === grant.client.clientId ? "revoked_by_client" : "revoked";
  state.commit.now(() => {
    if (grants.familiesOf(grant).length > 1 || grants.hasUnspentCode(grant))
      endFamily(state, grant, family, reason, actor);
    else endGrants(state, [grant], reason, actor);
  });
  return { ok: true };
}
