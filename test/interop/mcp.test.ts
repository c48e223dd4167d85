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
import { LOOPBACK } from "../support/grants.ts";
import { folderFor, follow, start } from "../support/guides.ts";
import { registerKey } from "../support/keys.ts";
import { Visitor } from "../support/people.ts";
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

/** The MCP SDK's login as a person, who allows whatever it asks for. */
async function logIn(url, visitor) {
  const kept = {};
  const provider = {
    redirectUrl: LOOPBACK,
    clientMetadata: { client_name: "Editor", redirect_uris: [LOOPBACK], token_endpoint_auth_method: "none" },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => (kept.verifier = verifier),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: (discovery) => (kept.discovery = discovery),
    redirectToAuthorization: ({ search }) => (kept.query = search),
  };
  await expect(forecast(url, provider)).rejects.toThrow("Unauthorized");
  const { state } = await must(200, visitor.post("authorize/review", { query: kept.query }));
  const answer = await must(200, visitor.post("authorize/decision", { state, allow: true }));
  const transport = new StreamableHTTPClientTransport(new URL(url), { authProvider: provider });
  await transport.finishAuth(new URL(answer.url).searchParams);
  return provider;
}

test("the guide leads to a tool that a person and an agent can call, until the person is suspended", async () => {
  const org = await server.newOrganization();
  const { port, release } = await reservePort(0);
  release();
  const MCP_URL = `http://127.0.0.1:${port}/mcp`;
  const [signInUrl, ...printed] = (await follow("docs/guides/mcp.md", org, { MCP_URL })).trim().split("\n");
  const [{ agentId }] = (await must(200, org.admin.get("agents?q=caller"))).data;
  expect(printed).toEqual([
    `Bearer scope="weather:read", resource_metadata="http://127.0.0.1:${port}/.well-known/oauth-protected-resource/mcp"`,
    `Sunny for ${agentId}`,
  ]);
  expect((await must(200, org.admin.get("resources"))).data).toMatchObject([{ requireProvenActor: true }]);

  const visitor = new Visitor(org);
  await must(200, visitor.useLink({ signInUrl }));
  const provider = await logIn(MCP_URL, visitor);
  const [{ personId, grantId }] = (await must(200, org.admin.get("grants"))).data;
  expect(await forecast(MCP_URL, provider)).toBe(`Sunny for ${personId}`);
  const [created] = await org.events({ action: "grant.created" });
  expect(created.metadata).toMatchObject({ grantId, person: `person:${personId}` });

  const headers = { Authorization: `Bearer ${provider.tokens().access_token}` };
  await must(200, org.admin.patch(`people/${personId}`, { status: "suspended" }));
  await expect.poll(async () => (await fetch(MCP_URL, { headers })).status, { timeout: 8_000 }).toBe(401);
});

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
