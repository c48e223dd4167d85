import { calculateJwkThumbprint, decodeJwt } from "jose";
import * as openid from "openid-client";
import { expect, test } from "vitest";
import { withServer } from "../../support/acting.ts";
import { inParallel, must, tally } from "../../support/client.ts";
import { FILE_SCOPES, OAuthClient } from "../../support/grants.ts";
import { dpopProof, newKey, registerKey } from "../../support/keys.ts";
import { newPerson } from "../../support/people.ts";
import * as providers from "../../support/providers.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";

const { addProvider, connect, holdNextRefresh, startMockProvider, startThirdParty, untilExpired } = providers;
const { withAccount, withProvider, withStaleAccount } = providers;

const ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
const outcomeOf = async (pending) => (await pending).body.error ?? "ok";

test("openid-client is sent to the person, and then gets their access token, but never the refresh token", async () => {
  const thirdParty = await startThirdParty();
  const { org, agent, provider, person } = await withProvider(server, thirdParty, { revocationEndpoint: undefined });
  const options = { execute: [openid.allowInsecureRequests] };
  const config = await openid.discovery(new URL(org.issuer), agent.clientId, agent.clientSecret, undefined, options);
  const exchange = () =>
    openid.genericGrantRequest(config, "urn:ietf:params:oauth:grant-type:token-exchange", {
      ...{ subject_token: person.token, subject_token_type: ACCESS_TOKEN, resource: provider.identifier },
    });
  await expect(exchange()).rejects.toMatchObject({
    ...{ status: 400, error: "interaction_required" },
    cause: { interaction_uri: expect.stringContaining(`${org.issuer}/${provider.path}/connect`) },
  });

  const { accountId } = await connect(person, provider);
  const tokens = await exchange();
  expect({ ...tokens }).toEqual({
    ...{ access_token: thirdParty.issued[0].access_token, token_type: "bearer", issued_token_type: ACCESS_TOKEN },
    ...{ expires_in: expect.closeTo(590, -2), scope: "openid offline_access calendar.read" },
  });
  expect(await thirdParty.ownerOf(tokens.access_token)).toBe("dana");
  await exchange();
  expect(thirdParty.refreshes).toBe(0);

  const listed = (await must(200, person.api.get("connected-accounts"))).data;
  expect(listed).toMatchObject([{ status: "connected", usedBy: [{ agentId: agent.agentId, name: "Scheduler" }] }]);
  const events = await org.events({ involving: person.party });
  const used = {
    ...{ agentId: agent.agentId, actorId: agent.agentId },
    metadata: { accountId, chain: [person.party, agent.agentId], parentJti: decodeJwt(person.token).jti },
  };
  expect(events.filter(({ action }) => action === "account.used")).toMatchObject([used, used]);
  const { access_token, refresh_token } = thirdParty.issued[0];
  for (const secret of [access_token, refresh_token])
    expect(JSON.stringify([listed, await org.events(), server.logLines()])).not.toContain(secret);
});

test("only a listed agent gets it, with a live person's token that is for its own resource", async () => {
  const world = await withAccount(server, await startMockProvider());
  const { org, agent, resource, provider, person, client, handOver } = world;
  const [listed, unlisted] = [await org.newAgent(FILE_SCOPES), await org.newAgent()];
  await must(200, org.admin.patch(provider.path, { agentIds: [agent.agentId, listed.agentId] }));
  await connect(person, provider);
  expect(await outcomeOf(handOver(person, {}, unlisted))).toBe("invalid_target");
  expect(await outcomeOf(handOver(person, {}, listed))).toBe("invalid_request");
  expect(await outcomeOf(handOver(person, {}, { ...agent, clientSecret: listed.clientSecret }))).toBe("invalid_client");
  expect(await outcomeOf(handOver(person, { resource: [provider.identifier, resource.identifier] }))).toBe(
    "invalid_target",
  );
  expect(await outcomeOf(server.requestToken(agent, { resource: provider.identifier }))).toBe("invalid_target");

  const revoked = (await client.login(person)).access_token;
  await must(200, org.admin.form("token/revoke", { token: revoked }));
  for (const token of [
    revoked,
    person.api.token,
    await server.token(listed, { resource: resource.identifier }),
    (await (await OAuthClient.register(org, await org.newResource())).login(person)).access_token,
    (await withProvider(server, await startMockProvider(), { identifier: provider.identifier })).person.token,
  ])
    expect(await outcomeOf(handOver({ token }))).toBe("invalid_request");
  expect(await org.events({ action: "account.used" })).toEqual([]);
  expect(await outcomeOf(handOver(person, {}, { ...agent, issuer: undefined }))).toBe("ok");
});

