import { SECRET_JOBS_DUE, type Effect } from "../../../core/database/object-records.ts";
import type { SsoRecord } from "../../../core/database/people-records.ts";
import { personParty } from "../../../core/people/parties.ts";
import { accessOf, losesAccess } from "../../../core/people/roles.ts";
import { identifierKey } from "../../../core/tokens/resource-identifiers.ts";
import { putProvider, removeProvider } from "../accounts/disconnecting.ts";
import { endGrants, endTokensOf } from "../grants/ending.ts";
import { isAllowedClient } from "../grants/offers.ts";
import { dropImpossibleCalls } from "../grants/onward-consent.ts";
import { setWebhook } from "../journal/subscribers.ts";
import { endProvidersSessions } from "../people/sso.ts";
import { ORGANIZATION_SUBJECT } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { noteSecretJobsDue } from "../upkeep/secret-jobs.ts";

export function applyEffect(state: State, effect: Effect): void {
  const { ctx, directory, resources, partners, people, sessions, grants, revocations } = state;
  switch (effect.type) {
    case "organization":
      return directory.putOrganization(effect.record);
    case "agent":
      return directory.putAgent(effect.record);
    case "credential":
      return directory.putCredential(effect.record);
    case "credential-removed":
      return directory.removeCredential(effect.agentId, effect.credentialId);
    case "key":
      return directory.putKey(effect.record);
    case "key-removed":
      return directory.removeKey(effect.agentId, effect.keyId);
    case "resource":
      return resources.put(effect.record);
    case "resource-removed":
      endGrants(
        state,
        grants.all().filter(({ resource }) => resource !== null && identifierKey(resource) === effect.identifierKey),
        "resource_deleted",
      );
      return resources.remove(effect.identifierKey);
    case "resource-tokens-ended":
      dropImpossibleCalls(state);
      return revocations.add("resource", effect.identifier);
    case "provider":
      return putProvider(state, effect.record);
    case "provider-removed":
      return removeProvider(state, effect.providerId, "provider_deleted");
    case "trust-rule":
      return directory.putRule(effect.record);
    case "trust-rule-removed":
      return directory.removeRule(effect.agentId, effect.ruleId);
    case "partner":
      return partners.put(effect.record);
    case "partner-removed":
      return partners.remove(effect.issuer);
    case "partner-tokens-ended":
      endGrants(
        state,
        grants.all().filter(({ partnerId }) => partnerId === effect.partnerId),
        "partner_changed",
      );
      return revocations.add("partner", effect.partnerId);
    case "keys-reloaded":
      return state.foreignKeys.reload(effect);
    case "webhook":
      return setWebhook(ctx.storage.sql, effect.webhookId, effect.active);
    case SECRET_JOBS_DUE.type:
      return noteSecretJobsDue(state, effect.watchUntil);
    case "person":
      return people.put(effect.record);
    case "passkey":
      return people.putPasskey(effect.record);
    case "sign-in-link":
      return sessions.addLink(effect.record);
    case "sso":
      return applySsoSetting(state, effect.record ?? undefined);
    case "sso-secret-resealed":
      if (people.sso?.sealedClientSecret === effect.from)
        people.setSso({ ...people.sso, sealedClientSecret: effect.to });
      return;
    case "agent-tokens-ended":
      return endTokensOf(state, effect.agentId);
    case "client-grants-ended":
      return endGrants(state, grants.to(effect.clientId), "client_stopped");
    case "client-policy-changed":
      return endGrants(
        state,
        grants.all().filter(({ client, redirectHosts }) => !isAllowedClient(state, client, redirectHosts)),
        "client_blocked",
      );
    case "all-tokens-ended":
      grants.removeAll();
      sessions.removeAll();
      return revocations.add("organization", ORGANIZATION_SUBJECT);
  }
}

/** What a group gives can shrink with the setting, and the tokens that its members hold must then end. */
function applySsoSetting(state: State, record: SsoRecord | undefined): void {
  const { people } = state;
  if (people.sso?.issuer !== record?.issuer) endProvidersSessions(state);
  const losers = people.inGroups().filter((person) => losesAccess(person.access, accessOf(person, record)));
  people.setSso(record);
  for (const { personId } of losers) endTokensOf(state, personParty(personId));
}
