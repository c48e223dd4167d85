import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { inParallel, must } from "../support/client.ts";
import { answering, startProxy } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { asAdmin, loginOf, newShell } from "./support.ts";

const read = (org, { agentId }) => must(200, org.admin.get(`agents/${agentId}`));

test("many agents are suspended by id, by owner or by environment", async () => {
  const { org, run, json } = await asAdmin();
  const [first, second, third] = await inParallel(3, () => org.newAgent([], { deploymentEnv: "development" }));
  await org.newAgent([], { owner: "lab", deploymentEnv: "development" });
  await org.newAgent([], { deploymentEnv: "staging" });
  const unknown = randomUUID();
  const partly = await run(`agents suspend ${first.agentId} ${second.email} ${unknown} --json`);
  expect([partly.code, JSON.parse(partly.stdout)]).toEqual([4, { suspended: 2, unknownAgentIds: [unknown] }]);
  expect((await run("agents suspend")).code).toBe(2);
  expect((await run(`agents suspend ${third.agentId} --owner lab -y`)).code).toBe(2);
  expect((await run("agents suspend --owner lab")).code).toBe(8);
  expect(await json("agents suspend --owner lab -y")).toEqual({ suspended: 1 });
  expect(await json("agents suspend --env staging -y")).toEqual({ suspended: 1 });
  expect((await read(org, third)).status).toBe("active");
  expect((await run(`agents get ${first.agentId}`)).stderr).toContain("only an admin can reactivate it");
});

test.for([
  [429, "RATE_LIMIT_EXCEEDED"],
  [503, "SERVICE_UNAVAILABLE"],
])("every stop works with org:admin alone, while reads get %i", async ([status, code]) => {
  const { org, agent, ask, newRecord, read: readRequest } = await withRequester(server, "review");
  const record = await newRecord({ value: "secret" });
  const [denied, released] = [await ask(record), await ask(record)];
  const [admin, boss] = [await org.newAgent(["org:admin"]), await org.newAgent(["agents:read", "tokens:delegate"])];
  const bossToken = await server.token(boss);
  const link = await must(201, server.delegate(bossToken, agent, "agents:read"));
  const proxy = await startProxy(server.url);
  proxy.fault = async (exchange) => {
    if (!exchange.line.startsWith("GET ")) return false;
    await answering(status, { code, message: "Not now" }, { "Retry-After": "60" })(exchange);
    return true;
  };
  const { run, json } = newShell({ ...loginOf(admin), AGENTIDP_API_URL: proxy.url });

  for (const command of [`access deny ${denied.requestId}`, `agents decommission ${boss.agentId}`])
    expect(await run(command), "it asks, with the id").toMatchObject({
      code: 8,
      stderr: expect.stringContaining(command.split(" ")[2]),
    });
  proxy.seen.length = 0;
  await json(`access deny ${denied.requestId} -y`);
  await json(`access release ${released.requestId} -y`);
  expect((await readRequest(denied)).status).toBe("DENIED");
  expect((await readRequest(released)).status).not.toBe("PENDING");
  await json(`delegate revoke ${link.chain_id} -y`);
  expect(await org.isActive(link.token)).toBe(false);
  await json("token revoke", { input: bossToken });
  expect(await org.isActive(bossToken)).toBe(false);
  for (const command of [
    `agents revoke-tokens ${boss.agentId}`,
    `credentials revoke ${boss.agentId} ${boss.credentialId}`,
    `agents update ${boss.agentId} --scopes agents:read`,
    `agents suspend ${boss.agentId}`,
    `agents suspend ${boss.agentId} ${agent.agentId}`,
    `agents decommission ${boss.agentId}`,
  ])
    await json(`${command} -y`);
  expect([(await read(org, boss)).status, (await read(org, agent)).status]).toEqual(["decommissioned", "suspended"]);
  expect(proxy.seen.filter((line) => line.startsWith("GET "))).toEqual([]);
});

test("a request that was made in another's name shows the whole chain wherever someone decides", async () => {
  const { org, agent: victim, ask, newRecord } = await withRequester(server, "review");
  const rogue = await org.newAgent(["access:request", "tokens:delegate"]);
  const { token } = await must(201, server.delegate(await server.token(rogue), victim, "access:request"));
  const { requestId } = await ask(await newRecord({ value: "secret" }), {}, server.as(token));
  const { run } = newShell(loginOf(org.adminClient));
  const chain = `${rogue.agentId} > ${victim.agentId} (unproven)`;
  for (const command of ["access list", `access show ${requestId}`, "delegate list"])
    expect((await run(command)).stdout, command).toContain(chain);
  for (const verb of ["approve", "deny", "release"]) {
    const { code, stderr } = await run(`access ${verb} ${requestId}`);
    expect([code, stderr.includes(chain), stderr.includes(`may be ${rogue.agentId}`)], verb).toEqual([8, true, true]);
  }
});

