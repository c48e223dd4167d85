// CIBA §7. The agent is answered alike whether or not the hint names anybody, so it cannot learn who exists. That is
// why the limits go by the hint as it was written, and not by the person.
import { publicUrl } from "../../../core/config.ts";
import type { ResourceRecord } from "../../../core/database/object-records.ts";
import { isUuid } from "../../../core/ids.ts";
import { SECOND } from "../../../core/time.ts";
import { APPROVALS_SCOPE, IDENTITY_SCOPES, OFFLINE_SCOPE, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import type { Login } from "../admission/login.ts";
import { recordDenial } from "../admission/refusal-events.ts";
import { refuseOverBacklog } from "../limits/backlog.ts";
import { findActivePerson } from "../people/active-people.ts";
import type { Answer, Approval, ApprovalRequest, Person, Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Unapproved } from "../store/approvals.ts";
import { closeLapsedApprovals, recordApproval } from "./events.ts";

type Limit = Pick<Unapproved, "waiting" | "total">;

/** `total` also counts those that were denied or ran out in the last hour. What a person approves is no flood. */
const MOST = {
  fromAgentToPerson: { waiting: 5, total: 10 },
  fromAgent: { waiting: 200, total: 1_000 },
  toPerson: { waiting: 20, total: 40 },
  /** For an agent that has not asked this person lately, so that a few others cannot shut it out. */
  toPersonFromNewcomer: { waiting: 50, total: 100 },
};

function refuseOver(counts: Unapproved, limit: Limit): Refusal | undefined {
  const isFull = counts.total >= limit.total;
  if (!isFull && counts.waiting < limit.waiting) return undefined;
  return { ok: false, reason: "too_many_approvals", retryAt: (isFull ? counts.firstGoneAt : counts.firstDueAt) ?? 0 };
}

function refuseFlood({ approvals }: State, agentId: string, hint: string, now: number): Refusal | undefined {
  const between = approvals.countUnapproved({ agentId, hint }, now);
  return (
    refuseOver(between, MOST.fromAgentToPerson) ??
    refuseOver(approvals.countUnapproved({ agentId }, now), MOST.fromAgent) ??
    refuseOver(approvals.countUnapproved({ hint }, now), between.total > 0 ? MOST.toPerson : MOST.toPersonFromNewcomer)
  );
}

/** Without `resource`, it is the only one that has the scopes or, failing those, the types of the details. */
function findResource(
  { resources }: State,
  request: ApprovalRequest,
  wanted: string[],
): Answer<{ resource: ResourceRecord }> {
  const types = request.details?.map(({ type }) => type) ?? [];
  const [resource, rival] =
    request.resource !== undefined
      ? [resources.find(request.resource)]
      : resources.withAll(
          wanted.length > 0 ? "scopes" : "authorizationDetailsTypes",
          wanted.length > 0 ? wanted : types,
        );
  if (request.resource !== undefined && !resource)
    return { ok: false, reason: "unknown_resource", resource: request.resource };
  if (!resource || rival) return { ok: false, reason: "resource_required" };
  // RFC 9396 §5
  const type = types.find((each) => !resource.authorizationDetailsTypes?.includes(each));
  return type === undefined ? { ok: true, resource } : { ok: false, reason: "unknown_details_type", type };
}

function findPerson(state: State, hint: string): Person | undefined {
  return isUuid(hint) ? findActivePerson(state, hint) : state.people.findByEmail(hint);
}

export function requestApproval(state: State, login: Login, request: ApprovalRequest, route: string): Answer {
  const { actorId: agentId, principal } = login;
  if (request.issuerId !== state.writer.organizationId) return { ok: false, reason: "unknown_client" };
  if (!principal.scopes.includes(APPROVALS_SCOPE) || !principal.agent?.record.hasBuiltInApprovalsScope)
    return { ok: false, reason: "may_not_ask" };
  const wanted = request.scopes.filter(
    (scope) => ![...IDENTITY_SCOPES, OFFLINE_SCOPE, APPROVALS_SCOPE].includes(scope),
  );
  const found = findResource(state, request, wanted);
  if (!found.ok) return found;
  const { resource } = found;
  const held = resource.scopes.filter((scope) => principal.scopes.includes(scope));
  const scope = wanted.find((each) => !held.includes(each));
  if (scope !== undefined) return { ok: false, reason: "scope_not_askable", scope };
  if (held.length === 0) return { ok: false, reason: "no_scope_allowed" };

  closeLapsedApprovals(state);
  const { digest, hint, details, message, lifetimeSeconds } = request;
  const now = Date.now();
  const refusal = refuseOverBacklog(state) ?? refuseFlood(state, agentId, hint, now);
  if (refusal) return refusal;

  const named = findPerson(state, hint);
  const scopes = wanted.length > 0 ? wanted : held.filter((each) => named?.access.scopes.includes(each));
  const person = scopes.length > 0 && scopes.every((each) => named?.access.scopes.includes(each)) ? named : undefined;
  const approval: Approval = {
    ...{ approvalId: crypto.randomUUID(), digest, agentId, hint, personId: person?.personId },
    ...{
      resource: resource.identifier,
      scopes: request.scopes.includes(OPENID_SCOPE) ? [...scopes, OPENID_SCOPE] : scopes,
    },
    ...{ details: person && details, message: person && message },
    ...{ status: "waiting", epoch: state.revocations.epoch, createdAt: now, expiresAt: now + lifetimeSeconds * SECOND },
  };
  state.commit.now(() => {
    state.approvals.put(approval);
    if (!person) return recordDenial(state, login, { route, reason: named ? "person_lacks_scopes" : "unknown_person" });
    const query = new URLSearchParams({ organization: request.issuerId, approval: approval.approvalId });
    recordApproval(state, "approval.requested", approval, login, {
      email: person.email,
      url: publicUrl(state.config, `/dashboard/approvals?${query.toString()}`),
      expiresAt: new Date(approval.expiresAt).toISOString(),
    });
  });
  state.alarm.wakeBy(approval.expiresAt);
  return { ok: true };
}
