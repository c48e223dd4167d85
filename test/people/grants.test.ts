import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { isRevokedBy, readFeed } from "../support/feed.ts";
import { FILE_SCOPES, OAuthClient, withClient } from "../support/grants.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { newPerson } from "../support/people.ts";
import { server } from "../support/shared.ts";

/** The first release's verifiers read any other as "all tokens are revoked". */
const FIRST_RELEASES_KINDS = ["token", "agent", "resource", "partner", "organization"];

const pathOfGrant = async ({ person }) => `grants/${(await must(200, person.api.get("grants"))).data[0].grantId}`;

const STOPS = {
  "its person ends it": async (world) => must(204, world.person.api.delete(await pathOfGrant(world))),
  "an admin ends it": async (world) => must(204, world.org.admin.delete(await pathOfGrant(world))),
  "its client gives it up": ({ client, tokens }) =>
    must(200, client.send("token/revoke", { token: tokens.refresh_token })),
  "its client is blocked": ({ org, client }) => must(200, org.admin.put("client-policy", { block: [client.clientId] })),
  "its person is suspended": ({ org, person }) => must(200, org.admin.patch(person.path, { status: "suspended" })),
  "its person is removed": ({ org, person }) => must(204, org.admin.delete(person.path)),
  "its person is recovered": ({ org, person }) => must(201, org.admin.post(`${person.path}/sign-in-link`)),
  "its person loses its scope": ({ org, person }) =>
    must(200, org.admin.patch(person.path, { scopes: ["files:write"] })),
};

async function withBystander(on) {
  const world = await withClient(on);
  const other = await newPerson(world.org, "member", { scopes: FILE_SCOPES });
  const bystander = await (await OAuthClient.register(world.org, world.resource)).login(other);
  return { ...world, other, bystander, tokens: await world.client.login(world.person) };
}

test.for(Object.keys(STOPS))("when %s, a grant's tokens end, in the feed too, and no one else's do", async (name) => {
  const world = await withBystander(server);
  const { org, client, tokens, bystander } = world;
  await STOPS[name](world);
  const { entries } = await readFeed(org.admin);
  for (const { type } of entries) expect(type).toBeOneOf(FIRST_RELEASES_KINDS);
  const verdicts = async ({ access_token: token }) => [await org.isActive(token), !isRevokedBy(entries, token)];
  expect([await verdicts(tokens), await verdicts(bystander)]).toEqual([
    [false, false],
    [true, true],
  ]);
  expect((await must(400, client.refresh(tokens))).error).toBe("invalid_grant");
});

test("reactivating a person revives no grant or code, and a lost scope leaves the others and does not come back", async () => {
  const { org, person, client } = await withClient(server);
  const tokens = await client.login(person, { scope: FILE_SCOPES.join(" ") });
  await must(200, org.admin.patch(person.path, { scopes: ["files:read"] }));
  await must(200, org.admin.patch(person.path, { scopes: FILE_SCOPES }));
  expect((await must(200, org.admin.get("grants"))).data[0].scopes).toEqual(["files:read"]);
  const narrower = await must(200, client.refresh(tokens));
  expect(narrower.scope).toBe("files:read");
  const code = await client.authorize(person);
  for (const status of ["suspended", "active"]) await must(200, org.admin.patch(person.path, { status }));
  await must(400, client.refresh(narrower));
  await must(400, client.redeem(code));
});

test("people see and end only their own grants, and an admin all of the organization's", async () => {
  const world = await withBystander(server);
  const { org, resource, person, other, client } = world;
  const grant = { personId: person.personId, clientId: client.clientId, clientName: "Editor", scopes: ["files:read"] };
  expect((await must(200, person.api.get("grants"))).data).toMatchObject([
    { ...grant, resource: resource.identifier, lastUsedAt: expect.any(String) },
  ]);
  const totalFor = async (filter) => (await must(200, org.admin.get(`grants?${new URLSearchParams(filter)}`))).total;
  const filters = [
    {},
    { personId: other.personId },
    { clientId: client.clientId },
    { resource: "https://other.example" },
  ];
  expect(await Promise.all(filters.map(totalFor))).toEqual([2, 1, 1, 0]);

  const path = await pathOfGrant(world);
  await must(403, other.api.get(`grants?personId=${person.personId}`));
  await must(403, other.api.delete(path));
  await must(404, (await server.newOrganization()).admin.delete(path));
});

test("with Postgres down, a person consents, and a grant is refreshed and ended, which a crash does not undo", async () => {
  await using stack = await startOwnStack();
  const world = await withClient(stack.server);
  const { org, person, client } = world;
  await stack.postgres.stop();
  const tokens = await must(200, client.refresh(await client.login(person)));
  await must(204, org.admin.delete(await pathOfGrant(world)));
  await stack.restart();
  expect(await org.isActive(tokens.access_token)).toBe(false);
  await must(400, client.refresh(tokens));
});
