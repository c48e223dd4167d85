// What a person can give to a client: what was asked for, is in their scopes, and belongs to the resource.
import type { Client } from "../../../core/clients/clients.ts";
import { allowsClient, OPEN_POLICY } from "../../../core/clients/policy.ts";
import type { ResourceRecord } from "../../../core/database/object-records.ts";
import { personParty } from "../../../core/people/parties.ts";
import { ROLE_SCOPES } from "../../../core/people/roles.ts";
import { DAY } from "../../../core/time.ts";
import {
  APPROVALS_SCOPE,
  IDENTITY_SCOPES,
  isBuiltInScope,
  OFFLINE_SCOPE,
  OPENID_SCOPE,
} from "../../../core/tokens/scopes.ts";
import type { Actor, Answer, Person, PersonGrant, ShownResource } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { endGrants } from "./ending.ts";
import { isWithin } from "./onward-consent.ts";

/** Some clients register anew at each connection, so beyond this the least recently used give way. */
const MOST_GRANTS = 200;

/** Some clients ask for all that the server's metadata lists, which says nothing about any resource. */
const isAboutNoResource = (scope: string): boolean =>
  IDENTITY_SCOPES.includes(scope) || scope === OFFLINE_SCOPE || isBuiltInScope(scope);

export function isAllowedClient({ directory }: State, client: Client, redirectHosts: string[]): boolean {
  if (client.kind === "agent" && directory.agent(client.clientId)?.record.status !== "active") return false;
  return allowsClient(directory.organization?.clientPolicy ?? OPEN_POLICY, client, redirectHosts);
}

/** Without `resource`, it is the only one that has all of the scopes. With no such scope either, it is this API. */
export function chooseResource(
  { resources }: State,
  identifier: string | undefined,
  asked: string[],
): Answer<{ resource: ResourceRecord | undefined }> {
  if (identifier !== undefined) {
    const resource = resources.find(identifier);
    return resource ? { ok: true, resource } : { ok: false, reason: "unknown_resource", resource: identifier };
  }
  const wanted = asked.filter(
    (scope) => !isAboutNoResource(scope) || (scope === APPROVALS_SCOPE && resources.hasScope(scope)),
  );
  const [resource, rival] = wanted.length > 0 ? resources.withAll("scopes", wanted) : [];
  return wanted.length === 0 || (resource && !rival)
    ? { ok: true, resource }
    : { ok: false, reason: "resource_required" };
}

export function showResource({ resources }: State, identifier: string): ShownResource {
  const { name, scopeDescriptions = {} } = resources.find(identifier) ?? {};
  return { identifier, name, scopeDescriptions };
}

/** All that the person may hand to this client there, as of now. */
export function scopesAvailable({ access }: Person, client: Client, resource: ResourceRecord | undefined): string[] {
  if (resource) return resource.scopes.filter((scope) => access.scopes.includes(scope));
  return client.kind === "cli" ? ROLE_SCOPES[access.role] : [];
}

/** Whether the scopes say nothing about what may be done there, which is then all that can be given. */
export function namesNoAccess(asked: string[], resource: ResourceRecord | undefined): boolean {
  if (!resource) return !asked.some(isBuiltInScope);
  return !asked.some((scope) => resource.scopes.includes(scope) || !isAboutNoResource(scope));
}

/** A scope that is not known is dropped and not refused, because clients add their own. */
export function offerScopes(
  person: Person,
  client: Client,
  resource: ResourceRecord | undefined,
  asked: string[],
): Answer<{ scopes: string[]; withheld: string[] }> {
  const available = scopesAvailable(person, client, resource);
  const all = resource?.scopes ?? available;
  const wanted = namesNoAccess(asked, resource) ? all : asked.filter((scope) => all.includes(scope));
  const scopes = wanted.filter((scope) => available.includes(scope));
  const identity = asked.includes(OPENID_SCOPE)
    ? IDENTITY_SCOPES.filter((scope) => asked.includes(scope) && !all.includes(scope))
    : [];
  if (resource ? scopes.length === 0 : identity.length === 0 && client.kind !== "cli")
    return { ok: false, reason: wanted.length > 0 ? "person_lacks_scopes" : "nothing_to_grant" };
  return { ok: true, scopes: [...scopes, ...identity], withheld: wanted.filter((scope) => !scopes.includes(scope)) };
}

type GrantKey = Pick<PersonGrant, "personId" | "client" | "resource" | "partnerId">;

export function findGrant(
  { grants }: State,
  { personId, client, resource, partnerId }: GrantKey,
): PersonGrant | undefined {
  return grants
    .of(personId)
    .find(
      (grant) =>
        grant.client.clientId === client.clientId && grant.resource === resource && grant.partnerId === partnerId,
    );
}

export function idleUntil({ config }: State): number {
  return Date.now() + config.REFRESH_IDLE_DAYS * DAY;
}

/** The grant with these scopes and hosts added, or a new one. Nothing is stored yet. */
export function extendGrant(state: State, key: GrantKey, scopes: string[], redirectHosts: string[]): PersonGrant {
  const earlier = findGrant(state, key);
  return {
    ...(earlier ?? { grantId: crypto.randomUUID(), createdAt: Date.now(), lastUsedAt: null }),
    ...key,
    scopes: [...new Set([...(earlier?.scopes ?? []), ...scopes])],
    redirectHosts: [...new Set([...(earlier?.redirectHosts ?? []), ...redirectHosts])],
  };
}

/** It has an event if it is new, or gives more than it did. */
export function saveGrant(state: State, grant: PersonGrant, { actorId, origin }: Actor): void {
  const { grantId, personId, client, resource, scopes, redirectHosts, partnerId, onward = [] } = grant;
  const earlier = state.grants.find(grantId);
  if (!earlier) endGrants(state, state.grants.of(personId).slice(MOST_GRANTS - 1), "too_many");
  state.grants.put(grant, idleUntil(state));
  const isSame = earlier?.scopes.length === scopes.length && earlier.redirectHosts.length === redirectHosts.length;
  if (isSame && onward.every((call) => isWithin(earlier.onward, call))) return;
  const metadata = {
    grantId,
    clientId: client.clientId,
    clientName: client.name,
    resource,
    scopes,
    redirectHosts,
    ...(partnerId && { partnerId }),
    ...(onward.length > 0 && { onward: onward.map((call) => ({ ...call })) }),
  };
  const action = earlier ? "grant.updated" : "grant.created";
  state.journal.append({ action, outcome: "success", agentId: personParty(personId), actorId, ...origin, metadata });
}
