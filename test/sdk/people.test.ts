import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { expect, onTestFinished, test } from "vitest";
import { protectMcp, requireScopes, Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { must } from "../support/client.ts";
import { withClient } from "../support/grants.ts";
import { server } from "../support/shared.ts";
import { clientOf } from "./support.ts";

/** An MCP server whose tool `write` needs a second scope, and a person who has let a client read there. */
async function withMcpServer() {
  const world = await withClient(server);
  const { org, resource, person, client } = world;
  const verifier = new Verifier({
    resource: resource.identifier,
    client: clientOf(await org.newAgent(["tokens:read"])),
    advertisedIssuer: "organization",
  });
  onTestFinished(() => verifier.close());
  const tools = createMcpHandler(({ authInfo }) => {
    const mcp = new McpServer({ name: "files", version: "1.0.0" });
    const answer = () => ({ content: [{ type: "text", text: `${authInfo.extra.personId} by ${authInfo.clientId}` }] });
    mcp.registerTool("read", {}, answer);
    mcp.registerTool("write", { scopeChallenge: requireScopes("files:write") }, answer);
    return mcp;
  });
  const handle = protectMcp(verifier, tools, "files:read");
  function call(token, name) {
    const headers = {
      "Content-Type": "application/json",
      Accept: "application/json, text/event-stream",
      ...(token && { Authorization: `Bearer ${token}` }),
    };
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name } });
    return handle(new Request(resource.identifier, { method: "POST", headers, body }));
  }
  return { ...world, verifier, handle, call, token: (await client.login(person)).access_token };
}

const parameterOf = (response, name) =>
  new RegExp(` ${name}="(.*?)"`).exec(response.headers.get("WWW-Authenticate"))[1];

test("the verifier and a tool are told the person and the client", async () => {
  const { verifier, call, token, person, client } = await withMcpServer();
  expect(await verifier.verifyToken(token)).toMatchObject({ personId: person.personId, clientId: client.clientId });
  expect(await (await call(token, "read")).text()).toContain(`${person.personId} by ${client.clientId}`);
});

test("a call without a token leads to the organization's issuer, and names the scope to ask for", async () => {
  const { org, resource, handle, call } = await withMcpServer();
  const refusal = await call(undefined, "read");
  expect([refusal.status, parameterOf(refusal, "scope")]).toEqual([401, "files:read"]);
  const metadata = await handle(new Request(parameterOf(refusal, "resource_metadata")));
  expect(await metadata.json()).toMatchObject({ resource: resource.identifier, authorization_servers: [org.issuer] });
});

test("a route and a tool challenge for a missing scope together with those that the token has", async () => {
  const { resource, verifier, call, token, person, client } = await withMcpServer();
  const request = new Request(resource.identifier, { headers: { Authorization: `Bearer ${token}` } });
  for (const refusal of [await verifier.authenticate(request, ["files:write"]), await call(token, "write")]) {
    const [error, scope, metadata] = ["error", "scope", "resource_metadata"].map((name) => parameterOf(refusal, name));
    expect([refusal.status, error, scope]).toEqual([403, "insufficient_scope", "files:read files:write"]);
    expect(metadata).toBe(verifier.metadataUrl);
    expect((await call((await client.login(person, { scope })).access_token, "write")).status).toBe(200);
  }
});

test("a tool's challenge refuses a call that nobody authenticated, and stays short", () => {
  const challenge = requireScopes("files:write");
  const scopes = Array.from({ length: 200 }, (_, index) => `files:${index}`);
  expect([challenge({}), challenge({ authInfo: { scopes } })]).toEqual(Array(2).fill({ scopes: ["files:write"] }));
});

const STOPS = {
  async "ending the grant"({ person }) {
    const [{ grantId }] = (await must(200, person.api.get("grants"))).data;
    await must(204, person.api.delete(`grants/${grantId}`));
  },
  "suspending the person": ({ org, person }) => must(200, org.admin.patch(person.path, { status: "suspended" })),
};

test.for(Object.keys(STOPS))("%s reaches the verifier through the feed, and spares others", async (stop) => {
  const world = await withMcpServer();
  const { org, resource, call, token } = world;
  const bystander = await server.token(await org.newAgent(["files:read"]), { resource: resource.identifier });
  expect((await call(token, "read")).status).toBe(200);
  await STOPS[stop](world);
  await expect.poll(async () => (await call(token, "read")).status, { timeout: 5_000 }).toBe(401);
  expect((await call(bystander, "read")).status).toBe(200);
});
