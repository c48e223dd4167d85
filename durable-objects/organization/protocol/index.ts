// What the Worker and an organization's object say to each other.
import type { ChainLink, Origin } from "../../../core/audit/events.ts";
import type { AgentProfile, AgentRecord } from "../../../core/database/object-records.ts";
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import type { AgentLimits, Limits, Tier } from "../../../core/limits/tiers.ts";
import type { Holder } from "../../../core/tokens/delegation-chains.ts";
import type { ForeignToken, ForeignTokenProblem } from "../../../core/tokens/foreign-tokens.ts";

/** What decides whether a token is still live, from claims whose signature the Worker has verified. */
export interface TokenFacts extends Holder {
  jti: string;
  epoch: number;
  expiresAt: number;
  /** Its audiences, unless it is for this API. */
  resources?: string[] | undefined;
  /** If it is delegated: the ids of the tokens above it. */
  ancestors?: string[] | undefined;
  /** The audiences of those tokens that it does not have itself. */
  ancestorResources?: string[] | undefined;
}

/** An id that may be used once before it expires. */
export interface SingleUse {
  id: string;
  expiresAt: number;
}

/** A DPoP proof that the Worker has verified. */
export interface Possession extends SingleUse {
  jkt: string;
}

export interface SecretProof {
  type: "secret";
  agentId: string;
  /** The secret's digest. */
  verifier: string;
  /** What the Worker found, after the object asked it to check a bcrypt or Vault verifier. */
  checked?: { verifier: string; matches: boolean } | undefined;
}

/** The Worker has checked the claims. Only the object has the keys to check the signature in one hop. */
export interface AssertionProof extends SingleUse {
  type: "assertion";
  agentId: string;
  assertion: string;
}

/** A platform's token, for which the agent must have a trust rule. */
export interface WorkloadProof {
  type: "workload";
  agentId: string;
  token: ForeignToken;
}

export interface TokenProof extends TokenFacts {
  type: "token";
  scopes: string[];
  /** It is bound to a key and came without a proof by that key. It is sent only to be recorded. */
  lacksItsKey?: true;
}

export type ClientProof = SecretProof | AssertionProof | WorkloadProof;
export type Proof = ClientProof | TokenProof;

export interface LoginRequest<P extends Proof = Proof> {
  proof: P;
  origin: Origin;
  possession?: Possession | undefined;
}

export type LoginFailure =
  | "unknown_client"
  | "wrong_secret"
  | "expired_secret"
  | "wrong_key"
  | "no_trust_rule"
  | "assertion_replayed"
  | "dpop_replayed"
  | "dpop_replayed_with_token"
  | "agent_suspended"
  | "agent_decommissioned"
  | "organization_suspended"
  | "token_revoked"
  | "token_without_its_key";

export interface ForeignRefusal {
  problem: ForeignTokenProblem;
  detail?: string;
}

export interface LimitReached {
  tier: Tier;
  limit: number;
  current: number;
}

/** Precise reasons. The Worker decides how much of each a caller may learn. */
export type Refusal = { ok: false; rate?: RateStatus | undefined; organizationId?: string | undefined } & (
  | { reason: LoginFailure | "no_scope_allowed" | "rate_limit" | "unknown_organization" }
  | { reason: "journal_full" | "change_in_doubt" | "change_in_progress" | "rebuilding" | "journal_behind" }
  | { reason: "failed_login_limit"; retryAt: number }
  | { reason: "check_secret"; verifier: string }
  | { reason: "subject_revoked" | "subject_not_yours" | "actor_revoked" | "too_deep" | "too_many_waiting" }
  | { reason: "unknown_delegatee" | "delegatee_not_active" | "delegator_not_accepted" | "grant_refused" }
  | { reason: "unknown_scope" | "scope_not_held" | "scope_not_delegable" | "scope_not_for_resource"; scope: string }
  | {
      reason:
        "unknown_resource" | "resource_not_in_subject" | "no_scope_for_resource" | "dpop_required" | "unproven_actor";
      resource: string;
    }
  | { reason: "foreign_token"; refusal: ForeignRefusal }
  | { reason: "partner_has_no_audience" | "may_not_act" }
  | { reason: "fault"; cause: string }
  | { reason: "daily_calls" | "daily_tokens" | "monthly_tokens" | "agent_limit"; reached: LimitReached }
  | { reason: "agents_daily_calls" | "agents_daily_tokens"; agentId: string; reached: LimitReached }
);

