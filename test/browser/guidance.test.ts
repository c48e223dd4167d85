import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { invite } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser, PHONE } from "./support.ts";

test("a new organization is led through its first three steps", async () => {
  const org = await server.newOrganization({ name: "Acme" });
  const { page, dialog, openLink, follow, press, fill, act, see, row, heading, seeSignedInAs } =
    await openBrowser(server);
  await openLink(await invite(org, "admin"));
  await seeSignedInAs("Acme");
  await see("Nothing needs your attention");
  await follow("Register an agent");
  await press("Register agent");
  const powerful = dialog.getByRole("group", { name: "Scopes of AgentIdP: administration" });
  await see("Administer the whole organization", powerful);
  await fill({ Email: "first@example.com", Owner: "me" }, dialog);
  await press("Register");
  await heading("first@example.com");

  await follow("Overview");
  await follow("Get its first token");
  await act("New credential", { title: /A new credential/, values: { Label: "My laptop" }, submit: "Generate" });
  const [clientId, clientSecret, command] = await dialog.getByRole("group").allTextContents();
  expect(command).toBe(`curl -u ${clientId} -d grant_type=client_credentials ${org.issuer}/token`);
  await must(200, server.requestToken({ clientId, clientSecret }));
  await press("I have saved it");
  await row("My laptop").waitFor();
  await org.events();

  await page.goto("/dashboard");
  await expect.poll(() => page.getByRole("img", { name: "Done" }).count(), { timeout: 10_000 }).toBe(2);
  await follow("Add the API that it calls");
  const values = { Identifier: `https://${org.id}.example.com`, Name: "Files", Scopes: "files:read" };
  await act("Add resource", { values });
  await follow("Overview");
  await heading("Needs attention");
  await page.getByText("First steps").waitFor({ state: "hidden" });
});

test("on a phone, an admin sees what waits, decides it, and suspends several agents", async () => {
  const world = await withRequester(server, "review");
  const { org } = world;
  for (const title of ["Warehouse", "Pager"]) await world.ask(await world.newRecord({ title, value: "secret" }));
  const names = ["Alpha", "Beta", "Gamma"];
  for (const name of names) await org.newAgent([], { name });
  const { page, dialog, openLink, press, fill, act, see } = await openBrowser(server, PHONE);
  const count = () => page.getByRole("button", { name: "Menu" }).locator("[data-count]").allTextContents();
  await openLink(await invite(org, "admin"));
  await page.getByRole("link", { name: "2 access requests waiting for approval" }).click();
  expect(await count()).toEqual(["2"]);
  await act("Approve", { within: page.getByRole("article").filter({ hasText: "Warehouse" }) });
  await expect.poll(count, { timeout: 10_000 }).toEqual(["1"]);
  await act("Deny", { within: page.getByRole("article").filter({ hasText: "Pager" }) });
  await expect.poll(count, { timeout: 10_000 }).toEqual([]);

  await page.goto("/dashboard/agents");
  await fill({ "Select Alpha": true, "Select Gamma": true });
  await press("Suspend selected");
  expect(await dialog.getByRole("listitem").allTextContents()).toEqual(["Alpha", "Gamma"]);
  await press("Suspend", dialog);
  await see("Suspended 2 agents");
  const { data } = await must(200, org.admin.get("agents?status=suspended"));
  expect(data.map(({ name }) => name)).toEqual(["Gamma", "Alpha"]);
});

test("a server without Stripe or sign-up offers neither, and its portal has the docs", async () => {
  const org = await server.newOrganization({ tier: "free" });
  const { page, signIn, see, follow, heading } = await openBrowser(server);
  await signIn(org.adminClient, "/dashboard/billing");
  await see("Not sold here");
  await see("Your plan");
  expect(await page.getByRole("button", { name: "Upgrade" }).count()).toBe(0);
  await follow("Webhooks");
  await see("Your plan has no webhooks");
  expect(await page.getByRole("button", { name: "Add webhook" }).count()).toBe(0);
  await page.goto("/portal");
  await see("Only this server's operator can create an organization");
  expect(await page.getByRole("button", { name: "Create an organization" }).count()).toBe(0);

  await page.goto("/portal/sdks?tab=Python");
  await see("pip install");
  await follow("Read the full documentation");
  await heading("AgentIdP for Python");
  await follow("Docs");
  await page.locator('a[href$="docs/reference/dashboard.md"]').first().click();
  await heading("The dashboard and the portal");
  await page.goto("/portal/docs?page=../.env");
  await see("There is no such page");
});
