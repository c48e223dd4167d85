import * as z from "zod";
import { ownerWarning, subjectPatternProblem } from "../../../core/agents/subject-owners.ts";
import { patternProblem, type ClaimPatterns } from "../../../core/agents/trust-rules.ts";
import type { TrustRuleRow } from "../../../core/database/schema.ts";
import { issuerName, jsonObject, text, timestamp } from "../../../core/input/fields.ts";
import { AUDIENCE_CLAIMS } from "../../../core/tokens/foreign-tokens.ts";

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
    issuer: issuerName.describe("The tokens' `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched"),
    audience: pattern(patternProblem),
    subject: pattern(subjectPatternProblem),
    claims: claimPatterns.default({}).describe("Further claims that must match. An object stands for a nested claim"),
    audienceClaim: z.enum(AUDIENCE_CLAIMS).default("aud").describe("The claim that must have the audience"),
    jwksUri: text(2048).nullish().describe("Where the keys are, in place of discovery. It must load within 5 s"),
    jwks: jsonObject.nullish().describe("The key set itself, in place of discovery"),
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
    audienceClaim: z.enum(AUDIENCE_CLAIMS).optional(),
    jwksUri: z.string().nullable().optional(),
    jwks: jsonObject.nullable().optional(),
    warnings: z.array(z.string()).optional().describe("Left out if there are none"),
    createdAt: timestamp,
  })
  .meta({ id: "TrustRule" });

export function presentTrustRule(row: TrustRuleRow, ofKeys: string[] = []): z.output<typeof trustRuleSchema> {
  const { ruleId, agentId, issuer, audience, subject, claims, audienceClaim, jwksUri } = row;
  const warnings = [ownerWarning(row) ?? [], ofKeys].flat();
  return {
    ...{ ruleId, agentId, issuer, audience, subject, claims, audienceClaim, jwksUri },
    jwks: row.jwks as z.output<typeof jsonObject> | null,
    ...(warnings.length > 0 && { warnings }),
    createdAt: row.createdAt.toISOString(),
  };
}
