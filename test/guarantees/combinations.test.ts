// Ways in which one feature could get round another's rule.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { expect, test, vi } from "vitest";
import { outcome, rule, withRequester } from "../support/access.ts";
import { inParallel, must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { dpopProof, newKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";

/** A delegator, and a session with which it acts as the world's requester. */
async function withDelegator(effect) {
  const world = await withRequester(server, effect);
  const delegator = await world.org.newAgent(["access:request", "tokens:delegate"]);
  async function delegate() {
    const link = await must(201, server.delegate(await server.token(delegator), world.agent, "access:request"));
    return Object.assign(server.as(link.token), { link });
  }
  return { ...world, delegator, delegate, record: await world.newRecord({ value: "value" }) };
}

test.for([
  ["suspension", { status: "suspended" }, { status: "active" }],
  ["loss of a scope", { scopes: ["agents:write"] }, { scopes: ["agents:write", "audit:read"] }],
])("a call that waits behind an agent's %s cannot undo it", async ([, change, undoing]) => {
  const org = await server.newOrganization();
  const agent = await org.newAgent(["agents:write", "audit:read"]);
  const [path, own] = [`agents/${agent.agentId}`, await server.login(agent)];
  const blocker = new pg.Client(server.databaseUrl);
  await blocker.connect();
  await blocker.query("begin");
  const { pid } = (
    await blocker.query("select pg_backend_pid() as pid from agents where agent_id = $1 for update", [agent.agentId])
  ).rows[0];
  const changing = org.admin.patch(path, change);
  await vi.waitUntil(
    async () => (await server.sql("select from pg_stat_activity where $1 = any(pg_blocking_pids(pid))", [pid])).length,
    3_000,
  );
  const waiting = own.patch(path, undoing);
  await sleep(200);
  await blocker.end();
  expect([(await changing).status, (await waiting).status]).toEqual([200, 401]);
  expect(await must(200, org.admin.get(path))).toMatchObject(change);
});

test("a delegated request is its token's alone, and its events name the chain", async () => {
  const { org, agent, delegator, delegate, record, ask, redeem, session } = await withDelegator();
  const [first, second] = [await delegate(), await delegate()];
  const [kept, cut] = [await ask(record, {}, first), await ask(record, {}, second)];
  const child = server.as((await must(200, server.exchange(agent, first.token))).access_token);
  for (const other of [session, second, child]) expect(outcome(await redeem(kept, other))).toBe("403 FORBIDDEN");
  expect(outcome(await redeem(kept, first))).toBe("200 value");
  const [redeemed] = await org.events({ action: "access.redeemed" });
  expect(redeemed.metadata.chain).toEqual([delegator.agentId, agent.agentId]);

  await must(204, org.admin.delete(`delegation-chains/${second.link.chain_id}`));
  expect([(await redeem(cut, second)).status, (await redeem(cut, await delegate())).status]).toEqual([401, 403]);
});

test("delegating neither gets round a denial nor uses up the delegatee's own requests", async () => {
  const { agent, delegator, delegate, record, ask, setRules } = await withDelegator();
  const session = await delegate();
  await setRules(rule("deny", { agentIds: [delegator.agentId] }), rule("approve", { agentIds: [agent.agentId] }));
  expect((await ask(record, {}, session)).status).toBe("DENIED");

  await setRules(rule("review"));
  for (let batch = 0; batch < 25; batch++) await inParallel(4, () => ask(record, {}, session));
  await expect(ask(record, {}, session)).rejects.toThrow("TOO_MANY_ACCESS_REQUESTS");
  expect((await ask(record)).status).toBe("PENDING");
});

test("no one approves what was asked on their authority, or their own renewal", async () => {
  const { org, agent, ask, newRecord } = await withRequester(server, "review");
  const approver = await org.newAgent(["access:request", "access:approve"], { mayDelegateTo: [agent.agentId] });
  const [record, own] = [await newRecord({ value: "value" }), await server.login(approver)];
  const exchanged = server.as((await must(200, server.exchange(agent, own.token))).access_token);
  const [throughAnother, direct] = [await ask(record, {}, exchanged), await ask(record, {}, own)];
  expect(outcome(await own.post(`${throughAnother.path}/approve`))).toBe("403 FORBIDDEN");
  await must(200, org.admin.post(`${direct.path}/approve`));
  await must(200, own.post(`${direct.path}/renew`));
  expect(outcome(await own.post(`${direct.path}/approve`))).toBe("403 FORBIDDEN");
});

test("a lease is of no use once its scope is gone, and another organization's record cannot be named", async () => {
  const [{ org, agent, ask, redeem, newRecord }, other] = await inParallel(2, () => withRequester(server));
  const record = await newRecord({ value: "value" });
  await expect(other.ask(record)).rejects.toThrow("RECORD_NOT_FOUND");
  await must(400, other.org.admin.put("access-rules", { rules: [rule("approve", { recordIds: [record.recordId] })] }));

  const lease = await ask(record);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { scopes: ["agents:read"] }));
  expect([(await redeem(lease)).status, (await redeem(lease, await server.login(agent))).status]).toEqual([401, 403]);
});

test("a delegated scope that its resource has dropped buys no token for it", async () => {
  const org = await server.newOrganization();
  const { identifier, resourceId } = await org.newResource();
  const [boss, worker] = [await org.newAgent(["tokens:delegate", "files:write"]), await org.newAgent([])];
  const { token } = await must(201, server.delegate(await server.token(boss), worker, "files:write"));
  await must(200, org.admin.patch(`resources/${resourceId}`, { scopes: ["files:read"] }));
  expect((await must(400, server.exchange(worker, token, { resource: identifier }))).error).toBe("invalid_scope");
});

