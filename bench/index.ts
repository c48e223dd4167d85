// npm run bench. `--help` lists the options.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { watchForShutdown } from "../local/system/shutdown.ts";
import { buildBundle } from "../local/workerd/bundle.ts";
import { claimCores, describeMachine } from "./machine.ts";
import { readOptions, USAGE } from "./options.ts";
import { printMachine, printTargets, progress } from "./report.ts";
import { SECTIONS } from "./sections/index.ts";
import { Workspace } from "./workspace.ts";

const shutdown = watchForShutdown();
const workspaces = [];

function openWorkspace() {
  shutdown.throwIfAborted();
  workspaces.push(new Workspace());
  return workspaces.at(-1);
}

async function build({ saveBundle }) {
  const workspace = openWorkspace();
  const bundleDir = workspace.directory("bundle");
  await buildBundle(bundleDir, workspace.supervisor);
  if (saveBundle) cpSync(bundleDir, saveBundle, { recursive: true });
  return bundleDir;
}

/** A section that breaks must not cost the results of the others. */
async function runSection(name, run) {
  const workspace = openWorkspace();
  progress(`Section ${name}`);
  try {
    return await SECTIONS[name]({ ...run, workspace, sharedServers: new Map() });
  } catch (error) {
    shutdown.throwIfAborted();
    console.error(error);
    return { problems: [`The ${name} section broke off: ${error.message}`] };
  } finally {
    await workspace.close();
  }
}

async function benchmark(options) {
  const { sizes, quick } = options;
  const startedAt = new Date();
  const machine = describeMachine();
  const bundleDir = await build(options);
  const cores = claimCores();
  printMachine(machine, cores);

  const sections = {};
  const targets = [];
  const problems = [];
  for (const name of options.sections) {
    const outcome = await runSection(name, { options, sizes, cores, bundleDir });
    if (!outcome) continue;
    const { targets: ownTargets = [], problems: ownProblems = [], ...results } = outcome;
    sections[name] = results;
    targets.push(...ownTargets.map((target) => (quick ? { ...target, met: null } : target)));
    problems.push(...ownProblems);
  }
  if (Object.keys(sections).length === 0) problems.push("No row matches --rows");
  const missed = targets.filter(({ required, met }) => required && met === false);
  problems.push(...missed.map(({ name }) => `Missed a required target: ${name}`));

  printTargets(targets);
  const results = { startedAt, quick, machine, cores, sizes, sections, targets, problems };
  mkdirSync(path.dirname(options.json), { recursive: true });
  writeFileSync(options.json, `${JSON.stringify(results, null, 2)}\n`);
  console.log(`\nThe results are in ${options.json}`);
  for (const problem of problems) console.log(`FAILED ${problem}`);
  return problems.length === 0 ? 0 : 1;
}

async function main() {
  let options;
  try {
    options = readOptions(process.argv.slice(2));
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return 2;
  }
  if (!options.help) return benchmark(options);
  console.log(USAGE);
  return 0;
}

const ending = Promise.withResolvers();
function fail(error) {
  // Work that is cut off by Ctrl-C fails at whichever step it had reached, which is not worth reporting.
  if (!shutdown.aborted) console.error(error);
  ending.resolve(1);
}
shutdown.addEventListener("abort", () => ending.resolve(130));
// Frozen servers would outlive a crash of this process.
process.on("uncaughtException", fail);
main().then(ending.resolve, fail);

const exitCode = await ending.promise;
await Promise.all(workspaces.map((workspace) => workspace.close()));
process.exit(exitCode);
