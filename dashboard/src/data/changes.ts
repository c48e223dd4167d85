// A form may be hours old. Sent whole, it would undo what others have changed since, such as a scope taken away.
import { AgentIdPError } from "../../../sdk/typescript/src/index.ts";

export const CHANGED_MEANWHILE = "CHANGED_MEANWHILE";

/** Ticked boxes come in the form's order, and a field that is left out is the same as one that is null. */
const comparable = (value: unknown): string =>
  JSON.stringify(Array.isArray(value) ? value.toSorted() : (value ?? null));

type Shown<T> = Partial<Record<keyof T, unknown>>;

function changesTo<T extends object>(shown: Shown<T>, edited: T): Partial<T> {
  function differs([field, value]: [string, unknown]): boolean {
    const was = shown[field as keyof T];
    // The API leaves some lists out when they are empty.
    return comparable(value) !== comparable(was === undefined && Array.isArray(value) ? [] : was);
  }
  return Object.fromEntries(Object.entries(edited).filter(differs)) as Partial<T>;
}

/** The changes, with the values that they replace. The server refuses them if one of those is no longer so. */
export function guardedChangesTo<T extends object>(
  shown: Shown<T>,
  edited: T,
): Partial<T> & { expected: Record<string, unknown> } {
  const changes = changesTo(shown, edited);
  const fields = Object.keys(changes) as (keyof T)[];
  return { ...changes, expected: Object.fromEntries(fields.map((field) => [field, shown[field] ?? null])) };
}

/** For an agent or a person. Only taking scopes away is a stop, which nobody's change may hold up. */
export function changesOrStop<T extends { scopes: string[] }>(
  shown: Shown<T> & { scopes: string[] },
  edited: T,
): ReturnType<typeof guardedChangesTo<T>> | { removeScopes: string[] } {
  const isStop =
    Object.keys(changesTo<T>(shown, edited)).join() === "scopes" &&
    edited.scopes.every((scope) => shown.scopes.includes(scope));
  return isStop
    ? { removeScopes: shown.scopes.filter((scope) => !edited.scopes.includes(scope)) }
    : guardedChangesTo<T>(shown, edited);
}

/** Where the API takes no `expected`: `present` is read just before saving. */
export function checkUnchanged(shown: object, present: object, fields = Object.keys({ ...shown, ...present })): void {
  const changed = fields.filter(
    (field) => comparable(Reflect.get(shown, field)) !== comparable(Reflect.get(present, field)),
  );
  if (changed.length === 0) return;
  throw new AgentIdPError(
    CHANGED_MEANWHILE,
    `Someone changed ${changed.join(", ")} after you read it, so nothing was saved`,
  );
}

/** The changes, once the fields that they replace are known to be as they were shown. */
export function checkedChangesTo<T extends object>(shown: Shown<T>, present: object, edited: T): Partial<T> {
  const changes = changesTo(shown, edited);
  checkUnchanged(shown, present, Object.keys(changes));
  return changes;
}
