import * as z from "zod";
import { agentDid, agentFields, agentLimits, newAgent, ownAgentId } from "../../../core/agents/fields.ts";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS, RULE_ATTRIBUTES } from "../../../core/agents/kinds.ts";
import type { Config } from "../../../core/config.ts";
import type { AgentRow } from "../../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, creationTime, timestamp, jsonObject, uuid } from "../../../core/input/fields.ts";
import { pageQuery } from "../../http/paging.ts";
import { didOf } from "./did-key.ts";

const ownOrganization = described(
  uuid.optional(),
  "The id of the caller's own organization, which is also the default",
  EXAMPLE.organizationId,
);

export const registration = newAgent.extend({ organization_id: ownOrganization }).meta({ id: "NewAgent" });

export const agentQuery = pageQuery.extend({
  owner: described(z.string().optional(), "Only the agents with exactly this owner", "research-team"),
  sponsorId: described(uuid.optional(), "Only the agents that this person answers for", EXAMPLE.personId),
  agentType: described(z.enum(AGENT_TYPES).optional(), "Only the agents of this type", "summarizer"),
  status: described(z.enum(AGENT_STATUSES).optional(), "Only the agents in this state", "active"),
  deploymentEnv: described(z.enum(DEPLOYMENT_ENVS).optional(), "Only the agents in this environment", "production"),
  q: described(
    z.string().trim().max(200).optional(),
    "Text to find in the id, email, name, description, owner or capabilities",
    "summar",
  ),
  // On request only, since programs compare an agent with an earlier read of it.
  include: described(z.enum(["lastActiveAt"]).optional(), "Adds when each agent last got a token", "lastActiveAt"),
});
export type AgentQuery = z.output<typeof agentQuery>;

export const agentSchema = z
  .object({
    agentId: ownAgentId,
    email: describedAs(agentFields.email, z.string()),
    agentType: agentFields.agentType,
    version: describedAs(agentFields.version, z.string()),
    capabilities: describedAs(agentFields.capabilities, z.array(z.string())),
    owner: describedAs(agentFields.owner, z.string()),
    deploymentEnv: agentFields.deploymentEnv,
    status: agentFields.status,
    scopes: describedAs(agentFields.scopes, z.array(z.string())),
    organizationId: described(z.guid(), "The id of the organization that the agent belongs to", EXAMPLE.organizationId),
    did: agentDid,
    name: describedAs(agentFields.name, z.string().optional()),
    description: describedAs(agentFields.description, z.string().optional()),
    endpoint: describedAs(agentFields.endpoint, z.string().optional()),
    metadata: describedAs(agentFields.metadata, jsonObject.optional()),
    isPublic: agentFields.isPublic,
    mayDelegateTo: describedAs(agentFields.mayDelegateTo, z.array(z.guid())),
    acceptsDelegationFrom: describedAs(agentFields.acceptsDelegationFrom, z.array(z.guid()).nullable().optional()),
    sponsorId: describedAs(agentFields.sponsorId, z.guid().optional()),
    redirectUris: describedAs(agentFields.redirectUris, z.array(z.string()).optional()),
    limits: agentLimits
      .optional()
      .describe("The agent's own limits. One that is absent is the organization's default for agents"),
    suspendedByAdmin: described(
      z.boolean().optional(),
      "Whether only an admin can reactivate the agent. It is present only while it is suspended",
      true,
    ),
    unconfirmedAttributes: described(
      z.array(z.enum(RULE_ATTRIBUTES)).optional(),
      "A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it",
      ["owner"],
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
    lastActiveAt: described(
      timestamp.optional(),
      "When it last got a token. Only a list with `include=lastActiveAt` has it, and only if the audit log still has that token",
      EXAMPLE.laterTime,
    ),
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
