import * as z from "zod";
import { ownerWarning, subjectPatternProblem } from "../../../core/agents/subject-owners.ts";
import { patternProblem, type ClaimPatterns } from "../../../core/agents/trust-rules.ts";
import type { TrustRuleRow } from "../../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { creationTime, issuerName, jsonObject, text } from "../../../core/input/fields.ts";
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
    issuer: described(
      issuerName,
      "The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched",
      "https://ci.example.com",
    ),
    audience: described(
      pattern(patternProblem),
      "The audience that the tokens must have. After a prefix, a trailing `*` matches any ending",
      EXAMPLE.server,
    ),
    subject: described(
      pattern(subjectPatternProblem),
      "The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending",
      "repo:example/reports:ref:refs/heads/main",
    ),
    claims: described(
      claimPatterns.default({}),
      "Further claims that must match. An object stands for a nested claim",
      { environment: "production" },
    ),
    audienceClaim: described(z.enum(AUDIENCE_CLAIMS).default("aud"), "The claim that must have the audience", "aud"),
    jwksUri: described(
      text(2048).nullish(),
      "The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds",
      "https://ci.example.com/jwks.json",
    ),
    jwks: described(jsonObject.nullish(), "The issuer's key set itself, if it is not to be fetched", EXAMPLE.keySet),
  })
  .meta({
    id: "NewTrustRule",
    description: "Matches are exact, or by a trailing * after a prefix. The issuer's is exact",
  });

export const trustRuleSchema = z
  .object({
    ruleId: described(z.guid(), "The id by which the rule is removed", EXAMPLE.id),
    agentId: described(z.guid(), "The id of the agent that a matching token logs in as", EXAMPLE.agentId),
    issuer: describedAs(newTrustRule.shape.issuer, z.string()),
    audience: describedAs(newTrustRule.shape.audience, z.string()),
    subject: describedAs(newTrustRule.shape.subject, z.string()),
    claims: describedAs(newTrustRule.shape.claims, jsonObject),
    audienceClaim: describedAs(newTrustRule.shape.audienceClaim, z.enum(AUDIENCE_CLAIMS).optional()),
    jwksUri: describedAs(newTrustRule.shape.jwksUri, z.string().nullable().optional()),
    jwks: describedAs(newTrustRule.shape.jwks, jsonObject.nullable().optional()),
    warnings: described(
      z.array(z.string()).optional(),
      "What is risky about the rule, or why some of its keys are left out. It is absent if there is nothing to say",
      ["One key is left out"],
    ),
    createdAt: creationTime,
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
