const PREFIX = "person:";

/** How tokens and audit events name a person. No agent's id looks like this. */
export function personParty(personId: string): string {
  return PREFIX + personId;
}

export function personIdOf(party: string): string | undefined {
  return party.startsWith(PREFIX) ? party.slice(PREFIX.length) : undefined;
}