test("a server needs no proof of a person's key, and a holder must be proven and have its own", async () => {
  const { org, agent, provider, person, client, handOver } = await withAccount(server, await startMockProvider());
  const proofBy = async (key) => ({ DPoP: await dpopProof(key, "POST", `${org.issuer}/token`) });
  const bound = await must(200, client.redeem(await client.authorize(person), {}, await proofBy(newKey())));
  expect((await must(200, handOver({ token: bound.access_token }))).token_type).toBe("Bearer");

  const holder = { ...(await org.newAgent()), issuer: org.issuer };
  const [key, admin] = [await registerKey(org, holder), await newPerson(org, "admin", { scopes: FILE_SCOPES })];
  await must(200, org.admin.patch(provider.path, { agentIds: [agent.agentId, holder.agentId] }));
  await connect(admin, provider);
  const delegate = (fields) => must(201, server.delegate(admin.api.token, holder, "agents:read", fields));
  const named = await delegate();
  expect(await outcomeOf(handOver(named, {}, holder))).toBe("invalid_request");
  const proven = { token: (await must(200, server.exchange(holder, named.token))).access_token };
  expect(await outcomeOf(handOver(proven, {}, holder))).toBe("ok");
  expect(await outcomeOf(handOver(proven, {}, agent))).toBe("invalid_request");
  const withKey = await delegate({ dpop_jkt: await calculateJwkThumbprint(key.jwk) });
  expect(await outcomeOf(handOver(withKey, {}, holder))).toBe("invalid_dpop_proof");
  expect((await must(200, handOver(withKey, {}, holder, await proofBy(key)))).token_type).toBe("Bearer");
  const [last] = (await org.events({ action: "account.used", involving: admin.party })).slice(-1);
  expect(last.metadata.chain).toEqual([admin.party, holder.agentId]);
});

test("the next server in a chain can use the account, and a token that was approved for one action cannot", async () => {
  const { org, agent, payments, person, client, callOnward, approvedToken } = await withServer(server);
  const next = await org.newAgent();
  await must(200, org.admin.patch(`resources/${payments.resourceId}`, { agentId: next.agentId }));
  const provider = await addProvider(org, await startMockProvider(), { agentIds: [agent.agentId, next.agentId] });
  await connect(person, provider);
  const handOver = (as, token) => outcomeOf(server.exchange(as, token, { resource: provider.identifier }));
  const onward = await must(200, callOnward((await client.login(person)).access_token));
  expect(await handOver(next, onward.access_token)).toBe("ok");
  const [used] = await org.events({ action: "account.used", involving: person.party });
  expect(used.metadata.chain).toEqual([person.party, agent.agentId, next.agentId]);
  const approved = await approvedToken();
  for (const each of [agent, next]) expect(await handOver(each, approved)).toBe("invalid_request");
});

test("a hand-over counts as a token, and is refused over the day's limit", async () => {
  const { org, handOver } = await withAccount(server, await startMockProvider());
  const tokensToday = async () => (await must(200, org.admin.get("tiers/status"))).usage.tokensToday;
  const before = await tokensToday();
  await must(200, handOver());
  expect(await tokensToday()).toBe(before + 1);
  await org.change({ limits: { maxTokensPerDay: before + 1 } });
  await must(429, handOver());
});

test("fifty requests at once cause one refresh", async () => {
  const { org, thirdParty, handOver } = await withStaleAccount(server);
  const { arrived, release } = holdNextRefresh(thirdParty);
  const answers = inParallel(50, () => must(200, handOver()));
  await arrived;
  await must(200, org.admin.get("agents"));
  release();
  const tokens = (await answers).map(({ access_token }) => access_token);
  expect(tally(tokens)).toEqual({ [thirdParty.issued[1].access_token]: 50 });
  expect(thirdParty.refreshes).toBe(1);
  expect(await org.events({ action: "account.used" })).toHaveLength(50);
});

