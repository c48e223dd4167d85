import { randomUUID } from "node:crypto";
import { mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { buildProgram } from "../../cli/program.ts";
import { agentFields, must } from "../support/client.ts";
import { registerKey } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { asAdmin, CLI, loginOf, newShell } from "./support.ts";

test("an agent's life, with an exit code for each way to fail", async () => {
  const { org, run, json } = await asAdmin();
  const agent = await json("agents register a@example.com --owner team --scopes agents:read,tokens:read --public");
  expect(agent).toMatchObject({ scopes: ["agents:read", "tokens:read"], isPublic: true, agentType: "custom" });
  expect(await json("agents update A@example.com --agent-version 2.0.0")).toMatchObject({
    version: "2.0.0",
    isPublic: true,
  });
  const credential = await json("credentials generate a@example.com");
  const env = loginOf(credential);
  const { stdout: input } = await run("token get --scopes tokens:read", { env });
  expect(await json("token inspect", { input })).toMatchObject({ sub: agent.agentId, scope: "tokens:read" });
  expect((await run("token revoke", { input })).code).toBe(0);

  for (const [command, code, options] of [
    ["token inspect", 7, { input }],
    ["token inspect", 2],
    ["agents register a@example.com --owner team", 5],
    ["agents register b@example.com --owner team --agent-version 1", 2],
    ["agents update a@example.com --version 3.0.0", 2],
    ["agents list --status asleep", 2],
    ["agents get b@example.com", 4],
    ["webhooks list", 3, { env }],
    ["agents decommission a@example.com", 8],
  ])
    expect([command, (await run(command, options)).code]).toEqual([command, code]);
  expect(JSON.parse((await run(`agents get ${randomUUID()} --json`)).stderr)).toMatchObject({
    code: "AGENT_NOT_FOUND",
    httpStatus: 404,
  });

  const rotated = await json(`credentials rotate ${agent.agentId} ${credential.credentialId} --yes`);
  expect([(await server.requestToken(credential)).status, (await server.requestToken(rotated)).status]).toEqual([
    401, 200,
  ]);
  await json(`credentials revoke a@example.com ${credential.credentialId} -y`);
  expect(await json("credentials list a@example.com --status revoked")).toHaveLength(1);
  for (const command of ["suspend", "reactivate", "revoke-tokens", "decommission"])
    await json(`agents ${command} a@example.com -y`);
  expect((await org.events({ agentId: agent.agentId })).slice(-4).map(({ action }) => action)).toEqual([
    "agent.suspended",
    "agent.reactivated",
    "agent.tokens_revoked",
    "agent.decommissioned",
  ]);
  expect((await run(`agents reactivate ${agent.agentId}`)).code, "in the wrong state").toBe(5);
});

test("tables line up, and an agent's text cannot steer the terminal", async () => {
  const { org, run, json, onTerminal } = await asAdmin();
  const owners = ["請求書チーム", "\x1b]0;title\x07\x9b2J\u202e"];
  for (const owner of owners)
    await must(201, org.admin.post("agents", agentFields({ owner, email: `${owner.length}@b.cd` })));
  const { stdout, stderr } = await run("agents list --limit 2");
  expect(stdout).toMatch(/^AGENT ID +EMAIL +AGENT TYPE +OWNER/);
  expect(stderr).toContain("2 of 3");
  const [hostile, wide] = stdout
    .split("\n")
    .slice(1)
    .map((line) => line.indexOf("production"));
  expect(hostile - wide).toBe(owners[0].length);
  expect(stdout + (await run("agents list --json")).stdout).not.toMatch(/[^\P{C}\n]/u);
  expect((await json("agents list"))[0].owner).toBe(owners[1]);
  expect((await onTerminal("agents export --output -").done).stdout).toContain(
    "\\u001b]0;title\\u0007\\u009b2J\\u202e",
  );
});

test("resources, delegation, stored secrets and webhooks", async () => {
  const { org, run, json, write } = await asAdmin();
  const identifier = `https://${randomUUID()}.example.com`;
  const { resourceId } = await json(`resources create ${identifier} --name Files --scopes files:read`);
  expect(await json(`resources update ${resourceId} --token-ttl 120`)).toMatchObject({
    tokenTtlSeconds: 120,
    requireDpop: false,
  });
  const worker = await org.newAgent(["access:request"]);
  const env = loginOf(worker);

  const link = await json(`delegate to ${worker.email} --scopes agents:read`);
  expect((await json("delegate verify", { input: link.token })).valid).toBe(true);
  await json(`delegate revoke ${link.chain_id} -y`);
  expect(await json("delegate list --status revoked")).toMatchObject([{ chain_id: link.chain_id }]);

  const { recordId } = await json("access records create Database", { input: " pass word \n" });
  write("rules.json", '\uFEFF{"rules": [{"name": "All", "effect": "review"}]}');
  await json("access rules --replace rules.json -y");
  const { requestId, claimToken } = await json(`access request ${recordId} --reason Backup`, { env });
  expect(await json("access list --status PENDING")).toMatchObject([{ requestId }]);
  expect((await json(`access approve ${requestId} -y`)).status).toBe("ISSUED");
  expect((await run(`access redeem ${requestId}`, { env, input: claimToken })).stdout).toBe(" pass word \n");
  expect((await json(`access renew ${requestId}`, { env })).status).toBe("RENEWAL_PENDING");
  expect((await json(`access release ${requestId} -y`, { env })).status).toBe("RELEASED");

  const receiver = await subscribe(org, ["partner.created"]);
  const { id, secret } = await json(
    `webhooks create ${receiver.url} --name Mine --events partner.* --header Authorization,X-Key`,
    { input: "Bearer one\r\ntwo\n" },
  );
  await json(`webhooks test ${id}`);
  await expect.poll(() => json(`webhooks deliveries ${id}`), EVENTUALLY).toMatchObject([{ status: "delivered" }]);
  expect(receiver.requests[0].headers).toMatchObject({ authorization: "Bearer one", "x-key": "two" });
  for (const header of ["X-Key:private", "X-Key,X-Other"]) {
    const { code, stderr } = await run(`webhooks update ${id} --header ${header}`, { input: "private" });
    expect([code, stderr.includes("stdin"), stderr.includes("private")]).toEqual([2, true, false]);
  }
  expect((await json(`webhooks update ${id} --clear-headers`)).headerNames).toEqual([]);
  expect((await json(`webhooks rotate-secret ${id} -y`)).secret).not.toBe(secret);
  expect((await json(`webhooks update ${id} --no-active`)).active).toBe(false);
  for (const command of [
    `webhooks delete ${id}`,
    `resources delete ${resourceId}`,
    `access records delete ${recordId}`,
  ])
    await json(`${command} -y`);
  expect([await json("webhooks list"), await json("resources list"), await json("access records list")]).toMatchObject([
    [{ id: receiver.id }],
    [],
    [],
  ]);
});

test("with the day's calls used up, whatever is named by its id can still be ended", async () => {
  const { org, run, json } = await asAdmin();
  const [agent, { resourceId }, hook, { recordId }] = await Promise.all([
    org.newAgent(),
    org.newResource(),
    subscribe(org, ["partner.created"]),
    must(201, org.admin.post("records", { title: "Database", value: "secret" })),
  ]);
  const peer = await org.newAgent(["agents:read", "agents:write"]);
  await org.change({ limits: { maxCallsPerDay: 1 } });
  expect(await run(`agents suspend ${agent.email}`, { env: loginOf(peer) })).toMatchObject({
    code: 6,
    stderr: expect.stringMatching(/calls for today.*id, unlike its email/),
  });
  const asked = await run(`credentials revoke ${agent.agentId} ${agent.credentialId} --revoke-tokens`);
  expect(asked.stderr).toContain("and end its tokens");
  for (const command of [
    `agents decommission ${agent.agentId}`,
    `resources delete ${resourceId}`,
    `webhooks delete ${hook.id}`,
    `access records delete ${recordId}`,
  ])
    await json(`${command} -y`);
  expect((await server.requestToken(agent)).status).not.toBe(200);
});

test("the operator's commands, with the login of a local stack in this folder", async () => {
  await using stack = await startOwnStack({ KEY_PUBLISH_LEAD_SECONDS: "0" });
  const { run, json } = newShell({ STATE_DIR: path.dirname(stack.objectsDir) });
  const { organizationId, admin } = await json([
    "orgs",
    "create",
    "Acme Ltd",
    "--tier",
    "pro",
    "--limits",
    '{"maxAgents": 5}',
  ]);
  await stack.server.token(admin);
  expect((await run(`organizations update ${organizationId} --status suspended`)).code).toBe(8);
  expect(await json(`organizations get ${organizationId}`)).toMatchObject({
    status: "active",
    limits: { maxAgents: 5 },
  });
  await stack.server.token(await json(`organizations new-admin ${organizationId}`));

  await json("keys rotate -y");
  const { kid } = (await json("keys list")).find(({ status }) => status === "retired");
  await json(`keys delete ${kid} -y`);
  expect((await json("keys list")).find((key) => key.kid === kid).status).toBe("deleted");
  for (const dashed of ["-Abc", `-V${kid.slice(2)}`])
    expect((await run(`keys delete ${dashed} -y`)).code, "an id that starts with a dash").toBe(4);
  expect(await json("keys reseal")).toEqual({ resealed: 0, remaining: 0 });
  await stack.worker.kill();
  expect((await run("keys rotate -y --json")).code).toBe(6);
});

test("profiles are private, hold only logins that work, and never mix with the environment", async () => {
  const org = await server.newOrganization();
  const { home, run, json, read, write } = newShell();
  const { clientId, clientSecret } = org.adminClient;
  const configure = `configure --url ${server.url} --client-id ${clientId}`;
  expect(await run("agents list")).toMatchObject({ code: 2, stderr: expect.stringContaining("agentidp configure") });
  expect((await run(configure, { input: "wrong" })).code).toBe(3);
  expect(await json("configure list")).toEqual([]);

  await json(configure, { input: `${clientSecret}\r\n` });
  await json(`configure --operator --url ${server.url}/`, { input: server.operatorToken });
  expect(statSync(path.join(home, ".config/agentidp/config.json")).mode & 0o777).toBe(0o600);
  expect([(await json("agents list")).length, (await json(`orgs get ${org.id}`)).name]).toEqual([1, "Test"]);
  expect((await run("configure list --json")).stdout).not.toContain("sk_live");

  const agent = await org.newAgent(["audit:read"]);
  write("key.pem", (await registerKey(org, agent)).privateKey.export({ type: "pkcs8", format: "pem" }));
  await json(`configure --profile keyed --url ${server.url} --client-id ${agent.agentId} --private-key-file key.pem`);
  expect((await json("token get --profile keyed", { env: loginOf(org.adminClient) })).scopes).toEqual(["audit:read"]);
  expect((await run("agents list", { env: { AGENTIDP_API_URL: server.url } })).stderr).toContain("No agent is set");
  mkdirSync(path.join(home, ".data"));
  write(
    ".data/admin.env",
    "AGENTIDP_API_URL=https://planted.invalid\nAGENTIDP_CLIENT_ID=a\nAGENTIDP_CLIENT_SECRET=b\n",
  );
  const halfSet = await run("agents list --json", { env: { AGENTIDP_CLIENT_ID: agent.agentId } });
  expect(JSON.parse(halfSet.stdout)).toHaveLength(2);
  expect(halfSet.stderr).toContain("AGENTIDP_CLIENT_ID counts only beside AGENTIDP_API_URL");
  await json("configure remove keyed -y");
  expect(read(".config/agentidp/config.json")).not.toContain("keyed");
});

test("scaffold registers no agent that it could not give a secret", async () => {
  const { org, run } = await asAdmin();
  const env = loginOf(await org.newAgent(["agents:read", "agents:write"]));
  expect(await run("scaffold starter", { env })).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("org:admin"),
  });
  expect((await must(200, org.admin.get("agents"))).total).toBe(2);
});

