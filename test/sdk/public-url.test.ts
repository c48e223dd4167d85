// The API is behind a proxy on another port, which passes on only what is under /svc and strips that.
import { request as forward } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { Client, ClientCredentialsProvider, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import express from "express";
import { Hono } from "hono";
import * as oauth from "oauth4webapi";
import { describe, expect, onTestFinished, test } from "vitest";
import * as forExpress from "../../sdk/typescript/src/verifier/express.ts";
import * as forHono from "../../sdk/typescript/src/verifier/hono.ts";
import { protectMcp, Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { dpopProof, newKey, registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { clientOf, withVerifier } from "./support.ts";

const fromFetch = (fetch) => getRequestListener(fetch, { overrideGlobalObjects: false });

/** Each answers with the caller's id. Hono and Express do so in a router that is mounted at /v1. */
const APPS = {
  plain: (verifier) =>
    fromFetch(async (request) => {
      const outcome = await verifier.authenticate(request);
      return outcome instanceof Response ? outcome : new Response(outcome.agentId);
    }),
  MCP: (verifier) => fromFetch(protectMcp(verifier, { fetch: (_, { authInfo }) => new Response(authInfo.clientId) })),
  Hono(verifier) {
    const router = new Hono().get("/*", forHono.protect(verifier), (c) => c.text(c.var.agent.agentId));
    return fromFetch(new Hono().use(forHono.resourceMetadata(verifier)).route("/v1", router).fetch);
  },
  Express(verifier) {
    const router = express.Router().use(forExpress.protect(verifier), ({ agent }, out) => out.end(agent.agentId));
    return express().use(forExpress.resourceMetadata(verifier)).use("/v1", router);
  },
};

async function serve(handler) {
  const { url, close } = await listen(handler);
  onTestFinished(close);
  return url;
}

function strippingProxy(target) {
  return serve((request, response) => {
    if (!/^\/svc(\/|$)/.test(request.url)) return response.writeHead(404).end();
    const headers = { ...request.headers, host: new URL(target).host };
    const outgoing = forward(target + request.url.slice(4), { method: request.method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(outgoing.on("error", () => response.destroy()));
  });
}

/** `describeApi` gets the proxy's origin, and gives the identifier and the verifier's options. */
async function behindProxy(makeApp, describeApi) {
  const inner = await serve((request, response) => app(request, response));
  const outer = await strippingProxy(inner);
  const { identifier, ...options } = describeApi(outer);
  const world = await withVerifier(options, { identifier });
  const app = makeApp(world.verifier);
  const key = newKey();
  const agent = { ...world.agent, issuer: world.org.issuer };
  const DPoP = await dpopProof(key, "POST", `${agent.issuer}/token`);
  const { access_token: token } = await must(200, server.requestToken(agent, { resource: identifier }, { DPoP }));
  async function call(path, htu, more) {
    const headers = { Authorization: `DPoP ${token}`, DPoP: await dpopProof(key, "GET", htu, { token }), ...more };
    return (await fetch(outer + path, { headers })).status;
  }
  return { ...world, identifier, inner, outer, call };
}

describe.for(Object.keys(APPS))("%s", (name) => {
  test("takes a proof for the address that was called and no other, and its challenge leads to its metadata", async () => {
    const { agent, identifier, inner, outer, call } = await behindProxy(APPS[name], (outer) => ({
      identifier: `${outer}/svc/v1`,
      publicUrl: `${outer}/svc/`,
    }));
    const files = `${identifier}/a%20b`;
    expect(await (await clientOf(agent, { dpop: true }).fetch(identifier)(`${files}?q=1`)).text()).toBe(agent.agentId);
    for (const htu of [`${outer}/v1/x`, `${inner}/v1/x`, `${inner}/svc/v1/x`, `${outer}/svc/x`, `${outer}/svc`])
      expect(await call("/svc/v1/x", htu), htu).toBe(401);

    const challenge = (await fetch(files)).headers.get("WWW-Authenticate");
    const [, metadataUrl] = /resource_metadata="([^"]+)"/.exec(challenge);
    expect(metadataUrl).toBe(`${outer}/svc/.well-known/oauth-protected-resource/v1`);
    // The second is where RFC 9728 §3.1 puts it, for a proxy that is told to pass that on.
    for (const url of [metadataUrl, `${inner}/.well-known/oauth-protected-resource/svc/v1`])
      await oauth.processResourceDiscoveryResponse(new URL(identifier), await fetch(url));
  });

  test("goes by publicUrl where TLS ends at the proxy, and by no header", async () => {
    const publicUrl = "https://api.example.com:8443/svc";
    const { call } = await behindProxy(APPS[name], () => ({ identifier: "urn:example:files", publicUrl }));
    const forged = {
      "X-Forwarded-Host": "other.example",
      "X-Forwarded-Proto": "https",
      "X-Forwarded-Prefix": "/other",
      Forwarded: "host=other.example;proto=https",
    };
    expect(await call("/svc/v1/x", `${publicUrl}/v1/x`, forged)).toBe(200);
    for (const base of [
      "https://other.example/other",
      "https://other.example/svc",
      "https://api.example.com:8443/other",
      "http://api.example.com:8443/svc",
      "https://api.example.com/svc",
    ])
      expect(await call("/svc/v1/x", `${base}/v1/x`, forged), base).toBe(401);
  });
});

test("an API at the prefix itself is called with or without a slash, and the prefix is always added", async () => {
  const { verifier, outer, call } = await behindProxy(APPS.MCP, (outer) => ({
    identifier: `${outer}/svc`,
    publicUrl: `${outer}/svc`,
  }));
  for (const path of ["/svc", "/svc/", "/svc/svc/x"]) expect(await call(path, outer + path)).toBe(200);
  expect(await call("/svc/svc/x", `${outer}/svc/x`)).toBe(401);
  expect((await (await fetch(verifier.metadataUrl)).json()).resource).toBe(`${outer}/svc`);
});

test("the MCP SDK's client finds its issuer through the proxy, and logs in", async () => {
  const tools = createMcpHandler(() => new McpServer({ name: "behind", version: "1.0.0" }));
  const { agent, identifier } = await behindProxy(
    (verifier) => fromFetch(protectMcp(verifier, tools, "files:read")),
    (outer) => ({ identifier: `${outer}/svc/mcp`, publicUrl: `${outer}/svc` }),
  );
  const { clientId, clientSecret } = agent;
  const authProvider = new ClientCredentialsProvider({ clientId, clientSecret, expectedIssuer: server.url });
  const client = new Client({ name: "caller", version: "1.0.0" });
  onTestFinished(() => client.close());
  await client.connect(new StreamableHTTPClientTransport(new URL(identifier), { authProvider }));
  expect(client.getServerVersion().name).toBe("behind");
});

test("a publicUrl that no proof could name is refused", () => {
  const options = { resource: "https://api.example.com", client: clientOf({}) };
  for (const publicUrl of ["", "/svc", "api.example.com:443", "https://a:b@api.example.com", "https://a.example/?q"])
    expect(() => new Verifier({ ...options, publicUrl })).toThrow("publicUrl must be an http or https URL");
  expect(() => new Verifier({ ...options, publicUrl: "https://a.example/svc", origin: "https://b.example" })).toThrow(
    "Give only publicUrl",
  );
});

test("AgentIdP itself takes assertions and proofs through such a proxy, at both issuers", async () => {
  const [org, outer] = [await server.newOrganization(), await strippingProxy(server.url)];
  const { agentId } = await org.newAgent();
  const privateKey = (await registerKey(org, { agentId })).privateKey.export({ format: "jwk" });
  for (const issuer of [server.url, org.issuer]) {
    const client = clientOf({ clientId: agentId }, { baseUrl: `${outer}/svc`, issuer, privateKey, dpop: true });
    expect(await client.agents.self()).toMatchObject({ iss: issuer, cnf: { jkt: expect.any(String) } });
  }
});
