import * as fc from "fast-check";
import { expect, test } from "vitest";
import { networkOf, originOf } from "../../worker/http/origin.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { server as behindAProxy } from "../support/shared.ts";

const WORKERS = "2a06:98c0:3600::103";
const CLOUDFLARE = { colo: "AMS" };
const SELF_HOSTED = { clientIp: "192.0.2.1:4000" };

const from = (zone, address = WORKERS) => ({ "CF-Connecting-IP": address, "CF-Worker": zone });
const addressOf = (cf, headers, proxyHeader) => originOf({ cf, headers: new Headers(headers) }, proxyHeader).ipAddress;
const callerOf = (...request) => networkOf(addressOf(...request));

test("Workers on different zones have their own allowances, and their events name the zone", async () => {
  await using stack = await startOwnStack({ CLIENT_ADDRESS_HEADER: "CF-Connecting-IP", OPEN_SIGNUP: "true" });
  const { server } = stack;
  const signUp = (headers) => server.call("POST", "signup", { json: { name: "New" }, headers });
  for (let count = 0; count < 5; count++) await must(201, signUp(from("one.example")));
  await must(429, signUp(from("ONE.example")));
  await must(201, signUp(from("two.example")));

  const org = await server.newOrganization();
  const headers = from("two.example");
  await must(200, server.requestToken(org.adminClient, {}, headers));
  await must(401, server.requestToken({ ...org.adminClient, clientSecret: "wrong" }, {}, headers));
  const json = { owner: "other" };
  await must(200, server.call("PATCH", `agents/${org.adminClient.agentId}`, { token: org.admin.token, json, headers }));
  await must(200, server.requestToken(org.adminClient, {}, from("two.example", "192.0.2.9")));
  const events = (await org.events()).slice(-4);
  expect(events.map(({ action, ipAddress, metadata }) => [action, ipAddress, metadata.workerZone])).toEqual([
    ["token.issued", WORKERS, "two.example"],
    ["auth.failed", WORKERS, "two.example"],
    ["agent.updated", WORKERS, "two.example"],
    ["token.issued", "192.0.2.9", undefined],
  ]);
  expect((await org.verifyChain()).verified).toBe(true);
});

test("another proxy's header cannot name a zone, in either way", async () => {
  const org = await behindAProxy.newOrganization();
  const headers = { ...from("one.example"), "X-Test-Address": `${WORKERS}%one.example` };
  await must(200, behindAProxy.requestToken(org.adminClient, {}, headers));
  const { ipAddress, metadata } = (await org.events()).at(-1);
  expect([ipAddress, metadata.workerZone]).toEqual([WORKERS, undefined]);
});

test.each([
  ["a Worker", CLOUDFLARE, from("one.example"), "zone one.example"],
  ["its address spelt out", CLOUDFLARE, from("one.example", "2A06:98C0:3600:0:0:0:0:103"), "zone one.example"],
  ["one account's workers.dev", CLOUDFLARE, from("any.acme.workers.dev"), "zone acme.workers.dev"],
  ["a zone from another address", CLOUDFLARE, from("one.example", "2a06:98c0:3600::104"), "2a06:98c0:3600:0"],
  ["two zones", CLOUDFLARE, from("one.example, two.example"), "2a06:98c0:3600:0"],
  ["a zone that is too long", CLOUDFLARE, from("a".repeat(254)), "2a06:98c0:3600:0"],
  ["Cloudflare's headers without Cloudflare", SELF_HOSTED, from("one.example"), "192.0.2.1"],
  ["Pseudo IPv4", CLOUDFLARE, { "CF-Connecting-IP": "240.1.2.3", "CF-Connecting-IPv6": "2001:db8::1" }, "2001:db8:0:0"],
  ["a false Pseudo IPv4", CLOUDFLARE, { "CF-Connecting-IP": "192.0.2.1", "CF-Connecting-IPv6": "::1" }, "192.0.2.1"],
  ["no address", CLOUDFLARE, { "CF-Worker": "one.example" }, "unknown"],
])("who is calling, given %s", (_, cf, headers, caller) => {
  expect(callerOf(cf, headers)).toBe(caller);
});

test.each([
  ["198.51.100.1, 203.0.113.7:80", "203.0.113.7"],
  ["[2001:DB8::1]", "2001:db8::1"],
  ["[fe80::1%eth0]:80", "fe80::1"],
  ["::ffff:203.0.113.7", "203.0.113.7"],
  ['for=198.51.100.1, proto=https;for="[2001:db8::1]:4711"', "2001:db8::1"],
  ...["", "unknown", "abc", "...", "1", "999.1.1.1", "1:2:3"].map((junk) => [junk, "192.0.2.1"]),
])("a proxy's %j is audited as %s", (value, address) => {
  expect(addressOf(SELF_HOSTED, { "X-Proxy": value }, "X-Proxy")).toBe(address);
});

test("an IPv4 caller is one caller, however IPv6 wraps it", () => {
  const hex = (bytes) => Buffer.from(bytes).toString("hex").replace(/^..../, "$&:");
  fc.assert(
    fc.property(fc.ipV4(), fc.integer({ min: 0, max: 9999 }), (address, free) => {
      const bytes = address.split(".").map(Number);
      const spellings = [
        ...[`::ffff:${address}`, `::ffff:${hex(bytes)}`, `64:ff9b::${address}`, `64:ff9b::${hex(bytes)}`],
        `2002:${hex(bytes)}:${free}::1`,
        `2001:0:${free}:1:0:${free}:${hex(bytes.map((byte) => byte ^ 255))}`,
      ];
      for (const spelling of spellings) expect(callerOf(CLOUDFLARE, { "CF-Connecting-IP": spelling })).toBe(address);
      expect(networkOf(`2001:db8::${address}`)).toBe("2001:db8:0:0");
    }),
    { seed: 2 },
  );
});
