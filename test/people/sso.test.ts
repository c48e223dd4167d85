import { randomBytes, randomUUID } from "node:crypto";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { withServer } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { handIn, signInThrough, startCompanyProvider } from "../support/company-provider.ts";
import { startIssuer } from "../support/issuer.ts";
import { newKey, now } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite, newPerson, secretOf, Visitor } from "../support/people.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

const ADA = { sub: "ada", email: "ada@example.com", name: "Ada" };
const JOINING = { autoJoin: { role: "member" } };

async function withProvider(fields, on = server) {
  const [org, provider] = [await on.newOrganization(), await startCompanyProvider()];
  onTestFinished(provider.close);
  await org.newResource();
  await provider.connect(org, fields);
  const signIn = (user, body, visitor = new Visitor(org)) => signInThrough(provider, visitor, user, body);
  const sessionOf = async (user, body) => {
    const visitor = new Visitor(org);
    const { personId } = await must(200, signIn(user, body, visitor));
    return { personId, visitor, api: await visitor.api(), sid: provider.sid };
  };
  return { org, provider, signIn, sessionOf };
}

test("a provider's own reason and request id are logged, without what we sent it", async () => {
  const { org, provider, signIn } = await withProvider(JOINING);
  const logged = () =>
    server.logLines().findLast(({ event, call }) => event === "vendor.failed" && call.includes(provider.issuer));
  for (const [status, ours] of [
    [401, 400],
    [500, 503],
  ]) {
    provider.intercept = ({ url, headers }, response) => {
      const description = `Expired: ${provider.client.clientSecret}, ${headers.authorization}`;
      const body = JSON.stringify({ error: "invalid_client", error_description: description });
      const answered = { "Content-Type": "application/json", "X-Ms-Request-Id": `request-${status}` };
      return url.endsWith("/token") && response.writeHead(status, answered).end(body);
    };
    expect(JSON.stringify(await must(ours, signIn(ADA)))).not.toContain("Expired");
    await expect.poll(logged).toMatchObject({
      ...{ call: `POST ${provider.issuer}/token`, status, code: "invalid_client" },
      ...{ reason: "Expired: [hidden], Basic [hidden]", vendorRequestId: `request-${status}` },
    });
  }

  const visitor = new Visitor(org);
  const back = await provider.visit((await must(200, visitor.post("sign-in/sso", {}))).url, ADA);
  back.search += "&error=access_denied&error_description=Not+assigned";
  await must(400, handIn(visitor, back));
  await expect.poll(logged).toMatchObject({ code: "access_denied", reason: "Not assigned" });
});

describe("a person is known by issuer and sub", () => {
  test("is bound through their link or their session, and never by email", async () => {
    const { org, signIn } = await withProvider();
    const [ada, bo] = [await invite(org, "admin", { email: ADA.email }), await newPerson(org)];
    expect((await must(400, signIn(ADA))).code).toBe("SIGN_IN_FAILED");
    expect((await must(200, signIn(ADA, { link: secretOf(ada) }))).personId).toBe(ada.personId);
    await must(400, new Visitor(org).useLink(ada));
    expect((await must(200, signIn({ ...ADA, email: "new@example.com" }))).personId).toBe(ada.personId);

    await must(409, signIn(ADA, { bind: true }, bo.visitor));
    expect((await must(200, signIn({ sub: "bo" }, { bind: true }, bo.visitor))).personId).toBe(bo.personId);
    expect((await must(200, signIn({ sub: "bo" }))).personId).toBe(bo.personId);
    expect(await org.events({ action: "person.recovered" })).toEqual([]);
  });

  test("is another person with the same email, at the same issuer or another", async () => {
    const { org, sessionOf } = await withProvider(JOINING);
    const invited = await invite(org, "admin", { email: ADA.email });
    const [first, namesake] = [await sessionOf(ADA), await sessionOf({ ...ADA, sub: "other" })];
    expect(await must(200, first.api.get("me"))).toMatchObject({ email: ADA.email, name: "Ada", role: "member" });
    await using second = await startCompanyProvider();
    await second.connect(org, JOINING);
    const elsewhere = await must(200, signInThrough(second, new Visitor(org), ADA));
    expect(new Set([invited, first, namesake, elsewhere].map(({ personId }) => personId)).size).toBe(4);
  });

  test("is recovered when bound to another identity", async () => {
    const { org, signIn, sessionOf } = await withProvider();
    const earlier = await sessionOf(ADA, { link: secretOf(await invite(org)) });
    const link = await must(201, earlier.api.post(`people/${earlier.personId}/sign-in-link`));
    expect((await sessionOf({ sub: "new" }, { link: secretOf(link) })).personId).toBe(earlier.personId);
    expect(await earlier.visitor.isSignedIn()).toBe(false);
    await must(400, signIn(ADA));
    expect(await org.events({ action: "person.recovered" })).toHaveLength(1);
  });

  test("cannot join again once suspended or removed, until they are invited", async () => {
    const { org, signIn, sessionOf } = await withProvider(JOINING);
    const path = `people/${(await sessionOf(ADA)).personId}`;
    await must(200, org.admin.patch(path, { status: "suspended" }));
    await must(400, signIn(ADA));
    await must(204, org.admin.delete(path));
    await must(400, signIn(ADA));
    const again = await invite(org);
    await must(200, signIn(ADA, { link: secretOf(again) }));
    expect((await must(200, signIn(ADA))).personId).toBe(again.personId);
  });
});

