// All that is said to Stripe.
import type Stripe from "stripe";
import { publicUrl, type Config } from "../../../core/config.ts";
import type { SubscriptionRow } from "../../../core/database/schema.ts";
import { invalidField, unavailable } from "../../../core/errors.ts";
import { isUuid } from "../../../core/ids.ts";
import { SECOND } from "../../../core/time.ts";
import { callStripe, connectStripe, notConfigured, StripeRefusal } from "./stripe-calls.ts";

export type PaidTier = SubscriptionRow["tier"];

/** Whether Stripe no longer knows the thing, as after a customer is deleted or test keys make way for live ones. */
function isGone(error: unknown): error is StripeRefusal {
  return error instanceof StripeRefusal && error.said.code === "resource_missing";
}

/**
 * The account's own default comes first, since Managed Payments decides who is the seller and owes the tax. Where it
 * is on by default, Stripe refuses a product without a fitting tax code, and no error code marks that refusal.
 */
async function createSession(
  config: Config,
  terms: Stripe.Checkout.SessionCreateParams,
): Promise<Stripe.Checkout.Session> {
  const create = (call: string, more?: Stripe.Checkout.SessionCreateParams): Promise<Stripe.Checkout.Session> =>
    callStripe(config, call, (stripe) => stripe.checkout.sessions.create({ ...terms, ...more }));
  try {
    return await create("create checkout");
  } catch (error) {
    if (isGone(error) || !(error instanceof StripeRefusal) || error.said.statusCode !== 400) throw error;
    const unmanaged = { managed_payments: { enabled: false } };
    return create("create checkout without Managed Payments", unmanaged).catch((second: unknown) => {
      // An account that does not know the parameter had another reason for its first refusal.
      throw second instanceof StripeRefusal && second.said.param?.startsWith("managed_payments") ? error : second;
    });
  }
}

export function pricesOf(config: Config): Record<PaidTier, string | undefined> {
  return { pro: config.STRIPE_PRICE_ID_PRO ?? config.STRIPE_PRICE_ID, enterprise: config.STRIPE_PRICE_ID_ENTERPRISE };
}

export async function createCheckout(
  config: Config,
  organizationId: string,
  tier: PaidTier,
  customer: string | undefined,
): Promise<string> {
  if (!config.STRIPE_SECRET_KEY) throw notConfigured("STRIPE_SECRET_KEY");
  const price = pricesOf(config)[tier];
  if (!price) throw notConfigured(`STRIPE_PRICE_ID_${tier.toUpperCase()}`);
  const base = (config.APP_BASE_URL ?? publicUrl(config, "")).replace(/\/$/, "");
  const metadata = { organizationId, targetTier: tier };
  const terms: Stripe.Checkout.SessionCreateParams = {
    mode: "subscription",
    line_items: [{ price, quantity: 1 }],
    client_reference_id: organizationId,
    metadata,
    // The session's own metadata does not reach the subscription.
    subscription_data: { metadata },
    success_url: config.STRIPE_SUCCESS_URL ?? `${base}/dashboard?billing=success`,
    cancel_url: config.STRIPE_CANCEL_URL ?? `${base}/dashboard?billing=canceled`,
  };
  const session = await createSession(config, { ...terms, customer }).catch((error: unknown) => {
    if (isGone(error) && error.said.param === "customer") return createSession(config, terms);
    throw error;
  });
  if (!session.url) throw unavailable("stripe gave no checkout URL");
  return session.url;
}

export async function readEvent(config: Config, payload: Uint8Array, signature: string | null): Promise<Stripe.Event> {
  const stripe = await connectStripe(config);
  try {
    return await stripe.webhooks.constructEventAsync(payload, signature ?? "", config.STRIPE_WEBHOOK_SECRET ?? "");
  } catch {
    throw invalidField("Stripe-Signature", "is missing, wrong or too old");
  }
}

function invoiceOf({ latest_invoice: invoice }: Stripe.Subscription): Stripe.Invoice | undefined {
  return typeof invoice === "object" ? (invoice ?? undefined) : undefined;
}

function statusOf(subscription: Stripe.Subscription): SubscriptionRow["status"] {
  const { status } = subscription;
  const invoice = invoiceOf(subscription);
  if (status === "canceled") return "canceled";
  if (status === "unpaid" || status === "paused") return "lapsed";
  // With a bank debit, a subscription is active before its first payment has cleared.
  const awaitsFirstPayment = invoice?.billing_reason === "subscription_create" && invoice.status !== "paid";
  if (status === "trialing" || (status === "active" && !awaitsFirstPayment)) return "active";
  return status === "past_due" && !awaitsFirstPayment ? "past_due" : "unpaid";
}

interface Read {
  row: SubscriptionRow;
  /** Its first debit failed. Stripe leaves it active, and would renew it as if it had been paid for. */
  isActiveButNeverPaid: boolean;
}

function retrieve(config: Config, subscriptionId: string): Promise<Stripe.Subscription> {
  return callStripe(config, `read subscription ${subscriptionId}`, (stripe) =>
    stripe.subscriptions.retrieve(subscriptionId, { expand: ["latest_invoice"] }),
  );
}

/**
 * The subscription as it is now, or undefined if this server did not sell it. One that Stripe does not know is a fault,
 * as under a wrong key, unless `stored` is given: that then reads as canceled.
 */
export async function readSubscription(
  config: Config,
  subscriptionId: string,
  stored?: SubscriptionRow,
): Promise<Read | undefined> {
  const readAt = new Date();
  const subscription = await retrieve(config, subscriptionId).catch((error: unknown) => {
    if (stored && isGone(error)) return undefined;
    throw error;
  });
  if (!subscription) return stored && { row: { ...stored, status: "canceled", readAt }, isActiveButNeverPaid: false };
  const { organizationId = "", targetTier } = subscription.metadata;
  const [item] = subscription.items.data;
  const prices = pricesOf(config);
  // The price comes first, since a plan can be changed at Stripe. The metadata stands in for a price that is retired.
  const tiers = ["enterprise", "pro"] as const;
  const tier = tiers.find((each) => prices[each] === item?.price.id) ?? tiers.find((each) => each === targetTier);
  if (!item || !tier || !isUuid(organizationId)) return undefined;
  const { customer, created } = subscription;
  const row = {
    subscriptionId,
    organizationId,
    customerId: typeof customer === "string" ? customer : customer.id,
    tier,
    status: statusOf(subscription),
    currentPeriodEnd: item.current_period_end ? new Date(item.current_period_end * SECOND) : null,
    createdAt: new Date(created * SECOND),
    readAt,
  };
  const invoice = invoiceOf(subscription);
  const isFirstVoid = invoice?.billing_reason === "subscription_create" && invoice.status === "void";
  return { row, isActiveButNeverPaid: isFirstVoid && subscription.status === "active" };
}

/** The unused time is credited to the customer, if it was paid for. */
export async function cancelSubscription(config: Config, subscriptionId: string): Promise<void> {
  const isPaid = invoiceOf(await retrieve(config, subscriptionId))?.status === "paid";
  await callStripe(config, `cancel subscription ${subscriptionId}`, (stripe) =>
    stripe.subscriptions.cancel(subscriptionId, { prorate: isPaid, invoice_now: isPaid }),
  );
}
