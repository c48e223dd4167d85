import { between } from "drizzle-orm";
import * as z from "zod";
import { webhooks, type WebhookRow } from "../../core/database/schema.ts";
import { ApiError, notFound } from "../../core/errors.ts";
import { idsWithPrefixOf } from "../../core/ids.ts";
import { described, EXAMPLE } from "../../core/input/described.ts";
import { idParams, uuid } from "../../core/input/fields.ts";
import type { WebhookDelivery, Delivery } from "../../durable-objects/webhook-delivery/index.ts";
import type { Context } from "../http/context.ts";
import { pageOf, skippedBy } from "../http/paging.ts";
import { API, route } from "../http/route.ts";
import { callObject } from "../objects/calls.ts";
import { loadWebhook } from "./changes.ts";
import { deliveryQuery, deliverySchema, presentDelivery } from "./schemas.ts";

const PATH = `${API}/webhooks`;
const webhookParams = idParams("webhook subscription");

const deliveryId = described(uuid, "The id of the delivery, which is its `webhook-id` header", EXAMPLE.id);

const SENDS = {
  method: "POST",
  access: "agent",
  status: 202,
  response: deliverySchema,
  errors: { 404: ["WEBHOOK_NOT_FOUND", "DELIVERY_NOT_FOUND"], 409: ["WEBHOOK_NOT_ACTIVE"] },
} as const;

async function send(
  context: Context,
  { webhookId, active }: WebhookRow,
  call: (object: WebhookDelivery) => Promise<Delivery | undefined>,
): Promise<z.output<typeof deliverySchema>> {
  if (!active) throw new ApiError(409, "WEBHOOK_NOT_ACTIVE", "The subscription is not active: resume it first");
  const delivery = await callObject(context, "COURIERS", webhookId, call);
  if (!delivery) throw notFound("delivery");
  return presentDelivery(delivery);
}

const list = route({
  method: "GET",
  path: `${PATH}/{id}/deliveries`,
  operationId: "listWebhookDeliveries",
  summary: "List a subscription's recent deliveries, newest first",
  access: "agent",
  params: webhookParams,
  query: deliveryQuery,
  response: pageOf(deliverySchema),
  errors: { 404: ["WEBHOOK_NOT_FOUND"] },
  async handle(context, { caller, params, query: { status, page, limit, offset } }) {
    const { webhookId } = await loadWebhook(context.db, caller.organizationId, params.id);
    const { deliveries, total } = await callObject(
      context,
      "COURIERS",
      webhookId,
      (object) => object.list(status, limit, skippedBy({ page, limit, offset })),
      { idempotent: true },
    );
    return { data: deliveries.map(presentDelivery), total, page, limit };
  },
});

const test = route({
  ...SENDS,
  path: `${PATH}/{id}/test`,
  operationId: "testWebhook",
  summary: "Send a message of type `webhook.test`",
  params: webhookParams,
  async handle(context, { caller: { organizationId }, params }) {
    return send(context, await loadWebhook(context.db, organizationId, params.id), (object) =>
      object.sendTest(organizationId, params.id),
    );
  },
});

const retry = route({
  ...SENDS,
  path: `${PATH}/{id}/deliveries/{deliveryId}/retry`,
  operationId: "retryWebhookDelivery",
  summary: "Send a delivery again, under the same id",
  params: webhookParams.extend({ deliveryId }),
  async handle(context, { caller, params: { id, deliveryId } }) {
    return send(context, await loadWebhook(context.db, caller.organizationId, id), (object) =>
      object.retry(id, deliveryId),
    );
  },
});

const retryById = route({
  ...SENDS,
  path: `${PATH}/deliveries/{deliveryId}/retry`,
  operationId: "retryDelivery",
  summary: "The same, by the delivery's id alone",
  params: z.object({ deliveryId }),
  async handle(context, { caller, params: { deliveryId } }) {
    const webhook = await loadWebhook(
      context.db,
      caller.organizationId,
      between(webhooks.webhookId, ...idsWithPrefixOf(deliveryId)),
    );
    return send(context, webhook, (object) => object.retry(webhook.webhookId, deliveryId));
  },
});

export const deliveryRoutes = [list, test, retry, retryById];
