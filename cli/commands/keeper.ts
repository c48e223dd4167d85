import type { Command } from "commander";
import { asAgent } from "../connection.ts";
import { CliError } from "../failure.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm, readToken } from "../prompts.ts";

export function addKeeper(access: Command): void {
  const keeper = access.command("keeper").description("read records from Keeper, and share them through its Commander");

  keeper
    .command("get")
    .description("show the setting, and how the last sync went")
    .action(async (_, command: Command) => printRecord(command, await asAgent(command).keeper.get()));

  keeper
    .command("set")
    .description("set Keeper up with the Secrets Manager configuration on stdin, or replace that")
    .action(async (_, command: Command) => {
      printRecord(command, await asAgent(command).keeper.set({ configuration: await readToken("The configuration") }));
      note("To discover its records now, run: agentidp access keeper sync");
    });

  keeper
    .command("set-commander <url>")
    .description("allow one-time shares, through the Commander there and with the API key on stdin")
    .action(async (url: string, _, command: Command) => {
      const commander = { url, apiKey: await readToken("The API key") };
      printRecord(command, await asAgent(command).keeper.set({ commander }));
    });

  keeper
    .command("delete-commander")
    .description("turn one-time shares off")
    .action(async (_, command: Command) => {
      await confirm(command, "remove Commander, end the requests for one-time shares and withdraw those");
      printRecord(command, await asAgent(command).keeper.set({ commander: null }));
    });

  keeper
    .command("sync")
    .description("sync the records with Keeper now")
    .action(async (_, command: Command) => {
      const setting = await asAgent(command).keeper.sync();
      if (setting.lastError) throw new CliError(`The sync failed: ${setting.lastError}`);
      printRecord(command, setting);
    });

  keeper
    .command("delete")
    .description("remove Keeper")
    .action(async (_, command: Command) => {
      await confirm(command, "remove Keeper, and end the requests for its records");
      await asAgent(command).keeper.delete();
      printDone(command, "Keeper is removed");
    });
}
