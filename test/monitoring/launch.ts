import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { freePort } from "../local/fixtures.ts";
import { mountedAt, pathWithPrometheus, readShipped } from "./tools.ts";

/** A folder in which the npm scripts run with this `.env`. Its monitoring/ differs only in a shorter interval. */
export function makeCheckout(dir: string, settings: Record<string, string>): string {
  for (const name of ["package.json", "monitoring"]) cpSync(name, path.join(dir, name), { recursive: true });
  for (const name of ["scripts", "node_modules"]) symlinkSync(path.resolve(name), path.join(dir, name));
  const lines = Object.entries(settings).map(([name, value]) => `${name}='${value}'\n`);
  writeFileSync(path.join(dir, ".env"), lines.join(""));
  const config = path.join(dir, "monitoring/prometheus.yml");
  writeFileSync(config, readFileSync(config, "utf8").replaceAll("_interval: 30s", "_interval: 2s"));
  return dir;
}

/** Runs `npm run monitoring`, with a `docker` that only says how it was called. */
function callOfDocker(checkout: string): { args: string[]; env: Record<string, string> } {
  const bin = path.join(checkout, "bin");
  mkdirSync(bin);
  const script = "#!/usr/bin/env node\nconsole.log(JSON.stringify({ args: process.argv.slice(2), env: process.env }));";
  writeFileSync(path.join(bin, "docker"), script, { mode: 0o755 });
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: checkout, npm_config_update_notifier: "false" };
  return JSON.parse(execFileSync("npm", ["run", "--silent", "monitoring"], { cwd: checkout, env, encoding: "utf8" }));
}

/** Runs the compose file's service without its container: the same script, flags and variables, on a free port. */
export async function startPrometheus(checkout: string) {
  const service = readShipped("compose.yml").services.prometheus;
  const { args, env } = callOfDocker(checkout);
  const composeDir = path.dirname(path.join(checkout, args[args.indexOf("--file") + 1]));
  const [shell, script] = service.entrypoint;
  const port = await freePort();
  const flags = service.command.map((flag) =>
    flag.replace(":9090", `:${port}`).replace("=/prometheus", `=${checkout}/tsdb`),
  );
  const passed = Object.fromEntries(service.environment.map((name) => [name, env[name]]));
  const child = spawn(shell, [path.join(composeDir, mountedAt(service, script)), ...flags, "--log.level=warn"], {
    env: { ...passed, PATH: pathWithPrometheus(), TMPDIR: checkout },
    stdio: ["ignore", "inherit", "inherit"],
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });

  async function get(route: string, parameters = {}) {
    const response = await fetch(`http://127.0.0.1:${port}/api/v1/${route}?${new URLSearchParams(parameters)}`);
    if (!response.ok) throw new Error(`Prometheus answered ${response.status}: ${await response.text()}`);
    return (await response.json()).data;
  }
  const query = async (query: string) => (await get("query", { query })).result;
  return {
    query,
    rules: async () => (await get("rules")).groups.flatMap(({ rules }) => rules),
    targets: async () => (await get("targets")).activeTargets,
    /** A quantile of no requests is NaN, which Grafana does not draw. */
    async withoutResult(queries: string[]): Promise<string[]> {
      const results = await Promise.all(queries.map(query));
      return queries.filter((_, index) => !results[index].some(({ value }) => Number.isFinite(Number(value[1]))));
    },
  };
}
