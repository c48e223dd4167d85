import { desc, eq } from "drizzle-orm";
import { withdrawnKey, withdrawnRule } from "../../../core/agents/withdrawals.ts";
import { trustRuleEffect } from "../../../core/database/object-records.ts";
import { trustRules } from "../../../core/database/schema.ts";
import { ApiError, notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams, revokeTokensQuery, uuid } from "../../../core/input/fields.ts";
import { authorize } from "../../auth/policy.ts";
import { checkIssuer, checkIssuerName, checkKeys, reloadEffects, thumbprintsOf } from "../../federation/index.ts";
import { pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { applyStop, changeAgentsLogins, checkActive, checkNotWithdrawn, loadAgent } from "../registry/index.ts";
import { checkToken } from "./check.ts";
import { newTrustRule, presentTrustRule, trustRuleSchema } from "./schemas.ts";

const PATH = `${API}/agents/{id}/trust-rules`;

/** Limited because each workload login is compared with all of an agent's rules. */
const MOST_RULES = 100;

const add = route({
  method: "POST",
  path: PATH,
  operationId: "addTrustRule",
  summary: "Let a workload log in as an agent, with its platform's token",
  access: "agent",
  changesAgent: true,
  params: agentParams,
  body: newTrustRule,
  status: 201,
  response: trustRuleSchema,
  errors: {
    400: ["KEY_SET_UNAVAILABLE"],
    403: ["FORBIDDEN", "AGENT_NOT_ACTIVE"],
    404: ["AGENT_NOT_FOUND"],
    409: ["TOO_MANY_TRUST_RULES"],
  },
  async handle(context, { caller, params: { id: agentId }, body: { jwksUri, jwks, ...body } }) {
    const { config } = context;
    if (jwksUri ?? jwks) checkIssuerName(config, body.issuer);
    else checkIssuer(config, body.issuer, ", unless jwksUri or jwks is given");
    // Nothing is fetched for a caller who may not add the rule.
    if (jwksUri) authorize(context, caller, { target: await loadAgent(context.db, caller.organizationId, agentId) });
    const keys = await checkKeys(context, { jwksUri, jwks }, { field: "jwksUri", code: "KEY_SET_UNAVAILABLE" });
    // Only an admin's rule drops the keys that all of the organization's rules use, since the issuer may be down.
    const reloading = caller.isAdmin
      ? reloadEffects(body.issuer, keys ?? { jwksUri: null, fetchedAt: Date.now() })
      : [];
    return changeAgentsLogins(context, caller, agentId, async (db, agent) => {
      checkActive(agent);
      checkNotWithdrawn(context, caller, agent, withdrawnRule(body), "this trust rule");
      for (const key of keys?.usable ?? [])
        checkNotWithdrawn(context, caller, agent, withdrawnKey(key), "one of these keys");
      if ((await db.$count(trustRules, eq(trustRules.agentId, agentId))) >= MOST_RULES) {
        throw new ApiError(
          409,
          "TOO_MANY_TRUST_RULES",
          `An agent may have ${MOST_RULES} trust rules: remove one first`,
        );
      }
      const row = {
        ...body,
        jwksUri: keys?.jwksUri ?? null,
        jwks: keys?.jwks ?? null,
        ruleId: crypto.randomUUID(),
        organizationId: agent.organizationId,
        agentId,
        createdAt: new Date(),
      };
      const result = presentTrustRule(row, keys?.warnings);
      const metadata = {
        ruleId: row.ruleId,
        ...body,
        ...(keys && { jwksUri: row.jwksUri, jwks: thumbprintsOf(row.jwks) }),
        ...(result.warnings && { warnings: result.warnings }),
      };
      return {
        statements: [db.insert(trustRules).values(row)],
        effects: [trustRuleEffect(row), ...reloading],
        events: [{ action: "trust_rule.added", agentId, metadata }],
        result,
      };
    });
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listTrustRules",
  summary: "List an agent's trust rules, newest first",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  params: agentParams,
  query: pageQuery,
  response: pageOf(trustRuleSchema),
  errors: { 403: ["FORBIDDEN"], 404: ["AGENT_NOT_FOUND"] },
  async handle(context, { caller, params, query }) {
    const { db } = context;
    authorize(context, caller, { target: await loadAgent(db, caller.organizationId, params.id) });
    const rows = db.select().from(trustRules).orderBy(desc(trustRules.position)).$dynamic();
    const where = eq(trustRules.agentId, params.id);
    return readPage(db, query, { table: trustRules, rows, where }, (row) => presentTrustRule(row));
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{ruleId}`,
  operationId: "removeTrustRule",
  summary: "Remove a trust rule",
  description: "Works while Postgres is down. Tokens already issued live on by default.",
  access: "agent",
  changesAgent: true,
  params: agentParams.extend({ ruleId: described(uuid, "The id of the trust rule", EXAMPLE.id) }),
  query: revokeTokensQuery,
  status: 204,
  errors: { 403: ["FORBIDDEN"], 404: ["AGENT_NOT_FOUND", "TRUST_RULE_NOT_FOUND"] },
  metering: "stop",
  async handle(context, { caller, params: { id: agentId, ruleId }, query: { revokeTokens = false } }) {
    const stop = { type: "trust-rule", agentId, id: ruleId, endsTokens: revokeTokens } as const;
    if (!(await applyStop(context, caller, stop)).hasChanged) throw notFound("trust rule");
  },
});

export const trustRulesFeature: Feature = { name: "Trust rules", routes: [add, list, checkToken, remove] };
