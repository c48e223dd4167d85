import * as fc from "fast-check";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { inParallel, must, tally } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server as withoutBilling } from "../../support/shared.ts";
import { BILLING, events, sendEvent } from "../../support/stripe.ts";
import { managedByDefault, startFakeStripe } from "./fake-stripe.ts";

let stack, server, stripe;
beforeAll(async () => {
  stripe = await startFakeStripe();
  stack = await startOwnStack({ ...BILLING, STRIPE_API_URL: stripe.url, OPEN_SIGNUP: "true" });
  server = stack.server;
});
afterAll(() => Promise.all([stack.stop(), stripe.close()]));

const send = (event, status = 200) => must(status, sendEvent(server, ...event));
const buy = async (org, targetTier, invoiceStatus) =>
  stripe.complete(await must(200, org.admin.post("tiers/upgrade", { targetTier })), invoiceStatus);
const standing = async (org) => [
  (await must(200, org.admin.get("tiers/status"))).tier,
  (await must(200, org.admin.get("billing/status"))).status,
];
const newFree = (limits) => server.newOrganization({ tier: "free", limits });
const failPayment = (subscription) =>
  Object.assign(subscription, {
    status: "past_due",
    latest_invoice: { billing_reason: "subscription_cycle", status: "open" },
  });

test("anyone can read what is for sale and whether sign-up is open, and cannot make us call Stripe again", async () => {
  const read = (from, path) => must(200, from.call("GET", path));
  const price = { amount: 4900, currency: "usd", interval: "month", intervalCount: 1 };
  for (let round = 0; round < 3; round++)
    expect((await read(server, "tiers")).tiers).toEqual([
      { tier: "free", isForSale: false },
      { tier: "pro", isForSale: true, price },
      // The fake does not know its price.
      { tier: "enterprise", isForSale: true },
    ]);
  expect(stripe.priceReads).toBe(1);
  expect((await read(withoutBilling, "tiers")).tiers.map(({ isForSale }) => isForSale)).toEqual([false, false, false]);
  expect([await read(server, "signup"), await read(withoutBilling, "signup")]).toEqual([
    { isOpen: true },
    { isOpen: false },
  ]);
});

test("paying raises the tier for the very next request, a late payment keeps it, and canceling lowers it and deletes nothing", async () => {
  const org = await newFree();
  const hook = { name: "Hook", url: "https://receiver.invalid", events: ["agent.suspended"] };
  const subscription = stripe.complete(await must(200, org.admin.post("billing/checkout")));
  expect(await standing(org)).toEqual(["free", "free"]);
  await send(events.checkout(subscription.id));
  await must(201, org.admin.post("webhooks", hook));
  expect(await must(200, org.admin.get("billing/status"))).toEqual({
    tenantId: org.id,
    status: "active",
    stripeSubscriptionId: subscription.id,
    currentPeriodEnd: "2030-03-17T17:46:40.000Z",
  });
  await must(400, org.admin.post("tiers/upgrade", { targetTier: "pro" }));

  failPayment(subscription);
  await send(events.invoice(subscription.id, "payment_failed"));
  expect(await standing(org)).toEqual(["pro", "past_due"]);
  subscription.status = "canceled";
  await send(events.changed(subscription.id, "deleted", "canceled"));
  await send(events.checkout(subscription.id));
  expect(await standing(org)).toEqual(["free", "canceled"]);
  await must(403, org.admin.post("webhooks", hook));
  expect((await must(200, org.admin.get("webhooks"))).total).toBe(1);
  expect(
    (await org.events({ action: "billing.updated" })).map((event) => [event.actorId, event.metadata.status]),
  ).toEqual([
    ["stripe", "active"],
    ["stripe", "past_due"],
    ["stripe", "canceled"],
  ]);
});

test("a checkout that is not paid gives nothing, even while Stripe calls its subscription active", async () => {
  const org = await newFree();
  const subscription = await buy(org, "enterprise", "open");
  await send(events.checkout(subscription.id, "unpaid"));
  await send(events.changed(subscription.id, "created"));
  expect(await standing(org)).toEqual(["free", "free"]);
  subscription.latest_invoice.status = "paid";
  await send(events.invoice(subscription.id, "paid"));
  expect(await standing(org)).toEqual(["enterprise", "active"]);
});

test("a first debit that fails ends its subscription, and only time that was paid for is credited", async () => {
  const org = await newFree();
  const failed = await buy(org, "pro", "void");
  await send(events.invoice(failed.id, "voided"));
  expect(failed).toMatchObject({ status: "canceled", wasCredited: false });
  expect((await standing(org))[0]).toBe("free");

  for (const isLate of [false, true]) {
    const customer = await newFree();
    const old = await buy(customer, "pro");
    await send(events.checkout(old.id));
    if (isLate) failPayment(old);
    await send(events.checkout((await buy(customer, "enterprise")).id));
    expect(old).toMatchObject({ status: "canceled", wasCredited: !isLate });
  }
});

