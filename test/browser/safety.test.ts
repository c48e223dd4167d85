import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { TIER_LIMITS } from "../../core/limits/tiers.ts";
import { must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const MARKUP = `<img src=x onerror="alert(1)"><b>bold</b>`;
const apiCalls = (requests) => requests.filter((url) => url.includes("/api/v1/")).length;

test("markup and a javascript: URL stay text", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent(["agents:read"], {
    name: MARKUP,
    description: MARKUP,
    owner: org.id,
    isPublic: true,
  });
  // The API refuses such an endpoint, and the page must not depend on that.
  await server.sql("update agents set endpoint = 'javascript:alert(1)' where agent_id = $1", [agent.agentId]);
  await server.requestToken(agent, {}, { "User-Agent": MARKUP });
  const [issued] = await org.events({ agentId: agent.agentId, action: "token.issued" });
  const { page, signIn, see, settle } = await openBrowser(server);
  await signIn(org.adminClient);
  for (const [address, text] of [
    ["/dashboard", MARKUP],
    ["/dashboard/agents", MARKUP],
    [`/dashboard/agents/${agent.agentId}`, "javascript:alert(1)"],
    [`/dashboard/audit?event=${issued.eventId}`, `User agent${MARKUP}`],
    [`/portal/marketplace?publisher=${org.id}`, "javascript:alert(1)"],
  ]) {
    await page.goto(address);
    await see(text);
    await settle();
    expect(await page.locator("img[src=x], b, [href^=javascript]").count()).toBe(0);
  }
});

test("another site cannot frame it", async () => {
  await using other = await listen((_, response) =>
    response.writeHead(200, { "Content-Type": "text/html" }).end(`<iframe src="${server.url}/dashboard"></iframe>`),
  );
  const page = await (await openBrowser(server)).page.context().newPage();
  const [refusal] = await Promise.all([
    page.waitForEvent("console", (message) => message.text().includes("frame-ancestors")),
    page.goto(other.url),
  ]);
  expect(refusal.type()).toBe("error");
});

test("the first load, font and all, is under 250 KiB gzipped", async () => {
  const { signIn, settle, requests } = await openBrowser(server);
  await signIn((await server.newOrganization()).adminClient);
  await settle();
  const files = [...new Set(requests.filter((url) => !url.includes("/api/")))];
  expect(files.some((url) => url.endsWith(".woff2"))).toBe(true);
  let bytes = 0;
  for (const url of files) bytes += gzipSync(await (await fetch(url)).bytes()).length;
  console.log(`First load: ${(bytes / 1024).toFixed(0)} KiB gzipped, in ${files.length} files`);
  expect(bytes).toBeLessThan(250 * 1024);
});

test("an open page makes no call by itself, and the live tail stops within a tenth of the free quota", async () => {
  const org = await server.newOrganization();
  const { page, signIn, settle, press, follow, row, see, requests } = await openBrowser(server);
  await page.clock.install();
  await signIn(org.adminClient);
  await settle();
  await follow("Audit log");
  await row("token.issued").first().waitFor();
  const before = apiCalls(requests);
  await page.clock.runFor("20:00");
  expect(apiCalls(requests)).toBe(before);

  await press("Live tail");
  const agent = await org.newAgent();
  await row("credential.generated").getByTitle(agent.agentId).waitFor();
  let ticks = 0;
  const isLive = async () =>
    (await page.getByRole("button", { name: "Live tail" }).getAttribute("aria-pressed")) === "true";
  while ((await isLive()) && ticks++ < 100) await page.clock.runFor(5_000);
  expect(ticks).toBeLessThan(TIER_LIMITS.free.maxCallsPerDay / 10);
  expect(apiCalls(requests) - before).toBeLessThan(TIER_LIMITS.free.maxCallsPerDay / 10);

  await page.clock.fastForward("40:00");
  await see("Your token has expired or was revoked");
});

test("it shows what the caller's scopes allow, and signs out when the token is revoked", async () => {
  const org = await server.newOrganization();
  const [auditor, reader] = [await org.newAgent(["audit:read"]), await org.newAgent(["agents:read"])];
  const { page, signIn, see, press, follow, fill, settle, expectStatus } = await openBrowser(server);
  const sections = () => page.getByRole("navigation", { name: "Sections" }).getByRole("link").allTextContents();

  await signIn(auditor);
  await see("Every token and every change");
  expect(await sections()).toEqual(["Audit log", "Compliance", "Health", "Developer portal"]);
  await page.goto("/dashboard/webhooks");
  await see("It needs the scope org:admin");
  await press("Sign out");
  await see("Use an agent's credential");

  await signIn(reader);
  for (const name of (await sections()).slice(0, -1)) await follow(name).then(settle);
  await page.goto(`/dashboard/agents/${auditor.agentId}`);
  await see(auditor.email);
  await settle();
  expect((await page.getByRole("main").getByRole("button").allTextContents()).filter(Boolean)).toEqual([
    "Details",
    "DID",
  ]);

  expectStatus(401);
  await must(204, org.admin.post(`agents/${reader.agentId}/revoke-tokens`));
  await follow("Resources");
  await see("Your token has expired or was revoked");
  await fill({ "Client ID": reader.clientId, "Client secret": "wrong" });
  await press("Sign in");
  await see("Client authentication failed");
});

test("an agent can be found and suspended with the keyboard alone", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent([], { name: "Runaway" });
  const { page, see, settle } = await openBrowser(server);
  const { keyboard } = page;
  async function tabTo(name) {
    await settle();
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    for (let presses = 0; presses < 40; presses++) {
      await keyboard.press("Tab");
      if ((await focused()) === name) return;
    }
    throw new Error(`Tab does not reach ${name}`);
  }
  await page.goto("/dashboard/agents");
  await settle();
  await keyboard.type(org.adminClient.clientId);
  await keyboard.press("Tab");
  await keyboard.type(`${org.adminClient.clientSecret}\n`);
  await see("Runaway");
  await tabTo("Search agents");
  await keyboard.type("runa");
  await page.waitForURL(/q=runa$/);
  for (const name of ["Runaway", "Suspend", "Suspend"]) await tabTo(name).then(() => keyboard.press("Enter"));
  await see("Runaway is suspended");
  expect((await server.requestToken(agent)).status).toBe(403);
});

test("with Postgres down it says so, and recovers", async () => {
  await using stack = await startOwnStack();
  const { signIn, see, press, follow, row, inspect, expectStatus } = await openBrowser(stack.server);
  expectStatus(503);
  await stack.postgres.stop();
  await signIn(stack.admin, "/dashboard/health");
  await row("Postgres").getByText("Unreachable").waitFor();
  await follow("Agents");
  await see("This could not be loaded");
  await inspect("error-agents");
  await stack.postgres.start();
  await press("Try again");
  await row("Administrator").waitFor();
});
