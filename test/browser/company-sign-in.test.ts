import { expect, onTestFinished, test } from "vitest";
import { must } from "../support/client.ts";
import { startCompanyProvider } from "../support/company-provider.ts";
import { invite, Visitor } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const BUTTON = "Sign in with your company";
const JOINS = { autoJoin: { role: "admin" } };

async function setUp(fields, options) {
  const org = await server.newOrganization({ name: "Acme" });
  const provider = await startCompanyProvider();
  onTestFinished(provider.close);
  provider.user = { sub: "cy", name: "Cy", email: "cy@example.com" };
  if (fields) await provider.connect(org, fields);
  const tab = await openBrowser(server, options);
  tab.allowOrigin(provider.url);
  tab.expectStatus(401);
  return { org, provider, tab, host: new URL(provider.url).host };
}

test("an admin sets it up, connects their account, and signs in with it to where they were heading", async () => {
  const { org, provider, tab, host } = await setUp();
  const { page, press, fill, see, dialog } = tab;
  tab.expectStatus(404);
  await tab.openLink(await invite(org, "admin", { name: "Ada" }));
  await tab.follow("Company sign-in");
  await press("Set up");
  await press("Add group");
  const { clientId, clientSecret } = provider.client;
  await fill({
    Issuer: provider.issuer,
    "Client ID": clientId,
    "Client secret": clientSecret,
    Group: "Security team",
    "Its role": "Approver",
  });
  await fill({ "Let anyone whom the provider signs in join without an invitation": true, Role: "Auditor" });
  await tab.inspect("sso-form");
  await press("Save");
  await see("Security team: approver");
  await tab.act("Edit", { submit: "Save" });
  const setting = await must(200, org.admin.get("sso"));
  expect(setting).toMatchObject({
    autoJoin: { role: "auditor" },
    groups: { "Security team": { role: "approver" } },
    required: false,
  });
  await see(setting.redirectUri);
  await see(setting.backchannelLogoutUri);
  await tab.inspect("sso");

  await provider.connect(org);
  await tab.follow("My account");
  await press("Connect company account");
  await see(host, dialog);
  await press("Continue");
  await see(`cy at ${provider.issuer}`);
  await press("Sign out");
  await tab.heading("Sign in");
  await page.goto("/dashboard/sso");
  await see(host);
  await press(BUTTON);
  await tab.seeSignedInAs("Ada");
  expect(page.url()).toBe(`${server.url}/dashboard/sso`);
  await tab.act("Turn off");
  await see("It is not set up");
});

test.for([
  ["required", true, "Continue"],
  ["optional", false, "Use your company account"],
])("where it is %s, a link names the provider and binds through it", async ([name, required, button]) => {
  const { org, provider, tab, host } = await setUp({ required }, { viewport: { width: 360, height: 740 } });
  const person = await invite(org, "member", { name: "Bo" });
  await tab.page.goto(person.signInUrl);
  await tab.see(host);
  await tab.inspect(`sign-in-sso-${name}-phone`);
  expect(tab.requests.filter((url) => url.startsWith(provider.url))).toEqual([]);
  await tab.press(button);
  await tab.heading("My account");
  expect((await must(200, org.admin.get(`people/${person.personId}`))).identity).toEqual({
    issuer: provider.issuer,
    subject: "cy",
  });
});

test("a forged callback, another browser's and a replayed one all fail, and leave the address bar", async () => {
  const { org, provider, tab } = await setUp(JOINS);
  const { page, press, heading, requests } = tab;
  const { redirectUri } = provider.setting;
  tab.expectStatus(400);
  async function expectRefusal(url) {
    await page.goto(url);
    await heading("The sign-in did not work");
    expect(page.url()).toBe(redirectUri);
    expect((await page.context().cookies()).filter(({ name }) => name.startsWith("agentidp-session"))).toEqual([]);
  }
  await expectRefusal(`${redirectUri}?code=forged&state=forged`);
  await tab.inspect("sign-in-failed");
  const begunElsewhere = await must(200, new Visitor(org).post("sign-in/sso", {}));
  await expectRefusal((await provider.visit(begunElsewhere.url, provider.user)).href);

  await tab.follow("Back to sign-in");
  await press(BUTTON);
  await tab.seeSignedInAs("Cy");
  await press("Sign out");
  await heading("Sign in");
  await page.goto(requests.findLast((url) => url.startsWith(`${redirectUri}?`)));
  await page.getByRole("link", { name: "Back to sign-in" }).waitFor();
  expect((await org.events({ action: "person.signed_in", outcome: "success" })).length).toBe(1);
});

test("someone who is not invited, and a provider that is down, get a page that says what to do", async () => {
  const { org, provider, tab } = await setUp({});
  const { page, press, heading } = tab;
  tab.expectStatus(400, 503);
  await page.goto(`${org.issuer}/sign-in`);
  await press(BUTTON);
  await heading("The sign-in did not work");

  await page.route(provider.setting.redirectUri, (route) => {
    provider.isDown = true;
    return route.continue();
  });
  await tab.follow("Back to sign-in");
  await press(BUTTON);
  await heading("Your company's sign-in is not answering");
  expect(await page.getByRole("alert").textContent()).toContain("Try again in a few minutes");
});

test("after the provider's logout, a sign-in in a new tab lets a half-filled form carry on", async () => {
  const { org, provider, tab } = await setUp(JOINS);
  await tab.page.goto(`${org.issuer}/sign-in`);
  await tab.press(BUTTON);
  await tab.follow("People");
  await tab.press("Invite person");
  await tab.fill({ Email: "bo@example.com" });
  await tab.settle();
  const { value } = (await tab.page.context().cookies()).find(({ name }) => name === "_session");
  await provider.logOut("cy", await provider.sidOf(value));
  await tab.press("Invite");
  const second = await tab.newTab(() => tab.follow(`${BUTTON}, in a new tab`));
  await second.press(BUTTON);
  await tab.press("Invite");
  await tab.heading("Sign-in link for bo@example.com");
  expect((await must(200, org.admin.get("people"))).total).toBe(2);
});
