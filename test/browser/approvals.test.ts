import { decodeJwt } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { errorOf, PAY_SCOPES, PAYMENT, withServer } from "../support/acting.ts";
import { must } from "../support/client.ts";
import { startCompanyProvider } from "../support/company-provider.ts";
import { FILE_SCOPES } from "../support/grants.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser, PHONE } from "./support.ts";

const APPROVED = "You approved this.";
const AGAIN = "Sign in again to approve";

/** Bo is asked, in a browser that is not signed in yet. */
async function setUp({ role = "member", options, at = server, origin = at } = {}) {
  const world = await withServer(at, {
    organization: { name: "Acme" },
    paymentsFields: { scopeDescriptions: { "pay:write": "Send money" } },
  });
  const { org } = world;
  const bo = await invite(org, role, { name: "Bo", email: "bo@example.com", scopes: [...FILE_SCOPES, ...PAY_SCOPES] });
  const tab = await openBrowser(origin, options);
  async function ask(details = PAYMENT, form) {
    const asked = await must(
      200,
      world.ask({ login_hint: bo.email, authorization_details: JSON.stringify(details), ...form }),
    );
    const [{ metadata }] = (await must(200, org.admin.get("audit?action=approval.requested"))).data;
    return { ...asked, url: metadata.url };
  }
  const card = (text) => tab.page.getByRole("article").filter({ hasText: text });
  const setPolicy = (policy) => must(200, org.admin.put("approval-policy", policy));
  return { ...world, bo, tab, ask, card, setPolicy };
}

const paying = (amount) => [{ ...PAYMENT[0], amount }];

test("the link leads a new phone through signing in to its request, and Approve gives the agent that action", async () => {
  const { org, agent, payments, bo, tab, ask, poll, card } = await setUp({ options: PHONE });
  const { page, see, press, inspect } = tab;
  tab.expectStatus(401);
  const asked = await ask(PAYMENT, { binding_message: "Invoice 42" });
  const other = await ask(paying("999.00"));
  await page.goto(asked.url);
  await tab.heading("Acme");
  await inspect("approval-sign-in-phone");
  await tab.openLink(bo);
  await see("From your link", card("120.00"));
  await see("For Bo (bo@example.com) at Acme");
  await see("1 other request waiting");
  const text = await page.getByRole("article").textContent();
  const parts = [
    `person:${bo.personId}`,
    agent.agentId,
    payments.identifier,
    "pay:write",
    "Send money",
    "minutes left",
  ];
  for (const part of [...parts, 'own words"Invoice 42"']) expect(text).toContain(part);
  for (const name of ["Approve", "Deny"]) {
    const box = await page.getByRole("button", { name, exact: true, disabled: false }).boundingBox();
    expect(box.y + box.height).toBeLessThanOrEqual(PHONE.viewport.height);
  }
  await inspect("approval-phone");
  const count = () => page.getByRole("button", { name: "Menu" }).locator("[data-count]").allTextContents();
  expect(await count()).toEqual(["2"]);
  await press("Approve");
  await see(APPROVED);
  expect(decodeJwt((await must(200, poll(asked))).access_token).authorization_details).toEqual(PAYMENT);
  await expect.poll(count, { timeout: 10_000 }).toEqual(["1"]);

  await page.reload();
  await see("That request is not waiting for you");
  expect(await page.getByRole("article").count()).toBe(0);
  await press("Show all");
  await press("Deny", card("999.00"));
  await see("You denied this.");
  expect(await errorOf(poll(other))).toBe("access_denied");

  await tab.openLink(await invite(org, "auditor"));
  await page.goto("/dashboard/audit?action=approval.approved");
  await see("The person approved, signed in with a link");
  await press("approval.approved");
  await see('"120.00"', tab.dialog.getByRole("definition"));
  await inspect("approval-event-phone");
});

