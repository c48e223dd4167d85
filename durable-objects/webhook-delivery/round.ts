import { eq, inArray } from "drizzle-orm";
import { NO_ORIGIN } from "../../core/audit/events.ts";
import { actionsMatching, messageOf, WEBHOOKS_SUBJECT } from "../../core/audit/webhooks.ts";
import type { Config } from "../../core/config.ts";
import { readEvents } from "../../core/database/audit-rows.ts";
import { connect } from "../../core/database/client.ts";
import { webhookEffect } from "../../core/database/object-records.ts";
import { auditEvents, webhooks, type WebhookRow } from "../../core/database/schema.ts";
import { deliveryIdOf } from "../../core/ids.ts";
import { SECOND, within } from "../../core/time.ts";
import { askFromObject, NO_WRITES, runChange, type OrganizationsBinding } from "../organization-client/index.ts";
import type { Attempt, DueDelivery, Outbox } from "./outbox.ts";
import { endWaitIfMoved, startWait, waitsUntil } from "./retry-after.ts";
import { senderFor } from "./sending.ts";

export interface DeliveryContext {
  kv: SyncKvStorage;
  env: OrganizationsBinding;
  config: Config;
  outbox: Outbox;
}

/** Further events wait in Postgres, so a dead receiver's backlog here is bounded and nothing is lost. */
const MOST_OPEN = 10_000;
const ROUND_SIZE = 120;
/** A Worker has 6 connections. */
const AT_ONCE = 6;
/** A change to the subscription counts from the next round. */
const LONGEST_ROUND_MS = 2 * SECOND;
/** The runtime holds each request until earlier writes are durable, so successes are written together, this often. */
const RECORDING_INTERVAL_MS = 100;

export function hasEventsToFetch({ kv, outbox }: DeliveryContext): boolean {
  return (
    (kv.get<number>("cursor") ?? 0) < (kv.get<number>("through") ?? 0) && outbox.openCount + ROUND_SIZE <= MOST_OPEN
  );
}

export async function fetchEvents(context: DeliveryContext, webhook: WebhookRow): Promise<void> {
  const { kv, outbox, config } = context;
  const { organizationId, webhookId, startSequence } = webhook;
  const through = kv.get<number>("through") ?? 0;
  const events = await readEvents(connect(config), organizationId, {
    after: Math.max(kv.get<number>("cursor") ?? 0, startSequence),
    through,
    limit: ROUND_SIZE,
    where: webhook.events.includes("*") ? undefined : inArray(auditEvents.action, actionsMatching(webhook.events)),
  });
  // No `await` from here on, so the deliveries and the cursor are written together.
  for (const event of events) {
    const { eventId, action } = event;
    outbox.add(
      { id: deliveryIdOf(webhookId, eventId), eventId, eventType: action },
      JSON.stringify(messageOf(organizationId, event)),
    );
  }
  kv.put("cursor", events[ROUND_SIZE - 1]?.sequence ?? through);
}

export function failureCount(kv: SyncKvStorage): number {
  return kv.get<number>("failures") ?? 0;
}

/** Attempts what is due. False if it tried and nothing got through. */
export async function deliverDue({ kv, outbox, config }: DeliveryContext, webhook: WebhookRow): Promise<boolean> {
  endWaitIfMoved(kv, webhook.url);
  const due = waitsUntil(kv) > Date.now() ? [] : outbox.due(ROUND_SIZE);
  if (due.length === 0) return true;
  const send = await senderFor(config, webhook);
  const deadline = Date.now() + LONGEST_ROUND_MS;
  let hasDelivered = false;
  let reasonToDisable: string | undefined;
  let mayHaveFailures = failureCount(kv) > 0;
  const unrecorded: [DueDelivery, Attempt][] = [];

  function recordAttempts(): void {
    for (const [delivery, attempt] of unrecorded.splice(0)) {
      const status = outbox.record(delivery, attempt);
      if (status !== "delivered") kv.put("failures", failureCount(kv) + 1);
      else if (mayHaveFailures) kv.delete("failures");
      mayHaveFailures = status !== "delivered";
      hasDelivered ||= status === "delivered";
      if (attempt.statusCode === 410) reasonToDisable = "The receiver answered 410";
      else if (
        status === "dead_letter" &&
        !hasDelivered &&
        (kv.get<number>("delivered-at") ?? 0) < delivery.createdAt
      ) {
        reasonToDisable = "No delivery has got through for a day";
      }
      if (reasonToDisable) kv.put("reason-to-disable", reasonToDisable);
    }
  }

  async function work(): Promise<void> {
    for (let delivery; !reasonToDisable && Date.now() < deadline && (delivery = due.shift());) {
      const attempt = await send(delivery);
      if (attempt.waitMs) {
        startWait(kv, webhook.url, attempt.waitMs);
        // The rest of the round is not sent, and so uses up no attempt.
        due.length = 0;
      }
      unrecorded.push([delivery, attempt]);
      // A failure may end the round.
      if (attempt.error !== null) recordAttempts();
    }
  }

  const sending = Promise.all(Array.from({ length: AT_ONCE }, work));
  try {
    while ((await within(RECORDING_INTERVAL_MS, sending)) === "timeout") recordAttempts();
  } finally {
    recordAttempts();
  }
  if (hasDelivered) kv.put("delivered-at", Date.now());
  return hasDelivered;
}

export function disable(
  { env, config }: DeliveryContext,
  { organizationId, webhookId, url }: WebhookRow,
  reason: string,
): Promise<void> {
  const itself = eq(webhooks.webhookId, webhookId);
  return runChange(
    config,
    askFromObject(env, organizationId),
    { actorId: "system", ...NO_ORIGIN },
    {
      organizationId,
      subject: WEBHOOKS_SUBJECT,
      async plan(db) {
        const [row] = await db.select().from(webhooks).where(itself);
        // An admin may have given the webhook another URL since.
        if (!row?.active || row.url !== url) return { ...NO_WRITES, result: undefined };
        return {
          statements: [
            db.update(webhooks).set({ active: false, disabledReason: reason, updatedAt: new Date() }).where(itself),
          ],
          effects: [webhookEffect({ webhookId, active: false })],
          events: [{ action: "webhook.disabled", agentId: null, metadata: { webhookId, reason } }],
          result: undefined,
        };
      },
    },
  );
}
