import type { Command } from "commander";
import type { Query } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { findPersonId } from "../find-person.ts";
import { findProviderId } from "../find-provider.ts";
import { listCommand, printListing } from "../options.ts";
import { printDone, shortCell } from "../output.ts";
import { confirm } from "../prompts.ts";

interface Filters {
  person?: string;
  provider?: string;
}

export function addAccounts(program: Command): void {
  const accounts = program.command("accounts").description("see and disconnect people's accounts at providers");

  listCommand(accounts, "list connected accounts, newest first; an admin sees everyone's")
    .option("--person <person>", "only this person's, by id or email")
    .option("--provider <provider>", "only those at this provider, by id or identifier")
    .action(async (filters: Filters, command: Command) => {
      const personId = filters.person === undefined ? undefined : await findPersonId(command, filters.person);
      const providerId = filters.provider === undefined ? undefined : await findProviderId(command, filters.provider);
      await printListing(
        command,
        ({ person, provider, ...query }: Query<"listConnectedAccounts"> & Filters) =>
          asAgent(command).connectedAccounts.list({ ...query, personId, providerId }),
        [
          ...(["accountId", "personId", "providerName", "status"] as const),
          { name: "usedBy", textOf: ({ usedBy }) => shortCell(usedBy.map(({ email }) => email)) },
        ],
      );
    });

  listCommand(accounts, "list where you can connect an account, with the page for each", "providers").action(
    (_, command: Command) =>
      printListing(command, (query) => asAgent(command).connectedAccounts.providers(query), [
        "name",
        { name: "connectUrl", textOf: ({ connectUrl }) => connectUrl },
      ]),
  );

  accounts
    .command("disconnect <id>")
    .description("disconnect an account, and have its provider revoke its tokens where it can")
    .action(async (id: string, _, command: Command) => {
      await confirm(command, `disconnect the account ${id}`);
      await asAgent(command).connectedAccounts.disconnect(id);
      printDone(command, `Disconnected the account ${id}`);
    });
}
