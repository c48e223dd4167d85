// How a caller says who it is.
import type { Origin } from "../../../core/audit/events.ts";
import type { Holder } from "../../../core/tokens/delegation-chains.ts";
import type { ForeignToken } from "../../../core/tokens/foreign-tokens.ts";

/** What decides whether a token is still live, from claims whose signature the Worker has verified. */
export interface TokenFacts extends Holder {
  jti: string;
  epoch: number;
  expiresAt: number;
  /** Its `iss` is the organization's own issuer, and not the shared one. */
  hasOwnIssuer?: boolean | undefined;
  /** Its audiences, unless it is for this API. */
  resources?: string[] | undefined;
  /** If it is delegated: the ids of the tokens above it. A person's session, or their grant, comes first. */
  ancestors?: string[] | undefined;
  /** The audiences of those tokens that it does not have itself. */
  ancestorResources?: string[] | undefined;
  /** A person approved this one token, so nothing can be derived from it. */
  approvalId?: string | undefined;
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
  kid?: string | undefined;
}

/** A platform's token, for which the agent must have a trust rule. */
export interface WorkloadProof {
  type: "workload";
  agentId: string;
  token: ForeignToken;
  /** It came as `client_assertion`, and not as the grant. */
  isClientAssertion?: true;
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

/** Who is acting, for the audit event. */
export interface Actor {
  actorId: string;
  origin: Origin;
  /** If it acts with a delegated token. */
  chain?: string[] | undefined;
  unprovenActors?: string[] | undefined;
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
  /** What a partner's token that it brought says of itself. */
  unverified?: Record<string, string | string[]> | undefined;
}
