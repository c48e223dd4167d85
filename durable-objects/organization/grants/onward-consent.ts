// Where the servers behind a resource may go on to, for one person. Consent records it, and exchanges stay within it.
import type { ResourceRecord } from "../../../core/database/object-records.ts";
import { DEEPEST_DELEGATION, type OnwardCall, type Person, type PersonGrant } from "../protocol/index.ts";
import type { State } from "../state.ts";

/** No person can judge a longer list. What is left off is not consented to, and the nearest calls come first. */
const MOST_SHOWN = 40;

/** The calls that this resource's own agent could make for the person now. */
export function directCalls(state: State, { access }: Person, from: ResourceRecord): OnwardCall[] {
  const held = (from.agentId && state.directory.agent(from.agentId)?.record.scopes) || [];
  return (from.mayCall ?? []).flatMap((identifier) => {
    const to = state.resources.find(identifier);
    const scopes = to?.scopes.filter((scope) => access.scopes.includes(scope) && held.includes(scope)) ?? [];
    return to && scopes.length > 0 ? [{ from: from.identifier, resource: to.identifier, scopes }] : [];
  });
}

/** Those calls, and the ones that the servers which they reach could make in turn. */
export function reachableCalls(state: State, person: Person, start: ResourceRecord): OnwardCall[] {
  const calls: OnwardCall[] = [];
  const depths = new Map([[start.identifier, 0]]);
  // A map's iterator also visits the entries that are added on the way.
  for (const [identifier, depth] of depths) {
    const from = state.resources.find(identifier);
    if (!from || depth >= DEEPEST_DELEGATION || calls.length >= MOST_SHOWN) break;
    for (const call of directCalls(state, person, from)) {
      // A way back would let the server's own chain return with scopes that the client was not given.
      if (call.resource === start.identifier) continue;
      calls.push(call);
      if (!depths.has(call.resource)) depths.set(call.resource, depth + 1);
    }
  }
  return calls.slice(0, MOST_SHOWN);
}

export function scopesOfCall(calls: OnwardCall[] | undefined, { from, resource }: OnwardCall): string[] {
  return calls?.find((call) => call.from === from && call.resource === resource)?.scopes ?? [];
}

export function isWithin(calls: OnwardCall[] | undefined, call: OnwardCall): boolean {
  const allowed = scopesOfCall(calls, call);
  return call.scopes.every((scope) => allowed.includes(scope));
}

/** What is taken out of a grant needs a new consent, also if an admin brings it back. */
export function narrowOnward(grant: PersonGrant, keeps: (call: OnwardCall, scope: string) => boolean): PersonGrant {
  if (grant.onward?.every((call) => call.scopes.every((scope) => keeps(call, scope))) ?? true) return grant;
  const onward = grant.onward?.map((call) => ({ ...call, scopes: call.scopes.filter((scope) => keeps(call, scope)) }));
  return { ...grant, onward: onward?.filter(({ scopes }) => scopes.length > 0) };
}

/** After a resource has lost a scope or an entry of `mayCall`, or has been deleted. */
export function dropImpossibleCalls({ grants, resources }: State): void {
  const isPossible = ({ from, resource }: OnwardCall, scope: string): boolean =>
    resources.find(from)?.mayCall?.includes(resource) === true &&
    resources.find(resource)?.scopes.includes(scope) === true;
  for (const grant of grants.withOnwardCalls()) {
    const narrowed = narrowOnward(grant, isPossible);
    if (narrowed !== grant) grants.put(narrowed, Date.now());
  }
}
