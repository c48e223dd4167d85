import { setTimeout as sleep } from "node:timers/promises";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { inParallel, must, tally } from "../../support/client.ts";
import { isRevokedBy, readFeed } from "../../support/feed.ts";
import { server } from "../../support/shared.ts";

test("every kind of revocation appears once, in order, and is enough to judge a token by", async () => {
  const org = await server.newOrganization();
  const { resourceId, identifier } = await org.newResource();
  const [one, two] = [await org.newAgent(["agents:read", "files:read"]), await org.newAgent()];
  const tokens = [await server.token(one), await server.token(two), await server.token(one, { resource: identifier })];
  const start = await readFeed(org.admin);
  expect(start.entries).toEqual([]);

  await must(200, org.admin.form("token/revoke", { token: tokens[0] }));
  await must(204, org.admin.post(`agents/${two.agentId}/revoke-tokens`));
  await must(204, org.admin.delete(`resources/${resourceId}`));
  const { entries, cursor } = await readFeed(org.admin, start.cursor);
  expect(entries).toMatchObject([
    {
      type: "token",
      jti: decodeJwt(tokens[0]).jti,
      expiresAt: new Date(decodeJwt(tokens[0]).exp * 1000).toISOString(),
    },
    { type: "agent", agentId: two.agentId },
    { type: "resource", resource: identifier },
  ]);
  const fresh = await server.token(two);
  expect([...tokens, fresh].map((token) => isRevokedBy(entries, token))).toEqual([true, true, true, false]);
  expect(await readFeed(org.admin, cursor)).toEqual({ entries: [], cursor });
  expect((await readFeed(org.admin, "9000000000000000")).entries, "a cursor from the future starts over").toEqual(
    entries,
  );

  await org.change({ status: "suspended" });
  await org.change({ status: "active" });
  await org.refresh();
  expect(isRevokedBy((await readFeed(org.admin, cursor)).entries, fresh)).toBe(true);
});

test("a waiting call gets a new revocation, unless that ends its own token", async () => {
  const org = await server.newOrganization();
  const reader = await org.newAgent(["tokens:read"]);
  const [lasting, doomed] = [await server.login(reader), await server.login(reader)];
  expect((await must(200, lasting.get("revocations?wait=1"))).data).toEqual([]);

  const waiting = [lasting, doomed].map((session) => session.get("revocations?wait=25"));
  await sleep(200);
  await must(200, org.admin.form("token/revoke", { token: doomed.token }));
  expect((await must(200, waiting[0])).data).toMatchObject([{ jti: decodeJwt(doomed.token).jti }]);
  await must(401, waiting[1]);
  for (const query of ["wait=26", "after=x"]) await must(400, lasting.get(`revocations?${query}`));
});

test("it is outside the rate and the quota, but an agent may have only 100 calls waiting", async () => {
  const org = await server.newOrganization({ limits: { requestsPerMinute: 5, maxCallsPerDay: 0 } });
  // Half with a delegated token, which counts as its delegator's.
  const delegatee = await must(201, server.operator.post(`organizations/${org.id}/admin`));
  const sessions = [
    org.admin,
    server.as((await must(201, server.delegate(org.admin.token, delegatee, "tokens:read"))).token),
  ];
  const statuses = [];
  const all = inParallel(110, async (index) =>
    statuses.push((await sessions[index % 2].get("revocations?wait=25")).status),
  );
  await expect.poll(() => statuses.length, { timeout: 20_000 }).toBe(10);
  await must(200, org.admin.form("token/revoke", { token: await server.token(org.adminClient) }));
  await all;
  expect(tally(statuses)).toEqual({ 200: 100, 429: 10 });
});

test("a large cascade is one revocation, and comes out a page at a time with no token missed or repeated", async () => {
  const org = await server.newOrganization();
  const root = await server.token(org.adminClient);
  const below = [];
  await inParallel(20, async () => {
    const { token } = await must(201, server.delegate(root, org.adminClient, "tokens:delegate"));
    below.push(decodeJwt(token).jti);
    for (let count = 0; count < 54; count++)
      below.push((await must(201, server.delegate(token, org.adminClient, "tokens:delegate"))).chain_id);
  });
  const last = await server.token(org.adminClient);
  for (const token of [root, last]) await must(200, org.admin.form("token/revoke", { token }));

  expect(await must(200, org.admin.get("revocations"))).toMatchObject({ hasMore: true, data: { length: 500 } });
  const { entries } = await readFeed(org.admin);
  expect(entries.map((entry) => entry.jti).sort()).toEqual([...below, decodeJwt(root).jti, decodeJwt(last).jti].sort());
  expect(new Set(entries.map((entry) => entry.epoch)).size).toBe(2);
  expect(await org.events({ action: "token.revoked" })).toHaveLength(2);
});
