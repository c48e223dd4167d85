import type { Command } from "commander";
import type { Query } from "../../sdk/typescript/src/index.ts";
import { chainText, holderOf } from "../chains.ts";
import { asAgent } from "../connection.ts";
import { EXIT } from "../failure.ts";
import { findAgentId } from "../find-agent.ts";
import { choice, listCommand, printListing, words } from "../options.ts";
import { note, printDone, printRecord, printValue } from "../output.ts";
import { PersonNames } from "../person-names.ts";
import { confirm, readToken } from "../prompts.ts";

interface Options {
  scopes: string[];
  resource?: string;
  expiresAt?: string;
}

export function addDelegate(program: Command): void {
  const delegate = program.command("delegate").description("hand another agent a token with less power");

  delegate
    .command("to <agent>")
    .description("print a token with which that agent acts for this one")
    .requiredOption("--scopes <list>", "what it may do", words)
    .option("--resource <identifier>", "the API that it is for")
    .option("--expires-at <time>", "when it ends, within an hour")
    .action(async (agent: string, { scopes, resource, expiresAt }: Options, command: Command) => {
      const link = await asAgent(command).delegations.delegate({
        delegatee_id: await findAgentId(command, agent),
        scope: scopes.join(" "),
        resource,
        expires_at: expiresAt,
      });
      printValue(command, link.token, link);
      note(`The link ${link.chain_id} lasts until ${link.expires_at}`);
    });

  listCommand(delegate, "list links")
    .addOption(choice("--status <status>", "only those with this status", ["active", "revoked", "expired"]))
    .action((_, command: Command) =>
      printListing(
        command,
        (query: Query<"listDelegations">) => asAgent(command).delegations.list(query),
        async (links) => {
          const names = await new PersonNames(command).learn(links.flatMap(({ chain }) => chain));
          return [
            "chain_id",
            { name: "chain", textOf: (link) => chainText(holderOf(link), names) },
            "scope",
            "status",
            "expires_at",
          ];
        },
      ),
    );

  delegate
    .command("verify")
    .description(`check the delegated token on stdin; exits with ${EXIT.checkFailed} if it is not valid`)
    .action(async (_, command: Command) => {
      const verdict = await asAgent(command).delegations.verify(await readToken());
      if (!verdict.valid) {
        process.exitCode = EXIT.checkFailed;
        return printRecord(command, verdict);
      }
      const names = await new PersonNames(command).learn(verdict.chain);
      const chain = verdict.chain.map((party) => names.label(party));
      printRecord(command, { ...verdict, delegator_id: names.label(verdict.delegator_id), chain });
    });

  delegate
    .command("revoke <link>")
    .description("end a link, and all below it")
    .action(async (chainId: string, _, command: Command) => {
      await confirm(command, `end the link ${chainId} and all below it`);
      await asAgent(command).delegations.revoke(chainId);
      printDone(command, `Revoked the link ${chainId}`);
    });
}
