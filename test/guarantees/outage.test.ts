import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { decodeJwt } from "jose";
import pg from "pg";
import { expect, test } from "vitest";
import { agentFields, must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";

const stranger = () => ({ clientId: `${randomUUID().slice(0, 14)}8${randomUUID().slice(15)}`, clientSecret: "x" });

test("with Postgres stopped, a restarted Worker still does all that concerns tokens, and the events arrive later", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const org = await server.newOrganization();
  const [agent, other] = [await org.newAgent(), await org.newAgent()];
  const othersToken = await server.token(other);
  const { identifier } = await org.newResource();
  const reader = await org.newAgent(["files:read"]);
  await stack.postgres.stop();
  await stack.restart();

  await must(
    503,
    org.admin.post("resources", { identifier: "https://new.example", name: "New", scopes: ["new:read"] }),
  );
  await server.token(reader, { resource: identifier });
  const token = await server.token(agent);
  expect(await org.isActive(token)).toBe(true);
  await must(200, org.admin.form("token/revoke", { token }));
  await must(204, org.admin.post(`agents/${other.agentId}/revoke-tokens`));
  expect([await org.isActive(token), await org.isActive(othersToken)]).toEqual([false, false]);
  await must(200, server.call("GET", "/.well-known/jwks.json"));
  await must(200, server.call("GET", "/.well-known/openid-configuration"));
  await must(401, server.requestToken({ ...agent, clientSecret: "wrong" }));

  for (const answer of [
    org.admin.get("agents"),
    org.admin.get("audit"),
    org.admin.get("audit/verify"),
    org.admin.post("agents", agentFields()),
    org.admin.patch(`agents/${agent.agentId}`, { name: "Later" }),
    org.admin.post(`agents/${agent.agentId}/credentials/${agent.credentialId}/rotate`),
    server.operator.post("organizations", { name: "Later" }),
  ]) {
    expect((await must(503, answer)).code).toBe("SERVICE_UNAVAILABLE");
  }
  await must(503, server.call("GET", "/health"));
  expect((await must(503, server.requestToken(stranger()))).error).toBe("temporarily_unavailable");
  // The changes that failed have not locked the agent out.
  await server.token(agent);

  // No request follows: the alarm alone must do it, after one more crash.
  await stack.restart();
  await stack.postgres.start();
  const actionsOnToken = async () => {
    const rows = await server.sql("select action from audit_events where metadata ->> 'jti' = $1 order by sequence", [
      decodeJwt(token).jti,
    ]);
    return rows.map((row) => row.action);
  };
  await expect
    .poll(actionsOnToken, { timeout: 40_000, interval: 250 })
    .toEqual(["token.issued", "token.introspected", "token.revoked", "token.introspected"]);
  expect((await org.verifyChain()).verified).toBe(true);
  expect((await must(200, org.admin.get("agents"))).total).toBe(4);
  await must(200, server.call("GET", "/health"));
});

test("an object that lost its storage reloads, and refuses the tokens from before", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const org = await server.newOrganization({ limits: { maxAgents: 4 } });
  const [kept, revoked, suspended] = [await org.newAgent(), await org.newAgent(), await org.newAgent()];
  await must(204, org.admin.delete(`agents/${revoked.agentId}/credentials/${revoked.credentialId}`));
  await must(200, org.admin.patch(`agents/${suspended.agentId}`, { status: "suspended" }));
  const before = await server.token(kept);
  const shipped = await org.events();
  await stack.wipeOrganizations();

  await must(401, org.admin.get("agents"));
  await org.refresh();
  expect(await org.isActive(before)).toBe(false);
  expect(
    await Promise.all([kept, revoked, suspended].map(async (agent) => (await server.requestToken(agent)).status)),
  ).toEqual([200, 401, 403]);
  await must(403, org.admin.post("agents", agentFields()));
  expect((await org.events()).slice(0, shipped.length + 1)).toMatchObject([
    ...shipped,
    { action: "organization.rebuilt" },
  ]);
  expect((await org.verifyChain()).verified).toBe(true);
});

test("an object for a handle that no organization owns stores nothing", async () => {
  await using stack = await startOwnStack();
  for (let count = 0; count < 5; count++) await must(401, stack.server.requestToken(stranger()));
  await stack.worker.kill();

  const directory = path.join(stack.objectsDir, "Organization");
  const withTables = readdirSync(directory)
    .filter((name) => /^[0-9a-f]{64}\.sqlite$/.test(name))
    .filter((name) => {
      using database = new DatabaseSync(path.join(directory, name));
      return database.prepare("select name from sqlite_master").all().length > 0;
    });
  expect(withTables, "only the organization that the stack made").toHaveLength(1);
});

test("a change that hangs in Postgres holds up only what it might end, and never reads as a limit", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const org = await server.newOrganization({ limits: { maxAgents: 2 } });
  const blocker = new pg.Client(stack.databaseUrl);
  await blocker.connect();
  await blocker.query("begin; lock pending_changes");
  await Promise.all([
    must(503, server.operator.patch(`organizations/${org.id}`, { name: "New" })),
    must(503, org.admin.post("agents", agentFields())),
  ]);

  await server.token(org.adminClient);
  await must(503, org.admin.post("agents", agentFields()));
  await blocker.end();
});

test("the detailed health check still answers when the throttle's object fails", async () => {
  await using stack = await startOwnStack({}, (source) =>
    source.replace(/\.take\(limit\d*, windowMs\)\);/, ".missing());"),
  );
  await must(503, stack.server.call("GET", "marketplace/agents"));
  expect((await stack.server.call("GET", "/health/detailed")).body.services.database.status).not.toBe("unreachable");
});

test("while a resource's deletion is in doubt, nothing is issued for it, and all else is", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const org = await server.newOrganization();
  const { identifier: resource, resourceId } = await org.newResource();
  const agent = await org.newAgent(["tokens:delegate", "files:read"]);
  const blocker = new pg.Client(stack.databaseUrl);
  await blocker.connect();
  await blocker.query("begin; lock pending_changes");
  await must(503, org.admin.delete(`resources/${resourceId}`));

  const token = await server.token(agent);
  await Promise.all([
    must(503, server.requestToken(agent, { resource })),
    must(503, server.delegate(token, org.adminClient, "files:read", { resource })),
  ]);
  await blocker.end();
});

test("at the backlog's bound, no token is vouched for without a record, and a wrong secret is kept as a sum", async () => {
  await using stack = await startOwnStack({ JOURNAL_MAX_BACKLOG: "10", ALLOW_PRIVATE_URLS: "true" });
  await using issuer = await startIssuer();
  const { server } = stack;
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  await must(201, org.admin.post("federation/partners", issuer.asPartner()));
  const verify = async () => org.admin.post("federation/verify", { token: await issuer.sign() });
  await must(200, verify());
  // Reading the log ships it, so the backlog is now empty.
  await org.events();
  await stack.postgres.stop();

  for (let events = 0; events < 10; events++) await must(200, verify());
  await must(503, verify());
  await must(503, org.admin.form("token/introspect", { token: org.admin.token }));
  await must(503, server.requestToken(agent));
  await must(401, server.requestToken({ ...agent, clientSecret: "wrong" }));

  await stack.postgres.start();
  await expect
    .poll(() => org.events({ action: "auth.failed" }), { timeout: 30_000, interval: 250 })
    .toMatchObject([{ metadata: { count: 1 } }]);
  expect(await org.events({ action: "federation.verified" })).toHaveLength(11);
});
