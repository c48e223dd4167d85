import { agentLimits } from "../../../core/agents/fields.ts";
import { describeChanges } from "../../../core/audit/changes.ts";
import { API, route } from "../../http/route.ts";
import { readSettings, replaceSetting } from "../../objects/organization-settings.ts";

const PATH = `${API}/agent-limits`;

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getAgentLimits",
  summary: "Read the limits of each agent that has none of its own",
  access: "agent",
  metering: "admin-reserve",
  response: agentLimits,
  handle: async (context, { caller }) => (await readSettings(context, caller.organizationId)).agentLimits,
});

const replace = route({
  method: "PUT",
  path: PATH,
  operationId: "replaceAgentLimits",
  summary: "Replace the limits of each agent that has none of its own",
  description: "They hold at once, and count what was used earlier today. An empty object removes them.",
  access: "agent",
  metering: "admin-reserve",
  body: agentLimits,
  response: agentLimits,
  async handle(context, { caller, body }) {
    await replaceSetting(context, caller.organizationId, { agentLimits: body }, (before) => {
      const { name, tier, limitOverrides: limits } = before;
      const changes = describeChanges(before, { ...before, agentLimits: body }, ["agentLimits"]);
      return { action: "organization.updated", metadata: { name, tier, limits, changes } };
    });
    return body;
  },
});

export const limitRoutes = [get, replace];
