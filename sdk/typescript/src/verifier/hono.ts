import type { MiddlewareHandler } from "hono";
import type { VerifiedAgent } from "./claims.ts";
import type { Requirement } from "./requirements.ts";
import type { Verifier } from "./verifier.ts";

export * from "./index.ts";

/** Lets a request through if its token has all of these scopes and approvals, with the caller as `c.var.agent`. */
export function protect(
  verifier: Verifier,
  ...requirements: Requirement[]
): MiddlewareHandler<{ Variables: { agent: VerifiedAgent } }> {
  return async (context, next) => {
    const outcome = await verifier.authenticate(context.req.raw, requirements);
    if (outcome instanceof Response) return outcome;
    context.set("agent", outcome);
    return next();
  };
}

/** Serves the RFC 9728 metadata, for an app in which `protect` does not see every path. */
export function resourceMetadata(verifier: Verifier): MiddlewareHandler {
  return async (context, next) => (verifier.isMetadataRequest(context.req.raw) ? verifier.metadataResponse() : next());
}
