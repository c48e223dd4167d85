import { generateKeyPairSync, randomUUID } from "node:crypto";
import * as fc from "fast-check";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readPublishedKey } from "../../core/crypto/published-keys.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { assertionForm, dpopProof, newKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { certificateOf, newWorkloadAgent } from "../support/workloads.ts";

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

async function newIssuer(alg) {
  const issuer = await startIssuer(alg);
  onTestFinished(issuer.close);
  return issuer;
}

const ruleFor = ({ issuer }, fields) => ({ issuer, audience: "us", subject: "user-1", ...fields });
const verify = async (token, within = org) => within.admin.post("federation/verify", { token: await token });
const bytes = (member) => Buffer.from(member, "base64url");
const withZero = (member) => Buffer.concat([Buffer.of(0), bytes(member)]).toString("base64url");

function keyOf(alg, ...kind) {
  const { publicKey, privateKey } = generateKeyPairSync(...kind);
  return { alg, privateKey, jwk: publicKey.export({ format: "jwk" }) };
}

function keyWithShortCoordinate() {
  for (;;) {
    const key = newKey();
    if (bytes(key.jwk.x)[0] === 0) return key;
  }
}

const [rsa, ec, edwards] = [newKey("RS256"), newKey(), newKey("EdDSA")];
const EMPTY_MEMBERS = { d: null, p: null, q: "", dp: null, dq: null, qi: null, k: null, oth: [], x5c: [], key_ops: [] };
const named = (members) => ({ keys: [{ kid: "1", ...members }] });

describe("a key is used", () => {
  test.concurrent.for([
    [
      "with every member that it lacks as null or empty",
      rsa,
      (jwk) => named({ ...EMPTY_MEMBERS, ...jwk, crv: null, x: null, alg: null, use: "" }),
    ],
    [
      "with a zero before its modulus and exponent",
      rsa,
      (jwk) => named({ ...jwk, n: withZero(jwk.n), e: withZero(jwk.e) }),
    ],
    ["in padded base64", rsa, (jwk) => named({ ...jwk, n: bytes(jwk.n).toString("base64") })],
    ["with a zero before a coordinate", ec, (jwk) => named({ ...jwk, y: withZero(jwk.y) })],
    [
      "without a coordinate's first zero",
      keyWithShortCoordinate(),
      (jwk) => named({ ...jwk, x: bytes(jwk.x).subarray(1).toString("base64url") }),
    ],
    ["as a certificate alone", rsa, () => named({ kty: "RSA", x5c: [certificateOf(rsa)] })],
    ["as an elliptic curve's certificate alone", ec, () => named({ kty: "EC", x5c: [certificateOf(ec)] })],
    [
      "in a map of certificates",
      rsa,
      () => ({ 1: `-----BEGIN CERTIFICATE-----\n${certificateOf(rsa)}\n-----END CERTIFICATE-----\n` }),
    ],
    [
      "from a hardware module, with all its operations",
      rsa,
      (jwk) => named({ ...jwk, kty: "RSA-HSM", key_ops: ["sign", "verify", "wrapKey"] }),
    ],
    ["with operations of its issuer's own", rsa, (jwk) => named({ ...jwk, key_ops: ["connect"] })],
    ["for signatures, whatever its operations", rsa, (jwk) => named({ ...jwk, use: "sig", key_ops: ["encrypt"] })],
    ["with a name for alg that JWS does not have", rsa, (jwk) => named({ ...jwk, alg: "SHA256withRSA" })],
    ["under Ed25519's other name", edwards, (jwk) => named({ ...jwk, alg: "Ed25519" })],
    ["on P-384", keyOf("ES384", "ec", { namedCurve: "P-384" }), named],
    ["on P-521", keyOf("ES512", "ec", { namedCurve: "P-521" }), named],
    ["with a number as its kid", ec, (jwk) => named({ ...jwk, kid: 1 })],
    ["with no kid", ec, (jwk) => ({ keys: [jwk] })],
    ["that shares its kid", ec, (jwk) => ({ keys: [newKey().jwk, jwk].map((each) => ({ ...each, kid: "1" })) })],
    ["alone, outside a set", ec, (jwk) => ({ ...jwk, kid: "1" })],
    [
      "among keys that cannot be",
      ec,
      (jwk) => ({ keys: [null, { kty: "AKP" }, { ...rsa.jwk, use: "enc" }, { ...jwk, kid: "1" }] }),
    ],
  ])("%s, whether it is fetched or given", async ([, key, publish]) => {
    await using issuer = await startIssuer();
    const jwks = publish(key.jwk);
    issuer.respond = (response) => response.end(JSON.stringify(jwks));
    const token = await issuer.sign({ aud: "us" }, { kid: "1" }, key);
    const forged = await issuer.sign({ aud: "us" }, { kid: "1" }, newKey());
    for (const rule of [ruleFor(issuer), ruleFor(issuer, { jwks })]) {
      const agent = await newWorkloadAgent(org, rule);
      await must(200, agent.logIn(token));
      await must(400, agent.logIn(forged));
    }
  });

  test("by an agent and in a DPoP proof, with its missing members as null", async () => {
    const agent = await org.newAgent();
    for (const [key, jwk] of [
      [ec, { ...EMPTY_MEMBERS, ...ec.jwk, kid: null, alg: null, use: null }],
      [rsa, { ...EMPTY_MEMBERS, ...rsa.jwk, crv: null, alg: "" }],
    ]) {
      await must(201, org.admin.post(`agents/${agent.agentId}/keys`, { jwk }));
      const form = { grant_type: "client_credentials", ...(await assertionForm(key, agent.agentId, server.url)) };
      const DPoP = await dpopProof({ ...ec, jwk: { ...ec.jwk, d: null } }, "POST", `${server.url}/api/v1/token`);
      expect((await must(200, server.call("POST", "token", { form, headers: { DPoP } }))).token_type).toBe("DPoP");
    }
  });

  test("from a server that offers only application/jwk-set+json", async () => {
    const issuer = await newIssuer();
    issuer.respond = (response) => {
      if (!response.req.headers.accept.includes("application/jwk-set+json")) return response.writeHead(406).end();
      response.writeHead(200, { "Content-Type": "application/jwk-set+json" }).end(JSON.stringify(named(ec.jwk)));
    };
    await must(200, (await newWorkloadAgent(org, ruleFor(issuer))).logIn(issuer.sign({ aud: "us" }, { kid: "1" }, ec)));
  });
});

