import { createPublicKey } from "node:crypto";
import { decodeJwt } from "jose";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loginOf, newShell } from "../../cli/support.ts";
import { must } from "../../support/client.ts";
import { startIssuer } from "../../support/issuer.ts";
import { dpopProof, newKey, now } from "../../support/keys.ts";
import { server } from "../../support/shared.ts";
import { certificateOf, newWorkloadAgent } from "../../support/workloads.ts";

const GITHUB = "https://token.actions.githubusercontent.com";
const MAIN = "repo:acme@65/app@74:ref:refs/heads/main";

let org, platform;
beforeAll(async () => {
  [org, platform] = await Promise.all([server.newOrganization(), startIssuer()]);
});
afterAll(() => platform.close());

const rule = (fields) => ({ issuer: platform.issuer, audience: "us", subject: MAIN, ...fields });
const job = (claims, ...rest) => platform.sign({ aud: "us", sub: MAIN, ...claims }, ...rest);

describe("the check", () => {
  test("says why each rule does not match", async () => {
    const agent = await newWorkloadAgent(
      org,
      rule({ subject: "repo:acme/app:ref:refs/heads/main" }),
      rule({ issuer: `${platform.issuer}/`, claims: { run: { attempt: 1 } } }),
      rule({ jwks: { keys: [newKey().jwk] } }),
    );
    const { matches, ruleId, unverified, rules } = await agent.check(job());
    expect([matches, ruleId, unverified]).toEqual([false, null, { iss: platform.issuer, sub: MAIN, aud: "us" }]);
    expect(rules.map(({ reasons }) => reasons)).toEqual([
      ["The token has a wrong signature"],
      [
        expect.stringMatching(/^iss is .*, and the rule wants ".*\/"$/),
        'run is missing, and the rule wants {"attempt":1}',
      ],
      [expect.stringMatching(/^sub is .* ids in the subject of newer repositories$/)],
    ]);
    expect((await agent.check(job({ aud: undefined, client_id: "us" }))).rules[0].reasons[0]).toContain(
      "audienceClaim",
    );
    expect((await must(400, org.admin.post(`${agent.path}/check`, { token: "x" }))).message).toContain("is not a JWT");
  });

  test("agrees with the token endpoint, and logs no one in", async () => {
    const agent = await newWorkloadAgent(org, rule());
    const [{ ruleId }] = agent.rules;
    expect(await agent.check(job())).toMatchObject({ matches: true, ruleId, problems: [] });
    expect(await org.events({ agentId: agent.agentId, action: "token.issued" })).toEqual([]);
    expect(await agent.check(job({ exp: now() - 60 }))).toMatchObject({
      matches: false,
      ruleId,
      problems: ["The token has expired"],
    });
    const bound = await job({ cnf: { "x5t#S256": "certificate" } });
    await must(400, agent.logIn(bound));
    expect(await agent.check(bound)).toMatchObject({ matches: false, problems: [expect.stringContaining("cnf")] });
    await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
    expect(await agent.check(job())).toMatchObject({ matches: false, problems: ["The agent is suspended"] });
  });

  test("is in the CLI, with the rules themselves", async () => {
    const { email } = await org.newAgent();
    const { run, json, write } = newShell(loginOf(org.adminClient));
    const [{ jwk, kid, privateKey }] = platform.keys;
    write("rule.json", JSON.stringify(rule({ subject: "ref:refs/*" })));
    write("keys.json", `\ufeff${JSON.stringify({ keys: [{ ...jwk, kid }] })}`);
    write("private.json", JSON.stringify(privateKey.export({ format: "jwk" })));
    const add = `trust-rules add ${email} --file rule.json`;
    expect((await run(`${add} --jwks private.json`)).stderr).toContain("has a private key");
    const { ruleId } = await json(`${add} --jwks keys.json --subject ${MAIN}`);

    const refused = await run(`trust-rules check ${email}`, { input: await job({ sub: "other\u202e" }) });
    expect([refused.code, refused.stdout.includes("\u202e")]).toEqual([1, false]);
    expect(refused.stdout).toMatch(new RegExp(`is refused.*The rule ${ruleId} does not match:\\n  sub is "other`, "s"));
    write("token.jwt", `${await job()}\r\n`);
    expect(await json(`trust-rules check ${email} token.jwt`)).toMatchObject({ matches: true, ruleId });

    for (const command of [add, `trust-rules list ${email}`, `trust-rules check ${email} token.jwt`])
      expect((await run(command)).stderr).toContain("The subject names no owner");
    await json(`trust-rules remove ${email} ${ruleId} -y`);
    expect(await json(`trust-rules list ${email}`)).toHaveLength(1);
  });
});

