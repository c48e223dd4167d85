import { and, arrayOverlaps, desc, eq, getTableColumns, ilike, inArray, ne, or, sql } from "drizzle-orm";
import type { AgentChanges } from "../../../core/agents/fields.ts";
import type { Database } from "../../../core/database/client.ts";
import { people } from "../../../core/database/people-schema.ts";
import { agents, resources, tokenCounts, type AgentRow } from "../../../core/database/schema.ts";
import { invalidField, notFound } from "../../../core/errors.ts";
import { APPROVALS_SCOPE, isBuiltInScope } from "../../../core/tokens/scopes.ts";
import type { Context } from "../../http/context.ts";
import { containing, readPage, type Page } from "../../http/paging.ts";
import { presentAgent, type Agent, type AgentQuery } from "./schemas.ts";

/** One look into an index. The names are written out, since drizzle leaves out the table where a query has only one. */
const lastActiveAt = sql<Date | null>`(
  select coalesce(last_issued_at, hour) from token_counts
  where token_counts.agent_id = agents.agent_id order by hour desc limit 1
)`.mapWith(tokenCounts.hour);

export async function loadAgent(db: Database, organizationId: string, agentId: string): Promise<AgentRow> {
  const [row] = await db
    .select({ ...getTableColumns(agents), lastActiveAt })
    .from(agents)
    .where(and(eq(agents.organizationId, organizationId), eq(agents.agentId, agentId)));
  if (!row) throw notFound("agent");
  return row;
}

export async function listAgents(
  { db, config }: Context,
  organizationId: string,
  query: AgentQuery,
): Promise<Page<Agent>> {
  const { owner, sponsorId, agentType, status, deploymentEnv, q } = query;
  const searched = [agents.email, agents.name, agents.description, agents.owner];
  const where = and(
    eq(agents.organizationId, organizationId),
    owner ? eq(agents.owner, owner) : undefined,
    sponsorId ? eq(agents.sponsorId, sponsorId) : undefined,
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
  const page = await readPage(db, query, { table: agents, rows, where }, (row) => row);
  // In a query of its own, or Postgres would work it out for every row that the page skips, too.
  const onPage = inArray(
    agents.agentId,
    page.data.map(({ agentId }) => agentId),
  );
  const activity =
    page.total > 0 ? await db.select({ id: agents.agentId, lastActiveAt }).from(agents).where(onPage) : [];
  const times = new Map(activity.map((row) => [row.id, row.lastActiveAt]));
  return {
    ...page,
    data: page.data.map((row) => presentAgent(config, { ...row, lastActiveAt: times.get(row.agentId) })),
  };
}

/**
 * Whether `approvals:request` means the built-in scope in this organization. It does not while a resource has a scope of
 * that name, or an agent still holds such a one, so no agent can turn the one into the other.
 */
async function isApprovalsScopeBuiltIn(db: Database, organizationId: string): Promise<boolean> {
  const name = [APPROVALS_SCOPE];
  const [definers, holders] = await Promise.all([
    db.$count(resources, and(eq(resources.organizationId, organizationId), arrayOverlaps(resources.scopes, name))),
    db.$count(
      agents,
      and(
        eq(agents.organizationId, organizationId),
        arrayOverlaps(agents.scopes, name),
        eq(agents.hasBuiltInApprovalsScope, false),
        ne(agents.status, "decommissioned"),
      ),
    ),
  ]);
  return definers + holders === 0;
}

/**
 * Ask this before the change takes its lock, where the caller's token is checked again. Asked later, it could find no
 * holder because the caller, the last one, had given its own scope up meanwhile.
 */
export async function givesBuiltInApprovalsScope(
  db: Database,
  organizationId: string,
  scopes: string[] = [],
): Promise<boolean> {
  return scopes.includes(APPROVALS_SCOPE) && (await isApprovalsScopeBuiltIn(db, organizationId));
}

/** Refuses a scope that is not one of the organization's resources'. */
export async function checkResourceScopes(
  db: Database,
  organizationId: string,
  field: string,
  resourceScopes: string[] = [],
): Promise<void> {
  if (resourceScopes.length === 0) return;
  const defined = await db
    .selectDistinct({ scope: sql<string>`unnest(${resources.scopes})` })
    .from(resources)
    .where(and(eq(resources.organizationId, organizationId), arrayOverlaps(resources.scopes, resourceScopes)));
  const known = new Set(defined.map(({ scope }) => scope));
  const unknownScope = resourceScopes.find((name) => !known.has(name));
  if (unknownScope !== undefined) throw invalidField(field, `has an unknown scope: ${unknownScope}`);
}

/** Refuses a scope, an agent or a person that the organization does not have. */
export async function checkReferences(db: Database, organizationId: string, fields: AgentChanges): Promise<void> {
  await checkResourceScopes(
    db,
    organizationId,
    "scopes",
    fields.scopes?.filter((scope) => !isBuiltInScope(scope)),
  );
  if (fields.sponsorId) {
    const sponsor = and(
      eq(people.organizationId, organizationId),
      eq(people.personId, fields.sponsorId),
      eq(people.status, "active"),
    );
    if ((await db.$count(people, sponsor)) === 0)
      throw invalidField("sponsorId", "is not an active person of this organization");
  }

  for (const field of ["mayDelegateTo", "acceptsDelegationFrom"] as const)
    await checkAgentIds(db, organizationId, field, fields[field] ?? []);
}

/** Refuses an agent that the organization does not have. */
export async function checkAgentIds(
  db: Database,
  organizationId: string,
  field: string,
  named: string[] = [],
): Promise<void> {
  if (named.length === 0) return;
  const found = await db
    .select({ agentId: agents.agentId })
    .from(agents)
    .where(and(eq(agents.organizationId, organizationId), inArray(agents.agentId, named)));
  const unknownAgent = named.find((id) => !found.some(({ agentId }) => agentId === id));
  if (unknownAgent) throw invalidField(field, `has an unknown agent: ${unknownAgent}`);
}
