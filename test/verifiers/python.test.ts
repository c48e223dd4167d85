// What the Python verifier has beyond the cases that all languages share.
import { execFile } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { must } from "../support/client.ts";
import { dpopProof, newKey } from "../support/keys.ts";
import { server, signAgain } from "../support/shared.ts";
import { build } from "./servers.ts";
import { ACCEPTED, bearer, CANNOT_CHECK, newWorld, outcomeOf, SOON, startApi } from "./support.ts";

const CASES = [
  "many_loops",
  "cancelled_caller",
  "forked_workers",
  "shutdown_and_restart",
  "nothing_passes_unchecked",
  "wrong_arguments",
  "own_http_client",
  "shared_proof_store",
  "long_tokens_are_not_kept",
  "claims_stay_whole",
];

/** Gives the headers of a GET with a token that is bound to a key. */
async function boundHeaders({ agent, resource }, htu) {
  const key = newKey();
  const DPoP = await dpopProof(key, "POST", `${server.url}/api/v1/token`);
  const { access_token: token } = await must(
    200,
    server.requestToken(agent, { resource: resource.identifier }, { DPoP }),
  );
  return { Authorization: `DPoP ${token}`, DPoP: await dpopProof(key, "GET", htu, { token }) };
}

beforeAll(() => build("python"), 600_000);

describe.concurrent("in one program", () => {
  test.for(CASES)("%s", async (name, { expect }) => {
    const [world, { command, env }] = await Promise.all([newWorld(), build("python")]);
    const { clientId, clientSecret } = world.org.adminClient;
    const resource = world.resource.identifier;
    const given = { resource, token: await world.newToken() };
    given.longToken = await signAgain(given.token, { padding: "a".repeat(4_000) });
    given.boundHeaders = await boundHeaders(world, new URL("/", resource).href);
    const login = { AGENTIDP_API_URL: server.url, AGENTIDP_CLIENT_ID: clientId, AGENTIDP_CLIENT_SECRET: clientSecret };
    const script = path.join(import.meta.dirname, "servers/python/cases.py");
    const options = { env: { ...env, ...login, GIVEN: JSON.stringify(given) }, timeout: 50_000 };
    const { stderr } = await promisify(execFile)(command, [script, name], options);
    for (const secret of [clientSecret, "Bearer ey"]) expect(stderr).not.toContain(secret);
  });
});

test("a heartbeat that waited for a stalled process does not make its copy fresh", async () => {
  const api = await startApi("python", onTestFinished, { maxFeedAgeMs: 2_000 });
  onTestFinished(() => process.kill(api.pid, "SIGCONT"));
  const token = await api.newToken();
  expect(await api.outcome(token)).toBe(ACCEPTED);
  api.wire.editMessage = (message) => {
    if (message.type === "heartbeat") api.wire.isDown = process.kill(api.pid, "SIGSTOP");
    return [message];
  };
  await expect.poll(() => api.wire.isDown, SOON).toBe(true);
  await sleep(2_100);
  const pings = api.wire.pings;
  process.kill(api.pid, "SIGCONT");
  // The next ping shows that the heartbeat has been read.
  await expect.poll(() => api.wire.pings, SOON).toBeGreaterThan(pings);
  expect(await api.outcome(token)).toBe(CANNOT_CHECK);
});

test.for(["python", "fastapi"])("%s checks a WebSocket's handshake, under a root path too", async (language) => {
  const publicUrl = "https://api.example.com/svc";
  const api = await startApi(language, onTestFinished, { publicUrl, rootPath: "/svc" });
  const open = (at, headers) =>
    new Promise((resolve, reject) => {
      const socket = new WebSocket(api.url.replace("http", "ws") + at, { headers });
      socket.on("error", reject).on("message", (text) => resolve(JSON.parse(text).provenAgentId));
      socket.on("unexpected-response", (request, { statusCode, headers }) => {
        resolve(`${statusCode} ${headers["www-authenticate"].split(",")[0]}`);
        request.destroy();
      });
    });
  const reader = bearer(await api.newToken({ scope: "files:read" }));
  expect(await open("/", reader)).toBe(api.agent.agentId);
  expect(await open("/", await boundHeaders(api, `${publicUrl}/`))).toBe(api.agent.agentId);
  expect(await open("/", {})).toMatch(/^401 Bearer/);
  expect(await open("/", bearer("garbage"))).toBe('401 Bearer error="invalid_token"');
  expect(outcomeOf(await api.call("/x", await boundHeaders(api, `${publicUrl}/x`)))).toBe(ACCEPTED);
  expect((await api.call("/.well-known/oauth-protected-resource/api")).status).toBe(200);
});

test("it opens its socket with a token that is bound to a key", async () => {
  const api = await startApi("python", onTestFinished, { boundAt: server.url });
  expect(await api.outcome(api.newToken())).toBe(ACCEPTED);
  await expect.poll(() => api.wire.pings, SOON).toBeGreaterThan(0);
});
