import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { inParallel, must, tally } from "../../support/client.ts";
import { dpopProof, newKey } from "../../support/keys.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

const ALONE = { scope: "tokens:read" };
/** All logins come from one address, as those of a Worker's isolates do. */
const FROM = { "X-Test-Address": "192.0.2.7" };
const statuses = async (count, work) => tally((await inParallel(count, work)).map((answer) => answer.status));

/** The agents have a rate of 3 a minute. */
async function withGuard(on = server, scopes = ["tokens:read"], fields = {}, defaults = undefined) {
  const org = await on.newOrganization();
  const [guard, peer] = [await org.newAgent(scopes, fields), await org.newAgent(["tokens:read"])];
  const second = await must(201, org.admin.post(`agents/${guard.agentId}/credentials`));
  if (defaults) await must(200, org.admin.put("agent-limits", defaults));
  // Reading the log ships it, which leaves no backlog.
  await org.events();
  await org.change({ limits: { requestsPerMinute: 3 } });
  const logIn = (form, who = guard) => on.requestToken(who, form, FROM);
  const logInWithNewKey = async (who = guard) =>
    on.requestToken(who, ALONE, { ...FROM, DPoP: await dpopProof(newKey(), "POST", `${on.url}/api/v1/token`) });
  return { org, guard, second, peer, logIn, logInWithNewKey };
}

test("past its rate, a released verifier gets its last token again, which costs no event", async () => {
  const { org, guard, logIn } = await withGuard();
  const answers = await inParallel(30, () => must(200, logIn()));
  const ids = new Set(answers.map(({ access_token }) => decodeJwt(access_token).jti));
  const again = await must(200, logIn());
  expect(again.expires_in).toBeLessThanOrEqual(decodeJwt(again.access_token).exp - Date.now() / 1000 + 2);
  await must(200, server.as(again.access_token).get("revocations"));
  await must(429, server.as(again.access_token).get("agent-info"));

  await org.change({ limits: { requestsPerMinute: null } });
  const events = await org.events({ action: "token.issued", agentId: guard.agentId });
  expect([ids.size, new Set(events.map(({ metadata }) => metadata.jti))]).toEqual([3, ids]);
});

test("a token is not given again once it is revoked, or to another secret, issuer, address or key", async () => {
  const { org, guard, second, logIn, logInWithNewKey } = await withGuard();
  await inParallel(3, () => logIn());
  const idOf = async (pending) => decodeJwt((await must(200, pending)).access_token).jti;
  for (const other of [
    () => logIn({}, second),
    () => logIn({}, { ...guard, issuer: org.issuer }),
    () => server.requestToken(guard),
    logInWithNewKey,
    async () => (await must(204, org.admin.post(`agents/${guard.agentId}/revoke-tokens`)), logIn()),
  ]) {
    const last = await idOf(logIn());
    expect(await idOf(other())).not.toBe(last);
  }
  await must(401, logIn({}, { ...guard, clientSecret: "wrong" }));
  await must(200, org.admin.patch(`agents/${guard.agentId}`, { scopes: [] }));
  await must(429, logIn(ALONE));
  await must(200, org.admin.patch(`agents/${guard.agentId}`, { status: "suspended" }));
  await must(403, logIn(ALONE));
});

test("the reserve gives nothing but tokens:read", async () => {
  const { guard, logIn } = await withGuard(server, ["tokens:read", "agents:read"]);
  await inParallel(3, () => logIn());
  const { access_token } = await must(200, logIn(ALONE));
  for (const form of [{}, { scope: "tokens:read agents:read" }, { scope: "tokens:read openid" }])
    await must(429, logIn(form));
  await must(429, logIn({ ...ALONE, resource: "https://files.example.com" }));
  await must(429, server.exchange(guard, access_token, ALONE));
});

test("an agent's own rate leaves no reserve, and the default limits leave no new token", async () => {
  const limited = await withGuard(server, undefined, { limits: { requestsPerMinute: 2 } });
  expect(await statuses(6, () => limited.logIn())).toEqual({ 200: 2, 429: 4 });
  for (const defaults of [{ requestsPerMinute: 60 }, { maxTokensPerDay: 60 }]) {
    const { logIn, logInWithNewKey } = await withGuard(server, undefined, {}, defaults);
    expect(await statuses(6, () => logIn())).toEqual({ 200: 6 });
    await must(429, logInWithNewKey());
  }
});

test("a reserve ends, is one agent's alone, and cannot fill the journal or hold up a stop", async () => {
  await using stack = await startOwnStack({ JOURNAL_MAX_BACKLOG: "200" }, (source) =>
    source.replace("RESERVE_PER_MINUTE = 1e3", "RESERVE_PER_MINUTE = 40"),
  );
  const { org, guard, peer, logIn, logInWithNewKey } = await withGuard(stack.server);
  await stack.postgres.stop();
  const bound = await statuses(40, () => logInWithNewKey());
  expect(bound[200]).toBeGreaterThan(3);
  expect(bound[200]).toBeLessThanOrEqual(20);
  expect(bound[200] + bound[429]).toBe(40);

  expect(await statuses(50, () => logIn({}, peer))).toEqual({ 200: 43, 429: 7 });
  await org.refresh();
  await must(200, org.admin.patch(`agents/${guard.agentId}`, { status: "suspended" }));
});

test("new tokens from the reserve are counted by the hour, through a restart, and for each agent", async () => {
  await using stack = await startOwnStack({}, (source) =>
    source.replace("NEW_TOKENS_PER_HOUR = 1e3", "NEW_TOKENS_PER_HOUR = 5"),
  );
  const hour = Math.ceil(Date.now() / 3_600_000) * 3_600_000;
  await stack.travelTo(hour);
  const { guard, peer, logIn } = await withGuard(stack.server);
  const inNewWays = (who) =>
    statuses(12, (index) => stack.server.requestToken(who, ALONE, { "User-Agent": `way ${index}` }));
  expect([await inNewWays(guard), await inNewWays(peer)]).toEqual(Array(2).fill({ 200: 8, 429: 4 }));

  await stack.travelTo(hour + 600_000);
  // The last token is still given again.
  expect(await statuses(6, () => logIn())).toEqual({ 200: 6 });
  expect(await inNewWays(guard)).toEqual({ 429: 12 });
  await stack.travelTo(hour + 3_600_000);
  expect(await inNewWays(guard)).toEqual({ 200: 8, 429: 4 });
});
