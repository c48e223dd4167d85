// Fills the running local stack's organization with made-up people and agents, through the API.
import path from "node:path";
import { ADMIN_FILE, makeSignInLink } from "../../local/admin.ts";
import { readEnvironment, readVariables } from "../../local/environment.ts";
import { reportFailure, StackError } from "../../local/errors.ts";
import { AgentIdPClient, AgentIdPError } from "../../sdk/typescript/src/index.ts";
import { fillWithDemo } from "./fill.ts";

const NOT_RUNNING = "No local stack is running. Run `npm start` in another terminal first.";

async function demo(): Promise<void> {
  const adminFile = path.join(readEnvironment().STATE_DIR ?? ".data", ADMIN_FILE);
  const variables = readVariables(adminFile);
  if (!variables["AGENTIDP_API_URL"]) throw new StackError(NOT_RUNNING);
  const admin = AgentIdPClient.fromEnv(variables, { maxRetryWaitMs: 120_000 });
  console.log((await fillWithDemo(admin)) ? "The demo's agents are in." : "The demo's agents were there already.");
  const { organizationId } = await admin.organizations.own();
  const link = await makeSignInLink(admin.baseUrl, variables["OPERATOR_TOKEN"] ?? "", organizationId);
  console.log(`This link signs you in to the dashboard, once:\n\n  ${link}`);
}

await demo().catch((error: unknown) => {
  if (!(error instanceof AgentIdPError)) return reportFailure(error);
  reportFailure(new StackError(error.code === "NETWORK_ERROR" ? NOT_RUNNING : error.message));
});
