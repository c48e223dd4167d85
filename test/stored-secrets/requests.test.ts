import { setTimeout } from "node:timers/promises";
import { beforeEach, describe, expect, test } from "vitest";
import { outcome, rule, withRequester } from "../support/access.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

const VALUE = ' pa"ss\\wörd 🔑\n';

let world, org, agent, session, record, ask, redeem, read, movesOf;
beforeEach(async () => {
  world = await withRequester(server);
  ({ org, agent, session, ask, redeem, read, movesOf } = world);
  record = await world.newRecord({ value: VALUE });
});

describe("the rules", () => {
  test("decide by record, attributes and duration, and leave conflicts and gaps to triage", async () => {
    const other = await world.newRecord({ value: "other" });
    await world.setRules(
      rule("approve", { recordIds: [record.recordId], deploymentEnvs: ["production"], maxDurationSeconds: 600 }),
      rule("review", { owners: ["talent-team"], minDurationSeconds: 600, maxDurationSeconds: 3600 }),
      rule("deny", { agentIds: [agent.agentId], capabilities: ["resume:read"], minDurationSeconds: 3601 }),
    );
    const decide = async (which, durationSeconds) => {
      const { status, statusReason } = await ask(which, { durationSeconds });
      return `${status}: ${statusReason}`;
    };
    expect(await decide(record, 599)).toBe("ISSUED: By the rules: approve");
    expect(await decide(record, 600)).toBe("REQUIRES_TRIAGE: Rules conflict: approve, review");
    expect(await decide(record, 601)).toBe("PENDING: Waiting for an approver");
    expect(await decide(record, 3601)).toBe("DENIED: By the rules: deny");
    expect(await decide(other, 599)).toBe("REQUIRES_TRIAGE: No rule applies");
  });

  test("are refused whole if one is wrong", async () => {
    const foreign = (await server.newOrganization()).adminClient.agentId;
    for (const [wrong, field] of [
      [rule("deny", { agentIds: [foreign] }), "rules.agentIds"],
      [rule("deny", { recordIds: [] }), "rules.recordIds"],
      [rule("deny", { minDurationSeconds: 2, maxDurationSeconds: 1 }), "rules.minDurationSeconds"],
      [rule("allow"), "rules.effect"],
    ]) {
      expect((await must(400, org.admin.put("access-rules", { rules: [wrong] }))).details.field).toBe(field);
    }
    expect(await must(200, org.admin.get("access-rules"))).toEqual({ rules: [rule("approve")] });
  });
});

test("an approver decides, but never for itself", async () => {
  await world.setRules(rule("review"));
  const [first, second, own] = [await ask(record), await ask(record), await ask(record, {}, org.admin)];
  expect(outcome(await redeem(first))).toBe("409 INVALID_STATE_TRANSITION");
  expect(outcome(await org.admin.post(`${own.path}/approve`))).toBe("403 FORBIDDEN");
  expect(await must(200, org.admin.post(`${first.path}/approve`))).toMatchObject({
    status: "ISSUED",
    decidedBy: org.adminClient.agentId,
  });
  expect(await must(200, org.admin.post(`${second.path}/deny`, { reason: "No" }))).toMatchObject({
    status: "DENIED",
    statusReason: "No",
  });
  expect(outcome(await org.admin.post(`${second.path}/approve`))).toBe("409 INVALID_STATE_TRANSITION");
  expect(await must(200, redeem(first))).toEqual({ value: VALUE });
  expect(await movesOf(first)).toEqual(["requested", "approved", "issued", "redeemed"]);

  const ids = async (who, query = "") =>
    (await must(200, who.get(`access-requests?${query}`))).data.map((each) => each.requestId);
  expect(await ids(session)).toEqual([second.requestId, first.requestId]);
  expect(await ids(org.admin, "status=PENDING")).toEqual([own.requestId]);
  expect(outcome(await session.get(own.path))).toBe("403 FORBIDDEN");
});

