// What a stop does to a person, and the events that say so.
import { describeChanges } from "../../../core/audit/changes.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { accessOf, groupsWithin, type PersonAccess } from "../../../core/people/roles.ts";
import type { Person, PersonStop } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { StopEvent } from "./unsaved-stops.ts";

function removePasskeys({ people }: State, { personId }: Person, stop: PersonStop): StopEvent[] {
  const takesAll = stop.recovers === true || stop.status === "removed";
  const passkeys = people.passkeysOf(personId).filter(({ passkeyId }) => takesAll || passkeyId === stop.passkeyId);
  for (const passkey of passkeys) people.removePasskey(passkey);
  return passkeys.map(({ passkeyId }) => ({ action: "passkey.removed", metadata: { passkeyId } }));
}

function afterStop({ people: { sso } }: State, before: Person, { scopes, status, recovers }: PersonStop): Person {
  const after = {
    ...before,
    status: status ?? before.status,
    scopes: before.scopes.filter((scope) => scopes?.includes(scope) ?? true),
    groups: groupsWithin(before.groups, sso?.groups, { scopes }),
    // Whoever took the account over may have bound it to their own identity at the company's provider.
    ...(recovers && { ssoIssuer: null, ssoSubject: null, groups: [] }),
  };
  return { ...after, access: accessOf(after, sso) };
}

/**
 * `isRepeat` is for a stop that is applied again over an older copy of the person. Sessions and links are in no such
 * copy, and one that has been made since must stay.
 */
export function stopPerson(state: State, stop: PersonStop, isRepeat: boolean): StopEvent[] {
  const before = state.people.find(personIdOf(stop.agentId) ?? "");
  if (!before || before.status === "removed") return [];
  const after = afterStop(state, before, stop);
  const scopesRemoved = before.access.scopes.filter((scope) => !after.access.scopes.includes(scope));
  const events = removePasskeys(state, before, stop);

  if (scopesRemoved.length > 0) {
    const fields: (keyof PersonAccess)[] = after.access.role === before.access.role ? ["scopes"] : ["scopes", "role"];
    const changes = describeChanges(before.access, after.access, fields);
    events.push({ action: "person.updated", metadata: { fields, scopesAdded: [], scopesRemoved, changes } });
  }
  const isShutOut = stop.status !== undefined && stop.status !== before.status;
  if (isShutOut) {
    const action = stop.status === "removed" ? "person.removed" : "person.suspended";
    events.push({ action, metadata: { changes: describeChanges(before, after, ["status"]) } });
  }
  const recovers = stop.recovers === true && !isRepeat;
  if (recovers) events.push({ action: "person.recovered", metadata: {} });

  if (isShutOut || stop.recovers || scopesRemoved.length > 0)
    state.people.put({ ...after, updatedAt: Math.max(Date.now(), before.updatedAt + 1) });
  if (isShutOut || recovers) state.sessions.removeAll(before.personId);
  return events;
}

/** Whether it ends the person's grants, and not only their tokens. */
export function shutsPersonOut({ action }: StopEvent): boolean {
  return ["person.suspended", "person.removed", "person.recovered"].includes(action);
}

/** A suspension can be undone, so it leaves the person's connected accounts, which no token can then reach. */
export function accountEndingOf({ action }: StopEvent): "person_removed" | "person_recovered" | undefined {
  if (action === "person.removed") return "person_removed";
  return action === "person.recovered" ? "person_recovered" : undefined;
}
