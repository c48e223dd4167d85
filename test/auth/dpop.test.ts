import { calculateJwkThumbprint, decodeJwt } from "jose";
import { beforeAll, expect, test } from "vitest";
import { inParallel, must, tally } from "../support/client.ts";
import { dpopProof, newKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";

const key = newKey();
const TOKEN_URL = `${server.url}/api/v1/token`;
const INFO_URL = `${server.url}/api/v1/agent-info`;
const withProof = async (signer = key) => ({ DPoP: await dpopProof(signer, "POST", TOKEN_URL) });
const use = (Authorization, DPoP) =>
  server.call("GET", "agent-info?x=1", { headers: { Authorization, ...(DPoP && { DPoP }) } });

let org, agent, token;
beforeAll(async () => {
  org = await server.newOrganization();
  agent = await org.newAgent();
  token = (await must(200, server.requestToken(agent, {}, await withProof()))).access_token;
});

test.each([
  [{ htm: "GET" }, {}, "htm"],
  [{ htu: `${server.url}/oidc/token` }, {}, "htu"],
  [{ htu: "https://other.example/api/v1/token" }, {}, "htu"],
  [{ iat: 1 }, {}, "iat"],
  [{ iat: 9e9 }, {}, "iat"],
  [{ iat: undefined }, {}, "iat"],
  [{ jti: undefined }, {}, "jti"],
  [{}, { typ: "JWT" }, "typ"],
  [{}, { jwk: { ...key.jwk, x: [key.jwk.x] } }, "public jwk"],
  [{}, { jwk: undefined }, "public jwk"],
  [{}, { jwk: key.privateKey.export({ format: "jwk" }) }, "public jwk"],
  [{}, { jwk: newKey().jwk }, "signed by the key"],
])("a wrong proof (%#) gets no token, and is told why", async (claims, header, why) => {
  const DPoP = await dpopProof(key, "POST", TOKEN_URL, claims, header);
  expect(await must(400, server.requestToken(agent, {}, { DPoP }))).toEqual({
    error: "invalid_dpop_proof",
    error_description: expect.stringContaining(why),
  });
});

test("two proofs are refused, and htu is compared as a URL", async () => {
  await must(400, server.requestToken(agent, {}, { DPoP: `${(await withProof()).DPoP}, ${(await withProof()).DPoP}` }));
  const htu = `${server.url.toUpperCase()}/api/./v1/t%6fken?query#fragment`;
  await must(200, server.requestToken(agent, {}, { DPoP: await dpopProof(key, "POST", htu) }));
});

test("a bound token works only with a proof by its key, for that token", async () => {
  await must(200, use(`DPoP ${token}`, await dpopProof(key, "GET", INFO_URL, { token })));
  const unbound = await server.token(agent);
  for (const [authorization, proof, error] of [
    [`Bearer ${token}`, undefined, "invalid_token"],
    [`Bearer ${token}`, await dpopProof(key, "GET", INFO_URL, { token }), "invalid_token"],
    [`DPoP ${unbound}`, await dpopProof(key, "GET", INFO_URL, { token: unbound }), "invalid_token"],
    [`DPoP ${token}`, undefined, "invalid_dpop_proof"],
    [`DPoP ${token}`, await dpopProof(key, "GET", INFO_URL), "invalid_dpop_proof"],
    [`DPoP ${token}`, await dpopProof(key, "GET", INFO_URL, { token: unbound }), "invalid_dpop_proof"],
    [`DPoP ${token}`, await dpopProof(newKey(), "GET", INFO_URL, { token }), "invalid_dpop_proof"],
  ]) {
    const { status, headers } = await use(authorization, proof);
    expect([status, headers.get("WWW-Authenticate")]).toEqual([401, expect.stringContaining(`error="${error}"`)]);
  }
});

test("of 30 copies of a proof that arrive at once, one works", async () => {
  const [forToken, forCall] = [await withProof(), await dpopProof(key, "GET", INFO_URL, { token })];
  const statuses = async (send) => tally((await inParallel(30, send)).map((answer) => answer.status));
  expect(await statuses(() => server.requestToken(agent, {}, forToken))).toEqual({ 200: 1, 400: 29 });
  expect(await statuses(() => use(`DPoP ${token}`, forCall))).toEqual({ 200: 1, 401: 29 });
});

test("a resource can insist on it, however the token is obtained", async () => {
  const { identifier: resource } = await org.newResource({ requireDpop: true });
  const holder = await org.newAgent(["files:read", "tokens:delegate"]);
  expect((await must(400, server.requestToken(holder, { resource }))).error).toBe("invalid_dpop_proof");
  expect((await must(200, server.requestToken(holder, { resource }, await withProof()))).token_type).toBe("DPoP");

  const own = await server.token(holder);
  const jkt = await calculateJwkThumbprint(key.jwk);
  expect((await must(400, server.delegate(own, agent, "files:read", { resource }))).details).toEqual({
    field: "resource",
    reason: expect.stringContaining("dpop_jkt"),
  });
  const bound = await must(201, server.delegate(own, agent, "files:read", { resource, dpop_jkt: jkt }));
  expect(decodeJwt(bound.token).cnf).toEqual({ jkt });

  const unbound = await must(201, server.delegate(own, agent, "files:read"));
  await must(400, server.exchange(agent, unbound.token, { resource }));
  await must(200, server.exchange(agent, unbound.token, { resource }, await withProof()));
});

test("an exchange does not free a token from its key", async () => {
  for (const headers of [{}, await withProof(newKey())]) {
    expect((await must(400, server.exchange(agent, token, {}, headers))).error).toBe("invalid_dpop_proof");
  }
  const { access_token } = await must(200, server.exchange(agent, token, {}, await withProof()));
  expect(decodeJwt(access_token).cnf).toEqual(decodeJwt(token).cnf);
});
