import type Stripe from "stripe";
import * as z from "zod";
import { invalidField, unavailable } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { timestamp } from "../../../core/input/fields.ts";
import { rankOf, TIERS } from "../../../core/limits/tiers.ts";
import { nextMidnight } from "../../../core/time.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { organizationFields } from "../registry/index.ts";
import { listTierOffers } from "./offers.ts";
import { StripeRefusal } from "./stripe-calls.ts";
import { createCheckout, readEvent } from "./stripe.ts";
import { loadSubscriptions, syncSubscription } from "./subscriptions.ts";

const CHECKOUT = {
  method: "POST",
  access: "agent",
  response: z
    .object({
      checkoutUrl: described(z.string(), "The page at Stripe to send the payer to", "https://checkout.example.com/pay"),
    })
    .meta({ id: "Checkout" }),
  errors: { 404: ["BILLING_NOT_CONFIGURED"], 502: ["BILLING_REFUSED"] },
  metering: "quota-exempt",
} as const;

async function checkOut(
  { config, db }: Context,
  { organizationId, tier }: AgentCaller,
  target: (typeof TIERS)[number],
): Promise<{ checkoutUrl: string }> {
  if (target === "free" || rankOf(target) <= rankOf(tier))
    throw invalidField("targetTier", `must be higher than the present tier, ${tier}`);
  const [earlier] = await loadSubscriptions(db, organizationId);
  return { checkoutUrl: await createCheckout(config, organizationId, target, earlier?.customerId) };
}

const getTierStatus = route({
  method: "GET",
  path: `${API}/tiers/status`,
  operationId: "getTierStatus",
  summary: "The organization's limits, and how much of them it has used",
  description: "It answers also when the day's calls are used up, and while Postgres is down.",
  access: "agent",
  response: z
    .object({
      tier: organizationFields.tier,
      limits: organizationFields.limits,
      usage: z
        .object({
          callsToday: described(z.int(), "API calls since midnight UTC, as counted toward `maxCallsPerDay`", 310),
          tokensToday: described(z.int(), "Tokens issued since midnight UTC, as counted toward `maxTokensPerDay`", 140),
          agentCount: described(z.int(), "How many agents there are, not counting decommissioned ones", 12),
        })
        .describe("How much of its limits the organization has used"),
      resetAt: described(
        timestamp,
        "When the daily counts start again, which is the next midnight UTC",
        "2026-03-03T00:00:00.000Z",
      ),
    })
    .meta({ id: "TierStatus" }),
  metering: "quota-exempt",
  async handle(context, { caller }) {
    const { tier, limits, usage } = await askOrganization(
      context,
      caller.organizationId,
      (object) => object.standing(),
      { idempotent: true },
    );
    return { tier, limits, usage, resetAt: new Date(nextMidnight(Date.now())).toISOString() };
  },
});

const upgrade = route({
  ...CHECKOUT,
  path: `${API}/tiers/upgrade`,
  operationId: "upgradeTier",
  summary: "Start paying for a higher tier",
  description: "Once the checkout is paid, any earlier subscription is canceled and its unused time credited.",
  body: z.strictObject({
    targetTier: described(z.enum(TIERS), "The tier to pay for. It must be higher than the present one", "pro"),
  }),
  handle: (context, { caller, body }) => checkOut(context, caller, body.targetTier),
});

const checkout = route({
  ...CHECKOUT,
  path: `${API}/billing/checkout`,
  operationId: "createCheckout",
  summary: "The same, for the next tier up unless another is named",
  body: z.strictObject({
    targetTier: described(
      z.enum(TIERS).optional(),
      "The tier to pay for. It must be higher than the present one, and the default is the next one up",
      "pro",
    ),
  }),
  handle: (context, { caller, body }) =>
    checkOut(context, caller, body.targetTier ?? (caller.tier === "free" ? "pro" : "enterprise")),
});

const PUBLIC_STATUS = {
  active: "active",
  past_due: "past_due",
  lapsed: "past_due",
  canceled: "canceled",
  unpaid: "free",
} as const;

const getBillingStatus = route({
  method: "GET",
  path: `${API}/billing/status`,
  operationId: "getBillingStatus",
  summary: "The organization's subscription",
  access: "agent",
  response: z
    .object({
      tenantId: organizationFields.organizationId,
      status: described(
        z.enum(["free", "active", "past_due", "canceled"]),
        "The state of the subscription. It is `free` if none was ever paid, and `past_due` if a payment is late",
        "active",
      ),
      currentPeriodEnd: described(
        timestamp.nullable(),
        "When the present billing period ends. It is null if there is none",
        EXAMPLE.futureTime,
      ),
      stripeSubscriptionId: described(
        z.string().nullable(),
        "The subscription's id at Stripe. It is null if there is none",
        "sub_example",
      ),
    })
    .meta({ id: "BillingStatus" }),
  metering: "quota-exempt",
  async handle({ db }, { caller: { organizationId } }) {
    const current = (await loadSubscriptions(db, organizationId)).find(({ status }) => status !== "unpaid");
    return {
      tenantId: organizationId,
      status: PUBLIC_STATUS[current?.status ?? "unpaid"],
      currentPeriodEnd: current?.currentPeriodEnd?.toISOString() ?? null,
      stripeSubscriptionId: current?.subscriptionId ?? null,
    };
  },
});

/** An event is only a hint that a subscription has changed. */
function subscriptionIn({ data: { object } }: Stripe.Event): string | undefined {
  let named: string | { id: string } | null | undefined;
  if (!("object" in object)) return undefined;
  if (object.object === "subscription") named = object.id;
  if (object.object === "checkout.session" && object.payment_status !== "unpaid") named = object.subscription;
  if (object.object === "invoice") {
    // Events come in the endpoint's API version, and before 2025-03-31 an invoice had no parent.
    named = object.parent?.subscription_details?.subscription ?? (object as { subscription?: string }).subscription;
  }
  return typeof named === "string" ? named : named?.id;
}

const receiveStripeEvent = route({
  method: "POST",
  path: `${API}/billing/webhook`,
  operationId: "receiveStripeEvent",
  summary: "For Stripe's events",
  description: "It needs a `Stripe-Signature`. A fault on our side is a 5xx, so that Stripe sends the event again.",
  access: "public",
  headers: z.object({
    "Stripe-Signature": described(
      z.string().optional(),
      "Stripe's signature of the body. An event without a valid one is refused",
      "t=1772443800,v1=example-signature",
    ),
  }),
  bodyFormat: "signed",
  body: described(
    z.custom<Uint8Array>().meta({ type: "object", additionalProperties: true }),
    "An event, exactly as Stripe signed it",
    { id: "evt_example", type: "invoice.paid" },
  ),
  response: z.object({
    received: described(z.literal(true), "Always true: the event was handled, or needed nothing", true),
  }),
  errors: { 404: ["BILLING_NOT_CONFIGURED"] },
  async handle(context, { body }) {
    const subscriptionId = subscriptionIn(
      await readEvent(context.config, body, context.request.headers.get("Stripe-Signature")),
    );
    context.actorId = "stripe";
    try {
      if (subscriptionId) await syncSubscription(context, subscriptionId);
    } catch (error) {
      // Stripe should keep the event and send it again, since the operator may have corrected the setup by then.
      throw error instanceof StripeRefusal ? unavailable(error.options.reason ?? error.code, error.message) : error;
    }
    return { received: true as const };
  },
});

export const billingFeature: Feature = {
  name: "Tiers and billing",
  routes: [listTierOffers, getTierStatus, upgrade, checkout, getBillingStatus, receiveStripeEvent],
};
