import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readAdmin } from "../../local/admin.ts";
import { reservePort } from "../../local/system/ports.ts";
import { runNpm } from "../local/checkout.ts";
import { freePort, scratchDir, startPostgres } from "../local/fixtures.ts";
import { agentFields, must, Server } from "../support/client.ts";
import { shared } from "../support/shared.ts";
import { makeCheckout, startPrometheus } from "./launch.ts";
import { dashboardQueries, measuresOf, selectorsOf } from "./queries.ts";
import { pathWithPrometheus, readShipped } from "./tools.ts";

const EVENTUALLY = { timeout: 60_000, interval: 500 };
const METRICS_TOKEN = 'a-token-with-$HOME-and-"quotes"-&-a-#-in-it';

vi.setConfig({ testTimeout: 180_000 });
const dir = scratchDir();
const newDir = () => mkdtempSync(path.join(dir, "part-"));

async function expectScraped(prometheus, url: string): Promise<void> {
  await expect
    .poll(prometheus.targets, EVENTUALLY)
    .toMatchObject([{ scrapeUrl: `${url}/metrics`, health: "up", lastError: "" }]);
}

test("with the .env of npm start, every query of the dashboard and every rule has data", async () => {
  const { postgres, databaseUrl } = await startPostgres(newDir());
  onTestFinished(() => postgres.close());
  const brokerThatHangsUp = await reservePort(0);
  onTestFinished(() => brokerThatHangsUp.release());
  const checkout = makeCheckout(newDir(), {
    PORT: String(await freePort()),
    METRICS_TOKEN,
    DATABASE_URL: databaseUrl,
    KAFKA_BROKERS: `127.0.0.1:${brokerThatHangsUp.port}`,
    JOURNAL_MAX_BACKLOG: "10",
  });
  const stack = runNpm(checkout, "start");
  const [prometheus, unguarded] = await Promise.all([
    startPrometheus(checkout),
    startPrometheus(makeCheckout(newDir(), { MONITORED_URL: `${shared.url}/` })),
  ]);
  // Beside the other suites, the start can take longer than `ready` waits.
  await vi.waitUntil(() => stack.output.stdout.includes("Ctrl-C") || stack.output.stderr, EVENTUALLY);
  const url = await stack.ready();
  const server = new Server({ url });
  await must(401, server.call("GET", "/metrics"));
  await expectScraped(prometheus, url);
  // A server that has no token, named by its URL.
  await expectScraped(unguarded, shared.url);

  const client = readAdmin(path.join(checkout, ".data"));
  const admin = await server.login(client);
  await must(201, admin.post("agents", agentFields()));
  await must(200, admin.get("agents"));
  await must(401, server.requestToken({ ...client, clientSecret: "wrong" }));
  const rising = async () => (await prometheus.rules()).filter(({ alerts }) => alerts.length).map(({ name }) => name);
  await expect.poll(rising, EVENTUALLY).toContain("AgentIdPForwardingBehind");

  // Without Postgres, management calls fail at once, and tokens when the journal is full.
  await postgres.stop();
  async function risingInOutage() {
    await must(503, admin.get("agents"));
    for (let sent = 0; sent < 3; sent++) await server.requestToken(client);
    return rising();
  }
  await expect
    .poll(risingInOutage, EVENTUALLY)
    .toEqual(expect.arrayContaining(["AgentIdPApiErrors", "AgentIdPTokenErrors", "AgentIdPJournalBehind"]));

  const rules = await prometheus.rules();
  const shipped = readShipped("alerts.yml").groups.flatMap((group) => group.rules);
  expect(rules).toMatchObject(shipped.map(({ alert }) => ({ name: alert, health: "ok" })));
  const queries = [
    ...dashboardQueries(readShipped("dashboard.json"), new URL(url).host),
    ...shipped.flatMap(({ expr }) => measuresOf(expr)),
  ];
  // A query still has a result if it groups by a label that no series has, so its selectors are tried with those.
  const all = [...queries, ...new Set(queries.flatMap(selectorsOf))];
  await expect.poll(() => prometheus.withoutResult(all), EVENTUALLY).toEqual([]);
  const misspelt = ["agentidp_token_issued_total", ...selectorsOf("sum by (status) (agentidp_http_requests_total)")];
  expect(await prometheus.withoutResult(misspelt)).toEqual(misspelt);

  const series = await prometheus.query("agentidp_db_query_duration_seconds_count");
  const operations = series.map(({ metric }) => metric.operation);
  expect(operations).toEqual(expect.arrayContaining(["select", "transaction"]));
  expect(["select", "insert", "update", "delete", "transaction", "other"]).toEqual(expect.arrayContaining(operations));

  const input = await must(200, server.as(METRICS_TOKEN).get("/metrics"));
  execFileSync("promtool", ["check", "metrics"], { input, env: { PATH: pathWithPrometheus() } });
});
