import type { Command } from "commander";
import type { Query } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { findPersonId } from "../find-person.ts";
import { listCommand, printListing } from "../options.ts";
import { printDone } from "../output.ts";
import { confirm } from "../prompts.ts";

interface Filters {
  person?: string;
  client?: string;
}

export function addGrants(program: Command): void {
  const grants = program.command("grants").description("see and end what people have let clients do");

  listCommand(grants, "list grants, newest first; an admin sees everyone's")
    .option("--person <person>", "only this person's, by id or email")
    .option("--client <id>", "only those to this client")
    .option("--resource <identifier>", "only those for this API")
    .action(async (filters: Filters, command: Command) => {
      const personId = filters.person === undefined ? undefined : await findPersonId(command, filters.person);
      await printListing(
        command,
        ({ person, client, ...query }: Query<"listGrants"> & Filters) =>
          asAgent(command).grants.list({ ...query, personId, clientId: client }),
        ["grantId", "personId", "clientName", "hosts", "resource", "scopes", "lastUsedAt"],
      );
    });

  grants
    .command("revoke <id>")
    .description("end a grant, with its refresh and access tokens")
    .action(async (id: string, _, command: Command) => {
      await confirm(command, `end the grant ${id} and its tokens`);
      await asAgent(command).grants.revoke(id);
      printDone(command, `Revoked the grant ${id}`);
    });
}
