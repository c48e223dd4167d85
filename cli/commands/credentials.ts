import type { Command } from "commander";
import type { CredentialWithSecret, Query } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { findAgentId } from "../find-agent.ts";
import { WAYS_BACK_IN } from "../failure.ts";
import { isOwnAdmin } from "../last-admin.ts";
import { choice, listCommand, printListing, wholeNumber } from "../options.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm } from "../prompts.ts";

interface Options {
  expiresAt?: string;
  label?: string;
  grace?: number;
  revokeTokens?: boolean;
}

const andTokens = ({ revokeTokens }: Options): string => (revokeTokens ? ", and end its tokens now" : "");

function printWithSecret(command: Command, credential: CredentialWithSecret): void {
  printRecord(command, credential);
  note("Keep the secret now: it is not shown again.");
}

export function addCredentials(program: Command): void {
  const credentials = program.command("credentials").description("make, rotate and revoke agents' secrets");

  listCommand(credentials, "list an agent's credentials")
    .argument("<agent>")
    .addOption(choice("--status <status>", "only those with this status", ["active", "revoked"]))
    .action(async (agent: string, _, command: Command) => {
      const agentId = await findAgentId(command, agent);
      await printListing(
        command,
        (query: Query<"listCredentials">) => asAgent(command).credentials.list(agentId, query),
        ["credentialId", "label", "status", "createdAt", "expiresAt", "lastUsedAt"],
      );
    });

  credentials
    .command("generate <agent>")
    .alias("create")
    .description("make a secret")
    .option("--expires-at <time>", "when it stops working")
    .option("--label <text>", "where it is used, to tell it from the agent's others")
    .action(async (agent: string, options: Options, command: Command) => {
      printWithSecret(command, await asAgent(command).credentials.generate(await findAgentId(command, agent), options));
    });

  credentials
    .command("rotate <agent> <credential>")
    .description("replace a secret")
    .option("--expires-at <time>", "when the new one stops working")
    .option("--grace <seconds>", "how long the old one still works", wholeNumber)
    .option("--revoke-tokens", "also end the agent's tokens")
    .action(async (agent: string, credentialId: string, { grace, ...options }: Options, command: Command) => {
      const agentId = await findAgentId(command, agent);
      await confirm(
        command,
        `end the present secret of ${agent} ${grace ? `in ${grace} s` : "at once"}${andTokens(options)}`,
      );
      const rotation = { ...options, gracePeriodSeconds: grace };
      printWithSecret(command, await asAgent(command).credentials.rotate(agentId, credentialId, rotation));
    });

  credentials
    .command("revoke <agent> <credential>")
    .description("end a secret")
    .option("--revoke-tokens", "also end the agent's tokens")
    .action(async (agent: string, credentialId: string, options: Options, command: Command) => {
      const agentId = await findAgentId(command, agent);
      if (await isOwnAdmin(command, agentId))
        for (const line of ["This login is that agent, and ends if it uses that secret.", ...WAYS_BACK_IN]) note(line);
      await confirm(command, `revoke the credential ${credentialId} of ${agent}${andTokens(options)}`);
      await asAgent(command).credentials.revoke(agentId, credentialId, options);
      printDone(command, `Revoked the credential ${credentialId}`);
    });
}
