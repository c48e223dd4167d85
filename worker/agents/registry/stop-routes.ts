import * as z from "zod";
import { DEPLOYMENT_ENVS } from "../../../core/agents/kinds.ts";
import { ApiError, invalidField } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams, text, uniqueList, uuid } from "../../../core/input/fields.ts";
import type { AgentSelector } from "../../../durable-objects/organization/index.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { authorOf, stopAgent, targetOf } from "./stops.ts";

const decommission = route({
  method: "DELETE",
  path: `${API}/agents/{id}`,
  operationId: "decommissionAgent",
  summary: "Decommission an agent for good",
  description: "Ends its tokens and revokes its credentials. The record stays. Works while Postgres is down.",
  access: "agent",
  changesAgent: true,
  metering: "stop",
  params: agentParams,
  status: 204,
  errors: { 404: ["AGENT_NOT_FOUND"], 409: ["AGENT_ALREADY_DECOMMISSIONED"] },
  async handle(context, { caller, params }) {
    const stop = { type: "agent", agentId: params.id, status: "decommissioned" } as const;
    if (!(await stopAgent(context, caller, stop)).hasChanged)
      throw new ApiError(409, "AGENT_ALREADY_DECOMMISSIONED", "The agent is already decommissioned");
  },
});

const revokeTokens = route({
  method: "POST",
  path: `${API}/agents/{id}/revoke-tokens`,
  operationId: "revokeAgentTokens",
  summary: "End all of an agent's live tokens",
  description: "Works while Postgres is down. The agent can get new tokens at once.",
  access: "agent",
  changesAgent: true,
  metering: "stop",
  params: agentParams,
  status: 204,
  errors: { 404: ["AGENT_NOT_FOUND"] },
  async handle(context, { caller }) {
    const { agentId } = targetOf(caller);
    await askOrganization(context, caller.organizationId, (object) => object.revokeAgentTokens(agentId, caller.actor));
  },
});

const selection = z
  .strictObject({
    agentIds: described(
      uniqueList(uuid, 1_000).refine((ids) => ids.length > 0, "must not be empty"),
      "Selects the agents that have these ids",
      [EXAMPLE.agentId],
    ),
    owner: described(text(128), "Selects the agents that have this owner", "research-team"),
    deploymentEnv: described(z.enum(DEPLOYMENT_ENVS), "Selects the agents in this environment", "staging"),
    sponsorId: described(uuid, "Selects the agents that this person answers for", EXAMPLE.personId),
  })
  .partial()
  .meta({ id: "AgentSelection", description: "Exactly one of these" });

function selectorFrom(body: z.output<typeof selection>): AgentSelector {
  if (Object.keys(body).length === 1) return body as AgentSelector;
  throw invalidField("body", "must have exactly one of agentIds, owner, deploymentEnv and sponsorId");
}

const suspendMany = route({
  method: "POST",
  path: `${API}/agents/suspend`,
  operationId: "suspendAgents",
  summary: "Suspend many agents at once",
  description:
    "It never suspends the caller, and works while Postgres is down. An agent whose owner or environment a non-admin has changed is found by the earlier value too.",
  access: "agent",
  metering: "stop",
  body: selection,
  response: z
    .object({
      suspended: described(z.int(), "How many agents were active, and are now suspended", 3),
      unknownAgentIds: described(
        z.array(z.guid()).optional(),
        "The given ids that are no agent's here. The others are suspended all the same. It is absent if there are none",
        [EXAMPLE.otherAgentId],
      ),
    })
    .meta({ id: "BulkSuspension" }),
  async handle(context, { caller, body }) {
    const selector = selectorFrom(body);
    const { suspended, unknownAgentIds } = await askOrganization(context, caller.organizationId, (object) =>
      object.suspendAgents(selector, authorOf(context, caller)),
    );
    return { suspended, ...(unknownAgentIds.length > 0 && { unknownAgentIds }) };
  },
});

export const stopRoutes = [decommission, revokeTokens, suspendMany];
