// Who is who in a delegated token. A delegator sees the token that it makes, so naming a delegatee proves nothing.
import { partnerIdOf } from "./foreign-tokens.ts";

export interface Holder {
  /** An agent's id, or `person:{id}`. */
  agentId: string;
  /** If the token is delegated: everyone from the first delegator to the holder. */
  chain?: string[] | undefined;
  /** Those in the chain that were named and did not authenticate. Tokens of the first release do not say. */
  unprovenActors?: string[] | undefined;
  /** It is a person's token that they let a client have, other than the dashboard or the CLI. */
  isHeldByClient?: boolean | undefined;
}

/** Whose limits a request counts against. */
export interface Payer {
  agentId: string;
  isDelegated: boolean;
}

/** A chain can start with a partner's user and their actors, who never call here. A person at its start has signed in, and stays. */
function agentsOf({ agentId, chain = [agentId] }: Holder): string[] {
  return chain.filter((party) => !partnerIdOf(party));
}

/** How many of the chain's links were made here. Those between a partner's user and their actors were not. */
export function linksOf(holder: Holder): number {
  const isFromPartner = partnerIdOf(holder.chain?.[0] ?? holder.agentId) !== undefined;
  return agentsOf(holder).length - (isFromPartner ? 0 : 1);
}

/** Where the token does not say, only its first agent is known to have authenticated. */
export function unprovenActorsOf(holder: Holder): string[] {
  if (holder.unprovenActors) return holder.unprovenActors;
  const agents = agentsOf(holder);
  return [...new Set(agents)].filter((agentId) => agentId !== agents[0]);
}

/** The last agent in the chain that authenticated. */
export function provenAgentOf(holder: Holder): string {
  const unproven = unprovenActorsOf(holder);
  return agentsOf(holder).findLast((agentId) => !unproven.includes(agentId)) ?? holder.agentId;
}

/**
 * Those who may be presenting the token: the proven agent, and all that were only named after it. They are counted
 * from its first place in the chain, because any of them may have named it again.
 */
export function possiblePresenters(holder: Holder): string[] {
  const [agents, unproven, proven] = [agentsOf(holder), unprovenActorsOf(holder), provenAgentOf(holder)];
  return [proven, ...agents.slice(agents.indexOf(proven)).filter((agentId) => unproven.includes(agentId))];
}

/**
 * The unproven actors of a token that is derived from `parent` for `holderId`. The proven agent stays proven if it is
 * named again: were it listed, the agent before it in the chain would be taken for the caller.
 */
export function extendUnprovenActors(parent: Holder, holderId: string, isProven: boolean): string[] {
  const others = unprovenActorsOf(parent).filter((agentId) => agentId !== holderId);
  return isProven || holderId === provenAgentOf(parent) ? others : [...others, holderId];
}

/** The first delegator pays. If the holder did, any agent could use up another's allowance by delegating to it. */
export function payerOf(holder: Holder): Payer {
  if (!holder.chain) return { agentId: holder.agentId, isDelegated: holder.isHeldByClient === true };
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

/** Delegated tokens cannot use the last tenth of a limit, so the delegator can still log in and revoke them. */
export function shareOf({ isDelegated }: Payer, limit: number): number {
  return isDelegated ? Math.floor((limit * 9) / 10) : limit;
}
