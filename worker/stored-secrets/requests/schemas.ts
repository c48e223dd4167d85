import * as z from "zod";
import { AGENT_TYPES, DEPLOYMENT_ENVS } from "../../../core/agents/kinds.ts";
import { DELIVERIES, type AccessRequestRow } from "../../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, creationTime, text, timestamp, uuid } from "../../../core/input/fields.ts";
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
    name: described(text(100), "A label by which people tell the rule from the others", "Production, briefly"),
    effect: described(
      z.enum(["approve", "deny", "review"]),
      "What happens to a request that meets all of the rule's conditions. `review` leaves it to an approver",
      "review",
    ),
    recordIds: described(oneOf(uuid), "A condition: the request is for one of these records", [EXAMPLE.id]),
    agentIds: described(oneOf(uuid), "A condition: the agent is one of these", [EXAMPLE.agentId]),
    agentTypes: described(oneOf(z.enum(AGENT_TYPES)), "A condition: the agent has one of these types", ["summarizer"]),
    deploymentEnvs: described(
      oneOf(z.enum(DEPLOYMENT_ENVS)),
      "A condition: the agent runs in one of these environments",
      ["production"],
    ),
    owners: described(oneOf(text(128)), "A condition: the agent has one of these owners", ["research-team"]),
    capabilities: described(oneOf(text(128)), "A condition: the agent has at least one of these capabilities", [
      "documents:summarize",
    ]),
    minDurationSeconds: described(
      durationSeconds.optional(),
      "A condition: the lease that is asked for is at least this many seconds",
      60,
    ),
    maxDurationSeconds: described(
      durationSeconds.optional(),
      "A condition: the lease that is asked for is at most this many seconds",
      3600,
    ),
  })
  .refine((rule) => (rule.minDurationSeconds ?? 0) <= (rule.maxDurationSeconds ?? Infinity), {
    path: ["minDurationSeconds"],
    error: "must not be above maxDurationSeconds",
  })
  .meta({ id: "AccessRule" });

export const rulesSchema = z
  .strictObject({
    rules: z
      .array(ruleSchema)
      .max(100)
      .describe(
        "All of the organization's rules, in any order. If those that apply differ, or none does, an approver decides",
      ),
  })
  .meta({ id: "AccessRules" });

const delivery = described(
  z.enum(DELIVERIES),
  "`one_time_share` gives the URL of a Keeper one-time share in place of the value. The default is `value`",
  "value",
);

export const newRequest = z
  .strictObject({
    recordId: described(uuid, "The id of the record whose secret is asked for", EXAMPLE.id),
    reason: described(reason, "Why the agent needs the secret, for approvers and the audit log", "Nightly export"),
    durationSeconds: described(durationSeconds, "How long a lease is asked for, in seconds", 600),
    delivery: delivery.optional(),
  })
  .meta({ id: "NewAccessRequest" });
export type NewRequest = z.output<typeof newRequest>;

export const verdict = z
  .strictObject({
    reason: described(
      reason.optional(),
      'Why it was so decided, which becomes `statusReason`. The default is "Approved" or "Denied"',
      "Agreed with the data owner",
    ),
  })
  .meta({ id: "AccessVerdict" });

export const renewal = z
  .strictObject({
    durationSeconds: described(
      durationSeconds.optional(),
      "How long the lease is to last from the approval on, in seconds. The default is as before",
      600,
    ),
    reason: described(
      reason.optional(),
      "Why the lease is needed for longer. The default is the earlier reason",
      "The export is still running",
    ),
  })
  .meta({ id: "AccessRenewal" });

export const requestSchema = z
  .object({
    requestId: described(
      z.guid(),
      "The id by which the request is decided, redeemed, renewed and released",
      EXAMPLE.id,
    ),
    recordId: describedAs(newRequest.shape.recordId, z.guid()),
    agentId: described(z.guid(), "The id of the agent that asked", EXAMPLE.agentId),
    delegators: described(
      z.array(z.guid()),
      "The agents that it acted for, if it asked with a delegated token. Otherwise it is empty",
      [EXAMPLE.otherAgentId],
    ),
    personId: described(
      z.guid().optional(),
      "The person on whose authority it was made, if any, who comes before the delegators",
      EXAMPLE.personId,
    ),
    unprovenActors: described(
      z.array(z.guid()).optional(),
      "Those among the delegators and the agent that were only named. One before them may be who is asking",
      [EXAMPLE.agentId],
    ),
    reason: describedAs(newRequest.shape.reason, z.string()),
    durationSeconds: describedAs(newRequest.shape.durationSeconds, z.int()),
    delivery: described(
      z.enum(DELIVERIES).optional(),
      "`one_time_share` if redeeming gives the URL of a Keeper share. It is absent if it gives the value",
      "one_time_share",
    ),
    status: described(
      z.enum(REQUEST_STATUSES),
      "Where the request stands. `PENDING`, `REQUIRES_TRIAGE` and `RENEWAL_PENDING` wait for an approver, and `ISSUED` has a lease",
      "ISSUED",
    ),
    statusReason: described(z.string(), "Why it has that status, in words", "Approved"),
    decidedBy: described(
      z.string().nullable(),
      "Who decided: an agent's id, `person:{id}`, or `policy` for the rules. It is null until then",
      "policy",
    ),
    nextAttemptAt: described(
      timestamp.nullable(),
      "When issuing is tried again. It is null unless the request is `APPROVED`",
      EXAMPLE.laterTime,
    ),
    redeemedAt: described(timestamp.nullable(), "When the secret was fetched. It is null until then", EXAMPLE.time),
    expiresAt: described(
      timestamp.nullable(),
      "When the lease ends. It is null until the request is issued",
      EXAMPLE.laterTime,
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
  })
  .meta({ id: "AccessRequest" });
export type AccessRequest = z.output<typeof requestSchema>;

export const requestWithClaim = requestSchema
  .extend({
    claimToken: described(
      z.string(),
      "What the agent must send to redeem the request. It is shown only this once",
      "example-claim-token",
    ),
  })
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
