export interface ErrorFacts {
  httpStatus?: number;
  details?: Record<string, unknown> | undefined;
  requestId?: string | undefined;
  retryAfterSeconds?: number | undefined;
  cause?: unknown;
}

/**
 * Every failure. `code` is the API's, or OAuth's for a token request, or one of the SDK's own: `NETWORK_ERROR`,
 * `TIMEOUT`, `ABORTED`, `UNEXPECTED_RESPONSE` and `INVALID_ARGUMENT`.
 */
export class AgentIdPError extends Error {
  override readonly name = "AgentIdPError";
  readonly code: string;
  /** 0 if there was no answer. */
  readonly httpStatus: number;
  readonly details: Record<string, unknown> | undefined;
  /** Finds the request in the server's log. */
  readonly requestId: string | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor(code: string, message: string, facts: ErrorFacts = {}) {
    super(message, facts.cause === undefined ? undefined : { cause: facts.cause });
    this.code = code;
    this.httpStatus = facts.httpStatus ?? 0;
    this.details = facts.details;
    this.requestId = facts.requestId;
    this.retryAfterSeconds = facts.retryAfterSeconds;
  }
}

export function invalidArgument(message: string, cause?: unknown): AgentIdPError {
  return new AgentIdPError("INVALID_ARGUMENT", message, { cause });
}

/** Turns a failure of `make` into INVALID_ARGUMENT. The cause is left out, because it can quote a secret. */
export function asArgument<T>(what: string, make: () => T): T {
  try {
    return make();
  } catch {
    throw invalidArgument(`${what} cannot be sent as it is`);
  }
}

/** Whether the failure says nothing about the caller's authority, and may pass. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof AgentIdPError)) return false;
  return ["NETWORK_ERROR", "TIMEOUT"].includes(error.code) || error.httpStatus === 429 || error.httpStatus >= 500;
}

/** For a request that got no answer. */
export function noAnswer(origin: string, cause: unknown, signal?: AbortSignal | null): AgentIdPError {
  if (!signal?.aborted) return new AgentIdPError("NETWORK_ERROR", `Could not reach ${origin}`, { cause });
  return (signal.reason as Error | undefined)?.name === "TimeoutError"
    ? new AgentIdPError("TIMEOUT", `${origin} did not answer in time`, { cause })
    : new AgentIdPError("ABORTED", "The call was cancelled", { cause });
}
