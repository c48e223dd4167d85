// Token requests from clients that are no agents. Such a client is nobody here until a grant names it.
import type { Client } from "../../../core/clients/clients.ts";
import { personParty } from "../../../core/people/parties.ts";
import { issue } from "../admission/issuance.ts";
import { clientLogin } from "../admission/login.ts";
import { recordFailedSignIn } from "../admission/refusal-events.ts";
import type { Terms } from "../admission/terms.ts";
import { locksInDoubt, settleAll } from "../changes/write-path.ts";
import { metered } from "../limits/metering.ts";
import { ordinaryRate, sessionRate } from "../limits/rates.ts";
import { findActivePerson } from "../people/active-people.ts";
import {
  PARTNERS_SUBJECT,
  RESOURCES_SUBJECT,
  type Answer,
  type AssertionProof,
  type ClientTokenRequest,
  type Refusal,
  type TokenGrant,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { PartnerVerdict } from "../store/partners.ts";
import { idJagTerms, mustJoinFirst } from "./id-jag.ts";
import { codeTerms, grantOf, refreshTerms } from "./redeeming.ts";

/** Keys that cannot be fetched for the moment are our 503, so that the client keeps its refresh token. */
async function checkAssertion(
  state: State,
  { keys, needsAssertion }: Client,
  proof: AssertionProof | undefined,
): Promise<Refusal | undefined> {
  if (!proof || !keys) return proof || needsAssertion ? { ok: false, reason: "wrong_key" } : undefined;
  const refusal = await state.foreignKeys.checkSignature(keys, { jwt: proof.assertion, kid: proof.kid });
  if (refusal?.problem === "key_set_unavailable") return { ok: false, reason: "foreign_token", refusal };
  return refusal && { ok: false, reason: "wrong_key" };
}

function termsOf(state: State, request: ClientTokenRequest, verdict: PartnerVerdict | undefined): Answer<Terms> {
  const { grant, assertion, possession } = request;
  if (assertion && state.replayIds.isSpent(assertion)) return { ok: false, reason: "assertion_replayed" };
  if (possession && state.replayIds.isSpent(possession)) return { ok: false, reason: "dpop_replayed" };
  if (grant.type === "authorization_code") return codeTerms(state, request, grant);
  if (grant.type === "refresh_token") return refreshTerms(state, request, grant);
  if (!grant.client) return { ok: false, reason: "unknown_client" };
  if (mustJoinFirst(state, grant.assertion, grant.client, verdict)) return { ok: false, reason: "must_join" };
  return idJagTerms(state, request, { ...grant, client: grant.client }, verdict);
}

function decide(state: State, request: ClientTokenRequest, terms: Terms): Answer<TokenGrant> {
  const person = findActivePerson(state, terms.grant?.personId);
  if (!person || !terms.grant) throw new Error("A client's terms name no active person");
  const isCli = terms.grant.client.kind === "cli";
  const singleUses = [request.assertion ?? [], request.possession ?? []].flat();
  const login = { ...clientLogin(person, terms.grant.grantId, isCli, request.origin), singleUses };
  return metered<TokenGrant>(
    state,
    login,
    // An admin stops agents with the CLI, so its tokens are kept from all that others can use up, as the dashboard's are.
    (now) => (isCli ? sessionRate(state, login.proofId, now) : ordinaryRate(state, login.payer, now)),
    (meter) => issue(state, login, { ...terms, isOutsideQuotas: isCli }, meter),
  );
}

export async function admitClientRequest(state: State, request: ClientTokenRequest): Promise<Answer<TokenGrant>> {
  const { grant, clientId, origin } = request;
  const known = grantOf(state, grant, clientId);
  const subjects = [RESOURCES_SUBJECT, known ? personParty(known.personId) : PARTNERS_SUBJECT];
  const inDoubt = locksInDoubt(state, subjects);
  if (inDoubt.length > 0 && !(await settleAll(state, inDoubt))) return { ok: false, reason: "change_in_doubt" };
  const client = grant.type === "id_jag" ? grant.client : known?.client;
  const verdict = grant.type === "id_jag" ? await state.partners.check(grant.assertion) : undefined;
  // A stranger must not be able to make us fetch a client's keys, so only a grant or a partner's word leads to that.
  const isNamed = known !== undefined || (verdict !== undefined && "partner" in verdict());
  const refusal =
    client && isNamed && (request.assertion || client.needsAssertion)
      ? await checkAssertion(state, client, request.assertion)
      : undefined;

  // No pause from here to the record, so nothing can change in between.
  const terms = refusal ?? termsOf(state, request, verdict?.());
  const answer = terms.ok ? decide(state, request, terms) : terms;
  if (!answer.ok && !["must_join", "foreign_token", "journal_full"].includes(answer.reason))
    recordFailedSignIn(state, {
      reason: answer.reason,
      method: grant.type,
      personId: known?.personId,
      clientId: known && clientId,
      origin,
    });
  // What became of the code or the grant is stored already, so its events cannot wait for the group's write.
  if (isNamed) state.commit.now();
  await state.commit.soon();
  return answer;
}
