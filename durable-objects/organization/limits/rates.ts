// Which rate a request counts toward. Stopping an agent has windows of its own, which that agent cannot use up.
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import { shareOf, type Payer } from "../../../core/tokens/delegation-chains.ts";
import type { Login } from "../admission/login.ts";
import type { State } from "../state.ts";
import { limitsOf } from "./quotas.ts";

/** Each is a floor: where the ordinary rate is higher, that applies. */
const PER_MINUTE = { adminStops: 10_000, stops: 1_000, limitedAgentsStops: 100, adminLogins: 600, sessionTokens: 60 };
const CHAIN_CHECKS_PER_MINUTE = 30;
const SIGN_INS_PER_MINUTE = 30;

export interface Rate {
  /** Undefined if there is no limit. */
  status: RateStatus | undefined;
  /** Those that the request is counted in, also without a limit, so that a new limit holds at once. */
  windows: string[];
}

const delegatedWindow = (agentId: string): string => `${agentId} delegated`;

function rateLimitOf(state: State, agentId: string): number {
  const { requestsPerMinute } = limitsOf(state, agentId);
  return Math.min(state.plan.limits.requestsPerMinute ?? Infinity, requestsPerMinute ?? Infinity);
}

function statusOf(state: State, window: string, limit: number, now: number): RateStatus | undefined {
  return limit === Infinity ? undefined : state.usage.rate(window, limit, now);
}

export function ordinaryRate(state: State, payer: Payer, now: number): Rate {
  const { agentId, isDelegated } = payer;
  return {
    status: statusOf(state, agentId, shareOf(payer, rateLimitOf(state, agentId)), now),
    windows: isDelegated ? [agentId, delegatedWindow(agentId)] : [agentId],
  };
}

/** The tighter of the two limits is the one that the caller needs to know about. */
export function chainCheckRate(state: State, payer: Payer, now: number): Rate {
  const { status, windows } = ordinaryRate(state, payer, now);
  const own = state.usage.chainCheckRate(payer.agentId, shareOf(payer, CHAIN_CHECKS_PER_MINUTE), now);
  return { status: status && status.remaining <= own.remaining ? status : own, windows };
}

/** An admin's rate for finding a culprit. It ignores per-agent limits, and what the admin's delegatees have used. */
export function adminReserveRate(state: State, { agentId }: Payer, now: number): Rate {
  const limit = state.plan.limits.requestsPerMinute ?? Infinity;
  const status = statusOf(state, agentId, limit + state.usage.requestsIn(delegatedWindow(agentId), now), now);
  return { status: status && { ...status, limit }, windows: [agentId] };
}

/** Once the ordinary rate is used up, each secret, key and trust rule has a reserve that only its holder can spend. */
export function adminLoginRate(state: State, { payer, proofId }: Login, now: number): Rate {
  const ordinary = ordinaryRate(state, payer, now);
  if (ordinary.status?.remaining !== 0) return ordinary;
  const window = `${proofId} logins`;
  return { status: state.usage.rate(window, PER_MINUTE.adminLogins, now), windows: [window] };
}

/** Apart from the person's rate, so that a stolen token cannot keep a session from getting new ones. */
export function sessionRate(state: State, sessionId: string, now: number): Rate {
  const window = `${sessionId} tokens`;
  return { status: state.usage.rate(window, PER_MINUTE.sessionTokens, now), windows: [window] };
}

/** Each sign-in makes events, a revocation and a new rate for tokens. A thief with one method cannot use up another's. */
export function signInRate(state: State, party: string, method: string, now: number): Rate {
  const window = `${party} ${method} sign-ins`;
  return { status: state.usage.rate(window, SIGN_INS_PER_MINUTE, now), windows: [window] };
}

function leastStopsFor(state: State, { payer, isAdmin }: Login): number {
  if (isAdmin) return PER_MINUTE.adminStops;
  const ownRate = limitsOf(state, payer.agentId, payer.isDelegated).requestsPerMinute ?? Infinity;
  return Math.min(PER_MINUTE.stops, Math.max(ownRate, PER_MINUTE.limitedAgentsStops));
}

/**
 * A stolen token must not be able to spend the allowance that is needed to revoke it. So each of an admin's tokens,
 * secrets and keys has its own. Any other agent has one for its tokens, and one for its secrets and keys.
 */
export function stopRate(state: State, login: Login, now: number): Rate {
  const { payer, proofId, isAdmin, jti } = login;
  const window = isAdmin ? `${proofId} stops` : `${payer.agentId} ${jti === undefined ? "client stops" : "stops"}`;
  const limit = Math.max(rateLimitOf(state, payer.agentId), leastStopsFor(state, login));
  return { status: statusOf(state, window, shareOf(payer, limit), now), windows: [window] };
}