test("groups add a role and scopes, which go with the membership or the setting", async () => {
  const groups = { security: { role: "admin" }, staff: { role: "auditor", scopes: ["files:read"] } };
  const { org, provider, sessionOf } = await withProvider({ ...JOINING, groups });
  const admin = await sessionOf({ ...ADA, groups: ["staff", "security", "constructor"] });
  expect(await must(200, admin.api.get("me"))).toMatchObject({
    role: "admin",
    scopes: ["files:read"],
    groups: ["security", "staff"],
  });
  expect((await must(409, admin.api.delete("sso"))).code).toBe("WOULD_LOCK_OUT");
  await must(409, admin.api.put("sso", { issuer: provider.issuer, clientId: provider.client.clientId }));

  const auditor = await sessionOf({ ...ADA, groups: "staff" });
  await must(401, admin.api.get("me"));
  expect((await must(200, auditor.api.get("me"))).role).toBe("auditor");
  await must(204, org.admin.delete("sso"));
  await must(401, auditor.api.get("me"));
  expect(await must(200, org.admin.get(`people/${auditor.personId}`))).toMatchObject({ role: "member", scopes: [] });
});

test("an admin by way of a group cannot change where groups are read from", async () => {
  const groups = { security: { role: "admin" } };
  const { provider, sessionOf } = await withProvider({ ...JOINING, groups });
  const { api } = await sessionOf({ ...ADA, groups: ["security"] });
  const setting = { issuer: provider.issuer, ...provider.client, groups };
  for (const slip of [{ groupsClaim: "grups" }, { clientId: "other" }])
    expect((await must(409, api.put("sso", { ...setting, ...slip }))).code).toBe("WOULD_LOCK_OUT");
  await must(200, api.put("sso", { ...setting, required: true }));
});

test.for([{ scopes: [] }, { scopes: [], name: "Other" }, { role: "member" }])(
  "the change %j takes a person out of a group that gives more, and the log says so",
  async (change) => {
    const groups = { security: { role: "admin", scopes: ["files:read"] } };
    const { org, sessionOf } = await withProvider({ ...JOINING, groups });
    const { personId, api } = await sessionOf({ ...ADA, groups: ["security"] });
    const after = await must(200, org.admin.patch(`people/${personId}`, change));
    expect(after).toMatchObject({ role: "member", scopes: [], groups: [] });
    await must(401, api.get("me"));
    const [{ metadata }] = await org.events({ action: "person.updated" });
    expect(metadata.changes.role?.to ?? metadata.changes.groups.to).toBeOneOf(["member", []]);
  },
);

test("a group's scope that is sent back stays the group's, and the setting can be changed while the provider is down", async () => {
  const { org, provider, sessionOf } = await withProvider({
    ...JOINING,
    groups: { staff: { scopes: ["files:read"] } },
  });
  const path = `people/${(await sessionOf({ ...ADA, groups: ["staff"] })).personId}`;
  expect((await must(200, org.admin.patch(path, { name: "A", scopes: ["files:read"] }))).scopes).toEqual([
    "files:read",
  ]);
  provider.isDown = true;
  await must(200, org.admin.put("sso", { issuer: provider.issuer, clientId: provider.client.clientId }));
  expect((await must(200, org.admin.get(path))).scopes).toEqual([]);
});

