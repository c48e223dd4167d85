// What every call to the object gives back: a result, or the precise reason for a refusal.
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import type { Tier } from "../../../core/limits/tiers.ts";
import type { ApprovalPolicy } from "../../../core/people/approvals.ts";
import type { ForeignRefusal } from "../../../core/tokens/foreign-tokens.ts";
import type { AccountRefusal } from "./accounts.ts";
import type { LoginFailure } from "./logins.ts";

export type { ForeignRefusal };

export interface LimitReached {
  tier: Tier;
  limit: number;
  current: number;
}

/** Precise reasons. The Worker decides how much of each a caller may learn. */
export type Refusal = { ok: false; rate?: RateStatus | undefined; organizationId?: string | undefined } & (
  | { reason: LoginFailure | "no_scope_allowed" | "rate_limit" | "unknown_organization" }
  | { reason: "journal_full" | "change_in_doubt" | "change_in_progress" | "rebuilding" | "journal_behind" }
  | { reason: "failed_login_limit"; retryAt: number }
  | { reason: "check_secret"; verifier: string }
  | { reason: "subject_revoked" | "subject_not_yours" | "actor_revoked" | "too_deep" | "too_many_waiting" }
  | { reason: "unknown_delegatee" | "delegatee_not_active" | "delegator_not_accepted" | "grant_refused" }
  | { reason: "unknown_scope" | "scope_not_held" | "scope_not_delegable" | "scope_not_for_resource"; scope: string }
  | {
      reason:
        | "unknown_resource"
        | "resource_not_in_subject"
        | "no_scope_for_resource"
        | "dpop_required"
        | "unproven_actor"
        | "needs_own_issuer"
        | "resource_not_callable"
        | "onward_not_consented";
      resource: string;
    }
  | { reason: "foreign_token"; refusal: ForeignRefusal }
  | { reason: "partner_has_no_audience" | "may_not_act" | "unusable_act" | "no_trust_rule_for_client" }
  | { reason: "unknown_person" | "person_not_active" | "not_signed_in" | "sign_in_failed" | "sso_required" }
  | { reason: "identity_taken" | "sign_in_too_old" | "invalid_logout_token" }
  | { reason: "client_blocked" | "resource_required" | "person_lacks_scopes" | "nothing_to_grant" }
  | { reason: "scope_not_granted" | "consent_outdated" | "must_join" }
  | { reason: "resource_not_granted"; resource: string }
  /** `problem` reads on from the name of the code, the refresh token or the assertion. */
  | { reason: "invalid_grant"; problem: string }
  | { reason: "subject_without_its_key" | "may_not_ask" | "unknown_approval" | "not_spendable" }
  | { reason: "approval_pending" | "polled_too_soon" | "approval_denied" | "approval_expired" | "approval_ended" }
  | { reason: "scope_not_askable"; scope: string }
  | { reason: "unknown_details_type"; type: string }
  | { reason: "too_many_approvals"; retryAt: number }
  | { reason: "weak_sign_in"; policy: ApprovalPolicy }
  | AccountRefusal
  | { reason: "fault"; cause: string }
  | { reason: "daily_calls" | "daily_tokens" | "monthly_tokens" | "agent_limit"; reached: LimitReached }
  | { reason: "agents_daily_calls" | "agents_daily_tokens"; agentId: string; reached: LimitReached }
);

export type Answer<T = object> = ({ ok: true } & T) | Refusal;
