import type { Agent } from "../../../../sdk/typescript/src/index.ts";
import { useSession } from "../../data/session.ts";

/**
 * As the policy has it: org:admin is enough, and agents:write is if the caller holds all of the agent's scopes.
 * For an agent that could not be read, the server decides.
 */
export function useMayStop(agent: Agent | undefined): boolean {
  const { can } = useSession();
  if (agent?.status === "decommissioned") return false;
  return can("org:admin") || (can("agents:write") && (agent?.scopes ?? []).every((scope) => can(scope)));
}

export function useMayChange(agent: Agent): boolean {
  const { can } = useSession();
  return useMayStop(agent) && can("agents:write");
}

export function useMayRestrict(agent: Agent): boolean {
  return useSession().can("org:admin") && agent.status !== "decommissioned";
}
