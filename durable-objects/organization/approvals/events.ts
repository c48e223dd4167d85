import { NO_ORIGIN, type EventDraft } from "../../../core/audit/events.ts";
import { personParty } from "../../../core/people/parties.ts";
import type { Actor, Approval } from "../protocol/index.ts";
import type { State } from "../state.ts";

type Action = Extract<EventDraft["action"], `approval.${string}`>;

/** A request that reached nobody has none of these events, so that no webhook carries it to anyone. */
export function recordApproval(
  { journal }: State,
  action: Action,
  { approvalId, agentId, personId, resource, scopes, details, message }: Approval,
  { actorId, origin }: Actor,
  more: EventDraft["metadata"] = {},
): void {
  if (personId === undefined) return;
  const person = personParty(personId);
  const asked = { authorizationDetails: details ?? null, bindingMessage: message ?? null };
  const metadata = { approvalId, person, chain: [person, agentId], resource, scopes, ...asked, ...more };
  journal.append({ action, outcome: "success", agentId, actorId, ...origin, metadata });
}

/** Closes the requests whose time is up, or that a revocation has ended. All that reads requests does this first. */
export function closeLapsedApprovals(state: State): void {
  const now = Date.now();
  const lapsed = state.approvals.lapsed(now, state.revocations.epoch);
  if (lapsed.length === 0) return;
  state.commit.now(() => {
    for (const approval of lapsed) {
      const status = approval.expiresAt <= now ? "expired" : "ended";
      state.approvals.put({ ...approval, status });
      const reason = status === "ended" ? "revoked" : approval.status === "waiting" ? "not_decided" : "not_collected";
      recordApproval(state, "approval.expired", approval, { actorId: "system", origin: NO_ORIGIN }, { reason });
    }
  });
}
