import { asc, eq } from "drizzle-orm";
import {
  agentKeys,
  agents,
  didKeys,
  organizations,
  type AgentKeyRow,
  type AgentRow,
  type DidKeyRow,
} from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import type { Context } from "../../http/context.ts";
import { applyChange, NO_WRITES } from "../../objects/write-path.ts";
import { planDidKey } from "../registry/index.ts";

/** All that an agent's public documents are made from. */
export interface Identity {
  agent: AgentRow;
  /** Neither the agent nor its organization is suspended. */
  isActive: boolean;
  didKey: DidKeyRow;
  keys: AgentKeyRow[];
}

export async function loadIdentity(context: Context, agentId: string): Promise<Identity> {
  const { db } = context;
  const [[found], keys] = await db.batch([
    db
      .select({ agent: agents, didKey: didKeys, organizationStatus: organizations.status })
      .from(agents)
      .innerJoin(organizations, eq(organizations.organizationId, agents.organizationId))
      .leftJoin(didKeys, eq(didKeys.agentId, agents.agentId))
      .where(eq(agents.agentId, agentId)),
    db.select().from(agentKeys).where(eq(agentKeys.agentId, agentId)).orderBy(asc(agentKeys.position)),
  ]);
  if (!found) throw notFound("agent");
  const { agent, didKey, organizationStatus } = found;
  const isActive = agent.status === "active" && organizationStatus === "active";
  return { agent, isActive, keys, didKey: didKey ?? (await addMissingDidKey(context, agent)) };
}

/** For an agent that was registered before agents had DID keys. */
function addMissingDidKey(context: Context, agent: AgentRow): Promise<DidKeyRow> {
  const { organizationId, agentId } = agent;
  context.actorId ??= "system";
  return applyChange(context, {
    organizationId,
    subject: agentId,
    async plan(db) {
      const [made] = await db.select().from(didKeys).where(eq(didKeys.agentId, agentId));
      if (made) return { ...NO_WRITES, result: made };
      const plan = await planDidKey(context.config, db, agent);
      return { ...plan, events: [{ action: "did.created", agentId, metadata: {} }] };
    },
  });
}
