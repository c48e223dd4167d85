import { randomUUID } from "node:crypto";
import { createRemoteJWKSet, decodeJwt, importJWK, jwtVerify } from "jose";
import * as client from "openid-client";
import { expect, test } from "vitest";
import { inParallel, must } from "../../support/client.ts";
import { startIssuer } from "../../support/issuer.ts";
import { assertionForm, registerKey } from "../../support/keys.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server, signAgain } from "../../support/shared.ts";

const SCOPES = ["agents:read", "tokens:delegate", "files:read"];

async function holderOf(identifier) {
  const org = await server.newOrganization();
  const resource = await org.newResource({ identifier });
  const agent = await org.newAgent(SCOPES);
  return { org, resource, agent, own: { ...agent, issuer: org.issuer } };
}

const newIdentifier = () => `https://${randomUUID()}.example.com/api`;

test("two organizations hold one identifier, and a plain jose check accepts only its own", async () => {
  const audience = newIdentifier();
  const [first, second] = [await holderOf(audience), await holderOf(audience)];
  const { issuer, jwks_uri } = await must(
    200,
    server.call("GET", `/o/${second.org.id}/.well-known/openid-configuration`),
  );
  const check = async (from) =>
    jwtVerify(await server.token(from, { resource: audience }), createRemoteJWKSet(new URL(jwks_uri)), {
      issuer,
      audience,
    });

  expect((await check(second.own)).payload).toMatchObject({
    iss: `${server.url}/o/${second.org.id}`,
    sub: second.agent.agentId,
  });
  for (const other of [first.own, first.agent]) await expect(check(other)).rejects.toMatchObject({ claim: "iss" });
  expect([first, second].map(({ resource }) => resource.hasSharedIssuer)).toEqual([true, false]);
  await must(409, second.org.admin.post("resources", { identifier: `${audience}/`, name: "Again", scopes: ["a"] }));
});

test("under the shared issuer, on whatever route, only the first claimant gets tokens for it", async () => {
  const resource = newIdentifier();
  const [first, { org, agent, own }] = [await holderOf(resource), await holderOf(resource)];
  await using partner = await startIssuer();
  await must(
    201,
    org.admin.post("federation/partners", partner.asPartner({ audience: "us", allowed_scopes: ["files:read"] })),
  );
  const shared = await server.token(agent);
  const withScope = (await must(201, server.delegate(shared, agent, "files:read"))).token;
  const refusals = async () => [
    (await must(400, server.requestToken(agent, { resource }))).error,
    (await must(400, server.exchange(agent, withScope, { resource }))).error,
    (await must(400, server.exchange(own, withScope, { resource }))).error,
    (await must(400, server.exchange(agent, await partner.sign({ aud: "us" }), { resource }))).error,
  ];
  expect(await refusals()).toEqual(Array(4).fill("invalid_target"));
  expect((await must(400, server.delegate(shared, agent, "files:read", { resource }))).message).toMatch(/own issuer/);
  await must(200, server.exchange(own, await partner.sign({ aud: "us" }), { resource }));

  await must(204, first.org.admin.delete(`resources/${first.resource.resourceId}`));
  await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
  expect((await must(400, server.requestToken(agent, { resource }))).error).toBe("invalid_target");
  await must(204, server.operator.delete(`resource-identifiers?identifier=${resource}`));
  await server.token(own, { resource });
  await server.token((await holderOf(resource)).agent, { resource });
});

test("of organizations that register an identifier at once, all get it and one has it under the shared issuer", async () => {
  const [identifier, orgs] = [newIdentifier(), await inParallel(5, () => server.newOrganization())];
  const made = await Promise.all(orgs.map((org) => org.newResource({ identifier })));
  expect(made.filter((resource) => resource.hasSharedIssuer)).toHaveLength(1);
});

