// The first release kept less of each agent in the object, and not the organization's name. The rest is read from Postgres once, by the alarm.
import { eq, getTableColumns, inArray } from "drizzle-orm";
import { connect } from "../../../core/database/client.ts";
import { agentRecord } from "../../../core/database/object-records.ts";
import { agents, organizations } from "../../../core/database/schema.ts";
import type { State } from "../state.ts";

const AGENTS_PER_STEP = 500;

export function lacksAgentDetails({ ctx }: State): boolean {
  return ctx.storage.kv.get("has-agent-details") === undefined;
}

export async function loadAgentDetails(state: State): Promise<void> {
  const { directory } = state;
  const agentIds = directory.agentIdsWithoutDetails(AGENTS_PER_STEP);
  const { metadata, ...columns } = getTableColumns(agents);
  const rows =
    agentIds.length > 0
      ? await connect(state.config).select(columns).from(agents).where(inArray(agents.agentId, agentIds))
      : [];
  const [named] = await connect(state.config)
    .select({ name: organizations.name })
    .from(organizations)
    .where(eq(organizations.organizationId, state.writer.organizationId));
  state.commit.now(() => {
    if (directory.organization) directory.putOrganization({ ...named, ...directory.organization });
    // What the object has is newer than what was read, so only the missing fields are filled in.
    for (const row of rows) directory.putAgent({ ...agentRecord(row), ...directory.agent(row.agentId)?.record });
    if (rows.length < AGENTS_PER_STEP) state.ctx.storage.kv.put("has-agent-details", true);
  });
}