test("the CLI takes keys and certificates in PEM, and sends no private key", async () => {
  const [agent, rsa, ec] = [await newWorkloadAgent(org), newKey("RS256"), newKey()];
  const { run, json, write } = newShell(loginOf(org.adminClient));
  const add = `trust-rules add ${agent.agentId} --file rule.json`;
  write("rule.json", JSON.stringify(rule({ jwks: { keys: [ec.privateKey.export({ format: "jwk" })] } })));
  expect((await run(add)).stderr).toContain("rule.json has a private key");

  const certificate = `-----BEGIN CERTIFICATE-----\n${certificateOf(ec)}\n-----END CERTIFICATE-----`;
  const pem = `${createPublicKey(rsa.privateKey).export({ type: "spki", format: "pem" })}subject=CN=a\n${certificate}`;
  write("both.pem", pem + "\n" + ec.privateKey.export({ type: "pkcs8", format: "pem" }));
  expect((await run(`${add} --jwks both.pem`)).stderr).toContain("both.pem has a private key");
  write("cut.pem", pem.slice(0, -60));
  expect((await run(`${add} --jwks cut.pem`)).stderr).toContain("Block 2 of cut.pem");
  write("sa.pub", `\ufeff${pem.replaceAll("\n", " \r\n  ")}`);
  await json(`${add} --jwks sa.pub`);
  for (const key of [rsa, ec]) await must(200, agent.logIn(job({}, { kid: "any" }, key)));
  expect((await run(`trust-rules list ${agent.agentId}`)).stdout).toContain("given");
});

test("a refused token's claims are audited as unverified, bounded and fit to be stored", async () => {
  const own = await server.newOrganization();
  const [agent, other] = [await newWorkloadAgent(own, rule()), await newWorkloadAgent(own, rule())];
  const aud = ["a\0\ud800\u202e", `${"x".repeat(254)}😀😀`, 5, "c", "d"];
  await must(400, agent.logIn(job({ sub: "repo:acme@65/app@74:pull_request", aud })));
  await must(400, other.logIn(job({}, {}, { ...newKey(), kid: platform.keys[0].kid })));
  expect((await own.events({ action: "auth.failed" })).map(({ metadata }) => metadata)).toEqual([
    {
      reason: "no_trust_rule",
      clientId: agent.agentId,
      unverified: {
        iss: platform.issuer,
        sub: "repo:acme@65/app@74:pull_request",
        aud: ["a\ufffd\ufffd\ufffd", `${"x".repeat(254)}\ufffd…`, "c"],
      },
    },
    expect.objectContaining({ problem: "bad_signature" }),
  ]);
  expect((await must(200, own.admin.get("audit/verify"))).verified).toBe(true);
  expect((await newShell(loginOf(own.adminClient)).run("audit list")).stdout).toContain("no_trust_rule, unverified");
});

