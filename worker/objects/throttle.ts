import { MINUTE } from "../../core/time.ts";
import type { Context } from "../http/context.ts";
import { networkOf } from "../http/origin.ts";
import { rateHeaders, refusalError } from "../http/refusals/index.ts";
import type { Allowance } from "../http/route-description.ts";
import { callObject } from "./calls.ts";

export const PUBLIC_ALLOWANCE: Allowance = { name: "public", limit: 120, windowMs: MINUTE };

/** Counts the request against the allowance of its caller's network or zone, and throws if that is used up. */
export async function throttle(context: Context, { name, limit, windowMs }: Allowance): Promise<void> {
  const key = `${name} ${networkOf(context.origin.ipAddress)}`;
  const { admitted, rate } = await callObject(context, "THROTTLES", key, (object) => object.take(limit, windowMs));
  if (!admitted) throw refusalError({ ok: false, reason: "rate_limit", rate });
  Object.assign(context.headers, rateHeaders(rate));
}
