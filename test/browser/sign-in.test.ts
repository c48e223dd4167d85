import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite, secretOf, Visitor } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const PHONE = { viewport: { width: 360, height: 740 } };
const onLocalhost = (url) => url.replace("127.0.0.1", "localhost");

test("a link's page names the organization and the person, and only Continue spends it", async () => {
  const org = await server.newOrganization({ name: "Acme" });
  const [ada, bo] = [
    await invite(org, "admin", { name: "Ada" }),
    await invite(org, "admin", { name: "Bo", email: "bo@example.com" }),
  ];
  const { page, see, heading, inspect, press, requests } = await openBrowser(server, PHONE);
  await page.goto(ada.signInUrl);
  await heading("Sign in to Acme");
  await see(ada.email);
  await page.goto(bo.signInUrl);
  await see(bo.email);
  await see("This is an invitation");
  await inspect("sign-in-link-phone");
  expect(page.url()).toBe(bo.signInUrl);
  expect(requests.filter((url) => url.includes("/assets/console"))).toEqual([]);

  await press("Continue");
  await page.waitForURL(`${server.url}/dashboard`);
  await must(400, new Visitor(org).useLink(bo));
  await must(200, new Visitor(org).useLink(ada));
});

test("a wrong link, a used one and a suspended person's get the same page", async () => {
  const org = await server.newOrganization();
  const [used, suspended] = [await invite(org), await invite(org)];
  await must(200, new Visitor(org).useLink(used));
  await must(200, org.admin.patch(`people/${suspended.personId}`, { status: "suspended" }));
  const { page, heading, inspect, expectStatus } = await openBrowser(server, PHONE);
  expectStatus(401);
  const texts = new Set();
  for (const secret of [secretOf(used), secretOf(suspended), "wrong", "x".repeat(600)]) {
    await page.goto("about:blank");
    await page.goto(`${org.issuer}/sign-in#${secret}`);
    await heading("This link does not work");
    texts.add(await page.getByRole("main").textContent());
  }
  expect([...texts]).toEqual([expect.stringContaining("ask an admin")]);
  await inspect("sign-in-dead-link-phone");
});

test("an unknown organization, and a link that is spent while its page is open, say what to do", async () => {
  const org = await server.newOrganization();
  const { page, heading, press, see, expectStatus } = await openBrowser(server);
  expectStatus(400, 404);
  for (const id of ["nonsense", (org.id.startsWith("0") ? "1" : "0") + org.id.slice(1)]) {
    await page.goto(`/o/${id}/sign-in`);
    await heading("This address leads to no organization");
  }
  const person = await invite(org);
  await page.goto(person.signInUrl);
  await see(person.email);
  await must(200, new Visitor(org).useLink(person));
  await press("Continue");
  expect(await page.getByRole("alert").textContent()).toContain("ask an admin for a new link");
});

test("a link that is opened under another name for the server leads to the right one", async () => {
  const person = await invite(await server.newOrganization());
  const { page, heading, follow, see, inspect, expectStatus, allowOrigin } = await openBrowser(server);
  expectStatus(403);
  allowOrigin(onLocalhost(server.url));
  await page.goto(onLocalhost(person.signInUrl));
  await heading("Sign in at this server's own address");
  await inspect("sign-in-wrong-origin");
  await follow(`Open this page at ${new URL(server.url).host}`);
  await see(person.email);
  expect(page.url()).toBe(person.signInUrl);
});

test("a sign-in leads to where the person was heading, and never off this origin", async () => {
  const org = await server.newOrganization();
  const { page, press, heading, openLink } = await openBrowser(server);
  await using other = await listen((_, response) => response.end());
  await page.goto("/dashboard/agents?q=helper");
  await heading("Sign in");
  await openLink(await invite(org, "admin"));
  expect(page.url()).toBe(`${server.url}/dashboard/agents?q=helper`);

  const { host } = new URL(other.url);
  for (const target of [
    other.url,
    `//${host}/dashboard`,
    `/\\${host}`,
    `/dashboard/..//${host}`,
    "javascript:alert(1)",
    "/dashboardx",
    "/o/another/sign-in",
  ]) {
    const query = new URLSearchParams({ next: target, redirect_uri: target, returnTo: target });
    await page.goto((await invite(org, "admin")).signInUrl.replace("#", `?${query}#`));
    await page.evaluate((value) => sessionStorage.setItem("agentidp.destination", value), target);
    await press("Continue");
    await page.locator("#main").waitFor();
    expect(page.url(), target).toBe(`${server.url}/dashboard`);
  }
});

test("a page on another origin can neither use, end nor replace the session", async () => {
  const org = await server.newOrganization();
  const [ada, mallory] = [await invite(org, "admin", { name: "Ada" }), await invite(org)];
  await using other = await listen((_, response) =>
    response.writeHead(200, { "Content-Type": "text/html" }).end("<p>Other</p>"),
  );
  const { page, openLink, seeSignedInAs } = await openBrowser(server);
  await openLink(ada);
  // Another port is the same site, so the browser does send the cookie.
  const stranger = await page.context().newPage();
  await stranger.goto(other.url);
  for (const [path, body] of [
    ["session/token"],
    ["session/end"],
    ["sign-in/link", JSON.stringify({ link: secretOf(mallory) })],
  ]) {
    const url = `${org.issuer}/${path}`;
    const [response] = await Promise.all([
      stranger.waitForResponse(url),
      stranger.evaluate(
        ([url, body]) => fetch(url, { method: "POST", mode: "no-cors", credentials: "include", body }).catch(() => {}),
        [url, body],
      ),
    ]);
    expect(response.status(), path).toBe(403);
  }
  await page.reload();
  await seeSignedInAs("Ada");
});

test("a passkey is added, signs in, revives an ended session in place, and is removed", async () => {
  await using stack = await startOwnStack();
  const url = onLocalhost(stack.url);
  await stack.restart({ OIDC_ISSUER: url });
  const org = await stack.server.newOrganization({ name: "Acme" });
  const ada = await invite(org, "admin", { name: "Ada" });
  const { page, openLink, follow, act, row, press, fill, see, heading, inspect, settle, seeSignedInAs, expectStatus } =
    await openBrowser({ url });
  expectStatus(400, 401);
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
  await openLink(ada);
  await follow("My account");
  await act("Add passkey", { values: { Name: "Laptop" } });
  await row("Laptop").waitFor();
  await press("Sign out");
  await press("Sign in with a passkey");
  await row("This browser").getByText("A passkey").waitFor();
  await press("Sign out");
  await heading("Sign in");
  await page.goto(`${org.issuer}/sign-in`);
  await heading("Sign in to Acme");
  await inspect("sign-in-plain");
  await press("Sign in with a passkey");
  await seeSignedInAs("Ada");

  await follow("People");
  await press("Edit", row("Ada"));
  await fill({ Name: "Ada Lovelace" });
  await settle();
  await stack.travelTo(Date.now() + 13 * 3_600_000, { OIDC_ISSUER: url });
  await press("Save");
  await press("Sign in with a passkey");
  await see("Your session had ended");
  await press("Save");
  await seeSignedInAs("Ada Lovelace");

  await follow("My account");
  await act("Remove", { within: row("Laptop") });
  await press("Sign out");
  await press("Sign in with a passkey");
  expect(await page.getByRole("alert").textContent()).toContain("The sign-in did not work");
});
