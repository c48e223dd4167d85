import * as fc from "fast-check";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { errorOf, PAY_SCOPES, withServer } from "../../support/acting.ts";
import { must } from "../../support/client.ts";
import { isRevokedBy, readFeed } from "../../support/feed.ts";
import { FILE_SCOPES, OAuthClient } from "../../support/grants.ts";
import { dpopProof, newKey } from "../../support/keys.ts";
import { newPerson } from "../../support/people.ts";
import { server } from "../../support/shared.ts";

const tokenOf = async (pending) => (await must(200, pending)).access_token;
const loggedIn = async ({ client, person }) => (await client.login(person)).access_token;
const change = ({ org }, { resourceId }, fields) => must(200, org.admin.patch(`resources/${resourceId}`, fields));

/** A client whose consent is remembered. */
async function assuredClient({ org, resource }) {
  const redirectUri = "https://app.example.com/callback";
  return new OAuthClient(org, { ...(await org.newAgent([], { redirectUris: [redirectUri] })), redirectUri }, resource);
}

test("the server's agent gets a token for the next API, with the person as subject and itself as actor", async () => {
  const setup = await withServer(server, { paymentsFields: { scopeDescriptions: { "pay:write": "Send money" } } });
  const { org, agent, person, client, resource, payments, callOnward } = setup;
  expect((await must(200, client.review(person))).onward).toEqual([
    {
      from: { identifier: resource.identifier, name: "Files" },
      resource: { identifier: payments.identifier, name: "Payments" },
      scopes: [
        { name: "pay:read", description: null },
        { name: "pay:write", description: "Send money" },
      ],
      isNew: true,
    },
  ]);
  const token = await loggedIn(setup);
  const claims = decodeJwt(await tokenOf(callOnward(token)));
  expect(claims).toMatchObject({
    ...{ iss: org.issuer, aud: payments.identifier, scope: "pay:read pay:write", sub: person.party },
    ...{ client_id: agent.agentId, act: { sub: agent.agentId }, unproven_actors: [] },
  });
  expect(claims.exp).toBeLessThanOrEqual(decodeJwt(token).exp);
  expect(decodeJwt(await tokenOf(callOnward(token, { scope: "pay:read files:read" }))).scope).toBe("pay:read");

  const onward = [{ from: resource.identifier, resource: payments.identifier, scopes: PAY_SCOPES }];
  expect((await must(200, person.api.get("grants"))).data[0].onward).toEqual(onward);
  const events = await org.events({ involving: person.party });
  expect(events.find(({ action }) => action === "grant.created").metadata.onward).toEqual(onward);
  expect(events.find(({ metadata }) => metadata.jti === claims.jti).metadata.chain).toEqual([
    person.party,
    agent.agentId,
  ]);
});

test("only that agent can, only to what is listed, and only with a person's token for its own resource", async () => {
  const setup = await withServer(server);
  const { org, agent, person, payments, resource, callOnward } = setup;
  const token = await loggedIn(setup);
  const other = await org.newAgent([...PAY_SCOPES, ...FILE_SCOPES]);
  expect(await errorOf(server.exchange(other, token, { resource: payments.identifier }))).toBe("invalid_request");

  const unlisted = await org.newResource({ scopes: PAY_SCOPES });
  for (const target of [
    unlisted.identifier,
    resource.identifier,
    server.url,
    [payments.identifier, unlisted.identifier],
    [],
  ])
    expect(await errorOf(callOnward(token, { resource: target }))).toBe("invalid_target");

  const elsewhere = await (await OAuthClient.register(org, await org.newResource())).login(person);
  const ofAnAgent = await server.token(other, { resource: resource.identifier });
  for (const subject of [elsewhere.access_token, ofAnAgent, person.api.token])
    expect(await errorOf(callOnward(subject))).toBe("invalid_request");

  // A person who delegates has seen no consent page.
  const admin = await newPerson(org, "admin", { scopes: [...FILE_SCOPES, ...PAY_SCOPES] });
  const link = await must(
    201,
    server.delegate(admin.api.token, other, "files:read", { resource: resource.identifier }),
  );
  expect((await must(400, callOnward(link.token))).error_description).toMatch(/not consented/);
  expect((await org.events({ action: "call.denied", agentId: agent.agentId })).length).toBeGreaterThan(3);
});

