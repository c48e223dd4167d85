export interface ApiErrorOptions {
  details?: Record<string, unknown>;
  headers?: Record<string, string>;
  /** The `error` value on OAuth endpoints, where the status alone does not decide it. */
  oauthError?: string;
  /** With `interaction_required`: the page that the person must open. */
  interactionUri?: string | undefined;
  /** What is wrong with the access token, for the challenge (RFC 6750 §3.1). */
  tokenError?: "invalid_token" | "insufficient_scope" | undefined;
  /** The precise cause, for the operator's log only. */
  reason?: string;
  /** Also for the log only. */
  organizationId?: string | undefined;
}

/** An answer that the caller is meant to see. Anything else that is thrown becomes a 500. */
export class ApiError extends Error {
  override name = "ApiError";
  readonly status: number;
  readonly code: string;
  readonly options: ApiErrorOptions;

  constructor(status: number, code: string, message: string, options: ApiErrorOptions = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.options = options;
  }
}

export function invalidField(field: string, reason: string): ApiError {
  return new ApiError(400, "VALIDATION_ERROR", `${field} ${reason}`, { details: { field, reason } });
}

/** `thing` is in words: "audit event" gives AUDIT_EVENT_NOT_FOUND. */
export function notFound(thing: string): ApiError {
  return new ApiError(404, `${thing.toUpperCase().replaceAll(" ", "_")}_NOT_FOUND`, `No such ${thing}`);
}

export function unavailable(reason: string, message = "The service is unavailable; try again shortly"): ApiError {
  return new ApiError(503, "SERVICE_UNAVAILABLE", message, { reason });
}
