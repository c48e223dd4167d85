import { eq } from "drizzle-orm";
import { agentLimits } from "../../../core/agents/fields.ts";
import { describeChanges } from "../../../core/audit/changes.ts";
import { organizationEffect } from "../../../core/database/object-records.ts";
import { organizations } from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import { ORGANIZATION_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange, changedFields, NO_WRITES } from "../../objects/write-path.ts";

const PATH = `${API}/agent-limits`;

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getAgentLimits",
  summary: "Read the limits of each agent that has none of its own",
  access: "agent",
  metering: "admin-reserve",
  response: agentLimits,
  async handle(context, { caller: { organizationId } }) {
    const standing = await askOrganization(context, organizationId, (object) => object.standing(), {
      idempotent: true,
    });
    return standing.agentLimits;
  },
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
  handle(context, { caller: { organizationId }, body }) {
    const itsRow = eq(organizations.organizationId, organizationId);
    return applyChange(context, {
      organizationId,
      subject: ORGANIZATION_SUBJECT,
      endsNothing: true,
      async plan(db) {
        const [before] = await db.select().from(organizations).where(itsRow);
        if (!before) throw notFound("organization");
        const fields = changedFields(before, { agentLimits: body });
        if (fields.length === 0) return { ...NO_WRITES, result: body };
        const after = { ...before, agentLimits: body };
        const { name, tier, limitOverrides: limits } = after;
        const metadata = { name, tier, limits, changes: describeChanges(before, after, fields) };
        return {
          statements: [db.update(organizations).set({ agentLimits: body }).where(itsRow)],
          effects: [organizationEffect(after)],
          events: [{ action: "organization.updated", agentId: null, metadata }],
          result: body,
        };
      },
    });
  },
});

export const limitRoutes = [get, replace];
