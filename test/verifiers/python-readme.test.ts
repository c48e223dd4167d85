// The README's servers as a user gets them: from the package, in a new virtual environment outside the checkout.
import { spawn, spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, onTestFinished, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { must } from "../support/client.ts";
import { folderFor, runScript, start } from "../support/guides.ts";
import { dpopProof, newKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { bearer } from "./support.ts";

const README = "sdk/python/README.md";
const FILES = path.join(import.meta.dirname, "servers/python");
const STARTED = { timeout: 90_000, interval: 200 };
const SOON = { timeout: 15_000, interval: 20 };

const blocksOf = (text, language) =>
  [...text.matchAll(/```(\w+)\n(.*?)```/gs)].filter((block) => block[1] === language).map((block) => block[2]);

const statusOf = (url, headers) => fetch(url, { headers }).then(({ status }) => status, String);

test("each of the README's servers refuses an agent once it is suspended", { timeout: 600_000 }, async () => {
  const org = await server.newOrganization();
  const folder = folderFor(README, org);
  cpSync("sdk/python", path.join(folder, "sdk/python"), { recursive: true });
  const reserved = await Promise.all([0, 0, 0, 0].map(reservePort));
  const [mcpPort, fastApiPort, asgiPort, guidePort] = reserved.map(({ port }) => port);
  const section = readFileSync(README, "utf8")
    .split("\n## Protect a server\n")[1]
    .replace(/\b800([0-2])\b/g, (_, index) => reserved[index].port);
  for (const [, name, code] of (section + readFileSync("docs/guides/mcp.md", "utf8")).matchAll(
    /as\s`([\w.]+)`:\n\n```python\n(.*?)```/gs,
  ))
    writeFileSync(path.join(folder, name), code);

  const env = {
    ...process.env,
    PATH: `${folder}/venv/bin:${process.env.PATH}`,
    PIP_CONSTRAINT: path.join(folder, "constraints.txt"),
    PIP_DISABLE_PIP_VERSION_CHECK: "1",
    FASTMCP_CHECK_FOR_UPDATES: "off",
    FASTMCP_SHOW_SERVER_BANNER: "false",
    FASTMCP_LOG_LEVEL: "WARNING",
  };
  writeFileSync(env.PIP_CONSTRAINT, "fastapi==0.163.2\nfastmcp==4.1.6\n");
  const pip = 'pip() { command pip "$@" --no-compile; }';
  const importing = (module) => spawnSync("python", ["-c", `import ${module}`], { env, encoding: "utf8" }).stderr;
  await runScript(folder, [pip, "python3 -m venv venv", "pip install ./sdk/python"], env);
  expect(importing("agentidp")).toBe("");
  expect(importing("agentidp.verifier")).toContain('pip install "./sdk/python[verifier]"');
  await runScript(folder, [pip, 'pip install "./sdk/python[verifier]"'], env);
  expect(importing("agentidp.verifier.asgi")).toBe("");
  for (const extra of ["fastapi", "fastmcp"])
    expect(importing(`agentidp.verifier.${extra}`)).toContain(`pip install "./sdk/python[${extra}]"`);

  // Each block's last line is a server, which does not end.
  for (const [index, block] of blocksOf(section, "sh").entries()) {
    const lines = block.trim().split("\n");
    const serve = lines.pop();
    await runScript(folder, [pip, ...lines], env);
    reserved[index].release();
    start(folder, "sh", ["-c", [...lines.filter((line) => line.startsWith("set -a")), serve].join("\n")], env);
  }
  const guideUrl = `http://127.0.0.1:${guidePort}/mcp`;
  await org.newResource({ identifier: guideUrl, scopes: ["weather:read"] });
  const { clientId: SERVER_ID, clientSecret: SERVER_SECRET } = await org.newAgent(["tokens:read"]);
  reserved[3].release();
  start(folder, "python", ["weather_server.py"], {
    ...env,
    ISSUER: org.issuer,
    MCP_URL: guideUrl,
    SERVER_ID,
    SERVER_SECRET,
  });

  const MCP_URL = `http://127.0.0.1:${mcpPort}/mcp`;
  const agent = { ...(await org.newAgent(["weather:read", "files:read"])), issuer: org.issuer };
  const others = [];
  for (const port of [fastApiPort, asgiPort]) {
    const resource = `http://127.0.0.1:${port}`;
    others.push([`${resource}/files`, bearer(await server.token(agent, { resource }))]);
    await expect.poll(() => statusOf(`${resource}/files`), STARTED).toBe(401);
  }
  for (const url of [MCP_URL, guideUrl]) await expect.poll(() => statusOf(url), STARTED).toBe(401);
  for (const [url, headers] of others)
    expect(await (await fetch(url, { headers })).text()).toContain(`Files for ${agent.agentId}`);

  const challenge = (await fetch(MCP_URL)).headers.get("WWW-Authenticate");
  expect(await (await fetch(/resource_metadata="(.*?)"/.exec(challenge)[1])).json()).toMatchObject({
    resource: MCP_URL,
    authorization_servers: [org.issuer],
  });

  // The guide's server is called with DPoP, and the README's by FastMCP's own client.
  const key = newKey();
  const DPoP = await dpopProof(key, "POST", `${org.issuer}/token`);
  const { access_token: token } = await must(200, server.requestToken(agent, { resource: guideUrl }, { DPoP }));
  const withProofs = async (url, init) => {
    const headers = new Headers(init.headers);
    headers.set("Authorization", `DPoP ${token}`);
    headers.set("DPoP", await dpopProof(key, init.method, guideUrl, { token }));
    return fetch(url, { ...init, headers });
  };
  const bound = new Client({ name: "caller", version: "1.0.0" });
  await bound.connect(new StreamableHTTPClientTransport(new URL(guideUrl), { fetch: withProofs }));
  expect((await bound.callTool({ name: "forecast" })).content[0].text).toBe(`Sunny for ${agent.agentId}`);
  await bound.close();

  const TOKEN = await server.token(agent, { resource: MCP_URL });
  const client = spawn("python", [path.join(FILES, "call_tool.py")], { cwd: folder, env: { ...env, MCP_URL, TOKEN } });
  onTestFinished(() => client.kill());
  const answers = createInterface(client.stdout)[Symbol.asyncIterator]();
  async function forecast() {
    client.stdin.write("\n");
    return (await answers.next()).value;
  }
  expect(await forecast()).toBe(`Sunny for ${agent.agentId}`);

  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
  await expect.poll(forecast, SOON).toMatch(/^refused: /);
  for (const request of [[MCP_URL, bearer(TOKEN)], ...others])
    await expect.poll(() => statusOf(...request), SOON).toBe(401);
});
