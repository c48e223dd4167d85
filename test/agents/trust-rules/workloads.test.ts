import { randomUUID } from "node:crypto";
import { decodeJwt } from "jose";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { must } from "../../support/client.ts";
import { startIssuer } from "../../support/issuer.ts";
import { newKey, now } from "../../support/keys.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

const AUDIENCE = "https://id.example.com";

const githubJob = (repository, branch, claims) => ({
  sub: `repo:${repository}:ref:refs/heads/${branch}`,
  aud: AUDIENCE,
  jti: randomUUID(),
  nbf: now() - 300,
  ref: `refs/heads/${branch}`,
  repository,
  repository_owner: repository.split("/")[0],
  repository_id: "74",
  event_name: "push",
  ...claims,
});

const pod = (namespace, account) => ({
  sub: `system:serviceaccount:${namespace}:${account}`,
  aud: [AUDIENCE],
  "kubernetes.io": {
    namespace,
    pod: { name: "worker-7d9f", uid: randomUUID() },
    serviceaccount: { name: account, uid: randomUUID() },
  },
});

let org, platform;
beforeAll(async () => {
  [org, platform] = await Promise.all([server.newOrganization(), startIssuer("RS256")]);
});
afterAll(() => platform.close());

async function trusting(fields, { issuer } = platform, within = org) {
  const agent = await within.newAgent(["agents:read"]);
  const path = `agents/${agent.agentId}/trust-rules`;
  const { ruleId } = await must(201, within.admin.post(path, { issuer, audience: AUDIENCE, ...fields }));
  const logIn = async (assertion, form) =>
    within.server.call("POST", "token", {
      form: {
        grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
        client_id: agent.agentId,
        assertion: await assertion,
        ...form,
      },
    });
  return { ...agent, ruleId, path, logIn };
}

test("a GitHub job logs in by its repository and branch, and no other does", async () => {
  const agent = await trusting({ subject: "repo:acme/app:ref:refs/heads/main", claims: { repository_id: "74" } });
  const job = githubJob("acme/app", "main");
  const { access_token } = await must(200, agent.logIn(platform.sign(job)));
  expect(decodeJwt(access_token)).toMatchObject({ sub: agent.agentId, scope: "agents:read" });
  expect((await org.events({ agentId: agent.agentId })).at(-1).metadata).toMatchObject({
    ruleId: agent.ruleId,
    workload: job.sub,
  });

  const refusals = [];
  for (const answer of [
    agent.logIn(platform.sign(githubJob("acme/app", "main-2"))),
    agent.logIn(platform.sign(githubJob("acme/other", "main"))),
    agent.logIn(platform.sign(githubJob("acme/app", "main", { repository_id: "75" }))),
    agent.logIn(platform.sign({ ...job, aud: "https://github.com/acme" })),
    agent.logIn(platform.sign(job, {}, { ...newKey("RS256"), kid: platform.keys[0].kid })),
    ...[org.adminClient.agentId, `${org.id.slice(0, 15)}${randomUUID().slice(15)}`, "nonsense"].map((client_id) =>
      agent.logIn(platform.sign(job), { client_id }),
    ),
  ]) {
    refusals.push(await must(400, answer));
  }
  expect(refusals).toEqual(
    refusals.map(() => ({ error: "invalid_grant", error_description: refusals[0].error_description })),
  );
  expect((await must(400, agent.logIn(platform.sign({ ...job, exp: 1 })))).error_description).toContain("expired");
});

test("a pod logs in by its namespace, again and again with the same token, until the rule or the agent goes", async () => {
  const agent = await trusting({
    subject: "system:serviceaccount:agents:*",
    claims: { "kubernetes.io": { pod: { name: "worker-*" } } },
  });
  const assertion = await platform.sign(pod("agents", "screener"));
  await must(200, agent.logIn(assertion));
  await must(400, agent.logIn(platform.sign(pod("agents-2", "screener"))));
  await must(400, agent.logIn(platform.sign({ ...pod("agents", "screener"), "kubernetes.io": null })));
  await must(400, agent.logIn(assertion, { client_secret: agent.clientSecret }));

  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
  await must(403, agent.logIn(assertion));
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "active" }));
  const { access_token } = await must(200, agent.logIn(assertion));
  expect((await must(200, org.admin.get(agent.path))).data).toMatchObject([
    { ruleId: agent.ruleId, issuer: platform.issuer },
  ]);
  await must(204, org.admin.delete(`${agent.path}/${agent.ruleId}?revokeTokens=true`));
  await must(400, agent.logIn(assertion));
  expect(await org.isActive(access_token)).toBe(false);
});

