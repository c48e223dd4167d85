import { calculateJwkThumbprint, decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { inParallel, must } from "../../support/client.ts";
import { startIssuer } from "../../support/issuer.ts";
import { dpopProof, newKey, registerKey } from "../../support/keys.ts";
import { server } from "../../support/shared.ts";

const jtiOf = (token) => decodeJwt(token).jti;
const sumOf = (events) => events.reduce((sum, { metadata }) => sum + (metadata.count ?? 1), 0);

describe("a refusal leaves an event", () => {
  test("for a 403, under the agent that authenticated and not the one that it named", async () => {
    const org = await server.newOrganization();
    const [rogue, victim] = [await org.newAgent(["agents:write"]), await org.newAgent()];
    const own = await server.login(rogue);
    const { token } = await must(201, server.delegate(own.token, victim, "agents:write"));
    await must(403, own.get("audit"));
    await must(403, own.post(`agents/${victim.agentId}/credentials`));
    await must(403, server.as(token).get("agents"));
    await must(400, server.requestToken(rogue, { scope: "org:admin" }));

    const events = await org.events({ action: "call.denied" });
    expect(events).toMatchObject(Array(4).fill({ outcome: "failure", agentId: rogue.agentId, actorId: rogue.agentId }));
    expect(events.map(({ metadata }) => metadata)).toEqual([
      { route: "GET /api/v1/audit", reason: "insufficient_scope", jti: jtiOf(own.token) },
      {
        route: "POST /api/v1/agents/{id}/credentials",
        reason: "forbidden",
        jti: jtiOf(own.token),
        targetAgentId: victim.agentId,
      },
      {
        route: "GET /api/v1/agents",
        reason: "insufficient_scope",
        jti: jtiOf(token),
        actorChain: [rogue.agentId, victim.agentId],
        unprovenActors: [victim.agentId],
      },
      { route: "POST /api/v1/token", reason: "no_scope_allowed" },
    ]);
  });

  test("for a bound token without its key, and for each way of exchanging another's token", async () => {
    const org = await server.newOrganization();
    const [owner, thief] = await inParallel(2, () => org.newAgent());
    const proof = { DPoP: await dpopProof(newKey(), "POST", `${server.url}/api/v1/token`) };
    const [plain, bound] = [
      await server.token(owner),
      (await must(200, server.requestToken(owner, {}, proof))).access_token,
    ];
    const wrongProof = await dpopProof(newKey(), "GET", `${server.url}/api/v1/agents`, { token: bound });
    for (const [scheme, more] of [["Bearer"], ["DPoP"], ["DPoP", { DPoP: wrongProof }], ["DPoP", { DPoP: "junk" }]])
      await must(401, server.call("GET", "agents", { headers: { Authorization: `${scheme} ${bound}`, ...more } }));
    expect(await org.events({ action: "auth.failed" })).toMatchObject(
      Array(4).fill({
        agentId: owner.agentId,
        actorId: null,
        metadata: { reason: "token_without_its_key", jti: jtiOf(bound) },
      }),
    );

    const actor = { actor_token: plain, actor_token_type: "urn:ietf:params:oauth:token-type:access_token" };
    await must(400, server.exchange(thief, plain));
    await must(400, server.exchange(thief, bound));
    await must(400, server.exchange(thief, await server.token(thief), actor));
    await must(400, server.exchange(thief, (await server.newOrganization()).admin.token));
    await must(400, server.exchange({ ...thief, clientSecret: "wrong" }, bound));
    const denials = await org.events({ action: "call.denied" });
    expect(denials.map(({ actorId, metadata: { reason, jti, chain } }) => [actorId, reason, jti, chain])).toEqual([
      [thief.agentId, "subject_not_yours", jtiOf(plain), [owner.agentId]],
      [thief.agentId, "token_without_its_key", jtiOf(bound), [owner.agentId]],
      [thief.agentId, "actor_not_yours", jtiOf(plain), [owner.agentId]],
      [thief.agentId, "token_not_this_organizations", undefined, undefined],
    ]);
    expect(JSON.stringify(await org.events())).not.toContain(plain.split(".")[2]);
  });

  test("that names the agent or the token that the call was aimed at", async () => {
    const org = await server.newOrganization();
    const [rogue, victim] = await inParallel(2, () => org.newAgent());
    const [session, token] = [await server.login(rogue), await server.token(victim)];
    await must(403, session.get(`agents/${victim.agentId.toUpperCase()}/credentials`));
    await must(403, session.form("token/revoke", { token }));
    expect((await org.events({ action: "call.denied" })).map(({ metadata }) => metadata)).toMatchObject([
      { targetAgentId: victim.agentId },
      { jti: jtiOf(token), chain: [victim.agentId] },
    ]);
  });

  test("that blames no one whose public key a delegator has bound a token to", async () => {
    const org = await server.newOrganization();
    const [rogue, victim] = await inParallel(2, () => org.newAgent(["agents:read", "tokens:delegate"]));
    const dpop_jkt = await calculateJwkThumbprint((await registerKey(org, victim)).jwk);
    const { token } = await must(201, server.delegate(await server.token(rogue), victim, "agents:read", { dpop_jkt }));
    await inParallel(15, () => must(401, server.as(token).get("agents")));
    const events = await org.events({ action: "auth.failed" });
    expect(sumOf(events)).toBe(15);
    for (const event of events)
      expect(event).toMatchObject({ agentId: rogue.agentId, metadata: { unprovenActors: [victim.agentId] } });
  });

  test("with its chain also in a sum, and whatever a sibling has done", async () => {
    const org = await server.newOrganization();
    const [lead, rogue, sibling] = await inParallel(3, () => org.newAgent(["agents:read", "tokens:delegate"]));
    const own = await server.token(lead);
    const as = async (agent) => server.as((await must(201, server.delegate(own, agent, "agents:read"))).token);
    const [rogues, siblings] = [await as(rogue), await as(sibling)];
    await inParallel(15, () => must(403, rogues.get("audit")));
    await must(403, siblings.get("audit"));
    const events = await org.events({ action: "call.denied" });
    const naming = ({ agentId }) => events.filter(({ metadata }) => metadata.actorChain.includes(agentId));
    expect(sumOf(naming(rogue))).toBe(15);
    expect(naming(sibling)).toMatchObject([{ metadata: { jti: jtiOf(siblings.token) } }]);
  });

  test("within a budget that neither strangers nor other agents can spend, and beyond it as a sum", async () => {
    const org = await server.newOrganization();
    const [agent, noisy] = await inParallel(2, () => org.newAgent(["agents:read", "tokens:delegate"]));
    const [revoked, live, noise] = [await server.login(agent), await server.login(agent), await server.login(noisy)];
    const inItsName = server.as((await must(201, server.delegate(noise.token, agent, "agents:read"))).token);
    await must(200, org.admin.form("token/revoke", { token: revoked.token }));
    const strangers = [
      agent,
      ...Array.from({ length: 10 }, () => ({ clientId: org.id.slice(0, 24) + crypto.randomUUID().slice(24) })),
    ];
    for (const stranger of strangers)
      await inParallel(12, () => server.requestToken({ ...stranger, clientSecret: "x" }));
    await inParallel(30, () => inItsName.get("audit"));
    await must(200, org.admin.form("token/revoke", { token: noise.token }));
    await inParallel(30, () => inItsName.get("agents"));

    await must(401, revoked.get("agents"));
    await must(403, live.get("audit"));
    const failures = await org.events({ outcome: "failure" });
    expect(
      failures.filter(({ metadata }) => [revoked, live].some(({ token }) => jtiOf(token) === metadata.jti)),
    ).toMatchObject([
      { action: "auth.failed", agentId: agent.agentId, metadata: { reason: "token_revoked" } },
      { action: "call.denied", agentId: agent.agentId },
    ]);
    for (const reason of ["insufficient_scope", "token_revoked"]) {
      const its = failures.filter(({ agentId, metadata }) => agentId === noisy.agentId && metadata.reason === reason);
      expect([its.filter(({ metadata }) => !metadata.count).length, sumOf(its)]).toEqual([10, 30]);
    }
    expect(sumOf(failures)).toBe(11 * 12 + 30 + 30 + 2);
  });
});

test("the event of a change has its values, and never a secret", async () => {
  const org = await server.newOrganization();
  await using issuer = await startIssuer();
  const path = `agents/${(await org.newAgent(["agents:read", "audit:read"])).agentId}`;
  const { resourceId } = await org.newResource();
  const { recordId } = await must(201, org.admin.post("records", { title: "Old", value: "s3cret-1" }));
  const hook = { name: "Hook", url: "http://127.0.0.1:1/s3cret-2", events: ["organization.rebuilt"] };
  const webhook = await must(201, org.admin.post("webhooks", hook));
  const partner = await must(201, org.admin.post("federation/partners", { ...issuer.asPartner(), name: "Old" }));
  const change = (from, to) => ({ from, to });
  const padded = Array.from({ length: 100 }, (_, index) => `${index}:`.padEnd(96, "x"));

  for (const [send, expected] of [
    [() => org.admin.patch(path, { owner: "new", version: "1.0.0" }), { owner: change("talent-team", "new") }],
    [
      () => org.admin.patch(path, { scopes: ["audit:read"] }),
      { scopes: change(["agents:read", "audit:read"], ["audit:read"]) },
    ],
    [() => org.admin.patch(path, { capabilities: padded }), { capabilities: change(expect.any(Array), padded) }],
    [() => org.admin.patch(path, { status: "suspended" }), { status: change("active", "suspended") }],
    [() => org.admin.patch(path, { status: "active" }), { status: change("suspended", "active") }],
    [() => org.admin.patch(path, { limits: { maxCallsPerDay: 1 } }), { limits: change({}, { maxCallsPerDay: 1 }) }],
    [
      () => org.admin.patch(path, { metadata: { key: "s3cret-3" }, endpoint: "https://a.example/x?key=s3cret-4" }),
      { metadata: change(null, { key: "[hidden]" }), endpoint: change(null, "https://a.example/x") },
    ],
    [() => org.admin.patch(`resources/${resourceId}`, { requireDpop: true }), { requireDpop: change(false, true) }],
    [
      () => org.admin.patch(`records/${recordId}`, { title: "New", value: "s3cret-5" }),
      { title: change("Old", "New"), value: change("[hidden]", "[hidden]") },
    ],
    [
      () => org.admin.patch(`webhooks/${webhook.id}`, { url: "http://127.0.0.1:2/s3cret-6" }),
      { url: change("http://127.0.0.1:1", "http://127.0.0.1:2") },
    ],
    [() => org.admin.patch(`federation/partners/${partner.id}`, { name: "New" }), { name: change("Old", "New") }],
    [() => org.admin.put("agent-limits", { maxTokensPerDay: 9 }), { agentLimits: change({}, { maxTokensPerDay: 9 }) }],
    [
      () => org.admin.put("access-rules", { rules: [{ name: "No", effect: "deny" }] }),
      { rules: change([], [{ name: "No", effect: "deny" }]) },
    ],
    [() => server.operator.patch(`organizations/${org.id}`, { name: "New" }), { name: change("Test", "New") }],
  ]) {
    await must(200, send());
    expect((await org.events()).at(-1).metadata.changes).toEqual(expected);
  }
  expect(JSON.stringify(await org.events())).not.toContain("s3cret");
});
