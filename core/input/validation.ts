import type * as z from "zod";
import { ApiError, invalidField } from "../errors.ts";

export const LARGEST_BODY = 64 * 1024;
const DEEPEST_BODY = 16;

const TYPE_NAMES: Record<string, string> = { int: "a whole number", array: "an array", object: "an object" };

/** The message that follows a field's name, for the issues where a schema has no message of its own. */
export function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is required";
  const unit = "origin" in issue ? { string: " characters", array: " items" }[issue.origin as string] : undefined;
  switch (issue.code) {
    case "invalid_type":
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
    case "invalid_value":
      return `must be one of: ${issue.values.join(", ")}`;
    case "too_small":
      if (unit && issue.minimum === 1) return "must not be empty";
      return unit ? `must have at least ${issue.minimum}${unit}` : `must be at least ${issue.minimum}`;
    case "too_big":
      return unit ? `must have at most ${issue.maximum}${unit}` : `must be at most ${issue.maximum}`;
    default:
      return undefined;
  }
}

/** Gives the parsed value, or throws a 400 that names the first bad field. */
export function validate<T>(schema: z.ZodType<T> | undefined, value: unknown, immutable: string[] = []): T | undefined {
  if (!schema) return undefined;
  const fixed = immutable.find((field) => typeof value === "object" && value !== null && field in value);
  if (fixed) throw new ApiError(400, "IMMUTABLE_FIELD", `${fixed} cannot be changed`, { details: { field: fixed } });

  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  // A misspelt field is also a missing one, and the spelling is the better clue.
  const { issues } = result.error;
  const unknown = issues.find((issue) => issue.code === "unrecognized_keys");
  if (unknown) throw invalidField([...unknown.path, unknown.keys[0]?.slice(0, 64)].join("."), "is not a known field");
  const { path = [], message = "is invalid" } = issues[0] ?? {};
  const field = path.filter((key) => typeof key === "string").join(".") || "body";
  const index = path.find((key) => typeof key === "number");
  throw invalidField(field, index === undefined ? message : `item ${index + 1} ${message}`);
}

/** Only for an error: joining long keys once for each value under them would take quadratic time. */
const fieldAt = (path: string[]): string => path.join(".") || "body";

export function checkStorable(text: string, path: string[]): void {
  if (text.includes("\0") || !text.isWellFormed())
    throw invalidField(fieldAt(path), "has a NUL or an unpaired surrogate");
}

export function checkJson(value: unknown, path: string[] = []): void {
  if (typeof value === "string") return checkStorable(value, path);
  if (typeof value === "number" && !Number.isFinite(value)) throw invalidField(fieldAt(path), "is too large a number");
  if (typeof value !== "object" || value === null) return;
  if (path.length >= DEEPEST_BODY)
    throw invalidField(path[0] ?? "body", `is nested deeper than ${DEEPEST_BODY} levels`);
  for (const [key, child] of Object.entries(value)) {
    checkStorable(key, path);
    checkJson(child, [...path, key]);
  }
}
