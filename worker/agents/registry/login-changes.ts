// What an agent's credentials, keys and trust rules have in common.
import type { Database } from "../../../core/database/client.ts";
import type { AgentRow } from "../../../core/database/schema.ts";
import { ApiError } from "../../../core/errors.ts";
import { authorize } from "../../auth/policy.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { applyChange, type Writes } from "../../objects/write-path.ts";
import { loadAgent } from "./queries.ts";

/** A change to something of an agent's, once the policy has seen that agent. */
export function changeAgentsLogins<T>(
  context: Context,
  caller: AgentCaller,
  agentId: string,
  plan: (db: Database, agent: AgentRow) => Promise<Writes & { result: T }> | (Writes & { result: T }),
): Promise<T> {
  return applyChange(context, {
    organizationId: caller.organizationId,
    subject: agentId,
    async plan(db) {
      const agent = await loadAgent(db, caller.organizationId, agentId);
      authorize(context, caller, { target: agent });
      return plan(db, agent);
    },
  });
}

export function checkActive({ status }: AgentRow): void {
  if (status !== "active") throw new ApiError(403, "AGENT_NOT_ACTIVE", `The agent is ${status}`);
}

/**
 * Only an admin gives back what an admin took away. `name` is from core/agents/withdrawals.ts, and `what` says it in
 * words.
 */
export function checkNotWithdrawn(
  context: Context,
  caller: AgentCaller,
  agent: AgentRow,
  name: string,
  what: string,
): void {
  if (agent.withdrawn.includes(name)) authorize(context, caller, { undoes: `An admin removed ${what}` });
}
