import { randomUUID } from "node:crypto";
import { beforeAll, describe, test } from "vitest";
import { inParallel, must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { server, signAgain } from "../support/shared.ts";
import { LANGUAGES } from "./servers.ts";
import { ACCEPTED, bearer, buildServers, CANNOT_CHECK, newWorld, REVOKED, SOON, startApi } from "./support.ts";

/** So long that no ping and no old copy comes to the help of a verifier that has missed something. */
const PATIENT = { maxFeedAgeMs: 600_000 };

const MODES = {
  "a socket": PATIENT,
  "the waiting call": { ...PATIENT, faults: { upgrades: false } },
  refresh: { revocation: "refresh", maxFeedAgeMs: 20 },
  introspection: { revocation: "introspect" },
};

const revoke = ({ org }, token) => must(200, org.admin.form("token/revoke", { token }));

async function delegate({ resource }, from, to) {
  return (await must(201, server.delegate(from, to, "files:read", { resource: resource.identifier }))).token;
}

buildServers();

/** A world with a token whose revocation is past the feed's first page. */
let backlog;
beforeAll(async () => {
  const world = await newWorld();
  const parent = await server.token(world.agent);
  for (let batch = 0; batch < 10; batch++) await inParallel(51, () => delegate(world, parent, world.guard));
  const token = await world.newToken();
  for (const each of [parent, token]) await revoke(world, each);
  backlog = { world, token };
});

// These mostly wait, so several run together.
describe.concurrent.for(LANGUAGES)("%s", (language) => {
  /** An API that has accepted `token`, and whose socket is open. */
  async function following({ expect, onTestFinished }, options) {
    const api = await startApi(language, onTestFinished, options);
    const token = await api.newToken();
    expect(await api.outcome(token)).toBe(ACCEPTED);
    await expect.poll(() => api.wire.pings, SOON).toBeGreaterThan(0);
    return { ...api, token };
  }

  test.for(Object.keys(MODES))("by %s, every way of ending a token reaches it", async (mode, context) => {
    const { expect, onTestFinished } = context;
    const api = await startApi(language, onTestFinished, MODES[mode]);
    const { org, agent, resource, newToken, outcome, wire } = api;
    const [helper, suspect] = await inParallel(2, () => org.newAgent(["files:read"]));
    await using issuer = await startIssuer();
    const fields = issuer.asPartner({ audience: "us", allowed_scopes: ["files:read"] });
    const partner = await must(201, org.admin.post("federation/partners", fields));
    const parent = await server.token(agent);
    const delegated = async () => delegate(api, await server.token(agent), helper);
    async function forUser() {
      const exchange = server.exchange(helper, await issuer.sign({ aud: "us" }), { resource: resource.identifier });
      return (await must(200, exchange)).access_token;
    }
    const bystander = await newToken({}, await org.newAgent(["files:read"]));

    for (const [make, end, forBystander = ACCEPTED] of [
      [newToken, (token) => org.admin.form("token/revoke", { token })],
      [() => delegate(api, parent, helper), () => org.admin.form("token/revoke", { token: parent })],
      [() => newToken({}, suspect), () => org.admin.patch(`agents/${suspect.agentId}`, { status: "suspended" })],
      [delegated, () => org.admin.post(`agents/${helper.agentId}/revoke-tokens`)],
      [delegated, () => org.admin.post(`agents/${agent.agentId}/revoke-tokens`)],
      [forUser, () => org.admin.delete(`federation/partners/${partner.id}`)],
      [newToken, () => org.admin.patch(`resources/${resource.resourceId}`, { scopes: ["files:read"] }), REVOKED],
      [newToken, () => server.operator.post(`organizations/${org.id}/rebuild`), REVOKED],
    ]) {
      const token = await make();
      expect(await outcome(token)).toBe(ACCEPTED);
      expect((await end(token)).status).toBeLessThan(300);
      await expect.poll(() => outcome(token), SOON).toBe(REVOKED);
      expect(await outcome(bystander)).toBe(forBystander);
    }
    expect(await outcome(newToken())).toBe(ACCEPTED);
    const way = { "a socket": "socket", "the waiting call": "wait", refresh: "read", introspection: "introspect" };
    expect(wire.asked).toContain(way[mode]);
    if (MODES[mode].revocation) expect(wire.count("socket") + wire.count("wait")).toBe(0);
  });

  test("a token that was revoked before it started is refused at once", async ({ expect, onTestFinished }) => {
    const { outcome } = await startApi(language, onTestFinished, { world: backlog.world });
    expect(await outcome(backlog.token)).toBe(REVOKED);
  });

  test("an entry matches a token by its ancestors and their audiences, and one socket brings them all", async (context) => {
    const api = await following(context, PATIENT);
    const other = await api.org.newResource();
    const [parent, before] = [await api.newToken(), api.wire.count("wait")];
    const ancestors = [(await api.caller(parent)).claims.jti];
    for (const [claims, end] of [
      [{ ancestors }, () => revoke(api, parent)],
      [{ ancestor_aud: [other.identifier] }, () => must(204, api.org.admin.delete(`resources/${other.resourceId}`))],
    ]) {
      const token = await signAgain(api.token, { jti: randomUUID(), ...claims });
      context.expect(await api.outcome(token)).toBe(ACCEPTED);
      await end();
      await context.expect.poll(() => api.outcome(token), SOON).toBe(REVOKED);
    }
    context.expect(await api.outcome(api.token)).toBe(ACCEPTED);
    context.expect([api.wire.count("socket"), api.wire.count("wait")]).toEqual([1, before]);
  });

  test("it passes over an unknown message, and an unknown kind of entry ends every earlier token", async (context) => {
    const faults = {
      editMessage: (message) => [{ type: "novel", data: "text", cursor: 1 }, message],
      editEntry: (entry) => ({ ...entry, type: "novel", novelId: "a" }),
    };
    const api = await following(context, { ...PATIENT, faults });
    await revoke(api, await api.newToken());
    await context.expect.poll(() => api.outcome(api.token), SOON).toBe(REVOKED);
    context.expect([await api.outcome(api.newToken()), api.wire.count("socket")]).toEqual([ACCEPTED, 1]);
  });

  test("it reads on when a message has more, or does not follow the last one", async (context) => {
    const api = await following(context, PATIENT);
    const [second, third, lost] = await inParallel(3, () => api.newToken());
    api.wire.editMessage = (message) =>
      message.type === "revocations" ? [{ ...message, data: [], cursor: message.after, hasMore: true }] : [message];
    await revoke(api, api.token);
    await context.expect.poll(() => api.outcome(api.token), SOON).toBe(REVOKED);

    const lostId = (await api.caller(lost)).claims.jti;
    api.wire.editMessage = (message) => (message.data?.some(({ jti }) => jti === lostId) ? [] : [message]);
    for (const token of [lost, second]) await revoke(api, token);
    await context.expect.poll(() => api.outcome(lost), SOON).toBe(REVOKED);
    context.expect(await api.outcome(third)).toBe(ACCEPTED);
  });

  test("heartbeats keep its copy fresh without a call, and show a message that was lost", async (context) => {
    const { expect } = context;
    const api = await following(context, { maxFeedAgeMs: 5_900 });
    await expect.poll(() => api.wire.pings, SOON).toBeGreaterThan(1);
    const reads = api.wire.count("read");
    await expect.poll(() => api.wire.pings, SOON).toBeGreaterThan(8);
    expect([await api.outcome(api.token), api.wire.count("read")]).toEqual([ACCEPTED, reads]);

    api.wire.editMessage = (message) => (message.type === "heartbeat" ? [message] : []);
    await revoke(api, api.token);
    // No request is made meanwhile, since that too would read the feed once the copy is old.
    await expect.poll(() => api.wire.count("read"), SOON).toBeGreaterThan(reads);
    await expect.poll(() => api.outcome(api.token), SOON).toBe(REVOKED);
  });

  test("it opens another socket after one is dropped, and logs in again after its token is revoked", async (context) => {
    const api = await following(context, { maxFeedAgeMs: 3_000 });
    api.wire.dropSockets();
    const before = api.wire.pings;
    await context.expect.poll(() => api.wire.pings, SOON).toBeGreaterThan(before + 1);
    await must(204, api.org.admin.post(`agents/${api.guard.agentId}/revoke-tokens`));
    await revoke(api, api.token);
    await context.expect.poll(() => api.outcome(api.token), SOON).toBe(REVOKED);
    context.expect(api.wire.count("token")).toBe(2);
  });

  test("it rides out an outage while its copy is fresh", async (context) => {
    const api = await following(context, PATIENT);
    const before = api.wire.asked.length;
    api.wire.isDown = true;
    api.wire.dropSockets();
    await context.expect.poll(() => api.wire.asked.length, SOON).toBeGreaterThan(before + 1);
    context.expect(await api.outcome(api.token)).toBe(ACCEPTED);
  });

  test.for(Object.keys(MODES))("by %s, it fails closed when it is cut off, and catches up", async (mode, context) => {
    const { expect, onTestFinished } = context;
    const options = { ...MODES[mode], maxFeedAgeMs: 2_000 };
    const api = await (mode === "a socket" ? following(context, options) : startApi(language, onTestFinished, options));
    const [kept, ended] = await inParallel(2, () => api.newToken());
    expect(await api.outcome(kept)).toBe(ACCEPTED);
    api.wire.isDown = true;
    await expect.poll(() => api.outcome(kept), SOON).toBe(CANNOT_CHECK);
    const { headers, body } = await api.call("/", bearer(kept));
    expect([body.error, headers["retry-after"], headers["www-authenticate"]]).toEqual([
      "temporarily_unavailable",
      "1",
      undefined,
    ]);

    await revoke(api, ended);
    api.wire.isDown = false;
    await expect.poll(() => api.outcome(ended), SOON).not.toBe(CANNOT_CHECK);
    expect([await api.outcome(kept), await api.outcome(ended)]).toEqual([ACCEPTED, REVOKED]);
  });

  test("it starts while AgentIdP is away, and does not ask again for each caller", async (context) => {
    const api = await startApi(language, context.onTestFinished, { faults: { isDown: true } });
    const token = await api.newToken();
    for (let count = 0; count < 40; count++) context.expect(await api.outcome(token)).toBe(CANNOT_CHECK);
    context.expect(api.wire.asked.length).toBeLessThan(30);
    context.expect((await api.call("/.well-known/oauth-protected-resource/api")).status).toBe(503);
    api.wire.isDown = false;
    await context.expect.poll(() => api.outcome(token), SOON).toBe(ACCEPTED);
  });

  test("when its own login ends with the organization's, it stops without waiting for its copy to age", async (context) => {
    const { org, token, outcome } = await following(context, PATIENT);
    await org.change({ status: "suspended" });
    await context.expect.poll(() => outcome(token), SOON).not.toBe(ACCEPTED);
    await context.expect.poll(() => outcome(token), SOON).toBe(CANNOT_CHECK);
  });

  test("without tokens:read it accepts nothing, and its log says why and shows no secret", async (context) => {
    const world = await newWorld();
    const api = await startApi(language, context.onTestFinished, { world: { ...world, guard: world.agent } });
    const token = await api.newToken();
    context.expect(await api.outcome(token)).toBe(CANNOT_CHECK);
    await context.expect.poll(api.log, SOON).toContain("needs the scope tokens:read");
    for (const secret of [token, world.agent.clientSecret]) context.expect(api.log()).not.toContain(secret);
  });
});
