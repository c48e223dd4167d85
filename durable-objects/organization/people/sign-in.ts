import { splitWorkerZone } from "../../../core/audit/events.ts";
import { personParty } from "../../../core/people/parties.ts";
import { sessionLogin } from "../admission/login.ts";
import { recordFailedSignIn } from "../admission/refusal-events.ts";
import { metered } from "../limits/metering.ts";
import { signInRate } from "../limits/rates.ts";
import type { Answer, Person, Session, SignInProof, SignInRequest } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { findActivePerson, needsSso } from "./active-people.ts";
import { isRescue } from "./links.ts";
import { endSession } from "./session-ending.ts";
import { SESSION_LIFETIME_MS } from "./sign-in-age.ts";

const MOST_SESSIONS = 20;

/** A proof that holds, and what using it changes. */
interface Claim {
  personId: string | undefined;
  isRescue?: boolean;
  /** A link that an admin or the operator made. Its maker is held to a rate, and it must work whatever a thief has used up. */
  isGiven?: boolean;
  signedInAt?: number | undefined;
  providerSessionId?: string | undefined;
  spend(person: Person): void;
}

function readClaim(state: State, proof: SignInProof): Claim | undefined {
  const { people, sessions, replayIds } = state;
  if (proof.method === "link") {
    const link = sessions.findLink(proof.digest);
    if (!link) return undefined;
    const { personId, madeIn } = link;
    const spend = (): void => sessions.removeLink(link);
    const { providerSessionId, signedInAt } = madeIn ?? {};
    return { personId, isRescue: isRescue(link), isGiven: link.kind !== "own", providerSessionId, signedInAt, spend };
  }
  if (proof.method === "passkey") {
    const passkey = people.findPasskey(proof.credentialId);
    if (!passkey || replayIds.isSpent(proof.challenge)) return undefined;
    return {
      personId: passkey.personId,
      spend() {
        replayIds.spend([proof.challenge]);
        people.putPasskey({ ...passkey, counter: proof.counter, lastUsedAt: Date.now() });
      },
    };
  }
  // The setting may have been changed or deleted while the browser was away.
  if (people.sso?.revision !== proof.revision) return undefined;
  return {
    personId: people.findByIdentity(proof.identity)?.personId,
    providerSessionId: proof.providerSessionId,
    signedInAt: proof.signedInAt,
    spend: ({ access }) => access.role === "admin" && people.noteSsoProven(),
  };
}

/** Every way of signing in ends here. The session's secret is always a new one, so no one can plant a known one. */
export async function signIn(state: State, request: SignInRequest): Promise<Answer<{ session: Session }>> {
  const { proof, digest, earlierDigest, origin } = request;
  const claim = readClaim(state, proof);
  const person = findActivePerson(state, claim?.personId);
  if (!claim || !person || (proof.method !== "sso" && needsSso(state, person, claim.isRescue === true))) {
    const reason = person ? "sso_required" : "sign_in_failed";
    recordFailedSignIn(state, { reason, method: proof.method, personId: claim?.personId, origin });
    await state.commit.soon();
    return { ok: false, reason };
  }

  const [now, party] = [Date.now(), personParty(person.personId)];
  const session: Session = {
    sessionId: crypto.randomUUID(),
    personId: person.personId,
    method: proof.method,
    isRescue: claim.isRescue === true,
    providerSessionId: claim.providerSessionId,
    signedInAt: claim.signedInAt,
    createdAt: now,
    expiresAt: now + SESSION_LIFETIME_MS,
    ...origin,
    ipAddress: splitWorkerZone(origin.ipAddress).address,
  };
  if (!claim.isGiven) {
    const login = sessionLogin(person, session.sessionId, origin);
    const counted = metered<object>(
      state,
      login,
      () => signInRate(state, party, proof.method, now),
      () => ({ ok: true }),
    );
    if (!counted.ok) return counted;
  }
  const actor = { actorId: party, origin };
  state.commit.now(() => {
    claim.spend(person);
    const earlier = earlierDigest === undefined ? undefined : state.sessions.find(earlierDigest);
    if (earlier) endSession(state, earlier, actor, "replaced");
    for (const oldest of state.sessions.of(person.personId).slice(MOST_SESSIONS - 1))
      endSession(state, oldest, actor, "too_many");
    state.sessions.add(digest, session);
    state.people.put({ ...person, lastSignedInAt: now });
    const { sessionId, method } = session;
    const metadata = {
      sessionId,
      method,
      ...(method !== "sso" && state.people.sso?.required && { bypassedSso: true }),
    };
    state.journal.append({
      action: "person.signed_in",
      outcome: "success",
      agentId: party,
      actorId: party,
      ...origin,
      metadata,
    });
  });
  return { ok: true, session };
}
