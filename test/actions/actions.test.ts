import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { decodeJwt } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { must } from "../support/client.ts";
import { listen, startIssuer } from "../support/issuer.ts";
import { server } from "../support/shared.ts";

const MAIN = "repo:acme@65/app@74:ref:refs/heads/main";

/** Does what a runner does, in a checkout that has no node_modules. */
async function startRunner(scopes) {
  const org = await server.newOrganization();
  const resource = await org.newResource();
  const [deployer, issuer] = await Promise.all([org.newAgent(scopes), startIssuer("RS256")]);
  await must(
    201,
    org.admin.post(`agents/${deployer.agentId}/trust-rules`, {
      issuer: issuer.issuer,
      audience: server.url,
      subject: MAIN,
    }),
  );

  const requestToken = randomUUID();
  const tokenService = await listen(async (request, response) => {
    if (request.headers.authorization !== `Bearer ${requestToken}`) return response.writeHead(401).end();
    const query = new URL(request.url, tokenService.url).searchParams;
    const value = await issuer.sign({ sub: query.get("job"), aud: query.get("audience"), repository: "acme/app" });
    response.end(JSON.stringify({ count: value.length, value }));
  });
  const checkout = mkdtempSync(path.join(tmpdir(), "agentidp-action-"));
  for (const part of ["package.json", "actions", "sdk/typescript/package.json", "sdk/typescript/src"])
    cpSync(part, path.join(checkout, part), { recursive: true });
  onTestFinished(() => Promise.all([issuer.close(), tokenService.close(), rmSync(checkout, { recursive: true })]));

  async function use(action, given, { job = MAIN, env } = {}) {
    const folder = path.join(checkout, "actions", action);
    const { inputs, outputs: declared, runs } = parse(readFileSync(path.join(folder, "action.yml"), "utf8"));
    expect(runs.using).toBe(`node${parseInt(process.versions.node)}`);
    const values = { url: server.url, "client-id": deployer.agentId, ...given };
    expect(Object.keys(inputs)).toEqual(expect.arrayContaining(Object.keys(values)));
    const variables = {
      ...Object.fromEntries(
        Object.keys(inputs).map((name) => [`INPUT_${name.toUpperCase()}`, values[name] ?? inputs[name].default ?? ""]),
      ),
      GITHUB_OUTPUT: path.join(checkout, "output"),
      ACTIONS_ID_TOKEN_REQUEST_URL: `${tokenService.url}/idtoken?api-version=2.0&job=${job}`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: requestToken,
      ...env,
    };
    writeFileSync(variables.GITHUB_OUTPUT, "");
    const { code, log } = await new Promise((resolve) =>
      execFile(process.execPath, [path.join(folder, runs.main)], { env: variables }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, log: stdout + stderr }),
      ),
    );
    const written = readFileSync(variables.GITHUB_OUTPUT, "utf8").matchAll(/^([\w-]+)<<(.+)\n(.*)\n\2$/gm);
    const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
    expect(Object.keys(declared)).toEqual(expect.arrayContaining(Object.keys(outputs)));
    const masked = [...log.matchAll(/^::add-mask::(.*)$/gm)].map(([, secret]) => secret);
    return { code, outputs, masked, shown: log.replace(/^::add-mask::.*\n/gm, "") };
  }
  return { org, resource, deployer, issuer, use };
}

test("issue-token trades the job's token for the agent's, and masks both", async () => {
  const { org, resource, deployer, use } = await startRunner(["files:read", "files:write"]);
  const { code, outputs, masked, shown } = await use("issue-token", {
    resource: resource.identifier,
    scopes: "files:read",
  });
  const token = outputs["access-token"];
  expect([code, shown, await org.isActive(token)]).toEqual([0, "", true]);
  expect(decodeJwt(token)).toMatchObject({ sub: deployer.agentId, aud: resource.identifier, scope: "files:read" });
  expect([decodeJwt(masked[0]).sub, masked[1]]).toEqual([MAIN, token]);

  for (const [options, problem] of [
    [{ job: "repo:acme@65/app@74:pull_request" }, 'invalid_grant.*"subject":"repo:acme@65/app@74:pull_request"'],
    [{ env: { ACTIONS_ID_TOKEN_REQUEST_URL: "" } }, "id-token: write"],
    [{ env: { ACTIONS_ID_TOKEN_REQUEST_TOKEN: "stale" } }, "GitHub answered 401"],
  ]) {
    const failed = await use("issue-token", { resource: resource.identifier }, options);
    expect([failed.code, failed.outputs]).toEqual([1, {}]);
    expect(failed.shown).toMatch(new RegExp(`^::error::.*${problem}.*\n$`));
  }
});

