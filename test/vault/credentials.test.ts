import { setTimeout as sleep } from "node:timers/promises";
import { Webhook } from "standardwebhooks";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { outcome } from "../support/access.ts";
import { agentFields, inParallel, must, tally } from "../support/client.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { startWithVault } from "./openbao.ts";

let bao, proxy, stack, server, stop, org, agent;
beforeAll(async () => {
  ({ bao, proxy, stack, server, stop } = await startWithVault({ VAULT_NAMESPACE: "team", VAULT_MOUNT: "kv/agents" }));
}, 300_000);
afterAll(() => stop());
beforeEach(async () => {
  org = await server.newOrganization();
  agent = await org.newAgent();
});
afterEach(() => (proxy.intercept = undefined));

const pathOf = ({ agentId, credentialId }) => `agents/${agentId}/credentials/${credentialId}`;
const rotate = (which, body) => org.admin.post(`${pathOf(which)}/rotate`, body);
const login = async (client) => outcome(await server.requestToken(client));
const isDeleted = (where) => expect.poll(() => bao.metadata(where), EVENTUALLY).toBeUndefined();

test("the secret is in Vault, and Postgres has its path and version", async () => {
  expect(await bao.read(pathOf(agent))).toEqual({ clientSecret: agent.clientSecret });
  const rotated = await must(200, rotate(agent, { gracePeriodSeconds: 60 }));
  const [row] = await server.sql("select verifier from credentials where credential_id = $1", [agent.credentialId]);
  expect(row.verifier).toMatch(new RegExp(`^vault:2:agentidp/${pathOf(agent)}#\\w{12}$`));
  expect([await login(agent), await login(rotated)]).toEqual(["200", "200"]);
  await must(200, rotate(agent));
  expect([await login(agent), await login(rotated)]).toEqual(["401", "401"]);
  expect((await must(200, server.call("GET", "/health/detailed"))).services.vault.status).toBe("healthy");
});

test("wrong secrets cause no read, and do not lock the client out", async () => {
  proxy.requests.length = 0;
  const answers = await inParallel(120, (index) => login({ ...agent, clientSecret: `sk_live_${index}` }));
  expect([tally(answers), proxy.requests]).toEqual([{ 401: 100, "429 RATE_LIMIT_EXCEEDED": 20 }, []]);
  expect(await login(agent)).toBe("200");
});

test("more failed rotations than Vault keeps versions leave the old secret working", async () => {
  await server.sql(
    `alter table credentials add constraint jam check (credential_id <> '${agent.credentialId}') not valid`,
  );
  for (let count = 0; count < 15; count++) await expect(rotate(agent)).rejects.toThrow("answered 500");
  await server.sql("alter table credentials drop constraint jam");
  expect((await bao.metadata(pathOf(agent))).current_version).toBe(16);
  expect(await login(agent)).toBe("200");
  expect(await login(await must(200, rotate(agent)))).toBe("200");
});

test("a secret that is revoked while Vault is being read is refused", async () => {
  proxy.intercept = async ({ method }) => {
    proxy.intercept = undefined;
    expect(method).toBe("GET");
    await must(204, org.admin.delete(pathOf(agent)));
  };
  expect(await login(agent)).toBe("401");
});

test("a registration that is refused leaves no key behind", async () => {
  const before = await bao.list("agents/");
  await must(409, org.admin.post("agents", agentFields({ email: agent.email })));
  expect(await bao.list("agents/")).toEqual(before);
});

test("DID keys and webhook secrets are in Vault, work from there, and go with their owners", async () => {
  const hook = await subscribe(org, ["agent.updated"], undefined, { headers: { Authorization: "Bearer first" } });
  await must(200, org.admin.patch(hook.path, { headers: { Authorization: "Bearer second" } }));
  const { secret } = await must(200, org.admin.post(`${hook.path}/rotate-secret`));
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { isPublic: true, endpoint: "https://agent.example" }));
  expect((await must(200, server.call("GET", `/agents/${agent.agentId}/agent-card.json`))).signatures).toHaveLength(1);
  await expect.poll(() => hook.requests.length, EVENTUALLY).toBe(1);
  expect(new Webhook(secret).verify(hook.requests[0].body, hook.requests[0].headers).type).toBe("agent.updated");
  expect((await bao.read(hook.path)).secrets).toContain(secret);
  expect((await bao.read(hook.path)).secrets).toContain("Bearer second");
  expect(hook.requests[0].headers.authorization).toBe("Bearer second");
  expect(JSON.parse((await bao.read(`agents/${agent.agentId}/did-key`)).privateJwk)).toHaveProperty("d");
  const { controls } = await must(200, server.operator.post("compliance/controls/run"));
  expect(controls.find(({ id }) => id === "CC6.1").status).toBe("passing");
  expect(await must(200, server.operator.post("keys/reseal"))).toMatchObject({ remaining: 0 });

  await must(204, org.admin.delete(hook.path));
  await must(204, org.admin.delete(`agents/${agent.agentId}`));
  for (const where of [hook.path, pathOf(agent), `agents/${agent.agentId}/did-key`]) await isDeleted(where);
  expect((await must(403, server.requestToken(agent))).error).toBe("unauthorized_client");
});

