import { ANY_SIGN_IN, asksForNothing } from "../../../core/people/approvals.ts";
import { personParty } from "../../../core/people/parties.ts";
import { MINUTE, SECOND } from "../../../core/time.ts";
import { showResource } from "../grants/offers.ts";
import { findSignedIn } from "../people/sessions.ts";
import type { Answer, ApprovalDecision, Refusal, Session, ShownApproval } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { closeLapsedApprovals, recordApproval } from "./events.ts";
import { signedInAt } from "../people/sign-in-age.ts";

/** An agent must not be able to keep an approval for a moment that suits it better. */
const COLLECTED_WITHIN_MS = 10 * MINUTE;

/** Without a session it is the CLI, which any local program can pose as, and so meets no policy that asks for anything. */
export function refuseWeakSignIn({ directory }: State, session: Session | undefined): Refusal | undefined {
  const policy = directory.organization?.approvalPolicy ?? ANY_SIGN_IN;
  const { signInMethods, maxSignInAgeSeconds } = policy;
  const isMet = session
    ? signInMethods.includes(session.method) &&
      Date.now() - signedInAt(session) <= (maxSignInAgeSeconds ?? Infinity) * SECOND
    : asksForNothing(policy);
  return isMet ? undefined : { ok: false, reason: "weak_sign_in", policy };
}

export function listApprovals(state: State, personId: string): ShownApproval[] {
  closeLapsedApprovals(state);
  return state.approvals.waitingFor(personId).map((approval) => {
    const { approvalId, agentId, scopes, details, message, createdAt, expiresAt } = approval;
    const { name = null, email = "", owner = "" } = state.directory.agent(agentId)?.record.profile ?? {};
    return {
      ...{ approvalId, scopes, details, message, createdAt, expiresAt },
      agent: { agentId, name, email, owner },
      resource: showResource(state, approval.resource),
    };
  });
}

/** It has no rate and no quota: each request is decided once, and an agent must not be able to keep a person from denying. */
export function decideApproval(
  state: State,
  { sessionDigest, approvalId, approves, origin }: ApprovalDecision,
): Answer {
  const signedIn = findSignedIn(state, sessionDigest);
  if (!signedIn) return { ok: false, reason: "not_signed_in" };
  const { person, session } = signedIn;
  closeLapsedApprovals(state);
  const approval = state.approvals.find(approvalId);
  if (approval?.personId !== person.personId) return { ok: false, reason: "unknown_approval" };
  const status = approves ? "approved" : "denied";
  // The page may send a decision again whose answer it lost.
  if (approval.status === status || (approves && approval.status === "collected")) return { ok: true };
  // Until the agent has its token, a person can take an approval back.
  if (approval.status !== "waiting" && approval.status !== "approved") return { ok: false, reason: "unknown_approval" };
  const refusal = approves ? refuseWeakSignIn(state, session) : undefined;
  if (refusal) return refusal;

  const expiresAt = Math.min(approval.expiresAt, Date.now() + COLLECTED_WITHIN_MS);
  const actor = { actorId: personParty(person.personId), origin };
  state.commit.now(() => {
    state.approvals.put({ ...approval, status, expiresAt, signedInAt: signedInAt(session) });
    recordApproval(state, `approval.${status}`, approval, actor, {
      sessionId: session.sessionId,
      method: session.method,
    });
  });
  return { ok: true };
}