test("a derived token keeps its parent's issuer, and the API takes both", async () => {
  const { org, agent, own, resource } = await holderOf(newIdentifier());
  for (const [login, other, iss] of [
    [own, agent, org.issuer],
    [agent, own, server.url],
  ]) {
    const { access_token: token, id_token } = await must(
      200,
      server.requestToken(login, { scope: "openid agents:read tokens:delegate" }),
    );
    const exchanged = (await must(200, server.exchange(other, token))).access_token;
    const delegated = (await must(201, server.delegate(token, agent, "files:read", { resource: resource.identifier })))
      .token;
    expect([token, id_token, exchanged, delegated].map((each) => decodeJwt(each).iss)).toEqual(Array(4).fill(iss));
    expect(decodeJwt(token).aud).toBe(server.url);
    await must(200, server.as(exchanged).get("agents"));
    await must(401, server.as(delegated).get("agents"));
    await must(200, org.admin.form("token/revoke", { token }));
    expect(await org.isActive(delegated)).toBe(false);
  }
  const stranger = await server.newOrganization();
  await must(401, server.as(await signAgain(org.admin.token, { iss: stranger.issuer })).get("agents"));
  expect(await must(200, (await server.login(own)).get("organization"))).toEqual({
    organizationId: org.id,
    name: "Test",
    tier: "enterprise",
    issuer: org.issuer,
  });
});

test("an issuer serves no other organization's client, and none exists for an id that is nearly right", async () => {
  const [org, other] = await inParallel(2, () => server.newOrganization());
  const nearly = org.id.slice(0, 24) + randomUUID().slice(24);
  for (const issuer of [other.issuer, `${server.url}/o/${nearly}`, `${server.url}/o/${randomUUID()}`])
    expect((await must(401, server.requestToken({ ...org.adminClient, issuer }))).error).toBe("invalid_client");
  expect(await org.events({ action: "token.issued" })).toHaveLength(1);

  const pathsOf = (id) => [
    `/.well-known/oauth-authorization-server/o/${id}`,
    `/.well-known/openid-configuration/o/${id}`,
    `/o/${id}/.well-known/openid-configuration`,
  ];
  for (const path of pathsOf(org.id)) expect((await must(200, server.call("GET", path))).issuer).toBe(org.issuer);
  for (const path of [nearly, randomUUID()].flatMap(pathsOf)) await must(404, server.call("GET", path));
});

test("none of this server's issuers can be a resource, a partner or a workload's issuer", async () => {
  const [org, other] = await inParallel(2, () => server.newOrganization());
  for (const url of [server.url, org.issuer, `${other.issuer}/`, other.issuer.replace("http", "HTTP")]) {
    await must(400, org.admin.post("resources", { identifier: url, name: "Mine", scopes: ["a"] }));
    await must(
      400,
      org.admin.post("federation/partners", { name: "Us", issuer: url, jwks_uri: `${server.url}/oidc/jwks` }),
    );
    await must(
      400,
      org.admin.post(`agents/${org.adminClient.agentId}/trust-rules`, { issuer: url, audience: "us", subject: "job" }),
    );
  }
});

test.each(["oidc", "oauth2"])(
  "openid-client finds it by %s discovery, and logs in, introspects and revokes with a key",
  async (algorithm) => {
    const [org, other] = await inParallel(2, () => server.newOrganization());
    const agent = await org.newAgent(["tokens:read"]);
    const key = await registerKey(org, agent);
    const authentication = client.PrivateKeyJwt(await importJWK(key.privateKey.export({ format: "jwk" }), key.alg));
    const config = await client.discovery(new URL(org.issuer), agent.agentId, {}, authentication, {
      algorithm,
      execute: [client.allowInsecureRequests],
    });
    const { access_token } = await client.clientCredentialsGrant(config);
    expect(await client.tokenIntrospection(config, access_token)).toMatchObject({ active: true, iss: org.issuer });
    await client.tokenRevocation(config, access_token);
    expect(await org.isActive(access_token)).toBe(false);
    const form = { grant_type: "client_credentials", ...(await assertionForm(key, agent.agentId, other.issuer)) };
    await must(401, server.call("POST", `/o/${org.id}/token`, { form }));
  },
);

test("it works with Postgres down, and under a shared issuer that ends in a slash", async () => {
  await using stack = await startOwnStack({ OIDC_ISSUER: "https://id.example.com/" });
  const org = await stack.server.newOrganization();
  await stack.postgres.stop();
  await stack.restart();
  const metadata = await must(200, stack.server.call("GET", `/.well-known/oauth-authorization-server/o/${org.id}`));
  expect(metadata.token_endpoint).toBe(`https://id.example.com/o/${org.id}/token`);
  const own = { ...org.adminClient, issuer: org.issuer };
  const session = await stack.server.login(own);
  expect((await must(200, session.get("organization"))).name).toBe("Test");
  await must(200, stack.server.exchange(own, session.token));
});
