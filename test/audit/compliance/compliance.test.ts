import { expect, test } from "vitest";
import { startDatabaseProxy } from "../../faults/rig/database-proxy.ts";
import { inParallel, must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { EVENTUALLY } from "../../support/receiver.ts";
import { server } from "../../support/shared.ts";

const DAY = 86_400_000;
const ALL_PASSING = {
  "CC6.1": "passing",
  "CC6.7": "passing",
  "CC7.2": "passing",
  "CC9.2": "passing",
  "CC7.1": "passing",
};
const byId = ({ controls }) => Object.fromEntries(controls.map(({ id, status }) => [id, status]));
const tamper = ({ id }) =>
  `set session_replication_role = replica; update audit_events set actor_id = 'x' where organization_id = '${id}' and sequence = 2`;

test.each([
  ["nothing", () => {}, "pass", "pass"],
  [
    "a credential that expires in 6 days",
    (org, { agentId }) =>
      org.admin.post(`agents/${agentId}/credentials`, { expiresAt: new Date(Date.now() + 6 * DAY) }),
    "warn",
    "pass",
  ],
  [
    "a credential that expires in 8 days",
    (org, { agentId }) =>
      org.admin.post(`agents/${agentId}/credentials`, { expiresAt: new Date(Date.now() + 8 * DAY) }),
    "pass",
    "pass",
  ],
  [
    "an expired credential",
    (_org, { agentId }) =>
      server.sql("update credentials set expires_at = now() - interval '1 hour' where agent_id = $1", [agentId]),
    "fail",
    "pass",
  ],
  [
    "an agent without a DID",
    (_org, { agentId }) => server.sql("delete from did_keys where agent_id = $1", [agentId]),
    "fail",
    "pass",
  ],
  ["a changed event", (org) => org.events().then(() => server.sql(tamper(org))), "pass", "fail"],
])("the report on %s", async (_name, damage, identity, trail) => {
  const org = await server.newOrganization();
  await damage(org, await org.newAgent());
  const first = await org.admin.get("compliance/report");
  expect(first.body).toMatchObject({
    tenant_id: org.id,
    overall_status: trail === "fail" ? "fail" : identity,
    sections: [
      { name: "agent-identity", status: identity },
      { name: "audit-trail", status: trail },
    ],
    from_cache: false,
  });
  const second = await org.admin.get("compliance/report");
  expect([second.headers.get("X-Cache"), second.body]).toEqual(["HIT", { ...first.body, from_cache: true }]);
});

test("there is a card for each agent that is not decommissioned", async () => {
  const org = await server.newOrganization();
  const [kept, gone] = [await org.newAgent([], { endpoint: "https://agent.example" }), await org.newAgent()];
  await must(204, org.admin.delete(`agents/${gone.agentId}`));
  const [, ...cards] = await must(200, org.admin.get("compliance/agent-cards"));
  expect(cards).toEqual([
    {
      id: kept.did,
      name: kept.email,
      capabilities: kept.capabilities,
      endpoint: kept.endpoint,
      created_at: kept.createdAt,
      agntcy_schema_version: "1.0",
    },
  ]);
});

test("cards that an isolate could not hold are left off the end, and the answer says so", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization();
  expect((await org.admin.get("compliance/agent-cards")).headers.get("X-Truncated")).toBeNull();
  await stack.server.sql(
    `insert into agents (agent_id, organization_id, email, agent_type, version, capabilities, owner, deployment_env, status,
                         scopes, is_public, may_delegate_to, created_at, updated_at)
     select gen_random_uuid(), $1, n || '@example.com', 'custom', '1.0.0', array_fill(repeat('a', 128), '{100}'), 'team',
            'staging', 'active', '{}', false, '{}', now(), now() from generate_series(1, 700) as n`,
    [org.id],
  );
  const { body, headers } = await org.admin.get("compliance/agent-cards");
  expect([body.length, body.at(-1).name, headers.get("X-Truncated")]).toEqual([621, "620@example.com", "true"]);
});

test("the controls run by themselves, each fails when its condition is broken, and is unknown when it cannot run", async () => {
  await using stack = await startOwnStack({ OIDC_ISSUER: "https://id.example.com" });
  const own = stack.server;
  const run = async () => byId(await must(200, own.operator.post("compliance/controls/run")));
  const read = () => own.call("GET", "compliance/controls");
  await expect.poll(async () => byId((await read()).body), { ...EVENTUALLY, interval: 500 }).toEqual(ALL_PASSING);
  expect((await read()).headers.get("Cache-Control")).toBe("public, max-age=60");
  const org = await own.newOrganization();

  await stack.postgres.stop();
  expect(new Set(Object.values(await run()))).toEqual(new Set(["unknown"]));
  await stack.postgres.start();
  await stack.restart({ ALLOW_PRIVATE_URLS: "true" });
  expect(await run()).toEqual({ ...ALL_PASSING, "CC6.7": "failing" });
  const reasons = async () => (await read()).body.controls.flatMap(({ reason }) => reason ?? []);
  expect(await reasons()).toEqual([expect.stringContaining("ALLOW_PRIVATE_URLS is on")]);

  await stack.travelTo(Date.now() + 89 * DAY);
  expect(byId((await read()).body)["CC9.2"], "an old result is not believed").toBe("unknown");
  await org.refresh();
  await must(200, org.admin.get("compliance/report"));
  await stack.travelTo(Date.now() + 92 * DAY, { KEY_ROTATION_DAYS: "0" });
  await own.sql("update credentials set rotated_at = now() + interval '91 days'");
  expect(await run(), "the signing key is too old").toEqual({ ...ALL_PASSING, "CC9.2": "failing" });
  expect(await reasons()).toEqual(["The signing key is older than 90 days"]);
  await stack.travelTo(Date.now() + 92 * DAY);
  expect(await run()).toEqual(ALL_PASSING);
  await own.sql("update credentials set rotated_at = null where organization_id = $1", [org.id]);
  expect(await run(), "a secret is too old").toEqual({ ...ALL_PASSING, "CC9.2": "failing" });
  await org.refresh();
  expect((await must(200, org.admin.get("compliance/report"))).from_cache).toBe(false);
  await must(
    200,
    org.admin.post(`agents/${org.adminClient.agentId}/credentials/${org.adminClient.credentialId}/rotate`),
  );

  await own.sql(tamper(org));
  expect(await run()).toEqual({ ...ALL_PASSING, "CC7.2": "failing" });
  expect(await reasons()).toEqual(["An organization's audit chain is broken"]);
  for (const value of ["sealed_private_jwk || 'AAAA'", `'{"d": "in the clear"}'`]) {
    await own.sql(`update did_keys set sealed_private_jwk = ${value} where organization_id = $1`, [org.id]);
    expect((await run())["CC6.1"]).toBe("failing");
  }

  await stack.travelTo(Date.now() + 92 * DAY + 60_000, { COMPLIANCE_ENABLED: "false" });
  for (const path of ["report", "agent-cards"]) await must(404, org.admin.get(`compliance/${path}`));
});

