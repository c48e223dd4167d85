import { personIdOf } from "../../../core/people/parties.ts";
import type { Person } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Agent } from "../store/directory.ts";

/** An agent or a person. */
export interface Principal {
  /** An agent's scopes, or the resource scopes that a person may hand on. */
  scopes: string[];
  agent?: Agent;
  person?: Person;
}

export function findPrincipal({ directory, people }: State, party: string): Principal | undefined {
  const personId = personIdOf(party);
  if (personId !== undefined) {
    const person = people.find(personId);
    return person && { scopes: person.access.scopes, person };
  }
  const agent = directory.agent(party);
  return agent && { scopes: agent.record.scopes, agent };
}