test("reading a key never throws, and never gives a private member", () => {
  const members = fc.constantFrom(...Object.keys({ ...EMPTY_MEMBERS, ...rsa.jwk, ...ec.jwk }), "use", "alg", "kid");
  const changes = fc.dictionary(members, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 });
  const property = fc.property(fc.constantFrom(rsa.jwk, ec.jwk, edwards.jwk), changes, (jwk, changed) => {
    const read = readPublishedKey({ ...jwk, ...changed });
    if (typeof read === "string") return;
    expect(["kty", "crv", "n", "e", "x", "y", "kid", "alg"]).toEqual(expect.arrayContaining(Object.keys(read)));
    expect([undefined, null, "", []]).toContainEqual(changed.d);
  });
  fc.assert(property, { seed: 7517, numRuns: 2000 });
});

test.concurrent.for([
  [{ ...ec.privateKey.export({ format: "jwk" }) }, "has its private part"],
  [{ ...ec.jwk, use: "enc" }, "is not for signing tokens"],
  [{ ...ec.jwk, use: "x509-svid" }, "is not for signing tokens"],
  [{ ...ec.jwk, key_ops: ["deriveKey"] }, "is not for signing tokens"],
  [{ ...rsa.jwk, alg: "RSA-OAEP" }, "is not for signing tokens"],
  [{ ...ec.jwk, alg: "RS256" }, "has an alg that does not suit it"],
  [keyOf("RS256", "rsa", { modulusLength: 1024 }).jwk, "has fewer than 2048 bits"],
  [{ ...ec.jwk, crv: "secp256k1" }, "is not RSA, P-256"],
  [{ ...ec.jwk, y: ec.jwk.x }, "is not a valid key"],
  [{ kty: "EC", crv: "P-256" }, "lacks a member"],
])("a key that cannot be used is explained: %# $1", async ([jwk, why]) => {
  await using issuer = await startIssuer();
  let keys = [{ ...jwk, kid: "1" }];
  issuer.respond = (response) => response.end(JSON.stringify({ keys }));
  const register = () => org.admin.post("federation/partners", issuer.asPartner());
  expect((await must(400, register())).message).toContain(`Key 1 is left out, because it ${why}`);
  keys = [...keys, { ...edwards.jwk, kid: "2" }];
  expect((await must(201, register())).warnings).toEqual([expect.stringContaining(why)]);
  expect(await must(401, verify(issuer.sign({}, { kid: "1" }, ec)))).toMatchObject({
    message: expect.stringContaining(`The key with its kid ${why}`),
    details: { reason: "unknown_key" },
  });
});

