import { type Command, Option } from "commander";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS } from "../../core/agents/kinds.ts";
import { ADMIN_SCOPE } from "../../core/tokens/scopes.ts";
import type { Agent, AgentChanges, NewAgent, Query } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { findAgent, findAgentId } from "../find-agent.ts";
import { findPersonId } from "../find-person.ts";
import { NEW_AGENT_DEFAULTS } from "../import/columns.ts";
import { readCapabilities } from "../import/lists.ts";
import { guardLastAdmin, TAKE_ADMIN_SCOPE } from "../last-admin.ts";
import { choice, jsonValue, listCommand, printListing, words } from "../options.ts";
import { note, printDone, printRecord, wantsJson } from "../output.ts";
import { confirm } from "../prompts.ts";
import { noteQuotaWarnings } from "../quota-warnings.ts";
import { addAgentFiles } from "./agent-files.ts";
import { addAgentLimits } from "./agent-limits.ts";
import { addAgentStops } from "./agent-stops.ts";

type FieldOptions = Omit<AgentChanges, "version" | "agentType" | "deploymentEnv" | "isPublic"> & {
  agentVersion?: string;
  type?: NewAgent["agentType"];
  env?: NewAgent["deploymentEnv"];
  public?: boolean;
  acceptsAnyDelegation?: boolean;
  sponsor?: string | false;
};

function capabilities(text: string, earlier: string[] = []): string[] {
  const list = readCapabilities(text, false);
  if (list.some((word) => !text.includes(word))) note(`Took the capabilities as ${list.join(", ")}`);
  return [...earlier, ...list];
}

function withFieldOptions(command: Command): Command {
  return command
    .addOption(choice("--type <type>", "what kind of agent it is", AGENT_TYPES))
    .addOption(choice("--env <env>", "where it runs", DEPLOYMENT_ENVS))
    .option("--agent-version <semver>", "its version")
    .option("--capabilities <list>", "words that describe it", capabilities)
    .option("--scopes <list>", "the most that it can be granted", words)
    .option("--may-delegate-to <ids>", "the agents that may exchange its tokens", words)
    .option("--accepts-delegation-from <ids>", 'the only agents that may delegate to it, or "" for none', words)
    .addOption(
      new Option("--accepts-any-delegation", "let any agent delegate to it").conflicts("acceptsDelegationFrom"),
    )
    .option("--sponsor <person>", "the person who answers for it, by id or email")
    .option(
      "--redirect-uris <list>",
      'where people\'s codes may be sent, so that it can act for them; "" for none',
      words,
    )
    .option("--name <name>", "its name")
    .option("--description <text>", "what it does")
    .option("--endpoint <url>", "where it is reached")
    .option("--metadata <json>", "an object of your own", jsonValue)
    .option("--public", "list it in the marketplace")
    .option("--no-public", "keep it out of the marketplace");
}

async function fieldsOf(
  command: Command,
  { agentVersion, type, env, public: isPublic, acceptsAnyDelegation, sponsor, ...rest }: FieldOptions,
): Promise<AgentChanges> {
  const fields = { ...rest, version: agentVersion, agentType: type, deploymentEnv: env, isPublic };
  if (acceptsAnyDelegation) fields.acceptsDelegationFrom = null;
  if (sponsor !== undefined) fields.sponsorId = sponsor === false ? null : await findPersonId(command, sponsor);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function noteStanding({ agentId, suspendedByAdmin, unconfirmedAttributes }: Agent): void {
  if (suspendedByAdmin) note("An admin suspended this agent, so only an admin can reactivate it.");
  if (unconfirmedAttributes)
    note(
      `A non-admin changed its ${unconfirmedAttributes.join(", ")}. No rule approves a request by that until an admin runs: agentidp agents confirm ${agentId}`,
    );
}

/** It sends the values that it showed, so a change that is made meanwhile is never confirmed unseen. */
async function confirmAttributes(reference: string, _: unknown, command: Command): Promise<void> {
  const agent = await findAgent(command, reference);
  if (!agent.unconfirmedAttributes) return printDone(command, `${agent.email} has nothing to confirm`);
  // From anyone else the server would take the same values as no change, and confirm nothing.
  if (!(await asAgent(command).tokens.get()).scopes.includes("org:admin"))
    throw new CliError("This login lacks the scope org:admin", EXIT.notAllowed);
  const values: AgentChanges = Object.fromEntries(agent.unconfirmedAttributes.map((name) => [name, agent[name]]));
  await confirm(command, `let access rules trust ${JSON.stringify(values)} for ${agent.email}`);
  printRecord(command, await asAgent(command).agents.update(agent.agentId, values));
}

export function addAgents(program: Command): void {
  const agents = program
    .command("agents")
    .description("register, change and stop agents, each named by its id or email");

  listCommand(agents, "list agents, newest first")
    .option("--owner <owner>", "only this owner's")
    .addOption(choice("--type <type>", "only this kind", AGENT_TYPES))
    .addOption(choice("--env <env>", "only those that run here", DEPLOYMENT_ENVS))
    .addOption(choice("--status <status>", "only those with this status", AGENT_STATUSES))
    .option("--search <text>", "only those that have this text")
    .option("--sponsor <person>", "only those that this person answers for")
    .action(async (options: { sponsor?: string }, command: Command) => {
      const sponsorId = options.sponsor === undefined ? undefined : await findPersonId(command, options.sponsor);
      await printListing(
        command,
        ({ type, env, search, sponsor, ...query }: Query<"listAgents"> & FieldOptions & { search?: string }) =>
          asAgent(command).agents.list({ ...query, sponsorId, agentType: type, deploymentEnv: env, q: search }),
        ["agentId", "email", "agentType", "owner", "deploymentEnv", "status"],
      );
      await noteQuotaWarnings(command);
    });

  agents
    .command("get <agent>")
    .description("show an agent")
    .action(async (agent: string, _, command: Command) => {
      const found = await findAgent(command, agent);
      printRecord(command, found);
      if (!wantsJson(command)) noteStanding(found);
    });

  withFieldOptions(agents.command("register <email>").requiredOption("--owner <owner>", "the team that answers for it"))
    .description("register an agent; by default a custom one, version 1.0.0, in development")
    .action(async (email: string, options: FieldOptions & { owner: string }, command: Command) => {
      const agent = { ...NEW_AGENT_DEFAULTS, ...(await fieldsOf(command, options)), owner: options.owner, email };
      printRecord(command, await asAgent(command).agents.register(agent));
    });

  withFieldOptions(agents.command("update <agent>").option("--owner <owner>", "the team that answers for it"))
    .option("--no-sponsor", "leave it without a sponsor")
    .description("change an agent; taking a scope away ends its tokens")
    .action(async (agent: string, options: FieldOptions, command: Command) => {
      const changes = await fieldsOf(command, options);
      if (Object.keys(changes).length === 0) throw new CliError("Give at least one option to change");
      const agentId = await findAgentId(command, agent);
      if (changes.scopes?.includes(ADMIN_SCOPE) === false) await guardLastAdmin(command, agentId, TAKE_ADMIN_SCOPE);
      printRecord(command, await asAgent(command).agents.update(agentId, changes));
    });

  agents
    .command("confirm <agent>")
    .description("vouch for the type, environment, owner or capabilities that a non-admin gave it")
    .action(confirmAttributes);

  addAgentStops(agents);
  addAgentLimits(agents);
  addAgentFiles(agents);
}
