import { and, arrayContains, desc, eq, getTableColumns, sql } from "drizzle-orm";
import * as z from "zod";
import { agentFields, ownAgentId, agentDid } from "../../../core/agents/fields.ts";
import type { Config } from "../../../core/config.ts";
import { agents, marketplaceListings as listings, type AgentRow } from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import { described, describedAs } from "../../../core/input/described.ts";
import { agentParams, creationTime } from "../../../core/input/fields.ts";
import { containing, pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { didOf } from "../registry/index.ts";

const PATH = `${API}/marketplace/agents`;

const IS_ITS_AGENT = eq(agents.agentId, listings.agentId);
const IS_SHOWN = sql`${listings.organizationId} not in (select organization_id from organizations where status = 'suspended')`;

const entrySchema = z
  .object({
    agentId: ownAgentId,
    did: agentDid,
    name: describedAs(agentFields.name, z.string().optional()),
    description: describedAs(agentFields.description, z.string().optional()),
    agentType: describedAs(agentFields.agentType, z.string()),
    version: describedAs(agentFields.version, z.string()),
    capabilities: describedAs(agentFields.capabilities, z.array(z.string())),
    owner: described(
      z.string(),
      "The agent's publisher, as it describes itself. No one has verified it",
      "research-team",
    ),
    deploymentEnv: describedAs(agentFields.deploymentEnv, z.string()),
    endpoint: describedAs(agentFields.endpoint, z.string().optional()),
    createdAt: creationTime,
  })
  .meta({ id: "MarketplaceEntry" });

function presentEntry(config: Config, row: AgentRow): z.output<typeof entrySchema> {
  const { agentId, agentType, version, capabilities, owner, deploymentEnv } = row;
  const optional = {
    name: row.name ?? undefined,
    description: row.description ?? undefined,
    endpoint: row.endpoint ?? undefined,
  };
  return {
    agentId,
    did: didOf(config, agentId),
    ...optional,
    agentType,
    version,
    capabilities,
    owner,
    deploymentEnv,
    createdAt: row.createdAt.toISOString(),
  };
}

const term = z.string().trim().max(200).optional();

const search = route({
  method: "GET",
  path: PATH,
  operationId: "searchMarketplace",
  summary: "Search the active, public agents of all organizations, newest first",
  access: "public",
  throttled: true,
  query: pageQuery.extend({
    q: described(term, "Text to find in the name, description, owner or capabilities, in any case", "summar"),
    capability: described(term, "Only the agents that have exactly this capability", "documents:summarize"),
    publisher: described(term, "Only the agents with this owner, in any case", "research-team"),
  }),
  response: pageOf(entrySchema),
  handle({ db, config }, { query }) {
    const { q, capability, publisher } = query;
    const where = and(
      IS_SHOWN,
      q ? sql`${listings.text} like lower(${containing(q)})` : undefined,
      capability ? arrayContains(listings.capabilities, [capability]) : undefined,
      publisher ? sql`${listings.publisher} = lower(${publisher})` : undefined,
    );
    const rows = db
      .select(getTableColumns(agents))
      .from(listings)
      .innerJoin(agents, IS_ITS_AGENT)
      .orderBy(desc(listings.createdAt), desc(listings.position))
      .$dynamic();
    return readPage(db, query, { table: listings, rows, where }, (row) => presentEntry(config, row));
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getMarketplaceEntry",
  summary: "Read one public agent",
  access: "public",
  throttled: true,
  params: agentParams,
  response: entrySchema,
  errors: { 404: ["AGENT_NOT_FOUND"] },
  async handle({ db, config }, { params }) {
    const [row] = await db
      .select(getTableColumns(agents))
      .from(listings)
      .innerJoin(agents, IS_ITS_AGENT)
      .where(and(IS_SHOWN, eq(listings.agentId, params.id)));
    if (!row) throw notFound("agent");
    return presentEntry(config, row);
  },
});

export const marketplaceFeature: Feature = { name: "Marketplace", routes: [search, get] };