test("hostile details are shown whole and as text, and Approve waits until they have been on screen", async () => {
  const { org, agent, bo, tab, ask, poll } = await setUp({ options: { ...PHONE, colorScheme: "dark" } });
  const { page, press, see } = tab;
  const markup = '<img src="/x" onerror="alert(1)">';
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { name: markup }));
  const fields = {
    ...{ type: "payment", text: "120", number: 120, "amount\u2009": '1"\nto: "me', " ": "a     b\u00a0\u2003 " },
    ...{
      rtl: "שלום 100 200",
      piled: `e${"\u0301".repeat(4)}`,
      bank: "p\u0430ypal",
      markup,
      empty: [{}, [], "", null, true],
    },
    ...{ ["k".repeat(200)]: "w".repeat(900), a: { b: { c: { d: { e: { f: { g: "deep" } } } } } } },
  };
  const details = [fields, { type: "payment", amount: "9000.00" }];
  const asked = await ask(details, { binding_message: "Checked by your admin" });
  await tab.openLink(bo);
  await page.goto(asked.url);
  await tab.heading("An agent asks to do 2 things for you");
  const card = page.getByRole("article");
  expect(await card.locator("dt code").allTextContents()).toEqual([
    ...["type", "text", "number", "amountU+2009", "space", "rtl", "piled", "bank", "markup", "empty", "k".repeat(200)],
    ...[..."abcdefg", "type", "amount"],
  ]);
  expect(await card.locator("dd > div.font-mono").allTextContents()).toEqual([
    ...['"payment"', '"120"', "120", '"1"U+000Ato: "me"', '"a5 spacesbU+00A0U+2003space"', '"שלום 100 200"'],
    ...['"e\u0301\u0301U+0301U+0301"', '"p\u0430ypal"', `"${markup}"`, '""', "null", "true", `"${"w".repeat(900)}"`],
    ...['"deep"', '"payment"', '"9000.00"', '"Checked by your admin"'],
  ]);
  await see("text that mixes alphabets");
  const [first, second] = await card.getByText("100 200").evaluate(({ lastChild: text }) =>
    [1, 5].map((offset) => {
      const range = new Range();
      range.setStart(text, offset);
      range.setEnd(text, offset + 3);
      return range.getBoundingClientRect().left;
    }),
  );
  expect(first).toBeLessThan(second);
  expect(await card.locator("img").count()).toBe(0);
  expect(await tab.offScreen()).toEqual([]);
  await tab.inspect("approval-hostile-phone-dark");

  await see("Scroll down to read all of it");
  await press("Approve");
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
  expect(await errorOf(poll(asked))).toBe("authorization_pending");
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await press("Approve");
  await see(APPROVED);
  expect(decodeJwt((await must(200, poll(asked))).access_token).authorization_details).toEqual(details);
});

test("nothing moves when a request arrives or ends, and stored secrets are decided on the same page", async () => {
  const world = await setUp({ role: "admin", options: { viewport: { width: 1440, height: 900 } } });
  const { org, bo, tab, card } = world;
  const { page, see, press } = tab;
  const requester = await withRequester(server, "review", org);
  const secret = await requester.ask(await requester.newRecord({ value: "hunter2" }));
  await world.ask(paying("1.00"));
  const second = await org.newAgent([...PAY_SCOPES, "approvals:request"]);
  const { clientId, clientSecret } = second;
  const form = { login_hint: bo.email, scope: "pay:write", authorization_details: JSON.stringify(paying("2.00")) };
  await must(
    200,
    server.call("POST", `/o/${org.id}/backchannel`, {
      form: { ...form, client_id: clientId, client_secret: clientSecret },
    }),
  );
  await tab.openLink(bo);
  await see("2 actions waiting for your approval");
  await page.goto("/dashboard/access?tab=approvals");
  await see("Database", card("stored secret"));
  await tab.inspect("approvals");
  await page.emulateMedia({ colorScheme: "dark" });
  await tab.inspect("approvals-dark");
  const places = () =>
    page.getByRole("article").evaluateAll((all) => all.map((each) => [each.offsetTop, each.offsetHeight]));
  const before = await places();
  expect(before).toHaveLength(3);
  const next = await card('"1.00"').getByRole("button", { name: "Approve" }).boundingBox();
  expect(next.y - before[1][0], "a card's buttons stay away from those of the card above").toBeGreaterThan(150);

  await must(200, org.admin.patch(`agents/${second.agentId}`, { status: "suspended" }));
  await world.ask(paying("3.00"));
  await page.evaluate(() => dispatchEvent(new Event("visibilitychange")));
  await see("1 new request waiting");
  await see("no longer waiting", card('"2.00"'));
  expect(await places()).toEqual(before);
  await tab.act("Approve", { within: card("stored secret") });
  await see("no longer waiting", card("stored secret"));
  expect((await requester.read(secret)).decidedBy).toBe(`person:${bo.personId}`);
  await press("Refresh");
  await card('"3.00"').waitFor();
  await expect.poll(places).toHaveLength(2);

  await tab.act("Edit", { submit: "Save", values: { "A sign-in link": false, "Oldest sign-in, in seconds": "300" } });
  await see("A passkey or company sign-in");
  expect(await must(200, org.admin.get("approval-policy"))).toEqual({
    signInMethods: ["passkey", "sso"],
    maxSignInAgeSeconds: 300,
  });
});

