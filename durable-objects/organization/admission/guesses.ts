import { FAILURES_PER_MINUTE, type FailedLogins } from "../../../core/limits/failed-logins.ts";
import type { LoginFailure, Proof, Refusal } from "../protocol/index.ts";

/** Counts a login that anyone could have sent. The answer does not show whether its client or organization exists. */
export function refuseGuess(failedLogins: FailedLogins, proof: Proof, reason: LoginFailure): Refusal {
  if (proof.type === "token") return { ok: false, reason: "token_revoked" };
  if (failedLogins.count(proof.agentId, Date.now()) > FAILURES_PER_MINUTE)
    return { ok: false, reason: "failed_login_limit", retryAt: failedLogins.minuteEndsAt };
  if (proof.type !== "workload") return { ok: false, reason };
  return { ok: false, reason: proof.isClientAssertion ? "no_trust_rule_for_client" : "no_trust_rule" };
}
