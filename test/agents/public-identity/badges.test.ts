import { randomBytes, randomUUID } from "node:crypto";
import { createLocalJWKSet, decodeJwt, decodeProtectedHeader, jwtVerify } from "jose";
import { beforeAll, expect, test } from "vitest";
import { askForBadgeKeys, askForBadges, fetchBadge, newPublicAgent } from "../../support/badges.ts";
import { inParallel, must, tally } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

async function keysOf(agent, on = server) {
  const { resolverMetadata } = await must(200, askForBadgeKeys(on, agent));
  return { keys: resolverMetadata.verificationMethod.map(({ publicKeyJwk }) => publicKeyJwk) };
}
const verify = async (badge, agent, on) => jwtVerify(badge, createLocalJWKSet(await keysOf(agent, on)));

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

test("a badge says what the marketplace does, and no cache may keep it or its keys", async () => {
  const shown = { name: 'Zoë "the" 🤖', description: "Reads\nrésumés", endpoint: "https://agent.example/a2a" };
  const agent = await newPublicAgent(org, { ...shown, metadata: { team: "hidden" } });
  const { payload, protectedHeader } = await verify(await fetchBadge(server, agent), agent);
  expect(protectedHeader).toMatchObject({ alg: "RS256", typ: "agent-badge+jwt" });
  expect(payload).toMatchObject({
    type: ["VerifiableCredential", "AgentBadge"],
    issuer: agent.did.split(":agents:")[0],
    credentialSubject: { id: agent.agentId },
    exp: payload.iat + 86_400,
  });
  const { agentId, did, agentType, version, owner, capabilities } = agent;
  const described = { ...shown, agentId, did, agentType, version, owner, capabilities };
  expect(JSON.parse(payload.credentialSubject.badge)).toEqual(described);
  for (const key of (await keysOf(agent)).keys)
    expect(Object.keys(key).sort()).toEqual(["alg", "e", "kid", "kty", "n", "use"]);

  for (const ask of [askForBadges, askForBadgeKeys]) {
    const inCapitals = { agentId: agentId.toUpperCase() };
    const { status, headers } = await ask(server, inCapitals, { headers: { Origin: "https://site.example" } });
    expect([status, headers.get("Cache-Control")]).toEqual([200, "no-store"]);
  }
});

test("a badge verifies only with its own agent's keys, and only while what it says is true", async () => {
  const [agent, other] = [await newPublicAgent(org), await newPublicAgent(org)];
  const badge = await fetchBadge(server, agent);
  await expect(verify(badge, other)).rejects.toThrow("no applicable key");
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { metadata: { not: "shown" } }));
  await verify(badge, agent);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { capabilities: ["resume:write"] }));
  await expect(verify(badge, agent)).rejects.toThrow("no applicable key");
  await verify(await fetchBadge(server, agent), agent);
});

test("private, stopped and unknown agents all get the same answer", async () => {
  const closed = await server.newOrganization();
  const [suspended, decommissioned] = [await newPublicAgent(org), await newPublicAgent(org)];
  const agents = [suspended, decommissioned, await org.newAgent(), await newPublicAgent(closed)];
  await must(200, org.admin.patch(`agents/${suspended.agentId}`, { status: "suspended" }));
  await must(204, org.admin.delete(`agents/${decommissioned.agentId}`));
  await closed.change({ status: "suspended" });
  const inOrganization = suspended.agentId.slice(0, -12) + "0".repeat(12);
  const inNoOrganization = randomUUID().slice(0, 14) + suspended.agentId.slice(14);
  agents.push(...[inOrganization, inNoOrganization, org.id, randomUUID()].map((agentId) => ({ agentId })));

  for (const ask of [askForBadges, askForBadgeKeys]) {
    const answers = await Promise.all(agents.map((agent) => ask(server, agent)));
    const seen = answers.map(({ status, body, headers }) => JSON.stringify([status, body, [...headers.keys()]]));
    expect(new Set(seen).size).toBe(1);
    expect(answers[0].status).toBe(404);
  }
});

test.each([
  [{}, 400, 3, "id"],
  [{ id: 7 }, 400, 3, "id"],
  [{ id: "x".repeat(257) }, 400, 3, "id"],
  [{ id: "AGNTCY-\u0000" }, 400, 3, "id"],
  [{ id: "AGNTCY-elsewhere" }, 404, 5, "No active, public agent"],
])("resolving bad input %# gets an error in the form that AGNTCY's client reads", async (json, status, code, cause) => {
  expect(await must(status, server.call("POST", "/v1alpha1/id/resolve", { json }))).toEqual({
    code,
    message: expect.stringContaining(cause),
  });
});

