import { createPublicKey, generateKeyPairSync } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { base64url, decodeJwt, decodeProtectedHeader } from "jose";
import { beforeAll, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { signAgain, server, shared } from "../support/shared.ts";

let org, genuine;
beforeAll(async () => {
  org = await server.newOrganization();
  genuine = org.admin.token;
});

const part = (value) => base64url.encode(JSON.stringify(value));
const publicPem = () => createPublicKey(shared.signingKey).export({ type: "spki", format: "pem" });
const strangersKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 });

test("a token signed again with no change is accepted, so each forgery below fails for its own reason", async () => {
  expect((await server.as(await signAgain(genuine)).get("agents")).status).toBe(200);
});

test.each(
  Object.entries({
    "alg: none": () => `${part({ ...decodeProtectedHeader(genuine), alg: "none" })}.${genuine.split(".")[1]}.`,
    "HMAC with the public key": () => signAgain(genuine, {}, { alg: "HS256" }, new TextEncoder().encode(publicPem())),
    "another algorithm for the same key": () => signAgain(genuine, {}, { alg: "PS256" }),
    "a stranger's key": () => signAgain(genuine, {}, {}, strangersKey().privateKey),
    "a key in its own header": () => {
      const { publicKey, privateKey } = strangersKey();
      return signAgain(genuine, {}, { kid: undefined, jwk: publicKey.export({ format: "jwk" }) }, privateKey);
    },
    "an unknown kid": () => signAgain(genuine, {}, { kid: "unknown" }),
    "a kid that is no string": () => signAgain(genuine, {}, { kid: { a: 1 } }),
    "altered claims": () => genuine.replace(/\..*\./, `.${part({ ...decodeJwt(genuine), exp: 9e9 })}.`),
    "the wrong issuer": () => signAgain(genuine, { iss: `${server.url}/` }),
    "the wrong typ": () => signAgain(genuine, {}, { typ: "JWT" }),
    "no typ": () => signAgain(genuine, {}, { typ: undefined }),
    "an expiry in the past": () => signAgain(genuine, { exp: Math.floor(Date.now() / 1000) - 1 }),
    "no expiry": () => signAgain(genuine, { exp: undefined }),
    "a later epoch": () => signAgain(genuine, { epoch: 9e15 }),
    "an unknown agent": () => signAgain(genuine, { client_id: org.id, sub: org.id }),
    "a signed checkpoint": async () => (await must(200, org.admin.get("audit/checkpoint"))).checkpoint,
    "spaces in its signature": () => `${genuine.slice(0, -4)}  ${genuine.slice(-4)}`,
    "two parts": () => genuine.slice(0, genuine.lastIndexOf(".")),
    "a header that is null": () => `${part(null)}.${part({})}.AA`,
  }),
)("a token with %s is refused and inactive", async (_name, forge) => {
  const token = await forge();
  const { status, headers } = await server.as(token).get("agents");
  expect([status, headers.get("WWW-Authenticate")]).toEqual([401, expect.stringContaining('error="invalid_token"')]);
  expect(await org.isActive(token)).toBe(false);
});

test("a token for another audience is refused by this API", async () => {
  const error = await must(401, server.as(await signAgain(genuine, { aud: "https://other.example" })).get("agents"));
  expect(error.message).toContain("audience");
});

test("a token that was accepted is refused once it expires", async () => {
  const exp = Math.floor(Date.now() / 1000) + 3;
  const session = server.as(await signAgain(genuine, { exp }));
  await must(200, session.get("agents"));
  await sleep(exp * 1000 - Date.now() + 20);
  expect((await must(401, session.get("agents"))).message).toContain("expired");
});
