// The refusals are in the words of Neon's proxy, from its source and from what its users have reported.
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { withConnection } from "../../local/postgres/connection.ts";
import { startDatabaseProxy } from "../faults/rig/database-proxy.ts";
import { agentFields, inParallel, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";

const SLOWLY = { ...EVENTUALLY, interval: 500 };
let stack, server, proxy, org;

beforeAll(async () => {
  stack = await startOwnStack();
  server = stack.server;
  proxy = await startDatabaseProxy(stack.gatewayUrl);
  await stack.restart({ DATABASE_HTTP_ENDPOINT: proxy.url, ALLOW_PRIVATE_URLS: "true" });
  org = await server.newOrganization();
});

afterAll(async () => {
  await stack.stop();
  await proxy[Symbol.asyncDispose]();
});

function refuse(status, message, code = "", matches = () => true) {
  const trap = proxy.trap(matches, (query) => query.answer(status, JSON.stringify({ message, code })));
  onTestFinished(trap.lift);
  return trap;
}

async function loggedReason(request) {
  const requestId = (await request).headers.get("X-Request-Id");
  const line = () => server.logLines().find((each) => each.requestId === requestId);
  await expect.poll(line).toBeDefined();
  return `${line().status} ${line().reason}`;
}

const UPGRADE = "Upgrade your plan to increase limits.";
const REFUSALS = [
  ["its data transfer quota is used up", 402, `Your project has exceeded the data transfer quota. ${UPGRADE}`],
  ["its compute time quota is used up", 500, `Your account or project has exceeded the compute time quota. ${UPGRADE}`],
  ["a quota is used up", 402, `Your account or project has exceeded the quota. ${UPGRADE}`],
  ["the user or password is wrong", 400, "password authentication failed for user 'quota_owner'"],
  [
    "this address is not allowed to connect",
    400,
    "This IP address 192.0.2.1 is not allowed to connect to this endpoint.",
  ],
  [
    "this address is not allowed to connect",
    400,
    "This connection is trying to access this endpoint from a blocked network.",
  ],
  ["its endpoint is disabled", 500, "The endpoint has been disabled. Enable it using Neon API and retry."],
  ["its endpoint does not exist", 400, "Control plane request failed: endpoint cannot be found"],
  ["it has too many connections", 500, "Too many connections to this endpoint. Please try again later."],
  ["it has too many connections", 500, "remaining connection slots are reserved", "53300"],
  ["its compute did not start", 500, "Couldn't connect to compute node"],
  ["no database has that name", 500, 'database "quota_owner" does not exist', "3D000"],
  ["no database has that name", 500, 'database "quota_owner" does not exist'],
  ["its storage is full", 400, "could not extend file because project size limit (512 MB) has been exceeded", "53100"],
  ["it is read-only", 400, "cannot execute INSERT in a read-only transaction", "25006"],
];

test.each(REFUSALS)("the log and the health check say that %s, for %i %s", async (cause, status, message, code) => {
  refuse(status, message, code);
  for (const request of [org.admin.get("agents"), org.admin.get("audit"), org.admin.post("agents", agentFields())])
    expect(await loggedReason(request)).toMatch(new RegExp(`^503 .*database (refused|error ${code}): ${cause}$`));
  const { services } = await must(503, server.call("GET", "/health/detailed"));
  expect(services.database.message).toContain(`The database refused: ${cause}. `);
  const { password } = new URL(stack.databaseUrl);
  expect(JSON.stringify([services, server.logLines()])).not.toMatch(new RegExp(`quota_owner|192.0.2.1|${password}`));
  await server.token(org.adminClient);
});

test("words that are unknown, or that Postgres quotes from a query, are not passed on or taken for a cause", async () => {
  const trap = refuse(502, `no route to ${stack.databaseUrl}`);
  expect(await loggedReason(org.admin.get("agents"))).toBe("503 database unreachable (HTTP 502)");
  trap.lift();
  refuse(400, "could not serialize access to data transfer quota", "40001");
  expect(await loggedReason(org.admin.get("agents"))).toBe("503 database error 40001");
});

test("a change whose commit meets a used-up quota locks no one out", async () => {
  const agent = await org.newAgent();
  refuse(402, REFUSALS[0][2], "", ({ purpose }) => purpose !== "read");
  await must(503, org.admin.post(`agents/${agent.agentId}/credentials/${agent.credentialId}/rotate`));
  await server.token(agent);
});

test("a full database, which still answers reads, shows in the detailed health until events arrive again", async () => {
  const database = async () => (await server.call("GET", "/health/detailed")).body.services.database;
  const trap = refuse(400, "could not extend file", "53100", ({ purpose }) => purpose === "shipment");
  await server.token(org.adminClient);
  await expect.poll(async () => (await database()).message, SLOWLY).toContain("its storage is full");
  trap.lift();
  await expect.poll(async () => (await database()).status, SLOWLY).not.toBe("unreachable");
});

test("a database that answers but is read-only is not healthy", async () => {
  const trap = proxy.trap(
    ({ body }) => body.includes("transaction_read_only"),
    async (query) => {
      const queries = [{ query: "set transaction read only" }, JSON.parse(query.body)];
      const { status, body } = await query.deliver(JSON.stringify({ queries }));
      query.answer(status, JSON.stringify(JSON.parse(body).results.at(-1)));
    },
  );
  onTestFinished(trap.lift);
  expect((await must(503, server.call("GET", "/health/detailed"))).services.database.message).toContain("read-only");
});

/** Refuses every connection as Neon's proxy does over TCP, with an ErrorResponse. */
async function startRefusing(message, code, delayMs = 0) {
  const fields = Buffer.from(`SERROR\0C${code}\0M${message}\0\0`);
  const head = Buffer.from("E\0\0\0\0");
  head.writeInt32BE(fields.length + 4, 1);
  const refusing = createServer((socket) =>
    socket.once("data", () => setTimeout(() => socket.end(Buffer.concat([head, fields])), delayMs)),
  );
  await once(refusing.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void refusing.close());
  return `postgres://owner:hunter2@127.0.0.1:${refusing.address().port}/neondb`;
}

const failureOf = (url) => withConnection(url, () => {}).catch((error) => error.message);

test.each(REFUSALS)("a migration says that %s, for %i %s", async (cause, _status, message, code = "XX000") => {
  const failure = await failureOf(await startRefusing(message, code));
  expect(failure).toContain(`The database refused: ${cause}. `);
  expect(failure).not.toContain("hunter2");
});

test("a migration shows no part of a password that was not escaped", async () => {
  const { port } = new URL(await startRefusing('database "hunter2@host/db" does not exist', "3D000"));
  expect(await failureOf(`postgres://127.0.0.1:${port}/hunter2@host/db`)).toBe(
    "Cannot connect to the database at DATABASE_URL: if its password has any of / ? # @, percent-encode them.",
  );
});

/** Holds every query until `wake` is called. */
function fallAsleep() {
  const { promise, resolve } = Promise.withResolvers();
  const trap = proxy.trap(
    () => true,
    (query) => promise.then(query.pass),
  );
  const wake = () => (trap.lift(), resolve());
  onTestFinished(wake);
  return wake;
}

test("a database that takes 6 s to wake costs no change, read or event, and stops and tokens do not wait for it", async () => {
  const [stopped, renamed, rotated] = await inParallel(3, () => org.newAgent());
  const hook = await subscribe(org, ["agent.suspended"]);
  const before = (await org.events()).at(-1).sequence;
  const linesBefore = server.logLines().length;
  const slowRefusal = failureOf(await startRefusing("after waking", "XX000", 6_000));

  const wake = fallAsleep();
  const rename = (name) => must(200, org.admin.patch(`agents/${renamed.agentId}`, { name }));
  const waiting = [
    rename("One"),
    rename("Two"),
    must(200, org.admin.post(`agents/${rotated.agentId}/credentials/${rotated.credentialId}/rotate`)),
    must(201, org.admin.post("agents", agentFields())),
    org.newResource(),
    server.newOrganization(),
    ...["agents", "audit", "audit/verify", "compliance/report"].map((path) => must(200, org.admin.get(path))),
    must(200, server.operator.post("compliance/controls/run")),
  ];
  const asleep = sleep(6_000);
  // These are answered while every query is still held.
  await server.token(renamed);
  await must(200, org.admin.patch(`agents/${stopped.agentId}`, { status: "suspended" }));
  await must(403, server.requestToken(stopped));
  // This one must wait until the stop is in Postgres.
  waiting.push(must(200, org.admin.patch(`agents/${stopped.agentId}`, { status: "active" })));
  await asleep;
  wake();

  await Promise.all(waiting);
  expect(await slowRefusal).toContain("after waking");
  expect(
    (await org.events())
      .filter(({ sequence }) => sequence > before)
      .map(({ action }) => action)
      .sort(),
  ).toEqual([
    "agent.created",
    "agent.reactivated",
    "agent.suspended",
    "agent.updated",
    "agent.updated",
    "auth.failed",
    "credential.rotated",
    "resource.created",
    "token.issued",
  ]);
  await expect.poll(() => hook.requests.length, EVENTUALLY).toBe(1);
  const faults = server
    .logLines()
    .slice(linesBefore)
    .filter(({ reason }) => reason?.includes("database"));
  expect(faults, "no job had to try again").toEqual([]);
});

test("a database that takes longer refuses a change whole, and still gets every stop and event", async () => {
  const agent = await org.newAgent();
  const wake = fallAsleep();
  const refused = org.admin.patch(`agents/${agent.agentId}`, { name: "Never" });
  await server.token(agent);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
  expect(await loggedReason(refused)).toBe("503 database did not answer in time");
  wake();

  const actions = (await org.events({ agentId: agent.agentId })).map(({ action }) => action);
  expect(actions.slice(2)).toEqual(["token.issued", "agent.suspended"]);
  const { status, name } = await must(200, org.admin.get(`agents/${agent.agentId}`));
  expect([status, name]).toEqual(["suspended", agent.name]);
  expect((await org.verifyChain()).verified).toBe(true);
});
