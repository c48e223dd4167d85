import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { FILE_SCOPES, OAuthClient } from "../support/grants.ts";
import { invite, newPerson } from "../support/people.ts";
import { addProvider, startMockProvider, startThirdParty } from "../support/providers.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const PHONE = { viewport: { width: 360, height: 740 } };

test("the connect page names a revocation endpoint on another host", async () => {
  const org = await server.newOrganization();
  const provider = await addProvider(org, await startMockProvider(), { revocationEndpoint: "https://admin.example/" });
  const { page, see, openLink } = await openBrowser(server);
  await openLink(await invite(org));
  await page.goto(`${org.issuer}/${provider.path}/connect`);
  await see("your access is sent to admin.example");
});

test("an admin adds a provider, and a person connects by an agent's link, sees the use and disconnects", async () => {
  const [org, thirdParty] = [await server.newOrganization({ name: "Acme" }), await startThirdParty()];
  const agent = await org.newAgent([], { name: "<b>Scheduler</b>" });
  const resource = await org.newResource({ agentId: agent.agentId });
  const { fields } = thirdParty;

  const admin = await openBrowser(server);
  admin.expectStatus(401);
  await admin.openLink(await invite(org, "admin"));
  await admin.follow("Providers");
  await admin.press("Add provider");
  await admin.fill({ Service: "Slack" }, admin.dialog);
  expect(await admin.dialog.getByLabel("Token endpoint").inputValue()).toBe("https://slack.com/api/oauth.v2.access");
  await admin.fill({ Service: "Another" }, admin.dialog);
  await admin.fill(
    {
      ...{ Identifier: fields.identifier, Name: "Calendar", Scopes: fields.scopes.join(" ") },
      ...{ "Client ID": fields.clientId, "Client secret": fields.clientSecret, Issuer: thirdParty.url },
      ...{ "Authorization endpoint": fields.authorizationEndpoint, "Token endpoint": fields.tokenEndpoint },
      "Revocation endpoint": fields.revocationEndpoint,
    },
    admin.dialog,
  );
  await admin.inspect("provider-form");
  await admin.press("Add provider", admin.dialog);
  await admin.press("Edit", admin.row("Calendar"));
  await admin.dialog.getByLabel("Scheduler").check();
  await admin.press("Save");
  await admin.see("<b>Scheduler</b>", admin.row("Calendar").getByRole("link"));
  const [provider] = (await must(200, org.admin.get("providers"))).data;
  await admin.see(provider.redirectUri);
  thirdParty.register(provider);

  const person = await newPerson(org, "member", { name: "Dana", scopes: FILE_SCOPES });
  const { access_token: token } = await (await OAuthClient.register(org, resource)).login(person);
  const handOver = () => server.exchange({ ...agent, issuer: org.issuer }, token, { resource: fields.identifier });
  const { interaction_uri: link } = await must(400, handOver());

  const forwarded = await admin.newTab();
  forwarded.expectStatus(403);
  await forwarded.page.goto(link);
  await forwarded.heading("This link was made for someone else");

  const { page, see, press, heading, ...tab } = await openBrowser(server, PHONE);
  tab.expectStatus(401);
  await page.goto(link);
  await heading("Sign in to Acme");
  await tab.fill({ "Sign-in link": (await must(201, person.api.post(`${person.path}/sign-in-link`))).signInUrl });
  await press("Use this link");
  await press("Continue");
  await heading("Connect your Calendar account");
  for (const text of ["Acme", "Dana", "<b>Scheduler</b>", "calendar.read", new URL(thirdParty.url).host])
    await see(text);
  await tab.inspect("connect");
  expect(tab.requests.filter((url) => url.startsWith(thirdParty.url))).toEqual([]);
  tab.allowOrigin(thirdParty.url);
  await press("Connect");
  await heading("Your account is connected");
  expect(page.url()).toBe(provider.redirectUri);
  await tab.inspect("connected");

  const { access_token: handedOver } = await must(200, handOver());
  expect(await thirdParty.ownerOf(handedOver)).toBe("dana");
  await admin.page.reload();
  await admin.see("Used by <b>Scheduler</b>", admin.row("Dana"));
  await admin.inspect("providers");
  await tab.follow("My account");
  await see("Used by <b>Scheduler</b>");
  await tab.inspect("own-accounts");
  await tab.act("Disconnect");
  await page.getByRole("link", { name: "Connect", exact: true }).waitFor();
  expect((await must(400, handOver())).error).toBe("interaction_required");
  await expect.poll(() => thirdParty.ownerOf(handedOver), EVENTUALLY).toBeUndefined();
});
