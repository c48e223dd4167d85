import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { inParallel, must } from "../support/client.ts";
import { registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const read = (org, { agentId }) => must(200, org.admin.get(`agents/${agentId}`));

function failReads(page) {
  const json = { code: "SERVICE_UNAVAILABLE", message: "Postgres is down" };
  return page.route("**/api/v1/**", (route) =>
    route.request().method() === "GET" ? route.fulfill({ status: 503, json }) : route.continue(),
  );
}

test("every stop by id works with org:admin alone, while nothing can be read", async () => {
  const org = await server.newOrganization();
  const [admin, rogue] = [await org.newAgent(["org:admin"]), await org.newAgent(["agents:read", "tokens:delegate"])];
  const [other] = await inParallel(2, () => org.newAgent([], { owner: "lab" }));
  const [token, key] = [await server.token(rogue), await registerKey(org, rogue)];
  const link = await must(201, server.delegate(token, other, "agents:read"));
  const { page, dialog, signIn, act, press, fill, see, inspect, expectStatus } = await openBrowser(server);
  expectStatus(503);
  await failReads(page);
  await signIn(admin);
  await inspect("stops");
  const byId = { "Client ID": rogue.agentId };

  await act("Revoke a link", { values: { "Link ID": link.chain_id }, submit: "Revoke" });
  expect([await org.isActive(link.token), await org.isActive(token)]).toEqual([false, true]);
  await act("Revoke tokens", { values: byId });
  expect(await org.isActive(token)).toBe(false);
  await act("Revoke a login", { values: { ...byId, "Its ID": rogue.credentialId }, submit: "Revoke" });
  await must(401, server.requestToken(rogue));
  await act("Revoke a login", {
    values: { ...byId, "What to revoke": "A key", "Its ID": key.keyId },
    submit: "Revoke",
  });
  await act("Suspend an agent", { values: byId, submit: "Suspend" });
  expect((await read(org, rogue)).status).toBe("suspended");
  await act("Decommission", { values: byId });
  expect((await read(org, rogue)).status).toBe("decommissioned");

  const unknown = randomUUID();
  await press("Suspend many");
  await fill({ "Client IDs": `${other.agentId}\n${unknown}` }, dialog);
  await press("Suspend", dialog);
  await see(`Suspended 1 agent. These IDs name no agent: ${unknown}`, dialog);
  await press("Cancel", dialog);
  await act("Suspend many", { values: { "Choose them by": "Their owner", Owner: "lab" }, submit: "Suspend" });
  expect((await must(200, org.admin.get("agents?owner=lab&status=suspended"))).total).toBe(2);
});

test("an agent that cannot be read can still be suspended from its page", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  const { page, signIn, act, see, expectStatus } = await openBrowser(server);
  expectStatus(503);
  await failReads(page);
  await signIn(org.adminClient, `/dashboard/agents/${agent.agentId}`);
  await see("Postgres is down");
  await act("Suspend", { title: agent.agentId });
  expect((await read(org, agent)).status).toBe("suspended");
});

test("a request in another's name shows the whole chain, and org:admin alone denies it", async () => {
  const { org, agent: victim, ask, newRecord, read: readRequest } = await withRequester(server, "review");
  const rogue = await org.newAgent(["access:request", "tokens:delegate"], { name: "Rogue" });
  const { token } = await must(201, server.delegate(await server.token(rogue), victim, "access:request"));
  const request = await ask(await newRecord({ value: "secret" }), {}, server.as(token));
  const { page, dialog, signIn, press, follow, act, see, row, inspect } = await openBrowser(server);
  const chainIn = (within) =>
    within.getByRole("list", { name: "Delegation chain" }).getByRole("listitem").allTextContents();
  const chain = [
    expect.stringContaining(`Rogue ${rogue.agentId}`),
    expect.stringContaining(`Unproven${victim.agentId}`),
  ];

  await signIn(org.adminClient, "/dashboard/access");
  await see("Rogue");
  expect(await chainIn(row("Rogue"))).toEqual(chain);
  await press("Approve");
  await see(`The caller may be Rogue (${rogue.agentId})`, dialog);
  expect(await chainIn(dialog)).toEqual(chain);
  await inspect("dialog-unproven-request");
  await press("Cancel");
  await follow("Delegations");
  await see(victim.agentId, page.getByRole("listitem").filter({ hasText: "Unproven" }));
  await press("Revoke");
  expect(await chainIn(dialog)).toEqual(chain);
  await press("Cancel");
  await press("Sign out");
  await see("Use an agent's credential");

  await signIn(await org.newAgent(["org:admin"]), "/dashboard/access");
  await act("Deny");
  expect((await readRequest(request)).status).toBe("DENIED");
});

test("an admin limits an agent, chooses its delegators, and takes over a peer's changes", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent([], { deploymentEnv: "development" });
  const peer = await org.newAgent(["agents:write"], { name: "Peer" });
  const asPeer = await server.login(peer);
  await must(200, asPeer.patch(`agents/${agent.agentId}`, { deploymentEnv: "production", status: "suspended" }));
  const { dialog, signIn, act, press, fill, follow, see, inspect } = await openBrowser(server);
  await signIn(org.adminClient, `/dashboard/agents/${agent.agentId}`);
  await see("A non-admin changed this agent's environment");
  await inspect("agent-unconfirmed");
  await act("Confirm");
  await press("Keep suspended");
  await see("An admin suspended this agent");

  await press("Set limits");
  await fill({ "Calls a day": "1O" }, dialog);
  await press("Save", dialog);
  await see("Calls a day must be a whole number, or none", dialog);
  await press("Cancel");
  await act("Set limits", { values: { "Calls a day": "0", "Tokens a day": "none" }, submit: "Save" });
  const ticks = { "Any agent of the organization": false, [`Peer (…${peer.agentId.slice(-8)})`]: true };
  await act("Choose", { values: ticks, submit: "Save" });
  const { limits, acceptsDelegationFrom, unconfirmedAttributes } = await read(org, agent);
  expect([limits, acceptsDelegationFrom, unconfirmedAttributes]).toEqual([
    { maxCallsPerDay: 0, maxTokensPerDay: null },
    [peer.agentId],
    undefined,
  ]);

  await follow("Stops and limits");
  await act("Set default limits", { values: { "Tokens a day": "500" }, submit: "Save" });
  expect(await must(200, org.admin.get("agent-limits"))).toEqual({ maxTokensPerDay: 500 });

  await follow("Resources");
  const values = { Identifier: `https://${randomUUID()}.example.com`, Name: "Files", Scopes: "files:read" };
  await act("Add resource", { values });
  expect((await must(200, org.admin.get("resources"))).data).toMatchObject([{ requireProvenActor: true }]);
});

test("a quota warning names the agent that used the most", async () => {
  const org = await server.newOrganization({ limits: { maxTokensPerDay: 10 } });
  const agent = await org.newAgent(["agents:read"], { name: "Greedy" });
  await inParallel(8, () => server.token(agent));
  await expect.poll(() => org.events({ action: "quota.warning" })).toHaveLength(1);
  const { signIn, see, inspect } = await openBrowser(server);
  await signIn(org.adminClient);
  await see(`of its 10 tokens for today. Greedy (${agent.agentId}) had used the most.`);
  await inspect("quota-warning");
});
