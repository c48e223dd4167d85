// A listed agent exchanges a person's token for their access token at a provider (RFC 8693).
import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import { personParty } from "../../../core/people/parties.ts";
import { connectUrlOf } from "../../../core/providers/addresses.ts";
import { MINUTE, SECOND, within } from "../../../core/time.ts";
import { unprovenActorsOf, unprovenNote } from "../../../core/tokens/delegation-chains.ts";
import type { Login } from "../admission/login.ts";
import { personOfToken, runsResourceOf } from "../admission/onward.ts";
import { isApprovedToken } from "../approvals/collecting.ts";
import { isJournalFull, refuseOverBacklog } from "../limits/backlog.ts";
import type { Meter } from "../limits/metering.ts";
import { ordinaryRate } from "../limits/rates.ts";
import type { Answer, GrantRequest, HandOver, Refusal, TokenRequest } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { ConnectedAccount } from "../store/connected-accounts.ts";
import { isRefreshDue, shareRefresh } from "./refreshing.ts";
import { hasExpired, problemOf } from "./standing.ts";

const LONGEST_WAIT_MS = 5 * SECOND;

/** Each hand-over has its event. Noting each in the account too would be a billed write more. */
const USE_NOTED_EVERY_MS = MINUTE;

type Exchange = Extract<GrantRequest, { type: "token_exchange" | "keyless_exchange" }>;

export interface AccountRequest extends TokenRequest {
  grant: Exchange;
  provider: ProviderRecord;
}

/** Undefined unless it is an exchange that names a provider. */
export function asAccountRequest({ providers }: State, request: TokenRequest): AccountRequest | undefined {
  const { grant, resources = [] } = request;
  if (grant.type !== "token_exchange" && grant.type !== "keyless_exchange") return undefined;
  const [provider] = resources.flatMap((identifier) => providers.findByIdentifier(identifier) ?? []);
  return provider && { ...request, grant, provider };
}

/** The server that the token was sent to does not have its key, so only a holder needs that. */
function refuseUnentitled(state: State, agentId: string, { type, subject }: Exchange): Refusal | undefined {
  if (isApprovedToken(state, subject)) return { ok: false, reason: "grant_refused" };
  if (runsResourceOf(state, agentId, subject)) return undefined;
  if (subject.agentId !== agentId || unprovenActorsOf(subject).includes(agentId))
    return { ok: false, reason: "subject_not_for_account" };
  return type === "keyless_exchange" ? { ok: false, reason: "subject_without_its_key" } : undefined;
}

/** It changes nothing, and so can be asked both before and after a wait. */
function findAccount(state: State, request: AccountRequest): Answer<{ account: ConnectedAccount }> {
  const { grant, provider, resources = [], scopes, proof } = request;
  const { providerId } = provider;
  if (!provider.agentIds.includes(proof.agentId)) return { ok: false, reason: "agent_not_listed" };
  if (resources.length > 1) return { ok: false, reason: "provider_not_alone" };
  if (grant.actor && !state.revocations.isLive(grant.actor)) return { ok: false, reason: "actor_revoked" };
  if (!state.revocations.isLive(grant.subject)) return { ok: false, reason: "subject_revoked" };
  const personId = personOfToken(state, grant.subject)?.personId;
  if (personId === undefined) return { ok: false, reason: "subject_not_for_account" };
  // An admin names a partner's keys, and so could sign an ID-JAG for anyone.
  if (state.grants.find(grant.subject.ancestors?.[0] ?? "")?.partnerId)
    return { ok: false, reason: "subject_from_id_jag" };
  const refusal = refuseUnentitled(state, proof.agentId, grant);
  if (refusal) return refusal;
  const unknown = scopes.find((scope) => !provider.scopes.includes(scope));
  if (unknown !== undefined) return { ok: false, reason: "unknown_scope", scope: unknown };

  const mustConnect = (problem: string): Refusal => {
    const uri = connectUrlOf(state.config, state.writer.organizationId, providerId, personId);
    return { ok: false, reason: "interaction_required", problem, uri };
  };
  const account = state.accounts.findOf({ personId, providerId });
  if (!account) return mustConnect("The person has not connected an account");
  const problem = problemOf(account, provider);
  if (problem) return mustConnect(problem);
  if (!account.agentIds.includes(proof.agentId)) return mustConnect("The person has not yet agreed to this agent");
  if (scopes.some((scope) => !account.askedScopes.includes(scope)))
    return mustConnect("The person has not yet agreed to a scope that was asked for");
  return { ok: true, account };
}

/** If the request could be granted but for an access token that is too old: what gets a new one. */
export function refreshNeededBy(state: State, tokenRequest: TokenRequest): (() => Promise<unknown>) | undefined {
  const request = asAccountRequest(state, tokenRequest);
  const found = request && findAccount(state, request);
  if (!request || !found?.ok || !isRefreshDue(state, found.account) || isJournalFull(state)) return undefined;
  const rate = ordinaryRate(state, { agentId: request.proof.agentId, isDelegated: false }, Date.now());
  if (rate.status?.remaining === 0) return undefined;
  return () => within(LONGEST_WAIT_MS, shareRefresh(state, found.account, request.provider));
}

/** It checks everything afresh, since anything may have ended during a refresh. The person pays, as for any derived token. */
export function handOver(state: State, login: Login, request: AccountRequest, meter: Meter): Answer<HandOver> {
  const found = findAccount(state, request);
  if (!found.ok) return found;
  const { account } = found;
  const { accountId, providerId, personId, expiresAt, uses } = account;
  const { actorId } = login;
  const overBacklog = refuseOverBacklog(state);
  if (overBacklog) return overBacklog;
  if (hasExpired(account)) {
    const problem = state.providerCalls.failures.get(account.connectionId)?.problem ?? "did not answer in time";
    return { ok: false, reason: "provider_unavailable", problem };
  }
  const person = personParty(personId);
  const overQuota = meter.chargeToken({ agentId: person, isDelegated: true }, false);
  if (overQuota) return overQuota;

  if (meter.now - (uses[actorId] ?? 0) >= USE_NOTED_EVERY_MS)
    state.accounts.put({ ...account, uses: { ...uses, [actorId]: meter.now } });
  const { subject } = request.grant;
  const above = subject.chain ?? [subject.agentId];
  const chain = above.at(-1) === actorId ? above : [...above, actorId];
  const unprovenActors = unprovenActorsOf(subject).filter((agentId) => agentId !== actorId);
  const scope = account.scopes.join(" ");
  state.journal.append({
    ...{ action: "account.used", outcome: "success", agentId: actorId, actorId, ...login.origin },
    metadata: {
      ...{ accountId, providerId, resource: request.provider.identifier, scope, person, parentJti: subject.jti },
      ...{ chain, ...unprovenNote({ agentId: actorId, chain, unprovenActors }), ...login.means },
      expiresAt: expiresAt === null ? null : new Date(expiresAt).toISOString(),
    },
  });
  const { organizationId } = state.writer;
  const sealedAccessToken = account.tokens.accessToken;
  return { ok: true, organizationId, providerId, personId, sealedAccessToken, scope, expiresAt };
}
