// npm run monitoring. Its arguments go to `docker compose`, in place of `up`.
import { spawnSync } from "node:child_process";
import { readEnvironment } from "../local/environment.ts";
import { codeOf, reportFailure, StackError } from "../local/errors.ts";

const given = process.argv.slice(2);
const args = ["compose", "--file", "monitoring/compose.yml", ...(given.length > 0 ? given : ["up"])];
// Compose would look for .env in monitoring/, and reads a `$` in a value differently from `npm start`.
const { PORT, METRICS_TOKEN, MONITORED_URL } = readEnvironment();
const env = { ...process.env, PORT, METRICS_TOKEN: METRICS_TOKEN?.trim(), MONITORED_URL };

// Ctrl-C reaches Compose too, and this process is to wait while it stops the containers.
process.on("SIGINT", () => undefined);
const { error, status } = spawnSync("docker", args, { env, stdio: "inherit" });
process.exitCode = status ?? 1;
if (error) reportFailure(codeOf(error) === "ENOENT" ? new StackError("This needs Docker, with Compose.") : error);
