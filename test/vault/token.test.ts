import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { outcome } from "../support/access.ts";
import { agentFields, inParallel, must, tally } from "../support/client.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { startWithVault } from "./openbao.ts";

const rule = (path, ...capabilities) => `path "secret/${path}" { capabilities = ${JSON.stringify(capabilities)} }\n`;
const DELETING = rule("metadata/agentidp/*", "delete");
const NARROW = rule("data/agentidp/*", "create", "read", "update", "delete") + DELETING;
const OF_FIRST_RELEASE = ["agents", "webhooks"]
  .flatMap((part) => [
    rule(`data/agentidp/${part}/*`, "create", "read", "update"),
    rule(`metadata/agentidp/${part}/*`, "read", "update", "delete"),
  ])
  .join("");

let bao, proxy, stack, server, stop, org;
beforeAll(async () => {
  ({ bao, proxy, stack, server, stop } = await startWithVault());
  await bao.call("POST", "secret/config", { max_versions: 1 });
}, 300_000);
afterAll(() => stop());
beforeEach(async () => {
  await bao.setPolicy(NARROW);
  org = await server.newOrganization();
});

const pathOf = ({ agentId, credentialId }) => `agents/${agentId}/credentials/${credentialId}`;
const rotate = (agent, body) => org.admin.post(`${pathOf(agent)}/rotate`, body);
const login = async (client) => outcome(await server.requestToken(client));
const health = async () => (await server.call("GET", "/health/detailed")).body.services.vault;
const healthSoon = (read = (vault) => vault) => expect.poll(() => health().then(read), EVENTUALLY);
const logged = (name) => server.logLines().filter(({ event }) => event === name);

test.each([
  ["only delete on metadata", NARROW],
  ["the first release's policy", OF_FIRST_RELEASE],
])("a token with %s makes, rotates, reads and deletes every kind of secret", async (_, policy) => {
  await bao.setPolicy(policy);
  const agent = await org.newAgent();
  const rotated = await must(200, rotate(agent, { gracePeriodSeconds: 600 }));
  expect([await login(agent), await login(rotated)]).toEqual(["200", "200"]);
  const hook = await subscribe(org, ["agent.updated"]);
  await must(200, org.admin.post(`${hook.path}/rotate-secret`));
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { isPublic: true, endpoint: "https://agent.example" }));
  expect((await must(200, server.call("GET", `/agents/${agent.agentId}/agent-card.json`))).signatures).toHaveLength(1);
  await expect.poll(() => hook.requests.length, EVENTUALLY).toBe(1);
  await healthSoon().toMatchObject({ message: expect.stringContaining("for records") });

  await must(204, org.admin.delete(hook.path));
  await must(204, org.admin.delete(`agents/${agent.agentId}`));
  for (const where of [hook.path, pathOf(agent), `agents/${agent.agentId}/did-key`])
    await expect.poll(() => bao.metadata(where), EVENTUALLY).toBeUndefined();
});

test("on a mount that keeps one version, failed rotations leave both live secrets working", async () => {
  const agent = await org.newAgent();
  const rotated = await must(200, rotate(agent, { gracePeriodSeconds: 600 }));
  await server.sql(
    `alter table credentials add constraint jam check (credential_id <> '${agent.credentialId}') not valid`,
  );
  for (let count = 0; count < 3; count++) await expect(rotate(agent)).rejects.toThrow("answered 500");
  await server.sql("alter table credentials drop constraint jam");
  expect(Object.keys((await bao.metadata(pathOf(agent))).versions)).toEqual(["5"]);
  expect([await login(agent), await login(rotated)]).toEqual(["200", "200"]);
});

test("a version that the operator destroyed is not read from its copy", async () => {
  const agent = await org.newAgent();
  await bao.call("POST", `secret/metadata/agentidp/${pathOf(agent)}`, { max_versions: 10 });
  const rotated = await must(200, rotate(agent, { gracePeriodSeconds: 600 }));
  await bao.call("POST", `secret/destroy/agentidp/${pathOf(agent)}`, { versions: [1] });
  expect([await login(agent), await login(rotated)]).toEqual(["503 VAULT_READ_ERROR", "200"]);
});

