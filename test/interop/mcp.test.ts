import { randomUUID } from "node:crypto";
import {
  Client,
  ClientCredentialsProvider,
  PrivateKeyJwtProvider,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { must } from "../support/client.ts";
import { folderFor, start } from "../support/guides.ts";
import { registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";

/** The guide's server, registered as a resource. */
async function startMcpServer(org, ISSUER) {
  const { port, release } = await reservePort(0);
  const MCP_URL = `http://127.0.0.1:${port}/${randomUUID()}`;
  await org.newResource({ identifier: MCP_URL, scopes: ["weather:read"] });
  const { clientId, clientSecret } = await org.newAgent(["tokens:read"]);
  release();
  start(folderFor("docs/guides/mcp.md", org), "node", ["weather-server.mjs"], {
    ISSUER,
    MCP_URL,
    SERVER_ID: clientId,
    SERVER_SECRET: clientSecret,
  });
  await expect.poll(async () => (await fetch(MCP_URL)).status, { timeout: 20_000 }).toBe(401);
  return MCP_URL;
}

async function forecast(url, authProvider) {
  const client = new Client({ name: "test", version: "1.0.0" });
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { authProvider }));
  const { content } = await client.callTool({ name: "forecast" });
  await client.close();
  return content[0].text;
}

test.for(["own", "shared"])(
  "the MCP SDK finds the %s issuer from the server's URL, and gets a token that is of no use elsewhere",
  async (kind) => {
    const org = await server.newOrganization();
    const issuer = kind === "own" ? org.issuer : server.url;
    const [url, otherUrl] = await Promise.all([startMcpServer(org, issuer), startMcpServer(org, issuer)]);
    const agent = await org.newAgent(["weather:read", "agents:read"]);
    const { clientId, clientSecret } = agent;
    const privateKey = (await registerKey(org, agent)).privateKey.export({ type: "pkcs8", format: "pem" });
    const providers = [
      new ClientCredentialsProvider({ clientId, clientSecret }),
      new PrivateKeyJwtProvider({ clientId, privateKey, algorithm: "ES256" }),
    ];

    for (const provider of providers) {
      expect(await forecast(url, provider)).toBe(`Sunny for ${clientId}`);
      const token = provider.tokens().access_token;
      expect(decodeJwt(token).iss).toBe(issuer);
      const statusAt = async (target) =>
        (await fetch(target, { headers: { Authorization: `Bearer ${token}` } })).status;
      expect(await statusAt(url)).not.toBe(401);
      expect([await statusAt(otherUrl), await statusAt(`${server.url}/api/v1/agents`)]).toEqual([401, 401]);
      await must(200, org.admin.form("token/revoke", { token }));
      await expect.poll(() => statusAt(url), { timeout: 8_000 }).toBe(401);
    }
    const logins = await org.events({ agentId: clientId, action: "token.issued" });
    expect(logins.map(({ metadata }) => ["credentialId" in metadata, "keyId" in metadata])).toEqual([
      [true, false],
      [false, true],
    ]);
  },
);
