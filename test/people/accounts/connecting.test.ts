import { expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { handIn } from "../../support/company-provider.ts";
import { newPerson, Visitor } from "../../support/people.ts";
import * as providers from "../../support/providers.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";

const { addProvider, connect, consentAt, holdNextRefresh, startMockProvider, startThirdParty } = providers;
const { withAccount, withProvider, withStaleAccount } = providers;

const codeOf = async (pending) => (await pending).body.code;

test("the link names its person and holds no secret, and no one else can use it", async () => {
  const world = await withProvider(server, await startMockProvider(), { organization: { name: "Acme" } });
  const { org, provider, agent, person, handOver } = world;
  const { personId, email } = person;
  const { interaction_uri: uri } = await must(400, handOver());
  expect(uri).toBe(`${org.issuer}/${provider.path}/connect?person=${personId}`);
  expect((await must(200, person.api.get("me/providers"))).data).toMatchObject([{ name: "Mock", connectUrl: uri }]);

  const review = await must(200, person.visitor.post(`${provider.path}/review`, { personId }));
  expect(review).toMatchObject({
    ...{ organizationName: "Acme", person: { email }, isConnected: false },
    offer: { host: new URL(provider.tokenEndpoint).host, agents: [{ agentId: agent.agentId, name: "Scheduler" }] },
  });
  const outsider = await newPerson(await server.newOrganization());
  const withOthersCookie = Object.assign(new Visitor(org), { cookies: outsider.visitor.cookies });
  const colleague = await newPerson(org);
  for (const [step, body] of Object.entries({
    review: { personId },
    connect: { personId, version: review.offer.version },
  })) {
    const path = `${provider.path}/${step}`;
    expect(await codeOf(colleague.visitor.post(path, body))).toBe("LINK_FOR_ANOTHER_PERSON");
    expect(await codeOf(withOthersCookie.post(path, body))).toBe("NOT_SIGNED_IN");
    expect(await codeOf(person.visitor.post(path, body, { Origin: "https://elsewhere.example" }))).toBe("WRONG_ORIGIN");
  }
  expect(await codeOf(outsider.visitor.post(`${provider.path}/review`, {}))).toBe("PROVIDER_NOT_FOUND");
});

test("an answer counts once, at its own provider's address, in the browser and the session that began it", async () => {
  const mock = await startMockProvider();
  const { org, provider, person, accounts } = await withProvider(server, mock);
  const [colleague, second] = [await newPerson(org), await addProvider(org, mock, { identifier: "urn:second" })];
  await consentAt(colleague, provider);
  const url = await consentAt(person, provider);
  const cookieOf = ({ cookies }, purpose) => [...cookies].find(([name]) => name.includes(purpose));
  const browserWith = (...cookies) => Object.assign(new Visitor(org), { cookies: new Map(cookies) });
  const otherSession = new Visitor(org);
  await otherSession.useLink(await must(201, person.api.post(`${person.path}/sign-in-link`)));

  for (const [visitor, at] of [
    [colleague.visitor, url],
    [otherSession, url],
    [browserWith(cookieOf(colleague.visitor, "session"), cookieOf(person.visitor, "connect")), url],
    [browserWith(cookieOf(otherSession, "session"), cookieOf(person.visitor, "connect")), url],
    [person.visitor, new URL(second.redirectUri + url.search)],
    [person.visitor, new URL(`${provider.redirectUri}?code=made-up&state=wrong`)],
  ])
    expect(await codeOf(handIn(visitor, at))).toBe("CONNECT_OUTDATED");
  expect(mock.requests).toEqual([]);

  const answers = await Promise.all([handIn(person.visitor, url), handIn(person.visitor, url)]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(mock.requests).toHaveLength(1);
  expect(await accounts()).toMatchObject([{ personId: person.personId }]);
});

test("what the page showed is what is connected: an agent that is added meanwhile starts it again", async () => {
  const { org, provider, agent, person, accounts } = await withProvider(server, await startMockProvider());
  const { offer } = await must(200, person.visitor.post(`${provider.path}/review`, {}));
  const url = await consentAt(person, provider);
  await must(200, org.admin.patch(provider.path, { agentIds: [agent.agentId, (await org.newAgent()).agentId] }));
  await must(
    409,
    person.visitor.post(`${provider.path}/connect`, { personId: person.personId, version: offer.version }),
  );
  await must(409, handIn(person.visitor, url));
  expect(await accounts()).toEqual([]);
});

test("a refusal, another issuer's answer, a wrong secret or an outage connects nothing, and spares the account", async () => {
  const thirdParty = await startThirdParty();
  const { org, provider, person, handOver } = await withAccount(server, thirdParty, { issuer: thirdParty.url });
  async function attempt(edit = () => {}) {
    const url = await consentAt(person, provider);
    await edit(url.searchParams);
    const { status, body } = await handIn(person.visitor, url);
    return `${status} ${body.message}`;
  }
  expect(await attempt((query) => query.set("iss", "https://other.example"))).toMatch(/^400 .*"iss"/);
  expect(await attempt((query) => query.delete("iss"))).toMatch(/^400 .*"iss"/);
  expect(await attempt((query) => query.delete("code"))).toMatch(/^400 .*code/);
  expect(await attempt((query) => query.set("code", "made-up"))).toBe("400 The provider answered with invalid_grant");
  expect(await attempt(() => (thirdParty.isDown = true))).toMatch(/^503 The provider could not be reached/);
  Object.assign(thirdParty, { isDown: false, refuses: true });
  expect(await attempt()).toBe("400 The provider answered with access_denied");
  thirdParty.refuses = false;
  await must(200, org.admin.patch(provider.path, { clientSecret: "wrong" }));
  expect(await attempt()).toBe("400 The provider answered with invalid_client");
  expect(await thirdParty.ownerOf((await must(200, handOver())).access_token)).toBe("dana");
});

const ENDINGS = {
  disconnected: ({ person, account }) => must(204, person.api.delete(account.path)),
  person_removed: ({ org, person }) => must(204, org.admin.delete(person.path)),
  person_recovered: ({ org, person }) => must(201, org.admin.post(`${person.path}/sign-in-link`)),
  provider_deleted: ({ org, provider }) => must(204, org.admin.delete(provider.path)),
  rebuilt: async ({ org }) => {
    await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
    await org.refresh();
  },
};

test.for(Object.keys(ENDINGS))("%s: the account ends, and the provider revokes its tokens", async (reason) => {
  const thirdParty = await startThirdParty();
  const world = await withAccount(server, thirdParty);
  const { org, person, handOver, accounts } = world;
  const { access_token: handedOver } = await must(200, handOver());
  await ENDINGS[reason](world);
  await must(400, handOver());
  expect(await accounts()).toEqual([]);
  const events = async () =>
    (await org.events({ involving: person.party })).filter(({ action }) => action.startsWith("account.")).slice(2);
  await expect.poll(events, EVENTUALLY).toMatchObject([
    { action: "account.disconnected", metadata: { reason } },
    { action: "account.revoked", outcome: "success" },
  ]);
  expect([await thirdParty.ownerOf(handedOver), await thirdParty.isLive(thirdParty.issued[0])]).toEqual([
    undefined,
    false,
  ]);
});

test("people see and disconnect only their own accounts, and an admin anyone's", async () => {
  const { org, provider, person, account, newUser, handOver } = await withAccount(server, await startMockProvider());
  const other = await newUser();
  const { accountId } = await connect(other, provider);
  const idsFor = async (api, query = "") =>
    (await must(200, api.get(`connected-accounts${query}`))).data.map((each) => each.accountId);
  expect(await idsFor(other.api)).toEqual([accountId]);
  expect(await idsFor(org.admin, `?providerId=${provider.providerId}`)).toEqual([accountId, account.accountId]);
  expect(await idsFor(org.admin, `?personId=${person.personId}`)).toEqual([account.accountId]);
  await must(403, other.api.get(`connected-accounts?personId=${person.personId}`));
  await must(403, other.api.delete(account.path));
  await must(204, org.admin.delete(account.path));
  await must(404, org.admin.delete(account.path));
  await must(200, handOver(other));
});

test("connecting again keeps the earlier tokens from being revoked, until the account is disconnected", async () => {
  const thirdParty = await startThirdParty();
  const { org, provider, person, account, handOver } = await withAccount(server, thirdParty);
  thirdParty.user = "dana at work";
  expect((await connect(person, provider)).accountId).toBe(account.accountId);
  expect(await thirdParty.ownerOf((await must(200, handOver())).access_token)).toBe("dana at work");
  await org.events();
  const live = () => Promise.all(thirdParty.issued.map(thirdParty.isLive));
  expect(await live()).toEqual([true, true]);
  await must(204, person.api.delete(account.path));
  await expect.poll(live, EVENTUALLY).toEqual([false, false]);
});

test("a person who is recovered while the provider answers gets no account, and its tokens are revoked", async () => {
  const thirdParty = await startThirdParty();
  const world = await withProvider(server, thirdParty);
  const url = await consentAt(world.person, world.provider);
  const { arrived, release } = holdNextRefresh(thirdParty);
  const finishing = handIn(world.person.visitor, url);
  await arrived;
  await ENDINGS.person_recovered(world);
  release();
  await must(401, finishing);
  expect(await world.accounts()).toEqual([]);
  await expect.poll(() => thirdParty.isLive(thirdParty.issued[0]), EVENTUALLY).toBe(false);
});

test("a refresh that is overtaken by connecting again does not replace the new tokens", async () => {
  const { thirdParty, provider, person, handOver } = await withStaleAccount(server);
  const { arrived, release } = holdNextRefresh(thirdParty);
  const waiting = handOver();
  await arrived;
  thirdParty.user = "dana at work";
  await connect(person, provider);
  release();
  for (const answer of [waiting, handOver()])
    expect(await thirdParty.ownerOf((await must(200, answer)).access_token)).toBe("dana at work");
});
