// How a call reaches Stripe, and what its failure means.
import type Stripe from "stripe";
import type { Config } from "../../../core/config.ts";
import { ApiError, unavailable } from "../../../core/errors.ts";
import { SECOND } from "../../../core/time.ts";
import { logVendorFailure } from "../../../core/vendor-log.ts";

const TIMEOUT_MS = 8 * SECOND;

export function notConfigured(setting: string): ApiError {
  return new ApiError(404, "BILLING_NOT_CONFIGURED", `Billing is not set up on this server: it has no ${setting}`);
}

/** Loaded on first use: it is a large library, and most isolates never need it. */
export async function connectStripe({ STRIPE_SECRET_KEY, STRIPE_API_URL }: Config): Promise<Stripe> {
  if (!STRIPE_SECRET_KEY) throw notConfigured("STRIPE_SECRET_KEY");
  const { default: Client } = await import("stripe");
  const url = STRIPE_API_URL === undefined ? undefined : new URL(STRIPE_API_URL);
  const isPlain = url?.protocol === "http:";
  const address = url && {
    host: url.hostname,
    port: url.port || (isPlain ? 80 : 443),
    protocol: isPlain ? ("http" as const) : ("https" as const),
  };
  return new Client(STRIPE_SECRET_KEY, {
    ...address,
    httpClient: Client.createFetchHttpClient(),
    timeout: TIMEOUT_MS,
    maxNetworkRetries: 1,
    telemetry: false,
  });
}

/** Stripe turned the request down, and will again until the operator changes a setting or the account. */
export class StripeRefusal extends ApiError {
  readonly said: Stripe.errors.StripeError;

  constructor(said: Stripe.errors.StripeError, reason: string) {
    const message =
      "Stripe refused the request. This server's operator must correct its billing setup; the log says why";
    super(502, "BILLING_REFUSED", message, { reason });
    this.said = said;
  }
}

/** No answer, a fault of Stripe's own, a clash with another request, or a rate limit. */
function mayPass({ statusCode, code }: Stripe.errors.StripeError): boolean {
  return !statusCode || statusCode >= 500 || [408, 409, 424, 429].includes(statusCode) || code === "rate_limit";
}

/** Makes one call, and logs Stripe's own words if it fails. */
export async function callStripe<T>(config: Config, call: string, send: (stripe: Stripe) => Promise<T>): Promise<T> {
  const stripe = await connectStripe(config);
  try {
    return await send(stripe);
  } catch (error) {
    if (!(error instanceof stripe.errors.StripeError)) throw error;
    const { statusCode: status, message, requestId: vendorRequestId } = error;
    const code = [error.rawType, error.code, error.param].filter(Boolean).join(" ");
    logVendorFailure({ vendor: "stripe", call, status, code, message, vendorRequestId }, [config.STRIPE_SECRET_KEY]);
    // The request's own line gets Stripe's id too, which ties the two together.
    const reason = ["stripe", status, code, vendorRequestId].filter(Boolean).join(" ").slice(0, 256);
    if (mayPass(error)) throw unavailable(reason, "Stripe did not take the request; try again shortly");
    throw new StripeRefusal(error, reason);
  }
}
