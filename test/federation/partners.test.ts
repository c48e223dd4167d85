import { randomUUID } from "node:crypto";
import { gzipSync } from "node:zlib";
import { base64url, decodeJwt } from "jose";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { inParallel, must, tally } from "../support/client.ts";
import { isRevokedBy, readFeed } from "../support/feed.ts";
import { startIssuer } from "../support/issuer.ts";
import { newKey, now } from "../support/keys.ts";
import { server } from "../support/shared.ts";

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

async function newPartner(fields) {
  const issuer = await startIssuer();
  onTestFinished(issuer.close);
  const { id } = await must(201, org.admin.post("federation/partners", issuer.asPartner(fields)));
  return Object.assign(issuer, { id, path: `federation/partners/${id}` });
}

const verify = async (token) => org.admin.post("federation/verify", { token: await token });
const reasonFor = async (token) => (await must(401, verify(token))).details.reason;

test("a partner is registered, listed, changed and deleted, and each step is audited", async () => {
  const partner = await newPartner({ allowed_organizations: ["acme"] });
  const stored = await must(200, org.admin.get(partner.path));
  expect(stored).toMatchObject({
    ...partner.asPartner(),
    status: "active",
    allowed_organizations: ["acme"],
    audience: null,
    expires_at: null,
  });
  expect((await must(200, org.admin.get("federation/partners?status=active"))).data).toContainEqual(stored);
  await must(409, org.admin.post("federation/partners", partner.asPartner()));
  await must(400, org.admin.patch(partner.path, { issuer: "https://other.example" }));
  await must(400, org.admin.patch(partner.path, { allowed_scopes: ["org:admin"] }));
  await must(400, org.admin.post("federation/partners", partner.asPartner({ issuer: `${server.url}/` })));

  const token = await partner.sign({ organization_id: "acme" });
  expect(await must(200, verify(token))).toEqual({
    valid: true,
    issuer: partner.issuer,
    subject: "user-1",
    organization_id: "acme",
    partner_id: partner.id,
    claims: decodeJwt(token),
  });
  await must(200, org.admin.patch(partner.path, { name: "Renamed" }));
  await must(204, org.admin.delete(partner.path));
  expect(await reasonFor(token)).toBe("unknown_issuer");
  const events = (await org.events()).filter((event) => event.metadata.partnerId === partner.id);
  expect(events.map((event) => event.action)).toEqual([
    "partner.created",
    "federation.verified",
    "partner.updated",
    "partner.deleted",
  ]);
});

test("each kind of wrong token is refused with its reason", async () => {
  const partner = await newPartner({ audience: "us", allowed_organizations: ["acme"] });
  const sign = (claims, ...rest) =>
    partner.sign({ aud: ["others", "us"], organization_id: "acme", ...claims }, ...rest);
  const good = await sign();
  for (const typ of [undefined, "JWT", "JOSE", "at+JWT", "application/at+jwt", "vendor-internal-at+jwt"])
    await must(200, verify(sign({}, { typ })));
  const { kid, jwk } = partner.keys[0];
  for (const [token, reason] of [
    ["garbage", "malformed_token"],
    [sign({ exp: undefined }), "malformed_token"],
    [sign({ deep: JSON.parse("[".repeat(17) + "]".repeat(17)) }), "malformed_token"],
    [sign({ sub: "a\0b" }), "malformed_token"],
    [`${base64url.encode('{"alg":"none"}')}.${good.split(".")[1]}.`, "algorithm_not_allowed"],
    [
      sign({}, {}, { alg: "HS256", kid, privateKey: new TextEncoder().encode(JSON.stringify(jwk)) }),
      "algorithm_not_allowed",
    ],
    ...["logout+jwt", "secevent+jwt", "dpop+jwt", ["JWT"]].map((typ) => [sign({}, { typ }), "wrong_type"]),
    [sign({ events: {} }), "wrong_type"],
    [sign({ exp: now() - 1 }), "token_expired"],
    [sign({ nbf: now() + 600 }), "token_not_yet_valid"],
    [sign({ iss: `${partner.issuer}/` }), "unknown_issuer"],
    [org.admin.token, "unknown_issuer"],
    [sign({}, {}, { ...newKey(), kid }), "bad_signature"],
    [sign({}, { kid: "other" }), "unknown_key"],
    [sign({ aud: "others" }), "wrong_audience"],
    [sign({ organization_id: "evil" }), "organization_not_allowed"],
    [sign({ organization_id: undefined }), "organization_not_allowed"],
  ]) {
    expect(await reasonFor(token)).toBe(reason);
  }

  await must(200, org.admin.patch(partner.path, { status: "suspended" }));
  expect(await reasonFor(good)).toBe("partner_suspended");
  expect((await must(200, org.admin.patch(partner.path, { status: "active", expires_at: "2020-01-01" }))).status).toBe(
    "expired",
  );
  expect(await reasonFor(good)).toBe("partner_expired");
  expect((await must(200, org.admin.get("federation/partners?status=expired"))).data).toMatchObject([
    { id: partner.id },
  ]);
  await must(200, org.admin.patch(partner.path, { expires_at: null }));
  await must(200, verify(good));
});

