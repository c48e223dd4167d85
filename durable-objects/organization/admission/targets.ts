import type { ResourceRecord } from "../../../core/database/object-records.ts";
import { isBuiltInScope, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import type { Answer, Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";

/** What a token is for: resources or, if there are none, this API. */
export type Target = ResourceRecord[];

export function findTarget(state: State, identifiers: string[]): Answer<{ target: Target }> {
  const target: Target = [];
  for (const identifier of identifiers) {
    const resource = state.resources.find(identifier);
    if (!resource) return { ok: false, reason: "unknown_resource", resource: identifier };
    if (!target.includes(resource)) target.push(resource);
  }
  return { ok: true, target };
}

export function isResourceScope(target: Target, scope: string): boolean {
  return target.some((resource) => resource.scopes.includes(scope));
}

/** What was asked for and is allowed; all that is allowed if nothing was asked for (RFC 6749 §3.3). */
export function narrowScopes(state: State, asked: string[], allowed: string[]): Answer<{ scopes: string[] }> {
  const isKnown = (scope: string): boolean =>
    allowed.includes(scope) || isBuiltInScope(scope) || scope === OPENID_SCOPE || state.resources.hasScope(scope);
  const unknown = asked.find((scope) => !isKnown(scope));
  if (unknown !== undefined) return { ok: false, reason: "unknown_scope", scope: unknown };
  const scopes = asked.length > 0 ? asked.filter((scope) => allowed.includes(scope)) : allowed;
  return scopes.length > 0 ? { ok: true, scopes } : { ok: false, reason: "no_scope_allowed" };
}

interface Token {
  scopes: string[];
  jkt: string | undefined;
  unprovenActors: string[];
  hasOwnIssuer: boolean;
}

/** A token must be of use to every audience that it names, and meet what each of them requires. */
export function refuseUnfitToken(
  target: Target,
  { scopes, jkt, unprovenActors, hasOwnIssuer }: Token,
): Refusal | undefined {
  for (const { identifier, requireDpop, requireProvenActor, hasSharedIssuer = true, scopes: own } of target) {
    // Under the shared issuer, the audience is all that tells one organization's token from another's.
    if (!hasOwnIssuer && !hasSharedIssuer) return { ok: false, reason: "needs_own_issuer", resource: identifier };
    if (!own.some((scope) => scopes.includes(scope)))
      return { ok: false, reason: "no_scope_for_resource", resource: identifier };
    if (requireDpop && jkt === undefined) return { ok: false, reason: "dpop_required", resource: identifier };
    if (requireProvenActor && unprovenActors.length > 0)
      return { ok: false, reason: "unproven_actor", resource: identifier };
  }
  return undefined;
}
