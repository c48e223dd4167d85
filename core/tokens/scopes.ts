export const BUILT_IN_SCOPES = [
  "agents:read",
  "agents:write",
  "tokens:read",
  "tokens:delegate",
  "audit:read",
  "access:request",
  "access:approve",
  "org:admin",
  "approvals:request",
] as const;

export const ADMIN_SCOPE = "org:admin";

/** Lets an agent ask a person for approval. It is newer than some resources' own scopes of the same name. */
export const APPROVALS_SCOPE = "approvals:request";

/** Asks for an ID token. Every agent may have it, and it allows nothing. */
export const OPENID_SCOPE = "openid";

export function isDelegable(scope: string): boolean {
  return scope !== ADMIN_SCOPE && scope !== "access:approve" && scope !== OPENID_SCOPE;
}

const builtIn = new Set<string>(BUILT_IN_SCOPES);

export function isBuiltInScope(scope: string): boolean {
  return builtIn.has(scope);
}

/** Whether it is built in for this holder, and not a resource's scope of the same name. */
export function isBuiltInFor(holder: { hasBuiltInApprovalsScope?: boolean } | undefined, scope: string): boolean {
  return isBuiltInScope(scope) && (scope !== APPROVALS_SCOPE || holder?.hasBuiltInApprovalsScope === true);
}

/** Whether no resource can have a scope of this name, however old it is. */
export function isOnlyBuiltIn(scope: string): boolean {
  return isBuiltInFor(undefined, scope);
}

/** RFC 6749 §3.3: a list separated by spaces, in which order and repeats mean nothing. */
export function splitScope(scope: string): string[] {
  return [...new Set(scope.split(" ").filter(Boolean))];
}

/** OpenID Connect Core §5.4. A client may ask any person for these, and they allow nothing but learning who that is. */
export const IDENTITY_SCOPES = [OPENID_SCOPE, "email", "profile"];

/** Clients ask for it out of habit. They get a refresh token either way. */
export const OFFLINE_SCOPE = "offline_access";

/** For the consent page. */
const SCOPE_DESCRIPTIONS: Record<(typeof BUILT_IN_SCOPES)[number] | "openid" | "email" | "profile", string> = {
  openid: "Know which person you are",
  email: "See your email address",
  profile: "See your name",
  "agents:read": "See the organization's agents and resources",
  "agents:write": "Register, change and stop agents",
  "tokens:read": "Check the organization's tokens",
  "tokens:delegate": "Let agents act for you",
  "audit:read": "Read the audit log",
  "access:request": "Let agents ask for stored secrets in your name",
  "access:approve": "Approve and deny requests for stored secrets",
  "approvals:request": "Ask people to approve an action",
  "org:admin": "Administer the whole organization",
};

/** `own` is what a resource says of its scopes. */
export function describeScopes(
  scopes: string[],
  own: Record<string, string> = {},
): { name: string; description: string | null }[] {
  const descriptions = new Map(Object.entries({ ...SCOPE_DESCRIPTIONS, ...own }));
  return scopes.map((name) => ({ name, description: descriptions.get(name) ?? null }));
}
