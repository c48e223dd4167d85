// A session lives in a browser's cookie. The API never sees it: it is turned into short tokens here.
import type { Origin } from "../../../core/audit/events.ts";
import { personParty } from "../../../core/people/parties.ts";
import { ROLE_SCOPES } from "../../../core/people/roles.ts";
import { SECOND, unixSeconds } from "../../../core/time.ts";
import { issue } from "../admission/issuance.ts";
import { sessionLogin } from "../admission/login.ts";
import { metered } from "../limits/metering.ts";
import { sessionRate } from "../limits/rates.ts";
import type { Actor, Answer, Session, TokenGrant, Person } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { findActivePerson, needsSso } from "./active-people.ts";
import { endSession, TOKEN_LIFETIME_MS } from "./session-ending.ts";

export function findSignedIn(state: State, digest: string): { session: Session; person: Person } | undefined {
  const session = state.sessions.find(digest);
  const person = findActivePerson(state, session?.personId);
  if (!session || !person || (session.method !== "sso" && needsSso(state, person, session.isRescue))) return undefined;
  return { session, person };
}

export async function admitSession(state: State, digest: string, origin: Origin): Promise<Answer<TokenGrant>> {
  const signedIn = findSignedIn(state, digest);
  if (!signedIn) return { ok: false, reason: "not_signed_in" };
  const { session, person } = signedIn;
  const { sessionId } = session;
  const login = sessionLogin(person, sessionId, origin);
  const notAfter = unixSeconds(Math.min(Date.now() + TOKEN_LIFETIME_MS, session.expiresAt)) * SECOND;
  const terms = { holderId: login.actorId, scopes: ROLE_SCOPES[person.access.role], target: [], jkt: undefined };
  const answer = metered<TokenGrant>(
    state,
    login,
    (now) => sessionRate(state, sessionId, now),
    (meter) =>
      issue(
        state,
        login,
        { ...terms, hasOwnIssuer: true, ancestors: [sessionId], isOutsideQuotas: true, notAfter },
        meter,
      ),
  );
  await state.commit.soon();
  return answer;
}

export function signOut(state: State, digest: string, origin: Origin): void {
  const session = state.sessions.find(digest);
  if (!session) return;
  state.commit.now(() => endSession(state, session, { actorId: personParty(session.personId), origin }, "signed_out"));
}

/** False if the person has no such session. */
export function endOwnSession(state: State, personId: string, sessionId: string, actor: Actor): boolean {
  const session = state.sessions.of(personId).find((each) => each.sessionId === sessionId);
  if (session) state.commit.now(() => endSession(state, session, actor, "ended"));
  return session !== undefined;
}
