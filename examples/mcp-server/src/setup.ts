// An admin's work: it registers the server, and invites a person who may use it.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { AgentIdPClient } from "@agentidp/sdk";
import { setting } from "./settings.ts";

const url = process.env.MCP_URL ?? "http://127.0.0.1:4100/mcp";
const issuer = setting("AGENTIDP_ORGANIZATION_ISSUER");
const admin = AgentIdPClient.fromEnv();
const scopeDescriptions = { "notes:read": "Read your notes", "notes:write": "Add to your notes" };
const scopes = Object.keys(scopeDescriptions);
const run = randomUUID().slice(0, 8);

const resources = await Array.fromAsync(admin.resources.list());
if (!resources.some(({ identifier }) => identifier === url))
  await admin.resources.create({ identifier: url, name: "Notes", scopes, scopeDescriptions, requireProvenActor: true });

// The server logs in as this agent to learn of revocations, and can do nothing else with it.
const { agentId } = await admin.agents.register({
  email: `notes-server-${run}@example.com`,
  agentType: "custom",
  version: "1.0.0",
  capabilities: [],
  owner: "examples",
  deploymentEnv: "development",
  scopes: ["tokens:read"],
});
const { clientId, clientSecret } = await admin.credentials.generate(agentId);
const person = await admin.people.invite({ email: `ada-${run}@example.com`, name: "Ada", role: "member", scopes });

const lines = [
  `MCP_URL=${url}`,
  `ISSUER=${issuer}`,
  `SERVER_ID=${clientId}`,
  `SERVER_SECRET=${clientSecret}`,
  `PERSON_ID=${person.personId}`,
];
writeFileSync(".env", `${lines.join("\n")}\n`, { mode: 0o600 });
console.log(`Sign in as Ada: ${person.signInUrl}`);
