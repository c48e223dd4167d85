import { expect, onTestFinished, test } from "vitest";
import { must } from "../support/client.ts";
import { startCompanyProvider } from "../support/company-provider.ts";
import { FILE_SCOPES, OAuthClient } from "../support/grants.ts";
import { listen } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const PHONE = { viewport: { width: 320, height: 700 } };
const ASKS = "asks to act for you";
const WEB = "https://editor.example";

/** The client's site serves its callback and its metadata document. `WEB` is answered inside the browser. */
async function setUp(options) {
  const org = await server.newOrganization({ name: "Acme" });
  const resource = await org.newResource({ scopeDescriptions: { "files:read": "Read your files" } });
  const site = await listen((request, response) => {
    const document = { client_id: `${site.url}/client.json`, client_name: "Notes", redirect_uris: [`${WEB}/callback`] };
    if (request.url === "/client.json")
      response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(document));
    else response.writeHead(200, { "Content-Type": "text/plain" }).end("Done");
  });
  onTestFinished(site.close);
  const register = (metadata) =>
    OAuthClient.register(org, resource, { redirect_uris: [`${site.url}/callback`], ...metadata });
  const bo = await invite(org, "member", { name: "Bo", email: "bo@example.com", scopes: FILE_SCOPES });
  const tab = await openBrowser(server, options);
  tab.expectStatus(401);
  for (const origin of [site.url, WEB]) tab.allowOrigin(origin);
  await tab.page.context().route(`${WEB}/**`, (route) => route.fulfill({ body: "Done" }));
  async function answer() {
    await tab.page.waitForURL((url) => url.pathname === "/callback");
    return Object.fromEntries(new URL(tab.page.url()).searchParams);
  }
  const elsewhere = () => tab.requests.filter((url) => !url.startsWith(server.url));
  return { org, resource, site, register, client: await register(), bo, tab, answer, elsewhere };
}

test("on a phone, a pasted link leads back to the request, and Allow gives the client a code", async () => {
  const { org, resource, client, bo, tab, answer, elsewhere } = await setUp(PHONE);
  const { page, press, fill, see, inspect } = tab;
  const { url, verifier } = client.request();
  await page.goto(url);
  await tab.heading("Sign in to Acme");
  await fill({ "Sign-in link": `${WEB}/#secret` });
  await press("Use this link");
  await see("That is not a sign-in link of this organization");
  await inspect("authorize-sign-in-phone");
  await fill({ "Sign-in link": bo.signInUrl });
  await press("Use this link");
  await press("Continue");

  await tab.heading(`Editor ${ASKS}`);
  for (const text of ["Acme", "bo@example.com", "127.0.0.1", resource.identifier, "Read your files"]) await see(text);
  await see("nobody has checked it. Any program on this device");
  await inspect("consent-phone");
  expect(elsewhere()).toEqual([]);
  await press("Allow");
  const { code, ...rest } = await answer();
  expect(rest).toEqual({ state: "state-1", iss: org.issuer });
  expect((await must(200, client.redeem({ code, verifier }))).scope).toBe("files:read");
});

test("prompt=none waits for a sign-in, and a link in another tab lets it carry on", async () => {
  const { client, bo, tab, answer, elsewhere } = await setUp();
  await tab.page.goto(client.request({ prompt: "none" }).url);
  await tab.heading("Sign in to Acme");
  expect(elsewhere()).toEqual([]);
  await (await tab.newTab()).openLink(bo);
  expect(await answer()).toMatchObject({ error: "consent_required" });
});

test("company sign-in leads to the consent page, and Deny tells the client and grants nothing", async () => {
  const { org, client, tab, answer } = await setUp({ colorScheme: "dark" });
  const provider = await startCompanyProvider();
  onTestFinished(provider.close);
  provider.user = { sub: "cy", name: "Cy", email: "cy@example.com" };
  await provider.connect(org, { autoJoin: { role: "member", scopes: ["files:read"] } });
  tab.allowOrigin(provider.url);
  await tab.page.goto(client.request({ scope: "files:read files:write" }).url);
  await tab.press("Sign in with your company");
  await tab.see("cy@example.com");
  await tab.see("files:write", tab.page.getByRole("list", { name: "you cannot give them" }));
  await tab.inspect("consent-withheld-dark");
  await tab.press("Deny");
  expect(await answer()).toMatchObject({ error: "access_denied", state: "state-1", iss: org.issuer });
  expect((await must(200, org.admin.get("grants"))).total).toBe(0);
});

test("consent to an assured client is remembered, and asked again for a new scope", async () => {
  const { org, resource, site, bo, tab, answer } = await setUp();
  const { page, press, see } = tab;
  const client = new OAuthClient(
    org,
    { clientId: `${site.url}/client.json`, redirectUri: `${WEB}/callback` },
    resource,
  );
  await tab.openLink(bo);
  await page.goto(client.request().url);
  for (const text of ["127.0.0.1", "go by this host", "editor.example"]) await see(text);
  await press("Allow");
  await answer();

  const { url, verifier } = client.request();
  await page.goto(url, { waitUntil: "commit" });
  await must(200, client.redeem({ ...(await answer()), verifier }));

  await page.goto(client.request({ scope: "files:read files:write" }).url);
  await see(ASKS);
  expect(await page.getByRole("listitem").allTextContents()).toEqual(["Read your filesfiles:read", "files:writeNew"]);
});