export type Answer<T = object> = ({ ok: true } & T) | Refusal;

export type GrantRequest =
  | { type: "client_credentials" }
  | { type: "token_exchange"; subject: TokenFacts; subjectScopes: string[]; actor?: TokenFacts | undefined }
  | { type: "partner_exchange"; subject: ForeignToken; actor?: TokenFacts | undefined }
  /** The Worker has refused the grant, and sends it only to have that recorded. */
  | { type: "refused"; denial: Pick<Denial, "reason" | "presented"> };

export interface TokenRequest extends LoginRequest<ClientProof> {
  grant: GrantRequest;
  /** Empty asks for all that is allowed. */
  scopes: string[];
  /** As the client wrote them. Empty asks for this API; undefined leaves it to the grant. */
  resources?: string[] | undefined;
}

/** A token that is recorded, for the Worker to sign. */
export interface TokenGrant extends TokenFacts {
  organizationId: string;
  scope: string;
  issuedAt: number;
  jkt?: string | undefined;
  /** Only if an ID token was asked for. */
  profile?: AgentProfile | undefined;
  rate?: RateStatus | undefined;
}

export interface DelegationRequest {
  delegateeId: string;
  scopes: string[];
  resources: string[];
  notAfter: number | undefined;
  jkt: string | undefined;
}

/** Work that is done in the hop that admits the caller. */
export type Errand =
  /** `token` is null if it failed verification or is another organization's. */
  | { type: "introspect"; token: TokenFacts | null; holderMayAsk: boolean }
  | { type: "delegate"; delegation: DelegationRequest }
  | { type: "verify-federated"; token: ForeignToken }
  | { type: "profile" };

/** What a call counts against. */
export type Metering =
  /** The caller's rate, and the day's calls. */
  | "call"
  /** As a call, with a lower rate of its own as well. */
  | "chain-check"
  /** The caller's rate. It goes through whatever the day's count, as rotating a secret must. */
  | "quota-exempt"
  /** For an admin, who needs it to find a culprit or clear up after one, it is exempt. For others it is a call. */
  | "admin-reserve"
  /** A rate that only stops spend, and no quota. */
  | "stop"
  | "none";

export interface CallRequest extends LoginRequest {
  /** As in "GET /api/v1/agents/{id}", for the event if it is refused. */
  route: string;
  metering: Metering;
  /** The policy is sure to deny a caller without one of these scopes, so its call costs no quota. */
  needsOneOf?: string[] | undefined;
  /** The policy is sure to deny any agent. */
  isForOperator?: boolean;
  /** The Worker will refuse it whoever the caller is. */
  isBodyInvalid?: boolean;
  /** The agent that its path names, for the event if it is refused. */
  namedAgentId?: string | undefined;
  /** The agent that it acts on, and the scopes that it would leave. It is a stop only if those add nothing. */
  target?: { agentId: string; scopes?: string[] | undefined; setsStatus?: boolean } | undefined;
  /** It is skipped for a caller without one of these scopes, whom the policy is about to deny. */
  errand?: Errand & { needsOneOf: string[] };
}

export interface ErrandResult {
  isTokenLive?: boolean;
  grant?: TokenGrant;
  federated?: { partnerId: string } | ForeignRefusal;
  profile?: AgentProfile;
}

