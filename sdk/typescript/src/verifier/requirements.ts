/** A person must have approved the token, for an action of this type. The API still has to compare its fields with the call. */
export interface ApprovalRequirement {
  approved: string;
  /** Uses the token up, so that it works for this one call. It costs a call to AgentIdP. */
  spend?: boolean | undefined;
}

/** A scope that the token must have, or an approval. */
export type Requirement = string | ApprovalRequirement;

export function scopesAmong(requirements: Requirement[]): string[] {
  return requirements.filter((each) => typeof each === "string");
}

/** A misspelt requirement must not pass as none. */
export function approvalsAmong(requirements: Requirement[]): ApprovalRequirement[] {
  const approvals = requirements.filter((each) => typeof each !== "string");
  const isWellFormed = ({ approved, spend = false, ...others }: ApprovalRequirement): boolean =>
    typeof approved === "string" && typeof spend === "boolean" && Object.keys(others).length === 0;
  if (approvals.every(isWellFormed)) return approvals;
  throw new TypeError("A requirement is a scope, or { approved: type, spend?: boolean }");
}
