// A grant's tokens name it among their ancestors. So it ends as a token does, in the feed too, which every verifier reads.
import { NO_ORIGIN } from "../../../core/audit/events.ts";
import { personParty } from "../../../core/people/parties.ts";
import type { Actor, PersonGrant } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Family } from "../store/grants.ts";

export type GrantEnding =
  | "revoked"
  | "revoked_by_client"
  | "refresh_token_reused"
  | "code_reused"
  | "client_blocked"
  | "client_stopped"
  | "person_stopped"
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
  const metadata = { grantId, clientId: client.clientId, resource, reason };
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

/** Ends all tokens that name an agent or a person. An agent that is a client is in none of its tokens' chains, so its grants end too. */
export function endTokensOf(state: State, party: string): void {
  state.revocations.add("agent", party);
  endGrants(state, state.grants.to(party), "client_stopped");
}

/** RFC 7009 §2.1. With the last of its refresh tokens, a client gives up the grant. */
export function revokeRefreshToken(
  state: State,
  familyDigest: string,
  clientId: string | undefined,
  origin: Actor["origin"],
): void {
  const family = state.grants.findFamily(familyDigest);
  const grant = family && state.grants.find(family.grantId);
  if (!family || !grant || (clientId ?? grant.client.clientId) !== grant.client.clientId) return;
  const actor = { actorId: personParty(grant.personId), origin };
  state.commit.now(() => {
    if (state.grants.familiesOf(grant).length > 1) endFamily(state, grant, family, "revoked_by_client", actor);
    else endGrants(state, [grant], "revoked_by_client", actor);
  });
}
