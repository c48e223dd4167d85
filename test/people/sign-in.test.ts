import { decodeJwt } from "jose";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Authenticator } from "../support/authenticator.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { addPasskey, invite, newPerson, secretOf, Visitor } from "../support/people.ts";
import { server as onAnAddress } from "../support/shared.ts";

const HOUR = 3_600_000;

// Passkeys need a host name, and `__Host-` cookies need https.
let stack, server;
beforeAll(async () => ({ server } = stack = await startOwnStack({ OIDC_ISSUER: "https://id.example.com" })));
afterAll(() => stack.stop());

describe("a link", () => {
  test("says whose it is without being spent, and then works once", async () => {
    const org = await server.newOrganization({ name: "Acme" });
    const person = await invite(org, "member", { name: "Ada" });
    const look = () => must(200, new Visitor(org).post("sign-in/options", { link: secretOf(person) }));
    expect(await look()).toEqual({
      organizationName: "Acme",
      passkeys: true,
      sso: null,
      link: { kind: "invitation", email: person.email, name: "Ada", needsSso: false },
    });

    const answers = await inParallel(10, () => new Visitor(org).useLink(person));
    expect(tally(answers.map(({ status }) => status))).toEqual({ 200: 1, 400: 9 });
    const cookie = answers.find(({ status }) => status === 200).headers.get("Set-Cookie");
    expect(cookie).toMatch(
      /^__Host-agentidp-session-[\da-f]{12}=[\da-f]{76}; Max-Age=43\d{3}; Path=\/; HttpOnly; Secure; SameSite=Strict$/,
    );
    expect((await look()).link).toBeNull();
    expect(await org.events({ action: "person.signed_in" })).toMatchObject([
      { actorId: `person:${person.personId}`, metadata: { method: "link" } },
    ]);
  });

  test("gets one answer whether it is wrong, used, replaced, another organization's or a suspended person's", async () => {
    const [org, other] = await inParallel(2, () => server.newOrganization());
    const [used, replaced, suspended] = [await newPerson(org), await invite(org), await invite(org)];
    expect((await must(201, org.admin.post(`people/${replaced.personId}/sign-in-link`))).kind).toBe("invitation");
    await must(200, org.admin.patch(`people/${suspended.personId}`, { status: "suspended" }));
    const links = [{ signInUrl: "https://id.example.com/#wrong" }, used, replaced, await invite(other), suspended];
    const answers = await Promise.all(links.map((link) => must(400, new Visitor(org).useLink(link))));
    expect(new Set(answers.map((answer) => JSON.stringify(answer))).size).toBe(1);
  });

  test("from an admin is a recovery, and one's own or the operator's is not", async () => {
    const org = await server.newOrganization();
    const [person, key, peer] = [await newPerson(org, "admin"), new Authenticator(), await newPerson(org, "approver")];
    await must(201, addPasskey(person, key));
    const path = `${person.path}/sign-in-link`;
    const own = await must(201, person.api.post(path));
    const operators = await must(
      201,
      server.operator.post(`organizations/${org.id}/sign-in-link`, { email: person.email }),
    );
    expect([own.kind, operators.kind, operators.personId]).toEqual(["own", "operator", person.personId]);
    await must(200, new Visitor(org).useLink(operators));
    await must(200, new Visitor(org).usePasskey(key));
    await must(403, peer.api.post(path));
    await must(409, server.operator.post(`organizations/${org.id}/sign-in-link`, { email: peer.email }));

    const recovery = await must(201, org.admin.post(path));
    await must(401, person.api.get("me"));
    expect(await person.visitor.isSignedIn()).toBe(false);
    await must(400, new Visitor(org).usePasskey(key));
    await must(400, new Visitor(org).useLink(own));
    await must(200, new Visitor(org).useLink(recovery));
    expect(await org.events({ action: "person.recovered" })).toMatchObject([
      { actorId: org.adminClient.agentId, metadata: { person: person.party } },
    ]);
    expect(await server.sql("select from passkeys where person_id = $1", [person.personId])).toEqual([]);
  });
});