test("a token holds only what the person, the agent, the resource and the consent all have", async () => {
  const all = ["s:a", "s:b", "s:c", "s:d"];
  const org = await server.newOrganization();
  const api = await org.newResource({ scopes: all });
  const some = fc.subarray(all);
  const cases = await fc.sample(fc.record({ people: fc.tuple(some, some), agents: fc.tuple(some, some) }), {
    seed: 22,
    numRuns: 8,
  });
  cases.push({ people: [all, all], agents: [["s:a"], all] }, { people: [["s:b"], all], agents: [all, all] });
  for (const { people, agents } of cases) {
    const agent = await org.newAgent(agents[0]);
    const resource = await org.newResource({ agentId: agent.agentId, mayCall: [api.identifier] });
    const person = await newPerson(org, "member", { scopes: ["files:read", ...people[0]] });
    const client = await OAuthClient.register(org, resource);
    const tokens = await client.login(person);
    await must(200, org.admin.patch(person.path, { scopes: ["files:read", ...people[1]] }));
    await must(200, org.admin.patch(`agents/${agent.agentId}`, { scopes: agents[1] }));
    const { body } = await server.exchange(agent, await tokenOf(client.refresh(tokens)), { resource: api.identifier });
    const expected = all.filter((scope) => [...people, ...agents].every((held) => held.includes(scope)));
    expect(body.scope ?? "").toBe(expected.join(" "));
  }
});

test("a scope's name does not carry from one audience to another", async () => {
  const setup = await withServer(server);
  const { org, payments, resource, callOnward } = setup;
  const ledger = await org.newResource({ scopes: ["pay:read"] });
  await change(setup, resource, { mayCall: [payments.identifier, ledger.identifier] });
  const token = await loggedIn(setup);
  await change(setup, ledger, { scopes: PAY_SCOPES });
  const both = await must(200, callOnward(token, { resource: [payments.identifier, ledger.identifier] }));
  expect(both.scope).toBe("pay:read");
});

test("a wider list needs a new consent, and so does what was taken out and put back", async () => {
  const setup = await withServer(server);
  const { org, person, payments, resource, callOnward } = setup;
  const client = await assuredClient(setup);
  let tokens = await client.login(person);
  expect((await client.authorize(person)).wasAsked).toBe(false);
  const callTo = async ({ identifier }) => {
    tokens = await must(200, client.refresh(tokens));
    return (await callOnward(tokens.access_token, { resource: identifier })).body.error ?? "ok";
  };

  const ledger = await org.newResource({ scopes: ["pay:read"] });
  const stalePage = await must(200, client.review(person, { prompt: "consent" }));
  await change(setup, resource, { mayCall: [payments.identifier, ledger.identifier] });
  await must(200, person.visitor.post("authorize/decision", { state: stalePage.state, allow: true }));
  expect([await callTo(payments), await callTo(ledger)]).toEqual(["ok", "invalid_target"]);
  expect((await must(200, client.review(person))).onward.map(({ isNew }) => isNew)).toEqual([false, true]);
  expect((await must(200, client.review(person, { prompt: "none" }))).url).toMatch(/consent_required/);
  expect((await client.authorize(person)).wasAsked).toBe(true);
  expect(await callTo(ledger)).toBe("ok");

  const widePage = await must(200, client.review(person, { prompt: "consent" }));
  await change(setup, resource, { mayCall: [payments.identifier] });
  await must(409, person.visitor.post("authorize/decision", { state: widePage.state, allow: true }));
  await change(setup, resource, { mayCall: [payments.identifier, ledger.identifier] });
  expect([await callTo(payments), await callTo(ledger)]).toEqual(["ok", "invalid_target"]);

  await must(204, org.admin.delete(`resources/${payments.resourceId}`));
  await org.newResource({ identifier: payments.identifier, scopes: PAY_SCOPES });
  expect((await must(200, org.admin.get(`resources/${resource.resourceId}`))).mayCall).toEqual([ledger.identifier]);
  await change(setup, resource, { mayCall: [payments.identifier] });
  expect(await callTo(payments)).toBe("invalid_target");
});

