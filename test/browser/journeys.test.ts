import { readFileSync } from "node:fs";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readCheckpoint } from "../../cli/audit/checkpoints.ts";
import { startFakeStripe } from "../organizations/billing/fake-stripe.ts";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { listen, startIssuer } from "../support/issuer.ts";
import { newKey } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY, nextDelivery, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { BILLING, events as stripeEvents, sendEvent } from "../support/stripe.ts";
import { openBrowser } from "./support.ts";

const textOf = (within, name) => within.getByRole("group", { name, exact: true }).textContent();

/** As much of Vault as a sync reads: a folder with one secret. */
function answerAsVault({ url }, response) {
  const secret = { current_version: 1, max_versions: 0, versions: { 1: { deletion_time: "", destroyed: false } } };
  const data = url.endsWith("?list=true") ? { keys: ["warehouse"] } : secret;
  response.writeHead(vault.status).end(JSON.stringify({ data }));
}

// One stack for the journeys that need settings which the shared one lacks.
let stack, stripe, vault;
beforeAll(async () => {
  [stripe, vault] = await Promise.all([startFakeStripe(), listen(answerAsVault)]);
  vault.status = 403;
  const settings = { STRIPE_API_URL: stripe.url, VAULT_ADDR: vault.url, VAULT_TOKEN: "token", SECRET_STORE: "sha256" };
  stack = await startOwnStack({ ...BILLING, ...settings, OPEN_SIGNUP: "true" });
});
afterAll(() => Promise.all([stack.stop(), stripe.close(), vault.close()]));

