import * as z from "zod";
import { AUDIT_ACTIONS } from "../../../core/audit/actions.ts";
import { isUuid } from "../../../core/ids.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { instant, instantForm, jsonObject, timestamp, uuid, wholeNumberParameter } from "../../../core/input/fields.ts";
import { pageQuery } from "../../http/paging.ts";

export const dateRange = z.object({
  fromDate: described(
    instant("start").optional(),
    `Only the events from this moment on. ${instantForm("start")}`,
    "2026-03-01",
  ),
  toDate: described(
    instant("end").optional(),
    `Only the events up to this moment. ${instantForm("end")}`,
    "2026-03-31",
  ),
});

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
  agentId: described(uuid.optional(), "Only the events about this agent", EXAMPLE.agentId),
  action: described(z.enum(AUDIT_ACTIONS).optional(), "Only the events of this kind", "token.issued"),
  outcome: described(
    z.enum(["success", "failure"]).optional(),
    "Only what succeeded, or only what failed or was refused",
    "failure",
  ),
  ...dateRange.shape,
  after: described(
    wholeNumberParameter(0, Number.MAX_SAFE_INTEGER).optional(),
    "A sequence number: gives the events after it, oldest first",
    1200,
  ),
  actorId: described(
    actor.optional(),
    "Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe`",
    EXAMPLE.agentId,
  ),
  involving: described(
    party.optional(),
    "An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain",
    EXAMPLE.agentId,
  ),
  jti: described(
    uuid.optional(),
    "A token's id: the events of that token, and the delegations made straight from it",
    EXAMPLE.id,
  ),
});
export type AuditQuery = z.output<typeof auditQuery>;

export const eventSchema = z
  .object({
    eventId: described(z.guid(), "The event's id, which its webhook deliveries name too", EXAMPLE.id),
    agentId: described(
      z.guid().nullable(),
      "The id of the agent that the event is about. It is null if it is about none",
      EXAMPLE.agentId,
    ),
    action: described(z.string(), "What happened, as `subject.verb`. New kinds may be added", "token.issued"),
    outcome: described(z.enum(["success", "failure"]), "Whether it succeeded, or failed or was refused", "success"),
    ipAddress: described(
      z.string().nullable(),
      "The address that the request came from. It is null if there was no request, or that is not known",
      EXAMPLE.ipAddress,
    ),
    userAgent: described(
      z.string().nullable(),
      "The request's `User-Agent` header. It is null if there was none",
      "curl/8.5.0",
    ),
    metadata: described(jsonObject, "The details, which depend on `action`", { jti: EXAMPLE.id, scope: "agents:read" }),
    timestamp: described(timestamp, "When it happened", EXAMPLE.time),
    actorId: described(
      z.string().nullable(),
      "Who did it: an agent's id, `person:{id}`, `operator`, `stripe` or `system`. It is null if no one was identified",
      EXAMPLE.agentId,
    ),
    sequence: described(z.int(), "The event's place in the organization's hash chain, counted from 1", 1201),
    previousHash: described(
      z.string(),
      "The `hash` of the event before. It is all zeros for the first",
      "0".repeat(64),
    ),
    hash: described(
      z.string(),
      "SHA-256, in hex, of `previousHash` followed by the RFC 8785 form of the other fields",
      EXAMPLE.hash,
    ),
  })
  .meta({ id: "AuditEvent" });

export const verificationSchema = z
  .object({
    verified: described(z.boolean(), "Whether the chain is intact over the range that was checked", false),
    checkedCount: described(z.int(), "How many events were checked", 1200),
    brokenAtEventId: described(
      z.guid().nullable(),
      "The first event that is wrong or out of place. It is null if the chain is intact, or its end is cut off",
      EXAMPLE.id,
    ),
    brokenAtSequence: described(
      z.int().optional(),
      "The sequence number at which the chain breaks. It is absent if the chain is intact",
      1201,
    ),
    reason: described(
      z.string().optional(),
      "How the chain is broken, in words. It is absent if the chain is intact",
      "The event does not match its hash",
    ),
    fromDate: described(
      timestamp.optional(),
      "The start of the range that was asked for. It is absent if none was given",
      EXAMPLE.time,
    ),
    toDate: described(
      timestamp.optional(),
      "The end of the range that was asked for. It is absent if none was given",
      EXAMPLE.laterTime,
    ),
  })
  .meta({ id: "AuditVerification" });

export const checkpointSchema = z
  .object({
    organization_id: described(z.guid(), "The id of the organization whose log this is", EXAMPLE.organizationId),
    sequence: described(z.int(), "The sequence number of the newest event", 1201),
    hash: described(z.string(), "The `hash` of that event, which depends on all before it", EXAMPLE.hash),
    checkpoint: described(
      z.string(),
      "A signed JWT of type `audit-checkpoint+jwt` with `organization_id`, `sequence` and `hash` as claims",
      EXAMPLE.jwt,
    ),
    jwks_uri: described(
      z.string(),
      "Where the key that verifies the checkpoint stays available, also after rotation",
      `${EXAMPLE.server}/.well-known/audit-jwks.json`,
    ),
  })
  .meta({ id: "AuditCheckpoint" });
