// The guide's rules, each with a token and a key set in the shape that its platform documents.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { SignJWT } from "jose";
import { beforeAll, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { newKey, now } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { certificateOf, newWorkloadAgent } from "../support/workloads.ts";

const GUIDE = readFileSync("docs/guides/federation.md", "utf8");
const RULES = Object.fromEntries(
  [...GUIDE.matchAll(/^#### (\w+)\n\n```json\n(.*?)```/gms)].map(([, name, json]) => [name, JSON.parse(json)]),
);
const aud = "https://id.example.com/o/ORGANIZATION_ID";
const [rsa, ec] = [newKey("RS256"), newKey()];
const kid = randomUUID();
const plain = { ...rsa.jwk, kid, use: "sig", alg: "RS256" };
const certified = { ...rsa.jwk, kid, use: "sig", x5t: kid, x5c: [certificateOf(rsa)] };
const times = () => ({ iat: now(), nbf: now() - 5, exp: now() + 300 });

/** `stranger` makes the token another customer's, or another workload's. */
const PLATFORMS = {
  GitHub: {
    keys: [{ ...certified, alg: "RS256" }],
    header: { typ: "JWT", x5t: kid },
    claims: {
      ...{ iss: "https://token.actions.githubusercontent.com", aud, sub: "repo:acme@65/app@74:ref:refs/heads/main" },
      ...{ repository: "acme/app", repository_id: "74", repository_owner: "acme", repository_owner_id: "65" },
      ...{ ref: "refs/heads/main", ref_type: "branch", event_name: "push", head_ref: "", jti: randomUUID() },
    },
    stranger: { sub: "repo:acme@66/app@75:ref:refs/heads/main" },
  },
  GitLab: {
    keys: [plain],
    header: { typ: "JWT" },
    claims: {
      ...{ iss: "https://gitlab.com", aud, sub: "project_path:acme/app:ref_type:branch:ref:main" },
      ...{ namespace_id: "72", namespace_path: "acme", project_id: "20", project_path: "acme/app", runner_id: 1 },
      ...{ ref: "main", ref_type: "branch", ref_protected: "true", user_identities: [], ci_config_sha: null },
    },
    stranger: { project_id: "21" },
  },
  Kubernetes: {
    keys: [plain],
    type: "application/jwk-set+json",
    claims: {
      ...{
        iss: "https://kubernetes.default.svc.cluster.local",
        aud: [aud],
        sub: "system:serviceaccount:agents:worker",
      },
      "kubernetes.io": {
        namespace: "agents",
        node: { name: "node-1", uid: randomUUID() },
        pod: { name: "worker-7d9f", uid: randomUUID() },
        serviceaccount: { name: "worker", uid: randomUUID() },
      },
    },
    stranger: { sub: "system:serviceaccount:agents-2:worker" },
  },
  Entra: {
    keys: [
      {
        ...certified,
        cloud_instance_name: "microsoftonline.com",
        issuer: "https://login.microsoftonline.com/{tenantid}/v2.0",
      },
    ],
    header: { typ: "JWT" },
    claims: {
      ...{ iss: "https://login.microsoftonline.com/TENANT_ID/v2.0", aud: "APPLICATION_ID", sub: "OBJECT_ID" },
      ...{ oid: "OBJECT_ID", tid: "TENANT_ID", azp: randomUUID(), azpacr: "2", ver: "2.0", uti: "AAAA" },
    },
    stranger: { sub: randomUUID() },
  },
  Google: {
    keys: [plain],
    header: { typ: "JWT" },
    claims: {
      ...{ iss: "https://accounts.google.com", aud, sub: "112233445566778899001", azp: "112233445566778899001" },
      ...{ email: "worker@example.iam.gserviceaccount.com", email_verified: true, nbf: undefined },
    },
    stranger: { sub: "112233445566778899002" },
  },
  Cognito: {
    keys: [{ ...newKey("RS256").jwk, kid: "for ID tokens", use: "sig", alg: "RS256" }, plain],
    claims: {
      ...{ iss: "https://cognito-idp.us-east-1.amazonaws.com/USER_POOL_ID", sub: "APP_CLIENT_ID", version: 2 },
      ...{ client_id: "APP_CLIENT_ID", token_use: "access", scope: "files/read", auth_time: now(), nbf: undefined },
    },
    stranger: { client_id: "another", aud: "APP_CLIENT_ID" },
  },
  SPIFFE: {
    key: ec,
    keys: [
      { ...rsa.jwk, use: "x509-svid", x5c: certified.x5c },
      { ...ec.jwk, kid, use: "jwt-svid" },
    ],
    beside: { spiffe_sequence: 1, spiffe_refresh_hint: 300 },
    header: { typ: "JWT" },
    claims: { aud: [aud], sub: "spiffe://example.org/agents/worker", nbf: undefined },
    stranger: { sub: "spiffe://example.org.evil/agents/worker" },
  },
};

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

test("the guide has a rule for each platform", () => {
  expect(Object.keys(RULES)).toEqual(Object.keys(PLATFORMS));
});

test.each(Object.keys(PLATFORMS))("the guide's rule for %s admits its workload and no other", async (name) => {
  const { key = rsa, keys, beside, type = "application/json", header, claims, stranger } = PLATFORMS[name];
  await using host = await startIssuer();
  const jwks = { keys, ...beside };
  host.respond = (response) => {
    if (!response.req.headers.accept.includes(type)) return response.writeHead(406).end();
    response.writeHead(200, { "Content-Type": type }).end(JSON.stringify(jwks));
  };
  const sign = (changes, { alg, privateKey } = key) =>
    new SignJWT({ ...times(), ...claims, ...changes }).setProtectedHeader({ alg, kid, ...header }).sign(privateKey);

  // Nothing may be sent to the platform, so its discovery document is stood in for under a loopback issuer.
  for (const [fields, moved] of [
    [{ jwks }],
    [{ jwksUri: host.jwksUri }],
    [{ issuer: host.issuer }, { iss: host.issuer }],
  ]) {
    const agent = await newWorkloadAgent(org, { ...RULES[name], ...fields });
    await must(200, agent.logIn(sign(moved)));
    await must(400, agent.logIn(sign({ ...moved, ...stranger })));
    await must(400, agent.logIn(sign(moved, newKey(key.alg))));
    const { matches, rules } = await agent.check(sign(moved));
    expect([matches, rules[0].warnings]).toEqual([true, undefined]);
  }
});
