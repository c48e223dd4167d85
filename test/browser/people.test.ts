import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite, newPerson } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const MARKUP = `<img src=x onerror="alert(1)"><b>bold</b>`;

test("an invited person approves a request under their own name, and is shut out once suspended", async () => {
  const org = await server.newOrganization({ name: "Acme", person: { email: "ada@example.com", name: "Ada" } });
  const requester = await withRequester(server, "review", org);
  const request = await requester.ask(await requester.newRecord({ value: "hunter2" }));
  const [ada, bo] = [await openBrowser(server), await openBrowser(server)];
  await ada.openLink(org.firstPerson);
  await ada.seeSignedInAs("Ada");
  await ada.seeSignedInAs("Acme");
  await ada.see(org.issuer);
  await ada.inspect("person-overview");
  expect(await ada.page.evaluate(() => JSON.stringify([localStorage, sessionStorage, document.cookie]))).not.toContain(
    "eyJ",
  );

  await ada.follow("People");
  await ada.act("Invite person", {
    submit: "Invite",
    values: { Email: "bo@example.com", Name: "Bo", Role: "Approver" },
  });
  await ada.inspect("person-invited");
  await bo.openLink(await ada.takeLink());
  await bo.follow("Approvals");
  await bo.act("Approve");
  await bo.follow("Access requests");
  await bo.row("Decided by Bo").waitFor();
  const [{ personId }] = (await must(200, org.admin.get("people?email=bo@example.com"))).data;
  expect((await requester.read(request)).decidedBy).toBe(`person:${personId}`);

  await ada.follow("Audit log");
  await ada.row("access.approved").getByText("Bo", { exact: true }).waitFor();
  await ada.row("person.created").getByText("Bo", { exact: true }).waitFor();
  await ada.follow("People");
  await ada.act("Suspend", { within: ada.row("bo@example.com") });
  await ada.see("No agent has them as its sponsor");
  await ada.inspect("people");

  bo.expectStatus(401);
  await bo.follow("Agents");
  await bo.heading("Sign in again to Acme");
  expect(await bo.page.locator("#main").isVisible()).toBe(false);
  expect(await bo.page.content()).not.toContain("Registered");
  await bo.page.reload();
  await bo.heading("Sign in");
});

test("the menu and the buttons follow the role", async () => {
  const requester = await withRequester(server, "review");
  await requester.ask(await requester.newRecord({ value: "hunter2" }));
  const { page, openLink, sections, heading, see, follow, settle, row } = await openBrowser(server);
  await openLink(await invite(requester.org, "member"));
  await heading("My account");
  expect(await sections()).toEqual(["Approvals", "My account", "Developer portal"]);
  await page.goto("/dashboard/people");
  await see("Your role does not allow this");

  await openLink(await invite(requester.org, "auditor"));
  const shown = await sections();
  expect(shown).toEqual(expect.arrayContaining(["Access requests", "Audit log"]));
  expect(shown).not.toContain("People");
  for (const name of shown.slice(0, -1)) {
    await follow(name).then(settle);
    expect(await page.getByRole("alert").allTextContents(), name).toEqual([]);
  }
  await follow("Access requests");
  await row("To test").waitFor();
  expect(await row("To test").getByRole("button").count()).toBe(0);
});

test("an admin edits, recovers and removes a person, and hands their agents on", async () => {
  const org = await server.newOrganization();
  await org.newResource();
  const [ada, bo] = [await invite(org, "admin", { name: "Ada" }), await newPerson(org, "member", { name: "Bo" })];
  const agent = await org.newAgent([], { name: "Helper" });
  const { page, openLink, act, row, see, press, dialog, takeLink, follow } = await openBrowser(server);
  await openLink(ada);
  await page.goto(`/dashboard/agents/${agent.agentId}`);
  await act("Edit", { submit: "Save", values: { Sponsor: `Bo (${bo.email})` } });
  await see("SponsorBo");

  await follow("People");
  const within = row(bo.email);
  await act("Edit", { within, submit: "Save", values: { Role: "Auditor", "files:read": true } });
  expect(await must(200, org.admin.get(bo.path))).toMatchObject({ role: "auditor", scopes: ["files:read"] });
  await press("New link", within);
  await see("This is a recovery");
  await press("Recover", dialog);
  expect((await takeLink()).signInUrl).toContain(`${org.issuer}/sign-in#`);
  expect(await bo.visitor.isSignedIn()).toBe(false);

  await act("Suspend", { within });
  await press("Reactivate", within);
  await within.getByText("Active", { exact: true }).waitFor();
  await act("Remove", { within });
  await row("Helper").waitFor();
  await act("Reassign", { values: { "New sponsor": `Ada (${ada.email})` } });
  await see("No agent has them as its sponsor");
  expect((await must(200, org.admin.get(`agents/${agent.agentId}`))).sponsorId).toBe(ada.personId);
});

test("with Postgres down, a person and the agents that they sponsored can be suspended", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization();
  const [ada, bo] = [await invite(org, "admin"), await invite(org)];
  const agent = await org.newAgent(["agents:read"], { sponsorId: bo.personId });
  const { openLink, follow, act, row, see, expectStatus } = await openBrowser(stack.server);
  expectStatus(503);
  await stack.postgres.stop();
  await openLink(ada);
  await follow("People");
  await act("Suspend", { within: row(bo.email) });
  await see("This could not be loaded");
  await act("Suspend them", { submit: "Suspend" });
  await see("Suspended 1 agent.");
  expect((await stack.server.requestToken(agent)).status).toBe(403);
});

test("a resource that another organization registered first says so", async () => {
  const [first, second] = [await server.newOrganization(), await server.newOrganization()];
  const { identifier } = await first.newResource();
  const own = await second.newResource();
  await second.newResource({ identifier, scopes: ["other:read"] });
  const { signIn, row, see } = await openBrowser(server);
  await signIn(second.adminClient, "/dashboard/resources");
  await see(second.issuer);
  expect(await row(identifier).textContent()).toContain("only from your own issuer");
  expect(await row(own.identifier).textContent()).not.toContain("only from your own issuer");
});

test("the names of an organization and a person stay text", async () => {
  const org = await server.newOrganization({ name: MARKUP });
  const person = await invite(org, "admin", { name: MARKUP });
  const { page, see, settle, openLink } = await openBrowser(server);
  async function check(address, within) {
    await page.goto(address);
    await see(MARKUP, within);
    await settle();
    expect(await page.locator("img[src=x], b").count()).toBe(0);
  }
  await check(person.signInUrl);
  await openLink(person);
  for (const section of ["people", "audit", "account"]) await check(`/dashboard/${section}`, page.locator("#main"));
  await check(`${org.issuer}/sign-in`);
});
