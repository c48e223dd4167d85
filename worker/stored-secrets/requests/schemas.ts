import * as z from "zod";
import { AGENT_TYPES, DEPLOYMENT_ENVS } from "../../../core/agents/kinds.ts";
import { DELIVERIES, type AccessRequestRow } from "../../../core/database/schema.ts";
import { text, timestamp, uuid } from "../../../core/input/fields.ts";
import { REQUEST_STATUSES } from "../../../core/stored-secrets/moves.ts";
import { unprovenActorsOf } from "../../../core/tokens/delegation-chains.ts";
import { requesterOf } from "../../../durable-objects/secret-jobs/index.ts";

const durationSeconds = z
  .int()
  .min(1)
  .max(30 * 86_400);
const reason = text(1_000);

/** An empty list would fit nothing, and is more likely a slip than meant. */
function oneOf<T>(item: z.ZodType<T>): z.ZodOptional<z.ZodArray<z.ZodType<T>>> {
  return z.array(item).min(1).max(100).optional();
}

const ruleSchema = z
  .strictObject({
    name: text(100),
    effect: z.enum(["approve", "deny", "review"]),
    recordIds: oneOf(uuid),
    agentIds: oneOf(uuid),
    agentTypes: oneOf(z.enum(AGENT_TYPES)),
    deploymentEnvs: oneOf(z.enum(DEPLOYMENT_ENVS)),
    owners: oneOf(text(128)),
    capabilities: oneOf(text(128)).describe("The agent has at least one of them"),
    minDurationSeconds: durationSeconds.optional(),
    maxDurationSeconds: durationSeconds.optional(),
  })
  .refine((rule) => (rule.minDurationSeconds ?? 0) <= (rule.maxDurationSeconds ?? Infinity), {
    path: ["minDurationSeconds"],
    error: "must not be above maxDurationSeconds",
  })
  .meta({ id: "AccessRule" });

export const rulesSchema = z.strictObject({ rules: z.array(ruleSchema).max(100) }).meta({ id: "AccessRules" });

const delivery = z
  .enum(DELIVERIES)
  .describe("`one_time_share` gives the URL of a Keeper one-time share in place of the value. The default is `value`");

export const newRequest = z
  .strictObject({ recordId: uuid, reason, durationSeconds, delivery: delivery.optional() })
  .meta({ id: "NewAccessRequest" });
export type NewRequest = z.output<typeof newRequest>;

export const verdict = z.strictObject({ reason: reason.optional() }).meta({ id: "AccessVerdict" });

export const renewal = z
  .strictObject({
    durationSeconds: durationSeconds.optional().describe("From the approval on. The default is as before"),
    reason: reason.optional(),
  })
  .meta({ id: "AccessRenewal" });

export const requestSchema = z
  .object({
    requestId: z.guid(),
    recordId: z.guid(),
    agentId: z.guid(),
    delegators: z.array(z.guid()).describe("Those whom the agent acted for, if it asked with a delegated token"),
    personId: z
      .guid()
      .optional()
      .describe("The person on whose authority it was made, who comes before the delegators"),
    unprovenActors: z
      .array(z.guid())
      .optional()
      .describe("Those among the delegators and the agent that were only named. One before them may be who is asking"),
    reason: z.string(),
    durationSeconds: z.int(),
    delivery: z.enum(DELIVERIES).optional().describe("Left out if it is `value`"),
    status: z.enum(REQUEST_STATUSES),
    statusReason: z.string(),
    decidedBy: z.string().nullable().describe("An approver's id, `person:{id}`, or `policy`"),
    nextAttemptAt: timestamp.nullable().describe("While it is APPROVED"),
    redeemedAt: timestamp.nullable(),
    expiresAt: timestamp.nullable().describe("The end of the lease"),
    createdAt: timestamp,
    updatedAt: timestamp,
  })
  .meta({ id: "AccessRequest" });
export type AccessRequest = z.output<typeof requestSchema>;

export const requestWithClaim = requestSchema
  .extend({ claimToken: z.string().describe("Shown only this once") })
  .meta({ id: "AccessRequestWithClaim" });

export function presentRequest(row: AccessRequestRow): AccessRequest {
  const { requestId, recordId, agentId, delegators, reason, durationSeconds, status, statusReason, decidedBy } = row;
  return {
    ...{ requestId, recordId, agentId, delegators, reason, durationSeconds, status, statusReason, decidedBy },
    delivery: row.delivery === "value" ? undefined : row.delivery,
    personId: row.personId ?? undefined,
    unprovenActors: unprovenActorsOf(requesterOf(row)),
    nextAttemptAt: status === "APPROVED" ? (row.dueAt?.toISOString() ?? null) : null,
    redeemedAt: row.redeemedAt?.toISOString() ?? null,
    expiresAt: row.expiresAt?.toISOString() ?? null,
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}
