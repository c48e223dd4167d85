import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as z from "zod";
import { scratchDir } from "../local/fixtures.ts";
import { mountedAt, pathWithPrometheus, readShipped } from "./tools.ts";

const dir = scratchDir();
const { prometheus, grafana } = readShipped("compose.yml").services;

/** The part of the format on Grafana's page "Provision Grafana" that is used here. Grafana itself is not run. */
const PROVISIONING = {
  datasources: z.strictObject({
    apiVersion: z.literal(1),
    datasources: z.array(
      z.strictObject({
        name: z.string(),
        uid: z.string().max(40),
        type: z.string(),
        access: z.literal("proxy"),
        url: z.url(),
        isDefault: z.boolean(),
        jsonData: z.strictObject({ timeInterval: z.string() }),
      }),
    ),
  }),
  dashboards: z.strictObject({
    apiVersion: z.literal(1),
    providers: z.array(
      z.strictObject({ name: z.string(), type: z.literal("file"), options: z.strictObject({ path: z.string() }) }),
    ),
  }),
};

function provisioned(kind: string) {
  const folder = mountedAt(grafana, `/etc/grafana/provisioning/${kind}`);
  const files = readdirSync(path.join("monitoring", folder));
  return files.map((file) => PROVISIONING[kind].parse(readShipped(path.join(folder, file))));
}

test.each(["check config prometheus.yml", "check rules --lint-fatal alerts.yml", "test rules alerts.test.yml"])(
  "promtool %s",
  (command) => {
    cpSync("monitoring", dir, { recursive: true });
    writeFileSync(path.join(dir, "metrics-token"), "stand-in");
    const options = { cwd: dir, env: { PATH: pathWithPrometheus() }, encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync("promtool", command.split(" "), options);
    expect(status, stdout + stderr).toBe(0);
  },
);

test.each(["monitoring/alerts.test.yml", "docs/operating/monitoring.md"])("%s has every alert", (file) => {
  const alerts = readShipped("alerts.yml").groups.flatMap(({ rules }) => rules.map(({ alert }) => alert));
  expect(readFileSync(file, "utf8").match(/AgentIdP\w+/g)).toEqual(expect.arrayContaining(alerts));
});

test("Grafana's default data source is the compose file's Prometheus, with its scrape interval", () => {
  const [, address] = prometheus.command.find((flag) => flag.startsWith("--web.listen-address=")).split("=");
  const jsonData = { timeInterval: readShipped("prometheus.yml").global.scrape_interval };
  expect(provisioned("datasources")).toMatchObject([
    { datasources: [{ type: "prometheus", url: `http://${address}`, isDefault: true, jsonData }] },
  ]);
});

test("Grafana is given the dashboard, whose panels use the data source that is chosen", () => {
  const [{ providers }] = provisioned("dashboards");
  const home = grafana.environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH;
  expect(providers).toMatchObject([{ options: { path: path.dirname(home) } }]);
  const { panels, templating } = readShipped(mountedAt(grafana, home));
  expect(templating.list).toContainEqual({ name: "datasource", type: "datasource", query: "prometheus" });
  expect(new Set(panels.map(({ datasource }) => datasource.uid))).toEqual(new Set(["${datasource}"]));
  expect(new Set(panels.map(({ id }) => id)).size).toBe(panels.length);
});

test("both services share the host's network, and listen on its loopback address only", () => {
  expect([prometheus.network_mode, grafana.network_mode]).toEqual(["host", "host"]);
  expect(prometheus.command).toContain("--web.listen-address=127.0.0.1:9090");
  expect(grafana.environment.GF_SERVER_HTTP_ADDR).toBe("127.0.0.1");
});

test.each([
  { PORT: "0" },
  { MONITORED_URL: "127.0.0.1:3000" },
  { MONITORED_URL: "http://127.0.0.1:3000/metrics" },
  { MONITORED_URL: "http://user:secret@127.0.0.1" },
  { MONITORED_URL: 'http://127.0.0.1"]\nother: ["' },
])("Prometheus is not started for %j", (settings) => {
  const options = { env: { PATH: pathWithPrometheus(), TMPDIR: dir, ...settings }, encoding: "utf8" };
  const { status, stderr } = spawnSync("monitoring/start-prometheus.sh", ["--version"], options);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^Cannot scrape that address/) });
  expect(stderr).not.toContain("secret");
});
