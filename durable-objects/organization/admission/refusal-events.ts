// The audit events of requests that were refused.
import type { EventDraft, Origin } from "../../../core/audit/events.ts";
import { personParty } from "../../../core/people/parties.ts";
import { SECOND } from "../../../core/time.ts";
import {
  actorNote,
  payerOf,
  provenAgentOf,
  unprovenActorsOf,
  unprovenNote,
  type Holder,
} from "../../../core/tokens/delegation-chains.ts";
import { unverifiedClaims } from "../../../core/tokens/foreign-tokens.ts";
import { isJournalFull } from "../limits/backlog.ts";
import type { Actor, Denial, LoginFailure, LoginRequest, TokenProof } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { RefusalSum } from "../store/counters/refusal-budgets.ts";
import type { Signer } from "./signatures.ts";

/** Sums of refusals are only in memory, so they are written sooner than an idle object is evicted. */
const SUM_DELAY_MS = 5 * SECOND;

interface Refused {
  budget: { owner: string; kind: string };
  origin: Origin;
  sum: RefusalSum;
  /** The chain of the delegated token that the caller came with. */
  parties?: EventDraft["metadata"] | undefined;
  /** What an event of its own says besides. */
  details: EventDraft["metadata"];
}

function record(state: State, { budget, origin, sum, parties, details }: Refused): void {
  if (!isJournalFull(state) && state.refusalBudgets.claimEvent(budget.owner, budget.kind, Date.now())) {
    state.journal.append({
      ...sum,
      outcome: "failure",
      ...origin,
      metadata: { ...sum.metadata, ...details, ...parties },
    });
  } else {
    state.refusalBudgets.addToSum(sum, budget.owner, parties);
    state.alarm.wakeBy(Date.now() + SUM_DELAY_MS);
  }
}

/**
 * A delegated token spends neither its delegator's own budget nor that of a holder who was only named. Nor does it
 * spend a sibling's: no holder can change the first link of its chain.
 */
function budgetOwner(holder: Holder): string {
  return holder.chain ? `${holder.chain.slice(0, 2).join()}>${provenAgentOf(holder)}` : holder.agentId;
}

/** A token that is bound to its holder's key proves nothing of that holder when it comes without the key. */
function asPresented(token: TokenProof): TokenProof {
  const { agentId, chain, lacksItsKey } = token;
  if (!lacksItsKey || !chain || agentId === payerOf(token).agentId) return token;
  return { ...token, unprovenActors: [...new Set([...unprovenActorsOf(token), agentId])] };
}

function sumOfGuesses({ directory }: State, clientId: string): RefusalSum {
  const agentId = directory.agent(clientId) ? clientId : null;
  return {
    action: "auth.failed",
    agentId,
    actorId: null,
    metadata: { reason: "repeated_failures", clientId: agentId },
  };
}

/** Wrong secrets that a Worker refused without asking. */
export function recordShedGuesses(state: State, shed: Map<string, number>): void {
  for (const [clientId, count] of shed)
    state.refusalBudgets.addToSum(sumOfGuesses(state, clientId), "strangers", undefined, count);
  if (shed.size > 0) state.alarm.wakeBy(Date.now() + SUM_DELAY_MS);
}

/** Anyone can send a wrong secret or signature, so all of those share one budget, and can spend no other. */
export function recordGuess(
  state: State,
  { proof, origin }: LoginRequest,
  reason: LoginFailure,
  signer?: Signer,
): void {
  record(state, {
    budget: { owner: "strangers", kind: proof.agentId },
    origin,
    sum: sumOfGuesses(state, proof.agentId),
    details: {
      reason,
      clientId: proof.agentId,
      ...(proof.type === "workload" && { unverified: unverifiedClaims(proof.token) }),
      // A rule matched the claims, and its keys did not verify them.
      ...(signer && "problem" in signer && { problem: signer.problem }),
    },
  });
}

/** The caller holds something real that no longer works, or not for it: a revoked token, say, or an expired secret. */
export function recordFailedLogin(state: State, { proof, origin }: LoginRequest, reason: LoginFailure): void {
  const token = proof.type === "token" ? asPresented(proof) : undefined;
  const agentId = provenAgentOf(token ?? proof);
  const sum = { action: "auth.failed", agentId, actorId: null, metadata: { reason, clientId: agentId } } as const;
  record(state, {
    budget: { owner: `${budgetOwner(token ?? proof)} logins`, kind: `${reason} ${token?.jti}` },
    origin,
    sum,
    parties: token?.chain && { chain: token.chain, ...unprovenNote(token) },
    details: { clientId: proof.agentId, ...(token && { jti: token.jti }) },
  });
}

/** A denial is put down to the last agent that authenticated, and never to a holder who was only named. */
export function recordDenial(state: State, actor: Actor, denial: Denial): void {
  const { route, reason, targetAgentId, presented, unverified } = denial;
  const holder = { ...actor, agentId: actor.actorId };
  const agentId = provenAgentOf(holder);
  const jti = presented?.jti ?? denial.jti;
  // Nothing limits how many requests are over the rate, so their sums must not multiply by route.
  const summed = reason === "rate_limit" ? "*" : route;
  record(state, {
    budget: { owner: `${budgetOwner(holder)} calls`, kind: `${reason} ${summed} ${presented?.jti}` },
    origin: actor.origin,
    sum: { action: "call.denied", agentId, actorId: agentId, metadata: { route: summed, reason } },
    parties: actor.chain && actorNote(actor),
    details: {
      route,
      ...(jti && { jti }),
      ...(unverified && { unverified }),
      ...(targetAgentId && state.directory.agent(targetAgentId) && { targetAgentId }),
      ...(presented && { chain: presented.chain ?? [presented.agentId], ...unprovenNote(presented) }),
    },
  });
}

interface FailedSignIn {
  reason: string;
  method: string;
  /** Whose link, passkey or identity it was, if it was a real one. */
  personId: string | undefined;
  /** Only where a grant names it. Any other is anyone's text. */
  clientId?: string | undefined;
  origin: Origin;
}

export function recordFailedSignIn(state: State, { reason, method, personId, clientId, origin }: FailedSignIn): void {
  const party = personId === undefined ? null : personParty(personId);
  record(state, {
    budget: party
      ? { owner: `${party} ${clientId === undefined ? "logins" : "clients"}`, kind: `${reason} ${clientId}` }
      : { owner: "strangers", kind: "sign-in" },
    origin,
    sum: { action: "auth.failed", agentId: party, actorId: null, metadata: { reason, clientId: null } },
    details: { method, clientId: clientId ?? null },
  });
}

export function journalRefusalSums(state: State): void {
  if (isJournalFull(state)) return;
  for (const event of state.refusalBudgets.takeSums()) state.journal.append(event);
}
