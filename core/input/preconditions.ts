// How a change that was prepared from an old read avoids undoing what others have changed since.
import { isDeepStrictEqual } from "node:util";
import { ApiError, invalidField } from "../errors.ts";
import { jsonObject, text, uniqueList } from "./fields.ts";

export const expected = jsonObject.meta({
  type: "object",
  additionalProperties: true,
  description:
    "Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop",
  examples: [{ scopes: ["files:read"] }],
});

export const removeScopes = uniqueList(text(128), 100).meta({
  description: "In place of `scopes`: takes these away, and leaves the others as they are now",
  examples: [["files:write"]],
});

/** The order of a list of words means nothing, and a field that is left out is the same as null. */
function comparable(value: unknown): unknown {
  return Array.isArray(value) && value.every((item) => typeof item === "string") ? value.toSorted() : (value ?? null);
}

/** `current` is the thing as the API shows it, read under its change lock. */
export function checkExpected(current: object, given: Record<string, unknown> = {}): void {
  // Through JSON, so that it compares as the caller read it.
  const shown = JSON.parse(JSON.stringify(current)) as Record<string, unknown>;
  const names = Object.keys(given);
  const unknown = names.find((name) => !Object.hasOwn(current, name));
  if (unknown !== undefined) throw invalidField("expected", `has an unknown field: ${unknown.slice(0, 64)}`);
  const fields = names.filter((name) => !isDeepStrictEqual(comparable(shown[name]), comparable(given[name])));
  if (fields.length === 0) return;
  const message = `Someone changed ${fields.join(", ")} after you read it, so nothing was saved`;
  throw new ApiError(409, "CHANGED_MEANWHILE", message, { details: { fields } });
}

export interface ScopeChange {
  scopes?: string[] | undefined;
  removeScopes?: string[] | undefined;
}

/** The scopes that a change leaves of those that are held, or undefined if it says nothing of scopes. */
export function scopesAfter(held: string[], { scopes, removeScopes: removed }: ScopeChange): string[] | undefined {
  if (scopes && removed) throw invalidField("removeScopes", "cannot be sent together with scopes");
  return removed ? held.filter((scope) => !removed.includes(scope)) : scopes;
}
