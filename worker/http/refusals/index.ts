// The one place where a precise, private reason becomes what the caller is told.
import { ApiError, invalidField, notFound, unavailable } from "../../../core/errors.ts";
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import { SECOND } from "../../../core/time.ts";
import {
  FOREIGN_TOKEN_PROBLEMS,
  LONGEST_PARTNER_ACTORS,
  MOST_PARTNER_ACTORS,
} from "../../../core/tokens/foreign-tokens.ts";
import {
  DEEPEST_DELEGATION,
  type ForeignRefusal,
  type LimitReached,
  type Refusal,
} from "../../../durable-objects/organization/index.ts";
import { accountError, isAccountRefusal } from "./accounts.ts";
import { APPROVAL_ERRORS, signInAgain, signInTooOld } from "./approvals.ts";
import {
  insufficientScope,
  invalidClient,
  invalidDpopProof,
  invalidToken,
  oauthRefusal,
  unauthorizedClient,
} from "./oauth-errors.ts";
import { tooManyRequests, type WaitableRefusal } from "./too-many-requests.ts";

export * from "./oauth-errors.ts";

/** The rest of a sentence that starts with the token's name. */
export function describeForeignRefusal({ problem, detail }: ForeignRefusal): string {
  return FOREIGN_TOKEN_PROBLEMS[problem] + (detail ? `. ${detail}` : "");
}

export function countLimitReached(things: string, reached: LimitReached): ApiError {
  const code = reached.tier === "free" ? "FREE_TIER_LIMIT_EXCEEDED" : "TIER_LIMIT_EXCEEDED";
  return new ApiError(403, code, `The organization may have ${reached.limit} ${things}`, { details: { ...reached } });
}

export function rateHeaders(rate: RateStatus | undefined): Record<string, string> {
  if (!rate) return {};
  return {
    "X-RateLimit-Limit": String(rate.limit),
    "X-RateLimit-Remaining": String(rate.remaining),
    "X-RateLimit-Reset": String(Math.ceil(rate.resetAt / SECOND)),
  };
}

export function refusalError(refusal: Refusal): ApiError {
  const { status, code, message, options } = publicError(refusal);
  const headers = { ...options.headers, ...rateHeaders(refusal.rate) };
  return new ApiError(status, code, message, {
    ...options,
    headers,
    organizationId: refusal.organizationId,
    reason: "cause" in refusal ? refusal.cause : "refusal" in refusal ? refusal.refusal.problem : refusal.reason,
  });
}

