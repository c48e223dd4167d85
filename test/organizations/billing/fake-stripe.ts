import { randomUUID } from "node:crypto";
import { text } from "node:stream/consumers";
import { listen } from "../../support/issuer.ts";

const missing = (param) => ({ error: { type: "invalid_request_error", code: "resource_missing", param } });

/** For `refuse`: an account with Managed Payments on by default, whose product has no tax code. */
export const managedByDefault = (form) =>
  form.has("mode") && form.get("managed_payments[enabled]") !== "false"
    ? { message: "The product tax code is missing", param: "line_items[0]" }
    : undefined;

/** stripe-mock keeps no state, so the order of events is tested against this. `front` sees each request first. */
export async function startFakeStripe(front = () => undefined) {
  const self = { sessions: [], priceReads: 0, subscriptions: new Map(), failing: undefined, hold: undefined };
  let created = 1_800_000_000;

  function answer(method, path, form) {
    if (path === "/v1/checkout/sessions") {
      const customers = [null, ...self.subscriptions.values().map(({ customer }) => customer)];
      if (!customers.includes(form.get("customer"))) return missing("customer");
      return { url: `https://checkout.example/${self.sessions.push(form) - 1}` };
    }
    if (path === "/v1/prices/price_pro") {
      self.priceReads++;
      return { unit_amount: 4900, currency: "usd", recurring: { interval: "month", interval_count: 1 } };
    }
    const subscription = self.subscriptions.get(path.split("/").at(-1));
    if (!subscription) return missing("id");
    if (method === "DELETE")
      Object.assign(subscription, { status: "canceled", wasCredited: form.get("prorate") === "true" });
    return subscription;
  }
  const listening = await listen(async (request, response) => {
    const body = await text(request);
    const refusal = await front(request, body);
    if (refusal || self.failing === request.method)
      return response.writeHead(refusal ? 400 : 500).end('{"error": {"type": "api_error"}}');
    const { status = 400, ...error } = self.refuse?.(new URLSearchParams(body)) ?? {};
    response.setHeader("Request-Id", "req_fake");
    if (error.message)
      return response.writeHead(status).end(JSON.stringify({ error: { type: "invalid_request_error", ...error } }));
    const reply = JSON.stringify(
      answer(request.method, request.url.split("?")[0], new URLSearchParams(body || request.url.split("?")[1])),
    );
    await self.hold?.();
    if (reply.startsWith('{"error"')) response.statusCode = request.method === "POST" ? 400 : 404;
    response.end(reply);
  });

  /** What Stripe does when the customer completes a checkout. */
  self.complete = ({ checkoutUrl }, invoiceStatus = "paid") => {
    const form = self.sessions[checkoutUrl.split("/").at(-1)];
    const subscription = {
      id: `sub_${randomUUID()}`,
      status: "active",
      created: created++,
      customer: form.get("customer") ?? `cus_${randomUUID()}`,
      metadata: Object.fromEntries(
        ["organizationId", "targetTier"].map((key) => [key, form.get(`subscription_data[metadata][${key}]`)]),
      ),
      items: { data: [{ price: { id: form.get("line_items[0][price]") }, current_period_end: 1_900_000_000 }] },
      latest_invoice: { billing_reason: "subscription_create", status: invoiceStatus },
    };
    self.subscriptions.set(subscription.id, subscription);
    return subscription;
  };
  return Object.assign(self, listening);
}
