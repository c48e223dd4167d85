// Runs index.ts, and then ends every stack that it left. It cannot do that by itself: vitest exits at once on a signal,
// and ends a failed test's process before that has stopped its own stack.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, globSync, mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { endFamily, familyOf, identify } from "../../local/system/process-table.ts";
import { watchForShutdown } from "../../local/system/shutdown.ts";
import { Supervisor } from "../../local/system/supervisor.ts";

const GRACE_MS = 10_000;

const shutdown = watchForShutdown();
using scratch = mkdtempDisposableSync(path.join(tmpdir(), "agentidp-mutation-"));
// Under root, Postgres runs as another user.
chmodSync(scratch.path, 0o755);
const run = spawn(process.execPath, [path.join(import.meta.dirname, "index.ts"), ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, TMPDIR: scratch.path },
});
const identity = identify(run.pid);
await Promise.race([once(run, "exit"), once(shutdown, "abort")]);

await Promise.all((identity ? familyOf(identity) : []).map((member) => endFamily(member, "SIGINT", GRACE_MS)));
for (const ledger of globSync(path.join(scratch.path, "*/state/processes.json")))
  await new Supervisor(ledger).endLeftovers();
process.exitCode = shutdown.aborted ? 130 : (run.exitCode ?? 1);
