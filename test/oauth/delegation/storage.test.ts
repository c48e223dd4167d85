import { readdirSync } from "node:fs";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { isRevokedBy, readFeed } from "../../support/feed.ts";
import { assertionForm, dpopProof, newKey, registerKey } from "../../support/keys.ts";
import { startOwnStack } from "../../support/own-stack.ts";

async function setUp(stack) {
  const org = await stack.server.newOrganization();
  const resource = (await org.newResource()).identifier;
  const agent = await org.newAgent(["tokens:delegate", "files:read"]);
  const key = await registerKey(org, agent);
  const signed = async () => ({
    form: { grant_type: "client_credentials", resource, ...(await assertionForm(key, agent.agentId, stack.url)) },
    headers: { DPoP: await dpopProof(newKey(), "POST", `${stack.url}/api/v1/token`) },
  });
  return { org, resource, agent, signed, send: (request) => stack.server.call("POST", "token", request) };
}

test("keys, proofs, resources and delegation all work with Postgres down, and survive kill -9", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const { org, resource, agent, signed, send } = await setUp(stack);
  await stack.postgres.stop();
  await stack.restart();

  const used = await signed();
  await must(200, send(used));
  const link = await must(201, server.delegate(await server.token(agent), agent, "files:read"));
  const { access_token } = await must(200, server.exchange(agent, link.token, { resource }));
  await must(200, (await server.login(agent, { scope: "openid" })).get("agent-info"));
  await stack.restart();

  await must(401, send({ ...(await signed()), form: used.form }));
  await must(400, send({ ...(await signed()), headers: used.headers }));
  expect((await must(200, org.admin.get("delegation-chains?status=active"))).total).toBe(2);
  await must(204, org.admin.delete(`delegation-chains/${link.chain_id}`));
  await stack.restart();
  expect([await org.isActive(access_token), isRevokedBy((await readFeed(org.admin)).entries, access_token)]).toEqual([
    false,
    true,
  ]);
});

test("a rebuild brings back keys and resources, and tells the feed's readers that all earlier tokens have ended", async () => {
  await using stack = await startOwnStack();
  const { org, agent, signed, send } = await setUp(stack);
  await must(204, org.admin.post(`agents/${agent.agentId}/revoke-tokens`));
  const before = (await must(200, send(await signed()))).access_token;
  const { cursor } = await readFeed(org.admin);
  await stack.wipeOrganizations();

  const after = (await must(200, send(await signed()))).access_token;
  await org.refresh();
  const { entries } = await readFeed(org.admin, cursor);
  expect([before, after].map((token) => isRevokedBy(entries, token))).toEqual([true, false]);
});

test("what has expired is swept", async () => {
  await using stack = await startOwnStack();
  const { org, agent, signed, send } = await setUp(stack);
  await must(200, send(await signed()));
  const link = await must(201, stack.server.delegate(org.admin.token, agent, "agents:read"));
  await must(204, org.admin.delete(`delegation-chains/${link.chain_id}`));
  async function countRows() {
    await stack.worker.kill();
    const directory = path.join(stack.objectsDir, "Organization");
    const counts = readdirSync(directory)
      .filter((name) => /^[0-9a-f]{64}\.sqlite$/.test(name))
      .map((name) => {
        using database = new DatabaseSync(path.join(directory, name));
        return ["replay_ids", "delegations", "revocations"].map(
          (table) => database.prepare(`select count(*) as n from ${table}`).get().n,
        );
      });
    return counts.reduce((sums, row) => sums.map((sum, index) => sum + row[index]));
  }
  expect(await countRows()).toEqual([2, 1, 1]);

  await stack.travelTo(Date.now() + 61 * 60_000);
  await org.refresh();
  expect((await must(200, org.admin.get("delegation-chains"))).data).toMatchObject([{ status: "expired" }]);
  expect((await readFeed(org.admin)).entries).toEqual([]);

  await stack.travelTo(Date.now() + 121 * 60_000);
  await org.refresh();
  await expect
    .poll(async () => (await must(200, org.admin.get("delegation-chains"))).total, { timeout: 20_000, interval: 250 })
    .toBe(0);
  expect(await countRows()).toEqual([0, 0, 0]);
});

test("A2A_ENABLED=false takes away the routes and the grant", async () => {
  await using stack = await startOwnStack({ A2A_ENABLED: "false" });
  const { server, admin } = stack;
  const session = await server.login(admin);
  for (const answer of [
    server.delegate(session.token, { agentId: admin.clientId }, "agents:read"),
    session.post("oauth2/token/verify-delegation", { token: "x" }),
    session.get("delegation-chains"),
    session.delete(`delegation-chains/${admin.clientId}`),
  ]) {
    await must(404, answer);
  }
  expect((await must(400, server.exchange(admin, session.token))).error).toBe("unsupported_grant_type");
  expect(
    (await must(200, server.call("GET", "/.well-known/oauth-authorization-server"))).grant_types_supported,
  ).not.toContainEqual(expect.stringContaining("token-exchange"));
});