test("a denial names the path and the capability, in the log and in health", async () => {
  await bao.setPolicy(rule("data/agentidp/*", "read", "update") + DELETING);
  expect(outcome(await org.admin.post("agents", agentFields()))).toBe("503 VAULT_WRITE_ERROR");
  await expect
    .poll(() => server.logLines().findLast(({ status }) => status === 503)?.reason)
    .toMatch(/denied "create" on secret\/data\/agentidp\/agents\/[\w-]+\/did-key/);
  await healthSoon().toMatchObject({
    status: "unreachable",
    message: expect.stringContaining(`"create" on secret/data/agentidp/agents/+/did-key`),
  });

  await bao.setPolicy(rule("data/agentidp/*", "create", "read", "update"));
  await healthSoon(({ message }) => message).toContain(`"delete" on secret/metadata/agentidp/webhooks/+`);
  await bao.allow(true);
  await healthSoon(({ message = "" }) => message).not.toContain("lacks");
});

test.for([200, 503])("strangers who ask for the health share a check, while Vault answers %i", async (status) => {
  using _ = { [Symbol.dispose]: () => (proxy.intercept = undefined) };
  if (status === 503) proxy.intercept = (_request, response) => response.writeHead(status).end("{}");
  const isUp = (vault) => vault.status !== "unreachable";
  await healthSoon(isUp).toBe(status === 200);
  const [startedAt, earlier] = [Date.now(), proxy.requests.length];
  expect(tally((await inParallel(30, health)).map(isUp))).toEqual({ [status === 200]: 30 });
  const checks = proxy.requests.slice(earlier).filter(({ url }) => url.endsWith("capabilities-self"));
  expect(checks.length).toBeLessThanOrEqual(1 + (Date.now() - startedAt) / 1000);
});

test("a token without the default policy works, and health says how little it could check", async () => {
  await stack.restart({ VAULT_TOKEN: await bao.newToken({ no_default_policy: true }) });
  expect(await login(await org.newAgent())).toBe("200");
  expect(await health()).toMatchObject({ message: expect.stringContaining("sys/capabilities-self") });
});

test("a renewable token is renewed while no request comes, and one that must end is warned of", async () => {
  const VAULT_TOKEN = await bao.newToken({ ttl: "30s" });
  const lookUp = async () => (await bao.call("POST", "auth/token/lookup", { token: VAULT_TOKEN })).data;
  await stack.restart({ VAULT_TOKEN });
  const earlier = logged("vault.token_expiring").length;
  const warnings = () => logged("vault.token_expiring").slice(earlier);
  const agent = await org.newAgent();
  await expect.poll(async () => (await lookUp()).last_renewal_time, EVENTUALLY).toBeDefined();
  const first = await lookUp();
  await expect
    .poll(async () => (await lookUp()).last_renewal_time, EVENTUALLY)
    .toBeGreaterThan(first.last_renewal_time);
  expect([await login(agent), warnings()]).toEqual(["200", []]);

  await stack.restart({ VAULT_TOKEN: await bao.newToken({ ttl: "1h", renewable: false }) });
  expect(await login(agent)).toBe("200");
  await expect.poll(warnings, EVENTUALLY).toHaveLength(1);
  expect(JSON.stringify(server.logLines())).not.toContain(VAULT_TOKEN);
});

describe("renewals go on after", () => {
  let lookups, hasRoute;
  async function untilNextLookup() {
    const before = lookups;
    await expect.poll(() => lookups, EVENTUALLY).toBeGreaterThan(before);
  }
  async function startRenewing() {
    [lookups, hasRoute] = [0, true];
    proxy.intercept = ({ url }, response) => {
      if (url.endsWith("renew-self")) return response.end(JSON.stringify({ auth: { lease_duration: 9 } }));
      if (url.endsWith("lookup-self") && ++lookups && !hasRoute) return response.writeHead(404).end("{}");
    };
    const [VAULT_TOKEN, earlier] = [await bao.newToken(), logged("vault.token_expiring").length];
    await stack.restart({ VAULT_TOKEN });
    await must(200, server.call("GET", "/health"));
    await expect.poll(() => logged("vault.token_expiring").length, EVENTUALLY).toBeGreaterThan(earlier);
    return VAULT_TOKEN;
  }

  test("a 404 from a gateway in front of Vault", async () => {
    await startRenewing();
    hasRoute = false;
    await untilNextLookup();
    await untilNextLookup();
  });

  test("a deploy that lacked Vault's settings", async () => {
    const VAULT_TOKEN = await startRenewing();
    await stack.restart({ VAULT_ADDR: "", VAULT_TOKEN: "" });
    // The alarm rings meanwhile. A request would make the keyring forget the token.
    await sleep(4_000);
    await stack.restart({ VAULT_TOKEN });
    await Promise.all([untilNextLookup(), must(200, server.call("GET", "/health"))]);
  });
});
