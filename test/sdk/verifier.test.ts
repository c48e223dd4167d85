import { generateKeyPairSync, randomUUID } from "node:crypto";
import { calculateJwkThumbprint, decodeJwt, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import { identifierKey } from "../../core/tokens/resource-identifiers.ts";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { ResourceIdentity } from "../../sdk/typescript/src/verifier/resource.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { dpopProof, newKey, now } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { answering } from "../support/proxy.ts";
import { signAgain, server } from "../support/shared.ts";
import { clientOf, skipAhead, withVerifier } from "./support.ts";

const REVOKED = "401 The token has been revoked";
const CANNOT_CHECK = "503 Tokens cannot be checked at the moment";
const SOON = { timeout: 8_000, interval: 10 };

test("it names the caller and its chain, and makes no call for a request", async () => {
  const { org, proxy, resource, agent, verifier, newToken } = await withVerifier();
  const [middle, last] = await inParallel(2, () => org.newAgent([]));
  const first = await must(201, server.delegate(await server.token(agent), middle, "tokens:delegate files:read"));
  const { token } = await must(
    201,
    server.delegate(first.token, last, "files:read", { resource: resource.identifier }),
  );
  expect(await verifier.verifyToken(token, ["files:read"])).toMatchObject({
    agentId: last.agentId,
    subject: agent.agentId,
    chain: [agent.agentId, middle.agentId, last.agentId],
    organizationId: org.id,
    scopes: ["files:read"],
  });
  for (const each of await inParallel(50, () => newToken())) await verifier.verifyToken(each);
  expect(proxy.seen.length).toBeLessThan(8);
});

test("each check refuses a token that is wrong in that one way", async () => {
  const { agent, proxy, newToken, outcome } = await withVerifier();
  const token = await newToken({ scope: "files:read" });
  const stranger = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
  expect(await outcome(await signAgain(token))).toBe("accepted");
  for (const [wrong, problem] of [
    [signAgain(token, {}, {}, stranger), "is not one that the issuer signed"],
    [signAgain(token, {}, { alg: "HS256" }, new Uint8Array(32)), "is not one that the issuer signed"],
    [new UnsecuredJWT(decodeJwt(token)).encode(), "is not a signed JWT"],
    [`${token} `, "is not a signed JWT"],
    [signAgain(token, { iss: "https://other.example" }), "has the wrong iss"],
    [signAgain(token, {}, { typ: "JWT" }), "has the wrong typ"],
    [signAgain(token, { epoch: undefined }), "has the wrong epoch"],
    [signAgain(token, { exp: now() - 1 }), "has expired"],
    [signAgain(token, { organization_id: randomUUID() }), "is another organization's"],
    [server.token(agent), "is for another resource"],
    [signAgain(token, { cnf: { jkt: "key" } }), "is bound to a key, so it takes the DPoP scheme and a proof"],
  ])
    expect(await outcome(await wrong)).toBe(`401 The token ${problem}`);
  expect(await outcome(token, ["files:read", "files:write"])).toBe("403 The token lacks the scope files:write");

  const madeUp = await inParallel(30, () => signAgain(token, {}, { kid: randomUUID() }));
  for (const each of madeUp) expect(await outcome(each)).toMatch(/^401/);
  expect(proxy.count("GET /.well-known/jwks.json")).toBeLessThan(4);

  const brief = await signAgain(token, { exp: now() + 10 });
  expect(await outcome(brief)).toBe("accepted");
  skipAhead(11);
  expect(await outcome(brief), "though its signature is remembered").toBe("401 The token has expired");
});

describe.for(["follow", "refresh", "introspect"])("with revocation by %s", (revocation) => {
  test("every way of ending a token reaches it, and later tokens pass", async () => {
    const options = { revocation, ...(revocation === "refresh" && { maxFeedAgeMs: 20 }) };
    const { org, agent, resource, newToken, outcome } = await withVerifier(options);
    const helper = await org.newAgent(["files:read"]);
    await using issuer = await startIssuer();
    const partner = await must(
      201,
      org.admin.post("federation/partners", issuer.asPartner({ audience: "us", allowed_scopes: ["files:read"] })),
    );
    const target = { resource: resource.identifier };
    const parent = await server.token(agent);
    const delegate = async (from) => (await must(201, server.delegate(from, helper, "files:read", target))).token;
    const forUser = async () =>
      (await must(200, server.exchange(helper, await issuer.sign({ aud: "us" }), target))).access_token;

    for (const [make, end] of [
      [newToken, (token) => org.admin.form("token/revoke", { token })],
      [() => delegate(parent), () => org.admin.form("token/revoke", { token: parent })],
      [async () => delegate(await server.token(agent)), () => org.admin.post(`agents/${helper.agentId}/revoke-tokens`)],
      [async () => delegate(await server.token(agent)), () => org.admin.post(`agents/${agent.agentId}/revoke-tokens`)],
      [forUser, () => org.admin.delete(`federation/partners/${partner.id}`)],
      [newToken, () => org.admin.patch(`resources/${resource.resourceId}`, { scopes: ["files:read"] })],
      [newToken, () => server.operator.post(`organizations/${org.id}/rebuild`)],
    ]) {
      const token = await make();
      expect(await outcome(token)).toBe("accepted");
      expect((await end(token)).status).toBeLessThan(300);
      await expect.poll(() => outcome(token), SOON).toBe(REVOKED);
    }
    expect(await outcome(await newToken())).toBe("accepted");
  });
});

test("a token that was revoked before it started is refused at once, past the feed's first page", async () => {
  const { org, agent, resource, newToken, outcome } = await withVerifier();
  const parent = await server.token(agent);
  const helper = await org.newAgent([]);
  for (let batch = 0; batch < 10; batch++)
    await inParallel(51, () =>
      must(201, server.delegate(parent, helper, "files:read", { resource: resource.identifier })),
    );
  const token = await newToken();
  for (const each of [parent, token]) await must(200, org.admin.form("token/revoke", { token: each }));
  expect(await outcome(token)).toBe(REVOKED);
});

test("it rides out an outage until its copy is too old, then fails closed, then catches up", async () => {
  const { org, proxy, newToken, outcome } = await withVerifier({ maxFeedAgeMs: 3_000 });
  const [kept, ended] = await inParallel(2, () => newToken());
  expect(await outcome(kept)).toBe("accepted");
  proxy.fault = (exchange) => (answering(502, "<html>")(exchange), true);
  expect(await outcome(kept)).toBe("accepted");
  await expect.poll(() => outcome(kept), SOON).toBe(CANNOT_CHECK);

  await must(200, org.admin.form("token/revoke", { token: ended }));
  proxy.fault = undefined;
  await expect.poll(() => outcome(ended), SOON).not.toBe(CANNOT_CHECK);
  expect([await outcome(kept), await outcome(ended)]).toEqual(["accepted", REVOKED]);
});

test("when its own login ends with the organization's, it stops at once", async () => {
  const { org, proxy, newToken, outcome } = await withVerifier({ maxFeedAgeMs: 600_000 });
  const token = await newToken();
  expect(await outcome(token)).toBe("accepted");
  await expect.poll(() => proxy.count("GET revocations"), SOON).toBeGreaterThan(1);
  await org.change({ status: "suspended" });
  await expect.poll(() => outcome(token), SOON).toBe(CANNOT_CHECK);
});

test("a verifier without tokens:read accepts nothing", async () => {
  const { agent, resource, newToken } = await withVerifier();
  const verifier = new Verifier({ resource: resource.identifier, client: clientOf(agent), revocation: "refresh" });
  await expect(verifier.verifyToken(await newToken())).rejects.toMatchObject({
    httpStatus: 503,
    cause: { code: "invalid_scope", message: expect.stringContaining("needs the scope tokens:read") },
  });
});

test("a rotated key costs no request, and a deleted one stops counting", async () => {
  await using stack = await startOwnStack({ KEY_PUBLISH_LEAD_SECONDS: "0" });
  const org = await stack.server.newOrganization();
  const { identifier } = await org.newResource();
  const agent = await org.newAgent(["files:read", "tokens:read"]);
  const client = clientOf(agent, { baseUrl: stack.url });
  const verifier = new Verifier({ resource: identifier, client, revocation: "refresh" });
  const old = await stack.server.token(agent, { resource: identifier });
  await verifier.verifyToken(old);
  const { kid } = (await must(200, stack.server.operator.get("keys"))).data.find(({ status }) => status === "active");
  await must(200, stack.server.operator.post("keys/rotate"));
  await verifier.verifyToken(await stack.server.token(agent, { resource: identifier }));
  await verifier.verifyToken(old);

  await must(204, stack.server.operator.delete(`keys/${kid}`));
  skipAhead(31);
  await expect(verifier.verifyToken(old)).rejects.toThrow("is not one that the issuer signed");
});

test("a DPoP proof must fit the request, the token and its key, and works once", async () => {
  const { resource, verifier, newToken } = await withVerifier();
  const key = newKey();
  const bearer = await newToken();
  const token = await signAgain(bearer, { cnf: { jkt: await calculateJwkThumbprint(key.jwk) } });
  const htu = `${resource.identifier}/reports`;
  async function outcome(proof, presented = token) {
    const headers = new Headers({ Authorization: `DPoP ${presented}`, ...(proof && { DPoP: await proof }) });
    const request = { method: "GET", url: "http://behind-a-proxy:8080/api/reports?page=2", headers };
    return verifier.verify(request).then(
      () => "accepted",
      (error) => error.httpStatus === 401 && error.message.replace("The DPoP proof ", ""),
    );
  }

  const proof = await dpopProof(key, "GET", htu, { token });
  expect(tally(await inParallel(10, () => outcome(proof)))).toEqual({ accepted: 1, "has been used": 9 });
  expect(await outcome(dpopProof(key, "GET", htu.replace("reports", "rep%6frts"), { token }))).toBe("accepted");
  for (const [wrong, problem] of [
    [dpopProof(key, "GET", htu.replace("/reports", "%2Freports"), { token }), "as htu"],
    [undefined, "is missing"],
    [dpopProof(key, "POST", htu, { token }), "must have GET as htm"],
    [dpopProof(key, "GET", "http://behind-a-proxy:8080/api/reports", { token }), `must have ${htu} as htu`],
    [dpopProof(key, "GET", htu, { token, iat: now() - 90 }), "must have the present time as iat"],
    [dpopProof(key, "GET", htu, { token, iat: now() + 90 }), "must have the present time as iat"],
    [dpopProof(key, "GET", htu, { token, jti: undefined }), "must have a jti"],
    [dpopProof(key, "GET", htu, { token: bearer }), "must have the token's hash as ath"],
    [dpopProof(newKey(), "GET", htu, { token }), "is not by the key that the token is bound to"],
    [dpopProof(newKey(), "GET", htu, { token }, { jwk: key.jwk }), "signed by the public key"],
    [dpopProof(key, "GET", htu, { token }, { jwk: { ...key.jwk, x: [key.jwk.x] } }), "key"],
    [dpopProof(key, "GET", htu, { token }, { typ: "JWT" }), "of type dpop+jwt"],
  ])
    expect(await outcome(wrong)).toContain(problem);
  expect(await outcome(dpopProof(key, "GET", htu, { token: bearer }), bearer)).toContain("is not bound to a key");
});

test("it takes an audience for its own exactly when the server would", () => {
  const spellings = ["", "/", "?t=a", "?t=a/", "/?t=a", "/?", "/x"].map((end) => `https://Files.example:443/api${end}`);
  for (const own of spellings)
    for (const aud of spellings)
      expect([own, aud, new ResourceIdentity(own).isAudienceOf({ aud })]).toEqual([
        own,
        aud,
        identifierKey(own) === identifierKey(aud),
      ]);
});

const WELL_KNOWN = "https://files.example/.well-known/oauth-protected-resource";

test.for([
  ["https://files.example/", undefined, WELL_KNOWN],
  ["https://Files.example:443/api/?tenant=a", undefined, `${WELL_KNOWN}/api?tenant=a`],
  ["https://files.example/api", "https://files.example", `${WELL_KNOWN}/api`],
  ["https://files.example/api", "https://gateway.example", undefined],
  ["urn:example:files", "https://files.example", undefined],
])(
  "for %s at the origin %s, a challenge points only to metadata that a client would accept",
  async ([resource, origin, url]) => {
    const verifier = new Verifier({ resource, origin, client: clientOf({}) });
    const refusal = await verifier.authenticate({ method: "GET", url: "/api", headers: new Headers() });
    const named = /resource_metadata="(.*?)"/.exec(refusal.headers.get("WWW-Authenticate"))?.[1];
    expect([refusal.status, named]).toEqual([401, url]);
    expect(refusal.headers.get("WWW-Authenticate")).toMatch(/^Bearer \w+="/);
    if (url) expect(verifier.isMetadataRequest({ method: "GET", url })).toBe(true);
  },
);
