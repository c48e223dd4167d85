import * as z from "zod";
import { publicUrl } from "../../../core/config.ts";
import { ApiError, invalidField, notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { uuid } from "../../../core/input/fields.ts";
import { DAY, dayOf, unixSeconds } from "../../../core/time.ts";
import { verifyChain, type DateRange } from "../../../durable-objects/organization-client/index.ts";
import type { AgentCaller } from "../../http/caller.ts";
import { pageOf } from "../../http/paging.ts";
import { API, route } from "../../http/route.ts";
import { askerFor, askKeyring, askOrganization } from "../../objects/calls.ts";
import { keySetSchema, signJwt } from "../../signing/jwt.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { findEvent, listEvents } from "./queries.ts";
import { auditQuery, checkpointSchema, dateRange, eventSchema, verificationSchema } from "./schemas.ts";

const PATH = `${API}/audit`;
const CHECKPOINT_KEYS_PATH = "/.well-known/audit-jwks.json";

function retainedSince({ retentionDays }: AgentCaller): Date | undefined {
  return retentionDays === null ? undefined : new Date(Date.now() - retentionDays * DAY);
}

function checkRange(caller: AgentCaller, { fromDate, toDate }: DateRange): void {
  if (fromDate && toDate && fromDate > toDate) throw invalidField("fromDate", "must not be after toDate");
  const since = retainedSince(caller);
  // By the day, so that "90 days ago" is still allowed when the request arrives.
  if (fromDate && since && dayOf(fromDate.getTime()) < dayOf(since.getTime())) {
    const { retentionDays } = caller;
    throw new ApiError(400, "RETENTION_WINDOW_EXCEEDED", `Events are kept for ${retentionDays} days`, {
      details: { retentionDays },
    });
  }
}

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listAuditEvents",
  summary: "Query the audit log",
  description:
    "An event must match every filter. Newest first. With `after`, oldest first, and with filters as well `total` stops at 10,000.",
  access: "agent",
  metering: "admin-reserve",
  query: auditQuery,
  response: pageOf(eventSchema),
  errors: { 400: ["RETENTION_WINDOW_EXCEEDED"] },
  async handle(context, { caller, query }) {
    checkRange(caller, query);
    const since = retainedSince(caller);
    const fromDate = since && (!query.fromDate || query.fromDate < since) ? since : query.fromDate;
    const ends = await askOrganization(context, caller.organizationId, (object) => object.shipJournal(), {
      idempotent: true,
    });
    return listEvents(context.db, caller.organizationId, ends, { ...query, fromDate });
  },
});

const verify = route({
  method: "GET",
  path: `${PATH}/verify`,
  operationId: "verifyAuditLog",
  summary: "Check the hash chain",
  description:
    "30 a minute. Only a check without `toDate` reaches the chain's head, and so exposes a log rewritten whole.",
  access: "agent",
  query: dateRange,
  response: verificationSchema,
  errors: { 400: ["RETENTION_WINDOW_EXCEEDED", "AUDIT_RANGE_TOO_LONG"] },
  metering: "chain-check",
  async handle(context, { caller, query }) {
    checkRange(caller, query);
    const result = await verifyChain(
      context.config,
      askerFor(context, caller.organizationId),
      caller.organizationId,
      query,
    );
    const verdict =
      result.status === "broken"
        ? {
            verified: false,
            brokenAtEventId: result.at.eventId,
            brokenAtSequence: result.at.sequence,
            reason: result.reason,
          }
        : { verified: true, brokenAtEventId: null };
    return {
      ...verdict,
      checkedCount: result.checkedCount,
      fromDate: query.fromDate?.toISOString(),
      toDate: query.toDate?.toISOString(),
    };
  },
});

const checkpoint = route({
  method: "GET",
  path: `${PATH}/checkpoint`,
  operationId: "getAuditCheckpoint",
  summary: "Get the chain's head, signed, for an auditor to keep",
  access: "agent",
  response: checkpointSchema,
  async handle(context, { caller: { organizationId } }) {
    const { head } = await askOrganization(context, organizationId, (object) => object.shipJournal(), {
      idempotent: true,
    });
    const claims = { organization_id: organizationId, sequence: head.sequence, hash: head.hash };
    const signed = { iss: context.config.OIDC_ISSUER, iat: unixSeconds(Date.now()), ...claims };
    return {
      ...claims,
      checkpoint: await signJwt(await currentKeys(context), "audit-checkpoint+jwt", signed),
      jwks_uri: publicUrl(context.config, CHECKPOINT_KEYS_PATH),
    };
  },
});

const checkpointKeys = route({
  method: "GET",
  path: CHECKPOINT_KEYS_PATH,
  operationId: "getCheckpointKeys",
  summary: "The keys that verify checkpoints, however old",
  description: "Not for tokens: it keeps retired keys for good. A key that was deleted as leaked is left out.",
  access: "public",
  throttled: true,
  response: keySetSchema,
  async handle(context) {
    context.headers["Cache-Control"] = "public, max-age=300";
    return { keys: await askKeyring(context, (keyring) => keyring.archive(), { idempotent: true }) };
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{eventId}`,
  operationId: "getAuditEvent",
  summary: "Read one event",
  access: "agent",
  metering: "admin-reserve",
  params: z.object({ eventId: described(uuid, "The id of the audit event", EXAMPLE.id) }),
  response: eventSchema,
  errors: { 404: ["AUDIT_EVENT_NOT_FOUND"] },
  async handle(context, { caller, params }) {
    // An event's id is only ever learnt from Postgres, so there is nothing to ship first.
    const event = await findEvent(context.db, caller.organizationId, params.eventId, retainedSince(caller));
    if (!event) throw notFound("audit event");
    return event;
  },
});

export const routes = [list, verify, checkpoint, checkpointKeys, get];
