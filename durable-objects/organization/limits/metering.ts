import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import type { Payer } from "../../../core/tokens/delegation-chains.ts";
import type { Login } from "../admission/login.ts";
import type { Answer, Charge, Refusal } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { UseKind } from "../store/counters/usage.ts";
import {
  isNearCallQuota,
  refuseOverAgentsQuota,
  refuseOverDailyQuota,
  refuseOverMonthlyQuota,
  warnOfQuotas,
} from "./quotas.ts";
import { ordinaryRate, type Rate } from "./rates.ts";

/** What one request costs. It always counts toward its rate, and toward a quota only if it is charged and admitted. */
export class Meter {
  readonly now: number;
  readonly #state: State;
  readonly #windows: string[];
  #payer: Payer;
  #kind: UseKind = "refusal";
  #pendingId: string | undefined;

  constructor(state: State, payer: Payer, windows: string[], now: number) {
    this.now = now;
    this.#state = state;
    this.#payer = payer;
    this.#windows = windows;
  }

  get charge(): Charge | undefined {
    if (this.#kind === "refusal") return undefined;
    return { agentId: this.#payer.agentId, time: this.now, pendingId: this.#pendingId };
  }

  /** An exempt call is counted only while there is room, or an agent at its own limit could use up everyone's day. */
  chargeCall(
    kind: "call" | "chain-check",
    { isExempt, mayFail }: { isExempt: boolean; mayFail: boolean },
  ): Refusal | undefined {
    const refusal =
      refuseOverAgentsQuota(this.#state, this.#payer, "calls", this.now) ??
      refuseOverDailyQuota(this.#state, "calls", this.now);
    if (refusal) return isExempt ? undefined : refusal;
    this.#kind = kind;
    if (mayFail && isNearCallQuota(this.#state, this.#payer.agentId, this.now))
      this.#pendingId = this.#state.pendingCharges.add(this.#payer.agentId, this.now);
    return undefined;
  }

  /** A token that is got by exchanging another agent's is made on that agent's authority, so `payer` may be new. */
  chargeToken(payer: Payer, isExempt: boolean): Refusal | undefined {
    const [state, { now }] = [this.#state, this];
    const rate = payer.agentId === this.#payer.agentId ? undefined : ordinaryRate(state, payer, now);
    if (rate?.status?.remaining === 0) return { ok: false, reason: "rate_limit", rate: rate.status };
    const refusal = isExempt
      ? undefined
      : (refuseOverMonthlyQuota(state, payer, now) ??
        refuseOverAgentsQuota(state, payer, "tokens", now) ??
        refuseOverDailyQuota(state, "tokens", now));
    if (refusal) return refusal;
    this.#windows.push(...(rate?.windows ?? []));
    this.#payer = payer;
    this.#kind = "token";
    return undefined;
  }

  record(isAdmitted: boolean): void {
    const kind = isAdmitted ? this.#kind : "refusal";
    const { agentId } = this.#payer;
    this.#state.usage.record(kind, agentId, this.#windows, this.now);
    if (kind !== "refusal") warnOfQuotas(this.#state, agentId, kind === "token" ? "tokens" : "calls", this.now);
  }
}

/** Holds the request to its rate, lets `decide` charge it, and counts it. */
export function metered<T extends object, R extends Rate = Rate>(
  state: State,
  login: Login,
  findRate: (now: number) => R,
  decide: (meter: Meter, rate: R) => Answer<T>,
): Answer<T & { rate: RateStatus | undefined }> {
  const now = Date.now();
  const rate = findRate(now);
  const { status, windows } = rate;
  if (status?.remaining === 0) return { ok: false, reason: "rate_limit", rate: status };

  state.replayIds.spend(login.singleUses);
  const meter = new Meter(state, login.payer, windows, now);
  const answer = decide(meter, rate);
  meter.record(answer.ok);
  if (!answer.ok && answer.rate) return answer;
  return Object.assign(answer, { rate: status && { ...status, remaining: status.remaining - 1 } });
}

/** For a call that was admitted and then failed. It still counts toward its rate. */
export function refund(state: State, { agentId, time, pendingId }: Charge): void {
  state.usage.record("refund", agentId, [], time);
  if (pendingId) state.pendingCharges.settle(pendingId);
}

/** For a call whose charge was pending, and that succeeded. */
export function confirm(state: State, { agentId, pendingId = "" }: Charge): void {
  state.pendingCharges.settle(pendingId);
  warnOfQuotas(state, agentId, "calls", Date.now());
}
