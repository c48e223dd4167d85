// Fills the running local stack's organization with made-up agents, through the API.
import path from "node:path";
import { parseEnv } from "node:util";
import { ADMIN_FILE } from "../../local/admin.ts";
import { readEnvironment } from "../../local/environment.ts";
import { reportFailure, StackError } from "../../local/errors.ts";
import { readIfPresent } from "../../local/system/private-files.ts";
import { AgentIdPClient, AgentIdPError } from "../../sdk/typescript/src/index.ts";
import { fillWithDemo } from "./fill.ts";

const NOT_RUNNING = "No local stack is running. Run `npm start` in another terminal first.";

async function demo(): Promise<void> {
  const adminFile = path.join(readEnvironment().STATE_DIR ?? ".data", ADMIN_FILE);
  const login = readIfPresent(adminFile);
  if (login === undefined) throw new StackError(NOT_RUNNING);
  const admin = AgentIdPClient.fromEnv(parseEnv(login), { maxRetryWaitMs: 120_000 });
  console.log((await fillWithDemo(admin)) ? "The demo's agents are in." : "The demo's agents were there already.");
  console.log(`Sign in at ${admin.baseUrl}/dashboard with the client id and secret in ${adminFile}`);
}

await demo().catch((error: unknown) => {
  if (!(error instanceof AgentIdPError)) return reportFailure(error);
  reportFailure(new StackError(error.code === "NETWORK_ERROR" ? NOT_RUNNING : error.message));
});
