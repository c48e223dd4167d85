// The daily and monthly limits, of the organization and of each agent.
import { NO_ORIGIN } from "../../../core/audit/events.ts";
import type { AgentLimits } from "../../../core/limits/tiers.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { dayOf, nextMidnight } from "../../../core/time.ts";
import { shareOf, type Payer } from "../../../core/tokens/delegation-chains.ts";
import type { LimitReached, Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";

export type Counted = "calls" | "tokens";

const LIMIT_NAMES = { calls: "maxCallsPerDay", tokens: "maxTokensPerDay" } as const;
const WARNING_SHARE = 0.8;

/** More calls than an agent at the usual rate can have under way at once. */
const CALLS_UNDER_WAY = 200;

/** A person has the organization's default. No one can raise one person's limits, so an admin's own calls have none. */
export function limitsOf({ directory, people }: State, agentId: string, isDelegated = false): AgentLimits {
  const personId = personIdOf(agentId);
  if (personId && !isDelegated && people.find(personId)?.access.role === "admin") return {};
  return { ...directory.organization?.agentLimits, ...directory.agent(agentId)?.record.limits };
}

function reachedAt(state: State, limit: number, current: number): LimitReached | undefined {
  return current < limit ? undefined : { tier: state.plan.tier, limit, current };
}

export function refuseOverAgentsQuota(state: State, payer: Payer, counted: Counted, now: number): Refusal | undefined {
  const { agentId } = payer;
  const limit = limitsOf(state, agentId, payer.isDelegated)[LIMIT_NAMES[counted]] ?? null;
  if (limit === null) return undefined;
  const reached = reachedAt(state, shareOf(payer, limit), state.usage.today(now, agentId)[counted]);
  return reached && { ok: false, reason: `agents_daily_${counted}`, agentId, reached };
}

export function refuseOverDailyQuota(state: State, counted: Counted, now: number): Refusal | undefined {
  const limit = state.plan.limits[LIMIT_NAMES[counted]] ?? Infinity;
  const reached = reachedAt(state, limit, state.usage.today(now)[counted]);
  return reached && { ok: false, reason: `daily_${counted}`, reached };
}

export function refuseOverMonthlyQuota(state: State, payer: Payer, now: number): Refusal | undefined {
  const limit = state.plan.limits.maxTokensPerAgentPerMonth;
  if (limit === null) return undefined;
  const reached = reachedAt(state, shareOf(payer, limit), state.usage.tokensThisMonth(payer.agentId, now));
  return reached && { ok: false, reason: "monthly_tokens", reached };
}

/** Whether calls that are under way could reach a warning or a limit, so that it matters which of them succeed. */
export function isNearCallQuota(state: State, agentId: string, now: number): boolean {
  const isNear = (used: number, limit: number | null = null): boolean =>
    limit !== null && used + CALLS_UNDER_WAY >= limit * WARNING_SHARE;
  return (
    isNear(state.usage.today(now).calls, state.plan.limits.maxCallsPerDay) ||
    isNear(state.usage.today(now, agentId).calls, limitsOf(state, agentId).maxCallsPerDay)
  );
}

/** Whether the day's calls are used up in part by calls that may yet be given back. */
export function mayGetRoom(state: State, payer: Payer, now: number): boolean {
  const { pendingCharges } = state;
  if (pendingCharges.count(now) === 0) return false;
  if (refuseOverAgentsQuota(state, payer, "calls", now)) return pendingCharges.count(now, payer.agentId) > 0;
  return refuseOverDailyQuota(state, "calls", now) !== undefined;
}

/** After a request has been counted for good. Each limit gets one warning a day, and one more if it is changed. */
export function warnOfQuotas(state: State, payerId: string, counted: Counted, now: number): void {
  const limitName = LIMIT_NAMES[counted];
  const warn = (agentId: string | undefined, limit: number | null = null): void => {
    if (limit === null) return;
    const pending = counted === "calls" ? state.pendingCharges.count(now, agentId) : 0;
    const current = state.usage.today(now, agentId)[counted] - pending;
    if (current < limit * WARNING_SHARE) return;
    if (!state.quotaWarnings.claim(`${dayOf(now)} ${agentId} ${limitName} ${limit}`, nextMidnight(now))) return;
    const topAgentId = agentId ?? state.usage.busiestAgent(counted, now) ?? payerId;
    state.journal.append({
      action: "quota.warning",
      outcome: "success",
      agentId: agentId ?? null,
      actorId: "system",
      ...NO_ORIGIN,
      metadata: { limitName, limit, current, topAgentId },
    });
  };
  warn(undefined, state.plan.limits[limitName]);
  warn(payerId, limitsOf(state, payerId)[limitName]);
}
