import { type Command, Option } from "commander";
import { asAgent } from "../connection.ts";
import { CliError } from "../failure.ts";
import { words } from "../options.ts";
import { printRecord } from "../output.ts";
import { confirm } from "../prompts.ts";

interface SetOptions {
  allow?: string[];
  allowAny?: boolean;
  block?: string[];
}

/** The server replaces the whole policy, so the list that the options leave out is sent as it is. */
async function set({ allow, allowAny, block }: SetOptions, command: Command): Promise<void> {
  if (!allow && !allowAny && !block) throw new CliError("Give --allow, --allow-any or --block");
  // As an entry it would be a host of that name, and so end every client's grants.
  if (allow?.includes("any")) throw new CliError("To allow any client, give --allow-any");
  const kept = await asAgent(command).grants.getClientPolicy();
  const policy = { allow: allowAny ? ("any" as const) : (allow ?? kept.allow), block: block ?? kept.block };
  if (allow || block?.length) await confirm(command, `end the grants of clients outside ${JSON.stringify(policy)}`);
  printRecord(command, await asAgent(command).grants.replaceClientPolicy(policy));
}

export function addClientPolicy(program: Command): void {
  const policy = program.command("client-policy").description("choose the clients that people may let in");

  policy
    .command("get")
    .description("show the policy")
    .action(async (_, command: Command) => printRecord(command, await asAgent(command).grants.getClientPolicy()));

  policy
    .command("set")
    .description("replace either list, of clients' ids, hosts or schemes like cursor:; other clients' grants end")
    .option("--allow <list>", "the only clients that are allowed", words)
    .addOption(new Option("--allow-any", "allow every client that is not blocked").conflicts("allow"))
    .option("--block <list>", 'the clients that are refused, or "" for none', words)
    .action(set);
}