test.concurrent.for([
  [100, 0, rsa],
  [50, 0, ec],
  [4, 0, keyOf("ES512", "ec", { namedCurve: "P-521" })],
  [26, 0, keyOf("RS256", "rsa", { modulusLength: 4096 })],
  [25, 20_000, rsa],
])("a token without a kid is tried with %i keys of its kind, with %i characters added", async ([most, added, key]) => {
  await using issuer = await startIssuer();
  const changed = key.jwk.n && `${key.jwk.n.slice(0, 9)}AAAAAAAA${key.jwk.n.slice(17)}`;
  const other = changed ? { ...key.jwk, n: changed } : keyOf("", "ec", { namedCurve: key.jwk.crv }).jwk;
  const token = await issuer.sign({ aud: "us", added: "x".repeat(added) }, {}, key);
  const withKeyAt = (place) => {
    issuer.respond = (response) => response.end(JSON.stringify({ keys: [...Array(place - 1).fill(other), key.jwk] }));
    return newWorkloadAgent(org, ruleFor(issuer));
  };
  await must(200, (await withKeyAt(most)).logIn(token));
  const agent = await withKeyAt(most + 1);
  await must(400, agent.logIn(token));
  expect((await agent.check(token)).rules[0].reasons).toEqual([expect.stringContaining("Too many keys")]);
});

