import { and, desc, eq, isNull } from "drizzle-orm";
import * as z from "zod";
import type { Database } from "../../../core/database/client.ts";
import { accessRequests, type AccessRequestRow } from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { idParams, uuid } from "../../../core/input/fields.ts";
import { REQUEST_STATUSES } from "../../../core/stored-secrets/moves.ts";
import { requesterOf } from "../../../durable-objects/secret-jobs/index.ts";
import { authorize, isAllowed, type Facts } from "../../auth/policy.ts";
import type { AgentCaller } from "../../http/caller.ts";
import { pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route } from "../../http/route.ts";
import { applyChange } from "../../objects/write-path.ts";
import { applyRules, openRequest } from "./deciding.ts";
import { newClaimToken } from "./redeeming.ts";
import { newRequest, presentRequest, requestSchema, requestWithClaim } from "./schemas.ts";

export const PATH = `${API}/access-requests`;

export async function loadRequest(db: Database, organizationId: string, requestId: string): Promise<AccessRequestRow> {
  const [row] = await db
    .select()
    .from(accessRequests)
    .where(and(eq(accessRequests.organizationId, organizationId), eq(accessRequests.requestId, requestId)));
  if (!row) throw notFound("access request");
  return row;
}

/** A request that was made with a delegated token belongs to that token alone, and so ends with it. */
export function factsAbout(row: AccessRequestRow): Facts {
  const { agentId, tokenId } = row;
  const owners = tokenId ? { agents: [], tokens: [tokenId] } : { agents: [agentId], tokens: [] };
  return { owners, requesters: requesterOf(row).chain ?? [agentId] };
}

function ownedBy({ actor, token }: AgentCaller): ReturnType<typeof and> {
  const { agentId, tokenId } = accessRequests;
  return and(eq(agentId, actor.actorId), token?.act ? eq(tokenId, token.jti) : isNull(tokenId));
}

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createAccessRequest",
  summary: "Ask for a stored secret",
  description: "The organization's rules decide at once, or leave it to an approver.",
  access: "agent",
  body: newRequest,
  status: 201,
  response: requestWithClaim,
  errors: { 403: ["AGENT_NOT_ACTIVE"], 404: ["RECORD_NOT_FOUND"], 409: ["TOO_MANY_ACCESS_REQUESTS"] },
  handle(context, { caller, body }) {
    const claimToken = newClaimToken();
    return applyChange(context, {
      organizationId: caller.organizationId,
      subject: caller.actor.actorId,
      endsNothing: true,
      async plan(db) {
        const progress = await openRequest(db, caller, body, claimToken);
        await applyRules(context.config, db, progress);
        return { ...progress.writes(db), result: { ...presentRequest(progress.row), claimToken } };
      },
    });
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listAccessRequests",
  summary: "List access requests, newest first",
  description: "An approver or an admin sees all of them, and others their own.",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  query: pageQuery.extend({
    status: described(z.enum(REQUEST_STATUSES).optional(), "Only the requests in this state", "PENDING"),
    agentId: described(uuid.optional(), "Only the requests that this agent made", EXAMPLE.agentId),
    recordId: described(uuid.optional(), "Only the requests for this record", EXAMPLE.id),
  }),
  response: pageOf(requestSchema),
  handle(context, { caller, query }) {
    const { db } = context;
    const { status, agentId, recordId } = query;
    const seesAll = isAllowed(context, caller, { owners: { agents: [], tokens: [] } });
    const where = and(
      eq(accessRequests.organizationId, caller.organizationId),
      seesAll ? undefined : ownedBy(caller),
      status && eq(accessRequests.status, status),
      agentId ? eq(accessRequests.agentId, agentId) : undefined,
      recordId ? eq(accessRequests.recordId, recordId) : undefined,
    );
    const rows = db.select().from(accessRequests).orderBy(desc(accessRequests.position)).$dynamic();
    return readPage(db, query, { table: accessRequests, rows, where }, presentRequest);
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getAccessRequest",
  summary: "Read an access request",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  params: idParams("access request"),
  response: requestSchema,
  errors: { 403: ["FORBIDDEN"], 404: ["ACCESS_REQUEST_NOT_FOUND"] },
  async handle(context, { caller, params }) {
    const row = await loadRequest(context.db, caller.organizationId, params.id);
    authorize(context, caller, factsAbout(row));
    return presentRequest(row);
  },
});

export const requestRoutes = [create, list, get];
