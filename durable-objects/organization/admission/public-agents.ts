// Strangers ask this, so it writes nothing and counts toward none of the organization's limits.
import { locksInDoubt, settleAll } from "../changes/write-path.ts";
import type { Answer, PublicAgent } from "../protocol/index.ts";
import type { State } from "../state.ts";

function readPublicAgent({ directory }: State, agentId: string): PublicAgent | undefined {
  const record = directory.agent(agentId)?.record;
  if (directory.organization?.status !== "active" || record?.status !== "active" || !record.details?.isPublic)
    return undefined;
  const { name, agentType, version, owner, capabilities } = record.profile;
  const { description, endpoint } = record.details;
  return { agentId, name, description, agentType, version, owner, capabilities, endpoint };
}

export async function findPublicAgent(
  state: State,
  agentId: string,
): Promise<Answer<{ agent: PublicAgent | undefined }>> {
  // Only a yes waits for a change in doubt. Otherwise the wait would tell a private agent from an unknown one.
  const inDoubt = readPublicAgent(state, agentId) ? locksInDoubt(state, [agentId]) : [];
  if (inDoubt.length > 0 && !(await settleAll(state, inDoubt))) return { ok: false, reason: "change_in_doubt" };
  return { ok: true, agent: readPublicAgent(state, agentId) };
}
