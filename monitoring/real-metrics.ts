import { randomBytes } from "node:crypto";
import path from "node:path";
import { startStack } from "../local/index.ts";
import { must, Server } from "../test/support/client.ts";

/** The real server's /metrics, after each kind of answer that the alerts and the dashboard look for. */
export async function realMetrics(scratch: string): Promise<string> {
  const settings = { METRICS_TOKEN: randomBytes(32).toString("hex"), JOURNAL_MAX_BACKLOG: "10" };
  const log = path.join(scratch, "worker.log");
  const stack = await startStack({ stateDir: path.join(scratch, "state"), port: 0, log, settings });
  try {
    const server = new Server({ ...stack, log });
    const admin = await server.login(stack.admin);
    await must(200, admin.get("agents"));
    await must(401, server.requestToken({ ...stack.admin, clientSecret: "wrong" }));

    await stack.postgres.stop();
    await must(503, admin.get("agents"));
    // Fills the journal.
    for (let sent = 0; sent < 12; sent++) await server.requestToken(stack.admin);
    await must(503, server.requestToken(stack.admin));
    return await must(200, server.as(settings.METRICS_TOKEN).get("/metrics"));
  } finally {
    await stack.stop();
  }
}
