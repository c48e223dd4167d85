import { and, asc, eq, lte, ne, sql } from "drizzle-orm";
import * as z from "zod";
import { agentFields, agentDid, agentLabel } from "../../../core/agents/fields.ts";
import { agents } from "../../../core/database/schema.ts";
import { described, describedAs } from "../../../core/input/described.ts";
import { creationTime } from "../../../core/input/fields.ts";
import { didOf } from "../../agents/registry/index.ts";
import { API, route } from "../../http/route.ts";
import { SCHEMA_VERSION } from "./report.ts";

/** The answer has no pages, and a card can be 15 KB. */
const MOST = { cards: 10_000, bytes: 8_000_000 };

export const getAgentCards = route({
  method: "GET",
  path: `${API}/compliance/agent-cards`,
  operationId: "getComplianceAgentCards",
  summary: "A card for each agent that is not decommissioned, oldest first",
  description:
    "The format is AgentIdP's own. It stops at 10,000 cards or about 8 MB, and then has `X-Truncated: true`; `GET /agents` has pages.",
  access: "agent",
  isEnabled: (config) => config.COMPLIANCE_ENABLED,
  response: z.array(
    z.object({
      id: agentDid,
      name: agentLabel,
      capabilities: describedAs(agentFields.capabilities, z.array(z.string())),
      endpoint: describedAs(agentFields.endpoint, z.string().nullable()),
      created_at: creationTime,
      agntcy_schema_version: described(
        z.literal(SCHEMA_VERSION),
        "The version of this card's format, which is AgentIdP's own",
        SCHEMA_VERSION,
      ),
    }),
  ),
  async handle({ db, config, headers }, { caller }) {
    const { agentId, name, email, capabilities, endpoint, createdAt, position } = agents;
    const inOrder = sql`over (order by ${createdAt}, ${position} rows unbounded preceding)`;
    const cards = db
      .select({
        ...{ agentId, name, email, capabilities, endpoint, createdAt, position },
        bytes: sql`sum(octet_length(concat(${capabilities}, ${endpoint}))) ${inOrder}`.as("bytes"),
        hasNext: sql<boolean>`lead(true, 1, false) ${inOrder}`.as("has_next"),
      })
      .from(agents)
      .where(and(eq(agents.organizationId, caller.organizationId), ne(agents.status, "decommissioned")))
      .orderBy(asc(createdAt), asc(position))
      .limit(MOST.cards)
      .as("cards");
    const rows = await db
      .select()
      .from(cards)
      .where(lte(cards.bytes, MOST.bytes))
      .orderBy(asc(cards.createdAt), asc(cards.position));
    if (rows.at(-1)?.hasNext) headers["X-Truncated"] = "true";
    return rows.map((row) => ({
      id: didOf(config, row.agentId),
      name: row.name ?? row.email,
      capabilities: row.capabilities,
      endpoint: row.endpoint,
      created_at: row.createdAt.toISOString(),
      agntcy_schema_version: SCHEMA_VERSION,
    }));
  },
});