test("from sign-in through register, credential, token, delegate and suspend to the audit trail", async () => {
  const org = await server.newOrganization();
  const helper = await org.newAgent([], { name: "Helper" });
  const { page, dialog, signIn, press, follow, fill, act, see, row, inspect, expectStatus } = await openBrowser(server);
  await signIn(org.adminClient);
  const stored = await page.evaluate(() => [Object.values(sessionStorage), localStorage.length, document.cookie]);
  expect(stored).toEqual([[expect.stringMatching(/^eyJ[\w.-]+$/)], 0, ""]);

  await follow("Agents");
  await act("Register agent", {
    values: { Email: "screener@example.com", Name: "Screener", Owner: "talent" },
    submit: "Register",
  });
  await press("Credentials");
  await act("New credential", { title: "A new credential", submit: "Generate" });
  await press("Copy Client secret", dialog);
  const credential = {
    clientId: await textOf(dialog, "Client ID"),
    clientSecret: await page.evaluate(() => navigator.clipboard.readText()),
  };
  await inspect("dialog-secret");
  await press("I have saved it");
  expect(await page.content()).not.toContain("sk_live_");
  const token = await server.token(credential);

  await follow("Delegations");
  await act("Delegate", {
    title: "Delegate to",
    values: { To: "Screener", "agents:read": true, "tokens:delegate": true },
  });
  const delegated = await textOf(dialog, "Token");
  await press("I have saved it");
  const below = (await must(201, server.delegate(delegated, helper, "agents:read"))).token;
  await press("Revoke");
  await see("This ends 2 tokens", dialog);
  expect(await dialog.getByRole("list", { name: "What will end" }).getByRole("listitem").allTextContents()).toEqual([
    expect.stringMatching(/^Screener/),
    expect.stringMatching(/^Helper, from Screener/),
  ]);
  await inspect("dialog-revoke-link");
  await page.keyboard.press("Escape");
  expect([await page.evaluate(() => document.activeElement.textContent), await org.isActive(below)]).toEqual([
    "Revoke",
    true,
  ]);
  await act("Revoke", { title: /to Screener\?$/, within: page.getByRole("listitem").first().locator("> div") });
  await see("No delegations");
  expect([await org.isActive(below), await org.isActive(token)]).toEqual([false, true]);

  await follow("Agents");
  await follow("Screener");
  await act("Suspend", { title: "Suspend Screener?" });
  await page.getByRole("button", { name: "Reactivate" }).waitFor();
  expect(await org.isActive(token)).toBe(false);

  await follow("Audit log");
  await fill({ Subject: "About Screener" });
  await page.reload();
  await row("agent.suspended").waitFor();
  const events = await org.events({ agentId: credential.clientId });
  expect(await page.locator("tbody button").allTextContents()).toEqual(events.map(({ action }) => action).reverse());
  await press("agent.suspended");
  await see(events.find(({ action }) => action === "agent.suspended").hash, dialog);
  await inspect("dialog-event");
  await press("Close");
  await press("Verify chain");
  await see("The chain is intact");
  const [saved] = await Promise.all([page.waitForEvent("download"), press("Save checkpoint")]);
  const { sequence, hash } = await readCheckpoint(await saved.path());
  expect((await org.events()).find((event) => event.sequence === sequence).hash).toBe(hash);

  expectStatus(429);
  // Longer than the dashboard waits for any other call.
  const limited = { status: 429, headers: { "Retry-After": "2" }, json: { code: "RATE_LIMIT_EXCEEDED" } };
  await page.route(/audit\?.*after=/, (route) => route.fulfill(limited), { times: 1 });
  const [download] = await Promise.all([page.waitForEvent("download"), act("Export")]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(events);

  await press("Sign out");
  await see("Use an agent's credential");
  expect([await page.evaluate(() => sessionStorage.length), await org.isActive(stored[0][0])]).toEqual([0, false]);
});

test("an approver works through both queues, and an admin keeps the records and rules", async () => {
  const world = await withRequester(server, "review");
  const { page, signIn, press, act, see, row } = await openBrowser(server);
  await signIn(world.org.adminClient, "/dashboard/access?tab=records");
  await act("Add record", { values: { Title: "Warehouse", Value: " pass word" } });
  const [record] = (await must(200, world.org.admin.get("records"))).data;
  const pending = await world.ask(record, { reason: "Nightly load" });
  await press("Rules");
  await act("Add rule", {
    values: { Name: "Nothing long", Effect: "Deny", "At least, in seconds": "7200", Production: true },
  });
  await row("Nothing long").getByText("Environments: production · At least: 2 hours").waitFor();
  await act("Delete", { within: row("Every request"), title: "Delete the rule review?" });
  const unmatched = await world.ask(record, { reason: "No rule fits" });

  await press("Approvals");
  await act("Approve", { within: row("Nightly load"), title: "access to Warehouse?" });
  await see("Nothing is waiting");
  expect(await must(200, world.redeem(pending))).toEqual({ value: " pass word" });
  await press("Triage");
  await act("Deny", { within: row("No rule fits"), values: { "Your reason": "Not now" } });
  expect(await world.read(unmatched)).toMatchObject({
    status: "DENIED",
    statusReason: expect.stringContaining("Not now"),
  });
  await press("All requests");
  await act("End", { within: row("Nightly load") });
  await row("Nightly load").getByText("Released", { exact: true }).waitFor();
  expect(page.url()).toContain("tab=all");
});

test("an admin manages an agent's logins, resources, partners and webhooks", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent(["agents:read"], { name: "Worker" });
  const hook = await subscribe(org, ["resource.deleted"], () => 500);
  await using issuer = await startIssuer();
  const { page, dialog, signIn, press, follow, fill, act, see, row, expectStatus } = await openBrowser(server);
  const read = async (where) => must(200, org.admin.get(where));
  await signIn(org.adminClient, "/dashboard/resources");

  await act("Add resource", {
    values: { Identifier: `https://${org.id}.example.com`, Name: "Files", Scopes: "files:read" },
  });
  await page.goto(`/dashboard/agents/${agent.agentId}`);
  await act("Change", { values: { "files:read": true }, submit: "Save" });
  expectStatus(400);
  await press("Edit");
  await fill({ Version: "2", Owner: "platform" }, dialog);
  await press("Save", dialog);
  await see("must be a semantic version", dialog);
  expect(await dialog.getByLabel("Version").getAttribute("aria-invalid")).toBe("true");
  await fill({ Version: "2.0.0" }, dialog);
  await press("Save", dialog);
  await dialog.waitFor({ state: "hidden" });
  expect(await read(`agents/${agent.agentId}`)).toMatchObject({
    version: "2.0.0",
    owner: "platform",
    scopes: ["agents:read", "files:read"],
  });

  await press("Credentials");
  await act("Rotate", { title: "of Worker?" });
  const rotated = { ...agent, clientSecret: await textOf(dialog, "Client secret") };
  await press("I have saved it");
  const token = await server.token(rotated);
  await act("Revoke", { title: "of Worker?", values: { "Also end the agent's live tokens": true } });
  expect([await org.isActive(token), (await server.requestToken(rotated)).status]).toEqual([false, 401]);
  await press("Keys");
  await act("Add key", { values: { "Public key, as a JWK": JSON.stringify(newKey().jwk) } });
  await act("Remove", { within: row("P-256"), title: "of Worker?" });
  await press("Trust rules");
  await act("Add rule", { values: { Issuer: issuer.issuer, Subject: "job-1" } });
  await press("Check a token");
  for (const [sub, answer] of [
    ["job-2", 'sub is "job-2", and the rule wants "job-1".'],
    ["job-1", "The token logs the agent in."],
  ]) {
    await page
      .getByRole("dialog")
      .getByLabel("Token")
      .fill(await issuer.sign({ sub, aud: new URL(page.url()).origin }));
    await page.getByRole("button", { name: "Check", exact: true }).click();
    await see(answer);
  }
  await page.keyboard.press("Escape");
  await act("Remove", { title: "Remove the rule for job-1?" });
  const keys = JSON.stringify({ keys: [newKey().jwk] });
  await act("Add rule", { values: { Issuer: "ci", Subject: "ref:refs/*", "Keys, as JSON": keys } });
  await row("with keys that were given").getByText("The subject names no owner").waitFor();
  await act("Remove", { title: "Remove the rule for ref:refs/*?" });
  await act("Decommission", { title: "Decommission Worker?" });
  expect((await org.events({ agentId: agent.agentId })).slice(-7).map(({ action }) => action)).toEqual([
    "key.added",
    "key.removed",
    "trust_rule.added",
    "trust_rule.removed",
    "trust_rule.added",
    "trust_rule.removed",
    "agent.decommissioned",
  ]);

  await follow("Partners");
  await act("Add partner", { values: { Name: "Corp", Issuer: issuer.issuer, "Key set URL": issuer.jwksUri } });
  await act("Edit", { values: { Audience: "us" }, submit: "Save" });
  const fetches = issuer.fetches;
  await press("Reload keys");
  await expect.poll(() => issuer.fetches, EVENTUALLY).toBe(fetches + 1);
  await act("Suspend", { title: "Suspend Corp?" });
  expect((await read("federation/partners")).data).toMatchObject([{ audience: "us", status: "suspended" }]);
  await act("Delete", { title: "Delete Corp?" });
  await follow("Resources");
  await act("Delete", { title: "Delete Files?" });

  await expect.poll(() => hook.deliveries(), EVENTUALLY).toMatchObject([{ status: "failed" }]);
  await follow("Webhooks");
  await follow("Receiver");
  await row("resource.deleted").getByText("500").waitFor();
  await press("Show the payload of resource.deleted");
  await page.getByRole("dialog").getByText(org.id).waitFor();
  await page.keyboard.press("Escape");
  hook.answer = () => 204;
  await press("Retry");
  await expect.poll(() => hook.deliveries(), EVENTUALLY).toMatchObject([{ status: "delivered" }]);
  await act("Edit", { values: { Headers: "Authorization: Bearer a:b" }, submit: "Save" });
  await see("Authorization");
  await act("Edit", { values: { Name: "Renamed" }, submit: "Save" });
  expect((await nextDelivery(org, hook, expect)).headers.authorization).toBe("Bearer a:b");
  await act("Delete", { title: "Delete Renamed?" });
  await see("No webhooks");
});