test("an invoice's event counts also in the form of an older API version", async () => {
  const failed = await buy(await newFree(), "pro", "void");
  await send(["invoice.voided", { object: "invoice", subscription: failed.id }]);
  expect(failed.status).toBe("canceled");
});

test("a customer and a subscription that Stripe no longer has block no purchase, and give no tier after it", async () => {
  const org = await newFree();
  const old = await buy(org, "pro");
  await send(events.checkout(old.id));
  stripe.subscriptions.delete(old.id);
  await send(events.changed(old.id), 503);
  expect(await standing(org), "a wrong key looks the same, and must end no subscription").toEqual(["pro", "active"]);

  const next = await buy(org, "enterprise");
  expect(next.customer).not.toBe(old.customer);
  await send(events.checkout(next.id));
  expect(await standing(org)).toEqual(["enterprise", "active"]);
  next.status = "canceled";
  await send(events.changed(next.id, "deleted"));
  expect(await standing(org)).toEqual(["free", "canceled"]);
});

test("in any order, and however often they come, events end in what Stripe has, with one subscription", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("active", "past_due", "canceled"),
      fc.array(fc.nat(5), { maxLength: 4 }),
      fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
      fc.boolean(),
      async (fate, repeats, order, isAtOnce) => {
        const org = await newFree();
        const [pro, enterprise] = [await buy(org, "pro"), await buy(org, "enterprise")];
        if (fate === "past_due") failPayment(enterprise);
        enterprise.status = fate;
        const all = [pro, enterprise].flatMap(({ id }) => [
          events.checkout(id),
          events.changed(id, "created"),
          events.changed(id, "deleted", "canceled"),
        ]);
        const queue = [...order, ...repeats].map((index) => all[index]);
        if (isAtOnce) await Promise.all(queue.map((event) => send(event)));
        else for (const event of queue) await send(event);

        expect(await standing(org)).toEqual(fate === "canceled" ? ["pro", "active"] : ["enterprise", fate]);
        expect([pro.status, enterprise.status]).toEqual([fate === "canceled" ? "active" : "canceled", fate]);
      },
    ),
    { seed: 7, numRuns: 15 },
  );
});

test("an upgrade cancels the old subscription, and Stripe is told to try again until it has", async () => {
  const org = await newFree();
  const pro = await buy(org, "pro");
  await send(events.checkout(pro.id));
  const enterprise = await buy(org, "enterprise");
  expect(enterprise.customer).toBe(pro.customer);

  stripe.failing = "DELETE";
  await send(events.checkout(enterprise.id), 503);
  stripe.failing = undefined;
  await send(events.checkout(enterprise.id));
  await send(events.changed(pro.id, "deleted", "canceled"));
  expect([pro.status, ...(await standing(org))]).toEqual(["canceled", "enterprise", "active"]);
});

test("a slow handler does not undo a later one", async () => {
  const org = await newFree();
  const subscription = await buy(org, "pro");
  const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
  stripe.hold = () => (asked.resolve(), released.promise);
  const slow = send(events.checkout(subscription.id));
  await asked.promise;
  stripe.hold = undefined;
  await standing(org);
  subscription.status = "canceled";
  await send(events.changed(subscription.id, "deleted", "canceled"));
  released.resolve();
  await slow;
  expect(await standing(org)).toEqual(["free", "canceled"]);
});

test("a cancellation takes away no tier that the operator gave, and the quota never blocks paying", async () => {
  const org = await newFree({ maxCallsPerDay: 0 });
  const subscription = await buy(org, "pro");
  await send(events.checkout(subscription.id));
  await org.change({ tier: "enterprise" });
  subscription.status = "canceled";
  await send(events.changed(subscription.id, "deleted", "canceled"));
  expect(await standing(org)).toEqual(["enterprise", "canceled"]);
});

test("a bad signature is a 400, another seller's event is ignored, and our own fault is a 503", async () => {
  const org = await newFree();
  const subscription = await buy(org, "pro");
  const event = events.checkout(subscription.id);
  for (const signing of [{ secret: "whsec_other" }, { timestamp: 1_000 }])
    await must(400, sendEvent(server, ...event, signing));
  await must(400, server.call("POST", "billing/webhook", { json: {} }));
  await send(["customer.updated", { object: "customer", padding: "x".repeat(900_000) }]);
  await send(["customer.updated", { object: "customer", padding: "x".repeat(1_100_000) }], 413);

  const foreign = Object.assign(await buy(org, "pro"), { metadata: {} });
  await send(events.checkout(foreign.id));
  await stack.postgres.stop();
  await send(event, 503);
  await stack.postgres.start();
  expect(await standing(org)).toEqual(["free", "free"]);
  await send(event);
  expect(await standing(org)).toEqual(["pro", "active"]);
});

