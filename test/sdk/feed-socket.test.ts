import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { promisify } from "node:util";
import { decodeJwt } from "jose";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { inParallel, must } from "../support/client.ts";
import { isRevokedBy } from "../support/feed.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { server, signAgain } from "../support/shared.ts";
import { clientOf, skipAhead, withVerifier } from "./support.ts";

const SOON = { timeout: 15_000, interval: 20 };
const REVOKED = "401 The token has been revoked";

/** Gives the socket once it has its first message, or else the status of the refusal. */
function open(at, token, after = "0") {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const socket = new WebSocket(`${at.url.replace("http", "ws")}/api/v1/revocations?after=${after}`, { headers });
  onTestFinished(() => socket.terminate());
  const messages = [];
  const closed = new Promise((resolve) => socket.on("close", (code, reason) => resolve(`${code} ${reason}`)));
  const entries = () => messages.flatMap(({ data = [] }) => data);
  async function ping() {
    socket.send("ping");
    return JSON.parse((await once(socket, "message"))[0]);
  }
  return new Promise((resolve, reject) => {
    socket.on("error", reject).on("unexpected-response", (_, { statusCode }) => resolve(statusCode));
    socket.on("message", (text) => {
      messages.push(JSON.parse(text));
      resolve({ socket, messages, entries, closed, ping });
    });
  });
}

async function setUp(at) {
  const org = await at.newOrganization();
  const resource = await org.newResource();
  const [agent, guard] = await Promise.all([org.newAgent(["files:read"]), org.newAgent(["tokens:read"])]);
  const [token, readers] = await Promise.all([at.token(agent, { resource: resource.identifier }), at.token(guard)]);
  const revoke = (each = token) => clientOf(org.adminClient, { baseUrl: at.url }).tokens.revoke(each);
  return { org, resource, agent, guard, token, readers, revoke };
}

/** Passes bytes on, and notes the requests for the feed. Frozen, it drops calls, and a socket stays open and silent. */
async function startWire(target) {
  const self = { url: "", isFrozen: false, asked: [], pings: 0 };
  const ends = [];
  const listener = createServer((near) => {
    const far = connect(Number(new URL(target).port), "127.0.0.1");
    near.on("data", (bytes) => {
      // RFC 6455 §5.2: a text frame, compressed or not.
      if ([0x81, 0xc1].includes(bytes[0])) self.pings++;
      const text = bytes.toString("latin1");
      if (self.isFrozen && /^(GET|POST) /.test(text)) near.destroy();
      if (text.startsWith("GET /api/v1/revocations"))
        self.asked.push(/upgrade: websocket/i.test(text) ? "socket" : /wait=[1-9]/.test(text) ? "wait" : "read");
    });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      ends.push(from);
      from.on("data", (bytes) => self.isFrozen || to.write(bytes)).on("error", () => {});
      from.on("close", () => self.isFrozen || to.end());
    }
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void [listener.close(), ends.forEach((end) => end.destroy())]);
  return Object.assign(self, { url: `http://127.0.0.1:${listener.address().port}` });
}

async function following(at, options, clientOptions) {
  const [made, wire] = await Promise.all([setUp(at), startWire(at.url)]);
  const client = clientOf(made.guard, { baseUrl: wire.url, issuer: at.url, ...clientOptions });
  const verifier = new Verifier({ resource: made.resource.identifier, client, onError() {}, ...options });
  onTestFinished(() => verifier.close());
  const outcome = () =>
    verifier.verifyToken(made.token).then(
      () => "accepted",
      (error) => `${error.httpStatus} ${error.message}`,
    );
  expect(await outcome()).toBe("accepted");
  await expect.poll(() => wire.pings, SOON).toBeGreaterThan(0);
  return { ...made, wire, outcome };
}