test.each([
  [true, "ref:refs/*"],
  [true, "ref:refs/heads/main"],
  [true, "environment:production"],
  [true, "environment:repo"],
  [true, "pull_request"],
  [true, "environment:production:repo:*"],
  [true, "job_workflow_ref:acme/flows/.github/workflows/deploy.yml@refs/heads/main"],
  [true, "ref_type:branch:ref:main"],
  [true, "ref:refs/*", { claims: { repository_owner: "ac*", event_name: "push" } }],
  [true, "anything", { issuer: GITHUB }],
  [true, "ref:refs/*", { claims: { actor: "dependabot[bot]" } }],
  [true, "actor_id:12:ref:refs/heads/main", { issuer: GITHUB }],
  [false, "ref:refs/*", { claims: { repository_owner_id: "65" } }],
  [false, "environment:production:repository_owner:acme"],
  [false, "pull_request:repository_id:74"],
  [false, "repo:acme@65/*", { issuer: GITHUB }],
  [false, "repo:acme/app:pull_request", { issuer: GITHUB }],
  [false, "system:serviceaccount:agents:*"],
  [false, "reference-job"],
])("warning of no owner is %s for %s %j", async (warns, subject, fields) => {
  const agent = await newWorkloadAgent(org, rule({ subject, ...fields }));
  const [listed] = (await must(200, org.admin.get(agent.path))).data;
  const expected = warns ? [expect.stringContaining("names no owner")] : undefined;
  expect([agent.rules[0].warnings, listed.warnings]).toEqual([expected, expected]);
});

describe("a workload's token as client_assertion", () => {
  const asAssertion = async (token, fields) => ({
    client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    client_assertion: await token,
    ...fields,
  });
  const send = async (token, fields, headers) =>
    server.call("POST", `/o/${org.id}/token`, {
      form: await asAssertion(token, { grant_type: "client_credentials", ...fields }),
      headers,
    });

  test("logs its agent in, again and again, and revokes", async () => {
    const { agentId: client_id } = await newWorkloadAgent(org, rule());
    const token = await job();
    await must(200, send(token, { client_id }));
    const { access_token } = await must(200, send(token, { client_id }));
    expect(decodeJwt(access_token).sub).toBe(client_id);
    await must(
      200,
      server.call("POST", "token/revoke", { form: await asAssertion(token, { client_id, token: access_token }) }),
    );
    expect(await org.isActive(access_token)).toBe(false);
  });

  test("gets one invalid_client for no rule, a wrong signature and an unknown client", async () => {
    const { agentId: client_id } = await newWorkloadAgent(org, rule());
    const answers = [];
    for (const answer of [
      send(job({ sub: "other" }), { client_id }),
      send(job({}, {}, newKey()), { client_id }),
      send(job(), { client_id: org.adminClient.agentId }),
      send(job(), { client_id: `${client_id.slice(0, -4)}0000` }),
    ])
      answers.push(await must(401, answer));
    expect(answers).toEqual(Array(4).fill({ ...answers[0], error: "invalid_client" }));
    expect((await must(401, send(job({ exp: now() - 1 }), { client_id }))).error_description).toContain("has expired");
  });

  test("can name its agent in the audience, in place of client_id", async () => {
    const agent = await newWorkloadAgent(org, rule({ audience: `${server.url}/agents/*` }));
    await must(200, send(job({ aud: `${server.url}/agents/${agent.agentId}` })));
    await must(401, send(job({ aud: `${server.url}/agents/${org.adminClient.agentId}` })));
    expect((await must(401, send(job()))).error_description).toContain("needs client_id beside it");
  });

  test("needs the proof of the key that it is bound to", async () => {
    const [{ agentId: client_id }, key] = [await newWorkloadAgent(org, rule()), newKey()];
    const proof = async () => ({ DPoP: await dpopProof(key, "POST", `${org.issuer}/token`) });
    const { cnf } = decodeJwt((await must(200, send(job(), { client_id }, await proof()))).access_token);
    await must(401, send(job({ cnf }), { client_id }));
    await must(200, send(job({ cnf }), { client_id }, await proof()));
  });
});
