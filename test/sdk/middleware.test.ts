import { randomUUID } from "node:crypto";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import { Hono } from "hono";
import * as oauth from "oauth4webapi";
import { describe, expect, onTestFinished, test } from "vitest";
import * as forExpress from "../../sdk/typescript/src/verifier/express.ts";
import * as forHono from "../../sdk/typescript/src/verifier/hono.ts";
import { must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { server } from "../support/shared.ts";
import { clientOf, failureOf, withVerifier } from "./support.ts";

const APPS = {
  Hono(verifier, base) {
    const app = new Hono().use(forHono.resourceMetadata(verifier));
    app.get(`${base}/files`, forHono.protect(verifier, "files:read"), (c) => c.json(c.var.agent));
    app.post(`${base}/files`, forHono.protect(verifier, "files:write"), async (c) => c.text(await c.req.text()));
    return getRequestListener(app.fetch, { overrideGlobalObjects: false });
  },
  Express(verifier, base) {
    const router = express.Router();
    router.get("/files", forExpress.protect(verifier, "files:read"), (request, response) =>
      response.json(request.agent),
    );
    router.post("/files", forExpress.protect(verifier, "files:write"), (request, response) => request.pipe(response));
    return express().use(forExpress.resourceMetadata(verifier)).use(base, router);
  },
};

async function serving(makeApp, requireDpop) {
  const { url, close } = await listen((request, response) => app(request, response));
  onTestFinished(close);
  const base = `/${randomUUID()}`;
  const identifier = url + base;
  const world = await withVerifier({ scopesSupported: ["files:read"], requireDpop }, { identifier, requireDpop });
  const app = makeApp(world.verifier, base);
  return { ...world, identifier, files: `${identifier}/files` };
}

describe.for(Object.keys(APPS))("%s", (name) => {
  test("oauth4webapi reads its challenges and its metadata", async () => {
    const { identifier, files, newToken } = await serving(APPS[name]);
    const insecure = { [oauth.allowInsecureRequests]: true };
    const challenges = async (token, method) =>
      (
        await oauth
          .protectedResourceRequest(token, method, new URL(files), undefined, undefined, insecure)
          .catch((error) => error)
      ).cause;

    const discovery = await oauth.resourceDiscoveryRequest(new URL(identifier), insecure);
    expect(await oauth.processResourceDiscoveryResponse(new URL(identifier), discovery)).toMatchObject({
      authorization_servers: [server.url],
      scopes_supported: ["files:read"],
    });
    expect(await challenges("garbage", "GET")).toMatchObject([
      { scheme: "bearer", parameters: { error: "invalid_token", resource_metadata: discovery.url } },
      { scheme: "dpop", parameters: { algs: expect.stringContaining("ES256") } },
    ]);
    const [{ parameters }] = await challenges(await newToken({ scope: "files:read" }), "POST");
    expect(parameters).toMatchObject({ error: "insufficient_scope", scope: "files:read files:write" });
    const bare = await fetch(files);
    expect([bare.status, bare.headers.get("WWW-Authenticate").includes("error")]).toEqual([401, false]);
  });

  test.for([false, true])(
    "client.fetch calls it, where requireDpop is %s, and again after a revocation",
    async (requireDpop) => {
      const { org, agent, identifier, files, outcome } = await serving(APPS[name], requireDpop);
      const client = clientOf(agent);
      const send = client.fetch(identifier);
      const caller = await (await send(new URL(files).pathname)).json();
      expect([caller.agentId, "cnf" in caller.claims]).toEqual([agent.agentId, requireDpop]);

      const witness = await (await clientOf(agent).fetch(identifier)(files)).json();
      expect(witness.claims.jti).not.toBe(caller.claims.jti);
      await must(204, org.admin.post(`agents/${agent.agentId}/revoke-tokens`));
      const { accessToken } = await client.tokens.get({ resource: identifier, dpop: requireDpop });
      await expect
        .poll(
          async () => {
            expect(await (await send(files, { method: "POST", body: "sent whole" })).text()).toBe("sent whole");
            return (await client.tokens.get({ resource: identifier, dpop: requireDpop })).accessToken;
          },
          { timeout: 8_000 },
        )
        .not.toBe(accessToken);
      expect(await outcome(accessToken)).toMatch(/^401/);
    },
  );
});

test("client.fetch keeps a token to its resource's origin, and answers a DPoP nonce", async () => {
  const nonces = [];
  const { agent, identifier, files } = await serving(() => (request, response) => {
    nonces.push(JSON.parse(Buffer.from(request.headers.dpop.split(".")[1], "base64url")).nonce);
    const challenge = { "WWW-Authenticate": 'DPoP error="use_dpop_nonce"', "DPoP-Nonce": "n-1" };
    response.writeHead(nonces.at(-1) ? 200 : 401, challenge).end();
  });
  const send = clientOf(agent, { dpop: true }).fetch(identifier);
  expect([(await send(files)).status, (await send(files)).status, nonces]).toEqual([
    200,
    200,
    [undefined, "n-1", "n-1"],
  ]);
  expect((await failureOf(send(`${server.url}/health`))).message).toContain("is not sent to");
});

test("client.fetch does not send a call again whose redirect ends in a 401", async () => {
  const methods = [];
  const { agent, identifier, files } = await serving(() => (request, response) => {
    methods.push(request.method);
    response.writeHead(request.method === "POST" ? 303 : 401, { Location: "/made" }).end();
  });
  expect([(await clientOf(agent).fetch(identifier)(files, { method: "POST" })).status, methods]).toEqual([
    401,
    ["POST", "GET"],
  ]);
});
