import { AgentIdPClient } from "@agentidp/sdk";
import { protectMcp, Verifier } from "@agentidp/sdk/verifier";
import { serve } from "@hono/node-server";
import { notes } from "./notes.ts";
import { setting } from "./settings.ts";

const url = setting("MCP_URL");
// Clients are sent to log in where this client does, and people can log in only at the organization's own issuer.
const client = new AgentIdPClient({
  baseUrl: setting("ISSUER"),
  clientId: setting("SERVER_ID"),
  clientSecret: setting("SERVER_SECRET"),
});
const verifier = new Verifier({ resource: url, client, scopesSupported: ["notes:read"] });

const fetch = protectMcp(verifier, notes, "notes:read");
serve({ fetch, hostname: "127.0.0.1", port: Number(new URL(url).port) }, () => console.log(`Listening at ${url}`));
