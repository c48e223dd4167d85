import { createPrivateKey, generateKeyPairSync, sign } from "node:crypto";
import { calculateJwkThumbprint } from "jose";
import { describe, expect, onTestFinished, test } from "vitest";
import { inParallel, must, tally } from "../support/client.ts";
import { dpopProof, newKey, now } from "../support/keys.ts";
import { server, signAgain } from "../support/shared.ts";
import { SERVERS } from "./servers.ts";
import { ACCEPTED, buildServers, newWorld, outcomeOf, REVOKED, sharedApi, SOON, startApi } from "./support.ts";

const ALGS = 'algs="ES256 EdDSA Ed25519 RS256 PS256"';
const NOT_A_PROOF = "must be one JWT of type dpop+jwt, signed by the public key in its header";

/** A token that the server has bound to a new key. */
async function holderAt(api, alg) {
  const key = newKey(alg);
  const DPoP = await dpopProof(key, "POST", `${api.org.issuer}/token`);
  const login = { ...api.agent, issuer: api.org.issuer };
  const form = { resource: api.resource.identifier, scope: "files:read" };
  const token = (await must(200, server.requestToken(login, form, { DPoP }))).access_token;
  const prove = (htu, claims, header) => dpopProof(key, "GET", htu, { token, ...claims }, header);
  async function send(path, proof, headers, method) {
    return api.call(path, { Authorization: `DPoP ${token}`, ...(proof && { DPoP: await proof }), ...headers }, method);
  }
  return { key, token, prove, send, outcome: async (...request) => outcomeOf(await send(...request)) };
}

buildServers();