describe("someone who has taken an account over", () => {
  test("is unbound by a recovery, which can be made while the person is suspended", async () => {
    const { org, signIn, sessionOf } = await withProvider();
    const victim = await newPerson(org, "admin");
    const stolen = await must(201, victim.api.post(`${victim.path}/sign-in-link`));
    await sessionOf({ sub: "thief" }, { link: secretOf(stolen) });

    await must(200, org.admin.patch(victim.path, { status: "suspended" }));
    const link = await must(201, org.admin.post(`${victim.path}/sign-in-link`));
    await must(400, new Visitor(org).useLink(link));
    expect((await must(200, org.admin.patch(victim.path, { status: "active" }))).identity).toBeNull();
    await must(400, signIn({ sub: "thief" }));
    expect((await sessionOf(ADA, { link: secretOf(link) })).personId).toBe(victim.personId);
  });

  test("cannot make a link that outlasts the session, or a session that outlasts the provider's logout", async () => {
    const { org, provider, sessionOf } = await withProvider(JOINING);
    const linkOf = ({ api, personId }) => must(201, api.post(`people/${personId}/sign-in-link`));
    const [leaving, staying] = [await sessionOf(ADA), await sessionOf(ADA)];
    const [dead, used, unused] = [await linkOf(leaving), await linkOf(staying), await linkOf(staying)];
    await leaving.visitor.post("session/end");
    await must(400, new Visitor(org).useLink(dead));

    const derived = new Visitor(org);
    await must(200, derived.useLink(used));
    await provider.logOut(ADA.sub, staying.sid);
    expect(await derived.isSignedIn()).toBe(false);
    await must(400, new Visitor(org).useLink(unused));
  });

  test("by way of the provider is signed out when the setting goes, though an invited admin is not", async () => {
    const { org, sessionOf } = await withProvider(JOINING);
    const joined = await sessionOf({ sub: "thief" });
    const admin = await sessionOf(ADA, { link: secretOf(await invite(org, "admin")) });
    await must(204, admin.api.delete("sso"));
    expect([await joined.visitor.isSignedIn(), await admin.visitor.isSignedIn()]).toEqual([false, true]);
  });
});

test("a provider whose issuer has a character that a URL parser ignores is refused", async () => {
  const org = await server.newOrganization();
  await using provider = await startIssuer();
  const endpoints = { authorization_endpoint: `${provider.issuer}/auth`, token_endpoint: `${provider.issuer}/token` };
  for (const ending of ["\0", "\n", " "]) {
    provider.discovery = { ...endpoints, issuer: provider.issuer + ending };
    await must(400, org.admin.put("sso", { issuer: provider.issuer, clientId: "id", clientSecret: "secret" }));
  }
});

describe("a callback", () => {
  async function answerFor(visitor, provider, user = ADA) {
    return provider.visit((await must(200, visitor.post("sign-in/sso"))).url, user);
  }

  test("counts once, and only in the browser that began it", async () => {
    const { org, provider } = await withProvider(JOINING);
    const [attacker, victim] = [new Visitor(org), new Visitor(org)];
    const answer = await answerFor(attacker, provider);
    await must(400, handIn(victim, answer));
    await must(200, victim.post("sign-in/sso"));
    await must(400, handIn(victim, answer));
    // Nor does its code work under the victim's own state, for want of the PKCE verifier.
    const injected = await answerFor(victim, provider, { sub: "victim" });
    injected.searchParams.set("code", (await answerFor(new Visitor(org), provider)).searchParams.get("code"));
    await must(400, handIn(victim, injected));
    expect(await victim.isSignedIn()).toBe(false);

    await must(200, handIn(attacker, answer));
    await must(400, handIn(attacker, answer));
    expect(await org.events({ action: "person.signed_in" })).toHaveLength(1);
  });

  test("counts only at its own address, from its own issuer, under the setting that it began with", async () => {
    const [{ org, provider }, hostile] = [await withProvider(JOINING), await withProvider(JOINING)];
    expect(hostile.provider.setting.redirectUri.split("/").at(-2)).not.toBe(
      provider.setting.redirectUri.split("/").at(-2),
    );
    const visitor = new Visitor(org);
    const answer = await answerFor(visitor, provider);
    const theirs = new URL(hostile.provider.setting.redirectUri + answer.search);
    await must(400, handIn(visitor, theirs));
    await must(400, handIn(Object.assign(new Visitor(hostile.org), { cookies: visitor.cookies }), theirs));
    const mixedUp = new URL(answer);
    mixedUp.searchParams.set("iss", hostile.provider.issuer);
    await must(400, handIn(visitor, mixedUp));
    await provider.connect(org, JOINING);
    await must(400, handIn(visitor, answer));
  });

  test("says that the provider refused, or is down, and then spends no link", async () => {
    const { org, provider } = await withProvider();
    const [visitor, link] = [new Visitor(org), await invite(org)];
    const answer = await provider.visit(
      (await must(200, visitor.post("sign-in/sso", { link: secretOf(link) }))).url,
      ADA,
    );
    const denied = new URL(answer);
    denied.searchParams.set("error", "<b>no</b>");
    expect((await must(400, handIn(visitor, denied))).message).toBe("The provider answered with an error");
    provider.isDown = true;
    expect((await must(503, handIn(visitor, answer))).code).toBe("SSO_PROVIDER_UNAVAILABLE");
    provider.isDown = false;
    await must(200, new Visitor(org).useLink(link));
  });
});