test("a socket gives what came before and what comes after, and ends with its reader's token", async () => {
  const { guard, token, readers, revoke } = await setUp(server);
  await revoke();
  const feed = await open(server, readers);
  const page = await must(200, server.as(readers).get("revocations"));
  expect(feed.messages).toEqual([{ type: "revocations", after: "0", ...page }]);
  expect(isRevokedBy(feed.entries(), token)).toBe(true);
  expect(await feed.ping()).toEqual({ type: "heartbeat", cursor: page.cursor });

  const next = await server.token(guard);
  await revoke(next);
  await expect.poll(() => isRevokedBy(feed.entries(), next), SOON).toBe(true);
  expect(feed.messages.at(-1).after).toBe(page.cursor);
  await revoke(readers);
  expect(await feed.closed).toBe("1008 The token has ended");
  expect(feed.entries()).toHaveLength(2);
  expect(await open(server, readers)).toBe(401);
});

test("it is refused as the call is, and ends at expiry, at a stray message and at a flood of pings", async () => {
  const { org, readers } = await setUp(server);
  expect(await open(server)).toBe(401);
  expect(await open(server, await server.token(await org.newAgent()))).toBe(403);
  expect(await open(server, readers, "nonsense")).toBe(400);
  const brief = await open(server, await signAgain(readers, { exp: Math.ceil(Date.now() / 1000) + 3 }));
  const [chatty, eager] = await inParallel(2, () => open(server, readers));
  chatty.socket.send("hello");
  for (let count = 0; count < 50; count++) eager.socket.send("ping");
  expect(await chatty.closed).toBe('1008 The only message to send is "ping"');
  expect(await eager.closed).toBe("1008 There were too many pings");
  expect(await brief.closed).toBe("1008 The token has ended");
});

test("an agent with all of its sockets crowds nobody out, and gets back the one that it drops", async () => {
  const { org, token, readers, revoke } = await setUp(server);
  const greedy = await server.token(await org.newAgent(["tokens:read"]));
  const held = await inParallel(100, () => open(server, greedy));
  expect(await open(server, greedy)).toBe(429);
  const feeds = [...held, await open(server, readers)];
  await revoke();
  await expect.poll(() => feeds.every((feed) => isRevokedBy(feed.entries(), token)), SOON).toBe(true);
  held[0].socket.terminate();
  await expect.poll(() => open(server, greedy), SOON).not.toBe(429);
});

test.for([false, true])("the verifier hears of a revocation on its socket, with dpop %s", async (dpop) => {
  const { wire, outcome, revoke } = await following(server, {}, { dpop });
  const before = wire.asked.length;
  await revoke();
  await expect.poll(outcome, SOON).toBe(REVOKED);
  expect(wire.asked.slice(before)).not.toContain("wait");
  expect(wire.asked.filter((each) => each === "socket")).toHaveLength(1);
});

test("the verifier fails closed when its socket is silently dead", async () => {
  const { wire, outcome } = await following(server);
  wire.isFrozen = true;
  skipAhead(31);
  expect(await outcome()).toMatch(/^503/);
});

test("the verifier falls back to the waiting call through a proxy that does not upgrade", async () => {
  const { org, proxy, newToken, outcome } = await withVerifier();
  const urls = [];
  proxy.fault = ({ request }) => void urls.push(request.url);
  const token = await newToken();
  expect(await outcome(token)).toBe("accepted");
  await expect.poll(() => urls.some((url) => url.endsWith("wait=10")), SOON).toBe(true);
  await clientOf(org.adminClient).tokens.revoke(token);
  await expect.poll(() => outcome(token), SOON).toBe(REVOKED);
});

