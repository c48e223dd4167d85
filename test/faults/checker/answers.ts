import { describeCall, isChangeOrStop } from "../rig/ledger.ts";
import { hasCauseForPerson } from "./acting.ts";

export function* answersAreSound(calls) {
  for (const call of calls) {
    if (call.status >= 500 && call.status !== 503) yield `server error: ${describeCall(call)}`;
    // This includes a 503 without Retry-After.
    if (call.breach) yield `contract broken: ${call.breach}`;
    if (call.timedOut) yield `call hung: ${describeCall(call)}`;
    if (call.demanded && call.status !== call.demanded) {
      yield `${call.kind} should answer ${call.demanded}: ${describeCall(call)}`;
    }
  }
}

function hasCause(call, evidence) {
  if (call.person) return hasCauseForPerson(call, evidence);
  const { replayed, rebuilds, calls } = evidence;
  const cameFirst = (moment) => moment < call.endedAt;
  if (call.kind === "token") {
    if (call.status === 403) return cameFirst(replayed.agents.get(call.agentId)?.stoppedAt);
    return [400, 401, 429].includes(call.status) && cameFirst(replayed.secrets.get(call.secret.madeBy)?.endedAt);
  }
  if (call.kind === "useToken") return call.status === 401 && cameFirst(replayed.tokens.get(call.token.jti)?.endedAt);
  if (call.status === 401) return rebuilds.some((rebuild) => cameFirst(rebuild.at));
  // The caller acted on an old belief, because it never learnt that an earlier change went through.
  const isEarlierUnknownChange = (other) =>
    isChangeOrStop(other) &&
    other.outcome === "unknown" &&
    other.agentId === call.agentId &&
    cameFirst(other.startedAt);
  return isChangeOrStop(call) && [403, 409].includes(call.status) && calls.some(isEarlierUnknownChange);
}

/** A fault must read as 503, never as a wrong secret or any other mistake of the caller's. */
export function* refusalsHaveACause(evidence) {
  for (const call of evidence.calls) {
    if (call.outcome === "refused" && !hasCause(call, evidence)) yield `refused without cause: ${describeCall(call)}`;
  }
}