test("all three kinds work side by side; a sealed Vault is a 503, and blocks neither the others nor a revocation", async () => {
  const newCredential = async () => ({
    ...agent,
    ...(await must(201, org.admin.post(`agents/${agent.agentId}/credentials`))),
  });
  const leaving = await newCredential();
  await stack.restart({ SECRET_STORE: "sha256" });
  const plain = await newCredential();
  await must(200, rotate(leaving));
  await isDeleted(pathOf(leaving));
  await stack.restart({ SECRET_STORE: "bcrypt" });
  const slow = await newCredential();
  await stack.restart({ SECRET_STORE: "vault" });
  const doomed = await newCredential();
  await must(200, rotate(doomed));

  await bao.seal();
  expect(await must(503, server.requestToken(agent))).toMatchObject({
    error: "temporarily_unavailable",
    code: "VAULT_READ_ERROR",
  });
  expect([await login(plain), await login(slow)]).toEqual(["200", "200"]);
  expect(outcome(await rotate(agent))).toBe("503 VAULT_WRITE_ERROR");
  expect(outcome(await org.admin.post("agents", agentFields()))).toBe("503 VAULT_WRITE_ERROR");
  await expect
    .poll(() => server.call("GET", "/health/detailed"), EVENTUALLY)
    .toMatchObject({ status: 503, body: { services: { vault: { status: "unreachable" } } } });
  expect(server.logLines()).toContainEqual(
    expect.objectContaining({ event: "vendor.failed", vendor: "vault", status: 503, reason: "Vault is sealed" }),
  );
  await must(200, server.call("GET", "/health"));
  await must(204, org.admin.delete(pathOf(doomed)));
  const failures = () =>
    server.logLines().filter(({ event, job }) => event === "custodian.failed" && job === "deletions");
  await expect.poll(() => failures().length, EVENTUALLY).toBeGreaterThan(0);
  await stack.restart();

  await bao.unseal();
  await isDeleted(pathOf(doomed));
  expect(await login(agent)).toBe("200");
  expect(await org.events({ action: "auth.failed" })).toEqual([]);
  const moved = await must(200, rotate(plain));
  expect(await bao.read(pathOf(plain))).toEqual({ clientSecret: moved.clientSecret });
});

test("a suspension goes ahead of rotations that wait for a Vault that hangs", async () => {
  proxy.intercept = () => true;
  proxy.requests.length = 0;
  const rotations = inParallel(5, () => rotate(agent));
  await expect.poll(() => proxy.requests.length).toBeGreaterThan(0);
  await sleep(200);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
  expect((await rotations).map(({ status }) => status)).toEqual(Array(5).fill(503));
});

test("a standby's redirect is followed, and no other fault reads as a wrong secret", async () => {
  proxy.intercept = (request, response) => response.writeHead(307, { Location: bao.url + request.url }).end();
  expect(await login(await must(200, rotate(agent, { gracePeriodSeconds: 60 })))).toBe("200");
  for (const [status, body] of [
    [200, "<html>"],
    [403, "{}"],
    [404, '{"errors":[]}'],
    [404, "Not found"],
    [502, ""],
  ]) {
    proxy.intercept = (_, response) => response.writeHead(status).end(body);
    expect(await login(agent), `${status} ${body}`).toBe("503 VAULT_READ_ERROR");
  }
});

test("Vault's own reason is logged without the token, and is not shown to the caller", async () => {
  proxy.intercept = ({ headers }, response) => {
    const errors = [`quota exceeded for ${headers["x-vault-token"]}`];
    return response.writeHead(429).end(JSON.stringify({ errors, request_id: "request-1" }));
  };
  expect((await must(503, server.requestToken(agent))).message).toBe("Vault answered 429");
  const logged = () => server.logLines().find(({ vendorRequestId }) => vendorRequestId === "request-1");
  await expect.poll(logged).toMatchObject({ vendor: "vault", status: 429, reason: "quota exceeded for [hidden]" });
});
