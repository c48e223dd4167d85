import * as z from "zod";
import { ApiError } from "../../../core/errors.ts";
import { described } from "../../../core/input/described.ts";
import { within } from "../../../core/time.ts";
import { route, type Feature } from "../../http/route.ts";
import { PUBLIC_ALLOWANCE, throttle } from "../../objects/throttle.ts";
import { checkHealth, healthSchema } from "./checks.ts";

/** `/health` reuses its last result for this long. It cannot be throttled: a load balancer must never get a 429. */
const REUSED_FOR_MS = 250;
const THROTTLE_WAIT_MS = 1_000;

let last: { isUp: boolean; at: number } | undefined;

const getHealth = route({
  method: "GET",
  path: "/health",
  operationId: "getHealth",
  summary: "Whether everything that the service needs is reachable",
  description: "503 while Postgres is down, although tokens are still issued then.",
  access: "public",
  response: z.object({
    status: described(z.enum(["ok", "unavailable"]), "`ok` comes with a 200, and `unavailable` with a 503", "ok"),
  }),
  otherStatuses: [503],
  async handle(context) {
    if (!last || Date.now() - last.at >= REUSED_FOR_MS) {
      // Those who come during the check get the last answer, rather than start checks of their own.
      if (last) last.at = Date.now();
      last = { isUp: (await checkHealth(context, "core")).status !== "unreachable", at: Date.now() };
    }
    if (last.isUp) return { status: "ok" as const };
    context.status = 503;
    return { status: "unavailable" as const };
  },
});

const getDetailedHealth = route({
  method: "GET",
  path: "/health/detailed",
  operationId: "getDetailedHealth",
  summary: "The state and latency of each dependency",
  description: "200 if all are healthy, 207 if one takes over 1 s, 503 if one fails or takes over 2 s.",
  access: "public",
  response: healthSchema,
  errors: { 429: ["RATE_LIMIT_EXCEEDED"] },
  otherStatuses: [207, 503],
  async handle(context) {
    // The throttle is a Durable Object too, and this must answer when they are down.
    await within(THROTTLE_WAIT_MS, throttle(context, PUBLIC_ALLOWANCE)).catch((error: unknown) => {
      if (error instanceof ApiError && error.status === 429) throw error;
    });
    const health = await checkHealth(context, "detailed");
    context.status = { healthy: 200, degraded: 207, unreachable: 503 }[health.status];
    return health;
  },
});

export const healthFeature: Feature = { name: "Health", routes: [getHealth, getDetailedHealth] };
