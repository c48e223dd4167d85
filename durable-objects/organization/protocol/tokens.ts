// Asking for a token, listing delegations, and following revocations.
import type { AgentProfile } from "../../../core/database/object-records.ts";
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import type { AuthorizationDetail } from "../../../core/tokens/authorization-details.ts";
import type { ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import type { PersonGrantRequest, PersonIdentity } from "./grants.ts";
import type { TokenFacts, ClientProof, LoginRequest, Denial } from "./logins.ts";

export type GrantRequest =
  | PersonGrantRequest
  | { type: "client_credentials" }
  | {
      type: "token_exchange";
      subject: TokenFacts;
      subjectScopes: string[];
      actor?: TokenFacts | undefined;
    }
  /** The subject is a person's token that is bound to a key, and came without that key's proof. */
  | { type: "keyless_exchange"; subject: TokenFacts; actor?: TokenFacts | undefined }
  /** `digest` is of the `auth_req_id`. */
  | { type: "ciba"; digest: string }
  | { type: "partner_exchange"; subject: ForeignToken; actor?: TokenFacts | undefined }
  /** The Worker has refused the grant, and sends it only to have that recorded. */
  | { type: "refused"; denial: Pick<Denial, "reason" | "presented"> };

export interface TokenRequest extends LoginRequest<ClientProof> {
  grant: GrantRequest;
  /** If it came to an organization's own token endpoint: that organization's id. */
  issuerId?: string | undefined;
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
  /** Set when a token that was issued earlier is given again. */
  repeatedAt?: number;
  jkt?: string | undefined;
  /** Only if an ID token was asked for. */
  profile?: AgentProfile | undefined;
  identity?: PersonIdentity | undefined;
  authorizationDetails?: AuthorizationDetail[] | undefined;
  /** The client that a person let have it. */
  clientId?: string;
  idTokenAlgorithm?: "RS256" | undefined;
  rate?: RateStatus | undefined;
}

export interface DelegationRequest {
  delegateeId: string;
  scopes: string[];
  resources: string[];
  notAfter: number | undefined;
  jkt: string | undefined;
}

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

/** What the object sends on a socket. */
export type FeedMessage = { type: "heartbeat"; cursor: string } | ({ type: "revocations"; after: string } & FeedPage);

export const FEED_PING = "ping";
/** Of the Worker's request for a socket: the reader's `TokenFacts`, as percent-encoded JSON. */
export const READER_HEADER = "Feed-Reader";

export const DEEPEST_DELEGATION = 5;