describe("keys in place of discovery", () => {
  const CLUSTER = "https://kubernetes.default.svc.cluster.local";

  test("are a rule's own, so that clusters with one name are told apart", async () => {
    const [first, second, third] = await Promise.all([newIssuer(), newIssuer(), newIssuer()]);
    const rule = (keys) => ruleFor({ issuer: CLUSTER }, keys);
    const given = ({ keys: [{ jwk, kid }] }) => rule({ jwks: { keys: [{ ...jwk, kid }] } });
    const agent = await newWorkloadAgent(org, given(first), rule({ jwksUri: second.jwksUri }));
    await newWorkloadAgent(org, given(third));
    const logIn = async (cluster) => (await agent.logIn(cluster.sign({ iss: CLUSTER, aud: "us" }))).status;
    expect([await logIn(first), await logIn(second), await logIn(third), first.fetches]).toEqual([200, 200, 400, 0]);

    const events = await org.events({ agentId: agent.agentId, action: "token.issued" });
    expect(events.map(({ metadata }) => metadata.ruleId)).toEqual(agent.rules.map(({ ruleId }) => ruleId));
    await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
    await org.refresh();
    expect([await logIn(first), await logIn(second), await logIn(third)]).toEqual([200, 200, 400]);
  });

  test("are each fetched in turn, where a token fits more than can be fetched at once", async () => {
    const clusters = await Promise.all(Array.from({ length: 12 }, () => newIssuer()));
    const rules = clusters.map(({ jwksUri }) => ruleFor({ issuer: CLUSTER }, { jwksUri }));
    const agent = await newWorkloadAgent(org, ...rules);
    const logIn = (cluster, key) => agent.logIn(cluster.sign({ iss: CLUSTER, aud: "us" }, {}, key));
    await must(503, logIn(clusters[0], newKey()));
    for (const cluster of clusters) await must(200, logIn(cluster));
  });

  test("do not give an agent back a key that an admin removed", async () => {
    const [issuer, agent] = [await newIssuer(), await org.newAgent(["agents:write"])];
    const [own, path] = [await server.login(agent), `agents/${agent.agentId}`];
    const { keyId } = await must(201, own.post(`${path}/keys`, { jwk: rsa.jwk }));
    await must(204, org.admin.delete(`${path}/keys/${keyId}`));
    const jwks = { keys: [ec.jwk, { ...rsa.jwk, n: withZero(rsa.jwk.n) }] };
    issuer.respond = (response) => response.end(JSON.stringify(jwks));
    for (const keys of [{ jwks }, { jwks: { x5c: [certificateOf(rsa)], kty: "RSA" } }, { jwksUri: issuer.jwksUri }]) {
      const { message } = await must(403, own.post(`${path}/trust-rules`, ruleFor(issuer, keys)));
      expect(message).toContain("An admin removed one of these keys");
    }
    await must(201, own.post(`${path}/trust-rules`, ruleFor(issuer, { jwks: ec.jwk })));
    await must(201, org.admin.post(`${path}/trust-rules`, ruleFor(issuer, { jwks })));
  });

  test("are refused by name if they are private, unusable, too many, unreachable or given twice", async () => {
    const issuer = await newIssuer();
    issuer.respond = (response) => response.writeHead(403).end();
    const agent = await newWorkloadAgent(org);
    const secret = ec.privateKey.export({ format: "jwk" });
    for (const [fields, why] of [
      [{ jwks: { keys: [rsa.jwk, secret] } }, "private part"],
      [{ jwks: { keys: [] } }, "no public key"],
      [{ jwks: { issuer: CLUSTER } }, "list of keys"],
      [{ jwks: { keys: Array(21).fill(ec.jwk) } }, "at most 20 keys"],
      [{ jwksUri: issuer.jwksUri }, "answered 403"],
      [{ jwksUri: issuer.jwksUri, jwks: named(ec.jwk) }, "together with jwksUri"],
      [{ issuer: "kubernetes/serviceaccount" }, "unless jwksUri or jwks is given"],
      [{ issuer: org.issuer, jwks: named(ec.jwk) }, "cannot be this server"],
    ])
      expect((await must(400, agent.add(ruleFor(issuer, fields)))).message).toContain(why);
    expect(JSON.stringify([await org.events(), server.logLines()])).not.toContain(secret.d);
  });

  test("are not fetched for an agent that may not add the rule", async () => {
    const [issuer, victim] = [await newIssuer(), await newWorkloadAgent(org)];
    const peer = await server.login(await org.newAgent(["agents:read", "agents:write"]));
    await must(403, peer.post(victim.path, ruleFor(issuer, { jwksUri: issuer.jwksUri })));
    expect(issuer.fetches).toBe(0);
  });

  test("can be a partner's, and taking one out ends what its tokens were exchanged for", async () => {
    const [issuer, name] = [await newIssuer(), `urn:partner:${randomUUID()}`];
    const { identifier: resource } = await org.newResource();
    const fields = { name: "Given", issuer: name, audience: "us", allowed_scopes: ["files:read"] };
    await must(400, org.admin.post("federation/partners", fields));
    const { id, jwks_uri } = await must(201, org.admin.post("federation/partners", { ...fields, jwks: named(ec.jwk) }));
    const change = (changes) => must(200, org.admin.patch(`federation/partners/${id}`, changes));
    const token = await issuer.sign({ iss: name, aud: "us" }, { kid: "1" }, ec);
    const { access_token } = await must(200, server.exchange(await org.newAgent(["files:read"]), token, { resource }));

    await change({ jwks: { keys: [ec.jwk, rsa.jwk] } });
    expect([jwks_uri, await org.isActive(access_token)]).toEqual(["", true]);
    await change({ jwks: named(rsa.jwk) });
    expect([(await verify(token)).status, await org.isActive(access_token)]).toEqual([401, false]);
    expect(await change({ jwks_uri: issuer.jwksUri })).toMatchObject({ jwks: null, jwks_uri: issuer.jwksUri });
    await must(200, verify(issuer.sign({ iss: name, aud: "us" })));
  });
});

