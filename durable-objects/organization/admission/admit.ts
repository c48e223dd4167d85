import { SECOND, within } from "../../../core/time.ts";
import { payerOf } from "../../../core/tokens/delegation-chains.ts";
import { partnerIdOf, unverifiedClaims, type ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import { locksInDoubt, settleAll } from "../changes/write-path.ts";
import { mayGetRoom } from "../limits/quotas.ts";
import {
  PARTNERS_SUBJECT,
  RESOURCES_SUBJECT,
  type Answer,
  type Denial,
  type LoginRequest,
  type Refusal,
  type TokenFacts,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { PartnerVerdict } from "../store/partners.ts";
import { logIn, wouldLogIn, type Login } from "./login.ts";
import { recordDenial } from "./refusal-events.ts";
import { findSigner } from "./signatures.ts";

const LONGEST_WAIT_FOR_ROOM_MS = 3 * SECOND;

/** One kind of admission. */
export interface Admission<T> {
  /** Those whose changes the decision depends on, besides the caller. */
  subjects: string[];
  /** More of them, which only the object can name. */
  subjectsIn?: ((state: State) => string[]) | undefined;
  /** Whether to go ahead while a change's outcome is unknown. That is safe: no such change has been acknowledged. */
  ignoresDoubt(state: State): boolean;
  /** If the day's calls are used up by calls that may yet fail, the request waits to learn whether they do. */
  waitsForRoom?: boolean;
  /** The decision may change an approval or a grant. That is stored at once, so its events cannot wait for the group's write. */
  writesTables?: boolean;
  /** What the event says if the caller proves itself and is refused. The default reason is the refusal's. */
  denial: Partial<Denial> & Pick<Denial, "route">;
  /** A partner's token that the decision is about. */
  partnerToken?: ForeignToken | undefined;
  /** Slow work at another server that the decision needs first. Like a partner's token, it is not for a stranger. */
  preparation?: ((state: State) => (() => Promise<unknown>) | undefined) | undefined;
  decide(state: State, login: Login, verdict: PartnerVerdict | undefined): Answer<T>;
}

/** The subjects on whose changes a token's fate depends. */
export function subjectsToSettle({ agentId, chain = [], resources }: TokenFacts): string[] {
  const parties = chain.map((party) => (partnerIdOf(party) ? PARTNERS_SUBJECT : party));
  return [agentId, ...parties, ...(resources ? [RESOURCES_SUBJECT] : [])];
}

/** Our own faults are no denials, and neither is the answer that a person has yet to decide. */
function isDenial(refusal: Refusal): boolean {
  if (refusal.reason === "foreign_token") return refusal.refusal.problem !== "key_set_unavailable";
  return !["journal_full", "must_join", "provider_unavailable", "approval_pending", "polled_too_soon"].includes(
    refusal.reason,
  );
}

/** The steps of every admission. */
export async function admit<T>(state: State, request: LoginRequest, admission: Admission<T>): Promise<Answer<T>> {
  const { proof } = request;
  const { subjects, partnerToken } = admission;
  const own = proof.type === "token" ? subjectsToSettle(proof) : proof.agentId;
  const inDoubt = locksInDoubt(
    state,
    subjects.concat(own, partnerToken ? PARTNERS_SUBJECT : [], admission.subjectsIn?.(state) ?? []),
  );
  if (inDoubt.length > 0 && !admission.ignoresDoubt(state) && !(await settleAll(state, inDoubt)))
    return { ok: false, reason: "change_in_doubt" };
  if (!state.directory.organization) return { ok: false, reason: "unknown_organization" };
  const signer = proof.type === "assertion" || proof.type === "workload" ? await findSigner(state, proof) : undefined;
  // A partner's token is checked only for a caller that can log in. A stranger must not be able to make us fetch
  // anything, or tell by the time it takes who our partners are.
  const verdict =
    partnerToken && wouldLogIn(state, request, signer) ? await state.partners.check(partnerToken) : undefined;
  const prepare = admission.preparation?.(state);
  if (prepare && wouldLogIn(state, request, signer)) await prepare();
  if (admission.waitsForRoom) {
    // Keep this loop inline. Behind another `await`, all who wait would see the same free place before one took it.
    const deadline = Date.now() + LONGEST_WAIT_FOR_ROOM_MS;
    while (Date.now() < deadline && mayGetRoom(state, payerOf(proof), Date.now()))
      await within(deadline - Date.now(), state.pendingCharges.nextSettled);
  }

  // No `await` from here until the decision is recorded, so nothing can change in between.
  const login = logIn(state, request, signer);
  const decision = login.ok ? admission.decide(state, login, verdict?.()) : login;
  if (login.ok && !decision.ok && isDenial(decision))
    recordDenial(state, login, {
      reason: decision.reason,
      jti: login.jti,
      unverified: partnerToken && unverifiedClaims(partnerToken),
      ...admission.denial,
    });
  if (login.ok && admission.writesTables) state.commit.now();
  await state.commit.soon();
  if (!decision.ok) decision.organizationId = state.writer.organizationId;
  return decision;
}