test("a log that is too long for one request is checked in steps, and the report goes on from there", async () => {
  const settings = { AUDIT_CHECK_MAX_EVENTS: "10" };
  await using stack = await startOwnStack(settings);
  const own = stack.server;
  const org = await own.newOrganization();
  const addEvents = (count) => inParallel(count, () => own.token(org.adminClient));
  const change = (sequence, from, to) =>
    own.sql(`set session_replication_role = replica;
      update audit_events set action = replace(action, '${from}', '${to}') where sequence = ${sequence}`);
  const integrity = async () => byId(await must(200, own.operator.post("compliance/controls/run")))["CC7.2"];
  let minutes = 0;
  async function trail() {
    await stack.travelTo(Date.now() + (minutes += 6) * 60_000, settings);
    return (await must(200, org.admin.get("compliance/report"))).sections[1];
  }

  // Creating the organization began a pass. If a restart cut it short, the next run would only finish that one.
  expect(await integrity()).toBe("passing");
  await addEvents(6);
  expect(await org.verifyChain()).toMatchObject({ verified: true, checkedCount: 10 });
  await addEvents(25);
  expect(await must(400, org.admin.get("audit/verify"))).toMatchObject({
    code: "AUDIT_RANGE_TOO_LONG",
    details: { events: 35, limit: 10 },
  });
  expect((await org.verifyChain(`?toDate=${(await org.events())[0].timestamp}`)).verified).toBe(true);
  expect((await trail()).status, "no scheduled check has covered it yet").toBe("warn");

  expect(await integrity()).toBe("passing");
  await addEvents(3);
  expect(await trail()).toMatchObject({
    status: "pass",
    details: expect.stringContaining("Events checked: 3. Before those, 35 passed"),
  });
  await change(37, "issued", "forged");
  expect(await trail()).toMatchObject({ status: "fail", details: expect.stringContaining("at event 37") });
  await change(37, "forged", "issued");
  await addEvents(8);
  expect((await trail()).status, "too much has come since").toBe("warn");

  // The last event of one step, and the first of the next.
  for (const sequence of [20, 21]) {
    await change(sequence, "issued", "forged");
    expect(await integrity()).toBe("failing");
    expect(await trail()).toMatchObject({ status: "fail", details: expect.stringContaining(`at event ${sequence}`) });
    await change(sequence, "forged", "issued");
  }
});

test("a report checks a log of some length whole only if no scheduled check has, and that outlasts a fault and pruning", async () => {
  await using stack = await startOwnStack();
  await using proxy = await startDatabaseProxy(stack.gatewayUrl);
  const settings = { AUDIT_CHECK_MAX_EVENTS: "25", DATABASE_HTTP_ENDPOINT: proxy.url };
  const own = stack.server;
  const org = await own.newOrganization({ limits: { retentionDays: 1 } });
  async function trailAt(time) {
    await stack.travelTo(time, settings);
    await org.refresh();
    return (await must(200, org.admin.get("compliance/report"))).sections[1];
  }
  expect((await trailAt(Date.now())).details).toBe("The chain is intact. Events checked: 5.");

  const isPage = ({ body }) => body.includes(org.id) && body.includes("octet_length");
  const trap = proxy.trap(isPage, (query) => (trap.lift(), query.cut()));
  expect(byId(await must(200, own.operator.post("compliance/controls/run")))["CC7.2"]).toBe("passing");
  expect(trap.caught).toHaveLength(1);
  expect((await trailAt(Date.now() + 600_000)).details).toContain("Events checked: 1. Before those, 5 passed");

  // The event at which that check ended is pruned, and so is the next.
  await stack.travelTo(Date.now() + 1.5 * DAY, settings);
  await inParallel(2, () => org.refresh());
  const oldest = "select min(sequence)::int from audit_events where organization_id = $1";
  await expect.poll(() => own.sql(oldest, [org.id]), { timeout: 20_000 }).toEqual([{ min: 7 }]);
  expect(await trailAt(Date.now() + 1.5 * DAY)).toMatchObject({
    status: "pass",
    details: expect.stringContaining("Events checked: 3. Before those, 5 passed"),
  });
});