describe("the setting", () => {
  test("is refused unless its issuer's document is usable, and never shows or moves its secret", async () => {
    const { org, provider } = await withProvider();
    await using other = await startIssuer();
    const put = (fields) => org.admin.put("sso", { ...provider.client, issuer: provider.issuer, ...fields });
    for (const discovery of [
      {},
      { authorization_endpoint: "javascript:alert(1)" },
      { issuer: "https://login.example/{tenantid}" },
    ]) {
      other.discovery = { token_endpoint: other.url, ...discovery };
      expect((await must(400, put({ issuer: other.issuer }))).details.field).toBe("issuer");
    }
    await must(400, put({ issuer: org.issuer }));
    await must(400, put({ groups: { staff: { scopes: ["unknown"] } } }));
    other.discovery = { token_endpoint: other.url, authorization_endpoint: "http://localhost:1/in" };
    expect((await must(400, put({ issuer: other.issuer, clientSecret: undefined }))).details.field).toBe(
      "clientSecret",
    );
    await must(200, put({ clientSecret: undefined, required: true }));

    const stored = await server.sql("select * from sso_settings where organization_id = $1", [org.id]);
    expect(JSON.stringify([await must(200, org.admin.get("sso")), await org.events(), stored])).not.toContain("s3cret");
    await must(200, put({ issuer: other.issuer }));
    expect((await must(200, new Visitor(org).post("sign-in/options"))).sso.host).toBe("localhost:1");
    other.discovery.authorization_endpoint = "http://localhost:2/in";
    expect((await must(400, new Visitor(org).post("sign-in/sso"))).message).toMatch(/another host/);
  });

  test("that requires it holds others at once, and admins once it has worked for one, bar a rescue link", async () => {
    const { org, provider, signIn } = await withProvider();
    const [member, admin] = [await newPerson(org), await newPerson(org, "admin")];
    await provider.connect(org, { required: true, clientSecret: "mistyped" });
    const [invited, invitedAdmin] = [await invite(org), await invite(org, "admin")];
    expect((await must(403, new Visitor(org).useLink(invited))).code).toBe("SSO_REQUIRED");
    expect((await must(400, signIn(ADA, { link: secretOf(invited) }))).code).toBe("SSO_PROVIDER_ERROR");
    expect([await member.visitor.isSignedIn(), await admin.visitor.isSignedIn()]).toEqual([false, true]);

    await provider.connect(org, { required: true });
    await must(200, signIn(ADA, { link: secretOf(invited) }));
    expect(await admin.visitor.isSignedIn()).toBe(true);
    await must(200, signIn({ sub: "first admin" }, { link: secretOf(await invite(org, "admin")) }));
    expect(await admin.visitor.isSignedIn()).toBe(false);
    await must(403, new Visitor(org).useLink(invitedAdmin));

    const recover = ({ path }) => must(201, org.admin.post(`${path}/sign-in-link`));
    await must(403, new Visitor(org).useLink(await recover(member)));
    await must(200, admin.visitor.useLink(await recover(admin)));
    await must(204, (await admin.visitor.api()).delete("sso"));
    expect((await org.events({ action: "person.signed_in" })).at(-1).metadata.bypassedSso).toBe(true);
  });

  test("outlasts a new encryption key and a rebuild, and works with Postgres down", async () => {
    const [old, fresh] = [randomBytes(32).toString("hex"), randomBytes(32).toString("hex")];
    await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true", ENCRYPTION_KEY: old });
    const { org, provider, sessionOf } = await withProvider(JOINING, stack.server);
    const { personId } = await sessionOf(ADA);
    await stack.restart({ ENCRYPTION_KEY: fresh, ENCRYPTION_KEY_PREVIOUS: old });
    await stack.server.token(org.adminClient);
    await must(200, stack.server.operator.post("keys/reseal"));
    await stack.restart({ ENCRYPTION_KEY: fresh, ENCRYPTION_KEY_PREVIOUS: "" });
    await sessionOf(ADA);
    await must(204, stack.server.operator.post(`organizations/${org.id}/rebuild`));
    await stack.postgres.stop();
    const session = await sessionOf(ADA);
    expect(session.personId).toBe(personId);
    await provider.logOut(ADA.sub, session.sid);
    expect(await session.visitor.isSignedIn()).toBe(false);
  });
});

