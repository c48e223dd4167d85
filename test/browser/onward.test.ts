import { expect, onTestFinished, test } from "vitest";
import { PAY_SCOPES } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { FILE_SCOPES, OAuthClient } from "../support/grants.ts";
import { listen } from "../support/issuer.ts";
import { invite } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser, PHONE } from "./support.ts";

test("an admin lets a server call onward, and the consent page and the grants say where", async () => {
  const org = await server.newOrganization({ name: "Acme" });
  const payments = await org.newResource({
    name: "Payments",
    scopes: PAY_SCOPES,
    scopeDescriptions: { "pay:write": "Send money" },
  });
  const calendar = await org.newResource({ name: "Calendar", scopes: ["days:read"] });
  const notes = await org.newResource({ name: "Notes" });
  const { agentId } = await org.newAgent([...PAY_SCOPES, "days:read"]);
  await must(200, org.admin.patch(`agents/${agentId}`, { name: "Runner" }));
  const site = await listen((_, response) => response.writeHead(200, { "Content-Type": "text/plain" }).end("Done"));
  onTestFinished(site.close);
  const client = await OAuthClient.register(org, notes, { redirect_uris: [`${site.url}/callback`] });
  const tab = await openBrowser(server, PHONE);
  const { page, see, press, inspect } = tab;
  tab.allowOrigin(site.url);
  await tab.openLink(await invite(org, "admin", { scopes: [...FILE_SCOPES, ...PAY_SCOPES, "days:read"] }));

  async function edit(values) {
    await page.goto("/dashboard/resources");
    await tab.act("Edit", { within: tab.row(notes.identifier), submit: "Save", values });
    return must(200, org.admin.get(`resources/${notes.resourceId}`));
  }
  const calls = page.getByRole("list", { name: "The server may also call these for you" }).locator("> li");
  async function consent() {
    await page.goto(client.request().url);
    await calls.first().waitFor();
    await inspect("consent-onward-phone");
    const shown = await calls.allTextContents();
    await press("Allow");
    await page.waitForURL((url) => url.pathname === "/callback");
    const code = new URL(page.url()).searchParams.get("code");
    expect(code).not.toBeNull();
    return shown;
  }
  const values = {
    "Agent that runs it": `Runner (…${agentId.slice(-8)})`,
    "May call": payments.identifier,
    "Types of action": "note\nshare",
  };
  expect(await edit(values)).toMatchObject({
    agentId,
    mayCall: [payments.identifier],
    authorizationDetailsTypes: ["note", "share"],
  });
  const paying = `Notes may call Payments${payments.identifier} pay:readSend money pay:write`;
  expect(await consent()).toEqual([paying]);
  expect(await edit({ "May call": `${payments.identifier}\n${calendar.identifier}` })).toMatchObject({ agentId });
  expect(await consent()).toEqual([paying, `Notes may call CalendarNew${calendar.identifier} days:read`]);

  for (const name of ["account", "grants"]) {
    await page.goto(`/dashboard/${name}`);
    await see(`${notes.identifier} may call ${calendar.identifier}`, page.getByRole("list", { name: "Calls onward" }));
    await inspect(`${name}-onward-phone`);
  }
  expect(await edit({ "Agent that runs it": "None", "May call": "" })).toMatchObject({ agentId: null, mayCall: [] });
});
