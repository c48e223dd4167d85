import { isDeepStrictEqual } from "node:util";
import { agentChanges, type AgentChanges } from "../../../core/agents/fields.ts";
import { RULE_ATTRIBUTES } from "../../../core/agents/kinds.ts";
import { withdrawnScope } from "../../../core/agents/withdrawals.ts";
import type { AgentRow } from "../../../core/database/schema.ts";
import { ApiError } from "../../../core/errors.ts";
import { newAgentId } from "../../../core/ids.ts";
import { agentParams } from "../../../core/input/fields.ts";
import { checkExpected, scopesAfter } from "../../../core/input/preconditions.ts";
import type { Metering } from "../../../durable-objects/organization/index.ts";
import { authorize } from "../../auth/policy.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { pageOf } from "../../http/paging.ts";
import { API, route, setsOnly } from "../../http/route.ts";
import { applyChange } from "../../objects/write-path.ts";
import { DEFAULT_SCOPES, planRegistration, planUpdate, type AgentUpdate } from "./changes.ts";
import { checkReferences, givesBuiltInApprovalsScope, listAgents, loadAgent } from "./queries.ts";
import { agentQuery, agentSchema, presentAgent, registration } from "./schemas.ts";
import { stopAgent, targetOf } from "./stops.ts";

const register = route({
  method: "POST",
  path: `${API}/agents`,
  operationId: "registerAgent",
  summary: "Register an agent",
  access: "agent",
  body: registration,
  status: 201,
  response: agentSchema,
  errors: { 403: ["FORBIDDEN", "FREE_TIER_LIMIT_EXCEEDED", "TIER_LIMIT_EXCEEDED"], 409: ["AGENT_ALREADY_EXISTS"] },
  counter: "agentidp_agents_registered_total",
  vault: "writes",
  async handle(context, { caller, body: { organization_id: named, ...body } }) {
    const { organizationId } = caller;
    if (named !== undefined && named !== organizationId)
      throw new ApiError(403, "FORBIDDEN", "organization_id must be the caller's own organization", {
        details: { field: "organization_id" },
      });
    // A new agent gets a default scope if the registering agent has it, even when its current token does not.
    const grants = body.scopes ?? DEFAULT_SCOPES.filter((scope) => !caller.heldScopes.includes(scope));
    const agentId = newAgentId(organizationId);
    const taken = new ApiError(409, "AGENT_ALREADY_EXISTS", "An agent with this email exists", {
      details: { email: body.email },
    });
    const hasBuiltInApprovalsScope = await givesBuiltInApprovalsScope(context.db, organizationId, body.scopes);
    const row = await applyChange(context, {
      organizationId,
      subject: agentId,
      addsAgent: true,
      conflicts: { agents_email: taken },
      async plan(db) {
        await checkReferences(db, organizationId, body);
        authorize(context, caller, { grants, fields: Object.keys(body) });
        return planRegistration(context.config, db, { organizationId, agentId }, { ...body, hasBuiltInApprovalsScope });
      },
    });
    return presentAgent(context.config, row);
  },
});

const list = route({
  method: "GET",
  path: `${API}/agents`,
  operationId: "listAgents",
  summary: "List agents, newest first",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  query: agentQuery,
  response: pageOf(agentSchema),
  handle: (context, { caller, query }) => listAgents(context, caller.organizationId, query),
});

const get = route({
  method: "GET",
  path: `${API}/agents/{id}`,
  operationId: "getAgent",
  summary: "Read an agent",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  params: agentParams,
  response: agentSchema,
  errors: { 404: ["AGENT_NOT_FOUND"] },
  async handle(context, { caller, params }) {
    return presentAgent(context.config, await loadAgent(context.db, caller.organizationId, params.id));
  },
});

const decommissioned = (): ApiError =>
  new ApiError(403, "AGENT_DECOMMISSIONED", "A decommissioned agent cannot be changed");

/** What the change would give back that an admin took away. */
function undoneBy(agent: AgentRow, { status }: AgentChanges, addedScopes: string[]): string | undefined {
  if (status === "active" && agent.suspendedByAdmin) return "An admin suspended this agent";
  const scope = addedScopes.find((added) => agent.withdrawn.includes(withdrawnScope(added)));
  return scope && `An admin removed the scope ${scope}`;
}

