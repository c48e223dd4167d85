import { SECRET_JOBS_DUE, type Effect } from "../../../core/database/object-records.ts";
import { setWebhook } from "../journal/subscribers.ts";
import { ORGANIZATION_SUBJECT } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { noteSecretJobsDue } from "../upkeep/secret-jobs.ts";

export function applyEffect(state: State, effect: Effect): void {
  const { ctx, directory, resources, partners, revocations } = state;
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
      return resources.remove(effect.identifierKey);
    case "resource-tokens-ended":
      return revocations.add("resource", effect.identifier);
    case "trust-rule":
      return directory.putRule(effect.record);
    case "trust-rule-removed":
      return directory.removeRule(effect.agentId, effect.ruleId);
    case "partner":
      return partners.put(effect.record);
    case "partner-removed":
      return partners.remove(effect.issuer);
    case "partner-tokens-ended":
      return revocations.add("partner", effect.partnerId);
    case "webhook":
      return setWebhook(ctx.storage.sql, effect.webhookId, effect.active);
    case SECRET_JOBS_DUE.type:
      return noteSecretJobsDue(state, effect.watchUntil);
    case "agent-tokens-ended":
      return revocations.add("agent", effect.agentId);
    case "all-tokens-ended":
      return revocations.add("organization", ORGANIZATION_SUBJECT);
  }
}
