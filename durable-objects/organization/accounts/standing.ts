// Whether an account can be used, and how accounts and providers are shown.
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import type { AccountQuery, AccountSummary, NamedAgent, ProviderOffer } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { ConnectedAccount } from "../store/connected-accounts.ts";

export function hasExpired({ expiresAt }: ConnectedAccount): boolean {
  return expiresAt !== null && expiresAt <= Date.now();
}

/** Why the person must connect the account again, if they must. */
export function problemOf(account: ConnectedAccount, provider: ProviderRecord): string | undefined {
  if (account.isDead || (hasExpired(account) && !account.tokens.refreshToken))
    return "The provider has ended the person's connection";
  // A provider's token cannot be narrowed here, so one that is wider than the admin now allows is not handed over.
  if (account.askedScopes.some((scope) => !provider.scopes.includes(scope)))
    return "The account was connected with a scope that an admin has since removed";
  return undefined;
}

function nameAgent({ directory }: State, agentId: string): NamedAgent {
  const profile = directory.agent(agentId)?.record.profile;
  return { agentId, name: profile?.name ?? null, email: profile?.email ?? agentId };
}

export function offerOf(state: State, provider: ProviderRecord): ProviderOffer {
  const { providerId, name, identifier, scopes, revision, agentIds } = provider;
  const inService = agentIds.filter((agentId) => state.directory.agent(agentId)?.record.status !== "decommissioned");
  return {
    ...{ providerId, name, identifier, scopes },
    host: new URL(provider.authorizationEndpoint).host,
    tokenHost: new URL(provider.tokenEndpoint).host,
    revocationHost: URL.parse(provider.revocationEndpoint ?? "")?.host,
    agents: inService.map((agentId) => nameAgent(state, agentId)),
    version: sha256Hex(JSON.stringify([revision, scopes, agentIds])),
  };
}

export function summarize(state: State, account: ConnectedAccount): AccountSummary {
  const { accountId, providerId, personId, scopes, connectedAt } = account;
  const provider = state.providers.find(providerId);
  if (!provider) throw new Error("A connected account has outlasted its provider");
  return {
    ...{ accountId, providerId, providerName: provider.name, identifier: provider.identifier, personId },
    ...{ status: problemOf(account, provider) ? "needs_connecting" : "connected", scopes, connectedAt },
    agentIds: account.agentIds.filter((agentId) => provider.agentIds.includes(agentId)),
    usedBy: Object.entries(account.uses)
      .map(([agentId, lastUsedAt]) => ({ ...nameAgent(state, agentId), lastUsedAt }))
      .sort((a, b) => b.lastUsedAt - a.lastUsedAt),
  };
}

export function listAccounts(state: State, query: AccountQuery): { accounts: AccountSummary[]; total: number } {
  const { accounts, total } = state.accounts.list(query);
  return { accounts: accounts.map((account) => summarize(state, account)), total };
}
