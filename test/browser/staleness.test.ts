import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

test("a form undoes nothing that was changed meanwhile, and a failure shows after its dialog is closed", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent(["tokens:read", "agents:read"], { name: "Worker" });
  const helper = await org.newAgent([], { name: "Helper" });
  const address = `agents/${agent.agentId}`;
  const { page, dialog, signIn, press, act, see, settle, expectStatus } = await openBrowser(server);
  await signIn(org.adminClient, `/dashboard/${address}`);
  await see(agent.email);
  await must(200, org.admin.patch(address, { version: "2.0.0" }));
  await act("Edit", { values: { Owner: "platform" }, submit: "Save" });
  await see("2.0.0");
  await settle();
  await must(200, org.admin.patch(address, { scopes: [] }));
  await act("Change", { values: { Helper: true }, submit: "Save" });
  expect(await must(200, org.admin.get(address))).toMatchObject({
    owner: "platform",
    version: "2.0.0",
    scopes: [],
    mayDelegateTo: [helper.agentId],
  });

  await see("Helper", page.getByRole("definition"));
  expectStatus(403);
  await press("Suspend");
  const held = Promise.withResolvers();
  await page.route(`**/api/v1/${address}`, held.resolve, { times: 1 });
  await press("Suspend", dialog);
  const route = await held.promise;
  await press("Cancel", dialog);
  await must(204, org.admin.delete(address));
  await route.continue();
  await see("A decommissioned agent cannot be changed");
  await page.getByText("Decommissioned", { exact: true }).waitFor();
});

test("a stale form never gives back a scope, and can always take one away", async () => {
  const org = await server.newOrganization();
  const address = `agents/${(await org.newAgent(["tokens:read", "agents:read", "audit:read"])).agentId}`;
  const scopes = async () => (await must(200, org.admin.get(address))).scopes.toSorted();
  const { page, dialog, signIn, press, fill, see, expectStatus } = await openBrowser(server);
  await page.clock.install();
  await signIn(org.adminClient, `/dashboard/${address}`);
  await press("Change");
  await fill({ "access:request": true });
  await must(200, org.admin.patch(address, { removeScopes: ["audit:read"] }));
  // Coming back to the tab reads the agent again, behind a form that still has the old scope ticked.
  await page.clock.runFor("02:00");
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange", { bubbles: true })));
  await page.getByRole("definition", { includeHidden: true }).getByText("audit:read").waitFor({ state: "detached" });
  expectStatus(409);
  await press("Save");
  await see("Someone changed scopes after you read it", dialog);
  expect(await scopes()).toEqual(["agents:read", "tokens:read"]);
  await press("Cancel");

  await press("Change");
  await fill({ "tokens:read": false });
  await must(200, org.admin.patch(address, { scopes: ["tokens:read", "tokens:delegate"] }));
  await press("Save");
  await see("Saved.");
  expect(await scopes()).toEqual(["tokens:delegate"]);
});

test("a queue and a filter do not say what is no longer so", async () => {
  const world = await withRequester(server, "review");
  const record = await must(201, world.org.admin.post("records", { title: "Warehouse", value: "secret" }));
  const { requestId } = await world.ask(record, { reason: "Nightly load" });
  const { page, dialog, signIn, press, follow, see, expectStatus } = await openBrowser(server);
  await signIn(world.org.adminClient, "/dashboard/access?page=2");
  await see("The rest is on earlier pages");
  await follow("Access requests");
  await press("Approve");
  await must(200, world.org.admin.post(`access-requests/${requestId}/deny`));
  expectStatus(409);
  await press("Approve", dialog);
  await dialog.getByRole("alert").waitFor();
  await press("Cancel", dialog);
  await see("Nothing is waiting");

  await follow("Audit log");
  const from = page.getByLabel("From (UTC)");
  await from.fill("2999-01-01");
  await see("No event matches");
  await follow("Audit log");
  await see("record.created");
  expect(await from.inputValue()).toBe("");
});