test("each refresh uses the token that the one before it gave", async () => {
  const { thirdParty, handOver } = await withStaleAccount(server);
  thirdParty.lifetime = 1;
  await must(200, handOver());
  thirdParty.lifetime = 600;
  await untilExpired();
  expect(await thirdParty.ownerOf((await must(200, handOver())).access_token)).toBe("dana");
  expect(thirdParty.refreshes).toBe(2);
});

test("an outage or a wrong client secret is a 503 that loses no account, and a dead token asks the person again", async () => {
  const { org, thirdParty, provider, person, handOver, accounts } = await withStaleAccount(server);
  thirdParty.isDown = true;
  const down = await handOver();
  expect([down.status, down.body.error, down.headers.get("Retry-After")]).toEqual([
    503,
    "temporarily_unavailable",
    "5",
  ]);
  thirdParty.isDown = false;
  await must(200, org.admin.patch(provider.path, { clientSecret: "wrong" }));
  expect((await must(503, handOver())).error_description).toMatch(/invalid_client/);
  await must(200, org.admin.patch(provider.path, { clientSecret: thirdParty.fields.clientSecret }));
  thirdParty.lifetime = 1;
  await must(200, handOver());

  await thirdParty.endGrant();
  await untilExpired();
  const before = thirdParty.refreshes;
  for (let times = 0; times < 3; times++) expect(await outcomeOf(handOver())).toBe("interaction_required");
  expect(thirdParty.refreshes).toBe(before + 1);
  expect(await accounts()).toMatchObject([{ status: "needs_connecting" }]);
  expect(await org.events({ action: "account.expired", involving: person.party })).toHaveLength(1);
  thirdParty.lifetime = 600;
  await connect(person, provider);
  await must(200, handOver());
});

const suspend = (org, path) => must(200, org.admin.patch(path, { status: "suspended" }));

const STOPS = {
  "the token is revoked": ({ org, person }) => must(200, org.admin.form("token/revoke", { token: person.token })),
  "the agent is suspended": ({ org, agent }) => suspend(org, `agents/${agent.agentId}`),
  "the agent is taken off the list": ({ org, provider }) => must(200, org.admin.patch(provider.path, { agentIds: [] })),
  "the person is suspended": ({ org, person }) => suspend(org, person.path),
  "the account is disconnected": ({ person, account }) => must(204, person.api.delete(account.path)),
  "the provider is deleted": ({ org, provider }) => must(204, org.admin.delete(provider.path)),
};

test("whatever ends during a refresh, the request that waited for it gets no token", async () => {
  const refusals = await Promise.all(
    Object.entries(STOPS).map(async ([name, stop]) => {
      const world = await withStaleAccount(server);
      const { arrived, release } = holdNextRefresh(world.thirdParty);
      const waiting = world.handOver();
      await arrived;
      await stop(world);
      release();
      return [name, await outcomeOf(waiting)];
    }),
  );
  expect(Object.fromEntries(refusals)).toEqual({
    "the token is revoked": "invalid_request",
    "the agent is suspended": "unauthorized_client",
    "the agent is taken off the list": "invalid_target",
    "the person is suspended": "invalid_request",
    "the account is disconnected": "interaction_required",
    "the provider is deleted": "invalid_target",
  });
});

test("tokens that arrive after their account was disconnected are revoked too", async () => {
  const gate = Promise.withResolvers();
  const mock = await startMockProvider(async ({ form }) => {
    if (form.grant_type !== "refresh_token") return { access_token: "first", refresh_token: "r1", expires_in: 1 };
    await gate.promise;
    return { access_token: "second", refresh_token: "r2" };
  });
  const world = await withAccount(server, mock);
  await untilExpired();
  const waiting = world.handOver();
  await expect.poll(() => mock.at("/token").length, EVENTUALLY).toBe(2);
  await STOPS["the account is disconnected"](world);
  gate.resolve();
  await must(400, waiting);
  const revoked = () => mock.at("/revoke").map(({ form }) => form.token);
  await expect.poll(() => revoked().sort(), EVENTUALLY).toEqual(["first", "r1", "r2", "second"]);
});

test("a suspension keeps the account for when the person is back", async () => {
  const { org, person, handOver, accounts } = await withAccount(server, await startMockProvider());
  await suspend(org, person.path);
  await must(400, handOver());
  await must(200, org.admin.patch(person.path, { status: "active" }));
  await must(400, handOver());
  expect(await accounts()).toMatchObject([{ status: "connected" }]);
});
