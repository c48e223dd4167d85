// Checks this folder with promtool, against what the real server exposes.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { codeOf, reportFailure, StackError } from "../local/errors.ts";
import { alertQueries, dashboardQueries, selectorsOf } from "./queries.ts";
import { realMetrics } from "./real-metrics.ts";

const INSTANCE = "id.example.com";
const scratch = mkdtempSync(path.join(tmpdir(), "agentidp-monitoring-"));
const read = (file: string): string => readFileSync(path.join(import.meta.dirname, file), "utf8");

function promtool(args: string[], input = ""): void {
  console.log(`promtool ${args.join(" ")}`);
  const { error, status } = spawnSync("promtool", args, { cwd: scratch, input, stdio: ["pipe", "inherit", "inherit"] });
  if (codeOf(error) === "ENOENT") throw new StackError("This check needs promtool, from Prometheus, on the PATH.");
  if (status !== 0) throw new StackError(`promtool ${args.join(" ")} failed.`);
}

/** JSON is YAML too. */
function writeYaml(name: string, content: object): string {
  writeFileSync(path.join(scratch, name), JSON.stringify(content));
  return name;
}

function checkAlerts(): string[] {
  for (const file of ["prometheus.yml", "alerts.yml", "alerts.test.yml"]) {
    cpSync(path.join(import.meta.dirname, file), path.join(scratch, file));
  }
  writeFileSync(path.join(scratch, "metrics-token"), "stand-in");
  promtool(["check", "config", "prometheus.yml"]);
  promtool(["check", "rules", "--lint-fatal", "alerts.yml"]);
  promtool(["test", "rules", "alerts.test.yml"]);

  const names = [...read("alerts.yml").matchAll(/- alert: (\w+)/g)].map(([, name]) => name);
  for (const file of ["alerts.test.yml", "../docs/operating/operations.md"]) {
    const missing = names.filter((name) => !new RegExp(`\\b${name}\\b`).test(read(file)));
    if (missing.length > 0) throw new StackError(`${path.basename(file)} leaves out ${missing.join(", ")}.`);
  }
  const queries = alertQueries(read("alerts.yml"));
  if (queries.length !== names.length) throw new StackError("Could not find the query of every alert.");
  return queries;
}

function checkDashboard(): string[] {
  const queries = dashboardQueries(JSON.parse(read("dashboard.json")), INSTANCE);
  const rules = queries.map((expr, index) => ({ record: `query_${index}`, expr }));
  promtool(["check", "rules", writeYaml("dashboard-queries.yml", { groups: [{ name: "dashboard", rules }] })]);
  return queries;
}

/** Has Prometheus's own engine say whether each selector finds a series, so that labels are checked with the names. */
function checkSelectors(queries: string[], metrics: string): void {
  const scraped = [...`up 1\n${metrics}`.matchAll(/^(\w+)(?:\{(.*)\})? (\S+)$/gm)];
  const input_series = scraped.map(([, name, labels = "", values]) => ({
    series: `${name}{job="agentidp",instance="${INSTANCE}",${labels}}`,
    values,
  }));
  const selectors = new Set(queries.flatMap(selectorsOf));
  const promql_expr_test = [...selectors].map((selector) => ({
    expr: `group(${selector})`,
    exp_samples: [{ labels: "{}", value: 1 }],
  }));
  promtool([
    "test",
    "rules",
    writeYaml("selectors.yml", { tests: [{ interval: "1m", input_series, promql_expr_test }] }),
  ]);
  console.log(`All ${selectors.size} selectors in ${queries.length} queries match what the server exposes.`);
}

try {
  const queries = [...checkAlerts(), ...checkDashboard()];
  const metrics = await realMetrics(scratch);
  promtool(["check", "metrics"], metrics);
  checkSelectors(queries, metrics);
} catch (error) {
  reportFailure(error);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
