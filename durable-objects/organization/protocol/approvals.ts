// An agent asks a person to approve one action (CIBA, with RFC 9396).
import type { Origin } from "../../../core/audit/events.ts";
import type { AgentProfile } from "../../../core/database/object-records.ts";
import type { AuthorizationDetail } from "../../../core/tokens/authorization-details.ts";
import type { ShownResource } from "./grants.ts";

export interface ApprovalRequest {
  /** The organization at whose issuer it was asked. */
  issuerId: string;
  /** Of the `auth_req_id`. */
  digest: string;
  /** A person's id or email, in lower case. */
  hint: string;
  scopes: string[];
  resource: string | undefined;
  details: AuthorizationDetail[] | undefined;
  message: string | undefined;
  lifetimeSeconds: number;
}

/** It is stored: add optional fields only. */
export interface Approval extends Pick<ApprovalRequest, "digest" | "hint" | "scopes" | "details" | "message"> {
  approvalId: string;
  agentId: string;
  /** Undefined if the hint names nobody who could approve. The agent is not told: it waits until the request expires. */
  personId: string | undefined;
  resource: string;
  /** `ended` by a revocation of its agent, person or resource. */
  status: "waiting" | "approved" | "collected" | "denied" | "expired" | "ended";
  epoch: number;
  createdAt: number;
  expiresAt: number;
  /** Once it is approved: when the person had signed in. */
  signedInAt?: number;
}

export interface ShownApproval extends Pick<
  Approval,
  "approvalId" | "scopes" | "details" | "message" | "createdAt" | "expiresAt"
> {
  agent: Pick<AgentProfile, "name" | "email" | "owner"> & { agentId: string };
  resource: ShownResource;
}

export interface ApprovalDecision {
  sessionDigest: string;
  approvalId: string;
  approves: boolean;
  origin: Origin;
}
