import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import path from "node:path";
import { DpopSession, UnauthorizedError } from "@modelcontextprotocol/client";
import { expect, onTestFinished, test } from "vitest";
import { startOwnStack } from "../support/own-stack.ts";
import { server } from "../support/shared.ts";
import { logIn, newProvider } from "./mcp-client.ts";
import { setUp, startCallback } from "./support.ts";

/** The SDK takes only an https URL for a metadata document, so this gives a stack that trusts the test's own host. */
async function startDocumentHost(documentAt) {
  const cwd = mkdtempSync(path.join(tmpdir(), "agentidp-tls-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const certify =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 1 -subj /CN=localhost " +
    "-addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:localhost -keyout key.pem -out cert.pem";
  execFileSync("openssl", certify.split(" "), { cwd, stdio: "pipe" });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => readFileSync(path.join(cwd, name)));
  const https = createServer({ key, cert }, (_request, response) =>
    response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(documentAt(url))),
  );
  await once(https.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => https.close().closeAllConnections());
  const url = `https://localhost:${https.address().port}/client.json`;
  const stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true" });
  onTestFinished(stack.stop);
  // It is no setting of AgentIdP's, so only a restart passes it on to workerd.
  await stack.restart({ SSL_CERT_FILE: path.join(cwd, "cert.pem") });
  return { url, server: stack.server };
}

test.for(["Bearer", "DPoP"])(
  "the MCP TypeScript SDK registers itself, calls with a %s token, refreshes, and is stopped",
  async (type) => {
    const scene = await setUp(server);
    const session = type === "DPoP" ? await DpopSession.create() : undefined;
    const provider = newProvider(await startCallback(), { dpop: () => session });
    const { call } = await logIn(scene, provider);
    expect(await call("read")).toBe(scene.answer);
    const first = provider.tokens();
    expect(first.token_type).toBe(type);
    expect(scene.mcp.calls[0].agentId).toBe(provider.clientInformation().client_id);

    // As when it has expired.
    provider.saveTokens({ ...first, access_token: "stale" });
    expect(await call("read")).toBe(scene.answer);
    expect(provider.tokens().refresh_token).not.toBe(first.refresh_token);

    await scene.suspend();
    await expect(call("read")).rejects.toThrow(UnauthorizedError);
    scene.expectStopped(2);
    expect(provider.tokens()).toBeUndefined();
  },
);

test("it comes by its metadata document, calls, refreshes, and is stopped", async () => {
  const provider = newProvider(await startCallback());
  const host = await startDocumentHost((client_id) => ({ client_id, ...provider.clientMetadata }));
  provider.clientMetadataUrl = host.url;
  const scene = await setUp(host.server);
  const { call } = await logIn(scene, provider);
  expect(await call("read")).toBe(scene.answer);
  provider.saveTokens({ ...provider.tokens(), access_token: "stale" });
  expect(await call("read")).toBe(scene.answer);
  expect(scene.mcp.calls.map(({ agentId }) => agentId)).toEqual([host.url, host.url]);

  await scene.suspend();
  await expect(call("read")).rejects.toThrow(UnauthorizedError);
  scene.expectStopped(2);
});

test("it asks the person for more when a tool needs another scope, and keeps what it had", async () => {
  const scene = await setUp(server);
  const { call, consent } = await logIn(scene, newProvider(await startCallback()));
  await expect(call("write")).rejects.toThrow(UnauthorizedError);
  expect(scene.mcp.refusals.at(-1)).toBe("The token lacks the scope files:write");
  await consent();
  expect(await call("write")).toBe(`write for ${scene.person.personId}`);
  expect(await call("read")).toBe(scene.answer);
});