export interface AdmittedCall extends ErrandResult {
  organizationId: string;
  tier: Tier;
  retentionDays: number | null;
  agent: Pick<AgentRecord, "agentId" | "scopes"> & Pick<AgentProfile, "agentType" | "deploymentEnv">;
  /** The agent that the call acts on, if the organization has it. */
  target?: AgentRecord | undefined;
  isStop?: boolean;
  /** The policy is sure to deny it, and the event of that is recorded already. */
  isDenied?: true;
  /** Set if it counted toward the day's calls. */
  charge?: Charge | undefined;
  /** Postgres does not show every stop yet. */
  hasUnsavedStops?: boolean;
  rate?: RateStatus | undefined;
}

/** Who is acting, for the audit event. */
export interface Actor {
  actorId: string;
  origin: Origin;
  /** If it acts with a delegated token. */
  chain?: string[] | undefined;
  unprovenActors?: string[] | undefined;
}

export interface Charge {
  agentId: string;
  time: number;
  /** Set near a quota. The Worker then reports the call's success too, since other calls may be waiting to know. */
  pendingId?: string | undefined;
}

/** Why a caller that proved itself was refused. */
export interface Denial {
  route: string;
  reason: string;
  /** Of the token that it called with. */
  jti?: string | undefined;
  targetAgentId?: string | undefined;
  /** A token that it brought to be exchanged or revoked. */
  presented?: TokenFacts | undefined;
}

/** A way of taking authority from one agent. Stops are stored until Postgres has them: add optional fields only. */
export type Stop = { agentId: string } & (
  | { type: "agent"; status?: "suspended" | "decommissioned" | undefined; scopes?: string[] | undefined }
  | { type: "credential" | "key" | "trust-rule"; id: string; endsTokens: boolean }
);

export interface StopAuthor extends Actor {
  isAdmin: boolean;
  /** The token that asked for it, which may have been ended since it was admitted. */
  authority?: TokenFacts | undefined;
}

export interface StopResult {
  /** False if there was nothing left to take away. */
  hasChanged: boolean;
  agent: AgentRecord | undefined;
  /** Postgres shows it already. */
  isSaved: boolean;
}

export type AgentSelector = { agentIds: string[] } | { owner: string } | { deploymentEnv: string };

export interface Delegation extends TokenFacts {
  chain: string[];
  ancestors: string[];
  scope: string;
  issuedAt: number;
}

export type DelegationStatus = "active" | "revoked" | "expired";

export interface DelegationQuery {
  status?: DelegationStatus | undefined;
  delegatorId?: string | undefined;
  delegateeId?: string | undefined;
  offset: number;
  limit: number;
}

export interface DelegationPage {
  delegations: (Delegation & { status: DelegationStatus })[];
  total: number;
}

/** It ends every token that names `subject` and has a lower epoch. */
export interface Revocation {
  type: "token" | "agent" | "resource" | "partner" | "organization";
  subject: string;
  epoch: number;
  expiresAt: number;
}

export interface FeedPage {
  revocations: Revocation[];
  cursor: string;
  hasMore: boolean;
}

export interface ChangeRequest {
  /** Changes to one subject happen one at a time: an agent's id, or one of the names below. */
  subject: string;
  changeId: string;
  /** Holds a place under `maxAgents` until the change ends. */
  addsAgent: boolean;
  /** It takes no one's authority away, so admissions need not wait while it is in doubt. */
  endsNothing: boolean;
  /** It is an admin's or finishes a stop, and goes before all other waiting changes. */
  isUrgent?: boolean | undefined;
  /** The token that asked for it, which may be ended by a change that this one waits for. */
  authority?: TokenFacts | undefined;
  /** The id of the organization that this change creates. */
  founds?: string;
}

export const ORGANIZATION_SUBJECT = "organization";
export const RESOURCES_SUBJECT = "resources";
export const PARTNERS_SUBJECT = "partners";
export const RECORDS_SUBJECT = "records";

export const DEEPEST_DELEGATION = 5;

export interface Standing {
  tier: Tier;
  limits: Limits;
  agentLimits: AgentLimits;
  usage: { callsToday: number; tokensToday: number; agentCount: number };
}

export interface ChainEnds {
  head: ChainLink;
  /** The last event that retention has removed. */
  pruned: ChainLink;
}
