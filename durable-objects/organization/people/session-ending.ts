import { personParty } from "../../../core/people/parties.ts";
import { MINUTE } from "../../../core/time.ts";
import type { Actor, Session } from "../protocol/index.ts";
import type { State } from "../state.ts";

export const TOKEN_LIFETIME_MS = 10 * MINUTE;

export type SessionEnding = "signed_out" | "ended" | "replaced" | "too_many" | "provider_logout" | "provider_changed";

/** Must run in a transaction. Its tokens name it among their ancestors, so one revocation ends them all. */
export function endSession(state: State, session: Session, { actorId, origin }: Actor, reason: SessionEnding): void {
  const { sessionId, personId } = session;
  state.sessions.remove(session);
  state.revocations.add("token", sessionId, Date.now() + TOKEN_LIFETIME_MS);
  const about = { agentId: personParty(personId), metadata: { sessionId, reason } };
  state.journal.append({ action: "session.ended", outcome: "success", actorId, ...origin, ...about });
}