test("the wizard goes from nothing to a real token, which the explorer can use", async () => {
  const { page, dialog, press, follow, fill, see, inspect } = await openBrowser(stack.server);
  await page.goto("/");
  await press("Create an organization");
  await fill({ "Organization name": "Acme" });
  await press("Create");
  await fill({ Email: "first@example.com", Owner: "me" });
  await press("Register");
  await press("Generate a secret");
  await press("Get a token");
  const token = await textOf(page, "The access token");
  const variables = await textOf(page, "The agent's credential");
  const { payload } = await jwtVerify(token, createRemoteJWKSet(new URL("/.well-known/jwks.json", stack.url)), {
    issuer: /ORGANIZATION_ISSUER=(\S+)/.exec(variables)[1],
  });
  expect(variables).toContain(payload.sub);
  await inspect("portal-wizard-done");

  await follow("API explorer");
  await press("GET /agents");
  await fill({ "Access token": token, q: "first@" });
  await press("Send");
  expect(JSON.parse(await textOf(page, "The answer")).data).toMatchObject([{ agentId: payload.sub }]);
  await inspect("portal-explorer-answer");
  await press("POST /token/revoke");
  await fill({ "Body, as JSON": JSON.stringify({ token }) });
  await press("Send");
  await see("Send POST /api/v1/token/revoke?", dialog);
  await must(200, stack.server.as(token).get("agent-info"));
  await press("Send it");
  await see("Answer 200");
  await must(401, stack.server.as(token).get("agent-info"));

  await follow("Get started");
  await fill({ "Client ID": stack.admin.clientId, "Client secret": stack.admin.clientSecret });
  await press("Continue");
  await see("You are signed in as its admin");
});

