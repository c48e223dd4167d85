import * as z from "zod";
import { actionsMatching } from "../../core/audit/webhooks.ts";
import type { WebhookRow } from "../../core/database/schema.ts";
import { gracePeriodSeconds, jsonObject, text, timestamp, uniqueList } from "../../core/input/fields.ts";
import { DELIVERY_STATUSES, type Delivery } from "../../durable-objects/webhook-delivery/index.ts";
import { pageQuery } from "../http/paging.ts";
import { receiverHeaders } from "./headers.ts";

const pattern = z
  .string()
  .max(64, { abort: true })
  .refine((given) => actionsMatching([given]).length > 0, "must be an audit action, a family like agent.*, or *");

const changeable = {
  name: text(128),
  url: z.string().trim().max(2048),
  events: uniqueList(pattern, 100).refine((patterns) => patterns.length > 0, "must not be empty"),
  headers: receiverHeaders.optional(),
};

export const newWebhook = z.strictObject(changeable).meta({ id: "NewWebhook" });
export type NewWebhook = z.output<typeof newWebhook>;

export const webhookChanges = z
  .strictObject({ ...changeable, active: z.boolean() })
  .partial()
  .meta({ id: "WebhookChanges" });
export type WebhookChanges = z.output<typeof webhookChanges>;

export const secretRotation = z.strictObject({
  gracePeriodSeconds: gracePeriodSeconds.default(86_400).describe("How long the old secret signs too"),
});

export const webhookSchema = z
  .object({
    id: z.guid(),
    name: z.string(),
    url: z.string(),
    events: z.array(z.string()),
    headerNames: z.array(z.string()).optional().describe("The names in `headers`. The values are never shown"),
    active: z.boolean(),
    disabledReason: z.string().nullable().describe("Why the server made it inactive"),
    failureCount: z.int().optional().describe("The attempts that have failed since one last got through"),
    createdAt: timestamp,
    updatedAt: timestamp,
  })
  .meta({ id: "Webhook" });
export type Webhook = z.output<typeof webhookSchema>;

export const webhookWithSecret = webhookSchema
  .extend({ secret: z.string().describe("Shown only this once") })
  .meta({ id: "WebhookWithSecret" });
export type WebhookWithSecret = z.output<typeof webhookWithSecret>;

export const deliveryQuery = pageQuery.extend({ status: z.enum(DELIVERY_STATUSES).optional() });

export const deliverySchema = z
  .object({
    id: z.guid().describe("The `webhook-id` header, the same on every attempt"),
    eventId: z.guid().nullable(),
    eventType: z.string(),
    status: z.enum(DELIVERY_STATUSES).describe("One that has `failed` will be tried again"),
    attempts: z.int(),
    lastStatusCode: z.int().nullable(),
    lastError: z.string().nullable(),
    createdAt: timestamp,
    updatedAt: timestamp,
    nextAttemptAt: timestamp.nullable(),
    payload: jsonObject.optional().describe("The message that is sent"),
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