async function changeAgent(
  context: Context,
  caller: AgentCaller,
  agentId: string,
  { expected, removeScopes, ...given }: AgentUpdate & Pick<AgentChanges, "expected" | "removeScopes">,
): Promise<AgentRow> {
  const { organizationId, isAdmin } = caller;
  const givesBuiltIn = await givesBuiltInApprovalsScope(context.db, organizationId, given.scopes);
  return applyChange(context, {
    organizationId,
    subject: agentId,
    async plan(db) {
      const agent = await loadAgent(db, organizationId, agentId);
      const scopes = scopesAfter(agent.scopes, { ...given, removeScopes });
      const changes = scopes ? { ...given, scopes } : given;
      const added = changes.scopes?.filter((scope) => !agent.scopes.includes(scope)) ?? [];
      await checkReferences(db, organizationId, {
        ...changes,
        scopes: added,
        sponsorId: changes.sponsorId === agent.sponsorId ? null : changes.sponsorId,
      });
      // An attribute that is sent as it is changes nothing. From an admin it is a confirmation.
      const unchanged = [
        ...RULE_ATTRIBUTES.filter((name) => isDeepStrictEqual(changes[name], agent[name])),
        ...(added.length > 0 ? [] : ["scopes"]),
      ];
      const fields = Object.keys(changes).filter((field) => !unchanged.includes(field));
      // The consent page shows a client's name as one that can be trusted.
      if (agent.redirectUris?.length && changes.name !== undefined && changes.name !== agent.name)
        fields.push("redirectUris");
      authorize(context, caller, { target: agent, grants: added, fields, undoes: undoneBy(agent, changes, added) });
      if (agent.status === "decommissioned") throw decommissioned();
      checkExpected(presentAgent(context.config, agent), expected);
      return planUpdate(db, agent, changes, { isAdmin, givesBuiltIn });
    },
  });
}

function meteringOfUpdate({ expected, removeScopes, ...others }: AgentChanges): Metering {
  const body = removeScopes ? { ...others, scopes: [] } : others;
  const { status } = body;
  if (status !== "active" && !expected && setsOnly(body, "status", "scopes")) return "stop";
  // Admission cannot tell whether a new list of delegates takes authority away, so every such list is exempt.
  if (status !== "active" && setsOnly(body, "status", "scopes", "mayDelegateTo")) return "quota-exempt";
  const restraints = ["status", "limits", "acceptsDelegationFrom", "sponsorId"] as const;
  const isForClearingUp =
    status === "active" ? setsOnly(body, ...restraints) : setsOnly(body, ...restraints, "scopes", "mayDelegateTo");
  return isForClearingUp ? "admin-reserve" : "call";
}

const update = route({
  method: "PATCH",
  path: `${API}/agents/{id}`,
  operationId: "updateAgent",
  summary: "Change, suspend or reactivate an agent",
  description:
    "Suspending it or removing a scope ends its live tokens. A call that does nothing else is a stop, and works while Postgres is down. Reactivating it brings no token back.",
  access: "agent",
  changesAgent: true,
  meteringOf: meteringOfUpdate,
  leaves: ({ scopes, status }) => ({ scopes, setsStatus: status !== undefined }),
  params: agentParams,
  body: agentChanges,
  immutable: ["agentId", "email", "createdAt"],
  response: agentSchema,
  errors: {
    400: ["IMMUTABLE_FIELD"],
    403: ["AGENT_DECOMMISSIONED"],
    404: ["AGENT_NOT_FOUND"],
    409: ["CHANGED_MEANWHILE"],
  },
  async handle(context, { caller, params: { id: agentId }, body }) {
    const { status, ...others } = body;
    const isReactivation = status === "active";
    if (!caller.isStop) {
      const changed = await changeAgent(context, caller, agentId, isReactivation ? { ...others, status } : others);
      if (isReactivation || !status) return presentAgent(context.config, changed);
      // The change above may have ended the caller's own token, and that must not block the stop below.
      context.authority = undefined;
    }
    const scopes = scopesAfter(targetOf(caller).scopes, body);
    const stop = { type: "agent", agentId, status: isReactivation ? undefined : status, scopes } as const;
    const { agent, hasChanged } = await stopAgent(context, caller, stop);
    if (!hasChanged && agent.status === "decommissioned") throw decommissioned();
    return presentAgent(context.config, agent);
  },
});

export const routes = [register, list, get, update];
