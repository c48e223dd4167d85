// Reports the server's line coverage, and fails if it is too low. Its argument is the tests' COVERAGE_DIR.
import { globSync, readFileSync } from "node:fs";
import path from "node:path";
import libCoverage from "istanbul-lib-coverage";
import { createInstrumenter } from "istanbul-lib-instrument";
import libReport from "istanbul-lib-report";
import reports from "istanbul-reports";
import { SERVER_FOLDERS } from "./instrument.ts";

const LEAST_PERCENT = 80;

const [coverageDir] = process.argv.slice(2);
const runs = globSync("*.reached", { cwd: coverageDir });
if (runs.length === 0) {
  console.error(`${coverageDir} has no results. Run the tests with COVERAGE_DIR=${coverageDir} first.`);
  process.exit(1);
}
const reached = new Set(runs.flatMap((run) => readFileSync(path.join(coverageDir, run), "utf8").split("\n")));
const instrumenter = createInstrumenter({ esModules: true, parserPlugins: ["typescript"] });

/** The lines come from the source and not from the bundle, so code that the bundler drops counts as uncovered. */
function coverageOf(file: string) {
  instrumenter.instrumentSync(readFileSync(file, "utf8"), file);
  const { statementMap } = instrumenter.lastFileCoverage();
  const hits = Object.entries(statementMap).map(([id, { start }]) => [id, +reached.has(`${file}:${start.line}`)]);
  return {
    path: path.resolve(file),
    statementMap,
    s: Object.fromEntries(hits),
    fnMap: {},
    f: {},
    branchMap: {},
    b: {},
  };
}

function printLines(name: string, coverageMap) {
  const { covered, total, pct } = coverageMap.getCoverageSummary().lines;
  console.log(`${name.padEnd(17)}${pct}% (${covered} of ${total} lines)`);
  return { covered, total };
}

const server = libCoverage.createCoverageMap();
for (const folder of SERVER_FOLDERS) {
  const part = libCoverage.createCoverageMap();
  for (const file of globSync(`${folder}/**/*.ts`, { exclude: ["**/*.d.ts"] })) part.addFileCoverage(coverageOf(file));
  printLines(`${folder}/`, part);
  server.merge(part);
}
const { covered, total } = printLines("Line coverage", server);

const context = libReport.createContext({ dir: coverageDir, coverageMap: server });
reports.create("lcov").execute(context);
console.log(`Each line is shown in ${path.join(coverageDir, "lcov-report/index.html")}.`);

if (total === 0 || covered * 100 < total * LEAST_PERCENT) {
  console.error(`Line coverage is under ${LEAST_PERCENT}%.`);
  process.exitCode = 1;
}
