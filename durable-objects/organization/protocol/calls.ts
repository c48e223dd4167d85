// Admitting a call to the API.
import type { ClientPolicy } from "../../../core/clients/policy.ts";
import type { AgentProfile, AgentRecord } from "../../../core/database/object-records.ts";
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import type { AgentLimits, Limits, Tier } from "../../../core/limits/tiers.ts";
import type { ApprovalPolicy } from "../../../core/people/approvals.ts";
import type { ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import type { ForeignRefusal } from "./answers.ts";
import type { ApprovalRequest } from "./approvals.ts";
import type { TokenFacts, LoginRequest } from "./logins.ts";
import type { Person } from "./people.ts";
import type { TokenGrant, DelegationRequest } from "./tokens.ts";

/** Work that is done in the hop that admits the caller. */
export type InlineWork =
  /** `token` is null if it failed verification or is another organization's. */
  | { type: "introspect"; token: TokenFacts | null; holderMayAsk: boolean }
  /** As `introspect`, and a token that is live ends by it. */
  | { type: "spend"; token: TokenFacts | null }
  | { type: "request-approval"; request: ApprovalRequest }
  | { type: "delegate"; delegation: DelegationRequest }
  | { type: "verify-federated"; token: ForeignToken }
  | { type: "profile" };

/** What a call counts against. */
export type Metering =
  /** The caller's rate, and the day's calls. */
  | "call"
  /** As a call, with a lower rate of its own as well. */
  | "chain-check"
  /** The caller's rate only. The call goes through whatever the day's count, as rotating a secret must. */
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
  /** People with one of these roles need none of those scopes. */
  openToRoles?: string[] | undefined;
  /** The policy is sure to deny any agent. */
  isForOperator?: boolean;
  /** A person who makes this call approves something, and so is held to the approval policy. */
  approves?: true | undefined;
  /** The Worker will refuse it whoever the caller is. */
  isBodyInvalid?: boolean;
  /** The agent that its path names, for the event if it is refused. */
  namedAgentId?: string | undefined;
  /** The agent that it acts on, and the scopes that it would leave. It is a stop only if those add nothing. */
  target?: { agentId: string; scopes?: string[] | undefined; setsStatus?: boolean } | undefined;
  /**
   * The inline work, which is skipped for a caller without one of these scopes, since the policy is about to deny it.
   * The field keeps its released name, because a Worker and an object of different versions meet during a deploy.
   */
  errand?: InlineWork & { needsOneOf: string[] };
}

export interface InlineResult {
  isTokenLive?: boolean;
  grant?: TokenGrant;
  federated?: { partnerId: string } | ForeignRefusal;
  profile?: AgentProfile;
  isRequested?: true;
}

export interface AdmittedCall extends InlineResult {
  organizationId: string;
  tier: Tier;
  retentionDays: number | null;
  /** The caller is one of these two. */
  person?: Person | undefined;
  agent?: Pick<AgentRecord, "agentId" | "scopes" | "hasBuiltInApprovalsScope"> &
    Pick<AgentProfile, "agentType" | "deploymentEnv">;
  /** The agent that the call acts on, if the organization has it. */
  target?: AgentRecord | undefined;
  targetPerson?: Person | undefined;
  isStop?: boolean;
  /** The policy is sure to deny it, and the event of that is recorded already. */
  isDenied?: true;
  /** Set if it counted toward the day's calls. */
  charge?: Charge | undefined;
  /** Postgres does not show every stop yet. */
  hasUnsavedStops?: boolean;
  rate?: RateStatus | undefined;
}

export interface Charge {
  agentId: string;
  time: number;
  /** Set near a quota. The Worker then reports the call's success too, since other calls may be waiting to know. */
  pendingId?: string | undefined;
}

export interface TierStatus {
  /** Missing only just after an upgrade from the first release. */
  name: string | undefined;
  organizationId: string;
  tier: Tier;
  limits: Limits;
  agentLimits: AgentLimits;
  clientPolicy: ClientPolicy;
  approvalPolicy: ApprovalPolicy;
  usage: { callsToday: number; tokensToday: number; agentCount: number };
}