test("a badge passes for no token, and no token for a badge", async () => {
  const agent = await newPublicAgent(org);
  const badge = await fetchBadge(server, agent);
  await must(401, server.as(badge).get("agents"));
  expect(await org.isActive(badge)).toBe(false);
  await must(400, server.exchange(agent, badge));
  const assertion = {
    grant_type: "client_credentials",
    client_id: agent.agentId,
    client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    client_assertion: badge,
  };
  await must(401, server.call("POST", "token", { form: assertion }));

  // Not even for a verifier that looks at neither `typ` nor `kid`.
  const moduli = (await keysOf(agent)).keys.map((key) => key.n);
  for (const path of ["/.well-known/jwks.json", "/.well-known/audit-jwks.json", "/.well-known/did.json"]) {
    const published = JSON.stringify(await must(200, server.call("GET", path)));
    expect(published).toContain('"n":');
    for (const modulus of moduli) expect(published).not.toContain(modulus);
  }
  for (const claim of ["iss", "sub", "aud"]) expect(decodeJwt(badge)).not.toHaveProperty(claim);
});

test("strangers use up their own allowance, and neither the organization's limits nor its means to stop", async () => {
  const small = await server.newOrganization();
  const agent = await newPublicAgent(small);
  await small.change({ limits: { requestsPerMinute: 20, maxCallsPerDay: 20, maxTokensPerDay: 20 } });
  const eventCount = (await small.events()).length;
  const headers = { "X-Test-Address": "203.0.113.18" };
  const answers = await inParallel(125, (index) =>
    (index % 5 ? askForBadgeKeys : askForBadges)(server, agent, { headers }),
  );
  expect(tally(answers.map(({ status }) => status))).toEqual({ 200: 120, 429: 5 });

  await must(200, (await server.login(agent)).get("agents"));
  const stop = { token: small.admin.token, json: { status: "suspended" }, headers };
  await must(200, server.call("PATCH", `agents/${agent.agentId}`, stop));
  await must(404, askForBadgeKeys(server, agent));
  const later = (await small.events()).slice(eventCount);
  expect(later.map(({ action }) => action)).toEqual(["token.issued", "agent.suspended"]);
});

test("badge keys follow ENCRYPTION_KEY: wrong, rotated and lost", async () => {
  await using stack = await startOwnStack();
  const { server: own, settings } = stack;
  const agent = await newPublicAgent(await own.newOrganization());
  const listed = async (purpose) => (await must(200, own.operator.get(`keys?purpose=${purpose}`))).data;
  const [second, third] = [randomBytes(32).toString("hex"), randomBytes(32).toString("hex")];
  const sealing = async () => (await must(200, own.operator.post("compliance/controls/run"))).controls[0];
  // Creating the organization began a pass. If a restart cut it short, the next run would only finish that one.
  expect((await sealing()).status).toBe("passing");

  // A wrong key must not seal the first badge keys.
  await stack.restart({ ENCRYPTION_KEY: third });
  await must(503, askForBadges(own, agent));
  expect(await listed("badges")).toEqual([]);
  await stack.restart({ ENCRYPTION_KEY: settings.ENCRYPTION_KEY });
  const badge = await fetchBadge(own, agent);

  await stack.restart({ ENCRYPTION_KEY: second, ENCRYPTION_KEY_PREVIOUS: settings.ENCRYPTION_KEY });
  await must(200, own.operator.post("keys/reseal"));
  await stack.restart({ ENCRYPTION_KEY: second });
  await verify(badge, agent, own);

  await stack.restart({ ENCRYPTION_KEY: third });
  await own.sql("delete from did_keys");
  for (const [purpose, status] of Object.entries({ tokens: "failing", badges: "passing" })) {
    await must(503, askForBadges(own, agent));
    for (const { kid } of await listed(purpose)) await must(204, own.operator.delete(`keys/${kid}`));
    expect(await sealing()).toMatchObject({ id: "CC6.1", status });
  }
  await expect(verify(badge, agent, own)).rejects.toThrow("no applicable key");
  const fresh = await fetchBadge(own, agent);
  await verify(fresh, agent, own);
  expect(decodeProtectedHeader(fresh).alg).toBe("RS256");
});