test("without a WebSocket of its own, Node uses the ws package, and exits when the verifier is closed", async () => {
  const [{ guard, resource, token, revoke }, wire] = await Promise.all([setUp(server), startWire(server.url)]);
  const source = new URL("../../sdk/typescript/src/", import.meta.url).href;
  const script = `
    delete globalThis.WebSocket;
    const { AgentIdPClient } = await import("${source}index.ts");
    const { Verifier } = await import("${source}verifier/index.ts");
    const { login, resource, token } = JSON.parse(process.env.GIVEN);
    const verifier = new Verifier({ resource, client: new AgentIdPClient(login) });
    try {
      for (;;) await verifier.verifyToken(token).then(() => new Promise((resolve) => setTimeout(resolve, 20)));
    } catch (error) {
      console.log(error.message);
    }
    verifier.close();`;
  const login = { baseUrl: wire.url, issuer: server.url, clientId: guard.clientId, clientSecret: guard.clientSecret };
  const env = { GIVEN: JSON.stringify({ login, resource: resource.identifier, token }) };
  const run = promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { env, timeout: 30_000 });
  await expect.poll(() => wire.pings, SOON).toBeGreaterThan(0);
  await revoke();
  expect((await run).stdout).toBe("The token has been revoked\n");
});

describe("on a server that says when an object starts, and can lose what it sends", () => {
  let stack;
  const replaceOnce = (source, from, to) => {
    expect(source.split(from)).toHaveLength(2);
    return source.replace(from, to);
  };
  beforeAll(async () => {
    stack = await startOwnStack({}, (source) => {
      const telling = replaceOnce(source, "this.feedSockets = ", "console.log(`started ${writer.organizationId}`); $&");
      return replaceOnce(telling, "socket.send(news);", `news.includes('"agent"') || $&`);
    });
  });
  afterAll(() => stack.stop());

  test("the object is evicted under an open socket, whose pings leave it asleep, and which gets the next revocation", async () => {
    const { org, token, readers, revoke } = await setUp(stack.server);
    const starts = () => readFileSync(stack.server.log, "utf8").split(`started ${org.id}`).length - 1;
    const feed = await open(stack.server, readers);
    // workerd evicts an object after 10 idle seconds, which begin when the journal has been shipped.
    for (let count = 0; count < 16; count++) {
      expect(await feed.ping()).toEqual({ type: "heartbeat", cursor: feed.messages[0].cursor });
      await new Promise((resolve) => setTimeout(resolve, 1_000));
    }
    expect(starts()).toBe(1);
    await revoke();
    await expect.poll(() => feed.entries().map(({ jti }) => jti), SOON).toEqual([decodeJwt(token).jti]);
    await expect.poll(starts, SOON).toBe(2);
    expect((await feed.ping()).cursor).not.toBe(feed.messages[0].cursor);
  });

  test("the heartbeat shows a revocation whose message was lost, and the verifier then reads it", async () => {
    const { org, agent, readers, outcome } = await following(stack.server, { maxFeedAgeMs: 6_000 });
    const feed = await open(stack.server, readers);
    await clientOf(org.adminClient, { baseUrl: stack.server.url }).agents.suspend(agent.agentId);
    const { cursor } = await must(200, stack.server.as(readers).get("revocations"));
    expect(await feed.ping()).toEqual({ type: "heartbeat", cursor });
    expect(feed.entries()).toEqual([]);
    await expect.poll(outcome, SOON).toBe(REVOKED);
  });

  test("a rebuild ends the sockets", async () => {
    const { org, readers } = await setUp(stack.server);
    const feed = await open(stack.server, readers);
    await stack.server.operator.post(`organizations/${org.id}/rebuild`);
    expect(await feed.closed).toBe("1012 The feed was interrupted");
  });

  test("after kill -9 the verifier opens another socket, and after a wipe it refuses the old tokens", async () => {
    const { wire, outcome } = await following(stack.server, { maxFeedAgeMs: 3_000 });
    await stack.restart();
    const before = wire.pings;
    await expect.poll(() => wire.pings, SOON).toBeGreaterThan(before);
    expect(await outcome()).toBe("accepted");
    await stack.wipeOrganizations();
    await expect.poll(outcome, SOON).toBe(REVOKED);
  });
});