test("the person can be switched, and a page that is out of date gives nothing", async () => {
  const { org, client, bo, tab, elsewhere } = await setUp();
  const { page, press, see } = tab;
  const cy = await invite(org, "member", { email: "cy@example.com", scopes: FILE_SCOPES });
  await tab.openLink(bo);
  await page.goto(client.request().url);
  await press("Switch account");
  await press("Cancel");
  await see("bo@example.com");
  await press("Switch account");
  await tab.heading("Sign in to Acme");
  await tab.fill({ "Sign-in link": cy.signInUrl });
  await press("Use this link");
  await press("Continue");
  await see(ASKS);
  await see("cy@example.com");

  await must(200, org.admin.patch(`people/${cy.personId}`, { scopes: [] }));
  tab.expectStatus(409);
  await press("Allow");
  await press("Load it again");
  await see("You have none of the scopes");
  expect(elsewhere()).toEqual([]);
});

test(
  "a client that asks for a new sign-in gets one, by passkey and on the same page",
  { timeout: 120_000 },
  async () => {
    await using stack = await startOwnStack();
    const url = stack.url.replace("127.0.0.1", "localhost");
    await stack.restart({ OIDC_ISSUER: url });
    const org = await stack.server.newOrganization();
    const client = await OAuthClient.register(org, await org.newResource());
    const tab = await openBrowser({ url });
    const devtools = await tab.page.context().newCDPSession(tab.page);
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
    await tab.openLink(await invite(org, "member", { scopes: FILE_SCOPES }));
    await tab.act("Add passkey", { values: { Name: "Laptop" } });
    await tab.row("Laptop").waitFor();
    await tab.page.goto("about:blank");

    await stack.travelTo(Date.now() + 300_000, { OIDC_ISSUER: url });
    tab.expectStatus(403);
    await tab.page.goto(`/o/${org.id}/authorize${client.request({ prompt: "login" }).query}`);
    await tab.see("The client asks that you sign in again");
    await tab.press("Sign in with a passkey");
    await tab.heading(`Editor ${ASKS}`);
  },
);

test("a hostile name stays text, and a refusal goes to the client only on a click", async () => {
  const { org, register, bo, tab, answer, elsewhere } = await setUp(PHONE);
  const { page, see, inspect } = tab;
  const markup = `<img src=x onerror=alert(1)><b>${"W".repeat(40)}`;
  const client = await register({
    client_name: `${markup} שלום`,
    logo_uri: `${WEB}/logo.png`,
    redirect_uris: [`${WEB}/callback`],
  });
  await tab.openLink(bo);
  await page.goto(client.request().url);
  await see(markup, page.locator("h1 bdi"));
  await inspect("consent-hostile-phone");
  expect(await page.locator("img[src=x], b").count()).toBe(0);

  await must(200, org.admin.put("client-policy", { block: ["editor.example"] }));
  await page.reload();
  await see("Your organization does not allow this client");
  await inspect("consent-refused-phone");
  expect(elsewhere()).toEqual([]);
  await tab.press("Return to editor.example");
  expect(await answer()).toMatchObject({ error: "access_denied" });
});

test("doubt about the client or its redirect URI is an error page that leads nowhere", async () => {
  const { client, bo, tab, elsewhere } = await setUp();
  await tab.openLink(bo);
  tab.expectStatus(400);
  for (const [parameters, title] of [
    [{ client_id: "nobody" }, "This client could not be identified"],
    [{ redirect_uri: `${WEB}/callback` }, "This request has the wrong return address"],
  ]) {
    await tab.page.goto(client.request(parameters).url);
    await tab.heading(title);
    await tab.inspect("consent-error");
    expect(await tab.page.getByRole("link").count()).toBe(0);
  }
  expect(elsewhere()).toEqual([]);
});

test("after an answer to an app's scheme, the tab can be closed", async () => {
  const { register, bo, tab, elsewhere } = await setUp();
  const client = await register({ redirect_uris: ["com.example.editor://oauth/callback"] });
  tab.allowOrigin("com.example.editor:");
  await tab.openLink(bo);
  await tab.page.goto(client.request().url);
  await tab.press("Allow");
  await tab.heading("You can close this tab");
  await expect.poll(elsewhere).toEqual([expect.stringContaining("com.example.editor://oauth/callback?code=")]);
});

test("another site cannot frame the consent page", async () => {
  const { client, tab } = await setUp();
  await using other = await listen((_, response) =>
    response.writeHead(200, { "Content-Type": "text/html" }).end(`<iframe src="${client.request().url}"></iframe>`),
  );
  const page = await tab.page.context().newPage();
  const [refusal] = await Promise.all([
    page.waitForEvent("console", (message) => message.text().includes("frame-ancestors")),
    page.goto(other.url),
  ]);
  expect(refusal.type()).toBe("error");
});
