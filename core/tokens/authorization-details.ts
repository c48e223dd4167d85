// RFC 9396. A person approves what they are shown, so details are refused unless they can be shown and signed exactly.
import * as z from "zod";
import type { Json } from "../audit/events.ts";
import { described } from "../input/described.ts";

export type AuthorizationDetail = { type: string } & Record<string, Json>;

/** In bytes. They travel in the token, and so in a header, of which many servers take 8 KiB. */
export const LARGEST_DETAILS = 4_096;
const MOST_DETAILS = 10;
const DEEPEST_NESTING = 8;

/** With more, a number can come out of a double as another number. */
const MOST_DIGITS = 15;

/** Controls bar tab and newline, lone surrogates, other line breaks, and all that is not drawn, which includes what reorders text. */
const MISLEADING = /[^\P{Cc}\t\n]|[\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\ufff9-\ufffb]/u;

/** Emoji and some scripts need one of these after a character. They pass only there, and so never in ASCII text. */
const JOINER = /(?<=[^\p{ASCII}\p{Default_Ignorable_Code_Point}])(?:\ufe0f\u200d?|\ufe0e|\u200c|\u200d)/gu;

export function isMisleading(text: string): boolean {
  return MISLEADING.test(text.replace(JOINER, " "));
}

const names = z.array(z.string()).optional();

/** §2.2 fixes the types of these fields. All others are the API's own. */
const commonFields = z.looseObject({
  type: z.string().min(1),
  locations: names,
  actions: names,
  datatypes: names,
  privileges: names,
  identifier: z.string().optional(),
});
const detailsList = z.array(commonFields).min(1).max(MOST_DETAILS);

export const authorizationDetails = z.array(
  z.looseObject({
    type: described(z.string(), "The kind of action. The API defines it, and the other fields", "payment"),
  }),
) as unknown as z.ZodType<AuthorizationDetail[], AuthorizationDetail[]>;

function isExact(value: number, source: string): boolean {
  const digits = (source.split(/e/i)[0] ?? "").replace(/\D/g, "").replace(/^0+|(?<!0)0+$/g, "");
  if (digits === "") return true;
  return digits.length <= MOST_DIGITS && Math.abs(value) > 1e-300 && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}

const sizeOf = (text: string): number => new TextEncoder().encode(text).length;

function depthOf(value: unknown): number {
  return typeof value === "object" && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
}

/** The details, or what is wrong with them, as the rest of a sentence. */
export function readAuthorizationDetails(text: string): AuthorizationDetail[] | string {
  const tooLarge = `must have at most ${LARGEST_DETAILS} bytes`;
  if (sizeOf(text) > LARGEST_DETAILS) return tooLarge;
  let problem: string | undefined;
  let parsed: unknown;
  try {
    parsed = JSON.parse(text, (key: string, value: unknown, { source = "" }: { source?: string } = {}) => {
      if (key === "__proto__") problem ??= "must not have a field named __proto__";
      if (isMisleading(key) || (typeof value === "string" && isMisleading(value)))
        problem ??= "must not have characters that are invisible, or that reorder text";
      if (typeof value === "number" && !isExact(value, source))
        problem ??= `has the number ${source.slice(0, 40)}, which cannot be kept exactly: send it as a string`;
      return value;
    });
  } catch {
    return "must be JSON";
  }
  if (problem) return problem;
  if (depthOf(parsed) > DEEPEST_NESTING) return `must be nested at most ${DEEPEST_NESTING} deep`;
  // A number such as 1e15 grows when it is written out.
  if (sizeOf(JSON.stringify(parsed)) > LARGEST_DETAILS) return tooLarge;
  const [issue] = detailsList.safeParse(parsed).error?.issues ?? [];
  if (!issue) return parsed as AuthorizationDetail[];
  const field = issue.path[1];
  if (field === undefined) return `must be a list of 1 to ${MOST_DETAILS} objects`;
  return `must have ${String(field)} as ${field === "type" || field === "identifier" ? "a string" : "a list of strings"}`;
}
