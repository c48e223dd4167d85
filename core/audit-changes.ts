import type { Json } from "./audit.ts";

/** In characters of JSON. With a longer value, an event could outgrow the 128 KB of a queue's message. */
const LONGEST_VALUE = 8_000;

/** Stands for a value that is a secret, or may hold one. */
export const HIDDEN = "[hidden]";

function recordable(value: unknown): Json {
  const json = JSON.stringify(value ?? null);
  return json.length > LONGEST_VALUE ? `[${json.length} characters]` : (JSON.parse(json) as Json);
}

/** An event's `metadata.changes`. The caller passes views of the row that hold no secret. */
export function describeChanges<View extends object>(
  before: View,
  after: View,
  fields: (keyof View & string)[],
): Record<string, Json> {
  return Object.fromEntries(
    fields.map((field) => [field, { from: recordable(before[field]), to: recordable(after[field]) }]),
  );
}
