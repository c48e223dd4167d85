import * as z from "zod";
import { patternProblem, subjectPatternProblem, type ClaimPatterns } from "../../../core/agents/trust-rules.ts";
import type { TrustRuleRow } from "../../../core/database/schema.ts";
import { issuerText, jsonObject, timestamp } from "../../../core/input/fields.ts";

const LONGEST_CLAIMS = 4096;

function pattern(findProblem: (text: string) => string | undefined): z.ZodString {
  return z
    .string()
    .min(1)
    .max(512, { abort: true })
    .superRefine((text, context) => {
      const problem = findProblem(text);
      if (problem) context.addIssue(problem);
    });
}

function claimsProblem(claims: object): string | undefined {
  for (const [name, value] of Object.entries(claims) as [string, unknown][]) {
    if (value === null || Array.isArray(value) || (typeof value === "number" && !Number.isSafeInteger(value)))
      return `${name} must be a string, a whole number, true, false or an object`;
    const problem =
      typeof value === "object" ? claimsProblem(value) : typeof value === "string" ? patternProblem(value) : undefined;
    if (problem) return `${name} ${problem}`;
  }
  return undefined;
}

const claimPatterns = jsonObject
  .superRefine((claims, context) => {
    const problem =
      JSON.stringify(claims).length > LONGEST_CLAIMS
        ? `must be at most ${LONGEST_CLAIMS} characters`
        : claimsProblem(claims);
    if (problem) context.addIssue(problem);
  })
  .transform((claims) => claims as ClaimPatterns);

export const newTrustRule = z
  .strictObject({
    issuer: issuerText,
    audience: pattern(patternProblem),
    subject: pattern(subjectPatternProblem),
    claims: claimPatterns.default({}).describe("Further claims that must match. An object stands for a nested claim"),
  })
  .meta({
    id: "NewTrustRule",
    description: "Matches are exact, or by a trailing * after a prefix. The issuer's is exact",
  });

export const trustRuleSchema = z
  .object({
    ruleId: z.guid(),
    agentId: z.guid(),
    issuer: z.string(),
    audience: z.string(),
    subject: z.string(),
    claims: jsonObject,
    createdAt: timestamp,
  })
  .meta({ id: "TrustRule" });

export function presentTrustRule({
  ruleId,
  agentId,
  issuer,
  audience,
  subject,
  claims,
  createdAt,
}: TrustRuleRow): z.output<typeof trustRuleSchema> {
  return { ruleId, agentId, issuer, audience, subject, claims, createdAt: createdAt.toISOString() };
}
