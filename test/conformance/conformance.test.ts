import { execFile } from "node:child_process";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { describe, test, vi } from "vitest";
import { agentFields, inParallel, must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { answering } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { DRIVERS, environmentOf, EXAMPLES, OTHER_CLIENTS, startDriver } from "./driver.ts";
import { SCENARIOS, SLOW_SCENARIOS } from "./scenarios.ts";
import { startTlsFront } from "./tls.ts";

vi.setConfig({ testTimeout: 240_000, maxConcurrency: 20 });

function runOn(name, scenarios, options) {
  for (const [title, scenario] of Object.entries(scenarios))
    test(`${name}: ${title}`, options, (context) =>
      scenario((given) => startDriver(name, context, given), context.expect),
    );
}

async function printedBy([program, ...args], org) {
  return (await promisify(execFile)(program, args, { env: environmentOf(server.url, org) })).stdout;
}

describe.concurrent("the SDKs", () => {
  // These mostly wait for the clock, so all of them wait together, while the others run one by one.
  for (const name of Object.keys(DRIVERS)) runOn(name, SLOW_SCENARIOS, { concurrent: true });

  describe("in turn", () => {
    const IN_TURN = { concurrent: false };
    for (const name of Object.keys(DRIVERS)) runOn(name, SCENARIOS, IN_TURN);

    test.for(Object.keys(DRIVERS).filter((name) => name !== "Python, blocking"))(
      "%s: a caller that gives up sends nothing more, and fails no one who waits for the same token",
      IN_TURN,
      async (name, context) => {
        const { proxy, call, failure } = await startDriver(name, context);
        async function giveUpDuring(held, fault) {
          const released = Promise.withResolvers();
          proxy.fault = async (exchange) => exchange.line === held && released.promise.then(() => fault(exchange));
          const error = await failure("giveUp");
          // The others cancel in their language's own way, which gives no error of the SDK's.
          context.expect(error?.code).toBe(["Go", "Java, blocking"].includes(name) ? "ABORTED" : undefined);
          released.resolve();
          context.expect(await call("waiter")).toBe(await call("token"));
          await sleep(200);
        }
        await giveUpDuring("POST token", () => false);
        context.expect(proxy.count("POST agents")).toBe(0);
        // In Python and Rust a login ends with its caller, and the next in line starts another.
        if (/Go|Java/.test(name)) context.expect(proxy.count("POST token")).toBe(1);
        await giveUpDuring("POST agents", answering(429, "", { "Retry-After": "0" }));
        context.expect(proxy.count("POST agents")).toBeLessThanOrEqual(1);
      },
    );

    test.for(Object.keys(DRIVERS).filter((name) => !name.endsWith("async")))(
      "%s: a private CA works once it is trusted as the README says, and not before",
      IN_TURN,
      async (name, context) => {
        await using front = await startTlsFront(server.url);
        const AGENTIDP_API_URL = front.url;
        const wary = await startDriver(name, context, { retries: 0, env: { AGENTIDP_API_URL } });
        context.expect((await wary.failure("token")).code).toBe("NETWORK_ERROR");
        const { org, call } = await startDriver(name, context, { env: { AGENTIDP_API_URL, ...front.trust } });
        context.expect(await org.isActive(await call("token"))).toBe(true);
      },
    );

    test("Java: a list stops when it is cancelled, and an error's stack has the caller", IN_TURN, async (context) => {
      const { org, call, together } = await startDriver("Java, blocking", context);
      await inParallel(5, () => must(201, org.admin.post("agents", agentFields({ owner: org.id, isPublic: true }))));
      context.expect(await call("stopEarly", org.id)).toBe(3);
      context.expect((await together(1, "get", "no-id"))[0].printed).toContain("at Driver.run");
    });

    test("Python, async: headers that trickle are a timeout", IN_TURN, async (context) => {
      const { proxy, failure } = await startDriver("Python, async", context, { timeoutMs: 300 });
      proxy.fault = async ({ request: { socket } }) => {
        for (socket.write("HTTP/1.1 200 OK\r\nSlow: "); socket.writable; await sleep(50)) socket.write("a");
        return true;
      };
      context.expect((await failure("token")).code).toBe("TIMEOUT");
    });

    test.for(["Python, blocking", "Python, async"])(
      "%s: the httpx.Auth renews after a 401, though not after a redirect, and keeps to its origin",
      IN_TURN,
      async (name, context) => {
        const { org, call, failure } = await startDriver(name, context);
        const tokens = [];
        let orders = 0;
        await using api = await listen(async (request, response) => {
          if (request.url === "/order") return response.writeHead(303, { Location: `/receipt/${++orders}` }).end();
          if (request.url.startsWith("/receipt")) return response.writeHead(401).end("no receipt");
          response
            .writeHead(tokens.push(request.headers.authorization.slice(7)) === 1 ? 401 : 200)
            .end(await text(request));
        });
        const { identifier } = await org.newResource({ identifier: `${api.url}/${org.id}` });
        const admin = `agents/${org.adminClient.clientId}`;
        await must(
          200,
          org.admin.patch(admin, { scopes: [...(await must(200, org.admin.get(admin))).scopes, "files:read"] }),
        );
        context.expect(await call("post", identifier, api.url)).toBe("sent whole");
        context.expect([new Set(tokens).size, await org.isActive(tokens[1])]).toEqual([2, true]);
        context.expect([await call("post", identifier, `${api.url}/order`), orders]).toEqual(["no receipt", 1]);
        context.expect((await failure("post", identifier, server.url)).code).toBe("INVALID_ARGUMENT");
      },
    );

    test.for(Object.keys(EXAMPLES))(
      "the %s README's example and the portal's run from the package",
      IN_TURN,
      async (name, { expect }) => {
        const org = await server.newOrganization();
        expect(await printedBy(EXAMPLES[name]("snippet"), org)).toMatch(/^admin[^\s@]+@\S+\n$/);
        const output = await printedBy(EXAMPLES[name]("example"), org);
        expect(output.toLowerCase().trim().split("\n")).toEqual([
          "active: true",
          "refused: unauthorized_client",
          "agent.suspended",
          "token.introspected",
          "token.issued",
          "credential.generated",
          "agent.created",
        ]);
      },
    );

    test.for(Object.keys(OTHER_CLIENTS))(
      "%s, with no SDK of ours, by both secret methods",
      IN_TURN,
      async (name, { expect }) => {
        const org = await server.newOrganization();
        expect(await printedBy(OTHER_CLIENTS[name], org)).toBe(`${org.adminClient.clientId} agents:read\n`.repeat(2));
      },
    );
  });
});
