// A person connects an account. Only their own session can begin that, and only the same session can finish it.
import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import { personParty } from "../../../core/people/parties.ts";
import { redirectUriOf } from "../../../core/providers/addresses.ts";
import { ProviderFailure, type ProviderTokens } from "../../../core/providers/answers.ts";
import { authorizationUrl, redeemCode, type Flow } from "../../../core/providers/client.ts";
import { sealTokens, type SealedTokens } from "../../../core/providers/sealed-tokens.ts";
import { sessionLogin } from "../admission/login.ts";
import { refuseOverBacklog } from "../limits/backlog.ts";
import { metered } from "../limits/metering.ts";
import { sessionRate } from "../limits/rates.ts";
import { findSignedIn } from "../people/sessions.ts";
import type { AccountSummary, Answer, ConnectAnswer, ConnectRequest, ConnectReview } from "../protocol/index.ts";
import type { Person } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { recordAccountEvent, retire } from "./disconnecting.ts";
import { timesOf } from "./refreshing.ts";
import { offerOf, summarize } from "./standing.ts";

interface Connecting {
  person: Person;
  sessionId: string;
  provider: ProviderRecord;
}

function check(state: State, { sessionDigest, personId, providerId, version }: ConnectRequest): Answer<Connecting> {
  const signedIn = findSignedIn(state, sessionDigest);
  if (!signedIn) return { ok: false, reason: "not_signed_in" };
  const { person, session } = signedIn;
  // A link that was forwarded would connect the account of someone who never meant to.
  if (personId !== undefined && personId !== person.personId) return { ok: false, reason: "link_for_another" };
  const provider = state.providers.find(providerId);
  if (!provider) return { ok: false, reason: "unknown_provider" };
  if (version !== undefined && version !== offerOf(state, provider).version)
    return { ok: false, reason: "connect_outdated" };
  return { ok: true, person, sessionId: session.sessionId, provider };
}

/** Each session has a rate of its own for this, so no one can flood a provider with made-up codes. */
function admitStep(state: State, request: ConnectRequest): Answer<Connecting> {
  const checked = check(state, request);
  if (!checked.ok) return checked;
  const { person, sessionId } = checked;
  return metered<Connecting>(
    state,
    sessionLogin(person, sessionId, request.origin),
    (now) => sessionRate(state, `${sessionId} accounts`, now),
    () => checked,
  );
}

export async function reviewConnecting(state: State, request: ConnectRequest): Promise<Answer<ConnectReview>> {
  const admitted = admitStep(state, request);
  await state.commit.soon();
  if (!admitted.ok) return admitted;
  const { personId, email, name } = admitted.person;
  return {
    ok: true,
    organizationName: state.directory.organization?.name,
    person: { personId, email, name },
    offer: offerOf(state, admitted.provider),
    isConnected: state.accounts.findOf({ personId, providerId: request.providerId }) !== undefined,
  };
}

export async function beginConnecting(
  state: State,
  request: ConnectRequest,
  flow: Flow,
): Promise<Answer<{ url: string }>> {
  const admitted = admitStep(state, request);
  await state.commit.soon();
  if (!admitted.ok) return admitted;
  const { provider } = admitted;
  if (provider.sealedClientSecret === null) return { ok: false, reason: "provider_lacks_secret" };
  const redirectUri = redirectUriOf(state.config, state.writer.organizationId, provider.providerId);
  return { ok: true, url: await authorizationUrl(provider, redirectUri, flow) };
}

/** The session or the provider may have ended while the provider was asked. The tokens are then revoked there. */
function save(
  state: State,
  request: ConnectAnswer,
  { person: { personId }, provider }: Connecting,
  answer: ProviderTokens,
  tokens: SealedTokens,
): Answer<{ account: AccountSummary }> {
  const { providerId, agentIds, scopes: askedScopes } = provider;
  const earlier = state.accounts.findOf({ personId, providerId });
  const name = { accountId: earlier?.accountId ?? crypto.randomUUID(), providerId, personId };
  const checked = check(state, request);
  if (!checked.ok) {
    retire(state, name, provider, tokens);
    return checked;
  }
  if (earlier) retire(state, name, checked.provider, earlier.tokens);
  const scopes = answer.scopes ?? askedScopes;
  const account = {
    ...{ ...name, connectionId: crypto.randomUUID(), agentIds, askedScopes, scopes, tokens, ...timesOf(answer) },
    ...{ connectedAt: Date.now(), uses: earlier?.uses ?? {} },
  };
  state.accounts.put(account);
  const actor = { actorId: personParty(personId), origin: request.origin };
  recordAccountEvent(state, name, provider, { action: "account.connected", metadata: { scopes, agentIds } }, actor);
  return { ok: true, account: summarize(state, account) };
}

export async function finishConnecting(
  state: State,
  request: ConnectAnswer,
): Promise<Answer<{ account: AccountSummary }>> {
  const { config, replayIds, commit } = state;
  const { flow } = request;
  if (replayIds.isSpent(flow.use)) return { ok: false, reason: "connect_outdated" };
  const admitted = refuseOverBacklog(state) ?? admitStep(state, request);
  if (!admitted.ok) return admitted;
  // RFC 6749 §4.1.2: a provider that sees a code twice may revoke what it gave for it.
  commit.now(() => replayIds.spend([flow.use]));
  const { provider, person } = admitted;
  const { providerId } = provider;
  // Or connecting and disconnecting in turn would fill the object while the provider takes no revocations.
  if (state.retiredTokens.isBehindWith({ providerId, personId: person.personId }))
    return { ok: false, reason: "provider_unavailable", problem: "has yet to revoke this person's earlier tokens" };
  const redirectUri = redirectUriOf(config, state.writer.organizationId, providerId);
  try {
    return await state.providerCalls.inTurn(provider, async () => {
      const answer = await redeemCode(
        config,
        provider,
        { redirectUri, query: new URLSearchParams(request.query) },
        flow,
      );
      const tokens = await sealTokens(config, { providerId, personId: person.personId }, answer);
      return commit.now(() => save(state, request, admitted, answer, tokens));
    });
  } catch (error) {
    if (!(error instanceof ProviderFailure)) throw error;
    return { ok: false, reason: error.code ? "provider_refused" : "provider_unavailable", problem: error.message };
  }
}
