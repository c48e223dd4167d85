import * as fc from "fast-check";
import { base64url, decodeJwt } from "jose";
import { afterAll, beforeAll, expect, test } from "vitest";
import { HeatGauge } from "../../durable-objects/organization/admission/heat.ts";
import { replace } from "../faults/rig/bundle-edits.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { OAuthClient } from "../support/grants.ts";
import { startIssuer } from "../support/issuer.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { newPerson } from "../support/people.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { JWT_BEARER, newWorkloadAgent } from "../support/workloads.ts";

const EDITS = [
  replace("var COMPANY_WAIT_MS = 0;", "var COMPANY_WAIT_MS = 150;"),
  replace("var COOLING_MS = 10 * SECOND;", "var COOLING_MS = 1.5 * SECOND;"),
  replace(
    "return await call(context.env[binding]",
    "console.log(JSON.stringify({ hop: binding })); return await call(context.env[binding]",
  ),
  replace(
    "function tokenAdmission(request) {",
    `function tokenAdmission(request) { if (request.scopes[0] === "poison") throw new Error("A bug");`,
  ),
];

let stack, server;
beforeAll(async () => {
  const settings = { GATHER_ABOVE_CALLS_PER_SECOND: "0", ALLOW_PRIVATE_URLS: "true" };
  stack = await startOwnStack(settings, (built) => EDITS.reduce((source, edit) => edit(source), built));
  ({ server } = stack);
});
afterAll(() => stack.stop());

async function hopsOf(work) {
  const hops = () => server.logLines().flatMap(({ hop }) => (["GATHERERS", "ORGANIZATIONS"].includes(hop) ? hop : []));
  const before = hops().length;
  const result = await work();
  return { result, hops: hops().slice(before) };
}

test("requests of every kind share a call, and each gets its own answer and its own event", async () => {
  const [org, other] = await inParallel(2, () => server.newOrganization());
  const agents = await inParallel(12, (index) => (index % 3 ? org : other).newAgent());
  const client = await OAuthClient.register(org, await org.newResource());
  const person = await newPerson(org, "member", { scopes: ["files:read"] });
  const tokens = await client.login(person);
  const { result, hops } = await hopsOf(() =>
    Promise.all([
      client.refresh(tokens),
      org.isActive(tokens.access_token),
      ...agents.map((agent) => server.token(agent)),
    ]),
  );
  const [refreshed, isActive, ...issued] = result;
  expect([decodeJwt(refreshed.body.access_token).sub, isActive]).toEqual([`person:${person.personId}`, true]);
  expect(issued.map((token) => decodeJwt(token).sub)).toEqual(agents.map(({ agentId }) => agentId));
  expect(hops.length).toBeLessThan(7);
  const events = [...(await org.events()), ...(await other.events())];
  for (const token of issued)
    expect(events.filter(({ metadata }) => metadata.jti === decodeJwt(token).jti)).toHaveLength(1);
});

test("a wrong request, one that throws and one that hangs take nothing from the good ones beside them", async () => {
  const org = await server.newOrganization();
  await using issuer = await startIssuer();
  const held = Promise.withResolvers();
  issuer.respond = held.resolve;
  const workload = await newWorkloadAgent(org, { issuer: issuer.issuer, audience: "us", subject: "user-1" });
  const agent = await org.newAgent();

  const hanging = workload.logIn(await issuer.sign({ aud: "us" }));
  const answers = await Promise.all([
    server.requestToken({ ...agent, clientSecret: "wrong" }),
    server.requestToken(agent, { scope: "poison" }),
    ...Array.from({ length: 4 }, () => server.requestToken(agent)),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([401, 503, 200, 200, 200, 200]);
  const [{ jwk, kid }] = issuer.keys;
  (await held.promise).end(JSON.stringify({ keys: [{ ...jwk, kid }] }));
  await must(200, hanging);
});

test("a stranger's large requests cannot make a shared call too large for a stop", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  // Among fractions, a zero takes nine bytes in a call to an object.
  const claims = { iss: "a", sub: "b", exp: 4e9, padding: [0.5, ...Array(24_000).fill(0)] };
  const parts = [{ alg: "ES256" }, claims, "signature"].map((part) => base64url.encode(JSON.stringify(part)));
  const form = { grant_type: JWT_BEARER, client_id: agent.agentId, assertion: parts.join(".") };
  const send = () => server.call("POST", "token", { form });
  expect((await hopsOf(send)).hops).toEqual(["ORGANIZATIONS"]);

  const stop = org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" });
  const large = Promise.all(Array.from({ length: 127 }, send));
  const [, answers] = await Promise.all([must(200, stop), large]);
  expect(tally(answers.map(({ status }) => status))).toEqual({ 400: 99, 429: 28 });
});

test("limits stay exact, also over more requests than one batch takes", async () => {
  const org = await server.newOrganization();
  const agent = await org.newAgent();
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { limits: { maxTokensPerDay: 150 } }));
  const answers = await Promise.all(Array.from({ length: 200 }, () => server.requestToken(agent)));
  expect(tally(answers.map(({ status }) => status))).toEqual({ 200: 150, 429: 50 });
});

test("gathering turns on for the hot organization alone, and off again", async () => {
  await stack.restart({ GATHER_ABOVE_CALLS_PER_SECOND: "4" });
  const [busy, quiet] = await inParallel(2, async () => (await server.newOrganization()).newAgent());
  const hopFor = async (agent) => (await hopsOf(() => server.token(agent))).hops.join();
  await expect.poll(() => hopFor(busy), { ...EVENTUALLY, interval: 10 }).toBe("GATHERERS");
  expect(await hopFor(quiet)).toBe("ORGANIZATIONS");
  await expect.poll(() => hopFor(busy), { ...EVENTUALLY, interval: 1100 }).toBe("ORGANIZATIONS");
});

test("whatever came before, a steady rate soon has gatherers enough, and none if it is low", () => {
  const rate = fc.oneof(fc.integer({ min: 1, max: 700 }), fc.integer({ min: 1, max: 30_000 }));
  const property = fc.property(fc.array(rate, { maxLength: 8 }), rate, (earlier, steady) => {
    const gauge = new HeatGauge(500);
    const seconds = [...earlier, ...Array(14).fill(steady)];
    const tenths = seconds.flatMap((calls, second) =>
      Array.from({ length: 10 }, (_, tenth) => gauge.count(calls / 10, 1e12 + second * 1000 + tenth * 100)),
    );
    for (const gatherers of tenths.slice(-20)) {
      if (steady < 500) expect(gatherers).toBe(0);
      if (steady <= 501) continue;
      expect(steady / gatherers).toBeLessThan(501);
      expect(gatherers).toBeLessThanOrEqual(Math.ceil(steady / 500) + 1);
    }
  });
  fc.assert(property, { seed: 20, numRuns: 300 });
});
