import { randomUUID } from "node:crypto";
import { getRequestListener } from "@hono/node-server";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { expect, onTestFinished } from "vitest";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { reservePort } from "../../local/system/ports.ts";
import { openBrowser } from "../browser/support.ts";
import { must } from "../support/client.ts";
import { FILE_SCOPES } from "../support/grants.ts";
import { listen } from "../support/issuer.ts";
import { invite, secretOf } from "../support/people.ts";

export async function serve(handler) {
  const listening = await listen(handler);
  onTestFinished(listening.close);
  return listening.url;
}

export async function freePort() {
  const { port, release } = await reservePort(0);
  release();
  return port;
}

/** For the libraries, which leave the listening to their user. */
export const startCallback = async () => `${await serve((_request, response) => response.end("Done"))}/callback`;

const tools = createMcpHandler(({ authInfo }) => {
  const server = new McpServer({ name: "files", version: "1.0.0" });
  for (const name of ["read", "write"])
    server.registerTool(name, {}, () => ({
      content: [{ type: "text", text: `${name} for ${authInfo.extra.personId}` }],
    }));
  return server;
});

/** Its tool `write` needs a scope that it does not advertise. `calls` has the caller of each tool that it has run. */
export async function startMcpServer(org) {
  const self = { calls: [], refusals: [] };
  async function handle(request) {
    const message = await request
      .clone()
      .json()
      .catch(() => ({}));
    const tool = message.method === "tools/call" ? message.params.name : undefined;
    const caller = await verifier.authenticate(request, [tool === "write" ? "files:write" : "files:read"]);
    if (caller instanceof Response) {
      if (!caller.ok) self.refusals.push((await caller.clone().json()).error_description);
      return caller;
    }
    if (tool) self.calls.push(caller);
    const { claims, agentId, scopes, personId } = caller;
    return tools.fetch(request, { authInfo: { token: claims.jti, clientId: agentId, scopes, extra: { personId } } });
  }
  self.url = `${await serve(getRequestListener(handle, { overrideGlobalObjects: false }))}/${randomUUID()}/mcp`;
  await org.newResource({ identifier: self.url });
  const { clientId, clientSecret } = await org.newAgent(["tokens:read"]);
  const client = new AgentIdPClient({ baseUrl: org.issuer, clientId, clientSecret });
  // It reads the feed at each request, so the very next call after a stop is refused.
  const verifier = new Verifier({
    resource: self.url,
    client,
    scopesSupported: ["files:read"],
    revocation: "refresh",
    maxFeedAgeMs: 0,
  });
  return self;
}

/** Opens a client's link, presses Allow, and gives the URL at which the browser comes back. */
export async function allowIn(browser, org, link, readPage) {
  const { page } = browser;
  // By the time that Chromium asks a client's listener for its icon, that has closed.
  await page.route("**/favicon.ico", (route) => route.fulfill({ status: 204 }));
  browser.allowOrigin(new URL(link).origin);
  await page.goto(String(link));
  await page.getByRole("button", { name: "Allow", exact: true }).waitFor();
  expect(page.url()).toContain(`${org.issuer}/authorize?`);
  await readPage?.();
  const redirectUri = new URL(page.url()).searchParams.get("redirect_uri");
  browser.allowOrigin(new URL(redirectUri).origin);
  const [answer] = await Promise.all([
    page.waitForResponse((response) => response.url().startsWith(redirectUri)),
    page.waitForURL((url) => url.origin === new URL(redirectUri).origin, { waitUntil: "commit" }),
    browser.press("Allow"),
  ]);
  return new URL(answer.url());
}

/** An organization with an MCP server, and a member who is signed in in Chromium. */
export async function setUp(server) {
  const org = await server.newOrganization();
  const mcp = await startMcpServer(org);
  const [person, browser] = await Promise.all([
    invite(org, "member", { name: "Ada", scopes: FILE_SCOPES }),
    openBrowser(server),
  ]);
  const { page } = browser;
  // This gives the profile its cookie without loading the dashboard, which is slow.
  const signIn = { data: { link: secretOf(person) }, headers: { Origin: server.url } };
  await page.request.post(`${org.issuer}/sign-in/link`, { ...signIn, failOnStatusCode: true });
  return {
    org,
    mcp,
    person,
    /** What the tool `read` tells this person. */
    answer: `read for ${person.personId}`,
    allow: (link) => allowIn(browser, org, link),
    suspend: () => must(200, org.admin.patch(`people/${person.personId}`, { status: "suspended" })),
    /** The client has come with its token and been refused, and no tool has run since the first `calls`. */
    expectStopped(calls = 1) {
      expect(mcp.refusals).toContain("The token has been revoked");
      expect(mcp.calls).toHaveLength(calls);
    },
  };
}