test("with the day's calls used up, an admin can suspend an agent, and pay to go on", async () => {
  const org = await stack.server.newOrganization({ tier: "free" });
  const agent = await org.newAgent(["agents:read"], { name: "Runaway" });
  await org.change({ limits: { maxCallsPerDay: 1 } });
  const { page, signIn, press, follow, act, see, row, inspect, expectStatus } = await openBrowser(stack.server);
  expectStatus(429);
  await signIn(org.adminClient, "/dashboard/compliance");
  await see("Today's API calls are used up");
  await inspect("calls-used-up");
  await act("Suspend an agent", { values: { "Client ID": agent.agentId }, submit: "Suspend" });
  await see("Runaway is suspended");
  await must(403, stack.server.requestToken(agent));

  // Stripe's page is left out: the customer pays, and is sent back.
  await page.route("**/api/v1/tiers/upgrade", async (route) => {
    const checkout = await (await route.fetch()).json();
    await must(200, sendEvent(stack.server, ...stripeEvents.checkout(stripe.complete(checkout).id)));
    await route.fulfill({ json: { checkoutUrl: stripe.sessions[0].get("success_url") } });
  });
  await follow("See the plans");
  await see("$49 a month");
  await press("Upgrade to Pro");
  await see("The checkout is complete");
  expect((await must(200, org.admin.get("tiers/status"))).tier).toBe("pro");

  await follow("Agents");
  await row("Runaway").getByText("Suspended").waitFor();
  await follow("Compliance");
  await see("This could not be loaded");
  await org.change({ limits: { maxCallsPerDay: null } });
  await press("Try again");
  await page.getByText("calls are used up").waitFor({ state: "hidden" });
});

test("a sync with Vault says why it failed, or brings in the records", async () => {
  const { page, signIn, press, see, row } = await openBrowser(stack.server);
  await signIn(stack.admin, "/dashboard/access?tab=records");
  await press("Sync with Vault");
  await see('The last sync with Vault failed: Vault denied "list" on secret/metadata/agentidp/organizations/');
  vault.status = 200;
  await press("Sync with Vault");
  await see("in step with Vault");
  await row("warehouse").getByText("Fresh").waitFor();
  await page.getByText("The last sync with Vault failed").waitFor({ state: "hidden" });
});
