import { readdirSync, readFileSync } from "node:fs";
import { inspect } from "node:util";
import { decodeJwt, exportJWK, generateKeyPair } from "jose";
import { expect, test } from "vitest";
import { ROUTES } from "../../sdk/typescript/src/generated/routes.ts";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { agentFields, inParallel } from "../support/client.ts";
import { newKey, registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { clientOf, collect, failureOf } from "./support.ts";

test("every operation has a method, bar those that only `call` needs to reach", () => {
  const folder = "sdk/typescript/src/sections";
  const code = readdirSync(folder)
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join();
  expect(Object.keys(ROUTES).filter((id) => !code.includes(`call("${id}"`))).toEqual([
    "requestToken",
    "requestOrganizationToken",
    "postAgentInfo",
    "getUserInfo",
    "postUserInfo",
    "getServerMetadata",
    "getOpenIdConfiguration",
    "getOrganizationServerMetadata",
    "getOrganizationOpenIdConfiguration",
    "getKeySet",
    "authorize",
    "getSignInOptions",
    "signInByLink",
    "beginPasskeySignIn",
    "signInByPasskey",
    "requestSessionToken",
    "signOut",
    "beginCompanySignIn",
    "finishCompanySignIn",
    "receiveProviderLogout",
    "registerClient",
    "reviewAuthorization",
    "decideAuthorization",
    "requestApproval",
    "decideApproval",
    "reviewConnecting",
    "beginConnecting",
    "finishConnecting",
    "getDidDocument",
    "getA2aCardKeys",
    "resolveBadgeKeys",
    "retryDelivery",
    "createCheckout",
    "receiveStripeEvent",
    "getHealth",
    "getDetailedHealth",
    "getMetrics",
    "getOpenApiDocument",
  ]);
});

test("an agent's life, from the environment", async () => {
  const org = await server.newOrganization();
  const client = AgentIdPClient.fromEnv({
    AGENTIDP_API_URL: `${server.url}/api/v1/`,
    AGENTIDP_CLIENT_ID: org.adminClient.clientId,
    AGENTIDP_CLIENT_SECRET: `${org.adminClient.clientSecret}\n`,
  });
  const { agentId } = await client.agents.register(agentFields());
  expect((await client.agents.update(agentId, { name: "Zoë" })).name).toBe("Zoë");
  const first = await client.credentials.generate(agentId);
  const { accessToken } = await clientOf(first).tokens.get();
  expect(await client.tokens.introspect(accessToken)).toMatchObject({ active: true, sub: agentId });

  const second = await client.credentials.rotate(agentId, first.credentialId, { revokeTokens: true });
  expect(await client.tokens.introspect(accessToken)).toEqual({ active: false });
  expect(await failureOf(clientOf(first).agents.self())).toMatchObject({ code: "invalid_client", httpStatus: 401 });
  expect((await clientOf(second).agents.self()).sub).toBe(agentId);
  await client.credentials.revoke(agentId, first.credentialId);
  expect((await client.credentials.list(agentId, { status: "revoked" })).total).toBe(1);
  expect(await client.agents.decommission(agentId)).toBeUndefined();

  const [last] = (await client.audit.query({ agentId })).data;
  expect(await client.audit.get(last.eventId)).toMatchObject({ action: "agent.decommissioned" });
  expect((await client.audit.verify()).verified).toBe(true);
});

test("delegation, exchange, stored secrets, the operator's and public routes", async () => {
  const operator = new AgentIdPClient({ baseUrl: server.url, accessToken: server.operatorToken });
  const admin = clientOf((await operator.organizations.create({ name: "SDK", tier: "enterprise" })).admin);
  const { agentId } = await admin.agents.register(agentFields({ scopes: ["access:request"], isPublic: true }));
  const worker = clientOf(await admin.credentials.generate(agentId));

  const link = await admin.delegations.delegate({ delegatee_id: agentId, scope: "agents:read" });
  const delegated = new AgentIdPClient({ baseUrl: server.url, accessToken: link.token });
  expect((await delegated.agents.list()).total).toBe(2);
  expect(decodeJwt((await worker.tokens.exchange({ subjectToken: link.token })).access_token).ancestors).toContain(
    link.chain_id,
  );
  await admin.delegations.revoke(link.chain_id);
  expect(await admin.delegations.verify(link.token)).toEqual({ valid: false, reason: "revoked" });
  expect((await failureOf(delegated.agents.list())).code).toBe("UNAUTHORIZED");

  const { recordId } = await admin.records.create({ title: "Database", value: "hunter2" });
  await admin.records.replaceRules([{ name: "All", effect: "review" }]);
  const { requestId, claimToken } = await worker.accessRequests.create({
    recordId,
    reason: "Why",
    durationSeconds: 60,
  });
  await admin.accessRequests.approve(requestId);
  expect(await worker.accessRequests.redeem(requestId, claimToken)).toEqual({ value: "hunter2" });

  const anyone = new AgentIdPClient({ baseUrl: server.url });
  expect((await anyone.marketplace.get(agentId)).agentId).toBe(agentId);
  expect(await anyone.call("getMetrics")).toContain("agentidp_tokens_issued_total");
  expect((await failureOf(anyone.agents.list())).code).toBe("INVALID_ARGUMENT");
});

test.for(["RS256", "ES256", "EdDSA"])("it logs in with a %s key in each of its forms, with DPoP too", async (alg) => {
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  const { privateKey: key } = await registerKey(org, agent, newKey(alg));
  const [pem, jwk] = [key.export({ type: "pkcs8", format: "pem" }), key.export({ format: "jwk" })];
  const sealed = await generateKeyPair(alg);
  await registerKey(org, agent, { jwk: await exportJWK(sealed.publicKey) });
  for (const privateKey of [pem, pem.replaceAll("\n", "\\n"), jwk, JSON.stringify(jwk), sealed.privateKey]) {
    const self = await clientOf({ clientId: agent.agentId }, { privateKey, dpop: true }).agents.self();
    expect(self).toMatchObject({ sub: agent.agentId, cnf: { jkt: expect.any(String) } });
  }
  const error = await failureOf(
    clientOf({ clientId: agent.agentId }, { privateKey: `{"d": "${jwk.d}"` }).agents.self(),
  );
  expect(error.code).toBe("INVALID_ARGUMENT");
  expect(inspect(error)).not.toContain(jwk.d.slice(0, 8));
});

test("iterating gives every item once, even while the list grows and shrinks", async () => {
  const org = await server.newOrganization();
  const { agents, audit } = clientOf(org.adminClient);
  const register = async (owner) => (await agents.register(agentFields({ owner }))).agentId;
  const [shrinking, growing] = [await inParallel(7, () => register("a")), await inParallel(7, () => register("b"))];

  const suspended = [];
  for await (const { agentId } of agents.list({ owner: "a", status: "active", limit: 2 }))
    suspended.push((await agents.suspend(agentId)).agentId);
  expect(suspended.sort()).toEqual(shrinking.sort());

  const seen = [];
  for await (const { agentId } of agents.list({ owner: "b", limit: 3 }))
    if (seen.push(agentId) < 5) await register("b");
  expect(seen.sort()).toEqual(growing.sort());

  await inParallel(100, () => server.token(org.adminClient));
  expect(await collect(audit.export())).toEqual(await org.events());
});

test("errors have the API's code and details, and ids stay inside their path", async () => {
  const client = clientOf((await server.newOrganization()).adminClient);
  expect(await failureOf(client.agents.register(agentFields({ version: "1" })))).toMatchObject({
    code: "VALIDATION_ERROR",
    httpStatus: 400,
    details: { field: "version" },
    requestId: expect.any(String),
  });
  expect((await failureOf(client.agents.get("../audit?"))).details).toMatchObject({ field: "id" });
  for (const id of ["", ".", "..", undefined])
    expect((await failureOf(client.agents.get(id))).code).toBe("INVALID_ARGUMENT");
  for (const scopes of [[], [""], ["", " "]]) {
    expect((await failureOf(client.tokens.get({ scopes }))).code).toBe("INVALID_ARGUMENT");
    expect((await failureOf(client.tokens.exchange({ subjectToken: "any", scopes }))).code).toBe("INVALID_ARGUMENT");
  }
});

test("bad options are named, and a printed client shows no secret", async () => {
  expect(() => AgentIdPClient.fromEnv({ AGENTIDP_CLIENT_ID: "a" })).toThrow("AGENTIDP_API_URL, AGENTIDP_CLIENT_SECRET");
  expect(() => new AgentIdPClient({ baseUrl: "localhost:3000" })).toThrow("baseUrl must be");
  expect(() => clientOf({ clientId: "a" })).toThrow("clientId needs");
  expect(() => clientOf({ clientId: "a", clientSecret: "b" }, { privateKey: "c" })).toThrow("only one");

  const client = clientOf((await server.newOrganization()).adminClient);
  await client.agents.list();
  expect(inspect(client, { depth: 9, showHidden: true }) + JSON.stringify(client)).not.toMatch(/sk_live|eyJ/);
});

test("an agent is found by its whole email, in any case and of any length", async () => {
  const { agents } = clientOf((await server.newOrganization()).adminClient);
  const longest = `${"a".repeat(64)}@${`${"b".repeat(60)}.`.repeat(3)}abcdef`;
  const { agentId } = await agents.register(agentFields({ email: "Bot@example.com" }));
  await agents.register(agentFields({ email: "robot@example.com", description: "Not other@example.com" }));
  await agents.register(agentFields({ email: longest }));
  expect((await agents.findByEmail(" bot@EXAMPLE.com")).agentId).toBe(agentId);
  expect((await agents.findByEmail(longest)).email).toBe(longest);
  expect(await agents.findByEmail("other@example.com")).toBeUndefined();
});
