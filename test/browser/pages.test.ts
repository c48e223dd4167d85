import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { openBrowser, PHONE } from "./support.ts";

const SLOW = { timeout: 240_000 };
const SECTIONS = [
  "",
  "agents",
  "stops",
  "delegations",
  "audit",
  "resources",
  "grants",
  "providers",
  "partners",
  "webhooks",
  "people",
  "billing",
  "compliance",
  "health",
];
const ACCESS_TABS = ["approvals", "triage", "all", "records", "rules"];
const AGENT_TABS = ["details", "credentials", "keys", "trust", "did", "events"];
const PORTAL = ["", "docs", "api", "sdks", "marketplace", "plans"];

let stack;
beforeAll(
  async () =>
    (stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true", RATE_LIMIT_MAX_REQUESTS: "10000" })) && undefined,
);
afterAll(() => stack.stop());

function addressesFor(agentId) {
  return {
    ...Object.fromEntries(SECTIONS.map((name) => [name || "overview", `/dashboard/${name}`])),
    ...Object.fromEntries(ACCESS_TABS.map((tab) => [`access-${tab}`, `/dashboard/access?tab=${tab}`])),
    ...Object.fromEntries(AGENT_TABS.map((tab) => [`agent-${tab}`, `/dashboard/agents/${agentId}?tab=${tab}`])),
    ...Object.fromEntries(PORTAL.map((name) => [`portal-${name || "start"}`, `/portal/${name}`])),
  };
}

async function demo() {
  const env = { ...process.env, STATE_DIR: path.dirname(stack.objectsDir) };
  return (await promisify(execFile)("npm", ["run", "demo"], { env })).stdout;
}

async function visit({ page, settle, inspect }, prefix, addresses) {
  for (const [name, address] of Object.entries(addresses)) {
    await page.goto(address);
    await settle();
    expect(await page.getByRole("alert").allTextContents(), name).toEqual([]);
    await inspect(`${prefix}-${name}`);
  }
}

test("every page of a new organization, in the dark on a tablet", SLOW, async () => {
  const org = await stack.server.newOrganization({ tier: "free" });
  const browser = await openBrowser(stack.server, { colorScheme: "dark", viewport: { width: 768, height: 1024 } });
  await browser.page.goto("/dashboard");
  await browser.inspect("empty-sign-in");
  await browser.signIn(org.adminClient);
  await browser.press("Menu");
  await browser.follow("Health");
  await browser.see("The parts that this server depends on");
  await visit(browser, "empty", addressesFor((await org.newAgent()).agentId));
});

test("addresses that people guess lead to the right page", async () => {
  const org = await stack.server.newOrganization();
  const { agentId } = await org.newAgent();
  const { page, signIn } = await openBrowser(stack.server);
  const heading = (name) => page.getByRole("heading", { name }).first().waitFor();
  for (const [from, to] of [
    ["/dashboard/login", "/dashboard"],
    ["/portal/login", "/dashboard"],
    ["/portal/analytics", "/dashboard"],
    ["/portal/settings", "/dashboard/billing"],
    ["/portal/get-started", "/portal"],
    ["/portal/pricing", "/portal/plans"],
  ]) {
    await page.goto(from);
    await page.waitForURL(({ pathname }) => pathname === to);
    await heading(to.startsWith("/dashboard") ? "Sign in" : /./);
  }
  await signIn(org.adminClient, `/dashboard/agents/${agentId}/credentials`);
  await page.locator("[aria-current=true]", { hasText: "Credentials" }).waitFor();
  expect(page.url()).toContain(`/dashboard/agents/${agentId}?tab=credentials`);
});

test("every page after npm run demo, in the light", SLOW, async () => {
  expect([await demo(), await demo()]).toEqual([
    expect.stringContaining("are in"),
    expect.stringContaining("there already"),
  ]);

  const admin = await stack.server.login(stack.admin);
  await using issuer = await startIssuer();
  await must(
    201,
    admin.post("federation/partners", issuer.asPartner({ name: "Company login", allowed_scopes: ["files:read"] })),
  );
  const [{ agentId }] = (await must(200, admin.get("agents?q=research@"))).data;
  const [webhook] = (await must(200, admin.get("webhooks"))).data;
  // History, which the API cannot make in a moment.
  await stack.server.sql(
    `insert into token_counts select organization_id, hour, agent_id, 1 + (hashtext(hour::text || email) & 15) * (extract(hour from hour) between 7 and 18)::int * (extract(isodow from hour) < 6)::int
     from agents, generate_series(date_trunc('day', now()) - interval '40 days', date_trunc('day', now()) - interval '1 hour', '1 hour') as hour where deployment_env = 'production' and name is not null`,
  );

  const browser = await openBrowser(stack.server);
  await browser.signIn(stack.admin);
  await visit(browser, "demo", { ...addressesFor(agentId), webhook: `/dashboard/webhooks/${webhook.id}` });
  for (const [address, button] of [
    ["agents", "Register agent"],
    ["access?tab=rules", "Add rule"],
  ]) {
    await browser.page.goto(`/dashboard/${address}`);
    await browser.press(button);
    await browser.inspect(`dialog-${button.replace(" ", "-")}`);
  }
  await browser.page.goto("/dashboard");
  await browser.press("Switch between light and dark");
  await visit(browser, "dark", { overview: "/dashboard", delegations: "/dashboard/delegations" });
  expect(await browser.page.evaluate(() => getComputedStyle(document.documentElement).colorScheme)).toBe("dark");
  await browser.page.setViewportSize({ width: 768, height: 1024 });
  await visit(browser, "tablet", {
    overview: "/dashboard",
    agents: "/dashboard/agents",
    access: "/dashboard/access",
    audit: "/dashboard/audit",
  });
});

test("on a phone nothing is off the screen, and deciding and stopping need no scrolling", SLOW, async () => {
  await demo();
  const admin = await stack.server.login(stack.admin);
  const [{ agentId }] = (await must(200, admin.get("agents?q=research@"))).data;
  const [webhook] = (await must(200, admin.get("webhooks"))).data;
  const { page, signIn, settle, offScreen, row } = await openBrowser(stack.server, PHONE);
  await signIn(stack.admin);
  const long = "Quarterly_revenue_reconciliation_".repeat(4).slice(0, 128);
  await must(200, admin.patch(`agents/${agentId}`, { name: long, owner: long }));
  await must(201, admin.post(`agents/${agentId}/credentials`, { label: long }));
  await must(200, admin.patch(`webhooks/${webhook.id}`, { name: long }));
  const mustShow = {
    "access-approvals": ["Approve", "Deny"].map((name) => page.getByRole("button", { name, exact: true })),
    "agent-details": [page.getByRole("button", { name: "Suspend", exact: true })],
    audit: [row("webhook.updated").first().locator("[data-label=By] a")],
  };
  for (const [name, address] of Object.entries({
    ...addressesFor(agentId),
    webhook: `/dashboard/webhooks/${webhook.id}`,
  })) {
    await page.goto(address);
    await settle();
    expect.soft(await offScreen(), name).toEqual([]);
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(390);
    for (const control of mustShow[name] ?? []) {
      const { x, y, width, height } = await control.boundingBox();
      expect
        .soft([x >= 0, x + width <= 390, y + height <= 844], `${control} needs no scrolling`)
        .toEqual([true, true, true]);
    }
  }
});
