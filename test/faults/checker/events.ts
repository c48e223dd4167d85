import { createHash } from "node:crypto";
import { canonicalize } from "json-canonicalize";
import { describeCall } from "../rig/ledger.ts";

export function* chainHolds({ verification, events }) {
  if (verification.status !== 200) yield `journal stuck: verifying answered ${verification.status}`;
  else if (!verification.body.verified) yield `chain broken: the API says ${verification.body.reason}`;

  let previous = { sequence: 0, hash: "0".repeat(64) };
  for (const event of events) {
    const { hash, previousHash, ...content } = event;
    const recomputed = createHash("sha256")
      .update(previous.hash + canonicalize(content))
      .digest("hex");
    if (event.sequence !== previous.sequence + 1 || previousHash !== previous.hash || hash !== recomputed) {
      yield `chain broken: event ${event.sequence} does not follow event ${previous.sequence}`;
    }
    previous = event;
  }
}

function needsEvent(call, { wipes, replayed }) {
  if (call.outcome !== "acknowledged" || !call.action || call.mayChangeNothing) return false;
  // Changes wait in Postgres for their events. Stops and the others that had not shipped go with the object.
  if (!call.isChange && wipes.some((wipe) => call.startedAt < wipe.at)) return false;
  if (call.kind !== "revokeToken") return true;
  const token = replayed.tokens.get(call.token.jti);
  const hadEnded = !token || token.endedAt < call.endedAt;
  return !hadEnded;
}

/** The events with which a stop was made again, after those of a change to its agent that it had overtaken. */
function repeatedStops({ events, callOf }) {
  const repeats = new Set();
  const lastChanges = new Map();
  for (const event of events) {
    const call = callOf(event);
    const change = lastChanges.get(event.agentId);
    const hasOvertaken =
      call?.isStop &&
      change &&
      change.startedAt < call.endedAt &&
      (change.outcome === "unknown" || call.startedAt < change.endedAt);
    if (hasOvertaken) repeats.add(event);
    else lastChanges.set(event.agentId, call?.isChange && call);
  }
  return repeats;
}

/** That an unacknowledged call has its event only if it took effect is for the checks in agreement.ts. */
export function* eventsMatchCalls(evidence) {
  const { events, calls, callOf } = evidence;
  const successes = events.filter((event) => event.outcome === "success" && callOf(event));
  const eventsByCall = Map.groupBy(successes, callOf);
  const repeats = repeatedStops(evidence);
  for (const [call, all] of eventsByCall) {
    const own = all.filter((event) => !repeats.has(event));
    // A decommission has an event for each credential too, and a bulk suspension one for each agent.
    const distinct = new Set(own.map((event) => `${event.action} ${event.agentId} ${event.metadata.credentialId}`));
    if (distinct.size < own.length) yield `event repeated: ${describeCall(call)}`;
    if (call.outcome === "refused") yield `event for a refusal: ${describeCall(call)}`;
  }
  for (const call of calls) {
    const event = eventsByCall.get(call)?.find(({ action }) => action === call.action);
    if (!event && needsEvent(call, evidence)) yield `event lost: ${describeCall(call)}`;
    const hasEvent = (agentId) => eventsByCall.get(call)?.some((each) => each.agentId === agentId);
    if (event && call.agentIds?.some((agentId) => !hasEvent(agentId))) yield `event lost: ${describeCall(call)}`;
    const token = call.madeToken ?? call.token;
    if (event && ((call.agentId && event.agentId !== call.agentId) || (token && event.metadata.jti !== token.jti))) {
      yield `wrong event: ${describeCall(call)} has event ${event.sequence}, which is about something else`;
    }
  }
}

/**
 * A call that was acknowledged before another began comes first in the log. So does a change that failed for its
 * caller and took effect anyway, among that agent's tokens: it must be settled before the next one is issued.
 */
export function* eventsAreInOrder({ events, callOf }) {
  const repeats = repeatedStops({ events, callOf });
  let latestStart = 0;
  const latestTokenStart = new Map();
  for (const event of events) {
    const call = callOf(event);
    if (call?.action !== event.action || repeats.has(event)) continue;
    if (call.outcome === "acknowledged" && call.endedAt < latestStart) yield `out of order: ${describeCall(call)}`;
    if (call.isChange && !call.hungUp && call.endedAt < latestTokenStart.get(event.agentId)) {
      yield `admitted in doubt: a later token was issued before ${describeCall(call)} was applied`;
    }
    latestStart = Math.max(latestStart, call.startedAt);
    if (call.kind === "token") {
      latestTokenStart.set(event.agentId, Math.max(latestTokenStart.get(event.agentId) ?? 0, call.startedAt));
    }
  }
}

export function* wipesLoseNothingShipped({ events, wipes, rebuilds }) {
  const logged = events.filter((event) => event.action === "organization.rebuilt").length;
  if (logged !== rebuilds.length) yield `wrong number of rebuilds: ${logged}, not ${rebuilds.length}`;
  for (const { shippedHashes } of wipes) {
    const index = shippedHashes.findIndex((hash, place) => events[place]?.hash !== hash);
    if (index >= 0) yield `event lost: event ${index + 1} had shipped before the wipe`;
  }
}

export function* nothingIsPending({ pendingChanges }) {
  for (const { changeId } of pendingChanges) yield `change left pending: ${changeId}`;
}

/** Across organizations, because a creation that was never acknowledged belongs to none in the ledger. */
export function* outcomesAreAsStaged(calls, evidences) {
  const withEvents = new Set(evidences.flatMap(({ events, callOf }) => events.map(callOf)));
  for (const call of calls) {
    if (call.mustTakeEffect === true && !withEvents.has(call)) yield `event lost: ${describeCall(call)}`;
    if (call.mustTakeEffect === false && withEvents.has(call)) yield `barred change logged: ${describeCall(call)}`;
  }
}

export function* analyticsAgree({ events, tokenCounts }) {
  const surplus = new Map(
    tokenCounts.map(({ agentId, hour, count }) => [`${agentId} ${hour.toISOString().slice(0, 13)}`, count]),
  );
  for (const { agentId, timestamp, metadata } of events.filter(({ action }) => action === "token.issued")) {
    // A person's own tokens are counted for no agent.
    if (agentId === null) continue;
    const key = `${metadata.unprovenActors?.includes(agentId) ? metadata.chain[0] : agentId} ${timestamp.slice(0, 13)}`;
    surplus.set(key, (surplus.get(key) ?? 0) - 1);
  }
  for (const [key, count] of surplus) if (count !== 0) yield `analytics differ from the log: ${key} is off by ${count}`;
}