test("without its settings billing says so, and the tier's status still works", async () => {
  const org = await withoutBilling.newOrganization({ tier: "free" });
  for (const answer of [org.admin.post("billing/checkout"), sendEvent(withoutBilling, ...events.checkout("sub_1"))]) {
    expect(await must(404, answer)).toMatchObject({
      code: "BILLING_NOT_CONFIGURED",
      message: expect.stringContaining("STRIPE_SECRET_KEY"),
    });
  }
  await withoutBilling.token(await org.newAgent());
  expect(await must(200, org.admin.get("tiers/status"))).toMatchObject({
    tier: "free",
    limits: { maxAgents: 100 },
    usage: { callsToday: 3, tokensToday: 2, agentCount: 2 },
    resetAt: expect.stringMatching(/T00:00:00.000Z$/),
  });
});

test("anyone may sign up for the free tier where that is open, 5 times an hour", async () => {
  await must(404, withoutBilling.call("POST", "signup", { json: { name: "Closed" } }));
  const signUp = (json) => server.call("POST", "signup", { json });
  await must(400, signUp({ name: "Greedy", tier: "enterprise" }));
  const answers = await inParallel(6, () => signUp({ name: "New" }));
  expect(tally(answers.map((answer) => answer.status))).toEqual({ 201: 5, 429: 1 });
  const { tier, admin } = answers.find(({ status }) => status === 201).body;
  expect([tier, (await server.requestToken(admin)).status]).toEqual(["free", 200]);
});

describe("what Stripe refuses", () => {
  afterEach(() => (stripe.refuse = undefined));
  const lastFailure = () => server.logLines().findLast(({ event }) => event === "vendor.failed");
  const unknownParameter = (form) =>
    form.has("managed_payments[enabled]")
      ? { message: "Received unknown parameter", code: "parameter_unknown", param: "managed_payments" }
      : undefined;

  test.each([
    ["has Managed Payments on by default", managedByDefault, "false"],
    ["does not know of Managed Payments", unknownParameter, null],
    ["takes the checkout as it is, and so keeps its default", undefined, null],
  ])("a checkout works on an account that %s", async (_, refuse, sent) => {
    stripe.refuse = refuse;
    const org = await newFree();
    const old = await buy(org, "pro");
    await send(events.checkout(old.id));
    stripe.subscriptions.delete(old.id);
    expect((await buy(org, "enterprise")).customer, "a customer that is gone is replaced").not.toBe(old.customer);
    expect(stripe.sessions.at(-1).get("managed_payments[enabled]")).toBe(sent);
  });

  test.each([
    [401, 502, "Invalid API Key provided: sk_test_***23", "Invalid API Key provided: [hidden]"],
    [403, 502, "The key sk_test_123 lacks a permission", "The key [hidden] lacks a permission"],
    [429, 503, "Too many requests", "Too many requests"],
    [500, 503, "Something went wrong", "Something went wrong"],
  ])("its %i is our %i, and its reason is logged", async (status, ours, message, reason) => {
    stripe.refuse = () => ({ status, message });
    const answer = await (await newFree()).admin.post("billing/checkout");
    const mayPass = ours === 503;
    expect([answer.status, /try again/.test(answer.body.message)]).toEqual([ours, mayPass]);
    expect([answer.headers.has("Retry-After"), answer.body.message.includes(reason)]).toEqual([mayPass, false]);
    await expect
      .poll(lastFailure)
      .toMatchObject({ vendor: "stripe", status, reason: `[req_fake] ${reason}`, vendorRequestId: "req_fake" });
  });

  test("the first refusal counts where the way round it is unknown", async () => {
    stripe.refuse = (form) => unknownParameter(form) ?? { message: "The price is inactive", param: "line_items" };
    expect((await must(502, (await newFree()).admin.post("billing/checkout"))).code).toBe("BILLING_REFUSED");
    const reason = () => server.logLines().findLast(({ status }) => status === 502).reason;
    await expect.poll(reason).toBe("stripe 400 invalid_request_error line_items req_fake");
  });

  test("a refused read is logged too, and Stripe is to send its event again", async () => {
    stripe.refuse = () => ({ status: 403, message: "No permission" });
    expect((await send(events.changed("sub_1"), 503)).message).not.toContain("try again");
    await expect
      .poll(lastFailure)
      .toMatchObject({ call: "read subscription sub_1", reason: "[req_fake] No permission" });
  });
});
