// One refresh at a time for each account, since at many providers a refresh token works once.
import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import { describeError, log } from "../../../core/log.ts";
import { ProviderFailure, type ProviderTokens } from "../../../core/providers/answers.ts";
import { refreshTokens } from "../../../core/providers/client.ts";
import { openTokens, sealTokens } from "../../../core/providers/sealed-tokens.ts";
import { MINUTE, SECOND } from "../../../core/time.ts";
import type { State } from "../state.ts";
import type { ConnectedAccount } from "../store/connected-accounts.ts";
import { recordAccountEvent, retire } from "./disconnecting.ts";

/** For a token that can be refreshed, and whose provider does not say how long it lives. */
const ASSUMED_LIFETIME_MS = 15 * MINUTE;

/** An agent gets a token with this long left, or with a quarter of its life if that is less. */
const MARGIN_MS = MINUTE;

export function timesOf(tokens: ProviderTokens): Pick<ConnectedAccount, "expiresAt" | "freshUntil"> {
  const lifetime = tokens.lifetimeMs ?? (tokens.refreshToken ? ASSUMED_LIFETIME_MS : undefined);
  if (lifetime === undefined) return { expiresAt: null, freshUntil: null };
  const fresh = Math.max(SECOND, lifetime - Math.min(MARGIN_MS, lifetime / 4));
  return { expiresAt: Date.now() + lifetime, freshUntil: Date.now() + fresh };
}

/** Undefined if it has been disconnected or connected again. */
function reread({ accounts }: State, { accountId, connectionId }: ConnectedAccount): ConnectedAccount | undefined {
  const account = accounts.find(accountId);
  return account?.connectionId === connectionId ? account : undefined;
}

async function refresh(state: State, account: ConnectedAccount, provider: ProviderRecord): Promise<void> {
  const { config, accounts, commit } = state;
  const { refreshToken } = await openTokens(config, account, account.tokens);
  if (!refreshToken || !reread(state, account)) return;
  const answer = await refreshTokens(config, provider, refreshToken);
  if (answer === "dead") {
    return commit.now(() => {
      const current = reread(state, account);
      if (!current) return;
      accounts.put({ ...current, isDead: true });
      recordAccountEvent(state, account, provider, { action: "account.expired" });
    });
  }
  const tokens = await sealTokens(config, account, answer);
  // The runtime holds every answer until this is durable, so no agent has the access token before then.
  commit.now(() => {
    const current = reread(state, account);
    if (current) accounts.put({ ...current, tokens, ...timesOf(answer), scopes: answer.scopes ?? current.scopes });
    else retire(state, account, provider, tokens);
  });
}

async function tryRefresh(state: State, account: ConnectedAccount, provider: ProviderRecord): Promise<void> {
  const { providerCalls } = state;
  try {
    await providerCalls.inTurn(provider, () => refresh(state, account, provider));
    providerCalls.failures.delete(account.connectionId);
  } catch (error) {
    const isProviders = error instanceof ProviderFailure;
    const { organizationId } = state.writer;
    if (!isProviders) log({ level: "error", event: "account.failed", organizationId, reason: describeError(error) });
    providerCalls.noteFailure(account.connectionId, isProviders ? error.message : "could not be asked");
  }
}

export function isRefreshDue({ providerCalls }: State, account: ConnectedAccount): boolean {
  const { freshUntil, tokens, connectionId } = account;
  if (freshUntil === null || !tokens.refreshToken) return false;
  return Math.max(freshUntil, providerCalls.failures.get(connectionId)?.pausedUntil ?? 0) <= Date.now();
}

/** Starts a refresh, or joins the one that is under way. It never rejects, and goes on when its callers have left. */
export function shareRefresh(state: State, account: ConnectedAccount, provider: ProviderRecord): Promise<void> {
  const { refreshes } = state.providerCalls;
  let shared = refreshes.get(account.connectionId);
  if (!shared) {
    shared = tryRefresh(state, account, provider).finally(() => refreshes.delete(account.connectionId));
    refreshes.set(account.connectionId, shared);
    state.ctx.waitUntil(shared);
  }
  return shared;
}
