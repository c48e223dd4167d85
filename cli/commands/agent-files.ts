import type { Command } from "commander";
import { ADMIN_SCOPE } from "../../core/tokens/scopes.ts";
import type { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { chooseFormat, exportRows, withExportOptions } from "../files/export.ts";
import { Importer, type Result } from "../import/apply.ts";
import { FileCheck } from "../import/check.ts";
import { EXPORTED_COLUMNS } from "../import/columns.ts";
import { Notes } from "../import/notes.ts";
import { planImport, type PlanOptions, type Step } from "../import/plan.ts";
import { readPeople } from "../import/references.ts";
import { type FileOptions, readFileRows } from "../import/table.ts";
import { guardLastAdmin, ownId, TAKE_ADMIN_SCOPE } from "../last-admin.ts";
import { note, printTable, Progress, wantsJson } from "../output.ts";
import { confirm } from "../prompts.ts";

interface ImportOptions extends FileOptions, PlanOptions {
  dryRun?: boolean;
  ignoreUnknown?: boolean;
}

interface Outcome {
  place: string;
  email: string;
  result: Result["result"] | "unchanged" | "differs" | "would create" | "would update";
  agentId?: string | undefined;
  /** What the file says or, where it says nothing, what the agent has. */
  status: string;
  differences: string[];
}

function resultWithoutChange({ existing, differences }: Step, options: ImportOptions): Outcome["result"] | undefined {
  if (existing && differences.length === 0) return "unchanged";
  if (existing && !options.update) return "differs";
  if (!options.dryRun) return undefined;
  return existing ? "would update" : "would create";
}

function report(command: Command, steps: Step[], results: Map<Step, Result>, options: ImportOptions): void {
  const outcomes = steps.flatMap((step): Outcome[] => {
    const { agent, existing, differences } = step;
    const { result = resultWithoutChange(step, options), agentId = existing?.agentId } = results.get(step) ?? {};
    const status = (result === "differs" ? undefined : step.status) ?? existing?.status ?? "active";
    return result ? [{ place: step.placeOf(), email: agent.email, result, agentId, status, differences }] : [];
  });
  if (outcomes.length > 0)
    printTable(command, outcomes, ["place", "email", "result", "agentId", "status", "differences"]);
  if (outcomes.some(({ result }) => result === "differs"))
    note("Agents that differ were left as they are. Add --update to change them.");
}

async function confirmStops(command: Command, changed: Step[]): Promise<void> {
  const ended = changed.filter(({ status }) => status === "decommissioned").map(({ agent }) => agent.email);
  if (ended.length > 0) await confirm(command, `decommission ${ended.join(", ")} for good`);
  for (const { existing, status = "active", agent } of changed) {
    if (!existing) continue;
    if (status !== "active")
      await guardLastAdmin(command, existing.agentId, status === "suspended" ? "suspend" : "decommission, for good,");
    else if (agent.scopes?.includes(ADMIN_SCOPE) === false)
      await guardLastAdmin(command, existing.agentId, TAKE_ADMIN_SCOPE);
  }
}

async function planFile(file: string, options: ImportOptions, command: Command): Promise<Step[]> {
  const refuse = (problems: string[]): void => {
    if (problems.length > 0) throw new CliError(`Nothing was imported from ${file}`, EXIT.badInput, problems);
  };
  const notes = new Notes();
  const rows = await readFileRows(file, options, notes);
  if (rows.length === 0) throw new CliError(`${file} has no agents`);
  const { candidates, problems } = new FileCheck(rows, options.ignoreUnknown === true, notes);
  refuse([...problems]);
  let plan;
  {
    using _ = new Progress("Comparing with the registered agents");
    plan = await planImport(asAgent(command), candidates, options, notes);
  }
  refuse(plan.problems);
  for (const line of notes.lines()) note(line);
  return plan.steps;
}

async function importAgents(file: string, options: ImportOptions, command: Command): Promise<void> {
  const steps = await planFile(file, options, command);
  const work = steps.filter((step) => resultWithoutChange(step, options) === undefined);
  const [added, changed] = [work.filter(({ existing }) => !existing), work.filter(({ existing }) => existing)];
  await confirmStops(command, changed);

  const client = asAgent(command);
  const importer = new Importer(client);
  try {
    using progress = new Progress("Importing");
    const onProgress = (): void => void (progress.text = `Imported ${importer.results.size} of ${work.length}`);
    await importer.run(added, changed, await ownId(client), onProgress);
  } catch (error) {
    const needsUpdate = [...importer.results.values()].some(({ result }) => result === "unfinished");
    const how = needsUpdate && !options.update ? ", with --update," : "";
    note(`Stopped at ${importer.current?.placeOf() ?? "the start"}. The same command${how} goes on from there.`);
    throw error;
  } finally {
    report(command, steps, importer.results, options);
  }
}

/** With each sponsor's email, by which another organization can find them. */
async function* agentsToExport(client: AgentIdPClient): AsyncGenerator<Record<string, unknown>> {
  const readEmails = async (): Promise<Map<string, string>> => {
    const isAdmin = (await client.tokens.get()).scopes.includes(ADMIN_SCOPE);
    if (!isAdmin) note(`Sponsors are written by their ids alone, since their emails need the scope ${ADMIN_SCOPE}.`);
    return new Map((isAdmin ? await readPeople(client) : []).map(({ personId, email }) => [personId, email]));
  };
  let emails: Map<string, string> | undefined;
  for await (const agent of client.agents.list({ limit: 100 }))
    yield { ...agent, sponsorEmail: agent.sponsorId && (emails ??= await readEmails()).get(agent.sponsorId) };
}

export function addAgentFiles(agents: Command): void {
  agents
    .command("import <file>")
    .description("register the agents in a CSV, JSON or .xlsx file; those that exist are left alone")
    .option("--dry-run", "check everything, and change nothing")
    .option("--update", "also change agents that exist, where the file differs")
    .option("--ignore-unknown", "pass over columns that are not an agent's fields")
    .option("--skip-missing-sponsors", "leave out a sponsor who is no active person here")
    .option("--sheet <name>", "for a workbook that has agents on several")
    .option("--encoding <name>", "for a file that is neither UTF-8 nor UTF-16")
    .action(importAgents);

  withExportOptions(agents.command("export"), "csv")
    .description("write all agents in a form that import reads")
    .action((_, command: Command) =>
      exportRows(
        agentsToExport(asAgent(command)),
        EXPORTED_COLUMNS,
        chooseFormat(command, wantsJson(command) ? "json" : undefined),
      ),
    );
}
