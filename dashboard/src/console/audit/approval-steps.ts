import type { AuditEvent } from "../../../../sdk/typescript/src/index.ts";

/** By the event's action, and its `method` or `reason` if it has one. */
const STEPS = new Map([
  ["approval.requested", "The agent asked a person to approve"],
  ["approval.approved", "The person approved"],
  ["approval.approved link", "The person approved, signed in with a link"],
  ["approval.approved passkey", "The person approved, signed in with a passkey"],
  ["approval.approved sso", "The person approved, signed in through their company"],
  ["approval.denied", "The person denied it"],
  ["approval.expired", "The request expired"],
  ["approval.expired not_decided", "The person did not decide in time"],
  ["approval.expired not_collected", "It was approved, but the agent did not collect its token in time"],
  ["approval.expired revoked", "It ended because its agent, person or resource was stopped"],
]);

export function approvalStepOf({ action, metadata: { method, reason } }: AuditEvent): string | undefined {
  const detail = method ?? reason;
  return (typeof detail === "string" ? STEPS.get(`${action} ${detail}`) : undefined) ?? STEPS.get(action);
}
