// Schemas that many features share. They take input as people send it.
import * as z from "zod";
import type { Json } from "../audit/events.ts";
import { DAY } from "../time.ts";
import { described, EXAMPLE } from "./described.ts";

export const uuid = z.guid("must be a UUID").toLowerCase();

/** For a path with `{id}`. */
export function idParams(subject: string, example = EXAMPLE.id): z.ZodObject<{ id: typeof uuid }> {
  return z.object({ id: described(uuid, `The id of the ${subject}`, example) });
}

export const agentParams = idParams("agent", EXAMPLE.agentId);
export const organizationIdParams = idParams("organization", EXAMPLE.organizationId);

/** Without `abort`, zod goes on to run patterns and refinements on text that is too long. */
export function text(longest: number): z.ZodString {
  return z.string().trim().min(1).max(longest, { abort: true });
}

export const email = z
  .string()
  .trim()
  .max(254, { abort: true })
  .check(z.email({ pattern: z.regexes.unicodeEmail, error: "must be an email address" }));

export function uniqueList<T>(item: z.ZodType<T>, most: number): z.ZodType<T[]> {
  return z
    .array(item)
    .max(most)
    .overwrite((items) => [...new Set(items)]);
}

/** Passed on as it is: parsing it as a record would drop a key named `__proto__`. */
export const jsonObject = z
  .custom<Record<string, Json>>(
    (value) => typeof value === "object" && value !== null && !Array.isArray(value),
    "must be an object",
  )
  .meta({ type: "object", additionalProperties: true });

export const timestamp = z.iso.datetime();
export const creationTime = described(timestamp, "When it was created, in UTC", EXAMPLE.time);
export const changeTime = described(timestamp, "When it was last changed, in UTC", EXAMPLE.laterTime);

// The offset may start with a space, which is what an unescaped "+" becomes in a query.
const INSTANT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|([-+ ])(\d\d)(?::?(\d\d))?))?$/i;

function parseInstant(input: string, bareDate: "start" | "end"): Date | undefined {
  const [, date, time, sign, hours = "00", minutes = "00"] = INSTANT.exec(input.trim()) ?? [];
  const midnight = Date.parse(`${date}T00:00:00Z`);
  // JavaScript would read 30 February as a day in March.
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(`${date}T`)) return undefined;
  const instant = new Date(
    time === undefined
      ? midnight + (bareDate === "end" ? DAY - 1 : 0)
      : `${date}T${time}${sign === "-" ? "-" : "+"}${hours}:${minutes}`,
  );
  return instant.getUTCFullYear() >= 1 && instant.getUTCFullYear() <= 9999 ? instant : undefined;
}

/** A time with any offset, or a bare date, which stands for the start or the end of that day in UTC. */
export function instant(bareDate: "start" | "end"): z.ZodType<Date, string> {
  return z
    .string()
    .describe(instantForm(bareDate))
    .transform((input, context) => {
      const parsed = parseInstant(input, bareDate);
      if (!parsed) context.addIssue("must be a date, or a time with its offset, like 2030-01-31T12:00:00Z");
      return parsed ?? z.NEVER;
    });
}

/** The sentence with which the description of an `instant` ends. */
export function instantForm(bareDate: "start" | "end"): string {
  return `Give a time with an offset (RFC 3339), or a date, which means the ${bareDate} of that day in UTC`;
}

export function wholeNumberParameter(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
}

const flagParameter = z
  .stringbool({
    truthy: ["true", "1"],
    falsy: ["false", "0"],
    error: "must be true or false",
  })
  .meta({ type: "boolean" });

/** Strict, since a misspelling would leave the tokens live. */
export const revokeTokensQuery = z.strictObject({
  revokeTokens: described(
    flagParameter.optional(),
    "Whether to end all of the agent's live tokens too. The default is false",
    true,
  ),
});

/** Kept exactly as it is given, since that is how tokens' `iss` is compared with it. */
const issuer = z.string().trim().max(512, { abort: true });

/** Of an issuer that is only compared with, and never fetched. */
export const issuerName = issuer.refine(
  (name) => /^\P{Cc}+$/u.test(name),
  "must be a name, with no control characters",
);

export const issuerText = issuer.regex(/^[^?#]+$/, "must be a URL without a query or a fragment");

export const gracePeriodSeconds = z
  .int()
  .min(0)
  .max(7 * 86_400);