test("the next server can go on too, where the page showed it, and no way leads back", async () => {
  const setup = await withServer(server);
  const { org, agent, person, client, payments, resource, callOnward } = setup;
  const ledger = await org.newResource({ name: "Ledger", scopes: ["pay:read"] });
  const second = await org.newAgent(["pay:read", ...FILE_SCOPES]);
  await change(setup, payments, { agentId: second.agentId, mayCall: [ledger.identifier, resource.identifier] });
  const { onward } = await must(200, client.review(person));
  expect(onward.map((call) => `${call.from.name} > ${call.resource.name}`)).toEqual([
    "Files > Payments",
    "Payments > Ledger",
  ]);

  const first = await tokenOf(callOnward(await loggedIn(setup)));
  const { act } = decodeJwt(await tokenOf(server.exchange(second, first, { resource: ledger.identifier })));
  expect(act).toEqual({ sub: second.agentId, act: { sub: agent.agentId } });
  expect(await errorOf(server.exchange(second, first, { resource: resource.identifier }))).toBe("invalid_target");
  expect(await errorOf(callOnward(first, { resource: ledger.identifier }))).toBe("invalid_target");
});

test("the server needs no proof of the client's key, and nobody else is spared it", async () => {
  const { org, agent, person, client, payments, callOnward } = await withServer(server);
  const proof = async (key) => ({ DPoP: await dpopProof(key, "POST", `${org.issuer}/token`) });
  const [clientKey, ownKey] = [newKey(), newKey()];
  const bound = await tokenOf(client.redeem(await client.authorize(person), {}, await proof(clientKey)));
  expect(decodeJwt(await tokenOf(callOnward(bound))).cnf).toBeUndefined();
  const onward = await tokenOf(callOnward(bound, {}, await proof(ownKey)));
  expect(decodeJwt(onward).cnf.jkt).not.toBe(decodeJwt(bound).cnf.jkt);

  const other = await org.newAgent(PAY_SCOPES);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { mayDelegateTo: [other.agentId] }));
  for (const [who, subject] of [
    [other, bound],
    [other, onward],
    [agent, onward],
  ])
    expect(await errorOf(server.exchange(who, subject, { resource: payments.identifier }))).toBe("invalid_dpop_proof");
  await must(200, callOnward(onward, {}, await proof(ownKey)));
});

const ENDINGS = {
  "the person's suspension": ({ org, person }) => org.admin.patch(person.path, { status: "suspended" }),
  "the grant's end": async ({ person }) =>
    person.api.delete(`grants/${(await person.api.get("grants")).body.data[0].grantId}`),
  "the agent's suspension": ({ org, agent }) => org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }),
  "a shorter mayCall": (setup) => change(setup, setup.resource, { mayCall: [] }),
  "the resource's change of agent": (setup) => change(setup, setup.resource, { agentId: null }),
};

test.for(Object.keys(ENDINGS))("a sub-agent's token ends with %s, also in the feed", async (ending) => {
  const setup = await withServer(server);
  const { org, agent, callOnward } = setup;
  const sub = await org.newAgent();
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { mayDelegateTo: [sub.agentId] }));
  const token = await loggedIn(setup);
  const onward = await tokenOf(callOnward(token, { scope: "pay:read" }));
  expect(await errorOf(server.exchange(sub, onward, { scope: "pay:write" }))).toBe("invalid_scope");
  const delegated = await tokenOf(server.exchange(sub, onward));
  expect(await org.isActive(delegated)).toBe(true);

  await ENDINGS[ending](setup);
  expect([await org.isActive(onward), await org.isActive(delegated)]).toEqual([false, false]);
  expect(isRevokedBy((await readFeed(org.admin)).entries, delegated)).toBe(true);
  expect((await callOnward(token)).status).toBeOneOf([400, 403]);
});

test("a resource names only what its organization has", async () => {
  const { org, resource, payments } = await withServer(server);
  const foreign = await withServer(server);
  const path = `resources/${resource.resourceId}`;
  for (const fields of [
    { agentId: foreign.agent.agentId },
    { mayCall: [foreign.payments.identifier] },
    { mayCall: [resource.identifier] },
    { mayCall: [server.url] },
    { mayCall: ["no uri"] },
  ])
    expect((await must(400, org.admin.patch(path, fields))).details.field).toBe(Object.keys(fields)[0]);
  const otherSpelling = payments.identifier.replace("example.com", "EXAMPLE.com");
  expect((await must(200, org.admin.patch(path, { mayCall: [otherSpelling] }))).mayCall).toEqual([payments.identifier]);
});