describe("a key set", () => {
  test.concurrent.for([
    ["is down", (response) => response.destroy(), "could not be reached"],
    ["fails", (response) => response.writeHead(500).end("secret internals"), "answered 500"],
    ["never answers", () => {}, "did not answer in time"],
    ["stalls halfway", (response) => response.write('{"keys":'), "did not answer in time"],
    ["redirects", (response) => response.writeHead(302, { Location: "/elsewhere" }).end(), "redirects"],
    ["is huge", (response) => response.end(" ".repeat(300_000)), "larger than 256 KiB"],
    [
      "is huge once unpacked",
      (response) => response.writeHead(200, { "Content-Encoding": "gzip" }).end(gzipSync(" ".repeat(3e7))),
      "larger than 256 KiB",
    ],
    ["is HTML", (response) => response.end("<html>"), "not JSON"],
    ["has no list", (response) => response.end("null"), "no list of keys"],
    ["has only secrets", (response) => response.end('{"keys": [{"kty": "oct", "k": "AA"}, 5]}'), "no public key"],
  ])("that %s is not accepted, and the error says so", async ([, respond, why]) => {
    await using issuer = await startIssuer();
    issuer.respond = respond;
    const error = await must(400, org.admin.post("federation/partners", issuer.asPartner()));
    expect(error).toMatchObject({ code: "FEDERATION_PARTNER_ERROR", message: expect.stringContaining(why) });
    expect([issuer.fetches, error.message.includes("secret")]).toEqual([1, false]);
  });

  test("is fetched once for a rotation, and once for any number of made-up kids", async () => {
    const partner = await newPartner();
    const statuses = async (sign) => tally((await inParallel(20, () => verify(sign()))).map((answer) => answer.status));
    expect([await statuses(partner.sign), partner.fetches]).toEqual([{ 200: 20 }, 1]);
    for (const fetches of [2, 3]) {
      partner.rotate();
      expect([await statuses(partner.sign), partner.fetches]).toEqual([{ 200: 20 }, fetches]);
    }
    for (const kid of [randomUUID, randomUUID, () => undefined]) {
      expect([await statuses(() => partner.sign({}, { kid: kid() }, newKey())), partner.fetches]).toEqual([
        { 401: 20 },
        4,
      ]);
    }
    await must(200, verify(partner.sign({}, { kid: undefined }, partner.keys[1])));
  });

  test("that hangs holds up no other request", async () => {
    const partner = await newPartner();
    const known = await partner.sign();
    await must(200, verify(known));
    const held = Promise.withResolvers();
    partner.respond = held.resolve;
    const waiting = verify(partner.sign({}, { kid: "new" }));
    const response = await held.promise;

    await must(200, verify(known));
    await server.token(await org.newAgent());
    response.writeHead(503).end();
    expect(await must(401, waiting)).toMatchObject({
      details: { reason: "key_set_unavailable" },
      message: expect.stringContaining("answered 503"),
    });
    await must(200, verify(known));
  });

  test("is fetched for no stranger, and each time that an admin asks", async () => {
    const partner = await newPartner({ audience: "us" });
    await must(
      401,
      server.exchange({ ...org.adminClient, clientSecret: "wrong" }, await partner.sign({ aud: "us" }, { kid: "new" })),
    );
    await must(404, org.admin.patch(`federation/partners/${randomUUID()}`, { jwks_uri: partner.jwksUri }));
    expect(partner.fetches).toBe(1);
    for (let count = 0; count < 4; count++)
      await must(200, org.admin.patch(partner.path, { jwks_uri: partner.jwksUri }));
    expect(partner.fetches).toBe(5);
  });

  test("that is slow does not keep a token from expiring", async () => {
    const partner = await newPartner();
    partner.rotate();
    const [{ jwk, kid }, exp] = [partner.keys[0], now() + 2];
    partner.respond = (response) =>
      setTimeout(() => response.end(JSON.stringify({ keys: [{ ...jwk, kid }] })), exp * 1000 - Date.now() + 20);
    expect(await reasonFor(partner.sign({ exp }))).toBe("token_expired");
  });

  test("is read anew when the admin asks, which drops a withdrawn key", async () => {
    const partner = await newPartner();
    const token = await partner.sign();
    await must(200, verify(token));
    partner.keys.length = 0;
    partner.rotate();
    await must(200, org.admin.patch(partner.path, { jwks_uri: partner.jwksUri }));
    expect(await reasonFor(token)).toBe("unknown_key");
  });
});

