import { AgentIdPError } from "../error.ts";

/** Proxies refuse an answer whose headers are over a few KB, and a token can hold more scopes than that. */
const LONGEST_SCOPE = 1_024;

export function invalidToken(problem: string): AgentIdPError {
  return new AgentIdPError("invalid_token", `The token ${problem}`, { httpStatus: 401 });
}

export function invalidProof(problem: string): AgentIdPError {
  return new AgentIdPError("invalid_dpop_proof", `The DPoP proof ${problem}`, { httpStatus: 401 });
}

export function missingToken(): AgentIdPError {
  return new AgentIdPError("missing_token", "Send an access token in the Authorization header", { httpStatus: 401 });
}

/** An MCP client asks for just what a challenge names, so it would lose the scopes that it holds if they were left out. */
export function scopesToAskFor(needed: string[], held: string[]): string[] {
  const all = [...new Set([...held, ...needed])].filter(Boolean);
  return all.join(" ").length > LONGEST_SCOPE ? needed : all;
}

export function insufficientScope(needed: string[], held: string[]): AgentIdPError {
  const missing = needed.filter((scope) => !held.includes(scope));
  const facts = { httpStatus: 403, details: { scopes: scopesToAskFor(needed, held) } };
  return new AgentIdPError("insufficient_scope", `The token lacks the scope ${missing.join(" ")}`, facts);
}

/** It is not `insufficient_scope`, on which an MCP client would log in again, to no effect. */
export function notApproved(type?: string): AgentIdPError {
  const message = `The token lacks a person's approval${type === undefined ? "" : ` for an action of the type ${type}`}`;
  return new AgentIdPError("insufficient_authorization", message, { httpStatus: 403 });
}

/** Never a 401, whatever AgentIdP told the verifier: the caller's token may be fine. */
export function cannotCheck(cause: unknown): AgentIdPError {
  const facts = { httpStatus: 503, retryAfterSeconds: 1, cause };
  return new AgentIdPError("temporarily_unavailable", "Tokens cannot be checked at the moment", facts);
}

export interface Challenge {
  /** The first is the one that the error is about. */
  schemes: string[];
  algorithms: string[];
  metadataUrl: string | undefined;
  scopes: string[];
}

/** RFC 6750 §3, RFC 9449 §7.1 and RFC 9728 §5.1. */
export function refusalResponse(
  error: AgentIdPError,
  { schemes, algorithms, metadataUrl, scopes }: Challenge,
): Response {
  const challenges = schemes.map((scheme, index) => {
    // RFC 6750 §3.1: a caller that sent no token is told no error.
    const hasError = index === 0 && error.code !== "missing_token";
    const parameters = Object.entries({
      ...(hasError && { error: error.code, error_description: error.message }),
      algs: scheme === "DPoP" ? algorithms.join(" ") : undefined,
      scope: scopes.join(" "),
      resource_metadata: metadataUrl,
    }).flatMap(([name, value]) => (value ? [`${name}="${value.replace(/[^ !#-[\]-~]/g, "?")}"`] : []));
    // RFC 6750 §3: a challenge has at least one parameter.
    return `${scheme} ${parameters.join(", ") || 'realm="api"'}`;
  });
  const headers: Record<string, string> =
    error.httpStatus === 503
      ? { "Retry-After": String(error.retryAfterSeconds) }
      : { "WWW-Authenticate": challenges.join(", ") };
  return Response.json({ error: error.code, error_description: error.message }, { status: error.httpStatus, headers });
}