describe.for(SERVERS)("%s", (language) => {
  const api = sharedApi(language);
  const at = (path) => new URL(api.resource.identifier).origin + path;

  test.for(["ES256", "EdDSA", "Ed25519", "RS256", "PS256"])("a proof by %s works once", async (alg) => {
    const { prove, outcome } = await holderAt(api, alg);
    const proof = await prove(at("/api/reports"));
    expect(tally(await inParallel(10, () => outcome("/api/reports?page=2", proof)))).toEqual({
      [ACCEPTED]: 1,
      "401 The DPoP proof has been used": 9,
    });
  });

  test("a proof must fit the request, the token and its key", async () => {
    const { key, token, prove, outcome } = await holderAt(api);
    const htu = at("/reports");
    const cases = {
      missing: [undefined, "is missing"],
      overlong: ["a".repeat(16_385), "is longer than 16384 characters"],
      garbage: ["a".repeat(16_384), NOT_A_PROOF],
      "sent twice": [Promise.all([prove(htu), prove(htu)]), NOT_A_PROOF],
      "another type": [prove(htu, {}, { typ: "JWT" }), NOT_A_PROOF],
      "no key": [prove(htu, {}, { jwk: undefined }), NOT_A_PROOF],
      "a key that is text": [prove(htu, {}, { jwk: "key" }), NOT_A_PROOF],
      "a private key": [prove(htu, {}, { jwk: key.privateKey.export({ format: "jwk" }) }), NOT_A_PROOF],
      "another signer": [dpopProof(newKey(), "GET", htu, { token }, { jwk: key.jwk }), NOT_A_PROOF],
      "a shared secret": [
        dpopProof({ alg: "HS256", privateKey: Buffer.alloc(32), jwk: { kty: "oct", k: "A".repeat(43) } }, "GET", htu),
        NOT_A_PROOF,
      ],
      "another key": [dpopProof(newKey(), "GET", htu, { token }), "is not by the key that the token is bound to"],
      "no jti": [prove(htu, { jti: undefined }), "must have a jti"],
      "a long jti": [prove(htu, { jti: "a".repeat(257) }), "must have a jti"],
      "another method": [prove(htu, { htm: "POST" }), "must have GET as htm"],
      "no htu": [prove(undefined), `must have ${htu} as htu`],
      "a list as htu": [prove([htu]), `must have ${htu} as htu`],
      "no iat": [prove(htu, { iat: undefined }), "must have the present time as iat"],
      old: [prove(htu, { iat: now() - 90 }), "must have the present time as iat"],
      early: [prove(htu, { iat: now() + 120 }), "must have the present time as iat"],
      "no ath": [prove(htu, { token: undefined }), "must have the token's hash as ath"],
      "another token": [prove(htu, { token: await api.newToken() }), "must have the token's hash as ath"],
    };
    for (const [name, [proof, problem]] of Object.entries(cases))
      expect.soft(await outcome("/reports", proof), name).toBe(`401 The DPoP proof ${problem}`);
    for (const iat of [now() - 30, now() + 30]) expect(await outcome("/reports", prove(htu, { iat }))).toBe(ACCEPTED);
    expect(await outcome("/reports", prove(htu, { htm: "DELETE" }), {}, "DELETE")).toBe(ACCEPTED);
  });

  test("a proof by an RSA key of under 2048 bits is refused", async () => {
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
    const jwk = publicKey.export({ format: "jwk" });
    const token = await signAgain(await api.newToken(), { cnf: { jkt: await calculateJwkThumbprint(jwk) } });
    const header = Buffer.from(JSON.stringify({ typ: "dpop+jwt", alg: "RS256", jwk })).toString("base64url");
    const signed = `${header}.${(await dpopProof(newKey(), "GET", at("/"), { token })).split(".")[1]}`;
    const DPoP = `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
    const answer = await api.call("/", { Authorization: `DPoP ${token}`, DPoP });
    expect(outcomeOf(answer)).toBe(`401 The DPoP proof ${NOT_A_PROOF}`);
  });

  test("a proof by an RSA key whose exponent makes it slow to check is refused", async () => {
    // With the exponents swapped, the public one is as long as the modulus.
    const { n, e, d, ...factors } = newKey("RS256").privateKey.export({ format: "jwk" });
    const jwk = { kty: "RSA", n, e: d };
    const privateKey = createPrivateKey({ format: "jwk", key: { ...factors, ...jwk, d: e, dp: e, dq: e } });
    const token = await signAgain(await api.newToken(), { cnf: { jkt: await calculateJwkThumbprint(jwk) } });
    const DPoP = await dpopProof({ alg: "RS256", privateKey, jwk }, "GET", at("/"), { token });
    const answer = await api.call("/", { Authorization: `DPoP ${token}`, DPoP });
    expect(outcomeOf(answer)).toBe(`401 The DPoP proof ${NOT_A_PROOF}`);
  });

  test("htu is compared as a URL, without its query", async () => {
    const { prove, outcome } = await holderAt(api);
    const { host } = new URL(api.resource.identifier);
    for (const [path, htu] of [
      ["/a/reports", at("/a/rep%6frts")],
      ["/a/rep%6Frts", at("/a/reports?page=2#top")],
      ["/a%2fb%20c", at("/a%2Fb%20c")],
      ["/caf%C3%A9", at("/café")],
      ["/a", `HTTPS://${host.toUpperCase()}:443/a`],
      ["//a/b", at("//a/b")],
      ["/", at("")],
    ])
      expect.soft(await outcome(path, prove(htu)), htu).toBe(ACCEPTED);
    for (const htu of [at("/a%2Fb"), at("/a/b/"), at("/A/b"), at(":8443/a/b"), `http://${host}/a/b`, "/a/b"])
      expect.soft(await outcome("/a/b", prove(htu)), htu).toBe(`401 The DPoP proof must have ${at("/a/b")} as htu`);
  });

  test("a bound token is no bearer token, nor the other way round", async () => {
    const { token, prove, outcome } = await holderAt(api);
    expect(await outcome("/", prove(at("/")), { Authorization: `Bearer ${token}` })).toBe(
      "401 The token is bound to a key, so it takes the DPoP scheme and a proof",
    );
    const plain = await api.newToken();
    expect(await outcome("/", prove(at("/"), { token: plain }), { Authorization: `DPoP ${plain}` })).toBe(
      "401 The token is not bound to a key, so it takes the Bearer scheme",
    );
    expect(await api.outcome(signAgain(plain, { cnf: { "x5t#S256": "a" } }))).toMatch(/^401 The token is bound/);
  });

  test("a bound token needs its scopes, is challenged by DPoP first, and can be revoked", async () => {
    const { token, prove, send, outcome } = await holderAt(api);
    const rest = `scope="files:read files:write", resource_metadata="${at("/.well-known/oauth-protected-resource/api")}"`;
    expect((await send("/write", prove(at("/write")))).headers["www-authenticate"]).toBe(
      `DPoP error="insufficient_scope", error_description="The token lacks the scope files:write", ${ALGS}, ${rest}, Bearer ${rest}`,
    );
    expect((await send("/write")).headers["www-authenticate"]).toBe(
      `DPoP error="invalid_dpop_proof", error_description="The DPoP proof is missing", ${ALGS}, ${rest}, Bearer ${rest}`,
    );
    await must(200, api.org.admin.form("token/revoke", { token }));
    await expect.poll(() => outcome("/", prove(at("/"))), SOON).toBe(REVOKED);
  });

  test("behind a proxy it goes by its public URL and by no header, and can require DPoP", async () => {
    const publicUrl = "https://api.example.com:8443/svc";
    const world = await newWorld({ identifier: "urn:example:files" });
    const behind = await startApi(language, onTestFinished, { world, publicUrl: `${publicUrl}/`, requireDpop: true });
    const { prove, outcome } = await holderAt(behind);
    const forged = {
      Host: "other.example",
      "X-Forwarded-Host": "other.example",
      "X-Forwarded-Proto": "https",
      "X-Forwarded-Prefix": "/other",
      Forwarded: "host=other.example;proto=https",
    };
    for (const [path, end] of Object.entries({ "/x": "/x", "/svc/x": "/svc/x", "/": "/", "/?a": "" }))
      expect.soft(await outcome(path, prove(publicUrl + end), forged), path).toBe(ACCEPTED);
    for (const base of ["https://other.example/other", "http://other.example", "https://api.example.com:8443"])
      expect.soft(await outcome("/x", prove(`${base}/x`), forged), base).toMatch(/^401 .* as htu$/);

    const plain = await behind.newToken({}, { ...world.agent, issuer: world.org.issuer });
    expect((await behind.call("/", { Authorization: `Bearer ${plain}` })).headers["www-authenticate"]).toBe(
      `DPoP error="invalid_token", error_description="The token must be bound to a key with DPoP", ${ALGS}`,
    );
    const metadata = await behind.call("/.well-known/oauth-protected-resource");
    expect(metadata.body).toMatchObject({ resource: "urn:example:files", dpop_bound_access_tokens_required: true });
  });

  test("with no address of its own it cannot check a proof, and its challenge names no metadata", async () => {
    const world = await newWorld({ identifier: "urn:example:nowhere" });
    const nowhere = await startApi(language, onTestFinished, { world });
    const { prove, send } = await holderAt(nowhere);
    expect((await send("/", prove("https://api.example.com/"))).status).toBe(503);
    expect((await nowhere.call("/")).headers["www-authenticate"]).toBe(`Bearer realm="api", DPoP ${ALGS}`);
  });
});
