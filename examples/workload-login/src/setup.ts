// An admin's work: it registers an agent, and says which workload may log in as it.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { AgentIdPClient } from "@agentidp/sdk";
import { createPlatform, PLATFORM_ISSUER, subjectOf, TOKEN_FILE } from "./platform.ts";
import { setting } from "./settings.ts";

const issuer = setting("AGENTIDP_ORGANIZATION_ISSUER");
const admin = AgentIdPClient.fromEnv();

const { agentId } = await admin.agents.register({
  email: `reporter-${randomUUID().slice(0, 8)}@example.com`,
  agentType: "custom",
  version: "1.0.0",
  capabilities: [],
  owner: "examples",
  deploymentEnv: "development",
  scopes: ["agents:read"],
});
const rule = await admin.trustRules.add(agentId, {
  issuer: PLATFORM_ISSUER,
  audience: issuer,
  subject: subjectOf("reporter"),
  jwks: await createPlatform(),
});

writeFileSync(".env", `ISSUER=${issuer}\nAGENT_ID=${agentId}\nTOKEN_FILE=${TOKEN_FILE}\n`);
console.log(`The agent ${agentId} trusts ${rule.subject}.`);
