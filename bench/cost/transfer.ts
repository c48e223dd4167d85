// Prints the bytes that Postgres sends for the checks of an audit log. docs/operating/cost.md has the method.
import assert from "node:assert/strict";
import { buildBundle } from "../../local/workerd/bundle.ts";
import { startStack } from "../../local/index.ts";
import { Server } from "../../test/support/client.ts";
import { startCountingProxy } from "../../test/support/transfer.ts";
import { seedOrganization } from "../audit-seed.ts";
import { AgentIdp } from "../servers/agentidp.ts";
import { Workspace } from "../workspace.ts";

const EVENTS = Number(process.argv[2] ?? 100_000);
const AGENTS = 10;

const workspace = new Workspace();
try {
  const [bundleDir, stateDir] = [workspace.directory("bundle"), workspace.directory("state")];
  await buildBundle(bundleDir);
  const log = `${stateDir}/worker.log`;
  const stack = await workspace.own((signal) => startStack({ stateDir, port: 0, log, bundleDir, signal }));
  const server = new AgentIdp(workspace, stack);
  const { operator } = new Server({ ...stack, log });

  /** A long pass takes several calls. */
  async function runControls() {
    for (const startedAt = Date.now(); ;) {
      const { controls } = (await operator.post("compliance/controls/run")).body;
      const { status, lastChecked } = controls.find(({ id }) => id === "CC7.2");
      if (Date.parse(lastChecked) >= startedAt) return assert.equal(status, "passing");
    }
  }
  // Otherwise seeding could cut a pass short, and the first run would only finish that one.
  await runControls();
  const { organization } = await seedOrganization(server, EVENTS, AGENTS);

  await using proxy = await startCountingProxy(stack.gatewayUrl);
  await stack.worker.kill();
  await stack.worker.start({ DATABASE_HTTP_ENDPOINT: proxy.url });

  const cases = {
    "The controls' first run": runControls,
    "Their next run": runControls,
    "A report": async () =>
      assert.equal((await server.get(organization, "compliance/report")).sections[1].status, "pass"),
    "GET /audit/verify": async () => assert.ok((await server.get(organization, "audit/verify")).verified),
  };
  const rows = {};
  for (const [name, work] of Object.entries(cases)) {
    const startedAt = Date.now();
    const bytes = await proxy.bytesOf(work);
    rows[name] = { bytes, seconds: (Date.now() - startedAt) / 1000 };
  }
  console.log(`A log of ${EVENTS} events`);
  console.table(rows);
} finally {
  await workspace.close();
}
