import { writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { OAuthClient } from "../support/grants.ts";
import { startIssuer } from "../support/issuer.ts";
import { server } from "../support/shared.ts";
import { launch, launchInPty, newHome } from "./programs.ts";
import { freePort, serve, setUp, startMcpServer } from "./support.ts";
import { installCodex, installConformance, installInspector, installPythonSdk } from "./tools.ts";

const AUTHORIZATION_LINK = /(http:\S{1,200}\/authorize\?\S+)\s/;

let python, PYTHONPATH, inspector, codex, conformance;
beforeAll(async () => {
  const installs = [installPythonSdk(), installInspector(), installCodex(), installConformance()];
  [{ python, PYTHONPATH }, inspector, codex, conformance] = await Promise.all(installs);
}, 300_000);

test("the MCP Python SDK logs in, calls, asks for another scope, and is stopped", async () => {
  const { mcp, person, answer, allow, suspend, expectStopped } = await setUp(server);
  const script = path.join(import.meta.dirname, "python_client.py");
  const client = launch(python, ["-u", script, mcp.url], { ...(await newHome()), PYTHONPATH });
  const [link, result] = [/Open (\S+)\n/, /^(\w+ for \S+)\n/m];
  await allow(await client.read(link));
  client.type("read");
  expect(await client.read(result)).toBe(answer);
  client.type("write");
  await allow(await client.read(link));
  expect(await client.read(result)).toBe(`write for ${person.personId}`);

  await suspend();
  client.type("read");
  await client.read(link);
  expectStopped(2);
});

test("the MCP Python SDK logs in with a workload's token", async () => {
  const org = await server.newOrganization();
  const [mcp, { agentId }] = [await startMcpServer(org), await org.newAgent(["files:read"])];
  await using platform = await startIssuer();
  const aud = `${server.url}/agents/${agentId}`;
  const rule = { issuer: platform.issuer, audience: aud, subject: "user-1" };
  await must(201, org.admin.post(`agents/${agentId}/trust-rules`, rule));
  const script = path.join(import.meta.dirname, "python_workload.py");
  const client = launch(python, ["-u", script, mcp.url, agentId, org.issuer], { ...(await newHome()), PYTHONPATH });
  client.type(await platform.sign({ aud }));
  expect(await client.end()).toMatchObject({ code: 0 });
  expect(mcp.calls).toMatchObject([{ provenAgentId: agentId, scopes: ["files:read"] }]);
});

test("MCP Inspector logs in, calls, calls again with what it stored, and is stopped", async () => {
  const { mcp, answer, allow, suspend, expectStopped } = await setUp(server);
  const env = {
    ...(await newHome()),
    MCP_AUTO_OPEN_ENABLED: "false",
    MCP_INSPECTOR_SECRET_STORE: "file",
    MCP_OAUTH_CALLBACK_URL: `http://127.0.0.1:${await freePort()}/oauth/callback`,
  };
  const args = ["--cli", mcp.url, "--method", "tools/call", "--tool-name", "read"];
  const answered = { code: 0, output: expect.stringContaining(answer) };
  // It starts a login only on a terminal.
  const first = launchInPty(python, inspector, args, env);
  await allow(await first.read(AUTHORIZATION_LINK));
  expect(await first.end()).toEqual(answered);
  const callAgain = () => launch(inspector, [...args, "--stored-auth-only"], env).end();
  expect(await callAgain()).toEqual(answered);

  await suspend();
  const refused = await callAgain();
  expect(refused.code).not.toBe(0);
  expect(refused.output).toContain("auth_required");
  expectStopped(2);
});

/** No account, no model, and nothing that calls its maker. Only the last table is for the MCP server. */
const codexSettings = (mcpUrl, modelUrl) => `
check_for_update_on_startup = false
mcp_oauth_credentials_store = "file"
model_provider = "none"
model_providers.none = { name = "None", base_url = "${modelUrl}" }
analytics.enabled = false
feedback.enabled = false

[features]
apps = false
plugins = false
remote_plugin = false
daemon_auto_start = false
daemon_updates = false
shell_snapshot = false

[mcp_servers.files]
url = "${mcpUrl}"
`;

/** Codex as its editor extensions drive it. That way a tool can be called with no model. */
async function startCodexThread(env) {
  const program = launch(codex, ["app-server"], env);
  let id = 0;
  async function ask(method, params) {
    program.type(JSON.stringify({ id: ++id, method, params }));
    for (;;) {
      const message = JSON.parse(await program.read(/^(\{.*)\n/m));
      if (message.id === id && !message.method) return message;
    }
  }
  await ask("initialize", { clientInfo: { name: "test", version: "1.0.0" } });
  program.type(JSON.stringify({ method: "initialized" }));
  const { result } = await ask("thread/start", { ephemeral: true });
  return (tool) => ask("mcpServer/tool/call", { threadId: result.thread.id, server: "files", tool });
}

test("Codex logs in, calls, and is stopped", async () => {
  const { mcp, answer, allow, suspend, expectStopped } = await setUp(server);
  const home = await newHome();
  const env = { ...home, CODEX_HOME: home.HOME };
  const modelUrl = await serve((_request, response) => response.writeHead(404).end());
  writeFileSync(path.join(env.CODEX_HOME, "config.toml"), codexSettings(mcp.url, modelUrl));
  // Left to choose, it names its metadata document, which AgentIdP would have to fetch from the internet.
  const login = launch(codex, ["mcp", "login", "files", "--no-browser", "--oauth-client-registration", "dcr"], env);
  await allow(await login.read(AUTHORIZATION_LINK));
  expect(await login.end()).toMatchObject({ code: 0 });
  const call = await startCodexThread(env);
  expect(await call("read")).toMatchObject({ result: { content: [{ text: answer }] } });

  await suspend();
  expect(await call("read")).toMatchObject({
    result: { isError: true, content: [{ text: "Authentication required" }] },
  });
  expectStopped();
});

test("the conformance package's scenarios for an authorization server pass", async () => {
  const { org, mcp, allow } = await setUp(server);
  const port = await freePort();
  const { clientId } = await OAuthClient.register(org, undefined, {
    redirect_uris: [`http://127.0.0.1:${port}/callback`],
  });
  const args = ["--url", org.issuer, "--client-id", clientId, "--resource", mcp.url, "--port", String(port)];
  const run = launch(conformance, ["authorization", ...args], await newHome());
  await allow(await run.read(AUTHORIZATION_LINK));
  const { code, output } = await run.end();
  expect(output).toMatch(/authorization-server-metadata-endpoint: [1-9]\d* passed, 0 failed/);
  expect(output).toMatch(/authorization-code-grant: [1-9]\d* passed, 0 failed/);
  expect(code).toBe(0);
  expect((await must(200, org.admin.get("grants"))).data).toMatchObject([{ clientId, resource: mcp.url }]);
});
