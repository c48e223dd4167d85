// Who a request is from, once worker/auth/ has established that.
import type { AccessTokenClaims, Unverified } from "../../core/tokens/access-token-claims.ts";
import type { Actor, AdmittedCall } from "../../durable-objects/organization/index.ts";

/** An agent or, where `person` is set, a person. `actor.actorId` names either. */
export interface AgentCaller extends AdmittedCall {
  type: "agent";
  /** The token's scopes or, with client authentication, all of the agent's. */
  scopes: string[];
  /** All of an agent's scopes, or the resource scopes that a person may hand on. */
  heldScopes: string[];
  /** It holds `org:admin`, which cannot be delegated. */
  isAdmin: boolean;
  /** Undefined with client authentication. */
  token: AccessTokenClaims | undefined;
  actor: Actor;
  /** The token that the route's inline work was to introspect. `isTokenLive` says whether it is live. */
  introspected: AccessTokenClaims | Unverified | undefined;
}

export type Caller = AgentCaller | { type: "operator" };

/** For routes that take no client authentication, where there always is one. */
export function tokenOf({ token }: AgentCaller): AccessTokenClaims {
  if (!token) throw new Error("The caller has no token");
  return token;
}
