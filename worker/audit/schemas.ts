import * as z from "zod";
import { AUDIT_ACTIONS } from "../../core/audit-actions.ts";
import { instant, jsonObject, timestamp, uuid, wholeNumberParameter } from "../../core/fields.ts";
import { pageQuery } from "../pipeline/paging.ts";

export const dateRange = z.object({ fromDate: instant("start").optional(), toDate: instant("end").optional() });

const UUID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";
const ACTOR = new RegExp(`^(?:operator|system|stripe|(?:person:)?${UUID})$`, "i");
const PARTY = new RegExp(`^(?:(?:person:)?${UUID}$|partner:${UUID}:(?!$))`, "i");
/** Room for a partner's `sub` of 512 characters, each of which may count as two here. */
const LONGEST_PARTY = 1_100;

const actor = z
  .string()
  .max(100)
  .refine((id) => ACTOR.test(id), "must be an agent's id, person:<id>, operator, system or stripe")
  .toLowerCase();

const party = z
  .string()
  .max(LONGEST_PARTY)
  .refine((id) => PARTY.test(id), "must be an agent's id, person:<id> or partner:<id>:<sub>")
  // A partner's `sub`, which the pattern stops short of, keeps its case.
  .overwrite((id) => id.replace(PARTY, (start) => start.toLowerCase()));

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
