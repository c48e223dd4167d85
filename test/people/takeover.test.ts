// What one person, or whoever has their session, can do by combining the ways to sign in.
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { withServer } from "../support/acting.ts";
import { Authenticator } from "../support/authenticator.ts";
import { must } from "../support/client.ts";
import { signInThrough, startCompanyProvider } from "../support/company-provider.ts";
import { OAuthClient } from "../support/grants.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { addPasskey, invite, newPerson, secretOf, Visitor } from "../support/people.ts";

const MINUTE = 60_000;
const CLI = { clientId: "agentidp-cli" };

let stack, server;
beforeAll(async () => {
  ({ server } = stack = await startOwnStack({ OIDC_ISSUER: "https://id.example.com", ALLOW_PRIVATE_URLS: "true" }));
});
afterAll(() => stack.stop());

const ownLink = async ({ visitor, path }) => must(201, (await visitor.api()).post(`${path}/sign-in-link`));

async function inAnotherBrowser(org, person, link) {
  const visitor = new Visitor(org);
  await must(200, visitor.useLink(link ?? (await ownLink(person))));
  return { ...person, visitor, api: await visitor.api() };
}

async function withProvider(org, fields) {
  const provider = await startCompanyProvider();
  onTestFinished(provider.close);
  await provider.connect(org, fields);
  return provider;
}

/** How many of the answers to these calls are 200, when the others are 429. */
async function admittedOf(count, call) {
  const statuses = [];
  for (let index = 0; index < count; index++) statuses.push((await call(index)).status);
  expect(statuses.filter((status) => status !== 200 && status !== 429)).toEqual([]);
  return statuses.filter((status) => status === 200).length;
}

test("one person cannot fill the audit log and the feed by signing in, nor use that to keep anyone out", async () => {
  const org = await server.newOrganization();
  const [person, other, key] = [await newPerson(org), await newPerson(org), new Authenticator()];
  await must(201, addPasskey(person, key));
  const visitor = new Visitor(org);
  expect(await admittedOf(32, () => visitor.usePasskey(key))).toBe(30);
  await inAnotherBrowser(org, other);

  const links = await admittedOf(32, async () => visitor.useLink(await ownLink({ ...person, visitor })));
  expect(links).toBe(30);
  await inAnotherBrowser(org, person, await must(201, org.admin.post(`${person.path}/sign-in-link`)));
});

test("more sessions give a person no more authorization requests", async () => {
  const org = await server.newOrganization();
  const person = await newPerson(org);
  const browsers = [person, await inAnotherBrowser(org, person)];
  const cli = new OAuthClient(org, CLI);
  const { state } = await must(200, cli.review(person, { scope: undefined }));
  const { state: second } = await must(200, cli.review(browsers[1], { scope: undefined }));
  expect(await admittedOf(62, (index) => cli.review(browsers[index % 2], { scope: undefined }))).toBe(58);
  const allow = (index) =>
    browsers[index % 2].visitor.post("authorize/decision", { state: [state, second][index % 2], allow: true });
  expect(await admittedOf(62, allow)).toBe(60);
});

test("a passkey does not sign in as another person than the one that it was made for", async () => {
  const org = await server.newOrganization();
  const [victim, thief, key] = [await newPerson(org), await newPerson(org), new Authenticator()];
  // Without attestation, anyone who knows a passkey's id and public key can add it as their own.
  await must(201, addPasskey(thief, key));
  key.userHandle = Buffer.from(victim.personId).toString("base64url");
  await must(400, new Visitor(org).usePasskey(key));
});

// These two move the clock, and so come last.
test("a session that is no longer new cannot make itself meet the approval policy", async () => {
  const { org, person, client, request, decide } = await withServer(server);
  const [provider, key] = [await withProvider(org), new Authenticator()];
  const colleague = await newPerson(org);
  await must(201, addPasskey(person, key));
  await stack.travelTo(Date.now() + 11 * MINUTE);
  person.api = await person.visitor.api();
  await must(201, addPasskey({ ...colleague, api: await colleague.visitor.api() }, new Authenticator()));

  await must(200, org.admin.put("approval-policy", { maxSignInAgeSeconds: 300, signInMethods: ["link", "passkey"] }));
  const [asked, linked] = [await request(), await inAnotherBrowser(org, person)];
  const linkedAgain = await inAnotherBrowser(org, linked);
  for (const stolen of [person, linked, linkedAgain]) {
    expect.soft((await decide(asked, true, stolen)).body?.code).toBe("SIGN_IN_AGAIN");
    expect.soft((await client.review(stolen, { prompt: "login" })).body.code).toBe("SIGN_IN_AGAIN");
    expect.soft((await stolen.api.post("me/passkeys/options")).body.code).toBe("SIGN_IN_AGAIN");
  }
  const link = secretOf(await ownLink(person));
  for (const binding of [{ link }, { bind: true }])
    expect
      .soft((await signInThrough(provider, person.visitor, { sub: "thief" }, binding)).body.code)
      .toBe("SIGN_IN_AGAIN");
  expect((await must(200, org.admin.get(person.path))).identity).toBeNull();

  await must(200, person.visitor.usePasskey(key));
  await must(204, decide(asked, true));
  await must(201, addPasskey(await inAnotherBrowser(org, person), new Authenticator()));
  await must(200, signInThrough(provider, person.visitor, { sub: "owner" }, { bind: true }));
  await must(200, signInThrough(provider, new Visitor(org), { sub: "new" }, { link: secretOf(await invite(org)) }));
});

test("where company sign-in is required, the CLI keeps a group's role no longer than a session would", async () => {
  await stack.travelTo(Date.now());
  const org = await server.newOrganization();
  const groups = { security: { role: "approver" } };
  const provider = await withProvider(org, { required: true, autoJoin: { role: "auditor" }, groups });
  const cli = new OAuthClient(org, CLI);
  const [inGroup, inNone] = [{ visitor: new Visitor(org) }, { visitor: new Visitor(org) }];
  await must(200, signInThrough(provider, inGroup.visitor, { sub: "ada", groups: ["security"] }));
  await must(200, signInThrough(provider, inNone.visitor, { sub: "bo", groups: [] }));
  const logins = [await cli.login(inGroup, { scope: undefined }), await cli.login(inNone, { scope: undefined })];
  const editor = await OAuthClient.register(org);
  const ofEditor = await editor.login(inGroup, { scope: "openid" });
  const refreshed = await must(200, cli.refresh(logins[0]));
  expect(refreshed.scope).toContain("access:approve");

  await stack.travelTo(Date.now() + 12.1 * 60 * MINUTE);
  expect((await must(400, cli.refresh(refreshed))).error).toBe("invalid_grant");
  await must(200, cli.refresh(logins[1]));
  await must(200, editor.refresh(ofEditor));
});
