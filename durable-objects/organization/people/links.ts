import type { SignInLinkRecord } from "../../../core/database/people-records.ts";
import { personParty } from "../../../core/people/parties.ts";
import type { Answer, Person, SignInOptions, StopAuthor } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { hasLostAuthority, makeStop } from "../stops/stops.ts";
import { findActivePerson, needsSso } from "./active-people.ts";
import { signedInAt } from "./sign-in-age.ts";

export type NewLink = Omit<SignInLinkRecord, "kind">;

/** These let an admin in when the company's provider is required and does not work. */
export function isRescue({ kind }: SignInLinkRecord): boolean {
  return kind === "recovery" || kind === "operator";
}

function kindOf({ people }: State, person: Person, { actorId }: StopAuthor): SignInLinkRecord["kind"] {
  if (actorId === "operator") return "operator";
  if (actorId === personParty(person.personId)) return "own";
  // The time of a sign-in can be lost with the object's storage. What the person left behind cannot.
  const hasSignedIn = person.lastSignedInAt ?? person.ssoSubject ?? people.passkeysOf(person.personId)[0];
  return hasSignedIn === undefined ? "invitation" : "recovery";
}

/** An admin's link ends the person's earlier links, and all else that they sign in with, so it is never a quiet way in. */
export function addSignInLink(state: State, link: NewLink, author: StopAuthor): Answer<Pick<SignInLinkRecord, "kind">> {
  if (hasLostAuthority(state, author)) return { ok: false, reason: "token_revoked" };
  const person = state.people.find(link.personId);
  if (!person || person.status === "removed") return { ok: false, reason: "unknown_person" };
  const [kind, party] = [kindOf(state, person, author), personParty(person.personId)];
  // An admin recovers a suspended person first and reactivates them then, so that an intruder gets no moment between.
  if (person.status !== "active" && kind === "operator") return { ok: false, reason: "person_not_active" };

  const ancestors = kind === "own" ? author.authority?.ancestors : undefined;
  const session = state.sessions.of(person.personId).find(({ sessionId }) => ancestors?.includes(sessionId));
  if (kind === "own" && !session) return { ok: false, reason: "token_revoked" };
  const madeIn = session && {
    sessionId: session.sessionId,
    providerSessionId: session.providerSessionId,
    signedInAt: signedInAt(session),
  };
  state.commit.now(() => {
    if (kind === "recovery") makeStop(state, { type: "person", agentId: party, recovers: true }, author);
    if (kind === "invitation") state.sessions.removeAll(person.personId);
    state.sessions.addLink({ ...link, kind, madeIn });
    const { actorId, origin } = author;
    const about = { agentId: party, metadata: { kind } };
    state.journal.append({ action: "sign_in_link.created", outcome: "success", actorId, ...origin, ...about });
  });
  return { ok: true, kind };
}

/** It spends nothing. A link that is wrong, used, expired or a suspended person's is simply left out. */
export function signInOptions(state: State, linkDigest: string | undefined): SignInOptions {
  const link = linkDigest === undefined ? undefined : state.sessions.findLink(linkDigest);
  const person = findActivePerson(state, link?.personId);
  return {
    name: state.directory.organization?.name,
    sso: state.people.sso,
    needsFreshSignIn: typeof state.directory.organization?.approvalPolicy?.maxSignInAgeSeconds === "number",
    link: link && person && { kind: link.kind, person, needsSso: needsSso(state, person, isRescue(link)) },
  };
}