describe("redeeming", () => {
  test("50 times at once gives exactly one value", async () => {
    const request = await ask(record);
    const counts = tally((await inParallel(50, () => redeem(request))).map(outcome));
    expect(counts[`200 ${VALUE}`.trim()]).toBe(1);
    expect(Object.keys(counts).filter((key) => !/^(409 ALREADY_REDEEMED|503)/.test(key))).toHaveLength(1);
    expect(tally(await movesOf(request)).redeemed).toBe(1);
  });

  test("is for the requester only, even with the claim token", async () => {
    const request = await ask(record);
    expect(outcome(await redeem(request, org.admin))).toBe("403 FORBIDDEN");
    expect(outcome(await redeem(request, (await server.newOrganization()).admin))).toBe("404 ACCESS_REQUEST_NOT_FOUND");
    await must(200, redeem(request));
  });

  test("allows five wrong claim tokens, also in parallel", async () => {
    const request = await ask(record);
    const answers = await inParallel(12, () => redeem({ ...request, claimToken: "claim_wrong" }));
    expect(tally(answers.map(outcome))).toEqual({ "403 INVALID_CLAIM_TOKEN": 5, "409 INVALID_STATE_TRANSITION": 7 });
    await must(409, redeem(request));
    expect(await read(request)).toMatchObject({ status: "EXPIRED", statusReason: "Too many wrong claim tokens" });
  });
});

describe("a lease", () => {
  test("is renewed by the rules or an approver, without the value again", async () => {
    const request = await ask(record);
    await must(200, redeem(request));
    const renew = (durationSeconds) => must(200, session.post(`${request.path}/renew`, { durationSeconds }));
    const longer = await renew(1200);
    expect(Date.parse(longer.expiresAt) - Date.parse(request.expiresAt)).toBeGreaterThanOrEqual(600_000);
    expect(await renew(1)).toMatchObject({ status: "ISSUED", expiresAt: longer.expiresAt });

    await world.setRules(rule("review"));
    expect((await renew(9000)).status).toBe("RENEWAL_PENDING");
    expect(await must(200, org.admin.post(`${request.path}/deny`))).toMatchObject({
      status: "ISSUED",
      expiresAt: longer.expiresAt,
    });
    await renew(9000);
    expect((await must(200, org.admin.post(`${request.path}/approve`))).expiresAt > longer.expiresAt).toBe(true);
    expect(outcome(await redeem(request))).toBe("409 ALREADY_REDEEMED");
  });

  test("runs out by itself", async () => {
    const request = await ask(record, { durationSeconds: 1 });
    await expect.poll(async () => (await read(request)).status, EVENTUALLY).toBe("EXPIRED");
    await must(409, redeem(request));
    expect((await org.events({ action: "access.expired" }))[0]).toMatchObject({
      actorId: "system",
      agentId: agent.agentId,
    });
  });

  test("ends with its agent's suspension, and does not come back", async () => {
    const request = await ask(record);
    await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }));
    expect(await read(request)).toMatchObject({ status: "EXPIRED", statusReason: "The agent was suspended" });
    await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "active" }));
    await must(409, redeem(request, await server.login(agent)));
  });

  test("that is asked for during the suspension does not survive it", async () => {
    const body = { recordId: record.recordId, reason: "Race", durationSeconds: 600 };
    await inParallel(12, (index) =>
      index === 6
        ? must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended" }))
        : session.post("access-requests", body),
    );
    expect((await must(200, org.admin.get("access-requests?status=ISSUED"))).total).toBe(0);
  });

  test("ends with its record", async () => {
    const request = await ask(record);
    await must(204, org.admin.delete(`records/${record.recordId}`));
    expect((await must(409, redeem(request))).message).toBe("The request is EXPIRED: The record was deleted");
    await expect.poll(() => movesOf(request), EVENTUALLY).toEqual(["requested", "approved", "issued", "expired"]);
  });
});

