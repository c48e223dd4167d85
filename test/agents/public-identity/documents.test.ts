import { randomBytes, randomUUID } from "node:crypto";
import { verifyAgentCardSignature } from "@a2a-js/sdk";
import { DefaultAgentCardResolver } from "@a2a-js/sdk/client";
import { Resolver } from "did-resolver";
import { createRemoteJWKSet, decodeProtectedHeader, flattenedVerify, base64url, jwtVerify } from "jose";
import { canonicalize } from "json-canonicalize";
import { beforeAll, expect, test, vi } from "vitest";
import { getResolver } from "web-did-resolver";
import { inParallel, must } from "../../support/client.ts";
import { registerKey } from "../../support/keys.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

const PUBLIC = { isPublic: true, endpoint: "https://agent.example/a2a" };

// did:web is always https, and the server on loopback has no certificate. All else is the resolver's own doing.
const resolver = new Resolver(getResolver({ fetch: (url, init) => fetch(url.replace("https:", "http:"), init) }));
const resolve = async (did) => (await resolver.resolve(did)).didDocument;
const keyOf = async (didUrl) => (await resolve(didUrl)).verificationMethod.find(({ id }) => id === didUrl).publicKeyJwk;
const readCard = (url, agent) =>
  new DefaultAgentCardResolver().resolve(url, `/agents/${agent.agentId}/agent-card.json`);

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

test("an agent's DID resolves, with its registered keys, and its controller's verifies tokens", async () => {
  const agent = await org.newAgent();
  const key = await registerKey(org, agent);
  const document = await resolve(agent.did);
  expect(document.verificationMethod).toMatchObject([
    { publicKeyJwk: { crv: "P-256" } },
    { id: `${agent.did}#${key.keyId}`, publicKeyJwk: key.jwk },
  ]);
  expect(document.authentication).toContain(`${agent.did}#${key.keyId}`);
  expect(JSON.stringify(document)).not.toMatch(/talent-team|resume:read|example\.com|"d":/);
  expect(await must(200, server.call("GET", `agents/${agent.agentId}/did`))).toEqual(document);
  expect((await server.call("GET", `/agents/${agent.agentId}/did.json`)).headers.get("Cache-Control")).toBe(
    "public, max-age=300",
  );

  const { token } = org.admin;
  await jwtVerify(token, await keyOf(`${document.controller}#${decodeProtectedHeader(token).kid}`));
  expect(await must(200, server.call("GET", ".well-known/did.json"))).toEqual(await resolve(document.controller));
  await must(404, server.call("GET", `/agents/${randomUUID()}/did.json`));
});

test("it follows the agent: public, suspended, then deactivated", async () => {
  const agent = await org.newAgent([], PUBLIC);
  await registerKey(org, agent);
  const path = `agents/${agent.agentId}`;
  expect(await resolve(agent.did)).toMatchObject({
    agent: { owner: "talent-team", capabilities: ["resume:read"] },
    authentication: { length: 2 },
  });
  await must(200, org.admin.patch(path, { status: "suspended" }));
  expect((await resolve(agent.did)).authentication).toEqual([`${agent.did}#key-1`]);
  await must(404, server.call("GET", `/${path}/agent-card.json`));

  await must(204, org.admin.delete(path));
  expect(await resolve(agent.did)).toBeNull();
  const document = await must(410, server.call("GET", `/${path}/did.json`));
  expect(document).not.toHaveProperty("verificationMethod");
  expect(document.service).toEqual([
    {
      id: `${agent.did}#status`,
      type: "AgentStatus",
      serviceEndpoint: `${server.url}/api/v1/${path}/did/resolve`,
      status: "decommissioned",
    },
  ]);
  expect((await must(200, server.call("GET", `${path}/did/resolve`))).didDocumentMetadata.deactivated).toBe(true);
});

test.each([
  { name: 'Zoë "the" 🤖', description: "Reads résumés" },
  { capabilities: [], description: "" },
])("the A2A SDK reads and verifies the card of %j", async (fields) => {
  const agent = await org.newAgent([], { ...PUBLIC, ...fields });
  const card = await readCard(server.url, agent);
  expect(card).toMatchObject({
    name: fields.name ?? "screener agent",
    supportedInterfaces: [{ url: PUBLIC.endpoint }],
    skills: { length: 1 },
  });
  expect(JSON.stringify(card)).not.toContain(agent.email);
  const verify = verifyAgentCardSignature(keyOf);
  await verify(card);
  vi.spyOn(console, "debug").mockImplementationOnce(() => {});
  await expect(verify({ ...card, version: "9.9.9" })).rejects.toThrow("No valid signatures");

  const {
    signatures: [signature],
    ...signed
  } = card;
  await flattenedVerify(
    { ...signature, payload: base64url.encode(canonicalize(signed)) },
    createRemoteJWKSet(new URL(decodeProtectedHeader(signature).jku)),
  );
});

test("a private agent, or one without an endpoint, has no A2A card, but its organization can read its identity card", async () => {
  for (const fields of [{ endpoint: PUBLIC.endpoint }, { isPublic: true }]) {
    const { agentId, did, email } = await org.newAgent([], fields);
    await must(404, server.call("GET", `/agents/${agentId}/agent-card.json`));
    expect(await must(200, org.admin.get(`agents/${agentId}/card`))).toMatchObject({
      did,
      name: email,
      identityProvider: server.url,
    });
  }
});

test("an agent from before DID keys gets exactly one", async () => {
  const agent = await org.newAgent();
  await server.sql("delete from did_keys where agent_id = $1", [agent.agentId]);
  const keys = await inParallel(5, () => keyOf(`${agent.did}#key-1`));
  expect(new Set(keys.map((key) => key.x)).size).toBe(1);
  expect(await org.events({ agentId: agent.agentId, action: "did.created" })).toMatchObject([{ actorId: "system" }]);
});

test("DID keys are sealed to their row, and outlast a rotation of ENCRYPTION_KEY", async () => {
  await using stack = await startOwnStack();
  const own = await stack.server.newOrganization();
  const [agent, other] = [await own.newAgent([], PUBLIC), await own.newAgent([], PUBLIC)];
  const before = await keyOf(`${agent.did}#key-1`);
  expect(JSON.stringify(await stack.server.sql("select * from did_keys"))).not.toMatch(/\\?"d\\?":/);

  const ENCRYPTION_KEY = randomBytes(32).toString("hex");
  await stack.restart({ ENCRYPTION_KEY, ENCRYPTION_KEY_PREVIOUS: stack.settings.ENCRYPTION_KEY });
  expect(await must(200, stack.server.operator.post("keys/reseal"))).toEqual({ resealed: 4, remaining: 0 });
  await stack.restart({ ENCRYPTION_KEY });
  await verifyAgentCardSignature(() => before)(await readCard(stack.url, agent));

  await stack.server.sql(
    "update did_keys set sealed_private_jwk = (select sealed_private_jwk from did_keys where agent_id = $1)",
    [agent.agentId],
  );
  await expect(readCard(stack.url, other)).rejects.toThrow("500");
});