describe("an issuer that replaces its key and keeps the kid", () => {
  async function replace(issuer) {
    const withdrawn = await issuer.sign({ aud: "us" });
    issuer.keys = [{ ...newKey(), kid: issuer.keys[0].kid }];
    return withdrawn;
  }

  test("has the new key accepted at once, and the old one refused from then on", async () => {
    const issuer = await newIssuer();
    const agent = await newWorkloadAgent(org, ruleFor(issuer));
    await must(200, agent.logIn(issuer.sign({ aud: "us" })));
    const withdrawn = await replace(issuer);
    const elsewhere = await newWorkloadAgent(await server.newOrganization(), ruleFor(issuer));
    for (const each of [agent, elsewhere]) await must(200, each.logIn(issuer.sign({ aud: "us" })));
    const before = issuer.fetches;
    const answers = await inParallel(20, () => agent.logIn(withdrawn));
    expect([tally(answers.map(({ status }) => status)), issuer.fetches - before]).toEqual([{ 400: 20 }, 1]);
  });

  test("has the old key refused, for every rule, once an admin adds one again, even in a cool-down", async () => {
    const issuer = await newIssuer();
    const [agent, sibling] = [
      await newWorkloadAgent(org, ruleFor(issuer)),
      await newWorkloadAgent(org, ruleFor(issuer)),
    ];
    await must(200, agent.logIn(issuer.sign({ aud: "us" })));
    await must(400, agent.logIn(issuer.sign({ aud: "us" }, {}, newKey())));
    const withdrawn = await replace(issuer);
    await must(201, agent.add(ruleFor(issuer)));
    for (const each of [sibling, agent]) await must(400, each.logIn(withdrawn));
    await must(200, agent.logIn(issuer.sign({ aud: "us" })));
  });

  test.concurrent.for(["discovery", "a rule's URL", "the partner"])(
    "has the old key refused by every way to its keys, and by the check, after a reload through %s",
    async (way) => {
      await using issuer = await startIssuer();
      const rules = [ruleFor(issuer), ruleFor(issuer, { jwksUri: `${issuer.jwksUri}?again` })];
      const agents = [await newWorkloadAgent(org, rules[0]), await newWorkloadAgent(org, rules[1])];
      const { id } = await must(201, org.admin.post("federation/partners", issuer.asPartner()));
      const verdicts = async (token) => [
        ...(await Promise.all(agents.map(async ({ check }) => (await check(token)).matches))),
        ...(await Promise.all(agents.map(async ({ logIn }) => (await logIn(token)).status === 200))),
        (await verify(token)).status === 200,
      ];
      expect(await verdicts(issuer.sign({ aud: "us" }))).toEqual(Array(5).fill(true));
      const withdrawn = await replace(issuer);
      if (way === "the partner")
        await must(200, org.admin.patch(`federation/partners/${id}`, { jwks_uri: issuer.jwksUri }));
      else await must(201, agents[0].add(rules[way === "discovery" ? 0 : 1]));
      expect(await verdicts(withdrawn)).toEqual(Array(5).fill(false));
      expect(await verdicts(issuer.sign({ aud: "us" }))).toEqual(Array(5).fill(true));
    },
  );

  test("has the old key refused under another name with the same URL, after a reload", async () => {
    const [issuer, iss] = [await newIssuer(), `urn:partner:${randomUUID()}`];
    await must(201, org.admin.post("federation/partners", issuer.asPartner({ issuer: iss })));
    const withdrawn = await issuer.sign({ iss });
    await must(200, verify(withdrawn));
    await replace(issuer);
    await must(201, org.admin.post("federation/partners", issuer.asPartner()));
    await must(401, verify(withdrawn));
  });

  test("fails closed if it is down after an admin's reload, which another agent cannot bring about", async () => {
    const issuer = await newIssuer();
    const agent = await newWorkloadAgent(org, ruleFor(issuer));
    const token = await issuer.sign({ aud: "us" });
    await must(200, agent.logIn(token));
    issuer.respond = (response) => response.writeHead(500).end();
    const peer = await org.newAgent(["agents:write"]);
    await must(201, (await server.login(peer)).post(`agents/${peer.agentId}/trust-rules`, ruleFor(issuer)));
    await must(200, agent.logIn(token));

    await must(201, agent.add(ruleFor(issuer)));
    for (let count = 0; count < 3; count++) await must(503, agent.logIn(token));
    expect(issuer.fetches).toBe(2);
  });

  test("is really loaded for an admin, while another organization keeps asking and an older fetch hangs", async () => {
    const [issuer, other] = [await newIssuer(), await server.newOrganization()];
    const reloader = async (within) => {
      const { id } = await must(201, within.admin.post("federation/partners", issuer.asPartner()));
      return () => within.admin.patch(`federation/partners/${id}`, { jwks_uri: issuer.jwksUri });
    };
    const [reload, reloadElsewhere] = [await reloader(org), await reloader(other)];
    await must(200, verify(issuer.sign()));
    await inParallel(6, () => must(200, reloadElsewhere()));

    const [held, [{ jwk, kid }]] = [Promise.withResolvers(), issuer.keys];
    issuer.respond = held.resolve;
    const older = reloadElsewhere();
    const response = await held.promise;
    issuer.respond = undefined;
    const withdrawn = await replace(issuer);
    const reloading = reload();
    await must(200, verify(withdrawn));
    response.end(JSON.stringify({ keys: [{ ...jwk, kid }] }));
    await Promise.all([must(200, older), must(200, reloading)]);
    await must(401, verify(withdrawn));

    issuer.respond = (failing) => failing.writeHead(500).end();
    expect((await must(400, reload())).message).toContain("answered 500");
  });
});
