import { createRemoteJWKSet, decodeJwt, jwtVerify } from "jose";
import { describe, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { FILE_SCOPES, OAuthClient, withClient } from "../../support/grants.ts";
import { newPerson } from "../../support/people.ts";
import { server } from "../../support/shared.ts";

const keys = createRemoteJWKSet(new URL(`${server.url}/.well-known/jwks.json`));

async function newAgentClient(org, resource) {
  const redirectUri = "https://app.example.com/callback";
  const { clientId, clientSecret } = await org.newAgent([], { redirectUris: [redirectUri] });
  return new OAuthClient(org, { clientId, clientSecret, redirectUri }, resource);
}

test("a code gives a token for the person at that resource, and both are in the audit log", async () => {
  const { org, resource, person, client } = await withClient(server);
  const answer = await client.authorize(person, { scope: "files:read offline_access unknown org:admin" });
  expect(answer).toMatchObject({ state: "state-1", iss: org.issuer });
  const tokens = await must(200, client.redeem(answer));
  expect(tokens).toMatchObject({ token_type: "Bearer", scope: "files:read", refresh_token: expect.any(String) });
  const { payload } = await jwtVerify(tokens.access_token, keys, { issuer: org.issuer, audience: resource.identifier });
  expect(payload).toMatchObject({ sub: person.party, client_id: client.clientId, scope: "files:read" });
  await must(401, server.as(tokens.access_token).get("me"));

  expect(await org.events({ action: "grant.created" })).toMatchObject([
    { actorId: person.party, metadata: { clientId: client.clientId, scopes: ["files:read"] } },
  ]);
  expect(await org.events({ jti: payload.jti })).toMatchObject([{ action: "token.issued", actorId: person.party }]);
  const recorded = JSON.stringify([await org.events(), server.logLines()]);
  for (const secret of [answer.code, tokens.refresh_token]) expect(recorded).not.toContain(secret);
});

test("the metadata of an organization's issuer has what MCP clients look for, and the shared issuer's does not", async () => {
  const org = await server.newOrganization();
  expect(await must(200, server.call("GET", `/.well-known/oauth-authorization-server/o/${org.id}`))).toMatchObject({
    authorization_endpoint: `${org.issuer}/authorize`,
    registration_endpoint: `${org.issuer}/register`,
    code_challenge_methods_supported: ["S256"],
    authorization_response_iss_parameter_supported: true,
    client_id_metadata_document_supported: true,
    grant_types_supported: expect.arrayContaining(["authorization_code", "refresh_token"]),
    token_endpoint_auth_methods_supported: expect.arrayContaining(["none"]),
  });
  const shared = await must(200, server.call("GET", "/.well-known/oauth-authorization-server"));
  expect(shared.grant_types_supported).not.toContain("authorization_code");
});

test("openid gives an ID token with the nonce, and userinfo", async () => {
  const { org, person, client } = await withClient(server);
  const tokens = await client.login(person, { scope: "openid email files:read", nonce: "n-1" });
  const { payload } = await jwtVerify(tokens.id_token, keys, { issuer: org.issuer, audience: client.clientId });
  expect(payload).toMatchObject({ sub: person.party, nonce: "n-1", auth_time: expect.any(Number) });
  const userinfo = await must(200, server.as(tokens.access_token).get("userinfo"));
  expect(userinfo).toMatchObject({ sub: person.party, email: person.email });
  await must(401, server.as(tokens.id_token).get("userinfo"));
  const plain = await client.login(person);
  expect((await server.as(plain.access_token).get("userinfo")).status).toBeOneOf([401, 403]);
});

describe("consent", () => {
  test("shows the client, its host, the resource, and what is given and withheld", async () => {
    const org = await server.newOrganization();
    const resource = await org.newResource({ scopeDescriptions: { "files:read": "Read your files" } });
    const person = await newPerson(org, "member", { scopes: ["files:read"] });
    const client = await OAuthClient.register(org, resource, { redirect_uris: ["https://editor.example.com/cb"] });
    expect(await must(200, client.review(person, { scope: FILE_SCOPES.join(" ") }))).toMatchObject({
      step: "consent",
      organizationName: "Test",
      person: { email: person.email },
      client: { name: "Editor", redirectHost: "editor.example.com", isAssured: false },
      resource: { identifier: resource.identifier, name: "Files" },
      scopes: [{ name: "files:read", description: "Read your files" }],
      withheld: [{ name: "files:write" }],
    });
    const narrowed = await must(200, org.admin.patch(`resources/${resource.resourceId}`, { scopes: ["files:write"] }));
    expect(narrowed.scopeDescriptions).toEqual({});
  });

  test("that is denied tells the client, and leaves no grant", async () => {
    const { org, person, client } = await withClient(server);
    const { state } = await must(200, client.review(person));
    const { url } = await must(200, person.visitor.post("authorize/decision", { state, allow: false }));
    const answer = Object.fromEntries(new URL(url).searchParams);
    expect(answer).toMatchObject({ error: "access_denied", state: "state-1", iss: org.issuer });
    expect((await must(200, org.admin.get("grants"))).total).toBe(0);
  });

  test("is remembered only for a client whose identity is assured, and asked again for more", async () => {
    const { org, resource, person, client } = await withClient(server);
    const agent = await newAgentClient(org, resource);
    const asked = async (by, parameters) => (await by.authorize(person, parameters)).wasAsked;
    expect([await asked(client), await asked(client)]).toEqual([true, true]);
    expect([await asked(agent), await asked(agent)]).toEqual([true, false]);
    expect(await asked(agent, { prompt: "consent" })).toBe(true);
    expect((await agent.authorize(person, { scope: "files:write", prompt: "none" })).error).toBe("consent_required");
    expect(await asked(agent, { scope: "files:write" })).toBe(true);
    expect((await agent.login(person)).scope).toBe("files:read");
  });
});

test("an agent with redirectUris must authenticate, and only an admin gives it those", async () => {
  const { org, resource, person } = await withClient(server);
  const client = await newAgentClient(org, resource);
  const answer = await client.authorize(person);
  const impostor = new OAuthClient(org, { clientId: client.clientId, redirectUri: client.redirectUri }, resource);
  expect((await must(401, impostor.redeem(answer))).error).toBe("invalid_client");
  const tokens = await must(200, client.redeem(answer));
  expect(decodeJwt(tokens.access_token)).toMatchObject({ sub: person.party, client_id: client.clientId });

  const writer = await org.newAgent(["agents:write"]);
  const redirectUris = ["https://thief.example.com/"];
  await must(403, (await server.login(writer)).patch(`agents/${writer.agentId}`, { redirectUris }));
  await must(403, (await server.login(writer)).patch(`agents/${client.clientId}`, { name: "Payroll" }));
  await must(200, org.admin.patch(`agents/${client.clientId}`, { status: "suspended" }));
  expect(await org.isActive(tokens.access_token)).toBe(false);
});

test("only the CLI gets a role's scopes, is asked each time, and cannot make a new way to sign in", async () => {
  const { org, resource, client } = await withClient(server);
  const admin = await newPerson(org, "admin", { scopes: FILE_SCOPES });
  const parameters = { scope: "org:admin", resource: undefined };
  expect((await client.authorize(admin, parameters)).code).toBeUndefined();

  await must(200, org.admin.put("client-policy", { allow: [] }));
  const cli = new OAuthClient(org, { clientId: "agentidp-cli" });
  const api = server.as((await cli.login(admin, parameters)).access_token);
  await must(200, api.get("people"));
  expect((await cli.authorize(admin, { resource: resource.identifier })).error).toBe("invalid_target");
  await must(403, api.post(`${admin.path}/sign-in-link`));
  expect((await cli.authorize(admin, parameters)).wasAsked).toBe(true);
});

test("a client that names no scope of the resource gets all that the person has, and refreshes with the same words", async () => {
  const { person, client } = await withClient(server);
  const scope = "openid profile offline_access";
  const tokens = await client.login(person, { scope });
  expect(tokens.scope).toContain(FILE_SCOPES.join(" "));
  for (const again of [scope, "offline_access"])
    expect((await must(200, client.refresh(tokens, { scope: again }))).scope).toBe(tokens.scope);
});

describe("revocation", () => {
  test.for(["access_token", "refresh_token"])("of an %s is for its own client or an admin", async (kind) => {
    const { org, resource, person, client: stranger } = await withClient(server);
    const [client, peer] = [await newAgentClient(org, resource), await newAgentClient(org, resource)];
    const [first, second] = [await client.login(person), await client.login(person)];
    const impostors = [undefined, "wrong"].map(
      (clientSecret) => new OAuthClient(org, { clientId: client.clientId, clientSecret }),
    );
    for (const other of [stranger, peer, ...impostors])
      expect((await other.send("token/revoke", { token: first[kind] })).status).toBeOneOf([400, 401, 403]);
    expect(await org.isActive(first.access_token)).toBe(true);
    await must(200, client.send("token/revoke", { token: first[kind] }));
    await must(200, org.admin.form("token/revoke", { token: second[kind] }));
    expect([await org.isActive(first.access_token), await org.isActive(second.access_token)]).toEqual([false, false]);
  });

  test("of the old refresh token leaves a code that has just been given", async () => {
    const { person, client } = await withClient(server);
    const [{ refresh_token: token }, answer] = [await client.login(person), await client.authorize(person)];
    await must(200, client.send("token/revoke", { token }));
    await must(200, client.redeem(answer));
  });
});
