import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { must } from "../support/client.ts";
import { registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { clientOf, skipAhead, withVerifier } from "./support.ts";

function memoryStore() {
  const entries = new Map();
  return { entries, get: async (key) => entries.get(key), put: async (key, value) => void entries.set(key, value) };
}

async function withStore(tokenStore = memoryStore(), resourceFields = {}) {
  const world = await withVerifier({}, resourceFields);
  const { proxy, resource, guard } = world;
  const [token, errors] = [await world.newToken({ resource: resource.identifier }), []];
  const options = { resource: resource.identifier, revocation: "refresh", onError: (e) => errors.push(e.message) };
  const newClient = (login = guard, more = {}) => clientOf(login, { baseUrl: proxy.url, issuer: server.url, ...more });
  const newVerifier = (client = newClient(), more = {}) => new Verifier({ ...options, client, tokenStore, ...more });
  const check = (verifier = newVerifier()) =>
    verifier.verifyToken(token).then(
      () => 200,
      (error) => error.httpStatus,
    );
  return { ...world, tokenStore, errors, newClient, newVerifier, check, logins: () => proxy.count("POST token") };
}

test("the shared token holds tokens:read alone, and the store shows neither it nor its agent", async () => {
  const { org, tokenStore, newClient, newVerifier, check, logins } = await withStore();
  const client = newClient(org.adminClient);
  expect([await check(newVerifier(newClient(org.adminClient))), await check(newVerifier(client))]).toEqual([200, 200]);
  const { accessToken } = await client.tokens.get({ scopes: ["tokens:read"] });
  expect([logins(), decodeJwt(accessToken).scope]).toEqual([1, "tokens:read"]);

  const [[name, value]] = tokenStore.entries;
  const seen = [name, value, ...value.split(".").map((part) => Buffer.from(part, "base64url"))].join();
  for (const hidden of [...accessToken.split("."), ...Object.values(org.adminClient)])
    expect(seen).not.toContain(hidden);
  await must(200, server.as((await client.tokens.get()).accessToken).get("agents"));
});

test("whoever can write to the store cannot make a verifier another organization's", async () => {
  const [ours, theirs] = [await withStore(), await withStore()];
  await Promise.all([ours.check(), theirs.check()]);
  const [name] = ours.tokenStore.entries.keys();
  for (const planted of [...theirs.tokenStore.entries.values(), await server.token(theirs.guard), "{}"]) {
    ours.tokenStore.entries.set(name, planted);
    expect(await ours.check()).toBe(200);
  }
  expect([ours.logins(), ours.errors]).toEqual([4, Array(3).fill("The tokenStore could not be read")]);
});

test("a revoked token costs a login, also if the store goes on giving it, and a suspension gives 503", async () => {
  const { org, guard, tokenStore, newClient, newVerifier, check, logins } = await withStore();
  const client = newClient();
  await check(newVerifier(client));
  tokenStore.put = async () => {};
  await must(204, org.admin.post(`agents/${guard.agentId}/revoke-tokens`));
  expect([await check(), await check(newVerifier(client)), logins()]).toEqual([200, 200, 3]);
  await must(200, org.admin.patch(`agents/${guard.agentId}`, { status: "suspended" }));
  expect(await check()).toBe(503);
});

test("a token near its end is not taken from the store, and its renewal is shared", async () => {
  const { newVerifier, check, logins } = await withStore(undefined, { tokenTtlSeconds: 86_400 });
  const first = newVerifier();
  await check(first);
  skipAhead(3_550);
  expect([await check(), await check(first), logins()]).toEqual([200, 200, 2]);
});

test.for([
  ["fails", () => Promise.reject(new Error("429"))],
  ["hangs", () => new Promise(() => {})],
])("a store that %s refuses no caller", async ([, fault]) => {
  const { check, errors } = await withStore({ get: fault, put: fault });
  expect(await check()).toBe(200);
  expect(errors).toEqual(["The tokenStore could not be read", "The tokenStore could not be written"]);
});

test("a private key seals it too, and a client with nothing to seal with is told so", async () => {
  const { org, guard, newClient, newVerifier, check, logins } = await withStore();
  const jwk = (await registerKey(org, guard)).privateKey.export({ format: "jwk" });
  const withKey = (privateKey) => newClient({ clientId: guard.clientId }, { privateKey });
  const hidden = await crypto.subtle.importKey("jwk", jwk, { name: "ECDSA", namedCurve: "P-256" }, false, ["sign"]);
  const tokenStoreSecret = crypto.randomUUID();
  for (let round = 0; round < 2; round++) {
    expect(await check(newVerifier(withKey(jwk)))).toBe(200);
    expect(await check(newVerifier(withKey(hidden), { tokenStoreSecret }))).toBe(200);
  }
  expect(logins()).toBe(2);
  expect(() => newVerifier(withKey(hidden))).toThrow("needs a tokenStoreSecret");
  expect(() => newVerifier(undefined, { tokenStoreSecret: "short" })).toThrow("at least 32");
  expect(() => newVerifier(newClient(guard, { dpop: true }))).toThrow("DPoP");
  expect(() => newVerifier(undefined, { tokenStore: new Map() })).toThrow("must have get and put");
});
