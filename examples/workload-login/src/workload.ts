// The program that you deploy. None of its three settings is a secret.
import { readFile } from "node:fs/promises";
import { AgentIdPClient, AgentIdPError } from "@agentidp/sdk";
import { setting } from "./settings.ts";

const agentId = setting("AGENT_ID");
const client = new AgentIdPClient({
  baseUrl: setting("ISSUER"),
  clientId: agentId,
  // This is called for each login, because the platform replaces the file before its token expires.
  workloadToken: () => readFile(setting("TOKEN_FILE"), "utf8"),
});

try {
  const { email } = await client.agents.get(agentId);
  const { total } = await client.credentials.list(agentId);
  console.log(`Logged in as ${email}, which has ${total} secrets.`);
} catch (error) {
  if (!(error instanceof AgentIdPError)) throw error;
  console.log(`Failed with ${error.code}: ${error.message}`);
  process.exitCode = 1;
}
