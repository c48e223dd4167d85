// The refusals that pass if the caller waits. Each is a 429 that says for how long.
import { ApiError } from "../../../core/errors.ts";
import { nextMidnight, SECOND } from "../../../core/time.ts";
import type { Refusal } from "../../../durable-objects/organization/index.ts";

export type WaitableRefusal = Refusal & {
  reason:
    | "too_many_waiting"
    | "too_many_approvals"
    | "rate_limit"
    | "failed_login_limit"
    | "daily_calls"
    | "daily_tokens"
    | "agents_daily_calls"
    | "agents_daily_tokens";
};

function retryAfter(time: number): Record<string, string> {
  return { "Retry-After": String(Math.max(1, Math.ceil((time - Date.now()) / SECOND))) };
}

export function tooManyRequests(refusal: WaitableRefusal): ApiError {
  switch (refusal.reason) {
    case "too_many_waiting":
      return new ApiError(429, "RATE_LIMIT_EXCEEDED", "Too many calls or sockets are waiting on the feed", {
        headers: retryAfter(Date.now() + 5 * SECOND),
      });
    case "too_many_approvals":
      return new ApiError(
        429,
        "RATE_LIMIT_EXCEEDED",
        "Too many requests for approval are waiting, or were not approved",
        {
          headers: retryAfter(refusal.retryAt),
          oauthError: "slow_down",
        },
      );
    case "rate_limit":
      return new ApiError(429, "RATE_LIMIT_EXCEEDED", "Too many requests", {
        headers: retryAfter(refusal.rate?.resetAt ?? 0),
      });
    case "failed_login_limit":
      return new ApiError(429, "RATE_LIMIT_EXCEEDED", "Too many failed logins", {
        headers: retryAfter(refusal.retryAt),
      });
    case "daily_calls":
    case "daily_tokens": {
      const message = `The organization has used its ${refusal.reached.limit} ${refusal.reason.slice("daily_".length)} for today`;
      const headers = retryAfter(nextMidnight(Date.now()));
      return new ApiError(429, "TIER_LIMIT_EXCEEDED", message, { details: { ...refusal.reached }, headers });
    }
    case "agents_daily_calls":
    case "agents_daily_tokens": {
      const { agentId, reached } = refusal;
      const counted = refusal.reason.slice("agents_daily_".length);
      return new ApiError(429, "AGENT_LIMIT_EXCEEDED", `The agent ${agentId} has used its ${counted} for today`, {
        details: { agentId, limit: reached.limit, current: reached.current },
        headers: retryAfter(nextMidnight(Date.now())),
      });
    }
  }
}
