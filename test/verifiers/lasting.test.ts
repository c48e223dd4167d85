// A caller can begin a request before it is stopped, and say what it wants afterwards. Go's case is in servers/go.
import { execFile } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { beforeAll, describe, test } from "vitest";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { protectMcp, Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { must } from "../support/client.ts";
import { server, signAgain } from "../support/shared.ts";
import { build } from "./servers.ts";
import { bearer, newWorld } from "./support.ts";

beforeAll(() => build("python"), 600_000);

describe.concurrent("python", () => {
  test.for([
    ["held_tool_call", "follow"],
    ["held_body", "refresh"],
    ["open_socket", "introspect"],
    ["proxied_tool", "follow"],
  ])("%s, with %s", { timeout: 120_000 }, async ([name, revocation], { expect }) => {
    const [world, { command, env }] = await Promise.all([newWorld(), build("python")]);
    const { clientId, clientSecret } = world.org.adminClient;
    const GIVEN = JSON.stringify({ resource: world.resource.identifier, token: await world.newToken(), revocation });
    const login = { AGENTIDP_API_URL: server.url, AGENTIDP_CLIENT_ID: clientId, AGENTIDP_CLIENT_SECRET: clientSecret };
    const script = path.join(import.meta.dirname, "servers/python/lasting.py");
    const options = { env: { ...env, ...login, GIVEN }, timeout: 110_000 };
    const { stderr } = await promisify(execFile)(command, [script, name], options);
    expect(stderr).not.toContain("Bearer ey");
  });
});

test("an MCP handler in TypeScript gets no body that was held back past a stop or the token's end", async ({
  expect,
}) => {
  const { org, resource, agent, guard, newToken } = await newWorld();
  const client = new AgentIdPClient({
    baseUrl: server.url,
    clientId: guard.clientId,
    clientSecret: guard.clientSecret,
  });
  const verifier = new Verifier({ resource: resource.identifier, client, revocation: "refresh", maxFeedAgeMs: 0 });
  async function hold(token) {
    const [admitted, ended] = [Promise.withResolvers(), Promise.withResolvers()];
    const fetch = (request) => {
      admitted.resolve();
      return request.text().then(Response.json, ({ message }) => Response.json(message));
    };
    const body = new Blob(["act"]).stream().pipeThrough(new TransformStream({ flush: () => ended.promise }));
    const request = new Request(resource.identifier, { method: "POST", headers: bearer(token), body, duplex: "half" });
    const answer = protectMcp(verifier, { fetch })(request);
    await Promise.race([admitted.promise, answer]);
    return async () => (ended.resolve(), (await answer).json());
  }
  const token = await newToken();
  const [slow, held] = [await hold(token), await hold(token)];
  const exp = Math.ceil(Date.now() / 1000) + 3;
  const expiring = await hold(await signAgain(token, { exp }));
  await sleep(Math.max(1_100, exp * 1000 - Date.now() + 50));
  expect(await slow()).toBe("act");
  expect(await expiring()).toBe("The token has expired");
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
  expect(await held()).toBe("The token has been revoked");
});
