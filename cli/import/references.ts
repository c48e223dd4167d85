// Finds the agents and people that a file names, in an organization where their ids may be other ones.
import type { Agent, AgentIdPClient, Person } from "../../sdk/typescript/src/index.ts";
import type { Candidate } from "./check.ts";

export const LINKS = ["mayDelegateTo", "acceptsDelegationFrom"] as const;

/** Where a link still has an email, it names an agent that the import is yet to register. */
export const isPending = (reference: string): boolean => reference.includes("@");

export type Found = { id: string } | { problem: string; isMissing?: boolean };

export class AgentFinder {
  readonly byEmail: Map<string, Agent>;
  readonly byId: Map<string, Agent>;
  readonly #emailsInFile = new Set<string>();
  readonly #emailsByFormerId = new Map<string, string[]>();

  constructor(agents: Agent[], candidates: Candidate[]) {
    this.byEmail = new Map(agents.map((agent) => [agent.email.toLowerCase(), agent]));
    this.byId = new Map(agents.map((agent) => [agent.agentId, agent]));
    for (const { agent, formerId } of candidates) {
      const email = agent.email.toLowerCase();
      this.#emailsInFile.add(email);
      if (formerId)
        this.#emailsByFormerId.set(formerId, [email, ...(this.#emailsByFormerId.get(formerId) ?? []).slice(0, 1)]);
    }
  }

  find(reference: string): Found {
    if (this.byId.has(reference)) return { id: reference };
    const [email = reference, another] = this.#emailsByFormerId.get(reference) ?? [];
    if (another) return { problem: `both ${another} and ${email} have the agentId ${reference}` };
    const id = this.byEmail.get(email)?.agentId ?? (this.#emailsInFile.has(email) ? email : undefined);
    return id ? { id } : { problem: `there is no agent ${reference}, in the organization or in the file` };
  }
}

/** It needs `org:admin`. */
export async function readPeople(client: AgentIdPClient): Promise<Person[]> {
  const people: Person[] = [];
  for await (const person of client.people.list({ limit: 100 })) people.push(person);
  return people;
}

/** A sponsor who is no longer active may stay, but cannot be set. */
export function findSponsor(people: Person[], { agent, sponsorEmail }: Candidate, present: string | undefined): Found {
  const named = agent.sponsorId ?? "";
  const email = named.includes("@") ? named : sponsorEmail;
  const hasEmail = (person: Person): boolean => person.email.toLowerCase() === email;
  const byId = people.find(({ personId }) => personId === named);
  if (sponsorEmail && (byId ? !hasEmail(byId) : email !== sponsorEmail))
    return { problem: `is not the person in sponsorEmail, ${sponsorEmail}. Empty one of the two cells` };
  const matches = byId ? [byId] : people.filter(hasEmail);
  if (present && (named === present || matches.some(({ personId }) => personId === present))) return { id: present };
  const [first, second] = matches.filter(({ status }) => status === "active");
  // Someone who joins through the company's provider can have any email, so none of them is preferred.
  if (second) return { problem: `several people have the email ${email}. Name one by their id` };
  return first ? { id: first.personId } : { problem: `there is no active person ${email ?? named}`, isMissing: true };
}
