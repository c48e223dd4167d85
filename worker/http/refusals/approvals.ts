// What an agent or a person is told when an approval cannot be asked for, given or collected.
import { ApiError } from "../../../core/errors.ts";
import { RECENT_SIGN_IN_MINUTES, type ApprovalPolicy } from "../../../core/people/approvals.ts";

const METHOD_NAMES = { link: "a sign-in link", passkey: "a passkey", sso: "your company's sign-in" };

/** The `error` and its description, from CIBA §11 and §13. */
export const APPROVAL_ERRORS = {
  approval_pending: ["authorization_pending", "The person has not decided yet"],
  polled_too_soon: ["slow_down", "The person has not decided yet. Poll less often"],
  approval_denied: ["access_denied", "The person denied it"],
  approval_ended: ["access_denied", "The request ended with the authority of its agent, person or resource"],
  approval_expired: ["expired_token", "The request has expired"],
  may_not_ask: [
    "unauthorized_client",
    "The agent needs the built-in scope approvals:request. A resource's own scope of that name does not count",
  ],
  not_spendable: ["invalid_request", "Only a token that a person approved can be spent"],
} as const;

export function signInAgain(policy: ApprovalPolicy): ApiError {
  const ways = policy.signInMethods.map((method) => METHOD_NAMES[method]).join(" or ");
  const message = `To approve, sign in to the dashboard again with ${ways}`;
  return new ApiError(403, "SIGN_IN_AGAIN", message, { details: { ...policy } });
}

export function signInTooOld(): ApiError {
  const message = `Your organization lets you add a way to sign in only within ${RECENT_SIGN_IN_MINUTES} minutes of signing in. Sign in again with a passkey, your company's sign-in or a link from an admin`;
  return new ApiError(403, "SIGN_IN_AGAIN", message);
}
