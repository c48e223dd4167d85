import * as z from "zod";
import { DEPLOYMENT_ENVS } from "../../../core/agents/kinds.ts";
import { ApiError, invalidField } from "../../../core/errors.ts";
import { idParams, text, uniqueList, uuid } from "../../../core/input/fields.ts";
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
  params: idParams,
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
  params: idParams,
  status: 204,
  errors: { 404: ["AGENT_NOT_FOUND"] },
  async handle(context, { caller }) {
    const { agentId } = targetOf(caller);
    await askOrganization(context, caller.organizationId, (object) => object.revokeAgentTokens(agentId, caller.actor));
  },
});

const selection = z
  .strictObject({
    agentIds: uniqueList(uuid, 1_000).refine((ids) => ids.length > 0, "must not be empty"),
    owner: text(128),
    deploymentEnv: z.enum(DEPLOYMENT_ENVS),
    sponsorId: uuid,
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
      suspended: z.int().describe("How many were active, and are now suspended"),
      unknownAgentIds: z.array(z.guid()).optional().describe("Ids that are no agent's here. The others are suspended"),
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