test("back-channel logout ends the sessions that it names, and nothing else passes for it", async () => {
  const { provider, sessionOf } = await withProvider(JOINING);
  const [laptop, phone, tablet, other] = [
    await sessionOf(ADA),
    await sessionOf(ADA),
    await sessionOf(ADA),
    await sessionOf({ sub: "bo" }),
  ];
  const live = () =>
    Promise.all([laptop, phone, tablet, other].map(async ({ api }) => (await api.get("me")).status === 200));
  const send = (logout_token) =>
    server.call("POST", new URL(provider.setting.backchannelLogoutUri).pathname, { form: { logout_token } });
  const events = { "http://schemas.openid.net/event/backchannel-logout": {} };
  const token = (claims, key) =>
    provider.sign(
      {
        iss: provider.issuer,
        aud: provider.client.clientId,
        iat: now(),
        jti: randomUUID(),
        sub: ADA.sub,
        events,
        ...claims,
      },
      key,
    );

  const faults = [
    { aud: "other" },
    { iss: `${provider.issuer}/other` },
    { events: {} },
    { events: undefined },
    { nonce: "n" },
    { sub: undefined },
    { jti: undefined },
    { iat: now() - 700 },
    { exp: now() - 1 },
  ];
  for (const forged of [...faults.map((claims) => token(claims)), token({}, newKey("RS256")), "junk"])
    await must(400, send(await forged));
  expect(await live()).toEqual([true, true, true, true]);

  await provider.logOut(ADA.sub, laptop.sid);
  expect(await live()).toEqual([false, true, true, true]);
  await must(200, send(await token({ sub: undefined, sid: phone.sid })));
  expect(await live()).toEqual([false, false, true, true]);
  const forAll = await token({});
  await must(200, send(forAll));
  expect(await live()).toEqual([false, false, false, true]);
  const later = await sessionOf(ADA);
  await must(400, send(forAll));
  expect(await later.visitor.isSignedIn()).toBe(true);
});

test("under a policy that limits a sign-in's age, the provider is asked for a new one, and its word on that counts", async () => {
  const { org, request, decide } = await withServer(server);
  const provider = await startCompanyProvider();
  onTestFinished(provider.close);
  await provider.connect(org, { autoJoin: { role: "member", scopes: ["pay:write"] } });
  const visitor = new Visitor(org);
  const maxAge = async () =>
    new URL((await must(200, visitor.post("sign-in/sso", {}))).url).searchParams.get("max_age");
  expect(await maxAge()).toBeNull();
  await must(200, org.admin.put("approval-policy", { maxSignInAgeSeconds: 300 }));
  expect(await maxAge()).toBe("0");

  const user = { sub: "ada", email: "ada@example.com" };
  await must(200, signInThrough(provider, visitor, { ...user, signedInAt: Math.floor(Date.now() / 1000) - 3_600 }));
  await request({ login_hint: user.email });
  const [approval] = (await must(200, (await visitor.api()).get("approvals"))).data;
  await must(403, decide(approval, true, { visitor }));
  await must(200, signInThrough(provider, visitor, user));
  await must(204, decide(approval, true, { visitor }));
});

test("a binding that waits for its turn does not outlast a recovery", async () => {
  const { org, signIn } = await withProvider();
  const stolen = await newPerson(org);
  const blocker = new pg.Client(server.databaseUrl);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query("begin");
  await blocker.query("select 1 from people where person_id = $1 for update", [stolen.personId]);
  const earlierChange = org.admin.patch(stolen.path, { name: "Slow" });
  const blocked = "select 1 from pg_stat_activity where $1 = any(pg_blocking_pids(pid))";
  await expect.poll(() => server.sql(blocked, [blocker.processID]), EVENTUALLY).not.toEqual([]);

  // The link is spent just before the binding starts to wait.
  const link = secretOf(await must(201, stolen.api.post(`${stolen.path}/sign-in-link`)));
  const binding = signIn({ sub: "thief" }, { link });
  const isSpent = async () => (await new Visitor(org).post("sign-in/sso", { link })).status !== 200;
  await expect.poll(isSpent, EVENTUALLY).toBe(true);
  const recovery = org.admin.post(`${stolen.path}/sign-in-link`);
  await expect.poll(() => stolen.visitor.isSignedIn(), EVENTUALLY).toBe(false);
  await blocker.query("rollback");
  await Promise.all([earlierChange, must(201, recovery)]);

  expect((await must(400, binding)).code).toBe("SIGN_IN_FAILED");
  expect((await must(200, org.admin.get(stolen.path))).identity).toBeNull();
});
