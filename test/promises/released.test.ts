// The first release's TypeScript SDK, verifier, CLI and Actions, as commit 5a1ad89 built them, against today's server.
// `test/promises/released.sh pack` made the archive, because CI may have no git history.
import { execFile, execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { withServer } from "../support/acting.ts";
import { agentFields, must } from "../support/client.ts";
import { listen, startIssuer } from "../support/issuer.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

const folder = mkdtempSync(path.join(tmpdir(), "agentidp-released-"));
afterAll(() => rmSync(folder, { recursive: true }));
execFileSync("tar", ["-xzf", path.join(import.meta.dirname, "released.tar.gz"), "--no-same-owner", "-C", folder]);
symlinkSync(path.resolve("node_modules"), path.join(folder, "node_modules"));
const { AgentIdPClient } = await import(path.join(folder, "sdk/typescript/dist/index.js"));
const { Verifier } = await import(path.join(folder, "sdk/typescript/dist/verifier/index.js"));

const MODES = ["follow", "refresh", "introspect"];
const REVOKED = "The token has been revoked";

const clientOf = ({ clientId, clientSecret }, options) =>
  new AgentIdPClient({ baseUrl: server.url, clientId, clientSecret, ...options });

/** Gives a function that says what a verifier makes of a token. */
function verifierOf({ identifier }, client, revocation) {
  const verifier = new Verifier({ resource: identifier, client, revocation });
  onTestFinished(() => verifier.close());
  return (token) =>
    verifier.verifyToken(token).then(
      ({ subject }) => subject,
      ({ message }) => message,
    );
}

async function runNode(file, args, env) {
  const options = { cwd: folder, env: { HOME: folder, ...env } };
  return (await promisify(execFile)(process.execPath, [path.join(folder, file), ...args], options)).stdout;
}

function cliOf({ adminClient: { clientId, clientSecret } }) {
  const env = { AGENTIDP_API_URL: server.url, AGENTIDP_CLIENT_ID: clientId, AGENTIDP_CLIENT_SECRET: clientSecret };
  return (command) => runNode("dist/cli/main.js", command.split(" "), env);
}

test.for([false, true])("the SDK takes an agent through its life, with DPoP %s", async (dpop) => {
  const org = await server.newOrganization();
  const admin = clientOf(org.adminClient, { dpop });
  const { agentId } = await admin.agents.register(agentFields({ scopes: ["agents:read"] }));
  const first = await admin.credentials.generate(agentId);
  const client = clientOf(await admin.credentials.rotate(agentId, first.credentialId), { dpop });
  await expect(clientOf(first).tokens.get()).rejects.toMatchObject({ code: "invalid_client" });
  expect(await admin.agents.update(agentId, { version: "2.0.0" })).toMatchObject({ version: "2.0.0" });
  expect(await Array.fromAsync(client.agents.list({ limit: 1 }))).toHaveLength(2);
  const { accessToken } = await client.tokens.get();
  expect(await admin.tokens.introspect(accessToken)).toMatchObject({ active: true, sub: agentId });

  await admin.agents.update(agentId, { status: "suspended" });
  expect(await admin.tokens.introspect(accessToken)).toEqual({ active: false });
  await expect(client.agents.list()).rejects.toMatchObject({ code: "unauthorized_client", httpStatus: 403 });
  expect(await admin.audit.verify()).toMatchObject({ verified: true });
});

test.for(MODES)("the verifier, set to %s, learns of a revocation and a suspension", async (mode) => {
  const org = await server.newOrganization();
  const resource = await org.newResource();
  const [agent, worker] = [await org.newAgent(["files:read", "tokens:delegate"]), await org.newAgent([])];
  const outcome = verifierOf(resource, clientOf(await org.newAgent(["tokens:read"])), mode);
  const [client, asked] = [clientOf(agent), { resource: resource.identifier }];
  const { accessToken } = await client.tokens.get(asked);
  const link = await client.delegations.delegate({ delegatee_id: worker.agentId, scope: "files:read", ...asked });
  expect([await outcome(accessToken), await outcome(link.token)]).toEqual([agent.agentId, agent.agentId]);

  await client.tokens.revoke(accessToken);
  await expect.poll(() => outcome(accessToken), EVENTUALLY).toBe(REVOKED);
  expect(await outcome(link.token)).toBe(agent.agentId);
  await must(200, org.admin.patch(`agents/${worker.agentId}`, { status: "suspended" }));
  await expect.poll(() => outcome(link.token), EVENTUALLY).toBe(REVOKED);
});

test("the verifier refuses a person's own, onward and approved tokens once they are suspended", async () => {
  const { org, resource, payments, person, client, callOnward, approvedToken } = await withServer(server);
  const own = (await client.login(person)).access_token;
  const onward = (await must(200, callOnward(own))).access_token;
  const tokens = [
    [resource, own],
    [payments, onward],
    [payments, await approvedToken()],
  ];
  const guard = await org.newAgent(["tokens:read"]);
  const checksBy = (guardClient) =>
    MODES.flatMap((mode) => tokens.map(([api, token]) => verifierOf(api, guardClient, mode).bind(null, token)));
  const outcomesOf = async (checks) => [...new Set(await Promise.all(checks.map((check) => check())))];

  // It trusts the issuer of its own token. That is the shared one, at which no person has a token,
  expect(await outcomesOf(checksBy(clientOf(guard)))).toEqual(["The token has the wrong iss"]);
  // unless its login is sent to the organization's.
  const toOwnIssuer = (url, init) => fetch(String(url).endsWith("/api/v1/token") ? `${org.issuer}/token` : url, init);
  const checks = checksBy(clientOf(guard, { fetch: toOwnIssuer }));
  expect(await outcomesOf(checks)).toEqual([person.party]);
  await must(200, org.admin.patch(person.path, { status: "suspended" }));
  await expect.poll(() => outcomesOf(checks), EVENTUALLY).toEqual([REVOKED]);
});

test("the CLI manages agents, and checks offline a log that has people's events", async () => {
  const { org, person, client, approvedToken } = await withServer(server);
  await Promise.all([client.login(person), approvedToken()]);
  const run = cliOf(org);
  const json = async (command) => JSON.parse(await run(`${command} --json`));

  const { agentId } = await json("agents register a@example.com --owner team");
  const credential = await json("credentials generate a@example.com");
  await server.token(credential);
  await run("agents suspend a@example.com --yes");
  await must(403, server.requestToken(credential));
  const [agents, events] = await Promise.all([run("agents list"), run("audit list"), run("audit checkpoint c.json")]);
  expect(agents.split("\n").find((line) => line.startsWith(agentId))).toContain("suspended");
  expect(events).toContain("approval.approved");
  await run("audit export --output log.ndjson");
  expect(await json("audit verify log.ndjson --checkpoint c.json")).toMatchObject({ verified: true });
});

test("the CLI imports its own export, if it passes over new fields", async () => {
  const [from, to] = await Promise.all([server.newOrganization(), server.newOrganization()]);
  const fields = agentFields({ name: "=1+1", metadata: { a: [1] }, scopes: ["audit:read"] });
  await must(201, from.admin.post("agents", fields));
  await cliOf(from)("agents export --format json --output agents.json");
  await cliOf(to)("agents import agents.json --ignore-unknown");
  expect((await must(200, to.admin.get("agents"))).data).toContainEqual(expect.objectContaining(fields));
});

test("the Actions log in with a job's token", async () => {
  const org = await server.newOrganization();
  const { agentId } = await org.newAgent(["agents:read", "agents:write"]);
  await using issuer = await startIssuer("RS256");
  const job = { sub: "repo:acme/app:ref:refs/heads/main", aud: server.url };
  const rule = { issuer: issuer.issuer, audience: job.aud, subject: job.sub };
  await must(201, org.admin.post(`agents/${agentId}/trust-rules`, rule));
  await using runner = await listen(async (_, response) =>
    response.end(JSON.stringify({ value: await issuer.sign(job) })),
  );
  async function use(action, inputs, output) {
    const GITHUB_OUTPUT = path.join(folder, `${action}.output`);
    writeFileSync(GITHUB_OUTPUT, "");
    const given = Object.entries({ url: server.url, "client-id": agentId, ...inputs });
    await runNode(`actions/${action}/main.ts`, [], {
      ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
      ...{ GITHUB_OUTPUT, ACTIONS_ID_TOKEN_REQUEST_URL: runner.url, ACTIONS_ID_TOKEN_REQUEST_TOKEN: "request" },
    });
    const lines = readFileSync(GITHUB_OUTPUT, "utf8").split("\n");
    return lines[lines.findIndex((line) => line.startsWith(`${output}<<`)) + 1];
  }

  expect(await org.isActive(await use("issue-token", {}, "access-token"))).toBe(true);
  const fields = { email: "bot@example.com", owner: "ci", version: "1.0.0", "deployment-env": "staging" };
  const registered = await use("register-agent", { ...fields, "generate-credential": "false" }, "agent-id");
  expect(await must(200, org.admin.get(`agents/${registered}`))).toMatchObject({ email: fields.email });
});
