import { and, arrayOverlaps, desc, eq, ilike, inArray, or, sql } from "drizzle-orm";
import type { AgentChanges } from "../../../core/agents/fields.ts";
import type { Database } from "../../../core/database/client.ts";
import { agents, resources, type AgentRow } from "../../../core/database/schema.ts";
import { invalidField, notFound } from "../../../core/errors.ts";
import { isBuiltInScope } from "../../../core/tokens/scopes.ts";
import type { Context } from "../../http/context.ts";
import { containing, readPage, type Page } from "../../http/paging.ts";
import { presentAgent, type Agent, type AgentQuery } from "./schemas.ts";

export async function loadAgent(db: Database, organizationId: string, agentId: string): Promise<AgentRow> {
  const [row] = await db
    .select()
    .from(agents)
    .where(and(eq(agents.organizationId, organizationId), eq(agents.agentId, agentId)));
  if (!row) throw notFound("agent");
  return row;
}

export function listAgents({ db, config }: Context, organizationId: string, query: AgentQuery): Promise<Page<Agent>> {
  const { owner, agentType, status, deploymentEnv, q } = query;
  const searched = [agents.email, agents.name, agents.description, agents.owner];
  const where = and(
    eq(agents.organizationId, organizationId),
    owner ? eq(agents.owner, owner) : undefined,
    agentType && eq(agents.agentType, agentType),
    status && eq(agents.status, status),
    deploymentEnv && eq(agents.deploymentEnv, deploymentEnv),
    q
      ? or(
          ...searched.map((column) => ilike(column, containing(q))),
          sql`array_to_string(${agents.capabilities}, ' ') ilike ${containing(q)}`,
          sql`${agents.agentId}::text = ${q.toLowerCase()}`,
        )
      : undefined,
  );
  const rows = db.select().from(agents).orderBy(desc(agents.createdAt), desc(agents.position)).$dynamic();
  return readPage(db, query, { table: agents, rows, where }, (row) => presentAgent(config, row));
}

/** Refuses a scope or an agent that the organization does not have. */
export async function checkReferences(db: Database, organizationId: string, fields: AgentChanges): Promise<void> {
  const { scopes = [] } = fields;
  const resourceScopes = scopes.filter((scope) => !isBuiltInScope(scope));
  if (resourceScopes.length > 0) {
    const defined = await db
      .selectDistinct({ scope: sql<string>`unnest(${resources.scopes})` })
      .from(resources)
      .where(and(eq(resources.organizationId, organizationId), arrayOverlaps(resources.scopes, resourceScopes)));
    const unknownScope = resourceScopes.find((name) => !defined.some(({ scope }) => scope === name));
    if (unknownScope !== undefined) throw invalidField("scopes", `has an unknown scope: ${unknownScope}`);
  }

  for (const field of ["mayDelegateTo", "acceptsDelegationFrom"] as const) {
    const named = fields[field] ?? [];
    if (named.length === 0) continue;
    const found = await db
      .select({ agentId: agents.agentId })
      .from(agents)
      .where(and(eq(agents.organizationId, organizationId), inArray(agents.agentId, named)));
    const unknownAgent = named.find((id) => !found.some(({ agentId }) => agentId === id));
    if (unknownAgent) throw invalidField(field, `has an unknown agent: ${unknownAgent}`);
  }
}
