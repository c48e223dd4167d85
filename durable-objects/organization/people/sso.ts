// The object's part in company sign-in. The Worker speaks to the provider.
import { NO_ORIGIN, type Origin } from "../../../core/audit/events.ts";
import type { Answer, Person, ProviderLogout, Session, SsoArrival } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { findActivePerson } from "./active-people.ts";
import { endSession } from "./session-ending.ts";
import { mayAddWayToSignIn, signedInAt } from "./sign-in-age.ts";

/** Says who has the identity, and whose link or session asks to be bound to it. It spends the flow, and that link. */
export function resolveArrival(
  state: State,
  { identity, flow, linkDigest, sessionDigest }: SsoArrival,
): Answer<{ owner: Person | undefined; claimant: Person | undefined; epoch: number }> {
  const { people, sessions, replayIds } = state;
  const link = linkDigest === undefined ? undefined : sessions.findLink(linkDigest);
  const session = sessionDigest === undefined ? undefined : sessions.find(sessionDigest);
  const claimant = findActivePerson(state, (link ?? session)?.personId);
  const isClaimLost = (linkDigest ?? sessionDigest) !== undefined && !claimant;
  if (replayIds.isSpent(flow) || isClaimLost || state.directory.organization?.status !== "active")
    return { ok: false, reason: "sign_in_failed" };

  const owner = people.findByIdentity(identity);
  if (claimant && owner && owner.status !== "removed" && owner.personId !== claimant.personId)
    return { ok: false, reason: "identity_taken" };
  const provenAt = link ? link.madeIn?.signedInAt : session && signedInAt(session);
  if (provenAt !== undefined && owner?.personId !== claimant?.personId && !mayAddWayToSignIn(state, provenAt))
    return { ok: false, reason: "sign_in_too_old" };
  state.commit.now(() => {
    replayIds.spend([flow]);
    if (link) sessions.removeLink(link);
  });
  return { ok: true, owner, claimant, epoch: state.revocations.epoch };
}

/** OpenID Connect Back-Channel Logout §2.7. Without a `sid`, it is all of the person's sessions. */
function sessionsNamed({ people, sessions }: State, { issuer, subject, providerSessionId }: ProviderLogout): Session[] {
  if (subject === undefined) {
    const found = sessions.withProviderSession(providerSessionId ?? "");
    return found.filter(({ personId }) => people.find(personId)?.ssoIssuer === issuer);
  }
  const person = people.findByIdentity({ issuer, subject });
  const all = person ? sessions.of(person.personId) : [];
  if (providerSessionId === undefined) return all;
  // A session whose ID token had no `sid` may be the one that is meant.
  return all.filter((session) =>
    session.providerSessionId === undefined
      ? session.method === "sso"
      : session.providerSessionId === providerSessionId,
  );
}

export async function logOutByProvider(state: State, logout: ProviderLogout, origin: Origin): Promise<Answer> {
  const { sso } = state.people;
  // First, so that nothing is fetched from an issuer that the organization has not named.
  if (sso?.issuer !== logout.issuer || !logout.audiences.includes(sso.clientId))
    return { ok: false, reason: "invalid_logout_token" };
  const refusal = await state.foreignKeys.checkSignature({ issuer: sso.issuer }, logout);
  if (refusal?.problem === "key_set_unavailable") return { ok: false, reason: "foreign_token", refusal };
  if (refusal || state.replayIds.isSpent(logout)) return { ok: false, reason: "invalid_logout_token" };
  state.commit.now(() => {
    state.replayIds.spend([logout]);
    for (const session of sessionsNamed(state, logout))
      endSession(state, session, { actorId: "system", origin }, "provider_logout");
  });
  return { ok: true };
}

/**
 * For when the provider is no longer trusted. An admin who holds the role without a group stays signed in, since that
 * session may be the only way to undo a mistake in the setting.
 */
export function endProvidersSessions(state: State): void {
  for (const session of state.sessions.ofCompanySignIn()) {
    if (state.people.find(session.personId)?.role !== "admin")
      endSession(state, session, { actorId: "system", origin: NO_ORIGIN }, "provider_changed");
  }
}
