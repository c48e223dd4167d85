import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { inParallel, must, tally } from "../../support/client.ts";
import { newPerson } from "../../support/people.ts";
import { addProvider, connect, startMockProvider, withAccount, withProvider } from "../../support/providers.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";

const CLIENT = { clientId: "id", clientSecret: "the client's secret" };
const withTokens = () => ({ access_token: randomUUID(), refresh_token: randomUUID(), expires_in: 600 });

test("a provider is created, read, changed and deleted, and its secret shows nowhere", async () => {
  const [org, other, mock] = [
    await server.newOrganization(),
    await server.newOrganization(),
    await startMockProvider(),
  ];
  const { revocationEndpoint, ...plain } = { ...mock.fields, agentIds: [(await org.newAgent()).agentId] };
  const created = await must(201, org.admin.post("providers", plain));
  const { clientSecret, ...shown } = plain;
  const path = `providers/${created.providerId}`;
  expect(created).toMatchObject({ ...shown, preset: null, revocationEndpoint: null, hasClientSecret: true });
  expect(created.redirectUri).toBe(`${org.issuer}/${path}/callback`);
  expect(await must(200, org.admin.get(path))).toEqual(created);
  expect((await must(200, org.admin.get("providers"))).data).toEqual([created]);
  expect((await must(200, other.admin.get("providers"))).total).toBe(0);

  await must(200, org.admin.patch(path, { name: "Renamed", clientSecret: "a second secret" }));
  await must(409, org.admin.patch(path, { name: "From an old form", expected: { name: created.name } }));
  expect((await must(400, org.admin.patch(path, { identifier: "urn:other" }))).code).toBe("IMMUTABLE_FIELD");
  const rows = await server.sql("select * from providers where organization_id = $1", [org.id]);
  await must(204, org.admin.delete(path));
  await must(404, org.admin.get(path));
  const events = (await org.events()).filter(({ action }) => action.startsWith("provider."));
  expect(events.map(({ action }) => action)).toEqual(["provider.created", "provider.updated", "provider.deleted"]);
  expect(events[1].metadata).toMatchObject({ fields: ["name", "clientSecret"], accountsDisconnected: false });
  expect(JSON.stringify([created, rows, events])).not.toMatch(/s3cret|second secret/);
  expect(JSON.stringify(events)).not.toContain("v1.");
});

test("bad input is refused by its field, on creation and on a change", async () => {
  const [org, mock] = [await server.newOrganization(), await startMockProvider()];
  const { path } = await addProvider(org, mock);
  const stranger = await (await server.newOrganization()).newAgent();
  for (const bad of [
    { tokenEndpoint: "ftp://127.0.0.1/token" },
    { tokenEndpoint: mock.url.replace("//", "//user:password@") },
    { authorizationEndpoint: "javascript:alert(1)" },
    { authorizationEndpoint: `${mock.url}/authorize#part` },
    { revocationEndpoint: "not a URL" },
    { scopes: ["two scopes"] },
    { scopes: ["a,b"] },
    { agentIds: [stranger.agentId] },
    { clientSecret: "line\nbreak" },
    { clientId: "" },
  ]) {
    const created = await must(400, org.admin.post("providers", { ...mock.fields, identifier: "urn:new", ...bad }));
    const changed = await must(400, org.admin.patch(path, bad));
    for (const { details } of [created, changed]) expect(details.field).toContain(Object.keys(bad)[0]);
  }
  for (const field of ["name", "identifier", "authorizationEndpoint", "tokenEndpoint"]) {
    const { details } = await must(400, org.admin.post("providers", { ...mock.fields, [field]: undefined }));
    expect(details).toEqual({ field, reason: "is required without a preset" });
  }
});

test("an identifier is one provider's or one resource's, in any spelling and order, and never an issuer", async () => {
  const [org, { fields }] = [await server.newOrganization(), await startMockProvider()];
  const asProvider = (identifier) => org.admin.post("providers", { ...fields, identifier });
  const asResource = (identifier) => org.admin.post("resources", { identifier, name: "API", scopes: ["a"] });
  const host = () => `${randomUUID()}.example.com`;
  const [first, second] = [host(), host()];
  await must(201, asProvider(`https://${first}`));
  await must(201, asResource(`https://${second}`));
  for (const add of [asProvider, asResource]) {
    expect((await must(409, add(`https://${first.toUpperCase()}:443/`))).code).toBe("PROVIDER_ALREADY_EXISTS");
    expect((await must(409, add(`https://${second}/`))).code).toBe("RESOURCE_ALREADY_EXISTS");
  }
  for (const issuer of [server.url, `${org.issuer}/`]) await must(400, asProvider(issuer));
  const contested = `https://${host()}`;
  const answers = await inParallel(6, (index) => (index % 2 ? asProvider : asResource)(contested));
  expect(tally(answers.map(({ status }) => status))).toEqual({ 201: 1, 409: 5 });
  await must(201, (await server.newOrganization()).admin.post("providers", { ...fields, identifier: contested }));
});

