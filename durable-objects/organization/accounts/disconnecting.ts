// An account ends here at once. Its tokens are revoked at the provider afterwards, by revoking.ts.
import { NO_ORIGIN, type EventDraft } from "../../../core/audit/events.ts";
import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import { personParty } from "../../../core/people/parties.ts";
import type { SealedTokens, TokensOwner } from "../../../core/providers/sealed-tokens.ts";
import type { Actor } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { ConnectedAccount } from "../store/connected-accounts.ts";

export type AccountEnding =
  "disconnected" | "person_removed" | "person_recovered" | "provider_changed" | "provider_deleted" | "rebuilt";

type AccountName = TokensOwner & { accountId: string };

const SYSTEM: Actor = { actorId: "system", origin: NO_ORIGIN };
const READ_AT_ONCE = 200;

export function recordAccountEvent(
  { journal }: State,
  { accountId, personId }: AccountName,
  { providerId, identifier }: ProviderRecord,
  event: Pick<EventDraft, "action"> & Partial<Pick<EventDraft, "outcome" | "metadata">>,
  { actorId, origin } = SYSTEM,
): void {
  const metadata = { accountId, providerId, resource: identifier, ...event.metadata };
  journal.append({ outcome: "success", agentId: personParty(personId), actorId, ...origin, ...event, metadata });
}

/**
 * For tokens that will not be used again. While their account is connected they are only held: at Google and others,
 * revoking an old token ends the new ones too.
 */
export function retire(state: State, name: AccountName, provider: ProviderRecord, tokens: SealedTokens): void {
  if (provider.revocationEndpoint === null) return;
  const { accountId, providerId, personId } = name;
  const dueAt = state.accounts.find(accountId) ? null : Date.now();
  state.retiredTokens.add({ accountId, providerId, personId, provider, tokens }, dueAt);
  state.alarm.wakeBy(dueAt ?? Infinity);
}

/** Must run in a transaction. */
export function disconnect(state: State, accounts: ConnectedAccount[], reason: AccountEnding, actor?: Actor): void {
  for (const account of accounts) {
    const provider = state.providers.find(account.providerId);
    state.accounts.remove(account);
    state.providerCalls.failures.delete(account.connectionId);
    if (!provider) continue;
    state.retiredTokens.release(account.accountId, Date.now());
    retire(state, account, provider, account.tokens);
    recordAccountEvent(state, account, provider, { action: "account.disconnected", metadata: { reason } }, actor);
  }
}

function disconnectAllAt(state: State, providerId: string, reason: AccountEnding): void {
  for (let some; (some = state.accounts.at(providerId, READ_AT_ONCE)).length > 0;) disconnect(state, some, reason);
}

/** Otherwise an admin could point the token endpoint at a server of their own, and be sent every refresh token. */
export function putProvider(state: State, record: ProviderRecord): void {
  const { providerId, revision } = record;
  if (state.providers.find(providerId)?.revision !== revision) disconnectAllAt(state, providerId, "provider_changed");
  state.providers.put(record);
}

export function removeProvider(state: State, providerId: string, reason: AccountEnding): void {
  disconnectAllAt(state, providerId, reason);
  state.providers.remove(providerId);
}
