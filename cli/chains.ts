// Who is behind a delegated token, for those who decide on it.
import { personParty } from "../core/people/parties.ts";
import { type Holder, provenAgentOf, unprovenActorsOf } from "../core/tokens/delegation-chains.ts";
import { partnerIdOf } from "../core/tokens/foreign-tokens.ts";
import type { AccessRequest, Delegation } from "../sdk/typescript/src/index.ts";
import type { PersonNames } from "./person-names.ts";

export function requesterOf({ agentId, personId, delegators, unprovenActors }: AccessRequest): Holder {
  const person = personId === undefined ? [] : [personParty(personId)];
  return { agentId, chain: [...person, ...delegators, agentId], unprovenActors };
}

export function holderOf({ delegatee_id, chain, unproven_actors }: Delegation): Holder {
  return { agentId: delegatee_id, chain, unprovenActors: unproven_actors };
}

/** From the first delegator to the holder. A partner chooses its users' names, so those are quoted. */
export function chainText(holder: Holder, names: PersonNames): string {
  const unproven = unprovenActorsOf(holder);
  const describe = (party: string): string => {
    if (partnerIdOf(party)) return JSON.stringify(party);
    return unproven.includes(party) ? `${party} (unproven)` : names.label(party);
  };
  return (holder.chain ?? [holder.agentId]).map(describe).join(" > ");
}

/** Undefined if the holder has authenticated. */
export function unprovenWarning(holder: Holder, names: PersonNames): string | undefined {
  const proven = provenAgentOf(holder);
  if (proven === holder.agentId) return undefined;
  return `${holder.agentId} was only named by a delegator, and has not authenticated. The caller may be ${names.label(proven)}.`;
}
