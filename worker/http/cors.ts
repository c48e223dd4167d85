import type { Config } from "../../core/config.ts";

const EXPOSED =
  "X-Request-Id, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset, Retry-After, WWW-Authenticate, X-Truncated";

export const PREFLIGHT_HEADERS = {
  "Access-Control-Allow-Methods": "GET, POST, PUT, PATCH, DELETE",
  "Access-Control-Allow-Headers": "Authorization, Content-Type, DPoP",
  "Access-Control-Max-Age": "7200",
};

export function addCorsHeaders(headers: Record<string, string>, request: Request, { CORS_ORIGIN }: Config): void {
  const origin = request.headers.get("Origin");
  // Also without an Origin, since a cache may give this answer to a browser later.
  if (CORS_ORIGIN.includes("*")) headers["Access-Control-Allow-Origin"] = "*";
  else {
    headers["Vary"] = "Origin";
    if (origin !== null && CORS_ORIGIN.includes(origin)) headers["Access-Control-Allow-Origin"] = origin;
  }
  if (origin !== null) headers["Access-Control-Expose-Headers"] = EXPOSED;
}