test("limits are changed one at a time, and a warning names the agent that used the most", async () => {
  const { org, run, json } = await asAdmin();
  const agent = await org.newAgent();
  const limits = `agents limits ${agent.agentId}`;
  await json(`${limits} --max-calls-per-day 0 --requests-per-minute none`);
  expect(await json(`${limits} --max-tokens-per-day 7`)).toEqual({
    maxCallsPerDay: 0,
    requestsPerMinute: null,
    maxTokensPerDay: 7,
  });
  expect((await run(`${limits} --max-calls-per-day default`)).stdout).toMatch(/none\n.*default\n.*7\n/);
  expect((await run(`${limits} --max-calls-per-day lots`)).code).toBe(2);
  expect(await json(`${limits} --replace`)).toEqual({});
  await json("agents default-limits --max-tokens-per-day 50");
  expect(await json("agents default-limits")).toEqual({ maxTokensPerDay: 50 });

  expect((await run("agents list")).stderr).toBe("");
  await org.change({ limits: { maxTokensPerDay: 30 } });
  await inParallel(20, () => server.token(agent));
  await expect.poll(() => org.events({ action: "quota.warning" })).toHaveLength(1);
  expect((await run("agents list")).stderr).toContain(`The agent ${agent.agentId} had used the most`);
});

test("an admin chooses who may delegate, confirms a peer's change, and requires proven actors", async () => {
  const { org, run, json } = await asAdmin();
  const agent = await org.newAgent([], { deploymentEnv: "development" });
  const peer = await org.newAgent(["agents:read", "agents:write"]);
  const accepted = async (...words) =>
    (await json(["agents", "update", agent.agentId, ...words])).acceptsDelegationFrom;
  expect(await accepted("--accepts-delegation-from", peer.agentId)).toEqual([peer.agentId]);
  expect(await accepted("--accepts-delegation-from", "")).toEqual([]);
  expect(await accepted("--accepts-any-delegation")).toBeNull();

  await json(`agents update ${agent.agentId} --env production`, { env: loginOf(peer) });
  expect((await run(`agents get ${agent.agentId}`)).stderr).toContain("A non-admin changed its deploymentEnv");
  expect((await run(`agents confirm ${agent.agentId} -y`, { env: loginOf(peer) })).code).toBe(3);
  expect((await run(`agents confirm ${agent.agentId}`)).stderr).toContain('{"deploymentEnv":"production"}');
  await json(`agents confirm ${agent.agentId} -y`);
  expect(await read(org, agent)).not.toHaveProperty("unconfirmedAttributes");

  const made = await json(
    `resources create https://${randomUUID()}.example.com --name F --scopes f:r --require-proven-actor`,
  );
  const changed = await json(`resources update ${made.resourceId} --no-require-proven-actor`);
  expect([made.requireProvenActor, changed.requireProvenActor]).toEqual([true, false]);
});

test("an export keeps limits and delegators, and a non-admin can import one that has neither", async () => {
  const { org, run, json, write } = await asAdmin();
  const fields = { limits: { maxCallsPerDay: 5 }, acceptsDelegationFrom: [] };
  const agent = await org.newAgent([], fields);
  await json(`agents suspend ${agent.agentId}`);
  write("all.csv", (await run("agents export")).stdout);
  write("page.json", (await run("agents list --json")).stdout);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { limits: null, acceptsDelegationFrom: null }));
  const env = loginOf(await org.newAgent(["agents:read", "agents:write"]));
  expect((await run("agents import all.csv --update", { env })).stderr).toContain("needs the scope org:admin");
  await json("agents import all.csv --update");
  expect(await read(org, agent)).toMatchObject(fields);
  expect((await json("agents import page.json")).map(({ result }) => result)).toEqual(["unchanged", "unchanged"]);

  write("new.csv", "email,type,version,owner,env,limits\nnew@example.com,custom,1.0.0,lab,staging,{}\n");
  expect(await json("agents import new.csv", { env })).toMatchObject([{ result: "created" }]);
});
