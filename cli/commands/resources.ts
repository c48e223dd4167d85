import type { Command } from "commander";
import type { NewResource, ResourceChanges } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { findAgentId } from "../find-agent.ts";
import { nameOrId } from "../optional-reads.ts";
import { jsonValue, listCommand, printListing, wholeNumber, words } from "../options.ts";
import { printDone, printRecord, shortCell } from "../output.ts";
import { confirm } from "../prompts.ts";

interface Renamed {
  tokenTtl?: number;
  agent?: string;
  detailsTypes?: string[];
}

type Options<Fields> = Omit<Fields, "tokenTtlSeconds" | "agentId" | "authorizationDetailsTypes"> & Renamed;

async function fieldsOf<T extends Renamed>(
  command: Command,
  { tokenTtl, agent, detailsTypes, ...fields }: T,
): Promise<
  Omit<T, keyof Renamed> & Pick<ResourceChanges, "tokenTtlSeconds" | "agentId" | "authorizationDetailsTypes">
> {
  const agentId = agent === "" ? null : agent && (await findAgentId(command, agent));
  return { ...fields, tokenTtlSeconds: tokenTtl, agentId, authorizationDetailsTypes: detailsTypes };
}

function withTokenOptions(command: Command): Command {
  return command
    .option("--scope-descriptions <json>", 'for the consent page, like {"files:read": "Read your files"}', jsonValue)
    .option("--token-ttl <seconds>", "how long its tokens last", wholeNumber)
    .option("--require-dpop", "issue only tokens that are bound to a key")
    .option("--no-require-dpop", "issue bearer tokens too")
    .option("--require-proven-actor", "issue no token in the name of an agent that has not authenticated")
    .option("--no-require-proven-actor", "let a delegator name any agent in its tokens")
    .option("--agent <agent>", 'the agent that runs it, by id or email, or "" for none')
    .option("--may-call <list>", 'the identifiers of the resources that it may call for people, or "" for none', words)
    .option("--details-types <list>", 'the types of action that people can approve for it, or "" for none', words);
}

export function addResources(program: Command): void {
  const resources = program.command("resources").description("register the APIs and MCP servers that agents call");

  listCommand(resources, "list resources").action((_, command: Command) =>
    printListing(command, (query) => asAgent(command).resources.list(query), [
      "resourceId",
      "identifier",
      "name",
      "scopes",
      "agentId",
      "mayCall",
      { name: "detailsTypes", textOf: ({ authorizationDetailsTypes }) => shortCell(authorizationDetailsTypes) },
    ]),
  );

  resources
    .command("get <id>")
    .description("show a resource")
    .action(async (id: string, _, command: Command) => printRecord(command, await asAgent(command).resources.get(id)));

  withTokenOptions(resources.command("create <identifier>"))
    .description("register a resource; its identifier is usually its URL")
    .requiredOption("--name <name>", "its name")
    .requiredOption("--scopes <list>", "its scopes", words)
    .action(async (identifier: string, options: Options<NewResource>, command: Command) => {
      printRecord(
        command,
        await asAgent(command).resources.create({ ...(await fieldsOf(command, options)), identifier }),
      );
    });

  withTokenOptions(resources.command("update <id>"))
    .description(
      "change a resource; taking away a scope, a call onward or its agent, or requiring DPoP or proven actors, ends its tokens",
    )
    .option("--name <name>", "its name")
    .option("--scopes <list>", "its scopes", words)
    .action(async (id: string, options: Options<ResourceChanges>, command: Command) => {
      printRecord(command, await asAgent(command).resources.update(id, await fieldsOf(command, options)));
    });

  resources
    .command("delete <id>")
    .description("delete a resource, and end its tokens")
    .action(async (id: string, _, command: Command) => {
      const identifier = await nameOrId(command, "resource", id);
      await confirm(command, `delete ${identifier} and end its tokens`);
      await asAgent(command).resources.delete(id);
      printDone(command, `Deleted ${identifier}`);
    });
}