describe("a session", () => {
  test("counts only from this origin, in its own organization, and never at the API", async () => {
    const [org, hostile] = await inParallel(2, () => server.newOrganization());
    const { visitor, api } = await newPerson(org, "admin");
    const link = await invite(org);
    for (const Origin of [
      "",
      "null",
      "https://evil.example",
      "https://sub.id.example.com",
      "http://id.example.com",
      "https://id.example.com:8443",
    ]) {
      for (const [path, json] of [["session/token"], ["session/end"], ["sign-in/link", { link: secretOf(link) }]])
        expect((await must(403, visitor.post(path, json, { Origin }))).code).toBe("WRONG_ORIGIN");
    }
    const [[name, value]] = visitor.cookies;
    await must(401, server.call("GET", "me", { headers: { Cookie: `${name}=${value}`, Origin: visitor.origin } }));
    await must(401, server.as(value).get("me"));
    const elsewhere = new Visitor(hostile);
    elsewhere.cookies.set(name, value).set(name.slice(0, -12) + hostile.id.replace("-", "").slice(0, 12), value);
    expect([await elsewhere.isSignedIn(), await visitor.isSignedIn()]).toEqual([false, true]);
    await must(400, server.exchange(await org.newAgent(), api.token));
    await must(200, new Visitor(org).useLink(link));
  });

  test("is new at each sign-in, so a planted cookie wins nothing", async () => {
    const org = await server.newOrganization();
    const [planter, victim] = [await newPerson(org), new Visitor(org)];
    victim.cookies = new Map(planter.visitor.cookies);
    await must(200, victim.useLink(await invite(org, "admin")));
    expect([await planter.visitor.isSignedIn(), await victim.isSignedIn()]).toEqual([false, true]);
  });

  test("can be seen and ended by its person alone, with its tokens and what they delegated", async () => {
    const org = await server.newOrganization();
    const [person, other, phone] = [await newPerson(org, "admin"), await newPerson(org, "admin"), new Visitor(org)];
    await must(200, phone.useLink(await must(201, person.api.post(`${person.path}/sign-in-link`))));
    const phones = await phone.api();
    const link = await must(201, server.delegate(phones.token, await org.newAgent(), "agents:read"));
    expect(link.parent_chain_id).toBeNull();
    const { data } = await must(200, person.api.get("me/sessions"));
    expect(data.map(({ isCurrent, method }) => [isCurrent, method])).toEqual([
      [false, "link"],
      [true, "link"],
    ]);

    await must(404, other.api.delete(`me/sessions/${data[0].sessionId}`));
    await must(204, person.api.delete(`me/sessions/${data[0].sessionId}`));
    await must(401, phones.get("me"));
    expect([await phone.isSignedIn(), await org.isActive(link.token), await org.isActive(person.api.token)]).toEqual([
      false,
      false,
      true,
    ]);

    const copy = Object.assign(new Visitor(org), { cookies: new Map(person.visitor.cookies) });
    await must(204, person.visitor.post("session/end"));
    expect([await copy.isSignedIn(), await org.isActive(person.api.token)]).toEqual([false, false]);
  });

  test("lasts a working day, its tokens ten minutes, and a link a day", async () => {
    await using own = await startOwnStack();
    const org = await own.server.newOrganization();
    const [{ visitor, api }, early, late] = [await newPerson(org), await invite(org), await invite(org)];
    const { iat, exp, client_id } = decodeJwt(api.token);
    expect([exp - iat, client_id]).toEqual([600, "dashboard"]);
    await own.travelTo(Date.now() + 11.9 * HOUR);
    expect((await must(200, visitor.post("session/token"))).expires_in).toBeLessThanOrEqual(360);
    await own.travelTo(Date.now() + 23.9 * HOUR);
    expect(await visitor.isSignedIn()).toBe(false);
    await must(200, new Visitor(org).useLink(early));
    await own.travelTo(Date.now() + 24.1 * HOUR);
    await must(400, new Visitor(org).useLink(late));
  });
});

