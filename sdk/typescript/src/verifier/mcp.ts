// Joins the verifier to the MCP server SDK. The types are written out, so that this package does not depend on that one.
import type { VerifiedAgent } from "./claims.ts";
import { scopesToAskFor } from "./refusal.ts";
import type { Verifier } from "./verifier.ts";

/** The MCP SDK's `AuthInfo`. */
export interface McpAuthInfo {
  /** The token's id, and not the token, so that no tool can pass it on to another API. */
  token: string;
  clientId: string;
  scopes: string[];
  expiresAt: number;
  resourceMetadataUrl?: string;
  extra: { personId: string | undefined; agent: VerifiedAgent };
}

export interface McpHandler {
  fetch(request: Request, options: { authInfo: McpAuthInfo }): Response | Promise<Response>;
}

type ScopeChallenge = (context: { authInfo?: { scopes: string[] } }) => { scopes: [string, ...string[]] } | undefined;

export function authInfoOf({ metadataUrl }: Verifier, agent: VerifiedAgent): McpAuthInfo {
  const { claims, clientId, scopes, personId } = agent;
  return {
    token: claims.jti,
    clientId,
    scopes,
    expiresAt: claims.exp,
    ...(metadataUrl && { resourceMetadataUrl: metadataUrl }),
    extra: { personId, agent },
  };
}

/** An ordinary request is over by then, and so costs no second check. */
const RECHECK_AFTER_MS = 1_000;

/** A caller can begin a request before it is stopped, and say what it wants afterwards. */
function withWatchedBody(request: Request, verifier: Verifier, agent: VerifiedAgent): Request {
  if (!request.body || request.bodyUsed) return request;
  let checkedAt = Date.now();
  async function recheck(): Promise<void> {
    if (Math.abs(Date.now() - checkedAt) < RECHECK_AFTER_MS) return;
    checkedAt = Date.now();
    await verifier.recheck(agent);
  }
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, output) => recheck().then(() => output.enqueue(chunk)),
    flush: recheck,
  });
  // Some servers give a stand-in for a Request, which the constructor cannot copy. `cf` is what Workers add.
  const { url, method, headers, signal, cf } = request as Request & { cf?: never };
  const body = request.body.pipeThrough(watch);
  const parts = { method, headers, signal, body, duplex: "half" as const, ...(cf === undefined ? {} : { cf }) };
  return new Request(url, parts);
}

/** Serves the RFC 9728 metadata, and hands a request to the MCP handler if its token has all of these scopes. */
export function protectMcp(
  verifier: Verifier,
  handler: McpHandler,
  ...scopes: string[]
): (request: Request) => Promise<Response> {
  return async (request) => {
    const outcome = await verifier.authenticate(request, scopes);
    if (outcome instanceof Response) return outcome;
    return handler.fetch(withWatchedBody(request, verifier, outcome), { authInfo: authInfoOf(verifier, outcome) });
  };
}

/** A tool's `scopeChallenge`. Unlike the MCP SDK's own, it also names the scopes that the token has, so they are kept. */
export function requireScopes(...needed: [string, ...string[]]): ScopeChallenge {
  return ({ authInfo }) => {
    const held = authInfo?.scopes ?? [];
    if (needed.every((scope) => held.includes(scope))) return undefined;
    const [first = needed[0], ...rest] = scopesToAskFor(needed, held);
    return { scopes: [first, ...rest] };
  };
}
