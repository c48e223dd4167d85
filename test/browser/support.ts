import { existsSync } from "node:fs";
import path from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

export const PHONE = { viewport: { width: 390, height: 844 } };

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    names.map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!found) throw new Error("These tests need Chromium. Put it on the PATH, or name it in CHROMIUM.");
  return found;
}

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
});
afterAll(() => browser?.close());

/**
 * A new profile. The test fails on any console error or request to another origin, bar the statuses that it says to
 * expect and the origins that it allows.
 */
export async function openBrowser(server, options) {
  const context = await browser.newContext({
    baseURL: server.url,
    viewport: { width: 1360, height: 860 },
    permissions: ["clipboard-read", "clipboard-write"],
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(20_000);
  const seen = { problems: [], expectedStatuses: [], requests: [], origins: [server.url] };
  onTestFinished(async () => {
    await context.close();
    const isAllowed = (url) => seen.origins.some((origin) => url.replace("blob:", "").startsWith(origin));
    expect([...seen.problems, ...seen.requests.filter((url) => !isAllowed(url))]).toEqual([]);
  });
  return watchTab(await context.newPage(), seen);
}

function watchTab(page, seen) {
  const { problems, expectedStatuses, requests, origins } = seen;
  page.on("console", (message) => {
    const isExpected = expectedStatuses.some((status) => message.text().includes(`status of ${status}`));
    if (["error", "warning"].includes(message.type()) && !isExpected) problems.push(message.text());
  });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(`A script opened: ${dialog.message()}`));
  page.on("request", (request) => requests.push(request.url()));

  const dialog = page.getByRole("dialog").last();
  const self = {
    page,
    dialog,
    requests,
    expectStatus: (...statuses) => expectedStatuses.push(...statuses),
    allowOrigin: (origin) => origins.push(origin),
    /** Another tab of the same profile: a new one, or the one that `open` opens. */
    async newTab(open) {
      const context = page.context();
      const [tab] = await Promise.all(open ? [context.waitForEvent("page"), open()] : [context.newPage()]);
      return watchTab(tab, seen);
    },
    heading: (name) => page.getByRole("heading", { name, exact: true }).waitFor(),
    seeSignedInAs: (name) => self.see(name, page.getByRole("banner")),
    sections: () => page.getByRole("navigation", { name: "Sections" }).getByRole("link").allTextContents(),
    async openLink({ signInUrl }) {
      await page.goto(signInUrl);
      await self.press("Continue");
      await page.locator("#main").waitFor();
    },
    /** Reads the link that is shown once, and closes its dialog. */
    async takeLink() {
      const signInUrl = await page.getByRole("group", { name: "Sign-in link" }).textContent();
      await self.press("I have saved it");
      return { signInUrl };
    },
    press: (name, within = page) => within.getByRole("button", { name, exact: true }).click(),
    follow: (name) => page.getByRole("link", { name, exact: true }).first().click(),
    see: (text, within = page) => within.getByText(text).filter({ visible: true }).first().waitFor(),
    row: (text) => page.getByRole("row").filter({ hasText: text }),
    /** Fills the fields by label: text, a choice's name, or true for a box. */
    async fill(values, within = page) {
      for (const [label, value] of Object.entries(values)) {
        const field = within.getByLabel(label, { exact: true });
        if (typeof value === "boolean") await field.setChecked(value);
        else if ((await field.evaluate((element) => element.tagName)) === "SELECT")
          await field.selectOption({ label: value });
        else await field.fill(value);
      }
    },
    /** Opens a button's dialog, checks its title, fills it in and sends it. */
    async act(button, { within, title, values = {}, submit = button } = {}) {
      await self.press(button, within);
      const opened = page.getByRole("dialog", { name: title });
      await self.fill(values, opened);
      const element = await opened.elementHandle();
      await self.press(submit, opened);
      await element.waitForElementState("hidden");
    },
    async signIn({ clientId, clientSecret }, address = "/dashboard") {
      await page.goto(address);
      await self.fill({ "Client ID": clientId, "Client secret": clientSecret });
      await self.press("Sign in");
      await page.getByRole("main").and(page.locator("#main")).waitFor();
    },
    /** Whatever reaches past the window's sides, also inside a box that scrolls or clips. Only code may scroll. */
    offScreen: () =>
      page.locator("body").evaluate((body) =>
        [...body.querySelectorAll("a, button, input, select, td, dd, p, h1, h2, li, code")]
          .filter((element) => element.checkVisibility() && !element.closest(".sr-only"))
          .filter((element) => element.getBoundingClientRect().right > innerWidth + 1)
          .map((element) => element.outerHTML.slice(0, 200)),
      ),
    async settle() {
      await page.getByRole("heading", { level: 1 }).waitFor();
      await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
    },
    /** No serious axe finding, and nothing wider than the window. With SCREENSHOTS set, it saves a picture there. */
    async inspect(name) {
      await self.settle();
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: path.join(process.env.SCREENSHOTS, `${name}.png`),
          fullPage: !(await dialog.isVisible()),
        });
      expect
        .soft(
          serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          name,
        )
        .toEqual([]);
      expect
        .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), name)
        .toBeLessThanOrEqual(0);
    },
  };
  return self;
}