// Nothing is sent to these vendors: the tests only read the address to which a browser would go.
test.for([
  ["github", "github.com", { scope: "a b" }, "https://api.github.com/applications"],
  [
    "google",
    "accounts.google.com",
    { access_type: "offline", prompt: "consent" },
    "https://oauth2.googleapis.com/revoke",
  ],
  ["microsoft", "login.microsoftonline.com", { scope: "a b offline_access", prompt: "select_account" }, null],
  ["slack", "slack.com", { user_scope: "a,b" }, "https://slack.com/api/auth.revoke"],
])("the preset %s fills in the endpoints and the request", async ([preset, host, parameters, revocationEndpoint]) => {
  const org = await server.newOrganization();
  const provider = await must(201, org.admin.post("providers", { preset, ...CLIENT, scopes: ["a", "b"] }));
  expect(provider).toMatchObject({ preset, revocationEndpoint, tokenEndpointAuthMethod: "client_secret_post" });
  const { visitor, personId } = await newPerson(org);
  const path = `providers/${provider.providerId}`;
  const { offer } = await must(200, visitor.post(`${path}/review`, {}));
  const url = new URL((await must(200, visitor.post(`${path}/connect`, { personId, version: offer.version }))).url);
  expect([offer.host, url.host]).toEqual([host, host]);
  expect(Object.fromEntries(url.searchParams)).toMatchObject({ ...parameters, code_challenge_method: "S256" });
  expect(url.searchParams.has("scope")).toBe(preset !== "slack");

  const { authorizationEndpoint, tokenEndpoint } = provider;
  const plain = { name: "Plain", identifier: "urn:plain", authorizationEndpoint, tokenEndpoint, ...CLIENT };
  expect((await must(201, org.admin.post("providers", plain))).preset).toBe(preset);
  const own = { preset, identifier: "urn:own", tokenEndpoint: "http://127.0.0.1/token", ...CLIENT };
  expect((await must(201, org.admin.post("providers", own))).revocationEndpoint).toBeNull();
});

test.for(["authorizationEndpoint", "tokenEndpoint", "revocationEndpoint", "clientId"])(
  "changing %s disconnects the accounts, whose tokens go back only to where they came from",
  async (field) => {
    const [mock, elsewhere] = [await startMockProvider(withTokens), await startMockProvider()];
    const { org, provider, handOver, accounts } = await withAccount(server, mock);
    const value = field === "clientId" ? "another" : elsewhere.fields[field];
    await must(200, org.admin.patch(provider.path, { [field]: value }));
    expect(await accounts()).toEqual([]);
    expect((await must(400, handOver())).error).toBe("interaction_required");
    await expect.poll(() => mock.at("/revoke").length, EVENTUALLY).toBe(2);
    for (const { headers } of mock.at("/revoke")) expect(atob(headers.authorization.slice(6))).toMatch(/^agentidp:/);
    expect(elsewhere.requests).toEqual([]);
    expect((await org.events({ action: "account.disconnected" }))[0].metadata.reason).toBe("provider_changed");
  },
);

test("the client secret does not follow an endpoint to another origin", async () => {
  const [mock, elsewhere] = [await startMockProvider(), await startMockProvider()];
  const { org, provider, person } = await withProvider(server, mock);
  const sameOrigin = await must(200, org.admin.patch(provider.path, { tokenEndpoint: `${mock.url}/v2/token` }));
  expect(sameOrigin.hasClientSecret).toBe(true);
  const moved = await must(200, org.admin.patch(provider.path, { tokenEndpoint: elsewhere.fields.tokenEndpoint }));
  expect(moved).toMatchObject({ hasClientSecret: false, revocationEndpoint: null });
  await expect(connect(person, provider)).rejects.toThrow("PROVIDER_LACKS_SECRET");
  const { offer } = await must(200, person.visitor.post(`${provider.path}/review`, {}));
  expect([offer.host, offer.tokenHost]).toEqual([mock.url, elsewhere.url].map((url) => new URL(url).host));

  await must(200, org.admin.patch(provider.path, { clientSecret: "fresh" }));
  await connect(person, provider);
  expect(elsewhere.requests.map(({ headers }) => atob(headers.authorization.slice(6)))).toEqual(["agentidp:fresh"]);
});

test("an agent or a scope that an admin adds needs the person again, and one that is removed is gone at once", async () => {
  const { org, provider, agent, resource, person, client, handOver, accounts } = await withAccount(
    server,
    await startMockProvider(),
  );
  const change = (fields) => must(200, org.admin.patch(provider.path, fields));
  const outcome = async (...request) => (await handOver(...request)).body.error ?? "ok";
  await change({ name: "Renamed", clientSecret: "rotated", scopes: ["read", "write", "delete"] });
  expect([await outcome(), await outcome(person, { scope: "read" })]).toEqual(["ok", "ok"]);
  expect(await outcome(person, { scope: "delete" })).toBe("interaction_required");
  expect(await outcome(person, { scope: "admin" })).toBe("invalid_scope");

  const added = await org.newAgent();
  await change({ agentIds: [agent.agentId, added.agentId] });
  await must(200, org.admin.patch(`resources/${resource.resourceId}`, { agentId: added.agentId }));
  const again = { token: (await client.login(person)).access_token };
  expect(await outcome(again, {}, added)).toBe("interaction_required");
  await connect(person, provider);
  expect(await outcome(again, { scope: "delete" }, added)).toBe("ok");

  await change({ scopes: ["read"] });
  expect(await outcome(again, {}, added)).toBe("interaction_required");
  expect(await accounts()).toMatchObject([{ status: "needs_connecting" }]);
  await connect(person, provider);
  expect((await must(200, handOver(again, {}, added))).scope).toBe("read");
  await change({ agentIds: [agent.agentId] });
  expect(await outcome(again, {}, added)).toBe("invalid_target");
  expect(await accounts()).toMatchObject([{ status: "connected", agentIds: [agent.agentId] }]);
});
