// A stop takes effect here, at once and without Postgres. It then reaches Postgres together with its audit event.
import type { EventDraft } from "../../../core/audit/events.ts";
import { describeError, log } from "../../../core/log.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { SECOND, within } from "../../../core/time.ts";
import { disconnect } from "../accounts/disconnecting.ts";
import { endGrants, endTokensOf } from "../grants/ending.ts";
import type { AgentSelector, Answer, Stop, StopAuthor, StopResult } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { applyStop, applyStopAgain, endsTokens, loginIdOf, stopsOfCopies } from "./effects.ts";
import { accountEndingOf, shutsPersonOut } from "./person-effects.ts";
import type { StopEvent, StopRecord } from "./unsaved-stops.ts";

/** A stop holds either way. Waiting only lets the caller's next read find it in Postgres. */
const LONGEST_WAIT_MS = SECOND;

const TOKEN_REVOKED = { ok: false, reason: "token_revoked" } as const;

/** Tokens end here, not with the stop's other effects, so that a repeated stop ends none without an event. */
function recordStop(state: State, { stop, author }: StopRecord, events: StopEvent[]): void {
  const common = { outcome: "success", agentId: stop.agentId, actorId: author.actorId, ...author.origin } as const;
  for (const event of events) state.journal.append({ ...common, ...event });
  if (events.some(endsTokens)) endTokensOf(state, stop.agentId);
  if (events.some(shutsPersonOut))
    endGrants(state, state.grants.of(personIdOf(stop.agentId) ?? ""), "person_stopped", author);
  const ending = events.map(accountEndingOf).find(Boolean);
  if (ending) disconnect(state, state.accounts.of(personIdOf(stop.agentId) ?? ""), ending, author);
}

/** Must run in a transaction. */
export function makeStop(state: State, stop: Stop, { actorId, origin, isAdmin }: StopAuthor): StopEvent[] {
  const withdrawnNow = (): string[] => state.directory.agent(stop.agentId)?.record.withdrawn ?? [];
  const earlier = new Set(withdrawnNow());
  const events = applyStop(state, stop, isAdmin);
  const withdrawn = withdrawnNow().filter((name) => !earlier.has(name));
  const record = { stop, author: { actorId, origin, isAdmin }, time: Date.now(), withdrawn };
  recordStop(state, record, events);
  if (events.length > 0) state.unsavedStops.add(record, state.journal.head.sequence);
  // A change that is under way has read the agent as it was, and may yet commit. The stop must have the last word.
  // That holds also for an agent that is suspended already, since the change may be its reactivation.
  const isReal = events.length > 0 || stop.type === "agent" || stop.type === "person";
  if (isReal && state.locks.on(stop.agentId)) state.unsavedStops.addForRepeat(record);
  return events;
}

/** Whether the change gave back what this event takes away, and did not merely carry an old copy of it. */
function wasGivenBack(taking: StopEvent, change: EventDraft[]): boolean {
  const loginId = loginIdOf(taking);
  if (loginId !== undefined) return change.some((event) => loginIdOf(event) === loginId);
  if ("scopesRemoved" in taking.metadata) return change.some((event) => "scopesAdded" in event.metadata);
  return change.some((event) => event.action.endsWith(".reactivated"));
}

/** After a change to this agent has ended, in the same transaction. `change` is its events, if it committed. */
export function repeatStops(state: State, agentId: string, change: EventDraft[] | undefined): void {
  const overtaking = state.unsavedStops.takeRepeats(agentId);
  if (!change) return;
  for (const record of overtaking.flatMap((each) => [each, ...stopsOfCopies(state, each, change)])) {
    const events = applyStopAgain(state, record).filter((event) => wasGivenBack(event, change));
    recordStop(state, record, events);
    state.unsavedStops.add(record, state.journal.head.sequence);
  }
}

/**
 * An object that the operator has had rebuilt still holds the stops that Postgres lacks. `unapplied` is the events of
 * the changes that committed without the object learning of it, which those stops may have overtaken.
 */
export function restoreStops(state: State, unapplied: EventDraft[]): void {
  const { unsavedStops, journal } = state;
  const unsaved = unsavedStops.through(journal.head.sequence);
  // Repeats go first, because a repeat has events only for what it finds left to take.
  for (const agentId of unsavedStops.agentsWithRepeats) {
    const change = unapplied.filter((event) => event.agentId === agentId);
    repeatStops(state, agentId, change);
  }
  for (const record of unsaved) applyStopAgain(state, record);
}

/** Whether Postgres has every stop up to this event, after at most `waitMs`. */
export async function saveStops(state: State, sequence: number, waitMs = LONGEST_WAIT_MS): Promise<boolean> {
  try {
    await within(waitMs, state.shipper.shipThrough(sequence, Date.now() + waitMs));
  } catch (error) {
    const { organizationId } = state.writer;
    log({ level: "warn", event: "stop.unsaved", organizationId, reason: describeError(error) });
  }
  return state.journal.shippedSequence >= sequence;
}

async function waitUntilSaved(state: State, agentIds: string[]): Promise<boolean> {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  const overtaken = agentIds.flatMap((agentId) => state.locks.on(agentId)?.cleared.promise ?? []);
  if (overtaken.length > 0 && (await within(LONGEST_WAIT_MS, Promise.all(overtaken))) === "timeout") return false;
  return saveStops(state, state.unsavedStops.lastSequence(), Math.max(0, deadline - Date.now()));
}

export function hasLostAuthority(state: State, { authority }: StopAuthor): boolean {
  return authority !== undefined && !state.revocations.isLive(authority);
}

export async function stopOne(state: State, stop: Stop, author: StopAuthor): Promise<Answer<StopResult>> {
  if (hasLostAuthority(state, author)) return { ...TOKEN_REVOKED };
  const hasChanged = state.commit.now(() => makeStop(state, stop, author).length > 0);
  const agent = state.directory.agent(stop.agentId)?.record;
  const person = state.people.find(personIdOf(stop.agentId) ?? "");
  const { epoch } = state.revocations;
  return { ok: true, hasChanged, agent, person, epoch, isSaved: await waitUntilSaved(state, [stop.agentId]) };
}

export async function suspendMany(
  state: State,
  selector: AgentSelector,
  author: StopAuthor,
): Promise<Answer<{ suspended: number; unknownAgentIds: string[] }>> {
  if (hasLostAuthority(state, author)) return { ...TOKEN_REVOKED };
  const { directory } = state;
  const named = "agentIds" in selector ? selector.agentIds : directory.agentIdsWith(selector);
  const agentIds = named.filter((agentId) => agentId !== author.actorId);
  const unknownAgentIds = agentIds.filter((agentId) => !directory.agent(agentId));
  const events = state.commit.now(() =>
    agentIds.flatMap((agentId) => makeStop(state, { type: "agent", agentId, status: "suspended" }, author)),
  );
  await waitUntilSaved(state, agentIds);
  return { ok: true, suspended: events.filter(({ action }) => action === "agent.suspended").length, unknownAgentIds };
}