test("register-agent registers once, updates afterwards, and masks the secret", async () => {
  const { org, use } = await startRunner(["agents:read", "agents:write", "org:admin"]);
  const inputs = { email: "bot@example.com", owner: "ci", version: "1.0.0", "deployment-env": "staging" };
  const first = await use("register-agent", { ...inputs, capabilities: "a:b, c", "generate-credential": "true" });
  const { "agent-id": clientId, "client-secret": clientSecret, created } = first.outputs;
  expect([created, first.shown, first.masked.at(-1)]).toEqual(["true", "", clientSecret]);
  await server.token({ clientId, clientSecret });

  const second = await use("register-agent", { ...inputs, version: "1.1.0" });
  expect(second.outputs).toEqual({ "agent-id": clientId, did: first.outputs.did, created: "false" });
  expect(await must(200, org.admin.get(`agents/${clientId}`))).toMatchObject({
    version: "1.1.0",
    capabilities: ["a:b", "c"],
  });

  const refused = await use("register-agent", { ...inputs, scopes: "100%25" });
  expect([refused.code, refused.shown]).toEqual([1, expect.stringMatching(/^::error::.*100%2525.*\n$/)]);
});

test("the organization's own issuer is used when the input names it, and only then", async () => {
  const { org, deployer, issuer, use } = await startRunner(["agents:read", "agents:write"]);
  const rule = { issuer: issuer.issuer, audience: org.issuer, subject: MAIN };
  await must(201, org.admin.post(`agents/${deployer.agentId}/trust-rules`, rule));
  const issuerWith = async (inputs) => {
    const { outputs } = await use("issue-token", inputs, { env: { AGENTIDP_ORGANIZATION_ISSUER: org.issuer } });
    return decodeJwt(outputs["access-token"]).iss;
  };
  const own = { "organization-issuer": org.issuer, audience: org.issuer };
  expect([await issuerWith({}), await issuerWith(own)]).toEqual([server.url, org.issuer]);
  const fields = { email: "bot@example.com", owner: "ci", version: "1.0.0", "deployment-env": "staging" };
  expect((await use("register-agent", { ...own, ...fields })).outputs.created).toBe("true");
});

test("the guide's workflow runs twice", async () => {
  const { org, resource, deployer, issuer, use } = await startRunner(["agents:read", "agents:write", "files:read"]);
  const rule = { issuer: issuer.issuer, audience: org.issuer, subject: MAIN };
  await must(201, org.admin.post(`agents/${deployer.agentId}/trust-rules`, rule));
  const workflow = /```yaml\n(.*?)```/s
    .exec(readFileSync("docs/guides/actions.md", "utf8"))[1]
    .replaceAll("https://id.example.com", server.url)
    .replaceAll("https://files.example.com", resource.identifier)
    .replaceAll("${{ vars.ISSUER }}", org.issuer)
    .replaceAll("${{ vars.DEPLOYER_ID }}", deployer.agentId);
  const [register, logIn] = parse(workflow).jobs.deploy.steps;
  const outputsOf = async (step) => (await use(/actions\/(.*)@/.exec(step.uses)[1], step.with)).outputs;
  for (const created of ["true", "false"]) {
    expect(await outputsOf(register)).toMatchObject({ "agent-id": expect.any(String), created });
    const claims = decodeJwt((await outputsOf(logIn))["access-token"]);
    expect(claims).toMatchObject({ iss: org.issuer, sub: deployer.agentId, aud: resource.identifier });
  }
});
