// Which tiers this server sells, and for how much. The prices are Stripe's, so a page never shows one that is not charged.
import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import { TIERS, type Tier } from "../../../core/limits/tiers.ts";
import { MINUTE } from "../../../core/time.ts";
import { API, route } from "../../http/route.ts";
import { callStripe } from "./stripe-calls.ts";
import { pricesOf } from "./stripe.ts";

const priceSchema = z
  .object({
    amount: z.int().meta({ description: "In the currency's smallest unit, as Stripe counts it", examples: [4900] }),
    currency: z.string().meta({ description: "An ISO 4217 code, in lower case", examples: ["usd"] }),
    interval: z.string().meta({ description: "`day`, `week`, `month` or `year`", examples: ["month"] }),
    intervalCount: z.int().meta({ description: "How many of those intervals one payment covers", examples: [1] }),
  })
  .meta({ id: "Price", description: "What a tier costs. Left out if Stripe did not answer, or has no flat price" });
type Price = z.output<typeof priceSchema>;

const offerSchema = z
  .object({
    tier: z.enum(TIERS).meta({ description: "The tier's name", examples: ["pro"] }),
    isForSale: z.boolean().meta({ description: "Whether an admin can upgrade to it here", examples: [true] }),
    price: priceSchema.optional(),
  })
  .meta({ id: "TierOffer" });

const KEPT_MS = 10 * MINUTE;
const RETRY_MS = MINUTE;

/** By the price's id. Anyone may ask, so an isolate calls Stripe at most once a minute for each. */
const known = new Map<string, { price: Price | undefined; until: number }>();

async function readPrice(config: Config, id: string): Promise<Price | undefined> {
  const last = known.get(id);
  if (last && last.until > Date.now()) return last.price;
  known.set(id, { price: last?.price, until: Date.now() + RETRY_MS });
  // `callStripe` has logged a failure, and the checkout shows the price anyway.
  const found = await callStripe(config, `read price ${id}`, (stripe) => stripe.prices.retrieve(id)).catch(
    () => undefined,
  );
  if (!found) return last?.price;
  const { unit_amount: amount, currency, recurring } = found;
  const price =
    amount !== null && recurring
      ? { amount, currency, interval: recurring.interval, intervalCount: recurring.interval_count }
      : undefined;
  known.set(id, { price, until: Date.now() + KEPT_MS });
  return price;
}

async function offerOf(config: Config, tier: Tier): Promise<z.output<typeof offerSchema>> {
  const id = tier !== "free" && config.STRIPE_SECRET_KEY && pricesOf(config)[tier];
  return id ? { tier, isForSale: true, price: await readPrice(config, id) } : { tier, isForSale: false };
}

export const listTierOffers = route({
  method: "GET",
  path: `${API}/tiers`,
  operationId: "listTierOffers",
  summary: "Which tiers this server sells, and their prices",
  description: "The prices are read from Stripe, and may be 10 minutes old.",
  access: "public",
  throttled: true,
  response: z
    .object({ tiers: z.array(offerSchema).describe("Every tier, from the lowest to the highest") })
    .meta({ id: "TierOffers" }),
  handle: async ({ config }) => ({ tiers: await Promise.all(TIERS.map((tier) => offerOf(config, tier))) }),
});
