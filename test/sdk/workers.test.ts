import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { createTestHarness } from "wrangler";
import { inParallel, must, tally } from "../support/client.ts";
import { registerKey } from "../support/keys.ts";
import { server } from "../support/shared.ts";
import { withVerifier } from "./support.ts";

async function startWorker(main, vars, more) {
  const config = { name: "user", main: path.join(import.meta.dirname, main), compatibility_date: "2025-01-01", vars };
  const harness = createTestHarness({ workers: [{ config: { ...config, ...more } }] });
  onTestFinished(() => harness.close());
  return (await harness.listen()).url;
}

test("on workerd, without Node's modules, requests share one login and a revocation counts after a second", async () => {
  const { org, proxy, resource, agent, guard, newToken } = await withVerifier();
  const vars = {
    AGENTIDP_API_URL: proxy.url,
    AGENTIDP_ISSUER: server.url,
    AGENTIDP_CLIENT_ID: guard.agentId,
    AGENTIDP_PRIVATE_KEY: (await registerKey(org, guard)).privateKey.export({ type: "pkcs8", format: "pem" }),
    RESOURCE: resource.identifier,
  };
  const url = await startWorker("on-workers.js", vars);
  const token = await newToken();
  const call = () => fetch(new URL("/files", url), { headers: { Authorization: `Bearer ${token}` } });

  expect(tally(await inParallel(20, async () => (await call()).text()))).toEqual({ [agent.agentId]: 20 });
  expect([proxy.count("POST token"), proxy.count("GET /.well-known/jwks.json")]).toEqual([1, 1]);
  expect((await (await fetch(new URL("/self", url))).json()).sub).toBe(guard.agentId);

  await must(200, org.admin.form("token/revoke", { token }));
  await sleep(1_050);
  expect((await call()).status).toBe(401);
});

test("on workerd, hundreds of fresh verifiers work in a minute, and with a store only the first logs in", async () => {
  const { org, proxy, resource, agent, newToken } = await withVerifier();
  const guard = await org.newAgent(["tokens:read", "agents:read"]);
  await org.change({ limits: { requestsPerMinute: 100 } });
  const vars = {
    AGENTIDP_API_URL: proxy.url,
    AGENTIDP_ISSUER: server.url,
    AGENTIDP_CLIENT_ID: guard.agentId,
    AGENTIDP_CLIENT_SECRET: guard.clientSecret,
    RESOURCE: resource.identifier,
  };
  const url = await startWorker("fresh-isolates.js", vars, { kv_namespaces: [{ binding: "TOKENS", id: "tokens" }] });
  const headers = { Authorization: `Bearer ${await newToken()}` };
  /** Gives the number of logins that it took. */
  async function start(count, mode) {
    const before = proxy.count("POST token");
    for (let left = count; left > 0; left -= 20) {
      const size = Math.min(left, 20);
      const answers = await inParallel(size, async () => (await fetch(new URL(mode, url), { headers })).text());
      expect(tally(answers)).toEqual({ [agent.agentId]: size });
    }
    return proxy.count("POST token") - before;
  }

  expect([await start(280, "/alone"), await start(20, "/dpop")]).toEqual([280, 20]);
  for (const store of ["/kv", "/cache"]) expect([await start(1, store), await start(20, store)]).toEqual([1, 0]);
  await must(204, org.admin.post(`agents/${guard.agentId}/revoke-tokens`));
  for (const store of ["/kv", "/cache"]) expect([await start(1, store), await start(5, store)]).toEqual([1, 0]);
});
