// Who is who in a delegated token. A delegator sees the token that it makes, so naming a delegatee proves nothing.
import { partnerIdOf } from "./foreign-tokens.ts";

export interface Holder {
  agentId: string;
  /** If the token is delegated: everyone from the first delegator to the holder. */
  chain?: string[] | undefined;
  /** Those in the chain that were named and did not authenticate. Tokens of the first release do not say. */
  unprovenActors?: string[] | undefined;
}

/** Whose limits a request counts against. */
export interface Payer {
  agentId: string;
  isDelegated: boolean;
}

/** A chain can start with a partner's user, who is no agent. */
function agentsOf({ agentId, chain = [agentId] }: Holder): string[] {
  return chain.filter((party) => !partnerIdOf(party));
}

/** Where the token does not say, only its first agent is known to have authenticated. */
export function unprovenActorsOf(holder: Holder): string[] {
  if (holder.unprovenActors) return holder.unprovenActors;
  const agents = agentsOf(holder);
  return [...new Set(agents)].filter((agentId) => agentId !== agents[0]);
}

/** The last agent that authenticated, and all that were named after it. Any of them may be presenting the token. */
export function possiblePresenters(holder: Holder): string[] {
  const [agents, unproven] = [agentsOf(holder), unprovenActorsOf(holder)];
  const lastProven = agents.findLastIndex((agentId) => !unproven.includes(agentId));
  return agents.slice(Math.max(0, lastProven));
}

export function provenAgentOf(holder: Holder): string {
  return possiblePresenters(holder)[0] ?? holder.agentId;
}

/**
 * The unproven actors of a token that is derived from `parent` for `holderId`. The last proven agent that names
 * itself stays proven: were it listed, the agent before it in the chain would be taken for the caller.
 */
export function extendUnprovenActors(parent: Holder, holderId: string, isProven: boolean): string[] {
  const others = unprovenActorsOf(parent).filter((agentId) => agentId !== holderId);
  return isProven || holderId === provenAgentOf(parent) ? others : [...others, holderId];
}

/** The first delegator pays. If the holder did, any agent could use up another's allowance by delegating to it. */
export function payerOf(holder: Holder): Payer {
  if (!holder.chain) return { agentId: holder.agentId, isDelegated: false };
  const agents = agentsOf(holder);
  return { agentId: agents[0] ?? holder.agentId, isDelegated: agents.length > 1 };
}

/** For an audit event's metadata. It is left out where everyone is proven. */
export function unprovenNote(holder: Holder): { unprovenActors?: string[] } {
  const unprovenActors = holder.chain ? unprovenActorsOf(holder) : [];
  return unprovenActors.length > 0 ? { unprovenActors } : {};
}

/** For the event of something that was done with a delegated token. */
export function actorNote(actor: Omit<Holder, "agentId"> & { actorId: string }): Record<string, string[]> {
  return actor.chain ? { actorChain: actor.chain, ...unprovenNote({ ...actor, agentId: actor.actorId }) } : {};
}
