// CIBA §10.1 and §11: the agent polls, and gets its token once.
import { POLL_INTERVAL_SECONDS } from "../../../core/people/approvals.ts";
import { personIdOf, personParty } from "../../../core/people/parties.ts";
import { MINUTE, SECOND, unixSeconds } from "../../../core/time.ts";
import { OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import type { Login } from "../admission/login.ts";
import type { Terms } from "../admission/terms.ts";
import { invalidGrant } from "../grants/redeeming.ts";
import { findActivePerson } from "../people/active-people.ts";
import type { Answer, Approval, Refusal, TokenFacts, TokenRequest } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { closeLapsedApprovals } from "./events.ts";

const TOKEN_LIFETIME_MS = 5 * MINUTE;

/** Less than the interval, since two polls that were sent far enough apart can arrive closer together. */
const SHORTEST_PAUSE_MS = (POLL_INTERVAL_SECONDS - 1) * SECOND;

/** Only once it is approved. Before that, a wait for a change in doubt would show that the person exists. */
export function partiesOfApproval({ approvals }: State, digest: string): string[] {
  const { status, personId } = approvals.findByDigest(digest) ?? {};
  return status === "approved" && personId ? [personParty(personId)] : [];
}

/** The Worker refuses to exchange such a token. An older one, during a deploy, does not know its `approval_id`. */
export function isApprovedToken({ approvals }: State, { chain, ancestors: [first] = [] }: TokenFacts): boolean {
  return personIdOf(chain?.[0] ?? "") !== undefined && approvals.find(first ?? "") !== undefined;
}

function refuseUnapproved({ approvals }: State, { approvalId, status }: Approval): Refusal | undefined {
  if (status === "approved") return undefined;
  if (status === "collected") return invalidGrant("has been used before");
  if (status !== "waiting") return { ok: false, reason: `approval_${status}` };
  if (Date.now() - (approvals.polledAt.get(approvalId) ?? 0) < SHORTEST_PAUSE_MS)
    return { ok: false, reason: "polled_too_soon" };
  approvals.polledAt.set(approvalId, Date.now());
  return { ok: false, reason: "approval_pending" };
}

export function approvedTerms(state: State, { actorId }: Login, request: TokenRequest, digest: string): Answer<Terms> {
  closeLapsedApprovals(state);
  const approval = state.approvals.findByDigest(digest);
  if (approval?.agentId !== actorId) return invalidGrant("is wrong, or another client's");
  const refusal = refuseUnapproved(state, approval);
  if (refusal) return refusal;
  const [person, resource] = [findActivePerson(state, approval.personId), state.resources.find(approval.resource)];
  if (!person || !resource) return { ok: false, reason: "approval_ended" };
  const other = request.resources?.find((identifier) => state.resources.find(identifier) !== resource);
  if (other !== undefined) return { ok: false, reason: "resource_not_granted", resource: other };

  const { approvalId, scopes, signedInAt = 0 } = approval;
  const expiresAt = unixSeconds(Date.now() + TOKEN_LIFETIME_MS) * SECOND;
  const { email, name } = person;
  return {
    ...{ ok: true, holderId: actorId, scopes, target: [resource], jkt: request.possession?.jkt, approval },
    // The approval stands where a person's own token would, at the start of the chain.
    parent: { jti: approvalId, agentId: personParty(person.personId), expiresAt, hasOwnIssuer: true },
    identity: scopes.includes(OPENID_SCOPE) ? { email, name, signedInAt, nonce: undefined } : undefined,
    spend: () => state.approvals.put({ ...approval, status: "collected" }),
  };
}
