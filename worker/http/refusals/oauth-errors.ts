// The errors that OAuth defines, with the challenge that each needs.
import { CLIENT_ALGORITHMS } from "../../../core/crypto/client-keys.ts";
import { ApiError } from "../../../core/errors.ts";
import { readAuthorization } from "../authorization-header.ts";

export function invalidClient(reason: string, message = "Client authentication failed"): ApiError {
  const headers = { "WWW-Authenticate": 'Basic realm="AgentIdP"' };
  return new ApiError(401, "UNAUTHORIZED", message, { reason, headers, oauthError: "invalid_client" });
}

export function invalidToken(reason: string, message: string): ApiError {
  return new ApiError(401, "UNAUTHORIZED", message, {
    reason,
    tokenError: "invalid_token",
    oauthError: "invalid_token",
  });
}

export const DPOP_CHALLENGE = `DPoP algs="${CLIENT_ALGORITHMS.join(" ")}"`;

/** RFC 9449 §7.1: a token is refused in the scheme that it came in. */
export function tokenChallenge(request: Request, error: string): string {
  const scheme = readAuthorization(request)?.scheme === "dpop" ? `${DPOP_CHALLENGE},` : "Bearer";
  return `${scheme} realm="AgentIdP", error="${error}"`;
}

/** RFC 9449: a 400 at the token endpoint (§5), and a 401 where it comes with a token (§7.1). */
export function invalidDpopProof(problem: string, comesWithToken: boolean): ApiError {
  const oauthError = "invalid_dpop_proof";
  const message = `The DPoP proof ${problem}`;
  if (!comesWithToken) return oauthRefusal(oauthError, message);
  const headers = { "WWW-Authenticate": `${DPOP_CHALLENGE}, error="${oauthError}"` };
  return new ApiError(401, "UNAUTHORIZED", message, { reason: oauthError, headers, oauthError });
}

const FIELD_AT_FAULT: Record<string, string> = {
  unsupported_grant_type: "grant_type",
  invalid_scope: "scope",
  invalid_target: "resource",
  invalid_dpop_proof: "DPoP",
};

/** A 400 with one of RFC 6749 §5.2's codes. Other routes give the same refusals, with the API's details. */
export function oauthRefusal(oauthError: string, message: string, field = FIELD_AT_FAULT[oauthError]): ApiError {
  const details = { field: field ?? "body", reason: message };
  return new ApiError(400, "VALIDATION_ERROR", message, { oauthError, reason: oauthError, details });
}

export function unauthorizedClient(code: string, message: string): ApiError {
  return new ApiError(403, code, message, { oauthError: "unauthorized_client" });
}

export function insufficientScope(message: string): ApiError {
  return new ApiError(403, "INSUFFICIENT_SCOPE", message, { tokenError: "insufficient_scope" });
}
