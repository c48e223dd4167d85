import path from "node:path";
import type { Command } from "commander";

export function addDev(program: Command): void {
  program
    .command("dev")
    .description("run AgentIdP on this machine, with its own Postgres")
    .option("--port <port>", "the port on loopback (default: PORT, or 3000)")
    .option("--state-dir <folder>", "where its data is kept (default: STATE_DIR, or .data)")
    .action(async (options: { port?: string; stateDir?: string }) => {
      const { serveUntilStopped } = await import("../../local/serve.ts");
      await serveUntilStopped({ ...options, bundleDir: path.resolve(import.meta.dirname, "../../dist/worker") });
    });
}
