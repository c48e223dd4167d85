// How long ago a person last proved who they are, and what depends on that.
import { ANY_SIGN_IN, asksForNothing, RECENT_SIGN_IN_MINUTES } from "../../../core/people/approvals.ts";
import { HOUR, MINUTE } from "../../../core/time.ts";
import type { Person, Session } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { needsSso } from "./active-people.ts";

export const SESSION_LIFETIME_MS = 12 * HOUR;

export function signedInAt(session: Session): number {
  return session.signedInAt ?? session.createdAt;
}

/** Whoever steals a session could otherwise add a passkey or a company identity, and meet the approval policy with that. */
export function mayAddWayToSignIn({ directory }: State, signedInAt: number): boolean {
  const policy = directory.organization?.approvalPolicy ?? ANY_SIGN_IN;
  return asksForNothing(policy) || Date.now() - signedInAt <= RECENT_SIGN_IN_MINUTES * MINUTE;
}

/** Groups are read only at a company sign-in. Where that is required, a group's role lasts no longer than a session. */
export function hasStaleRole(state: State, person: Person): boolean {
  const isFromGroup = person.access.role !== person.role;
  return (
    isFromGroup && needsSso(state, person, false) && Date.now() - (person.lastSignedInAt ?? 0) > SESSION_LIFETIME_MS
  );
}
