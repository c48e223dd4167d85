import type { Command } from "commander";
import { personIdOf } from "../core/people/parties.ts";
import type { Person } from "../sdk/typescript/src/index.ts";
import { asAgent } from "./connection.ts";
import { CliError, EXIT } from "./failure.ts";

function describe({ personId, name, role, status, identity }: Person): string {
  const facts = [name !== null && JSON.stringify(name), role, status, identity && `signs in at ${identity.issuer}`];
  return `${personId}  ${facts.filter(Boolean).join(", ")}`;
}

/** Commands take a person's id or their email, with or without `person:`. An id needs no lookup. */
export async function findPersonId(command: Command, reference: string): Promise<string> {
  const idOrEmail = personIdOf(reference) ?? reference;
  if (!idOrEmail.includes("@")) return idOrEmail;
  const { data: people, total } = await asAgent(command).people.list({ email: idOrEmail, limit: 100 });
  const [first] = people;
  if (!first) throw new CliError(`No person has the email ${idOrEmail}`, EXIT.notFound);
  if (total === 1) return first.personId;
  // Someone who joins through the company's provider can have any email, so none of them is preferred.
  throw new CliError(
    `${total} people have the email ${idOrEmail}. Name one by their id`,
    EXIT.badInput,
    people.map(describe),
  );
}
