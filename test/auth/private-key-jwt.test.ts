import { generateKeyPairSync, randomUUID } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { inParallel, must, tally } from "../support/client.ts";
import { assertionForm, newKey, now, registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";

let org, agent, key;
beforeAll(async () => {
  org = await server.newOrganization();
  agent = await org.newAgent();
  await registerKey(org, agent);
  key = await registerKey(org, agent);
});

const send = (form) => server.call("POST", "token", { form: { grant_type: "client_credentials", ...form } });
const logIn = async (claims, header, form) =>
  send({ ...(await assertionForm(key, agent.agentId, server.url, claims, header)), ...form });

test("an assertion is taken in all the forms that clients send", async () => {
  const answers = await Promise.all([
    logIn(),
    logIn({ aud: `${server.url}/` }),
    logIn({ aud: `${server.url}/api/v1/token` }),
    logIn({ aud: ["https://other.example", server.url] }),
    logIn({ exp: now() + 3600, iat: now() + 30, nbf: now() + 30 }),
    logIn({}, { kid: key.keyId, typ: "JWT" }),
    logIn({}, { kid: "a name of the client's own", typ: "client-authentication+jwt" }),
    logIn({}, {}, { client_id: agent.agentId }),
  ]);
  expect(tally(answers.map((answer) => answer.status))).toEqual({ 200: answers.length });
});

test.each([
  [{ aud: "https://other.example" }, "as aud"],
  [{ aud: undefined }, "as aud"],
  [{ iss: "someone" }, "iss and sub"],
  [{ jti: undefined }, "jti"],
  [{ exp: undefined }, "exp"],
  [{ exp: 1 }, "expired"],
  [{ exp: 9e9 }, "within an hour"],
  [{ nbf: 9e9 }, "not valid yet"],
  [{ iat: 9e9 }, "not valid yet"],
])("an assertion with %j is refused, saying why", async (claims, why) => {
  expect(await must(401, logIn(claims))).toEqual({
    error: "invalid_client",
    error_description: expect.stringContaining(why),
  });
});

test("so is a wrong type, another client_id, a second method, or HMAC", async () => {
  await must(401, logIn({}, {}, { client_assertion_type: "saml" }));
  await must(401, logIn({}, {}, { client_id: org.adminClient.agentId }));
  await must(401, logIn({}, {}, { client_id: agent.agentId, client_secret: agent.clientSecret }));
  const hmac = { alg: "HS256", privateKey: new TextEncoder().encode(agent.clientSecret) };
  await must(401, send(await assertionForm(hmac, agent.agentId, server.url)));
  await must(401, logIn({}, {}, { client_assertion: "a.b.c" }));
});

test("a wrong key, another agent's key and an unknown client all look alike", async () => {
  const wrongSecret = await must(401, server.requestToken({ ...agent, clientSecret: "wrong" }));
  const stranger = newKey();
  for (const [signer, id] of [
    [stranger, agent.agentId],
    [key, org.adminClient.agentId],
    [key, `${org.id.slice(0, 15)}${randomUUID().slice(15)}`],
  ]) {
    expect(await must(401, send(await assertionForm(signer, id, server.url, {}, { jwk: signer.jwk })))).toEqual(
      wrongSecret,
    );
  }
});

test("of 30 copies of an assertion that arrive at once, one works, and a forged copy does not use it up", async () => {
  const jti = randomUUID();
  await must(401, send(await assertionForm(newKey(), agent.agentId, server.url, { jti })));
  const form = await assertionForm(key, agent.agentId, server.url, { jti });
  expect(tally((await inParallel(30, () => send(form))).map((answer) => answer.status))).toEqual({ 200: 1, 401: 29 });
  expect((await must(401, logIn({ jti }))).error_description).toContain("used before");
});

describe("an agent's keys", () => {
  test("end at once when removed, and are audited", async () => {
    const owner = await org.newAgent();
    const own = await registerKey(org, owner);
    const attempt = async () => send(await assertionForm(own, owner.agentId, server.url));
    const token = (await must(200, attempt())).access_token;
    const path = `agents/${owner.agentId}/keys`;
    expect((await must(200, org.admin.get(path))).data).toMatchObject([{ keyId: own.keyId, jwk: own.jwk }]);
    expect((await must(409, org.admin.post(path, { jwk: { ...own.jwk, kid: "again" } }))).code).toBe(
      "KEY_ALREADY_EXISTS",
    );

    await must(200, org.admin.patch(`agents/${owner.agentId}`, { status: "suspended" }));
    expect((await must(403, attempt())).error).toBe("unauthorized_client");
    await must(200, org.admin.patch(`agents/${owner.agentId}`, { status: "active" }));
    const later = (await must(200, attempt())).access_token;
    await must(204, org.admin.delete(`${path}/${own.keyId}?revokeTokens=true`));
    await must(401, attempt());
    await must(404, org.admin.delete(`${path}/${own.keyId}`));
    expect([await org.isActive(token), await org.isActive(later)]).toEqual([false, false]);
    expect((await org.events({ agentId: owner.agentId })).map((event) => event.action)).toEqual(
      expect.arrayContaining(["key.added", "key.removed"]),
    );
  });

  test("sign only with the alg that they name", async () => {
    const owner = await org.newAgent();
    const rsa = newKey("PS256");
    await registerKey(org, owner, { jwk: { ...rsa.jwk, alg: "PS256" } });
    await must(200, send(await assertionForm(rsa, owner.agentId, server.url)));
    await must(401, send(await assertionForm({ ...rsa, alg: "RS256" }, owner.agentId, server.url)));
  });

  test("are at most 10", async () => {
    const { agentId } = await org.newAgent();
    const answers = await inParallel(12, () => org.admin.post(`agents/${agentId}/keys`, { jwk: newKey().jwk }));
    expect(tally(answers.map((answer) => answer.status))).toEqual({ 201: 10, 409: 2 });
  });

  test.each([
    ["private", () => newKey().privateKey.export({ format: "jwk" }), "private part"],
    ["symmetric", () => ({ kty: "oct", k: "c2VjcmV0" }), "private part"],
    ["short", () => generateKeyPairSync("rsa", { modulusLength: 1024 }).publicKey.export({ format: "jwk" }), "2048"],
    [
      "short but padded",
      () => ({
        kty: "RSA",
        e: "AQAB",
        n: "A".repeat(172) + generateKeyPairSync("rsa", { modulusLength: 1024 }).publicKey.export({ format: "jwk" }).n,
      }),
      "2048",
    ],
    ["off its curve", () => ({ ...newKey().jwk, y: newKey().jwk.y }), "not a valid key"],
    ["padded", () => ({ ...key.jwk, x: `${key.jwk.x}  ` }), "P-256"],
    ["for an alg that is no text", () => ({ ...newKey("EdDSA").jwk, alg: { toString: 1 } }), "suits"],
    ["for encryption", () => ({ ...newKey().jwk, use: "enc" }), "signatures"],
    ["for another alg", () => ({ ...newKey().jwk, alg: "RS256" }), "suits"],
    ["not an object", () => "key", "JSON Web Key"],
  ])("cannot be %s", async (_name, make, why) => {
    const error = await must(400, org.admin.post(`agents/${agent.agentId}/keys`, { jwk: make() }));
    expect(error.details).toEqual({ field: "jwk", reason: expect.stringContaining(why) });
  });
});
