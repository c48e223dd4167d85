import * as z from "zod";
import { agentLimits, newAgent } from "../../../core/agents/fields.ts";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS, RULE_ATTRIBUTES } from "../../../core/agents/kinds.ts";
import type { Config } from "../../../core/config.ts";
import type { AgentRow } from "../../../core/database/schema.ts";
import { jsonObject, timestamp, uuid } from "../../../core/input/fields.ts";
import { pageQuery } from "../../http/paging.ts";
import { didOf } from "./did-key.ts";

const ownOrganization = uuid.optional().describe("The caller's own organization, which is also the default");

export const registration = newAgent.extend({ organization_id: ownOrganization }).meta({ id: "NewAgent" });

export const agentQuery = pageQuery.extend({
  owner: z.string().optional(),
  sponsorId: uuid.optional(),
  agentType: z.enum(AGENT_TYPES).optional(),
  status: z.enum(AGENT_STATUSES).optional(),
  deploymentEnv: z.enum(DEPLOYMENT_ENVS).optional(),
  q: z
    .string()
    .trim()
    .max(200)
    .optional()
    .describe("Text to find in the id, email, name, description, owner or capabilities"),
});
export type AgentQuery = z.output<typeof agentQuery>;

export const agentSchema = z
  .object({
    agentId: z.guid(),
    email: z.string(),
    agentType: z.enum(AGENT_TYPES),
    version: z.string(),
    capabilities: z.array(z.string()),
    owner: z.string(),
    deploymentEnv: z.enum(DEPLOYMENT_ENVS),
    status: z.enum(AGENT_STATUSES),
    scopes: z.array(z.string()),
    organizationId: z.guid(),
    did: z.string(),
    name: z.string().optional(),
    description: z.string().optional(),
    endpoint: z.string().optional(),
    metadata: jsonObject.optional(),
    isPublic: z.boolean(),
    mayDelegateTo: z.array(z.guid()),
    acceptsDelegationFrom: z.array(z.guid()).nullable().optional().describe("Null for anyone in the organization"),
    sponsorId: z.guid().optional().describe("The person who answers for it"),
    redirectUris: z.array(z.string()).optional(),
    limits: agentLimits.optional(),
    suspendedByAdmin: z.boolean().optional().describe("While it is suspended: whether only an admin can reactivate it"),
    unconfirmedAttributes: z
      .array(z.enum(RULE_ATTRIBUTES))
      .optional()
      .describe("A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it"),
    createdAt: timestamp,
    updatedAt: timestamp,
    lastActiveAt: timestamp.optional().meta({
      description:
        "When it last got a token, as of about a second ago. Left out if it got none for as long as the audit log is kept",
      examples: ["2026-03-01T09:30:00.000Z"],
    }),
  })
  .meta({ id: "Agent" });
export type Agent = z.output<typeof agentSchema>;

export function presentAgent(config: Config, row: AgentRow & { lastActiveAt?: Date | null | undefined }): Agent {
  const unconfirmed = RULE_ATTRIBUTES.filter((name) => name in row.unconfirmed);
  return {
    agentId: row.agentId,
    email: row.email,
    agentType: row.agentType,
    version: row.version,
    capabilities: row.capabilities,
    owner: row.owner,
    deploymentEnv: row.deploymentEnv,
    status: row.status,
    scopes: row.scopes,
    organizationId: row.organizationId,
    did: didOf(config, row.agentId),
    name: row.name ?? undefined,
    description: row.description ?? undefined,
    endpoint: row.endpoint ?? undefined,
    metadata: row.metadata ?? undefined,
    isPublic: row.isPublic,
    mayDelegateTo: row.mayDelegateTo,
    acceptsDelegationFrom: row.acceptsDelegationFrom,
    sponsorId: row.sponsorId ?? undefined,
    redirectUris: row.redirectUris.length > 0 ? row.redirectUris : undefined,
    limits: row.limits,
    suspendedByAdmin: row.status === "suspended" ? row.suspendedByAdmin : undefined,
    unconfirmedAttributes: unconfirmed.length > 0 ? unconfirmed : undefined,
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
    lastActiveAt: row.lastActiveAt?.toISOString(),
  };
}
