import { and, desc, eq, ilike } from "drizzle-orm";
import * as z from "zod";
import type { Database } from "../../../core/database/client.ts";
import { records, SYNC_STATUSES } from "../../../core/database/schema.ts";
import { described } from "../../../core/input/described.ts";
import { idParams, text } from "../../../core/input/fields.ts";
import { RECORDS_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { recordsOf } from "../../../durable-objects/secret-jobs/index.ts";
import type { Context } from "../../http/context.ts";
import { containing, pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route, setsOnly } from "../../http/route.ts";
import { applyChange, type Writes } from "../../objects/write-path.ts";
import { loadRecord, planRecord, planRecordRemoval, planRecordUpdate } from "./changes.ts";
import { newRecordSchema, presentRecord, recordChanges, recordSchema } from "./schemas.ts";

const PATH = `${API}/records`;
const recordParams = idParams("record");
const NOT_FOUND = { 404: ["RECORD_NOT_FOUND"] };

function changeRecords<T>(
  context: Context,
  organizationId: string,
  plan: (db: Database) => Promise<Writes & { result: T }>,
): Promise<T> {
  return applyChange(context, { organizationId, subject: RECORDS_SUBJECT, endsNothing: true, plan });
}

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createRecord",
  summary: "Store a secret, or name one that is in Vault or Keeper",
  description:
    "With a title alone, it is linked to the secret in that store that has that title, once there is exactly one.",
  access: "agent",
  body: newRecordSchema,
  status: 201,
  response: recordSchema,
  errors: { 409: ["RECORD_ALREADY_EXISTS", "TOO_MANY_RECORDS"] },
  handle: async (context, { caller: { organizationId }, body }) =>
    presentRecord(
      await changeRecords(context, organizationId, (db) => planRecord(context.config, db, organizationId, body)),
    ),
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listRecords",
  summary: "List records, newest first",
  access: "agent",
  metering: "admin-reserve",
  query: pageQuery.extend({
    q: described(text(200).optional(), "Only the records whose title has this text, in any case", "orders"),
    syncStatus: described(
      z.enum(SYNC_STATUSES).optional(),
      "Only the records that the last sync left in this state",
      "ORPHANED",
    ),
  }),
  response: pageOf(recordSchema),
  handle({ db }, { caller, query }) {
    const where = and(
      recordsOf(caller.organizationId),
      query.syncStatus && eq(records.syncStatus, query.syncStatus),
      query.q ? ilike(records.title, containing(query.q)) : undefined,
    );
    const rows = db.select().from(records).orderBy(desc(records.position)).$dynamic();
    return readPage(db, query, { table: records, rows, where }, presentRecord);
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getRecord",
  summary: "Read a record, without its value",
  access: "agent",
  metering: "admin-reserve",
  params: recordParams,
  response: recordSchema,
  errors: NOT_FOUND,
  handle: async ({ db }, { caller, params }) => presentRecord(await loadRecord(db, caller.organizationId, params.id)),
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updateRecord",
  summary: "Change a record's title, value or link",
  description: "A share that is already issued keeps the earlier value.",
  access: "agent",
  params: recordParams,
  body: recordChanges,
  immutable: ["recordId", "store", "createdAt"],
  response: recordSchema,
  errors: { ...NOT_FOUND, 400: ["IMMUTABLE_FIELD"], 409: ["RECORD_ALREADY_EXISTS"] },
  meteringOf: (body) => (setsOnly(body, "value") ? "quota-exempt" : "call"),
  async handle(context, { caller: { organizationId }, params, body }) {
    const row = await changeRecords(context, organizationId, async (db) =>
      planRecordUpdate(context.config, db, await loadRecord(db, organizationId, params.id), body),
    );
    return presentRecord(row);
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "deleteRecord",
  summary: "Delete a record, and end the requests for it",
  description: "A secret in Vault or Keeper stays there, and is not discovered again.",
  access: "agent",
  params: recordParams,
  status: 204,
  errors: NOT_FOUND,
  metering: "quota-exempt",
  handle: (context, { caller: { organizationId }, params }) =>
    changeRecords(context, organizationId, async (db) =>
      planRecordRemoval(db, await loadRecord(db, organizationId, params.id)),
    ),
});

export const recordRoutes = [create, list, get, update, remove];