test.each([
  ...[
    "*",
    "",
    "r*",
    "repo*",
    "repo:*",
    "repo:acme*",
    "repo:*/app:*",
    "system:serviceaccount:*",
    "project_path:*",
    "environment:*",
    "1*",
  ].map((subject) => ({ subject })),
  { audience: "*" },
  { claims: { ref: "*" } },
  { claims: { groups: ["a"] } },
  { issuer: server.url },
  { issuer: "https://issuer.example?a" },
])("a rule with %j is refused", async (fields) => {
  const rule = { issuer: platform.issuer, audience: AUDIENCE, subject: "repo:acme/*", ...fields };
  const error = await must(400, org.admin.post(`agents/${org.adminClient.agentId}/trust-rules`, rule));
  expect(error.details.field).toBe(Object.keys(fields)[0]);
});

test("nothing is fetched for a token that matches no rule, and an issuer's fault is a 503", async () => {
  await using other = await startIssuer();
  const agent = await trusting({ subject: "job" }, other);
  await must(400, agent.logIn(other.sign({ sub: "another", aud: AUDIENCE })));
  expect(other.fetches).toBe(0);
  other.discovery = { issuer: "https://impostor.example" };
  expect((await must(503, agent.logIn(other.sign({ sub: "job", aud: AUDIENCE })))).error_description).toContain(
    "names another issuer",
  );
});

test.each([
  ["its rule is removed", 300, (agent) => must(204, org.admin.delete(`${agent.path}/${agent.ruleId}`))],
  ["its token expires", 2, (_agent, exp) => vi.waitUntil(() => now() >= exp, 3000)],
])("a workload is refused if, while its issuer's keys are on their way, %s", async (_name, seconds, meanwhile) => {
  await using slow = await startIssuer();
  const agent = await trusting({ subject: "job" }, slow);
  const asked = Promise.withResolvers();
  slow.respond = asked.resolve;
  const exp = now() + seconds;
  const answer = agent.logIn(slow.sign({ sub: "job", aud: AUDIENCE, exp }));
  // On a slow machine the token can expire before any key is asked for.
  const response = await Promise.race([asked.promise, answer.then(() => undefined)]);
  await meanwhile(agent, exp);
  response?.end(JSON.stringify({ keys: slow.keys.map(({ jwk, kid }) => ({ ...jwk, kid })) }));
  expect((await must(400, answer)).error).toBe("invalid_grant");
});

test("cached keys work with Postgres and the issuer down, come back after a rebuild, and are not used once stale", async () => {
  await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true" });
  await using own = await startIssuer();
  const within = await stack.server.newOrganization();
  const agent = await trusting({ subject: "job" }, own, within);
  await must(201, within.admin.post("federation/partners", own.asPartner()));
  const token = await own.sign({ sub: "job", aud: AUDIENCE, exp: now() + 7200 });
  const both = async () => [
    (await agent.logIn(token)).status,
    (await within.admin.post("federation/verify", { token })).status,
  ];
  await stack.wipeOrganizations();
  await within.refresh();
  expect(await both()).toEqual([200, 200]);

  own.respond = (response) => response.destroy();
  await stack.postgres.stop();
  await stack.restart();
  expect(await both()).toEqual([200, 200]);
  await stack.travelTo(Date.now() + 3601_000);
  await within.refresh();
  expect(await both()).toEqual([503, 401]);

  own.respond = undefined;
  await stack.travelTo(Date.now() + 3620_000);
  expect(await both()).toEqual([200, 200]);
});

test("where a resource's tokens last a day, a workload's lasts an hour, or as long as its assertion", async () => {
  const { identifier: resource } = await org.newResource({ tokenTtlSeconds: 86_400 });
  const agent = await trusting({ subject: "job" });
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { scopes: ["files:read"] }));
  const expiryFor = async (exp) => {
    const answer = await must(200, agent.logIn(platform.sign({ sub: "job", aud: AUDIENCE, exp }), { resource }));
    return decodeJwt(answer.access_token);
  };
  const { iat, exp } = await expiryFor(now() + 300);
  expect(exp - iat).toBeOneOf([3600, 3601]);
  const inTwoHours = now() + 7200;
  expect((await expiryFor(inTwoHours)).exp).toBe(inTwoHours);
  expect((await must(200, server.requestToken(agent, { resource }))).expires_in).toBe(86_400);
});
