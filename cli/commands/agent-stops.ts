import type { Command } from "commander";
import { DEPLOYMENT_ENVS } from "../../core/agents/kinds.ts";
import type { AgentSelection } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { findAgentId } from "../find-agent.ts";
import { findPersonId } from "../find-person.ts";
import { guardLastAdmin, isOwnAdmin } from "../last-admin.ts";
import { nameOrId } from "../optional-reads.ts";
import { choice } from "../options.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm } from "../prompts.ts";

interface SuspendOptions {
  owner?: string;
  sponsor?: string;
  env?: AgentSelection["deploymentEnv"];
}

async function suspendMany(command: Command, selection: AgentSelection): Promise<void> {
  const result = await asAgent(command).agents.suspendMany(selection);
  printRecord(command, result);
  if (!result.unknownAgentIds) return;
  note("Some ids name no agent. The other agents are suspended.");
  process.exitCode = EXIT.notFound;
}

async function suspend(references: string[], { owner, env, sponsor }: SuspendOptions, command: Command): Promise<void> {
  const [first] = references;
  if ([first, owner, env, sponsor].filter((given) => given !== undefined).length !== 1)
    throw new CliError("Name the agents, or give one of --owner, --env and --sponsor");
  if (sponsor !== undefined) {
    const sponsorId = await findPersonId(command, sponsor);
    await confirm(command, `suspend every agent that ${sponsor} sponsors, except this login's`);
    return suspendMany(command, { sponsorId });
  }
  if (first === undefined) {
    await confirm(command, `suspend every agent ${env ? `in ${env}` : `of "${owner}"`}, except this login's`);
    return suspendMany(command, { owner, deploymentEnv: env });
  }
  if (references.length === 1) {
    const agentId = await findAgentId(command, first);
    await guardLastAdmin(command, agentId, "suspend");
    return printRecord(command, await asAgent(command).agents.suspend(agentId));
  }
  const agentIds = new Set<string>();
  for (const reference of references) agentIds.add(await findAgentId(command, reference));
  // The server never suspends the caller among others, so an admin is always left.
  for (const agentId of agentIds)
    if (await isOwnAdmin(command, agentId))
      note(`${agentId} is this login, and stays active. Name it alone to suspend it.`);
  await suspendMany(command, { agentIds: [...agentIds] });
}

export function addAgentStops(agents: Command): void {
  agents
    .command("suspend [agents...]")
    .description("end their tokens, and refuse new ones until they are reactivated; more than one needs org:admin")
    .option("--owner <owner>", "all of this owner's")
    .addOption(choice("--env <env>", "all that run here", DEPLOYMENT_ENVS))
    .option("--sponsor <person>", "all that this person answers for")
    .action(suspend);

  agents
    .command("reactivate <agent>")
    .description("let a suspended agent get tokens again")
    .action(async (agent: string, _, command: Command) => {
      printRecord(command, await asAgent(command).agents.reactivate(await findAgentId(command, agent)));
    });

  agents
    .command("revoke-tokens <agent>")
    .description("end its tokens, and all that were derived from them")
    .action(async (agent: string, _, command: Command) => {
      await confirm(command, `end every token of ${agent}`);
      await asAgent(command).agents.revokeTokens(await findAgentId(command, agent));
      printDone(command, `Ended the tokens of ${agent}`);
    });

  agents
    .command("decommission <agent>")
    .description("end it for good")
    .action(async (agent: string, _, command: Command) => {
      const agentId = await findAgentId(command, agent);
      const email = agent === agentId ? await nameOrId(command, "agent", agentId) : agent;
      if (!(await guardLastAdmin(command, agentId, "decommission, for good,")))
        await confirm(command, `decommission ${email} for good`);
      await asAgent(command).agents.decommission(agentId);
      printDone(command, `Decommissioned ${email}`);
    });
}
