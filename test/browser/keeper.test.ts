import { expect, onTestFinished, test } from "vitest";
import { startApplication } from "../keeper/secrets-manager.ts";
import { must } from "../support/client.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

test("an admin sets Keeper up, adds and discovers its records, and removes it", async () => {
  const [org, keeper] = await Promise.all([server.newOrganization(), startApplication()]);
  onTestFinished(keeper.close);
  const [named, discovered] = [keeper.put("In Keeper"), keeper.put("<b>Discovered</b>")];
  const { page, signIn, press, act, row, inspect, expectStatus } = await openBrowser(server);
  await signIn(org.adminClient, "/dashboard/access?tab=records");
  await act("Set up Keeper", { values: { Configuration: keeper.configuration() }, submit: "Save" });
  await page.getByText(keeper.url).waitFor();
  await act("Add record", { values: { Title: "Warehouse", "UID in Keeper": named } });
  await row("Warehouse").getByText(named).waitFor();
  await press("Sync with Keeper");
  await row("<b>Discovered</b>").getByText(discovered).waitFor();
  await inspect("keeper");
  expect(await page.content()).not.toContain(keeper.configuration());

  expectStatus(404);
  await act("Remove Keeper", { title: "Remove Keeper?" });
  await row("Warehouse").getByText("Stale").waitFor();
  await must(404, org.admin.get("keeper"));
});