test("only the tokens with which an admin can stop an agent are outside the quota", async () => {
  const org = await server.newOrganization({ limits: { maxTokensPerDay: 1 } });
  const statusFor = async (scope) => (await server.requestToken(org.adminClient, { scope })).status;
  expect([await statusFor("audit:read"), await statusFor("agents:write"), await statusFor("org:admin")]).toEqual([
    429, 200, 200,
  ]);
  await must(429, server.requestToken(await org.newAgent(["agents:write"])));
});

test("a partner's user is bound by its token's scopes, unless those only say who it is", async () => {
  const org = await server.newOrganization();
  const { identifier } = await org.newResource();
  const agent = await org.newAgent(["files:read", "files:write"]);
  await using issuer = await startIssuer();
  const theirs = randomUUID();
  const terms = { audience: "us", allowed_scopes: ["files:read"], allowed_organizations: [theirs.toUpperCase()] };
  await must(201, org.admin.post("federation/partners", issuer.asPartner(terms)));
  async function granted(scope) {
    const { body } = await server.exchange(agent, await issuer.sign({ aud: "us", organization_id: theirs, scope }), {
      resource: identifier,
    });
    return body.scope ?? body.error;
  }
  expect([await granted("openid profile"), await granted("openid calendar"), await granted("")]).toEqual([
    "files:read",
    "invalid_scope",
    "invalid_scope",
  ]);
});

test("a refused token is challenged in the scheme that it came in", async () => {
  const org = await server.newOrganization();
  const [agent, key] = [await org.newAgent(), newKey()];
  const proof = (method, path, token) => dpopProof(key, method, `${server.url}/api/v1/${path}`, { token });
  const { access_token: token } = await must(
    200,
    server.requestToken(agent, {}, { DPoP: await proof("POST", "token") }),
  );
  const bound = async () =>
    server.call("GET", "audit", {
      headers: { Authorization: `DPoP ${token}`, DPoP: await proof("GET", "audit", token) },
    });
  const challengeOf = async (pending) => (await pending).headers.get("WWW-Authenticate");
  expect(await challengeOf((await server.login(agent)).get("audit"))).toMatch(/^Bearer .*error="insufficient_scope"/);
  for (const scope of ["files:read", "org:admin"])
    expect(await challengeOf(server.delegate(org.admin.token, agent, scope))).toMatch(/error="insufficient_scope"/);
  expect(await challengeOf(bound())).toMatch(/^DPoP algs=.*error="insufficient_scope"/);
  await must(200, org.admin.form("token/revoke", { token }));
  expect(await challengeOf(bound())).toMatch(/^DPoP algs=.*error="invalid_token"/);
});

test("a 403 has a challenge only where another token could help", async () => {
  const org = await server.newOrganization();
  const [agent, other] = await inParallel(2, () => org.newAgent(["agents:read", "agents:write"]));
  const refusalOf = async (pending) => {
    const { status, body, headers } = await pending;
    return [status, body.code, headers.get("WWW-Authenticate")];
  };
  const session = await server.login(agent);
  expect(await refusalOf(session.post(`agents/${other.agentId}/credentials`))).toEqual([403, "FORBIDDEN", null]);
  const form = { token: session.token, client_id: agent.clientId, client_secret: agent.clientSecret };
  expect(await refusalOf(server.call("POST", "token/introspect", { form }))).toEqual([403, "INSUFFICIENT_SCOPE", null]);
  expect(await refusalOf(server.operator.get("agents"))).toEqual([
    403,
    "INSUFFICIENT_SCOPE",
    expect.stringContaining('error="insufficient_scope"'),
  ]);
});

test("an agent gets for a partner's user only what it holds itself, and only that resource's", async () => {
  const org = await server.newOrganization();
  const [{ identifier }] = [await org.newResource(), await org.newResource({ scopes: ["mail:read"] })];
  const agent = await org.newAgent(["files:read", "mail:read"]);
  await using issuer = await startIssuer();
  const terms = { audience: "us", allowed_scopes: ["files:read", "files:write", "mail:read"] };
  await must(201, org.admin.post("federation/partners", issuer.asPartner(terms)));
  const granted = await must(
    200,
    server.exchange(agent, await issuer.sign({ aud: "us", scp: terms.allowed_scopes }), { resource: identifier }),
  );
  expect(granted.scope).toBe("files:read");
});

test("asking about a delegated token is audited with both chains, and a stranger's attempt is not an introspection", async () => {
  const org = await server.newOrganization();
  const [boss, worker, stranger] = await inParallel(3, () => org.newAgent(["tokens:delegate"]));
  const { token } = await must(201, server.delegate(await server.token(boss), worker, "tokens:delegate"));
  await must(403, (await server.login(stranger)).post("oauth2/token/verify-delegation", { token }));
  await must(200, server.as(token).post("oauth2/token/verify-delegation", { token }));
  const chain = [boss.agentId, worker.agentId];
  expect(await org.events({ action: "token.introspected" })).toMatchObject([
    { metadata: { chain, actorChain: chain } },
  ]);
});

test("the rate for stops lets an agent revoke, and do nothing else", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent(["tokens:read"]);
  const login = { client_id: agent.clientId, client_secret: agent.clientSecret, token: "none" };
  const session = await server.login(agent);
  await org.change({ limits: { requestsPerMinute: 1 } });
  await must(200, session.form("token/revoke", { token: "none" }));
  await must(429, server.call("POST", "token/introspect", { form: login }));
  await must(200, server.call("POST", "token/revoke", { form: login }));
});
