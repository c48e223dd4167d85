import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { FILE_SCOPES, OAuthClient } from "../support/grants.ts";
import { startIssuer } from "../support/issuer.ts";
import { invite, newPerson } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";

/** Bo has given two clients a grant, and Cy one of them. */
async function withGrants(role = "member") {
  const org = await server.newOrganization();
  const resource = await org.newResource();
  const bo = await newPerson(org, role, { name: "Bo", scopes: FILE_SCOPES });
  const cy = await newPerson(org, "member", { name: "Cy", scopes: FILE_SCOPES });
  const editor = await OAuthClient.register(org, resource);
  const hostile = await OAuthClient.register(org, resource, { client_name: HOSTILE });
  const tokens = [await editor.login(bo), await hostile.login(bo), await editor.login(cy)];
  const live = () => Promise.all(tokens.map(({ access_token }) => org.isActive(access_token)));
  return { org, resource, bo, live };
}

test.for(["member", "admin"])(
  "on a phone, a person who is %s sees only their own grants, and revokes one",
  async (role) => {
    const { bo, live } = await withGrants(role);
    const tab = await openBrowser(server, { viewport: { width: 360, height: 740 } });
    await tab.openLink(await must(201, bo.api.post(`people/${bo.personId}/sign-in-link`)));
    await tab.page.goto("/dashboard/account");
    await tab.see(HOSTILE);
    const editor = tab.page.getByRole("listitem").filter({ hasText: "Editor" });
    expect(await editor.count()).toBe(1);
    await tab.inspect(`own-grants-${role}-phone`);
    await tab.act("Revoke", { within: editor });
    await editor.waitFor({ state: "detached" });
    expect(await live()).toEqual([false, true, true]);
  },
);

test("an admin filters grants, revokes one, blocks a client, edits the policy, and reads it in the audit log", async () => {
  const { org, resource, live } = await withGrants();
  const tab = await openBrowser(server);
  const { page, act, fill, follow, row, see, inspect } = tab;
  const expectRows = (count) => expect.poll(() => row("files:read").count(), { timeout: 10_000 }).toBe(count);
  const policy = () => must(200, org.admin.get("client-policy"));
  await tab.openLink(await invite(org, "admin"));
  await follow("People");
  await row("Cy").getByRole("link", { name: "Their grants" }).click();
  await tab.heading("Grants");
  await expectRows(1);
  await fill({ Person: "Any person", Resource: resource.identifier }, page.getByRole("search"));
  await expectRows(3);
  await inspect("grants");
  await page.getByLabel("Client", { exact: true }).selectOption({ index: 1 });
  await expectRows(2);
  await fill({ Client: "Any client" });

  await act("Revoke", { within: row(HOSTILE) });
  expect(await live()).toEqual([true, false, true]);
  await act("Block client", { within: row("Cy"), submit: "Block" });
  await see("No grant matches");
  expect(await live()).toEqual([false, false, false]);
  await see(/^dcr_/);
  await page.setViewportSize({ width: 360, height: 740 });
  await inspect("client-policy-phone");
  await page.setViewportSize({ width: 1360, height: 860 });

  const { block } = await policy();
  await must(200, org.admin.put("client-policy", { block: [...block, "meanwhile.example"] }));
  const values = { "People may consent to": "Only the listed clients", Allowed: "claude.ai\ncursor:" };
  await act("Edit", { values, submit: "Save" });
  expect(await policy()).toEqual({ allow: ["claude.ai", "cursor:"], block: [...block, "meanwhile.example"] });

  await expect.poll(() => org.events({ action: "grant.revoked" }), { timeout: 20_000 }).toHaveLength(3);
  await follow("Audit log");
  await see("The client policy no longer allows the client");
  await tab.press("grant.created", row(HOSTILE));
  await see(HOSTILE, tab.dialog.locator("bdi"));
  await inspect("audit-grant");
});

test("an admin sets an agent's redirect URIs, a resource's scope descriptions and a partner's ID-JAG", async () => {
  const org = await server.newOrganization();
  await using issuer = await startIssuer();
  const [{ agentId }, { resourceId }] = [await org.newAgent(), await org.newResource()];
  const read = (path) => must(200, org.admin.get(path));
  const tab = await openBrowser(server);
  const { page, act, follow, see } = tab;
  await tab.openLink(await invite(org, "admin"));

  const redirectUris = ["https://app.example/a,b", "http://127.0.0.1/callback"];
  await page.goto(`/dashboard/agents/${agentId}`);
  await act("Edit", { values: { "Redirect URIs": redirectUris.join("\n") }, submit: "Save" });
  await see(redirectUris[0]);
  expect(await read(`agents/${agentId}`)).toMatchObject({ redirectUris });

  await follow("Resources");
  await tab.heading("Resources");
  await act("Edit", { values: { "Scope descriptions": "files:read  Read your files, all of them\n" }, submit: "Save" });
  expect((await read(`resources/${resourceId}`)).scopeDescriptions).toEqual({
    "files:read": "Read your files, all of them",
  });

  await follow("Partners");
  const tick = "Accept its ID-JAG assertions, which let clients act for people with no consent page";
  await act("Add partner", {
    values: { Name: "Corp", Issuer: issuer.issuer, "Key set URL": issuer.jwksUri, [tick]: true },
  });
  expect((await read("federation/partners")).data).toMatchObject([{ accepts_id_jag: true }]);
});
