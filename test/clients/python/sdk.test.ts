import { readFileSync } from "node:fs";
import path from "node:path";
import { getRequestListener } from "@hono/node-server";
import { decodeJwt } from "jose";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { routesOf } from "../../../scripts/sdk/document.ts";
import { AgentIdPClient } from "../../../sdk/typescript/src/index.ts";
import { Verifier } from "../../../sdk/typescript/src/verifier/index.ts";
import { folderFor, runScript } from "../../support/guides.ts";
import { startIssuer } from "../../support/issuer.ts";
import { server } from "../../support/shared.ts";
import { newHome } from "../programs.ts";
import { serve, startMcpServer } from "../support.ts";
import { installFastMcp, installLangChain } from "../tools.ts";
import { runPython, variablesFor } from "./support.ts";

let fastMcp, langChain;
beforeAll(async () => {
  [fastMcp, langChain] = await Promise.all([installFastMcp(), installLangChain()]);
}, 300_000);

const run = async (...args) => runPython(fastMcp, await server.newOrganization(), ...args);

test("both clients have a method for every route, bar those for browsers and other servers", async () => {
  const routes = routesOf((await server.call("GET", "/openapi.json")).body);
  const [blocking, other] = JSON.parse(await runPython(fastMcp, undefined, "routes.py"));
  expect(other).toEqual(blocking);
  const sent = blocking.map((line) => line.replace(/[0-]{36}/, "{}"));
  const unreached = routes.filter(
    ({ method, route }) => !sent.includes(`${method.toUpperCase()} ${route.replace(/\{\w+\}/g, "{}")}`),
  );
  // These need a browser's cookie and origin, or come from the company's provider.
  const isForPages = ({ method, route, operation }) =>
    method === "post" && route.startsWith("/o/{id}/") && operation.security.length === 0;
  expect(sent).toContain("POST /o/{}/register");
  expect(unreached.filter((route) => !isForPages(route)).map(({ operation }) => operation.operationId)).toEqual([
    "postAgentInfo",
    "postUserInfo",
    "authorize",
    "receiveStripeEvent",
  ]);
});

test.for([
  ["mcp and fastmcp", () => fastMcp, ["mcp", "fastmcp"]],
  ["LangChain's adapter", () => langChain, ["langchain"]],
])("%s: `auth` calls a tool, renews a revoked token, and is stopped", async ([, tools, libraries]) => {
  const org = await server.newOrganization();
  const mcp = await startMcpServer(org);
  const output = await runPython(tools(), org, "mcp_clients.py", mcp.url, ...libraries);
  const agents = [...output.matchAll(/^stopped (\S+)$/gm)].map(([, agentId]) => agentId);
  expect(agents).toHaveLength(2 * libraries.length);
  expect(mcp.calls.map(({ provenAgentId }) => provenAgentId)).toEqual(agents.flatMap((id) => [id, id]));
});

test("httpx and httpx2: `auth` turns to DPoP where it is required, and answers a nonce", async () => {
  const org = await server.newOrganization();
  async function handle(request) {
    const caller = await verifier.authenticate(request, ["files:read"]);
    if (caller instanceof Response) return caller;
    if (decodeJwt(request.headers.get("DPoP")).nonce === "n")
      return new Response(`${await request.text()} ${caller.provenAgentId}`);
    const headers = { "DPoP-Nonce": "n", "WWW-Authenticate": 'DPoP error="use_dpop_nonce"' };
    return new Response(null, { status: 401, headers });
  }
  const resource = `${await serve(getRequestListener(handle, { overrideGlobalObjects: false }))}/${org.id}`;
  await org.newResource({ identifier: resource, requireDpop: true });
  const { clientId, clientSecret } = org.adminClient;
  const client = new AgentIdPClient({ baseUrl: server.url, clientId, clientSecret });
  const verifier = new Verifier({ resource, client, requireDpop: true });
  onTestFinished(() => verifier.close());
  await runPython(fastMcp, org, "http_clients.py", resource);
});

test("it logs in by key, in every form and at both issuers", () => run("logins.py", "keys"));

test("it logs in by a workload's token, and reads its file again", async () => {
  const org = await server.newOrganization();
  await using platform = await startIssuer();
  const tokens = await Promise.all(["user-1", "user-2"].map((sub) => platform.sign({ aud: org.issuer, sub })));
  await runPython(fastMcp, org, "logins.py", "workloads", platform.issuer, ...tokens);
});

test("without its extra it logs in by secret, and names what a key needs", () => run("without_extras.py"));

test("its sections read and change an organization", () => run("api.py", "registry", server.operatorToken));

test("it waits for a stored secret, and tells a denial from a timeout", () => run("api.py", "stored_secrets"));

test("it takes a webhook's real signatures, and no others", () => run("api.py", "webhooks"));

test("the README's examples run in a shell as they are written, twice", async () => {
  const README = "sdk/python/README.md";
  const org = await server.newOrganization();
  const mcp = await startMcpServer(org);
  // What comes before installs the package, which test/conformance/build.sh does.
  const [examples] = /^## A first run$.*^## The sections$/ms.exec(readFileSync(README, "utf8"));
  const blocks = [...examples.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
  expect(blocks).toHaveLength(examples.match(/```python/g).length);
  const home = await newHome();
  const PATH = [path.dirname(fastMcp.python), home.PATH].join(path.delimiter);
  const env = { ...home, ...variablesFor(fastMcp), PATH, MCP_URL: mcp.url };
  const once = [
    "active: True",
    "refused: unauthorized_client",
    "agent.suspended",
    "token.introspected",
    "token.issued",
    "credential.generated",
    "agent.created",
    "['read', 'write']",
    "logged in: True",
    "correct horse",
  ];
  const output = await runScript(folderFor(README, org), [...blocks, ...blocks], env);
  expect(output.trim().split("\n")).toEqual([...once, ...once]);
});
