import * as fc from "fast-check";
import { calculateJwkThumbprint, decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { extendUnprovenActors, possiblePresenters, provenAgentOf } from "../../../core/tokens/delegation-chains.ts";
import { rule, withRequester } from "../../support/access.ts";
import { inParallel, must } from "../../support/client.ts";
import { newKey, registerKey } from "../../support/keys.ts";
import { signAgain, server } from "../../support/shared.ts";

const SCOPES = ["agents:read", "tokens:delegate", "files:read"];
const ALL = SCOPES.join(" ");
const unprovenIn = (token) => decodeJwt(token).unproven_actors;
const delegate = async (...args) => (await must(201, server.delegate(...args))).token;
const exchange = async (...args) => (await must(200, server.exchange(...args))).access_token;

async function withAgents(resourceFields) {
  const org = await server.newOrganization();
  const resource = await org.newResource(resourceFields);
  const [rogue, victim, third] = await inParallel(3, () => org.newAgent(SCOPES));
  return { org, resource, rogue, victim, third, own: await server.token(rogue) };
}

describe("unproven_actors", () => {
  test("names a delegatee until it authenticates, in the token and wherever the link is shown", async () => {
    const { org, rogue, victim, third, own } = await withAgents();
    expect(unprovenIn(own)).toBeUndefined();
    const link = await must(201, server.delegate(own, victim, ALL));
    const shown = [
      link,
      decodeJwt(link.token),
      await must(200, org.admin.form("token/introspect", { token: link.token })),
      await must(200, org.admin.post("oauth2/token/verify-delegation", { token: link.token })),
      await must(200, server.as(link.token).get("agent-info")),
      (await must(200, org.admin.get("delegation-chains"))).data[0],
    ];
    expect(shown.map((each) => each.unproven_actors)).toEqual(Array(6).fill([victim.agentId]));
    expect((await org.events({ action: "delegation.created" }))[0].metadata.unprovenActors).toEqual([victim.agentId]);

    const onward = await delegate(link.token, third, ALL);
    expect(unprovenIn(onward)).toEqual([victim.agentId, third.agentId]);
    expect(unprovenIn(await exchange(third, onward))).toEqual([victim.agentId]);
    expect(unprovenIn(await exchange(victim, link.token))).toEqual([]);
    expect(unprovenIn(await delegate(own, rogue, ALL))).toEqual([]);
  });

  test("leaves out a delegatee only for one of its own registered keys", async () => {
    const { org, rogue, victim, own } = await withAgents();
    const keys = [newKey(), await registerKey(org, rogue), await registerKey(org, victim, newKey("RS256"))];
    const bound = await inParallel(3, async (index) =>
      delegate(own, victim, ALL, { dpop_jkt: await calculateJwkThumbprint(keys[index].jwk) }),
    );
    expect(bound.map(unprovenIn)).toEqual([[victim.agentId], [victim.agentId], []]);
  });

  test("is all but the first agent, for a token from before the claim", async () => {
    const { org, victim, third, own } = await withAgents();
    const old = await signAgain(await delegate(own, victim, ALL), { unproven_actors: undefined });
    expect((await must(200, org.admin.form("token/introspect", { token: old }))).unproven_actors).toEqual([
      victim.agentId,
    ]);
    expect(unprovenIn(await exchange(third, await delegate(old, third, ALL)))).toEqual([victim.agentId]);
  });

  test("always leaves the last agent that authenticated as the proven one, however a chain repeats itself", () => {
    const link = fc.record({ agentId: fc.constantFrom("a", "b", "c"), authenticates: fc.boolean() });
    fc.assert(
      fc.property(fc.constantFrom([], ["partner:p:user"]), fc.array(link, { maxLength: 5 }), (start, links) => {
        let [token, lastToAuthenticate] = [{ agentId: "a", chain: [...start, "a"], unprovenActors: [] }, "a"];
        let named = [];
        for (const { agentId, authenticates } of links) {
          named = authenticates ? [] : [...named, agentId];
          const unprovenActors = extendUnprovenActors(token, agentId, authenticates);
          token = { agentId, chain: [...token.chain, agentId], unprovenActors };
          if (authenticates) lastToAuthenticate = agentId;
          expect(provenAgentOf(token)).toBe(lastToAuthenticate);
          expect(possiblePresenters(token)).toEqual(expect.arrayContaining([lastToAuthenticate, ...named]));
        }
      }),
      { seed: 14, numRuns: 2_000 },
    );
  });
});

test("a resource with requireProvenActor gets no token with an unproven actor, and ends those that it had", async () => {
  const { org, resource: made, victim, third, own } = await withAgents();
  const resource = made.identifier;
  const earlier = await delegate(own, victim, "files:read", { resource });
  await must(200, org.admin.patch(`resources/${made.resourceId}`, { requireProvenActor: true }));
  expect(await org.isActive(earlier)).toBe(false);

  expect((await must(400, server.delegate(own, victim, "files:read", { resource }))).message).toMatch(/authenticated/);
  const named = await delegate(own, victim, ALL);
  const throughVictim = await delegate(named, third, ALL);
  expect((await must(400, server.exchange(third, throughVictim, { resource }))).error).toBe("invalid_target");
  expect(decodeJwt(await exchange(victim, named, { resource }))).toMatchObject({ aud: resource, unproven_actors: [] });
  const dpop_jkt = await calculateJwkThumbprint((await registerKey(org, victim)).jwk);
  await delegate(own, victim, "files:read", { resource, dpop_jkt });
});

test("acceptsDelegationFrom holds against a delegator who names an accepted one, and for exchanges", async () => {
  const { org, rogue, victim, third: lead, own } = await withAgents();
  const accept = (acceptsDelegationFrom) => org.admin.patch(`agents/${victim.agentId}`, { acceptsDelegationFrom });
  await must(400, accept([crypto.randomUUID()]));
  await must(200, accept([lead.agentId]));
  await must(200, org.admin.patch(`agents/${rogue.agentId}`, { mayDelegateTo: [victim.agentId] }));
  const leads = await server.token(lead);

  expect((await must(403, server.delegate(own, victim, ALL))).code).toBe("FORBIDDEN");
  const inLeadsName = await delegate(own, lead, ALL);
  await must(403, server.delegate(inLeadsName, victim, ALL));
  const fromLead = await delegate(leads, rogue, ALL);
  await must(403, server.delegate(fromLead, victim, ALL));
  await must(403, server.delegate(await delegate(fromLead, lead, ALL), victim, ALL));
  await must(403, server.exchange(victim, own));
  await exchange(victim, await delegate(leads, victim, ALL));
  await delegate(await exchange(lead, inLeadsName), victim, ALL);

  await must(200, accept([]));
  await must(403, server.delegate(leads, victim, ALL));
  await must(200, accept(null));
  await delegate(own, victim, ALL);
});

describe("a request for a stored secret", () => {
  test("shows who in its chain is unproven", async () => {
    const { org, agent: victim, newRecord, ask, read } = await withRequester(server, "review");
    const rogue = await org.newAgent(["access:request", "tokens:delegate"]);
    const session = server.as(await delegate(await server.token(rogue), victim, "access:request"));
    const record = await newRecord({ value: "v" });
    expect(await read(await ask(record, {}, session))).toMatchObject({
      agentId: victim.agentId,
      delegators: [rogue.agentId],
      unprovenActors: [victim.agentId],
    });
    expect((await ask(record)).unprovenActors).toEqual([]);
  });

  test.for([
    ["deploymentEnv", "deploymentEnvs", "staging", "production"],
    ["agentType", "agentTypes", "router", "monitor"],
    ["owner", "owners", "interns", "payments"],
    ["capabilities", "capabilities", ["chat"], ["db"]],
  ])("wins nothing by a %s that a non-admin set, until an admin confirms it", async ([field, condition, from, to]) => {
    const { org, agent, setRules, newRecord, ask } = await withRequester(server);
    const [record, path] = [await newRecord({ value: "v" }), `agents/${agent.agentId}`];
    const peer = await server.login(await org.newAgent(["agents:write", "access:request"]));
    const [denying, approving] = [
      rule("deny", { [condition]: [from].flat() }),
      rule("approve", { [condition]: [to].flat() }),
    ];
    const outcomeUnder = async (...rules) => (await setRules(...rules), (await ask(record)).status);
    await must(200, org.admin.patch(path, { [field]: from }));
    expect(await outcomeUnder(denying, approving)).toBe("DENIED");

    expect((await must(200, peer.patch(path, { [field]: to }))).unconfirmedAttributes).toEqual([field]);
    await must(200, peer.patch(path, { [field]: to }));
    await must(200, org.admin.patch(path, { name: "Something else" }));
    expect(await outcomeUnder(approving)).toBe("REQUIRES_TRIAGE");
    expect((await ask(record)).statusReason).toBe(`An admin has yet to confirm a change of ${field}`);
    expect(await outcomeUnder(denying, rule("approve"))).toBe("REQUIRES_TRIAGE");
    expect(await outcomeUnder(approving, rule("approve", { agentIds: [agent.agentId] }))).toBe("ISSUED");

    expect((await must(200, org.admin.patch(path, { [field]: to }))).unconfirmedAttributes).toBeUndefined();
    expect(await outcomeUnder(denying, approving)).toBe("ISSUED");
  });

  test("that is renewed before it is redeemed delivers the value that it was issued with", async () => {
    const { org, session, newRecord, ask, redeem } = await withRequester(server);
    const record = await newRecord({ value: "at issue" });
    const request = await ask(record);
    await must(200, org.admin.patch(`records/${record.recordId}`, { value: "changed" }));
    const renewed = await must(200, session.post(`${request.path}/renew`, { durationSeconds: 3_600 }));
    expect([renewed.status, renewed.expiresAt > request.expiresAt]).toEqual(["ISSUED", true]);
    expect(await must(200, redeem(request))).toEqual({ value: "at issue" });
  });
});
