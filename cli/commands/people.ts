import type { Command } from "commander";
import { ROLES } from "../../core/people/roles.ts";
import type { NewPerson, PersonChanges, Query } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError } from "../failure.ts";
import { findPersonId } from "../find-person.ts";
import { guardLastAdmin } from "../last-admin.ts";
import { choice, listCommand, printListing, words } from "../options.ts";
import { note, printRecord, printValue } from "../output.ts";
import { confirm, isConfirmed } from "../prompts.ts";
import { addPersonStops } from "./person-stops.ts";

export const HAND_OVER = "No mail is sent: give them the sign-in link yourself. It works once, within a day.";

const SCOPES = "the resources' scopes that they may hand to an agent";

async function makeLink(reference: string, _: unknown, command: Command): Promise<void> {
  const { people } = asAgent(command);
  const personId = await findPersonId(command, reference);
  if (!isConfirmed(command)) {
    const { email, lastSignedInAt, identity, status } = await people.get(personId);
    if (status === "active" && (lastSignedInAt !== null || identity !== null))
      await confirm(
        command,
        `be a recovery, since ${email} has signed in before: it ends their sessions, passkeys, connected accounts and tokens`,
      );
  }
  const link = await people.createSignInLink(personId);
  printValue(command, link.signInUrl, link);
  if (link.kind === "recovery")
    note("This was a recovery. Their sessions, passkeys, connected accounts and tokens have ended.");
  note(HAND_OVER);
}

async function update(
  reference: string,
  { name, ...others }: Omit<PersonChanges, "name"> & { name?: string | false },
  command: Command,
): Promise<void> {
  const changes = { ...others, ...(name !== undefined && { name: name === false ? null : name }) };
  if (Object.keys(changes).length === 0) throw new CliError("Give at least one option to change");
  const personId = await findPersonId(command, reference);
  if (changes.role && changes.role !== "admin") await guardLastAdmin(command, personId, "take the role admin from");
  const person = await asAgent(command).people.update(personId, changes);
  printRecord(command, person);
  if (changes.role && changes.role !== person.role) note(`A group of theirs still gives them the role ${person.role}.`);
}

export function addPeople(program: Command): void {
  const people = program
    .command("people")
    .description("invite, change and stop people, each named by their id or email");

  people
    .command("invite <email>")
    .description("add a person, and print the link that signs them in")
    .addOption(choice("--role <role>", "what they may do", ROLES).default("member"))
    .option("--name <name>", "their name")
    .option("--scopes <list>", SCOPES, words)
    .action(async (email: string, fields: Omit<NewPerson, "email">, command: Command) => {
      printRecord(command, await asAgent(command).people.invite({ ...fields, email }));
      note(HAND_OVER);
    });

  listCommand(people, "list people, newest first")
    .addOption(choice("--role <role>", "only those with this role", ROLES))
    .addOption(choice("--status <status>", "only those with this status", ["active", "suspended"]))
    .option("--email <email>", "only those with this email")
    .action((_, command: Command) =>
      printListing(command, (query: Query<"listPeople">) => asAgent(command).people.list(query), [
        "personId",
        "email",
        "name",
        "role",
        "status",
        "lastSignedInAt",
      ]),
    );

  people
    .command("get <person>")
    .description("show a person")
    .action(async (person: string, _, command: Command) => {
      printRecord(command, await asAgent(command).people.get(await findPersonId(command, person)));
    });

  people
    .command("update <person>")
    .description("change a person; a lower role or fewer scopes ends their tokens")
    .addOption(choice("--role <role>", "what they may do", ROLES))
    .option("--name <name>", "their name")
    .option("--no-name", "show their email instead of a name")
    .option("--scopes <list>", `${SCOPES}, or "" for none`, words)
    .action(update);

  addPersonStops(people);

  people
    .command("link <person>")
    .description("print a new sign-in link; for someone who has signed in, it ends their sessions and passkeys")
    .action(makeLink);
}
