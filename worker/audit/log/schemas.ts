import * as z from "zod";
import { AUDIT_ACTIONS } from "../../../core/audit/actions.ts";
import { isUuid } from "../../../core/ids.ts";
import { instant, jsonObject, timestamp, uuid, wholeNumberParameter } from "../../../core/input/fields.ts";
import { pageQuery } from "../../http/paging.ts";

export const dateRange = z.object({ fromDate: instant("start").optional(), toDate: instant("end").optional() });

const SERVER_ACTORS = ["operator", "system", "stripe"];
/** Room for a partner's `sub` of 512 characters, each of which may count as two here. */
const LONGEST_PARTY = 1_100;
/** The length of `partner:<id>:`. The `sub` that follows keeps its case. */
const SUB_STARTS_AT = 45;

const isAgentOrPerson = (id: string): boolean => isUuid(id.replace(/^person:/, ""));

function isPartnersUser(id: string): boolean {
  const [kind, partnerId = ""] = id.split(":", 2);
  return kind === "partner" && isUuid(partnerId) && id.length > SUB_STARTS_AT;
}

const actor = z
  .string()
  .max(100, { abort: true })
  .toLowerCase()
  .refine(
    (id) => isAgentOrPerson(id) || SERVER_ACTORS.includes(id),
    "must be an agent's id, person:<id>, operator, system or stripe",
  );

const party = z
  .string()
  .max(LONGEST_PARTY, { abort: true })
  .overwrite((id) => id.slice(0, SUB_STARTS_AT).toLowerCase() + id.slice(SUB_STARTS_AT))
  .refine(
    (id) => isAgentOrPerson(id) || isPartnersUser(id),
    "must be an agent's id, person:<id> or partner:<id>:<sub>",
  );

export const auditQuery = pageQuery.extend({
  agentId: uuid.optional().describe("Who the event is about"),
  action: z.enum(AUDIT_ACTIONS).optional(),
  outcome: z.enum(["success", "failure"]).optional(),
  ...dateRange.shape,
  after: wholeNumberParameter(0, Number.MAX_SAFE_INTEGER)
    .optional()
    .describe("A sequence number: gives the events after it, oldest first"),
  actorId: actor.optional().describe("Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe`"),
  involving: party
    .optional()
    .describe("An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain"),
  jti: uuid.optional().describe("A token's id: the events of that token, and the delegations made straight from it"),
});
export type AuditQuery = z.output<typeof auditQuery>;

export const eventSchema = z
  .object({
    eventId: z.guid(),
    agentId: z.guid().nullable().describe("Who it is about"),
    action: z.string(),
    outcome: z.enum(["success", "failure"]),
    ipAddress: z.string().nullable(),
    userAgent: z.string().nullable(),
    metadata: jsonObject,
    timestamp,
    actorId: z.string().nullable().describe("Who did it: an agent's id, `operator`, `stripe` or `system`"),
    sequence: z.int(),
    previousHash: z.string(),
    hash: z.string().describe("SHA-256 of `previousHash` followed by the RFC 8785 form of the other fields"),
  })
  .meta({ id: "AuditEvent" });

export const verificationSchema = z
  .object({
    verified: z.boolean(),
    checkedCount: z.int(),
    brokenAtEventId: z
      .guid()
      .nullable()
      .describe("The first event that is wrong or out of place; null if the end is cut off"),
    brokenAtSequence: z.int().optional(),
    reason: z.string().optional(),
    fromDate: timestamp.optional(),
    toDate: timestamp.optional(),
  })
  .meta({ id: "AuditVerification" });

export const checkpointSchema = z
  .object({
    organization_id: z.guid(),
    sequence: z.int(),
    hash: z.string(),
    checkpoint: z.string().describe("A JWT of type `audit-checkpoint+jwt` with the same three claims"),
    jwks_uri: z.string().describe("Where its key stays available after rotation"),
  })
  .meta({ id: "AuditCheckpoint" });
