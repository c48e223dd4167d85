// Tells an admin what the token endpoint keeps from everyone else: why a workload's token is refused.
import { desc, eq } from "drizzle-orm";
import * as z from "zod";
import { mismatches } from "../../../core/agents/trust-rules.ts";
import { trustRules, type TrustRuleRow } from "../../../core/database/schema.ts";
import { invalidField } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams, text } from "../../../core/input/fields.ts";
import { checkForeignSignature, newAttempts } from "../../../core/tokens/foreign-signatures.ts";
import {
  decodeForeignToken,
  FOREIGN_TOKEN_PROBLEMS,
  signedBy,
  timeProblem,
  unverifiedClaims,
  type ForeignRefusal,
  type ForeignToken,
} from "../../../core/tokens/foreign-tokens.ts";
import { keysOf, MOST_SOURCES_FETCHED, sourceName } from "../../../core/tokens/key-sources.ts";
import type { Context } from "../../http/context.ts";
import { describeForeignRefusal } from "../../http/refusals/index.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { loadAgent } from "../registry/index.ts";
import { presentTrustRule, trustRuleSchema } from "./schemas.ts";

const LONGEST_QUOTED = 600;

const checkSchema = z
  .object({
    matches: described(z.boolean(), "Whether the token would log the agent in now", false),
    ruleId: described(
      z.guid().nullable(),
      "The id of a rule whose claims and keys fit the token, also if it has expired. It is null if none does",
      EXAMPLE.id,
    ),
    problems: described(z.array(z.string()), "What is wrong whatever the rule, in words", ["The agent is suspended"]),
    unverified: described(
      z.record(z.string(), z.union([z.string(), z.array(z.string())])),
      "The token's `iss`, `sub`, `aud` and `client_id`, as it states them",
      { iss: "https://ci.example.com", sub: "repo:example/reports:ref:refs/heads/main" },
    ),
    rules: z
      .array(
        trustRuleSchema.extend({
          matches: described(z.boolean(), "Whether the token's claims and signature fit this rule", false),
          reasons: described(z.array(z.string()), "Why they do not fit, in words. It is empty if they do", [
            'environment is missing, and the rule wants "production"',
          ]),
        }),
      )
      .describe("Each of the agent's trust rules, newest first, with how the token fares against it"),
  })
  .meta({ id: "TrustRuleCheck" });

function quote(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > LONGEST_QUOTED ? `${json.slice(0, LONGEST_QUOTED).toWellFormed()}…` : json;
}

/** The two mistakes that a platform's own habits lead to. */
function hintFor(claim: string, rule: TrustRuleRow, { claims }: ForeignToken): string {
  if (claim === "aud" && claims.aud === undefined && "client_id" in claims)
    return ". For tokens like this one, set audienceClaim to client_id";
  const hasIds = (subject: string): boolean => /^repo:[^/]+@\d+\//.test(subject);
  return claim === "sub" && rule.subject.startsWith("repo:") && hasIds(claims.sub) && !hasIds(rule.subject)
    ? ". GitHub puts the owner's and the repository's ids in the subject of newer repositories"
    : "";
}

function claimReasons(rule: TrustRuleRow, token: ForeignToken): string[] {
  return mismatches(rule, token.claims).map(([claim, pattern]) => {
    const found = Object.hasOwn(token.claims, claim) ? `is ${quote(token.claims[claim])}` : "is missing";
    return `${claim} ${found}, and the rule wants ${quote(pattern)}${hintFor(claim, rule, token)}`;
  });
}

/** The organization's object is asked, since a login uses its copies. It is asked once for each source. */
function signatureChecker(
  context: Context,
  token: ForeignToken,
): (rule: TrustRuleRow) => Promise<ForeignRefusal | undefined> {
  const asked = new Map<string, Promise<ForeignRefusal | undefined>>();
  const attempts = newAttempts();
  return async (rule) => {
    const source = keysOf(rule);
    if ("keys" in source) return checkForeignSignature(source, token.jwt, attempts);
    const name = sourceName(source);
    if (!asked.has(name) && asked.size >= MOST_SOURCES_FETCHED)
      return { problem: "key_set_unavailable", detail: `At most ${MOST_SOURCES_FETCHED} are fetched for one token` };
    const reading = async (): Promise<ForeignRefusal | undefined> =>
      (await askOrganization(context, rule.organizationId, (object) => object.checkSignature(source, signedBy(token))))
        .refusal;
    if (!asked.has(name)) asked.set(name, reading());
    return asked.get(name);
  };
}

export const checkToken = route({
  method: "POST",
  path: `${API}/agents/{id}/trust-rules/check`,
  operationId: "checkTrustRules",
  summary: "Find out which trust rule a workload's token matches, or why each does not",
  description: "It logs no one in. A token that has expired is still compared.",
  access: "agent",
  showsStops: true,
  params: agentParams,
  body: z.strictObject({ token: described(text(32_768), "The JWT that the workload's platform gave it", EXAMPLE.jwt) }),
  response: checkSchema,
  errors: { 404: ["AGENT_NOT_FOUND"] },
  async handle(context, { caller, params, body }) {
    const { db } = context;
    const { status } = await loadAgent(db, caller.organizationId, params.id);
    const token = decodeForeignToken(body.token);
    if (typeof token === "string") throw invalidField("token", FOREIGN_TOKEN_PROBLEMS[token]);
    const rows = await db
      .select()
      .from(trustRules)
      .where(eq(trustRules.agentId, params.id))
      .orderBy(desc(trustRules.position));

    const checkSignature = signatureChecker(context, token);
    const rules = await Promise.all(
      rows.map(async (rule) => {
        const reasons = claimReasons(rule, token);
        const refusal = reasons.length === 0 ? await checkSignature(rule) : undefined;
        if (refusal) reasons.push(`The token ${describeForeignRefusal(refusal)}`);
        return { ...presentTrustRule(rule), matches: reasons.length === 0, reasons };
      }),
    );
    const untimely = timeProblem(token);
    const { cnf } = token.claims;
    const canBeHeld = cnf === undefined || typeof Reflect.get(Object(cnf) as object, "jkt") === "string";
    const problems = [
      canBeHeld ? [] : "The token is bound to a certificate or a key by a cnf without jkt, which DPoP cannot prove",
      untimely ? `The token ${FOREIGN_TOKEN_PROBLEMS[untimely]}` : [],
      status === "active" ? [] : `The agent is ${status}`,
      rows.length > 0 ? [] : "The agent has no trust rules",
    ].flat();
    const ruleId = rules.find(({ matches }) => matches)?.ruleId ?? null;
    return {
      matches: ruleId !== null && problems.length === 0,
      ruleId,
      problems,
      unverified: unverifiedClaims(token),
      rules,
    };
  },
});