describe("an agent that acts for a partner's user", () => {
  let resource, agent;
  beforeAll(async () => {
    resource = (await org.newResource({ scopes: ["read", "write", "delete", "share"] })).identifier;
    agent = await org.newAgent(["agents:read", "read", "write", "delete"]);
  });
  const TRUST = { audience: "us", allowed_scopes: ["read", "write", "share"] };
  const exchange = async (partner, claims, form) =>
    server.exchange(agent, await partner.sign({ aud: "us", ...claims }), { resource, ...form });

  test("gets only what the agent, the partner and the user's token all allow, under a sub that is no one else's", async () => {
    const partner = await newPartner(TRUST);
    const exp = now() + 100;
    const { access_token } = await must(200, exchange(partner, { sub: org.adminClient.agentId, exp }));
    const sub = `partner:${partner.id}:${org.adminClient.agentId}`;
    expect(decodeJwt(access_token)).toMatchObject({
      sub,
      act: { sub: agent.agentId },
      aud: resource,
      scope: "read write",
      exp,
    });
    expect((await org.events({ agentId: agent.agentId, action: "token.issued" })).at(-1).metadata.chain).toEqual([
      sub,
      agent.agentId,
    ]);

    for (const claims of [{ scope: "openid read delete" }, { scp: ["read"] }, { scp: "read" }]) {
      expect((await must(200, exchange(partner, claims))).scope).toBe("read");
    }
    expect((await must(200, exchange(partner, {}, { resource: "", scope: "agents:read read" }))).scope).toBe("read");
    expect((await must(400, exchange(partner, {}, { scope: "delete" }))).error).toBe("invalid_scope");
    expect((await must(400, exchange(partner, {}, { audience: "urn:example:unknown" }))).error).toBe("invalid_target");
  });

  test("needs the partner's audience, and respects may_act and cnf", async () => {
    const [partner, open] = [await newPartner(TRUST), await newPartner({ allowed_scopes: ["read"] })];
    await must(200, exchange(partner, { may_act: { sub: agent.agentId } }));
    for (const [answer, why] of [
      [exchange(partner, { aud: "another service" }), "audience"],
      [exchange(open), "audience"],
      [exchange(partner, { may_act: { sub: "another" } }), "may_act"],
      [exchange(partner, { cnf: { jkt: "theirs" } }), "bound to a key"],
    ]) {
      expect((await must(400, answer)).error_description).toContain(why);
    }
  });

  test.each([
    ["patch", { name: "Renamed", allowed_scopes: ["read", "write", "share", "delete"] }, true],
    ["patch", { status: "suspended" }, false],
    ["patch", { allowed_scopes: ["read"] }, false],
    ["patch", { allowed_organizations: ["acme"] }, false],
    ["patch", { expires_at: "2020-01-01" }, false],
    ["delete", undefined, false],
  ])("after %s %j on the partner still has a live token: %s", async (method, changes, isLive) => {
    const partner = await newPartner(TRUST);
    const first = (await must(200, exchange(partner))).access_token;
    const second = (await must(200, server.exchange(agent, first))).access_token;
    expect((await org.admin[method](partner.path, changes)).status).toBeLessThan(300);
    const { entries } = await readFeed(org.admin);
    expect([await org.isActive(first), await org.isActive(second), !isRevokedBy(entries, second)]).toEqual([
      isLive,
      isLive,
      isLive,
    ]);
  });
});
