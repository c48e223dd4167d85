import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { invite, Visitor } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const renewals = (requests) => requests.filter((url) => url.endsWith("/session/token")).length;

async function signedIn(role = "admin") {
  const org = await server.newOrganization({ name: "Acme" });
  const ada = await invite(org, role, { name: "Ada" });
  const tab = await openBrowser(server);
  await tab.page.clock.install();
  await tab.openLink(ada);
  await tab.settle();
  return { org, ada, tab };
}

test("a session spans tabs and reloads, and signing out ends it in all of them", async () => {
  const { tab } = await signedIn();
  const second = await tab.newTab();
  await second.page.goto("/dashboard/people");
  await second.seeSignedInAs("Ada");
  await second.page.reload();
  await second.row("Ada").waitFor();

  tab.expectStatus(401);
  await tab.press("Sign out");
  await tab.heading("Acme");
  await tab.inspect("person-signed-out");
  await second.heading("Sign in again to Acme");
  expect(await tab.page.context().cookies()).toEqual([]);
});

test("a sign-in elsewhere in the browser never switches an open tab", async () => {
  const { org, tab } = await signedIn();
  tab.expectStatus(401);
  const second = await tab.newTab();
  await second.openLink(await invite(await server.newOrganization({ name: "Other" }), "admin"));
  await second.seeSignedInAs("Other");
  await tab.page.reload();
  await tab.seeSignedInAs("Acme");

  await second.openLink(await invite(org, "admin", { name: "Bo" }));
  await tab.see("Someone else has signed in");
  expect(await tab.page.locator("#main").isVisible()).toBe(false);
  await tab.page.reload();
  await tab.press("Use their session in this tab");
  await tab.seeSignedInAs("Bo");
});

test("tokens are renewed unseen: when they are due, and when a change of role has ended them", async () => {
  const { org, ada, tab } = await signedIn();
  const { page, requests, follow, row, sections, seeSignedInAs, expectStatus } = tab;
  const before = requests.length;
  await page.clock.fastForward("09:30");
  expect(requests.length).toBe(before);
  await follow("People");
  await row("Ada").waitFor();
  expect(renewals(requests.slice(before))).toBe(1);

  expectStatus(401);
  await must(200, org.admin.patch(`people/${ada.personId}`, { role: "auditor" }));
  await follow("Audit log");
  await row("person.updated").waitFor();
  await seeSignedInAs("Auditor");
  expect(await sections()).not.toContain("People");
  expect(renewals(requests.slice(before))).toBe(2);
});

test("a half-filled form outlasts the session, also in a row whose list is read again", async () => {
  const { org, ada, tab } = await signedIn();
  const { page, follow, press, fill, heading, row, inspect, expectStatus } = tab;
  expectStatus(401);
  await follow("People");
  await press("Edit", row("Ada"));
  await fill({ Name: "Ada Lovelace" });
  const recovery = await must(201, org.admin.post(`people/${ada.personId}/sign-in-link`));
  await page.clock.fastForward("02:00");
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange", { bubbles: true })));
  await heading("Sign in again to Acme");
  for (const key of ["Space", "Enter", "Escape", "Escape", "Escape"]) await page.keyboard.press(key);
  await inspect("person-session-ended");
  expect(await page.getByLabel("Name", { exact: true }).isVisible()).toBe(false);

  await (await tab.newTab()).openLink(recovery);
  await press("Save");
  await row("Ada Lovelace").waitFor();
});

test("a form that is sent after the session has ended is kept, and is not sent again unasked", async () => {
  const { org, ada, tab } = await signedIn();
  tab.expectStatus(401);
  await tab.follow("People");
  await tab.press("Invite person");
  await tab.fill({ Email: "bo@example.com" });
  await tab.settle();
  const recovery = await must(201, org.admin.post(`people/${ada.personId}/sign-in-link`));
  await tab.press("Invite");
  await tab.heading("Sign in again to Acme");
  await (await tab.newTab()).openLink(recovery);
  await tab.see("Your session had ended, so this was not done");
  expect((await must(200, org.admin.get("people"))).total).toBe(1);
  await tab.press("Invite");
  await tab.heading("Sign-in link for bo@example.com");
});

test("people sign another device in, and end its session", async () => {
  const { org, tab } = await signedIn("member");
  await tab.press("Link for another device");
  const phone = new Visitor(org);
  await must(200, phone.useLink(await tab.takeLink()));
  await tab.page.reload();
  await tab.see("Passkeys need the server's OIDC_ISSUER");
  await tab.inspect("person-account");
  await tab.act("End");
  expect(await phone.isSignedIn()).toBe(false);
});

test("a person stays signed in, and is told so, if signing out does not reach the server", async () => {
  const { tab } = await signedIn();
  tab.expectStatus(503);
  await tab.page.route("**/session/end", (route) => route.fulfill({ status: 503 }));
  await tab.press("Sign out");
  await tab.see("You are still signed in");
  expect(await tab.page.locator("#main").isVisible()).toBe(true);
});
