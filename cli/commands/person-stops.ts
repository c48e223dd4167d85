import { type Command, Option } from "commander";
import { asAgent } from "../connection.ts";
import { findPersonId } from "../find-person.ts";
import { guardLastAdmin } from "../last-admin.ts";
import { nameOrId } from "../optional-reads.ts";
import { note, printRecord, wantsJson } from "../output.ts";
import { confirm } from "../prompts.ts";
import { settleSponsoredAgents, type SponsoredOptions } from "../sponsored-agents.ts";

function withSponsoredOptions(command: Command): Command {
  return command
    .option("--reassign-to <person>", "make this person the sponsor of their agents")
    .addOption(new Option("--suspend-agents", "suspend the agents that they sponsor").conflicts("reassignTo"));
}

/** It says at once that the person is stopped, because that holds whatever then becomes of their agents. */
async function afterStop(
  command: Command,
  who: string,
  person: { personId: string; status: "suspended" | "removed" },
): Promise<void> {
  note(`${who} is ${person.status}. Their sessions, sign-in links and tokens have ended.`);
  const outcome = await settleSponsoredAgents(command, person.personId, command.opts<SponsoredOptions>());
  if (wantsJson(command)) printRecord(command, { ...person, ...outcome });
}

export function addPersonStops(people: Command): void {
  withSponsoredOptions(people.command("suspend <person>"))
    .description("end their sessions and tokens, keep them out until they are reactivated, and show their agents")
    .action(async (person: string, _, command: Command) => {
      const id = await findPersonId(command, person);
      await guardLastAdmin(command, id, "suspend");
      const { personId, email } = await asAgent(command).people.update(id, { status: "suspended" });
      await afterStop(command, email, { personId, status: "suspended" });
    });

  people
    .command("reactivate <person>")
    .description("let a suspended person sign in again")
    .action(async (person: string, _, command: Command) => {
      const id = await findPersonId(command, person);
      printRecord(command, await asAgent(command).people.update(id, { status: "active" }));
    });

  withSponsoredOptions(people.command("remove <person>"))
    .description("remove them for good, and show their agents")
    .action(async (person: string, _, command: Command) => {
      const personId = await findPersonId(command, person);
      const who = person.includes("@") ? person : await nameOrId(command, "person", personId);
      if (!(await guardLastAdmin(command, personId, "remove, for good,")))
        await confirm(command, `remove ${who} for good`);
      await asAgent(command).people.remove(personId);
      await afterStop(command, who, { personId, status: "removed" });
    });
}
