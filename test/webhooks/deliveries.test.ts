import { Webhook } from "standardwebhooks";
import { describe, expect, test } from "vitest";
import { inParallel, must, tally } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY, exhaustRetries, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

const typesOf = (hook) => hook.requests.map(({ message }) => message.type).sort();
const verify = (secret, { body, headers }) => new Webhook(secret).verify(body, headers);

test("a subscription gets the events that it asked for, from then on, signed", async () => {
  const org = await server.newOrganization();
  const [all, some] = [await subscribe(org, ["*"]), await subscribe(org, ["agent.*", "token.issued"])];
  const agent = await org.newAgent();
  await server.token(agent);
  await must(204, org.admin.delete(`agents/${agent.agentId}`));
  await expect.poll(() => typesOf(some), EVENTUALLY).toEqual(["agent.created", "agent.decommissioned", "token.issued"]);
  const events = (await org.events()).slice(4);
  await expect.poll(() => all.requests.length, EVENTUALLY).toBe(events.length);

  const messages = all.requests
    .map((request) => verify(all.secret, request))
    .sort((a, b) => a.data.sequence - b.data.sequence);
  expect(messages).toEqual(
    events.map((data) => ({ type: data.action, timestamp: data.timestamp, organizationId: org.id, data })),
  );
  expect(() => verify(some.secret, all.requests[0])).toThrow();
  await expect
    .poll(() => some.deliveries(), EVENTUALLY)
    .toMatchObject(Array(3).fill({ status: "delivered", attempts: 1, lastStatusCode: 204 }));

  const seen = JSON.stringify([
    events,
    await must(200, org.admin.get("webhooks")),
    await server.sql("select * from webhooks"),
  ]);
  expect(seen).not.toContain(all.secret.slice(6));
  expect(JSON.stringify(events)).not.toContain("private");
});

test("a subscription counts its failures until one gets through, and a delivery shows what was sent", async () => {
  const org = await server.newOrganization();
  const hook = await subscribe(org, ["agent.created"], () => 500);
  const failures = async () => (await must(200, org.admin.get(hook.path))).failureCount;
  expect(await failures()).toBe(0);
  await org.newAgent();
  await expect.poll(failures, EVENTUALLY).toBeGreaterThan(1);
  expect((await must(200, org.admin.get("webhooks"))).data[0].failureCount).toBeGreaterThan(1);
  expect((await hook.deliveries())[0].payload).toEqual(hook.requests[0].message);
  hook.answer = () => 204;
  await expect.poll(failures, EVENTUALLY).toBe(0);
});

test("a rotated secret signs beside the new one for its grace period", async () => {
  const org = await server.newOrganization();
  const hook = await subscribe(org, ["agent.suspended"]);
  async function rotate(body) {
    const { secret } = await must(200, org.admin.post(`${hook.path}/rotate-secret`, body));
    const { id } = await must(202, org.admin.post(`${hook.path}/test`));
    await expect.poll(() => hook.requests.at(-1)?.headers["webhook-id"], EVENTUALLY).toBe(id);
    return secret;
  }
  const second = await rotate();
  for (const secret of [hook.secret, second]) expect(verify(secret, hook.requests[0]).type).toBe("webhook.test");
  verify(await rotate({ gracePeriodSeconds: 0 }), hook.requests[1]);
  expect(() => verify(second, hook.requests[1])).toThrow();
});

test("a 410 disables the subscription, and once it is resumed nothing is missing", async () => {
  const org = await server.newOrganization();
  const hook = await subscribe(org, ["agent.created"], () => 410);
  const first = await org.newAgent();
  await expect
    .poll(() => must(200, org.admin.get(hook.path)), EVENTUALLY)
    .toMatchObject({ active: false, disabledReason: expect.stringContaining("410") });
  expect(await org.events({ action: "webhook.disabled" })).toMatchObject([{ actorId: "system" }]);
  const [dead] = await hook.deliveries("status=dead_letter");
  await must(409, org.admin.post(`${hook.path}/deliveries/${dead.id}/retry`));

  const second = await org.newAgent();
  hook.answer = () => 200;
  expect(await must(200, org.admin.patch(hook.path, { active: true }))).toMatchObject({ disabledReason: null });
  await must(202, org.admin.post(`webhooks/deliveries/${dead.id}/retry`));
  const arrived = () =>
    hook.requests
      .filter(({ status }) => status === 200)
      .map(({ message }) => message.data.agentId)
      .sort();
  await expect.poll(arrived, EVENTUALLY).toEqual([first.agentId, second.agentId].sort());
  expect(tally(hook.requests.map(({ headers }) => headers["webhook-id"]))[dead.id]).toBe(2);
});

