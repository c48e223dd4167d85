// Approvals, and calls onward. A call that is made for a person names them in `person`.
import { describeCall } from "../rig/ledger.ts";

const isToken = ({ action }) => action === "token.issued";

/** An approval gives one token, after its request and its decision, and that token is spent once. */
export function* approvalsCountOnce({ events, calls }) {
  const stories = Map.groupBy(events, ({ metadata }) => metadata.approvalId);
  stories.delete(undefined);
  for (const [approvalId, story] of stories) {
    const tokens = story.filter(isToken);
    if (tokens.length > 1) yield `approval used twice: ${approvalId} gave ${tokens.length} tokens`;
    const actions = story.map(({ action }) => action).join();
    if (tokens.length === 1 && actions !== "approval.requested,approval.approved,token.issued")
      yield `token without its approval: ${approvalId} has ${actions}`;
  }

  const has = (action, field, jti) => events.some((event) => event.action === action && event.metadata[field] === jti);
  for (const call of calls.filter(({ person, madeToken }) => person && madeToken))
    if (!has("delegation.created", "chainId", call.madeToken.jti)) yield `event lost: ${describeCall(call)}`;

  const spends = calls.filter(({ kind, body }) => kind === "spend" && body?.active);
  for (const [jti, [first, second]] of Map.groupBy(spends, ({ token }) => token.jti)) {
    if (second) yield `token spent twice: ${describeCall(first)} and ${describeCall(second)}`;
    if (!has("token.revoked", "jti", jti)) yield `event lost: ${describeCall(first)}`;
  }
}

/** No scenario gives a person new authority after a suspension, so nothing may be done for them again. */
export function* suspensionsHold({ events, calls, callOf }) {
  for (const stop of calls.filter(({ kind, outcome }) => kind === "suspendPerson" && outcome === "acknowledged")) {
    const isAccepted = ({ kind, outcome, madeToken, body }) =>
      madeToken || body?.active || (kind === "approve" && outcome === "acknowledged");
    for (const call of calls)
      if (call.person === stop.person && call.startedAt > stop.endedAt && isAccepted(call))
        yield `came back: ${describeCall(call)} was accepted after ${describeCall(stop)}`;

    const logged = events.findIndex((event) => callOf(event) === stop);
    for (const { action, metadata, sequence } of logged < 0 ? [] : events.slice(logged))
      if (/^(token\.issued|approval\.(requested|approved))$/.test(action) && metadata.chain?.[0] === stop.person)
        yield `came back: event ${sequence} is a ${action} for a suspended person`;
  }
}

/** An approval or a code is used up only by a token that the log has. All else is refused only for the person's suspension. */
export function hasCauseForPerson(call, { events, calls, callOf }) {
  if (call.body?.error === "invalid_grant")
    return events.some((event) => isToken(event) && callOf(event)?.usesUp === call.usesUp);
  return calls.some(
    ({ kind, person, startedAt }) => kind === "suspendPerson" && person === call.person && startedAt < call.endedAt,
  );
}
