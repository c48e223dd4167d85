import type { EventDraft } from "../../../core/audit/events.ts";
import { actorNote, unprovenNote } from "../../../core/tokens/delegation-chains.ts";
import type { ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import { ADMIN_SCOPE } from "../../../core/tokens/scopes.ts";
import { refuseWeakSignIn } from "../approvals/deciding.ts";
import { requestApproval } from "../approvals/requesting.ts";
import { refuseOverBacklog } from "../limits/backlog.ts";
import { metered } from "../limits/metering.ts";
import { adminReserveRate, chainCheckRate, ordinaryRate, stopRate, type Rate } from "../limits/rates.ts";
import {
  RESOURCES_SUBJECT,
  type AdmittedCall,
  type Answer,
  type CallRequest,
  type InlineResult,
  type Metering,
  type Person,
  type Proof,
  type Session,
  type TokenFacts,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import { revokeToken } from "../stops/token-revocation.ts";
import type { PartnerVerdict } from "../store/partners.ts";
import { subjectsToSettle, type Admission } from "./admit.ts";
import { delegation } from "./grants.ts";
import { issue } from "./issuance.ts";
import type { Login } from "./login.ts";
import { findPrincipal, type Principal } from "./principals.ts";
import { recordDenial } from "./refusal-events.ts";

/** Admits a call to the API. What the caller may do there is for the policy, in the Worker. */
export function callAdmission(request: CallRequest): Admission<AdmittedCall> {
  const { errand: work, proof, route } = request;
  const isAboutToken = work?.type === "introspect" || work?.type === "spend";
  const subjects = isAboutToken && work.token ? subjectsToSettle(work.token) : [];
  if (work?.type === "request-approval") subjects.push(RESOURCES_SUBJECT);
  const delegateeId = work?.type === "delegate" ? work.delegation.delegateeId : undefined;
  if (delegateeId) subjects.push(delegateeId, RESOURCES_SUBJECT);
  return {
    subjects,
    ignoresDoubt: () => request.metering === "stop" && proof.type === "token" && proof.scopes.includes(ADMIN_SCOPE),
    denial: { route, targetAgentId: delegateeId ?? request.namedAgentId },
    partnerToken: work?.type === "verify-federated" ? work.token : undefined,
    waitsForRoom: ["call", "chain-check"].includes(request.metering) && !request.isBodyInvalid,
    decide: (state, login, verdict) => admitCall(state, login, request, verdict),
  };
}

function holdsOneOf(login: Login, scopes: string[] = []): boolean {
  return scopes.length === 0 || scopes.some((scope) => login.scopes.includes(scope));
}

/** A list of scopes is a stop only if it adds none, and the call takes something away. */
function takesAway({ target }: CallRequest, held: Principal | undefined): boolean {
  if (!target?.scopes || !held) return true;
  const { scopes, setsStatus = false } = target;
  return scopes.every((scope) => held.scopes.includes(scope)) && (setsStatus || scopes.length < held.scopes.length);
}

/** What the call counts against, now that the caller and the agent that it acts on are known. */
function meteringOf(state: State, login: Login, request: CallRequest, target: Principal | undefined): Metering {
  const { metering, errand } = request;
  // A spend that ends nothing is an introspection, and its event must not be free.
  if (errand?.type === "spend" && !(errand.token && state.revocations.isLive(errand.token))) return "call";
  const isExempt = metering === "quota-exempt" || (metering === "stop" && !takesAway(request, target));
  if (isExempt) return login.isAdmin ? "admin-reserve" : "quota-exempt";
  return metering === "admin-reserve" && !login.isAdmin ? "call" : metering;
}

function rateOf(state: State, login: Login, metering: Metering, now: number): Rate {
  if (metering === "stop") return stopRate(state, login, now);
  if (metering === "admin-reserve") return adminReserveRate(state, login.payer, now);
  return (metering === "chain-check" ? chainCheckRate : ordinaryRate)(state, login.payer, now);
}

function findSessionOf({ sessions }: State, { personId }: Person, proof: Proof): Session | undefined {
  return sessions.of(personId).find(({ sessionId }) => proof.type === "token" && sessionId === proof.ancestors?.[0]);
}

function admitCall(
  state: State,
  login: Login,
  request: CallRequest,
  verdict: PartnerVerdict | undefined,
): Answer<AdmittedCall> {
  const { proof } = request;
  const { agent, person, scopes } = login.principal;
  const profile = agent?.record.profile;
  const { tier, limits } = state.plan;
  const target = request.target && findPrincipal(state, request.target.agentId);
  const hasRole = person !== undefined && request.openToRoles?.includes(person.access.role) === true;
  const isDenied = request.isForOperator === true || !(hasRole || holdsOneOf(login, request.needsOneOf));
  const isBoundToFail = isDenied || request.isBodyInvalid === true;
  const metering = isBoundToFail ? "call" : meteringOf(state, login, request, target);
  const admitted: Answer<AdmittedCall> = {
    ok: true,
    organizationId: state.writer.organizationId,
    tier,
    retentionDays: limits.retentionDays,
    agent: profile && {
      agentId: login.actorId,
      scopes,
      hasBuiltInApprovalsScope: agent?.record.hasBuiltInApprovalsScope,
      agentType: profile.agentType,
      deploymentEnv: profile.deploymentEnv,
    },
    person,
  };
  if (target)
    Object.assign(admitted, { target: target.agent?.record, targetPerson: target.person, isStop: metering === "stop" });
  if (state.unsavedStops.lastSequence() > 0) admitted.hasUnsavedStops = true;
  if (metering === "none") {
    state.replayIds.spend(login.singleUses);
    return admitted;
  }

  const findRate = (now: number): Rate => rateOf(state, login, metering, now);
  return metered<AdmittedCall>(state, login, findRate, (meter) => {
    if (isDenied) {
      const { route, namedAgentId: targetAgentId } = request;
      recordDenial(state, login, { route, reason: "insufficient_scope", jti: login.jti, targetAgentId });
      return { ...admitted, isDenied };
    }
    // A stop is not charged. Stops have a higher rate, so an agent could otherwise drain the day's calls with them.
    if (isBoundToFail || metering === "stop") return admitted;
    const tooWeak = request.approves && person && refuseWeakSignIn(state, findSessionOf(state, person, proof));
    if (tooWeak) return tooWeak;
    const work = mayRunInlineWork(login, request) ? request.errand : undefined;
    if (work?.type === "delegate" && proof.type === "token") {
      const terms = delegation(state, login, proof, work.delegation);
      const grant = terms.ok ? issue(state, login, terms, meter) : terms;
      return grant.ok ? { ...admitted, grant } : grant;
    }
    const isCall = metering === "call" || metering === "chain-check";
    const overQuota = meter.chargeCall(isCall ? metering : "call", { isExempt: !isCall, mayFail: !work });
    if (overQuota) return overQuota;
    admitted.charge = meter.charge;
    if (work?.type === "profile") return { ...admitted, profile };
    if (work?.type === "introspect")
      return refuseOverBacklog(state) ?? Object.assign(admitted, introspect(state, login, work.token));
    if (work?.type === "spend") return refuseOverBacklog(state) ?? spend(state, login, work.token, admitted);
    if (work?.type === "request-approval") {
      const requested = requestApproval(state, login, work.request, request.route);
      return requested.ok ? { ...admitted, isRequested: true } : requested;
    }
    if (work?.type === "verify-federated" && verdict)
      return refuseOverBacklog(state) ?? { ...admitted, ...recordVerdict(state, login, work.token, verdict) };
    return admitted;
  });
}

function mayRunInlineWork(login: Login, { errand: work, proof }: CallRequest): boolean {
  if (!work) return false;
  if (holdsOneOf(login, work.needsOneOf)) return true;
  return work.type === "introspect" && work.holderMayAsk && work.token?.agentId === proof.agentId;
}

function introspect(state: State, login: Login, token: TokenFacts | null): InlineResult {
  const active = token !== null && state.revocations.isLive(token);
  state.journal.append({
    action: "token.introspected",
    outcome: "success",
    agentId: token?.agentId ?? login.actorId,
    actorId: login.actorId,
    ...login.origin,
    metadata: {
      jti: token?.jti ?? null,
      active,
      ...login.means,
      ...(token?.chain && { chain: token.chain, ...unprovenNote(token) }),
      ...actorNote(login),
    },
  });
  return { isTokenLive: active };
}

/** Nothing runs between the look and the revocation, so only one caller ever finds the token live. */
function spend(
  state: State,
  login: Login,
  token: TokenFacts | null,
  admitted: Answer<AdmittedCall>,
): Answer<AdmittedCall> {
  if (token && !token.approvalId) return { ok: false, reason: "not_spendable" };
  const result = introspect(state, login, token);
  if (token && result.isTokenLive) revokeToken(state, token, login, "token.revoked", { reason: "spent" });
  return Object.assign(admitted, result);
}

function recordVerdict(state: State, login: Login, { claims }: ForeignToken, verdict: PartnerVerdict): InlineResult {
  const { actorId, origin } = login;
  const isValid = "partner" in verdict;
  // The claims of a token that failed are anyone's text.
  const about: EventDraft["metadata"] = isValid
    ? { partnerId: verdict.partner.partnerId, subject: claims.sub }
    : { reason: verdict.problem };
  const metadata = { ...about, ...actorNote(login) };
  state.journal.append({
    action: "federation.verified",
    outcome: isValid ? "success" : "failure",
    agentId: actorId,
    actorId,
    ...origin,
    metadata,
  });
  return { federated: isValid ? { partnerId: verdict.partner.partnerId } : verdict };
}
