// The status changes ("moves") of an access request. It starts as PENDING, and no other move is allowed.
import type { AuditAction } from "../audit/actions.ts";

export const REQUEST_STATUSES = [
  "PENDING",
  "REQUIRES_TRIAGE",
  "APPROVED",
  "ISSUED",
  "DENIED",
  "RENEWAL_PENDING",
  "RELEASED",
  "EXPIRED",
  "UNFULFILLABLE",
] as const;
export type RequestStatus = (typeof REQUEST_STATUSES)[number];

/** A move is named by the event that records it. */
export type Move = Exclude<
  AuditAction extends infer A ? (A extends `access.${infer M}` ? M : never) : never,
  "requested"
>;

const ENDINGS = { released: "RELEASED", expired: "EXPIRED" } as const;

export const MOVES: Record<RequestStatus, Partial<Record<Move, RequestStatus>>> = {
  PENDING: { triaged: "REQUIRES_TRIAGE", approved: "APPROVED", denied: "DENIED", ...ENDINGS },
  REQUIRES_TRIAGE: { approved: "APPROVED", denied: "DENIED", ...ENDINGS },
  APPROVED: { issued: "ISSUED", issue_failed: "APPROVED", unfulfillable: "UNFULFILLABLE", ...ENDINGS },
  ISSUED: {
    redeemed: "ISSUED",
    claim_refused: "ISSUED",
    renewal_requested: "RENEWAL_PENDING",
    unfulfillable: "UNFULFILLABLE",
    ...ENDINGS,
  },
  RENEWAL_PENDING: {
    redeemed: "RENEWAL_PENDING",
    claim_refused: "RENEWAL_PENDING",
    approved: "APPROVED",
    renewal_denied: "ISSUED",
    unfulfillable: "UNFULFILLABLE",
    ...ENDINGS,
  },
  DENIED: {},
  RELEASED: {},
  EXPIRED: {},
  UNFULFILLABLE: {},
};

export function hasEnded(status: RequestStatus): boolean {
  return Object.keys(MOVES[status]).length === 0;
}