function publicError(refusal: Refusal): ApiError {
  if (isAccountRefusal(refusal)) return accountError(refusal);
  switch (refusal.reason) {
    case "unknown_client":
    case "wrong_secret":
    case "expired_secret":
    case "wrong_key":
      return invalidClient(refusal.reason);
    case "assertion_replayed":
      return invalidClient(refusal.reason, "client_assertion has been used before");
    case "dpop_replayed":
    case "dpop_replayed_with_token":
      return invalidDpopProof("has been used before", refusal.reason === "dpop_replayed_with_token");
    case "token_without_its_key":
      return invalidToken(refusal.reason, "The access token is bound to a key");
    case "token_revoked":
      return invalidToken(refusal.reason, "The access token has been revoked");
    case "agent_suspended":
      return unauthorizedClient("AGENT_NOT_ACTIVE", "The agent is suspended");
    case "agent_decommissioned":
      return unauthorizedClient("AGENT_DECOMMISSIONED", "The agent is decommissioned");
    case "organization_suspended":
      return unauthorizedClient("ORGANIZATION_SUSPENDED", "The organization is suspended");
    case "unknown_scope":
      return oauthRefusal("invalid_scope", `Unknown scope: ${refusal.scope.slice(0, 100)}`);
    case "no_scope_allowed":
      return oauthRefusal("invalid_scope", "No scope that was asked for is allowed to this agent for this audience");
    case "scope_not_held":
      return insufficientScope(`The caller cannot delegate a scope that it lacks: ${refusal.scope}`);
    case "scope_not_delegable":
      return insufficientScope(`${refusal.scope} cannot be delegated`);
    case "scope_not_for_resource":
      return invalidField("scope", `has ${refusal.scope}, which is not one of the resource's`);
    case "unknown_resource":
      return new ApiError(404, "RESOURCE_NOT_FOUND", `Unknown resource: ${refusal.resource.slice(0, 200)}`, {
        oauthError: "invalid_target",
      });
    case "resource_not_in_subject":
      return oauthRefusal("invalid_target", `subject_token is not for ${refusal.resource}`);
    case "no_scope_for_resource":
      return oauthRefusal("invalid_target", `The token would hold no scope of ${refusal.resource}`);
    case "dpop_required":
      return oauthRefusal(
        "invalid_dpop_proof",
        `${refusal.resource} takes only tokens that are bound to a DPoP key: send a proof or, to delegate, dpop_jkt`,
        "resource",
      );
    case "unproven_actor":
      return oauthRefusal(
        "invalid_target",
        `${refusal.resource} takes only tokens whose actors have all authenticated: let the delegatee exchange the token, or bind it to one of its registered keys with dpop_jkt`,
      );
    case "needs_own_issuer":
      return oauthRefusal(
        "invalid_target",
        `Another organization has ${refusal.resource} under the shared issuer: log in at your organization's own issuer`,
      );
    case "delegator_not_accepted":
      return unauthorizedClient("FORBIDDEN", "The delegator is not in the delegatee's acceptsDelegationFrom");
    case "grant_refused":
      return oauthRefusal("invalid_request", "The grant was refused");
    case "subject_not_yours":
      return oauthRefusal(
        "invalid_request",
        "The holder of subject_token must be the client, or list it in mayDelegateTo",
      );
    case "subject_revoked":
      return oauthRefusal("invalid_request", "subject_token has been revoked");
    case "actor_revoked":
      return oauthRefusal("invalid_request", "actor_token has been revoked");
    case "no_trust_rule":
      return oauthRefusal(
        "invalid_grant",
        "assertion matches none of this client's trust rules, or its signature is wrong",
      );
    case "no_trust_rule_for_client":
      return invalidClient(
        "no_trust_rule",
        "client_assertion matches none of this client's trust rules, or its signature is wrong. An agent's own assertion has its id as both iss and sub",
      );
    case "unusable_act":
      return oauthRefusal(
        "invalid_request",
        `subject_token must name each actor in act by sub, and have at most ${MOST_PARTNER_ACTORS} actors and ${LONGEST_PARTNER_ACTORS} bytes of their names`,
      );
    case "foreign_token":
      return refusal.refusal.problem === "key_set_unavailable"
        ? unavailable(refusal.reason, `The token ${describeForeignRefusal(refusal.refusal)}`)
        : oauthRefusal("invalid_request", `subject_token ${describeForeignRefusal(refusal.refusal)}`);
    case "partner_has_no_audience":
      return oauthRefusal(
        "invalid_request",
        "A partner's tokens can be exchanged only once the partner has an audience",
      );
    case "may_not_act":
      return oauthRefusal("invalid_request", "subject_token names another party in may_act");
    case "too_deep":
      return new ApiError(403, "DELEGATION_DEPTH_EXCEEDED", `A chain has at most ${DEEPEST_DELEGATION} links`, {
        oauthError: "invalid_request",
      });
    case "unknown_delegatee":
      return notFound("agent");
    case "delegatee_not_active":
      return new ApiError(403, "AGENT_NOT_ACTIVE", "The delegatee is not active");
    case "unknown_person":
      return notFound("person");
    case "person_not_active":
      return new ApiError(403, "PERSON_NOT_ACTIVE", "The person is suspended");
    case "not_signed_in":
      return new ApiError(401, "NOT_SIGNED_IN", "This browser has no session, or it has ended", {
        headers: { "WWW-Authenticate": 'Cookie realm="AgentIdP"' },
      });
    case "sign_in_failed":
      // One answer whatever the cause, so that it tells no one who exists or is suspended.
      return new ApiError(400, "SIGN_IN_FAILED", "The sign-in did not work. Try again, or ask an admin for a new link");
    case "sso_required":
      return new ApiError(403, "SSO_REQUIRED", "This organization requires its company's sign-in");
    case "identity_taken":
      return new ApiError(
        409,
        "IDENTITY_TAKEN",
        "That company account cannot be bound to you. Sign in with it by itself, or use another",
      );
    case "invalid_logout_token":
      return oauthRefusal(
        "invalid_request",
        "logout_token is not a new logout token that the provider signed for this client",
        "logout_token",
      );
    case "client_blocked":
      return oauthRefusal(
        "access_denied",
        "Your organization does not allow this client. An admin can change its client policy",
      );
    case "person_lacks_scopes":
      return oauthRefusal(
        "access_denied",
        "You have none of the scopes that the client asks for. An admin can give them to you",
      );
    case "nothing_to_grant":
      return oauthRefusal(
        "invalid_scope",
        "The request asks for no scope that a person can give: name a resource and its scopes",
      );
    case "resource_required":
      return oauthRefusal("invalid_target", "Name the one API that the token is for, as resource");
    case "resource_not_granted":
      return oauthRefusal("invalid_target", `The grant is not for ${refusal.resource.slice(0, 200)}`);
    case "scope_not_granted":
      return oauthRefusal("invalid_scope", "No scope that was asked for is both granted and the person's to give");
    case "consent_outdated":
      return new ApiError(409, "CONSENT_OUTDATED", "This page is out of date, or is another session's. Load it again");
    case "invalid_grant":
      return oauthRefusal("invalid_grant", `The code, refresh token, assertion or auth_req_id ${refusal.problem}`);
    case "subject_without_its_key":
      return oauthRefusal(
        "invalid_dpop_proof",
        "subject_token is bound to a key: send a DPoP proof that is signed by it",
      );
    case "resource_not_callable":
      return oauthRefusal(
        "invalid_target",
        `${refusal.resource} is not in mayCall of the resource that subject_token is for`,
      );
    case "onward_not_consented":
      return oauthRefusal(
        "invalid_target",
        `The person has not consented to calls onward to ${refusal.resource}. They must log in to the client again`,
      );
    case "scope_not_askable":
      return oauthRefusal("invalid_scope", `${refusal.scope.slice(0, 128)} is not both the agent's and the resource's`);
    case "unknown_details_type":
      return oauthRefusal(
        "invalid_authorization_details",
        `The resource's authorizationDetailsTypes lack ${refusal.type.slice(0, 128)}`,
      );
    case "unknown_approval":
      return notFound("approval");
    case "sign_in_too_old":
      return signInTooOld();
    case "weak_sign_in":
      return signInAgain(refusal.policy);
    case "too_many_approvals":
    case "too_many_waiting":
    case "rate_limit":
    case "failed_login_limit":
    case "daily_calls":
    case "daily_tokens":
    case "agents_daily_calls":
    case "agents_daily_tokens":
      return tooManyRequests(refusal as WaitableRefusal);
    case "monthly_tokens":
      return unauthorizedClient(
        "TIER_LIMIT_EXCEEDED",
        `The agent has used its ${refusal.reached.limit} tokens for this month`,
      );
    case "agent_limit":
      return countLimitReached("agents", refusal.reached);
    case "unknown_organization":
      return notFound("organization");
    case "journal_full":
      return unavailable(refusal.reason, "The audit log cannot take more events for now; try again shortly");
    case "change_in_progress":
      return unavailable(refusal.reason, "Another change to this is in progress; try again shortly");
    case "change_in_doubt":
    case "check_secret":
    case "must_join":
    case "journal_behind":
    case "rebuilding":
    case "fault":
      return unavailable(refusal.reason);
    default:
      return oauthRefusal(APPROVAL_ERRORS[refusal.reason][0], APPROVAL_ERRORS[refusal.reason][1]);
  }
}