test("a receiver that hangs or redirects fails, and holds up neither tokens nor other subscriptions", async () => {
  const org = await server.newOrganization();
  const [hanging, moved, healthy] = [
    await subscribe(org, ["token.*"], () => undefined),
    await subscribe(org, ["token.*"], () => 302),
    await subscribe(org, ["token.*"]),
  ];
  await server.token(org.adminClient);
  await expect.poll(() => hanging.requests.length, EVENTUALLY).toBe(1);
  await inParallel(20, () => server.token(org.adminClient));
  await expect.poll(() => healthy.requests.length, EVENTUALLY).toBe(21);

  await expect
    .poll(async () => (await moved.deliveries("status=failed"))[0], EVENTUALLY)
    .toMatchObject({ lastStatusCode: 302 });
  await expect
    .poll(async () => (await hanging.deliveries("status=failed"))[0], EVENTUALLY)
    .toMatchObject({ lastError: expect.stringContaining("in time") });
  for (const hook of [hanging, moved]) await must(204, org.admin.delete(hook.path));
  await must(404, org.admin.get(`${moved.path}/deliveries`));
});

describe("subscribing", () => {
  const fields = { name: "Hook", url: "http://127.0.0.1:9/unused", events: ["agent.suspended"] };

  test("is held to maxWebhooks, also in parallel", async () => {
    const [free, pro] = [await server.newOrganization({ tier: "free" }), await server.newOrganization({ tier: "pro" })];
    expect(await must(403, free.admin.post("webhooks", fields))).toMatchObject({
      code: "FREE_TIER_LIMIT_EXCEEDED",
      details: { limit: 0 },
    });
    const answers = await inParallel(13, () => pro.admin.post("webhooks", fields));
    expect(tally(answers.map(({ body }) => body.code ?? "made"))).toEqual({ made: 10, TIER_LIMIT_EXCEEDED: 3 });
  });

  test.each([
    { events: [] },
    { events: ["agent.exploded"] },
    { events: ["ag*"] },
    { url: "ftp://example.com" },
    { url: "https://u:p@example.com" },
  ])("refuses %j", async (wrong) => {
    const org = await server.newOrganization();
    expect((await must(400, org.admin.post("webhooks", { ...fields, ...wrong }))).details.field).toBe(
      Object.keys(wrong)[0],
    );
  });
});

test(
  "after about a day of failures a delivery is a dead letter, the subscription is disabled, and the control fails",
  { timeout: 120_000 },
  async () => {
    await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true" });
    const org = await stack.server.newOrganization();
    const hook = await subscribe(org, ["agent.created"], () => 500);
    const control = async () =>
      (await must(200, stack.server.operator.post("compliance/controls/run"))).controls.find(({ id }) => id === "CC7.1")
        .status;
    await org.newAgent();
    await expect.poll(() => hook.deliveries("status=failed"), EVENTUALLY).toHaveLength(1);
    expect(await control()).toBe("passing");

    const pauses = await exhaustRetries(stack, org, hook, expect);
    const hours = pauses.reduce((sum, pause) => sum + pause) / 3_600_000;
    expect([hours > 17, hours < 31]).toEqual([true, true]);
    expect(await hook.deliveries()).toMatchObject([{ attempts: 20, nextAttemptAt: null }]);
    expect(new Set(hook.requests.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
    await expect.poll(async () => (await must(200, org.admin.get(hook.path))).active, EVENTUALLY).toBe(false);
    expect(await control()).toBe("failing");
  },
);