test("no command takes a secret as an argument, and one that is given is not repeated", async () => {
  const inputsOf = (command) => [
    ...command.options.filter(({ required }) => required).map(({ long }) => long),
    ...command.registeredArguments.map((argument) => argument.name()),
    ...command.commands.flatMap(inputsOf),
  ];
  expect(new Set(inputsOf(buildProgram()).filter((name) => /secret|token|value|password/.test(name)))).toEqual(
    new Set(["--max-tokens-per-day", "--token-ttl", "--token-endpoint", "--token-endpoint-auth-method"]),
  );
  const { code, stderr } = await newShell().run("configure --client-secret=sk_live_0123abcd");
  expect([code, stderr.includes("0123abcd")]).toEqual([2, false]);
});

test("on a terminal it asks first, and does not show a secret as it is typed", async () => {
  const { org, onTerminal } = await asAdmin();
  const agent = await org.newAgent();
  async function answering(command, prompt, answer) {
    const { child, output, done } = onTerminal(command);
    await expect.poll(() => output.stdout, EVENTUALLY).toContain(prompt);
    child.stdin.write(`${answer}\r`);
    return done;
  }
  const decommission = (answer) =>
    answering(`agents decommission ${agent.agentId}`, `decommission ${agent.email} for good`, answer);
  const token = await server.token(agent);
  const inspected = await answering("token inspect", "The token:", token);
  expect([inspected.code, inspected.stdout.includes(token.slice(-20))]).toEqual([0, false]);
  expect([(await decommission("")).code, await org.isActive(token)]).toEqual([8, true]);
  expect([(await decommission("y")).code, await org.isActive(token)]).toEqual([0, false]);
});

test("bash completes commands, options and their values", async () => {
  const script = `
    agentidp() { "${process.execPath}" "${CLI}" "$@"; }
    eval "$(agentidp completion bash)"
    try() { COMP_WORDS=(agentidp "$@"); COMP_CWORD=$#; _agentidp; echo "\${COMPREPLY[*]}"; }
    try a; try --json agents re; try agents import --dr; try agents list --env ""`;
  const { stdout } = await newShell().launch("bash", ["-c", script]).done;
  expect(stdout).toBe(
    "agents accounts access approvals approval-policy audit\nregister reactivate revoke-tokens\n--dry-run\ndevelopment staging production\n",
  );
});
