export const BUILT_IN_SCOPES = [
  "agents:read",
  "agents:write",
  "tokens:read",
  "tokens:delegate",
  "audit:read",
  "access:request",
  "access:approve",
  "org:admin",
] as const;

export const ADMIN_SCOPE = "org:admin";

/** Asks for an ID token. Every agent may have it, and it allows nothing. */
export const OPENID_SCOPE = "openid";

export function isDelegable(scope: string): boolean {
  return scope !== ADMIN_SCOPE && scope !== "access:approve" && scope !== OPENID_SCOPE;
}

const builtIn = new Set<string>(BUILT_IN_SCOPES);

export function isBuiltInScope(scope: string): boolean {
  return builtIn.has(scope);
}

/** RFC 6749 §3.3: a list separated by spaces, in which order and repeats mean nothing. */
export function splitScope(scope: string): string[] {
  return [...new Set(scope.split(" ").filter(Boolean))];
}
