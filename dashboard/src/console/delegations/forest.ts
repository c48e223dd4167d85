import type { Holder } from "../../../../core/tokens/delegation-chains.ts";
import type { AgentIdPClient, Delegation } from "../../../../sdk/typescript/src/index.ts";
import { type Collected, collect } from "../../data/queries.ts";

const MOST_LINKS = 1_000;

export interface Branch {
  link: Delegation;
  below: Branch[];
}

export function readLinks(
  { delegations }: AgentIdPClient,
  status: "active" | undefined,
): Promise<Collected<Delegation>> {
  return collect(delegations.list({ status, limit: 100 }), MOST_LINKS);
}

export function holderOf({ delegatee_id, chain, unproven_actors }: Delegation): Holder {
  return { agentId: delegatee_id, chain, unprovenActors: unproven_actors };
}

/** Each link with those below it, by its id, oldest first. */
export function branchesOf(links: Delegation[]): Map<string, Branch> {
  const branches = new Map<string, Branch>(links.toReversed().map((link) => [link.chain_id, { link, below: [] }]));
  for (const branch of branches.values()) branches.get(branch.link.parent_chain_id ?? "")?.below.push(branch);
  return branches;
}

/** By delegator. A link whose parent was not read starts a tree of its own. */
export function treesOf(links: Delegation[]): [delegator: string, branches: Branch[]][] {
  const branches = branchesOf(links);
  const roots = [...branches.values()].filter(({ link }) => !branches.has(link.parent_chain_id ?? ""));
  return [...Map.groupBy(roots, ({ link }) => link.delegator_id)];
}

export function flatten({ link, below }: Branch): Delegation[] {
  return [link, ...below.flatMap(flatten)];
}
