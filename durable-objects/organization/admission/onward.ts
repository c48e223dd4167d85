// A server that is called with a person's token must not pass it on. Its agent exchanges it for one for the next API.
import type { ResourceRecord } from "../../../core/database/object-records.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { directCalls, scopesOfCall } from "../grants/onward-consent.ts";
import { findActivePerson } from "../people/active-people.ts";
import type { Answer, OnwardCall, Person, TokenFacts, TokenRequest } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { findTarget, narrowScopes } from "./targets.ts";
import type { Terms } from "./terms.ts";

/** The active person at the start of the token's chain. */
export function personOfToken(state: State, { agentId, chain }: TokenFacts): Person | undefined {
  return findActivePerson(state, personIdOf(chain?.[0] ?? agentId));
}

/** Those of the token's audiences that this agent runs. */
function resourcesRunBy(state: State, agentId: string, { resources = [] }: TokenFacts): ResourceRecord[] {
  return resources.flatMap((each) => state.resources.find(each) ?? []).filter((each) => each.agentId === agentId);
}

export function runsResourceOf(state: State, agentId: string, token: TokenFacts): boolean {
  return resourcesRunBy(state, agentId, token).length > 0;
}

/** Whether the agent asks as the server that the token was sent to, and for somewhere else. */
export function isOnwardCall(state: State, agentId: string, subject: TokenFacts, { resources }: TokenRequest): boolean {
  if (!personIdOf(subject.chain?.[0] ?? subject.agentId) || !runsResourceOf(state, agentId, subject)) return false;
  const isElsewhere = (each: string): boolean =>
    !subject.resources?.includes(state.resources.find(each)?.identifier ?? "");
  return subject.agentId !== agentId || (resources?.some(isElsewhere) ?? false);
}

/** RFC 8693, within the person's scopes, the agent's, and what the consent page showed. */
export function onwardTerms(state: State, agentId: string, subject: TokenFacts, request: TokenRequest): Answer<Terms> {
  const person = personOfToken(state, subject);
  if (!person || !state.revocations.isLive(subject)) return { ok: false, reason: "subject_revoked" };
  const found = findTarget(state, request.resources ?? []);
  if (!found.ok) return found;
  const { target } = found;
  if (target.length === 0) return { ok: false, reason: "resource_required" };

  const sources = resourcesRunBy(state, agentId, subject);
  const possible = sources.flatMap((source) => directCalls(state, person, source));
  const consented = state.grants.find(subject.ancestors?.[0] ?? "")?.onward;
  const withinConsent = (call: OnwardCall): string[] =>
    call.scopes.filter((scope) => scopesOfCall(consented, call).includes(scope));
  const allowedAt = new Map<ResourceRecord, string[]>();
  for (const each of target) {
    const { identifier: resource } = each;
    if (!sources.some(({ mayCall }) => mayCall?.includes(resource)))
      return { ok: false, reason: "resource_not_callable", resource };
    const calls = possible.filter((call) => call.resource === resource);
    if (calls.length === 0) return { ok: false, reason: "no_scope_allowed" };
    const scopes = calls.flatMap(withinConsent);
    if (scopes.length === 0) return { ok: false, reason: "onward_not_consented", resource };
    allowedAt.set(each, scopes);
  }

  // Two resources may call a scope by the same name, and each of them would honour it.
  const isAllowedEverywhere = (scope: string): boolean =>
    [...allowedAt].every(([resource, scopes]) => scopes.includes(scope) || !resource.scopes.includes(scope));
  const allowed = [...new Set([...allowedAt.values()].flat())].filter(isAllowedEverywhere);
  const narrowed = narrowScopes(state, request.scopes, allowed);
  if (!narrowed.ok) return narrowed;
  return {
    ok: true,
    holderId: agentId,
    scopes: narrowed.scopes,
    target,
    jkt: request.possession?.jkt,
    parent: subject,
  };
}
