import type { EventDraft } from "../../../core/audit/events.ts";
import { ACCESS_TOKEN_SECONDS } from "../../../core/crypto/signing-keys.ts";
import { SECOND, unixSeconds } from "../../../core/time.ts";
import {
  extendUnprovenActors,
  linksOf,
  payerOf,
  unprovenNote,
  type Payer,
} from "../../../core/tokens/delegation-chains.ts";
import { partnerIdOf } from "../../../core/tokens/foreign-tokens.ts";
import { ADMIN_SCOPE, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";
import { asAccountRequest, handOver, refreshNeededBy } from "../accounts/hand-over.ts";
import { partiesOfApproval } from "../approvals/collecting.ts";
import { agentAsClient, mustJoinFirst } from "../grants/id-jag.ts";
import { refuseOverBacklog, takeAdminsRoom } from "../limits/backlog.ts";
import { metered, type Meter } from "../limits/metering.ts";
import { adminLoginRate, ordinaryRate } from "../limits/rates.ts";
import {
  countReserveToken,
  isVerifierLogin,
  isVerifiersScope,
  rememberVerifierToken,
  verifierLoginRate,
  type VerifierRate,
} from "../limits/verifier-logins.ts";
import {
  DEEPEST_DELEGATION,
  RESOURCES_SUBJECT,
  type Answer,
  type HandOver,
  type Refusal,
  type TokenGrant,
  type TokenRequest,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import { subjectsToSettle, type Admission } from "./admit.ts";
import { decideTerms } from "./grants.ts";
import type { Login } from "./login.ts";
import { refuseUnfitToken } from "./targets.ts";
import type { Terms } from "./terms.ts";

const ROUTE = "POST /api/v1/token";

/** Whether a token with these scopes lets an admin stop an agent. */
function isForStopping(scopes: string[]): boolean {
  return scopes.includes(ADMIN_SCOPE) || scopes.includes("agents:write");
}

function isAdminLogin(login: Pick<Login, "isAdmin">, { grant, scopes, resources }: TokenRequest): boolean {
  const isOwnToken = grant.type === "client_credentials" && !resources?.length;
  return login.isAdmin && isOwnToken && (scopes.length === 0 || isForStopping(scopes));
}

export function tokenAdmission(request: TokenRequest): Admission<TokenGrant | HandOver> {
  const { grant, resources } = request;
  const presented = grant.type === "token_exchange" || grant.type === "keyless_exchange" ? grant.subject : undefined;
  const subjects = presented ? subjectsToSettle(presented) : [];
  if (resources?.length || grant.type === "ciba") subjects.push(RESOURCES_SUBJECT);
  return {
    subjects,
    writesTables: ["ciba", "authorization_code", "refresh_token", "id_jag"].includes(grant.type),
    subjectsIn: grant.type === "ciba" ? (state) => partiesOfApproval(state, grant.digest) : undefined,
    // An admin must get the token that stops an agent, also while Postgres cannot say what became of its own change.
    ignoresDoubt({ directory }) {
      const isAdmin = directory.agent(request.proof.agentId)?.record.scopes.includes(ADMIN_SCOPE) ?? false;
      return isAdminLogin({ isAdmin }, request);
    },
    denial: { route: ROUTE, ...(grant.type === "refused" ? grant.denial : { presented }) },
    partnerToken:
      grant.type === "partner_exchange" ? grant.subject : grant.type === "id_jag" ? grant.assertion : undefined,
    preparation: presented && ((state) => refreshNeededBy(state, request)),
    decide(state, login, verdict) {
      if (
        grant.type === "id_jag" &&
        mustJoinFirst(state, grant.assertion, agentAsClient(state, login.actorId), verdict)
      )
        return { ok: false, reason: "must_join" };
      const isVerifier = isVerifierLogin(login, request);
      const findRate = (now: number): VerifierRate => {
        if (isVerifier) return verifierLoginRate(state, login, request, now);
        return isAdminLogin(login, request) ? adminLoginRate(state, login, now) : ordinaryRate(state, login.payer, now);
      };
      return metered<TokenGrant | HandOver, VerifierRate>(state, login, findRate, (meter, { repeated, isReserve }) => {
        if (repeated) return { ...repeated, ok: true };
        const forAccount = asAccountRequest(state, request);
        if (forAccount) return handOver(state, login, forAccount, meter);
        const terms = decideTerms(state, login, request, verdict);
        if (!terms.ok) return terms;
        const issued = issue(state, login, { ...terms, hasOwnIssuer: request.issuerId !== undefined }, meter);
        if (issued.ok && isVerifier) rememberVerifierToken(state, login, request, issued);
        if (issued.ok && isReserve) countReserveToken(state, login.actorId, meter.now);
        return issued;
      });
    },
  };
}

/** A derived token is made on its first delegator's authority, whoever asks for it. */
function payerFor(login: Login, { parent }: Terms): Payer {
  if (!parent || partnerIdOf(parent.agentId)) return login.payer;
  const { agentId } = payerOf(parent);
  return agentId === login.payer.agentId ? login.payer : { agentId, isDelegated: true };
}

function charge(state: State, login: Login, terms: Terms, meter: Meter): Refusal | undefined {
  const { parent, scopes } = terms;
  if (terms.isOutsideQuotas) return login.isAdmin ? takeAdminsRoom(state, login.actorId) : refuseOverBacklog(state);
  // The token that an admin needs in order to stop an agent is never over quota.
  if (!parent && login.isAdmin && isForStopping(scopes))
    return takeAdminsRoom(state, login.actorId) ?? meter.chargeToken(login.payer, true);
  // A verifier that cannot log in cannot follow revocations, and has to refuse every token.
  const isVerifiers = !parent && isVerifiersScope(scopes);
  return refuseOverBacklog(state) ?? (isVerifiers ? undefined : meter.chargeToken(payerFor(login, terms), false));
}

/** Every token comes from here. It records the token; the Worker signs it. */
export function issue(state: State, login: Login, terms: Terms, meter: Meter): Answer<TokenGrant> {
  const { holderId, scopes, target, jkt, parent } = terms;
  if (parent && linksOf(parent) >= DEEPEST_DELEGATION) return { ok: false, reason: "too_deep" };
  const unprovenActors = parent ? extendUnprovenActors(parent, holderId, !terms.isHolderOnlyNamed) : [];
  const { hasOwnIssuer = false } = parent && !partnerIdOf(parent.agentId) ? parent : terms;
  const refusal =
    refuseUnfitToken(target, { scopes, jkt, unprovenActors, hasOwnIssuer }) ?? charge(state, login, terms, meter);
  if (refusal) return refusal;
  terms.spend?.();

  const issuedAt = unixSeconds(meter.now) * SECOND;
  const lifetime =
    target.length > 0 ? Math.min(...target.map((resource) => resource.tokenTtlSeconds)) : ACCESS_TOKEN_SECONDS;
  const expiresAt = Math.min(issuedAt + lifetime * SECOND, parent?.expiresAt ?? Infinity, terms.notAfter ?? Infinity);
  const grant: TokenGrant = {
    organizationId: state.writer.organizationId,
    jti: crypto.randomUUID(),
    agentId: holderId,
    scope: scopes.join(" "),
    epoch: state.revocations.epoch,
    issuedAt,
    expiresAt,
  };
  const metadata: EventDraft["metadata"] = {
    jti: grant.jti,
    scope: grant.scope,
    expiresAt: new Date(expiresAt).toISOString(),
    ...login.means,
  };
  if (target.length > 0) metadata["resources"] = grant.resources = target.map(({ identifier }) => identifier);
  if (terms.ancestors) grant.ancestors = terms.ancestors;
  if (terms.grant) {
    const { grantId, client } = terms.grant;
    Object.assign(grant, { clientId: client.clientId, idTokenAlgorithm: client.idTokenAlgorithm });
    Object.assign(metadata, { grantId, clientId: client.clientId });
  }
  if (terms.identity) grant.identity = terms.identity;
  if (terms.approval) {
    metadata["approvalId"] = grant.approvalId = terms.approval.approvalId;
    grant.authorizationDetails = terms.approval.details;
  }
  if (hasOwnIssuer) metadata["hasOwnIssuer"] = grant.hasOwnIssuer = true;
  if (jkt !== undefined) metadata["jkt"] = grant.jkt = jkt;

  const event = { outcome: "success", actorId: login.actorId, ...login.origin } as const;
  if (parent) {
    const chain = [...(parent.chain ?? [parent.agentId]), holderId];
    const ancestors = [...(parent.ancestors ?? []), parent.jti];
    const dropped = [...(parent.ancestorResources ?? []), ...(parent.resources ?? [])].filter(
      (each) => !grant.resources?.includes(each),
    );
    if (dropped.length > 0) grant.ancestorResources = dropped;
    const { identity, authorizationDetails, ...stored } = Object.assign(grant, { chain, ancestors, unprovenActors });
    state.delegations.add(stored);
    const parties = { chain, ...unprovenNote(grant) };
    Object.assign(metadata, parties);
    const link = { chainId: grant.jti, parentJti: parent.jti, delegateeId: holderId, scope: grant.scope, ...parties };
    state.journal.append({
      ...event,
      action: "delegation.created",
      agentId: partnerIdOf(parent.agentId) ? holderId : parent.agentId,
      metadata: link,
    });
  }
  state.journal.append({ ...event, action: "token.issued", agentId: holderId, metadata });
  if (scopes.includes(OPENID_SCOPE) && !terms.grant && !terms.approval)
    grant.profile = login.principal.agent?.record.profile;
  return Object.assign(grant, { ok: true as const });
}
