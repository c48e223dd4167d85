import type { Json } from "./events.ts";

/**
 * In characters of JSON. With longer values, an event could outgrow the 128 KB of a queue's message. The new value has
 * room for the longest list of scopes or capabilities, so that padding cannot hide what was set.
 */
const LONGEST = { from: 8_000, to: 16_000 };

/** Stands for a value that is a secret, or may hold one. */
export const HIDDEN = "[hidden]";

function recordable(value: unknown, longest: number): Json {
  const json = JSON.stringify(value ?? null);
  return json.length > longest ? `[${json.length} characters]` : (JSON.parse(json) as Json);
}

/** An event's `metadata.changes`. The caller passes views of the row that hold no secret. */
export function describeChanges<View extends object>(
  before: View,
  after: View,
  fields: (keyof View & string)[],
): Record<string, Json> {
  return Object.fromEntries(
    fields.map((field) => [
      field,
      { from: recordable(before[field], LONGEST.from), to: recordable(after[field], LONGEST.to) },
    ]),
  );
}
