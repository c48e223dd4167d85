import { desc, eq } from "drizzle-orm";
import { WEBHOOKS_SUBJECT } from "../../core/audit/webhooks.ts";
import type { Config } from "../../core/config.ts";
import type { Database } from "../../core/database/client.ts";
import { webhooks, type WebhookRow } from "../../core/database/schema.ts";
import { invalidField } from "../../core/errors.ts";
import { idParams } from "../../core/input/fields.ts";
import { urlProblem } from "../../core/outbound.ts";
import type { AgentCaller } from "../http/caller.ts";
import type { Context } from "../http/context.ts";
import { pageOf, pageQuery, readPage } from "../http/paging.ts";
import { API, route, setsOnly } from "../http/route.ts";
import { askOrganization, callObject } from "../objects/calls.ts";
import { applyChange, type Writes } from "../objects/write-path.ts";
import { loadWebhook, planSecretRotation, planWebhook, planWebhookRemoval, planWebhookUpdate } from "./changes.ts";
import {
  newWebhook,
  presentWebhook,
  secretRotation,
  webhookChanges,
  webhookSchema,
  webhookWithSecret,
  type Webhook,
} from "./schemas.ts";

const PATH = `${API}/webhooks`;
const webhookParams = idParams("webhook subscription");
const NOT_FOUND = { 404: ["WEBHOOK_NOT_FOUND"] };

function checkUrl(config: Config, url: string | undefined): void {
  const problem = url === undefined ? undefined : urlProblem(config, url);
  if (problem) throw invalidField("url", problem);
}

function changeWebhook<T>(
  context: Context,
  { organizationId }: AgentCaller,
  webhookId: string,
  plan: (db: Database, row: WebhookRow) => Promise<Writes & { result: T }> | (Writes & { result: T }),
): Promise<T> {
  return applyChange(context, {
    organizationId,
    subject: WEBHOOKS_SUBJECT,
    plan: async (db) => plan(db, await loadWebhook(db, organizationId, webhookId)),
  });
}

/** The count is left out if its object cannot say, so that the subscription can still be found and paused. */
async function withFailureCount<T extends Webhook>(context: Context, webhook: T): Promise<T> {
  const counting = callObject(context, "COURIERS", webhook.id, (object) => object.failureCount());
  return { ...webhook, failureCount: await counting.catch(() => undefined) };
}

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createWebhook",
  summary: "Subscribe to audit events",
  access: "agent",
  body: newWebhook,
  status: 201,
  response: webhookWithSecret,
  errors: { 403: ["FREE_TIER_LIMIT_EXCEEDED", "TIER_LIMIT_EXCEEDED"] },
  vault: "writes",
  async handle(context, { caller: { organizationId }, body }) {
    checkUrl(context.config, body.url);
    const { head } = await askOrganization(context, organizationId, (object) => object.chainEnds(), {
      idempotent: true,
    });
    return applyChange(context, {
      organizationId,
      subject: WEBHOOKS_SUBJECT,
      plan: (db) => planWebhook(context.config, db, { ...body, organizationId, startSequence: head.sequence }),
    });
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listWebhooks",
  summary: "List subscriptions, newest first",
  access: "agent",
  metering: "admin-reserve",
  query: pageQuery,
  response: pageOf(webhookSchema),
  async handle(context, { caller, query }) {
    const { db } = context;
    const rows = db.select().from(webhooks).orderBy(desc(webhooks.position)).$dynamic();
    const where = eq(webhooks.organizationId, caller.organizationId);
    const page = await readPage(db, query, { table: webhooks, rows, where }, presentWebhook);
    return { ...page, data: await Promise.all(page.data.map((webhook) => withFailureCount(context, webhook))) };
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getWebhook",
  summary: "Read a subscription",
  access: "agent",
  metering: "admin-reserve",
  params: webhookParams,
  response: webhookSchema,
  errors: NOT_FOUND,
  async handle(context, { caller, params }) {
    return withFailureCount(context, presentWebhook(await loadWebhook(context.db, caller.organizationId, params.id)));
  },
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updateWebhook",
  summary: "Change, pause or resume a subscription",
  description: "One that is resumed carries on from where it stopped.",
  access: "agent",
  params: webhookParams,
  body: webhookChanges,
  response: webhookSchema,
  errors: NOT_FOUND,
  vault: "writes",
  meteringOf: (body) => (body.active === false && setsOnly(body, "active") ? "quota-exempt" : "call"),
  async handle(context, { caller, params, body }) {
    checkUrl(context.config, body.url);
    const changed = await changeWebhook(context, caller, params.id, (db, row) =>
      planWebhookUpdate(context.config, db, row, body),
    );
    return withFailureCount(context, presentWebhook(changed));
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "deleteWebhook",
  summary: "Delete a subscription and its deliveries",
  access: "agent",
  params: webhookParams,
  status: 204,
  errors: NOT_FOUND,
  metering: "quota-exempt",
  async handle(context, { caller, params }) {
    await changeWebhook(context, caller, params.id, planWebhookRemoval);
    // If this fails, the WebhookDelivery object finds out for itself before it sends anything more.
    await callObject(context, "COURIERS", params.id, (object) => object.close()).catch(() => undefined);
  },
});

const rotateSecret = route({
  method: "POST",
  path: `${PATH}/{id}/rotate-secret`,
  operationId: "rotateWebhookSecret",
  summary: "Replace a subscription's secret",
  description: "During the grace period each delivery has two signatures.",
  access: "agent",
  params: webhookParams,
  body: secretRotation,
  response: webhookWithSecret,
  errors: NOT_FOUND,
  metering: "quota-exempt",
  vault: "writes",
  handle: (context, { caller, params, body }) =>
    changeWebhook(context, caller, params.id, (db, row) =>
      planSecretRotation(context.config, db, row, body.gracePeriodSeconds),
    ),
});

export const subscriptionRoutes = [create, list, get, update, remove, rotateSecret];