describe("with a delegated token", () => {
  let lead, leadsToken, link, delegated;
  beforeEach(async () => {
    lead = await org.newAgent(["access:request", "access:approve", "tokens:delegate"], { deploymentEnv: "staging" });
    const expires_at = new Date(Date.now() + 120_000).toISOString();
    leadsToken = await server.token(lead);
    link = await must(201, server.delegate(leadsToken, agent, "access:request", { expires_at }));
    delegated = server.as(link.token);
  });

  test("the delegator gains nothing from its delegatee's rule or requests, and cannot approve", async () => {
    await world.setRules(rule("approve", { deploymentEnvs: ["production"] }));
    const request = await ask(record, {}, delegated);
    expect(request).toMatchObject({ status: "REQUIRES_TRIAGE", agentId: agent.agentId, delegators: [lead.agentId] });
    expect(outcome(await (await server.login(lead)).post(`${request.path}/approve`))).toBe("403 FORBIDDEN");
    expect(outcome(await redeem(await ask(record), delegated))).toBe("403 FORBIDDEN");
    expect((await must(200, delegated.get("access-requests"))).total).toBe(1);
  });

  test("the lease does not outlive the token or the delegator", async () => {
    const request = await ask(record, {}, delegated);
    expect(Date.parse(request.expiresAt)).toBeLessThanOrEqual(Date.now() + 120_000);
    expect(outcome(await redeem(request))).toBe("403 FORBIDDEN");
    await must(200, org.admin.patch(`agents/${lead.agentId}`, { status: "suspended" }));
    await must(401, redeem(request, delegated));
    await expect.poll(async () => (await read(request)).statusReason, EVENTUALLY).toBe("A delegator was suspended");
  });

  test.each([
    ["its link", () => must(204, org.admin.delete(`delegation-chains/${link.chain_id}`))],
    ["the token above it", () => must(200, org.admin.form("token/revoke", { token: leadsToken }))],
    ["the delegator's tokens", () => must(204, org.admin.post(`agents/${lead.agentId}/revoke-tokens`))],
  ])("revoking %s ends its requests, and no others", async (_name, revoke) => {
    const other = await org.newAgent(["access:request", "tokens:delegate"]);
    const sibling = await must(201, server.delegate(await server.token(other), agent, "access:request"));
    const kept = [await ask(record), await ask(record, {}, server.as(sibling.token))];
    const issued = await ask(record, {}, delegated);
    await world.setRules(rule("review"));
    const pending = await ask(record, {}, delegated);
    // Waits, so that it is the revocation that wakes the SecretJobs object, and not the requests.
    await setTimeout(1_500);
    await revoke();
    for (const request of [issued, pending]) {
      await expect
        .poll(() => read(request), EVENTUALLY)
        .toMatchObject({ status: "EXPIRED", statusReason: "The delegated token that asked for it was revoked" });
    }
    for (const request of kept) expect((await read(request)).status).toBe("ISSUED");
  });
});

describe("a record", () => {
  test("never shows its value, and gives the new one once changed", async () => {
    const path = `records/${record.recordId}`;
    const changed = await must(200, org.admin.patch(path, { value: "second", title: "100% new" }));
    expect(changed).toMatchObject({ title: "100% new", store: "builtin", syncStatus: "FRESH", vaultRevision: null });
    expect(await must(200, redeem(await ask(record)))).toEqual({ value: "second" });
    const found = await must(200, session.get("records?q=%25"));
    expect(found.data).toEqual([changed]);
    expect(JSON.stringify([found, await org.events()])).not.toContain('"second"');
    await must(204, org.admin.delete(path));
    expect(outcome(await org.admin.get(path))).toBe("404 RECORD_NOT_FOUND");
  });

  test("needs a value where there is no Vault", async () => {
    const field = async (fields) =>
      (await must(400, org.admin.post("records", { title: "T", ...fields }))).details.field;
    expect([await field({}), await field({ vaultPath: "a" }), await field({ value: "" })]).toEqual([
      "value",
      "vaultPath",
      "value",
    ]);
    expect(await must(200, org.admin.get("admin/vault-sync-status"))).toMatchObject({
      vaultConfigured: false,
      counts: { FRESH: 1 },
    });
  });
});
