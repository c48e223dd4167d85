import * as z from "zod";
import { actionsMatching } from "../../core/audit/webhooks.ts";
import type { WebhookRow } from "../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../core/input/described.ts";
import {
  changeTime,
  creationTime,
  gracePeriodSeconds,
  jsonObject,
  text,
  timestamp,
  uniqueList,
} from "../../core/input/fields.ts";
import { DELIVERY_STATUSES, type Delivery } from "../../durable-objects/webhook-delivery/index.ts";
import { pageQuery } from "../http/paging.ts";
import { receiverHeaders } from "./headers.ts";

const pattern = z
  .string()
  .max(64, { abort: true })
  .refine((given) => actionsMatching([given]).length > 0, "must be an audit action, a family like agent.*, or *");

const changeable = {
  name: described(text(128), "A label by which people tell the subscription from the others", "Security alerts"),
  url: described(
    z.string().trim().max(2048),
    "Where each event is sent, as a signed POST",
    "https://hooks.example.com/agentidp",
  ),
  events: described(
    uniqueList(pattern, 100).refine((patterns) => patterns.length > 0, "must not be empty"),
    "Which events to send: audit actions, families like `agent.*`, or `*` for all",
    ["agent.*"],
  ),
  headers: described(
    receiverHeaders.optional(),
    "Headers of your own to send with each delivery. They are never shown again. They replace all earlier ones, which a URL on another origin also drops",
    { "X-Api-Key": EXAMPLE.secret },
  ),
};

export const newWebhook = z.strictObject(changeable).meta({ id: "NewWebhook" });
export type NewWebhook = z.output<typeof newWebhook>;

export const webhookChanges = z
  .strictObject({
    ...changeable,
    active: described(
      z.boolean(),
      "False pauses the subscription. True resumes it, also after the server disabled it",
      true,
    ),
  })
  .partial()
  .meta({ id: "WebhookChanges" });
export type WebhookChanges = z.output<typeof webhookChanges>;

export const secretRotation = z.strictObject({
  gracePeriodSeconds: described(
    gracePeriodSeconds.default(86_400),
    "How many seconds the old secret still signs, beside the new one",
    3600,
  ),
});

export const webhookSchema = z
  .object({
    id: described(z.guid(), "The subscription's id in this API's paths", EXAMPLE.id),
    name: describedAs(changeable.name, z.string()),
    url: describedAs(changeable.url, z.string()),
    events: describedAs(changeable.events, z.array(z.string())),
    headerNames: described(z.array(z.string()).optional(), "The names in `headers`. The values are never shown", [
      "X-Api-Key",
    ]),
    active: described(
      z.boolean(),
      "Whether events are being sent. It is false if the subscription was paused, or the server disabled it",
      true,
    ),
    disabledReason: described(
      z.string().nullable(),
      "Why the server made it inactive. It is null if the server did not",
      "Deliveries kept failing",
    ),
    failureCount: described(z.int().optional(), "How many attempts have failed since one last got through", 0),
    createdAt: creationTime,
    updatedAt: changeTime,
  })
  .meta({ id: "Webhook" });
export type Webhook = z.output<typeof webhookSchema>;

export const webhookWithSecret = webhookSchema
  .extend({
    secret: described(
      z.string(),
      "The key with which the receiver checks `webhook-signature`. It is shown only this once",
      EXAMPLE.secret,
    ),
  })
  .meta({ id: "WebhookWithSecret" });
export type WebhookWithSecret = z.output<typeof webhookWithSecret>;

export const deliveryQuery = pageQuery.extend({
  status: described(z.enum(DELIVERY_STATUSES).optional(), "Only the deliveries in this state", "dead_letter"),
});

export const deliverySchema = z
  .object({
    id: described(z.guid(), "The delivery's id. It is the `webhook-id` header, the same on every attempt", EXAMPLE.id),
    eventId: described(
      z.guid().nullable(),
      "The id of the audit event that is sent. It is null for a test message",
      EXAMPLE.id,
    ),
    eventType: described(z.string(), "The event's action, or `webhook.test`", "agent.suspended"),
    status: described(
      z.enum(DELIVERY_STATUSES),
      "How far the delivery is. One that has `failed` will be tried again, and a `dead_letter` only if you ask",
      "delivered",
    ),
    attempts: described(z.int(), "How many times it has been tried", 1),
    lastStatusCode: described(
      z.int().nullable(),
      "The HTTP status of the receiver's last answer. It is null if the last attempt got none, or there has been none",
      200,
    ),
    lastError: described(
      z.string().nullable(),
      "Why the last attempt failed. It is null if it did not",
      "The receiver answered 500",
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
    nextAttemptAt: described(
      timestamp.nullable(),
      "When it is tried next. It is null if no attempt is due",
      EXAMPLE.laterTime,
    ),
    payload: described(jsonObject.optional(), "The JSON body that is sent", {
      type: "agent.suspended",
      timestamp: EXAMPLE.time,
    }),
  })
  .meta({ id: "WebhookDelivery" });

export function presentWebhook(row: WebhookRow): Webhook {
  const { webhookId, name, url, events, headerNames, active, disabledReason } = row;
  return {
    id: webhookId,
    name,
    url,
    events,
    headerNames,
    active,
    disabledReason,
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}

export function presentDelivery(delivery: Delivery): z.output<typeof deliverySchema> {
  const iso = (time: number): string => new Date(time).toISOString();
  const { createdAt, updatedAt, nextAttemptAt, payload } = delivery;
  return {
    ...delivery,
    createdAt: iso(createdAt),
    updatedAt: iso(updatedAt),
    nextAttemptAt: nextAttemptAt === null ? null : iso(nextAttemptAt),
    // For some moments of a deploy, an older object answers without it.
    payload: payload ? (JSON.parse(payload) as z.output<typeof jsonObject>) : undefined,
  };
}