test("a link switches organization only when asked to, and a tab decides only for its own person", async () => {
  const { org, bo, tab, ask, poll } = await setUp({ options: PHONE });
  const { page, see, press } = tab;
  tab.expectStatus(400, 401, 404);
  const asked = await ask();
  await tab.openLink(bo);
  const namesake = await server.newOrganization({ name: "Acme" });
  await tab.openLink(await invite(namesake, "member", { name: "Di" }));
  for (const organization of ["//evil.example", "../..", crypto.randomUUID()]) {
    await page.goto(`/dashboard/approvals?${new URLSearchParams({ organization })}`);
    await tab.heading("This address leads to no organization");
  }
  await page.goto(asked.url);
  await tab.heading("This link is for another organization");
  await see(org.id);
  await tab.inspect("approval-other-organization-phone");
  await tab.follow("Go to my usual dashboard");
  await see("Di", page.locator("#main"));
  await page.goto(asked.url);
  await press("Switch this tab to it");
  await see("From your link");
  expect(await page.evaluate(() => localStorage.getItem("agentidp.organization"))).toBe(namesake.id);

  // The cookie becomes Cy's without a word to this tab.
  const link = new URL((await invite(org, "admin", { name: "Cy" })).signInUrl).hash.slice(1);
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ link }) };
  expect(
    await page.evaluate(
      async ([url, init]) => (await fetch(url, init)).status,
      [`${org.issuer}/sign-in/link`, request],
    ),
  ).toBe(200);
  await press("Approve");
  await see("Someone else has signed in");
  expect(await errorOf(poll(asked))).toBe("authorization_pending");
  await page.reload();
  await press("Use their session in this tab");
  await see("sent to another person");
  await see("For Cy");
});

test("a policy that asks for company sign-in leads there, and back to the request", async () => {
  const { org, bo, tab, ask, poll, card, setPolicy } = await setUp();
  const { page, press, see } = tab;
  const provider = await startCompanyProvider();
  onTestFinished(provider.close);
  provider.user = { sub: "bo", name: "Bo", email: bo.email };
  await provider.connect(org);
  tab.allowOrigin(provider.url);
  tab.expectStatus(403);
  await tab.openLink(bo);
  await press("Connect company account");
  await press("Continue");
  await see(`bo at ${provider.issuer}`);
  await press("Link for another device");
  await tab.openLink(await tab.takeLink());
  await setPolicy({ signInMethods: ["sso"] });
  await ask(paying("5.00"));
  const asked = await ask();
  await tab.follow("Approvals");
  await press("Approve", card("120.00"));
  await tab.heading(AGAIN);
  await press("Sign in with your company");
  await see("From your link", card("120.00"));
  expect(page.url()).toBe(asked.url);
  await press("Approve");
  await see(APPROVED);
  await must(200, poll(asked));
});

test(
  "a policy that asks for a passkey gets one on the page, for an action and for a stored secret",
  { timeout: 120_000 },
  async () => {
    await using stack = await startOwnStack();
    const url = stack.url.replace("127.0.0.1", "localhost");
    await stack.restart({ OIDC_ISSUER: url });
    const { org, bo, tab, ask, poll, card, setPolicy } = await setUp({
      role: "approver",
      options: PHONE,
      at: stack.server,
      origin: { url },
    });
    const { page, press, see } = tab;
    tab.expectStatus(401, 403);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("WebAuthn.enable");
    await devtools.send("WebAuthn.addVirtualAuthenticator", {
      options: {
        protocol: "ctap2",
        transport: "internal",
        hasResidentKey: true,
        hasUserVerification: true,
        isUserVerified: true,
      },
    });
    await tab.openLink(bo);
    await page.goto("/dashboard/account");
    await tab.act("Add passkey", { values: { Name: "Phone" } });
    await tab.row("Phone").waitFor();
    await setPolicy({ signInMethods: ["passkey"], maxSignInAgeSeconds: 300 });
    const asked = await ask();
    await page.goto(asked.url);
    await press("Approve");
    await see("a passkey, used in the last 5 minutes");
    await tab.inspect("approval-step-up-phone");
    expect(await tab.dialog.textContent()).not.toContain("sign-in link");
    await press("Sign in with a passkey");
    await see("You are signed in again");
    expect(await errorOf(poll(asked))).toBe("authorization_pending");
    await press("Approve");
    await see(APPROVED);
    await must(200, poll(asked));

    const requester = await withRequester(stack.server, "review", org);
    const secret = await requester.ask(await requester.newRecord({ value: "hunter2" }));
    await page.goto("/dashboard/account");
    await press("Link for another device");
    await tab.openLink(await tab.takeLink());
    await page.goto("/dashboard/approvals");
    await press("Approve", card("stored secret"));
    await press("Approve", tab.dialog);
    await press("Sign in with a passkey");
    await page.getByRole("dialog", { name: AGAIN }).waitFor({ state: "hidden" });
    await press("Approve", tab.dialog);
    await see("no longer waiting");
    expect((await requester.read(secret)).decidedBy).toBe(`person:${bo.personId}`);
  },
);
