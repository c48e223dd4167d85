import type { Command } from "commander";
import { type AgentIdPClient, AgentIdPError } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { type ExportOptions, exportRows } from "../files/export.ts";
import { readText } from "../files/text.ts";
import { FileCheck } from "../import/check.ts";
import { FIELDS, SERVER_FIELDS } from "../import/columns.ts";
import { planImport, type Step } from "../import/plan.ts";
import { readRows } from "../import/table.ts";
import { choice } from "../options.ts";
import { note, printTable, Progress, wantsJson } from "../output.ts";

interface ImportOptions {
  dryRun?: boolean;
  update?: boolean;
  ignoreUnknown?: boolean;
  encoding?: string;
}

interface Outcome {
  place: string;
  email: string;
  result: "created" | "updated" | "unchanged" | "differs" | "exists" | "would create" | "would update";
  agentId?: string | undefined;
  differences: string[];
}

async function carryOut(
  client: AgentIdPClient,
  step: Step,
  { dryRun, update }: ImportOptions,
): Promise<Pick<Outcome, "result" | "agentId">> {
  const { agent, existing, differences } = step;
  if (existing) {
    const { agentId } = existing;
    if (differences.length === 0) return { result: "unchanged", agentId };
    if (!update || dryRun) return { result: update ? "would update" : "differs", agentId };
    await client.agents.update(agentId, Object.fromEntries(differences.map((field) => [field, agent[field]])));
    return { result: "updated", agentId };
  }
  if (dryRun) return { result: "would create" };
  // An export has `{}` for an agent without limits, and only an admin may send even that.
  const limits = Object.keys(agent.limits ?? {}).length > 0 ? agent.limits : undefined;
  try {
    return { result: "created", agentId: (await client.agents.register({ ...agent, limits })).agentId };
  } catch (error) {
    // Another import was quicker.
    if (error instanceof AgentIdPError && error.code === "AGENT_ALREADY_EXISTS") return { result: "exists" };
    throw error;
  }
}

async function importAgents(file: string, options: ImportOptions, command: Command): Promise<void> {
  const refuse = (problems: string[]): void => {
    if (problems.length > 0) throw new CliError(`Nothing was imported from ${file}`, EXIT.badInput, problems);
  };
  const rows = readRows(readText(file, options.encoding), file);
  if (rows.length === 0) throw new CliError(`${file} has no agents`);
  const { candidates, problems } = new FileCheck(rows, options.ignoreUnknown === true);
  refuse([...problems]);

  const client = asAgent(command);
  const outcomes: Outcome[] = [];
  try {
    using progress = new Progress("Comparing with the registered agents");
    const plan = await planImport(client, candidates, options.update === true);
    refuse(plan.problems);
    for (const step of plan.steps) {
      progress.text = `Importing ${outcomes.length + 1} of ${plan.steps.length}`;
      const outcome = await carryOut(client, step, options).catch((error: unknown) => {
        note(`Stopped at ${step.placeOf()}. The same command goes on from there.`);
        throw error;
      });
      outcomes.push({ place: step.placeOf(), email: step.agent.email, ...outcome, differences: step.differences });
    }
  } finally {
    if (outcomes.length > 0) printTable(command, outcomes, ["place", "email", "result", "agentId", "differences"]);
  }
  if (outcomes.some(({ result }) => result === "differs"))
    note("Agents that differ were left as they are. Add --update to change them.");
}

export function addAgentFiles(agents: Command): void {
  agents
    .command("import <file>")
    .description("register the agents in a CSV or JSON file; those that exist are left alone")
    .option("--dry-run", "check everything, and change nothing")
    .option("--update", "also change agents that exist, where the file differs")
    .option("--ignore-unknown", "pass over columns that are not an agent's fields")
    .option("--encoding <name>", "for a file that is neither UTF-8 nor UTF-16")
    .action(importAgents);

  agents
    .command("export")
    .description("write all agents in a form that import reads")
    .addOption(choice("--format <format>", "the format", ["csv", "json"]).default("csv"))
    .option("--output <file>", "where to write (default: stdout)")
    .action((options: ExportOptions, command: Command) =>
      exportRows(asAgent(command).agents.list({ limit: 100 }), [...FIELDS, ...SERVER_FIELDS], {
        ...options,
        ...(wantsJson(command) && { format: "json" }),
      }),
    );
}
