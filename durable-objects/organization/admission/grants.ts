// Each way of getting a token decides its terms here. issuance.ts then holds them to the limits and records them.
import { thumbprintOf } from "../../../core/crypto/client-keys.ts";
import { ACCESS_TOKEN_SECONDS } from "../../../core/crypto/signing-keys.ts";
import type { AgentRecord, PartnerRecord } from "../../../core/database/object-records.ts";
import { SECOND, unixSeconds } from "../../../core/time.ts";
import { possiblePresenters } from "../../../core/tokens/delegation-chains.ts";
import {
  foreignActors,
  foreignScopes,
  partnerSubject,
  type ForeignToken,
} from "../../../core/tokens/foreign-tokens.ts";
import { isBuiltInFor, isDelegable, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import { approvedTerms, isApprovedToken } from "../approvals/collecting.ts";
import { agentAsClient, idJagTerms } from "../grants/id-jag.ts";
import { codeTerms, refreshTerms } from "../grants/redeeming.ts";
import type {
  Answer,
  DelegationRequest,
  GrantRequest,
  TokenFacts,
  TokenProof,
  TokenRequest,
  PersonGrantRequest,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { PartnerVerdict } from "../store/partners.ts";
import type { Login } from "./login.ts";
import { isOnwardCall, onwardTerms } from "./onward.ts";
import { findTarget, isResourceScope, narrowScopes } from "./targets.ts";
import type { Terms } from "./terms.ts";

export function decideTerms(
  state: State,
  login: Login,
  request: TokenRequest,
  verdict: PartnerVerdict | undefined,
): Answer<Terms> {
  const { grant } = request;
  if (grant.type === "client_credentials") return clientCredentials(state, login, request);
  if (grant.type === "refused") return { ok: false, reason: "grant_refused" };
  if (grant.type === "authorization_code" || grant.type === "refresh_token" || grant.type === "id_jag")
    return termsForPerson(state, login, request, grant, verdict);
  if (grant.type === "ciba") return approvedTerms(state, login, request, grant.digest);
  if (grant.actor && !state.revocations.isLive(grant.actor)) return { ok: false, reason: "actor_revoked" };
  if (grant.type !== "partner_exchange" && isApprovedToken(state, grant.subject))
    return { ok: false, reason: "grant_refused" };
  if (grant.type !== "partner_exchange" && isOnwardCall(state, login.actorId, grant.subject, request))
    return onwardTerms(state, login.actorId, grant.subject, request);
  if (grant.type === "keyless_exchange") return { ok: false, reason: "subject_without_its_key" };
  if (grant.type === "token_exchange") return tokenExchange(state, login, request, grant);
  if (verdict && "partner" in verdict) return partnerExchange(state, login, request, grant.subject, verdict.partner);
  return { ok: false, reason: "foreign_token", refusal: verdict ?? { problem: "unknown_issuer" } };
}

/** An agent is the client of a person's grant. */
function termsForPerson(
  state: State,
  { actorId: clientId }: Login,
  request: TokenRequest,
  grant: PersonGrantRequest,
  verdict: PartnerVerdict | undefined,
): Answer<Terms> {
  const { scopes, resources, possession, origin } = request;
  const redemption = { clientId, scopes, resources, possession, origin };
  if (grant.type === "authorization_code") return codeTerms(state, redemption, grant);
  if (grant.type === "refresh_token") return refreshTerms(state, redemption, grant);
  return idJagTerms(state, redemption, { ...grant, client: agentAsClient(state, clientId) }, verdict);
}

/** RFC 6749 §4.4, with RFC 8707. */
function clientCredentials(state: State, { actorId, principal }: Login, request: TokenRequest): Answer<Terms> {
  const found = findTarget(state, request.resources ?? []);
  if (!found.ok) return found;
  const { target } = found;
  const allowed = principal.scopes.filter((scope) =>
    target.length > 0 ? isResourceScope(target, scope) : isBuiltInFor(principal.agent?.record, scope),
  );
  if (request.scopes.includes(OPENID_SCOPE)) allowed.push(OPENID_SCOPE);
  const narrowed = narrowScopes(state, request.scopes, allowed);
  if (!narrowed.ok) return narrowed;
  const { proof, possession } = request;
  // RFC 7521 §4.1: a resource's long lifetime must not make a day's token of an assertion that had minutes.
  const notAfter =
    proof.type === "workload"
      ? Math.max(Math.floor(proof.token.claims.exp), unixSeconds(Date.now()) + ACCESS_TOKEN_SECONDS) * SECOND
      : undefined;
  return { ok: true, holderId: actorId, scopes: narrowed.scopes, target, jkt: possession?.jkt, notAfter };
}

/**
 * Everyone who may be presenting the parent token must be accepted. Otherwise an agent that is not accepted could name
 * one that is, and delegate on in that one's name.
 */
function acceptsFrom({ agentId, acceptsDelegationFrom }: AgentRecord, parent: TokenFacts): boolean {
  const isAccepted = (delegator: string): boolean =>
    delegator === agentId || (acceptsDelegationFrom?.includes(delegator) ?? true);
  return possiblePresenters(parent).every(isAccepted);
}

/** RFC 8693. The client becomes the actor, with no scope and no audience that the subject token lacks. */
function tokenExchange(
  state: State,
  { actorId, principal: { agent } }: Login,
  request: TokenRequest,
  grant: GrantRequest & { type: "token_exchange" },
): Answer<Terms> {
  const { subject, subjectScopes } = grant;
  const delegates = state.directory.agent(subject.agentId)?.record.mayDelegateTo;
  if (subject.agentId !== actorId && !delegates?.includes(actorId)) return { ok: false, reason: "subject_not_yours" };
  if (!state.revocations.isLive(subject)) return { ok: false, reason: "subject_revoked" };
  if (!agent || !acceptsFrom(agent.record, subject)) return { ok: false, reason: "delegator_not_accepted" };

  const found = findTarget(state, request.resources ?? subject.resources ?? []);
  if (!found.ok) return found;
  const { target } = found;
  // Two resources may call a scope by the same name, so the names alone do not keep a token from widening.
  const audiences = target.length > 0 ? target.map(({ identifier }) => identifier) : [state.config.OIDC_ISSUER];
  const foreign = subject.resources && audiences.find((audience) => !subject.resources?.includes(audience));
  if (foreign) return { ok: false, reason: "resource_not_in_subject", resource: foreign };

  const allowed = subjectScopes.filter(
    (scope) => isDelegable(scope) && (target.length === 0 || isResourceScope(target, scope)),
  );
  const narrowed = narrowScopes(state, request.scopes, allowed);
  if (!narrowed.ok) return narrowed;
  return {
    ok: true,
    holderId: actorId,
    scopes: narrowed.scopes,
    target,
    jkt: request.possession?.jkt,
    parent: subject,
  };
}

/** An agent acts for a partner's user, with no scope that the agent, the partner or the user's token lacks. */
function partnerExchange(
  state: State,
  { actorId: agentId, principal: { scopes: held } }: Login,
  request: TokenRequest,
  subject: ForeignToken,
  partner: PartnerRecord,
): Answer<Terms> {
  // Without an audience to check, any token that the partner gave to any service could be brought here.
  if (partner.audience === null) return { ok: false, reason: "partner_has_no_audience" };
  // RFC 8693 §4.4
  const mayAct = subject.claims["may_act"] as { sub?: unknown } | null | undefined;
  if (mayAct !== undefined && mayAct?.sub !== agentId) return { ok: false, reason: "may_not_act" };
  const actors = foreignActors(subject);
  if (!actors) return { ok: false, reason: "unusable_act" };
  const found = findTarget(state, request.resources ?? []);
  if (!found.ok) return found;
  const { target } = found;

  const granted = foreignScopes(subject) ?? held;
  const allowed = partner.allowedScopes.filter(
    (scope) =>
      held.includes(scope) && granted.includes(scope) && (target.length === 0 || isResourceScope(target, scope)),
  );
  const narrowed = narrowScopes(state, request.scopes, allowed);
  if (!narrowed.ok) return narrowed;
  const expiresAt = unixSeconds(Math.min(subject.claims.exp * SECOND, partner.expiresAt ?? Infinity)) * SECOND;
  const chain = [subject.claims.sub, ...actors].map((name) => partnerSubject(partner.partnerId, name));
  // The parent gets a new jti: the partner chooses its own, and could pick that of one of our tokens.
  const parent = { jti: crypto.randomUUID(), agentId: chain.at(-1) ?? "", chain, expiresAt };
  return { ok: true, holderId: agentId, scopes: narrowed.scopes, target, jkt: request.possession?.jkt, parent };
}

/** The caller hands a token to another agent. Unlike at the token endpoint, it gets all it asks for, or nothing. */
export function delegation(
  state: State,
  { principal }: Login,
  parent: TokenProof,
  request: DelegationRequest,
): Answer<Terms> {
  const { delegateeId, scopes, notAfter, jkt } = request;
  const delegatee = state.directory.agent(delegateeId);
  if (!delegatee) return { ok: false, reason: "unknown_delegatee" };
  if (delegatee.record.status !== "active") return { ok: false, reason: "delegatee_not_active" };
  if (!acceptsFrom(delegatee.record, parent)) return { ok: false, reason: "delegator_not_accepted" };
  const found = findTarget(state, request.resources);
  if (!found.ok) return found;
  const { target } = found;

  for (const scope of scopes) {
    // A token for this API has no resource scopes unless they were delegated to it.
    const held = isBuiltInFor(principal.agent?.record, scope) || parent.chain ? parent.scopes : principal.scopes;
    if (!isDelegable(scope)) return { ok: false, reason: "scope_not_delegable", scope };
    if (!held.includes(scope)) return { ok: false, reason: "scope_not_held", scope };
    if (target.length > 0 && !isResourceScope(target, scope))
      return { ok: false, reason: "scope_not_for_resource", scope };
  }
  // The delegator could bind the token to a key of its own, so only a registered key proves the delegatee.
  const isItsKey = jkt !== undefined && state.directory.keysOf(delegatee).some((key) => thumbprintOf(key.jwk) === jkt);
  return { ok: true, holderId: delegateeId, scopes, target, jkt, parent, notAfter, isHolderOnlyNamed: !isItsKey };
}