describe("a passkey", () => {
  test("signs its person in, in their organization only, also after a rebuild, until it is removed", async () => {
    const [org, hostile] = await inParallel(2, () => server.newOrganization());
    const [person, key] = [await newPerson(org), new Authenticator()];
    const { passkeyId } = await must(201, addPasskey(person, key));
    await must(400, new Visitor(hostile).usePasskey(key));
    await must(409, addPasskey(await newPerson(org), Object.assign(new Authenticator(), { id: key.id })));

    await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
    await org.refresh();
    const visitor = new Visitor(org);
    expect((await must(200, visitor.usePasskey(key))).personId).toBe(person.personId);
    const api = await visitor.api();
    expect((await must(200, api.get("me/passkeys"))).data).toMatchObject([
      { passkeyId, lastUsedAt: expect.any(String) },
    ]);
    await must(404, (await newPerson(org, "admin")).api.delete(`me/passkeys/${passkeyId}`));
    await must(204, api.delete(`me/passkeys/${passkeyId}`));
    await must(400, new Visitor(org).usePasskey(key));
    expect(await server.sql("select from passkeys where person_id = $1", [person.personId])).toEqual([]);
  });

  test("is refused if it is replayed, cloned, forged, unverified, or answers another origin's or organization's challenge", async () => {
    const [org, hostile] = await inParallel(2, () => server.newOrganization());
    const [person, key, visitor] = [await newPerson(org), new Authenticator(), new Visitor(org)];
    await must(201, addPasskey(person, key));
    const answer = async ({ from = visitor, origin = visitor.origin, ...changes }) => {
      const { options, state } = await must(200, from.post("sign-in/passkey/options"));
      return { state, credential: Object.assign(new Authenticator(), key, changes).get(options, origin) };
    };
    // Synced passkeys keep no count, so only the challenge stops a replay.
    const first = await answer({ counter: 0 });
    await must(200, visitor.post("sign-in/passkey", first));
    await must(400, visitor.post("sign-in/passkey", first));
    await must(200, visitor.post("sign-in/passkey", await answer({ counter: 5 })));

    key.counter = 6;
    for (const fault of [
      { counter: 5 },
      { keys: new Authenticator().keys },
      { verifiesUser: false },
      { origin: "https://evil.example" },
      { from: new Visitor(hostile) },
    ])
      await must(400, visitor.post("sign-in/passkey", await answer(fault)));
    await must(
      400,
      visitor.post("sign-in/passkey", { ...(await answer({})), credential: { id: first.credential.id } }),
    );
    await must(200, visitor.usePasskey(key));
  });

  test("is not added without user verification, with certificates, or on another session's challenge", async () => {
    const org = await server.newOrganization();
    const [person, other] = await inParallel(2, () => newPerson(org));
    const withCertificate = { fmt: "packed", attStmt: new Map([["x5c", [new Uint8Array(8)]]]) };
    for (const fault of [{ verifiesUser: false }, { attestation: withCertificate }])
      await must(400, addPasskey(person, Object.assign(new Authenticator(), fault)));
    const { options, state } = await must(200, other.api.post("me/passkeys/options"));
    await must(
      400,
      person.api.post("me/passkeys", { state, credential: new Authenticator().create(options, person.visitor.origin) }),
    );
  });

  test("is not offered where the server has only an address", async () => {
    const visitor = new Visitor(await onAnAddress.newOrganization());
    expect((await must(200, visitor.post("sign-in/options"))).passkeys).toBe(false);
    expect((await must(409, visitor.post("sign-in/passkey/options"))).message).toMatch(/localhost/);
  });
});
