import { DurableObject } from "cloudflare:workers";
import { eq } from "drizzle-orm";
import type { Message, ShippedEvents } from "../../core/audit/webhooks.ts";
import { readConfig } from "../../core/config.ts";
import { connect } from "../../core/database/client.ts";
import { webhooks } from "../../core/database/schema.ts";
import { deliveryIdOf } from "../../core/ids.ts";
import { describeError, log } from "../../core/log.ts";
import { SECOND } from "../../core/time.ts";
import type { OrganizationsBinding } from "../organization-client/index.ts";
import { KEPT_MS, Outbox, type Delivery, type DeliveryStatus } from "./outbox.ts";
import { afterWait, waitsUntil } from "./retry-after.ts";
import { deliverDue, disable, failureCount, fetchEvents, hasEventsToFetch, type DeliveryContext } from "./round.ts";

export { DELIVERY_STATUSES, type Delivery } from "./outbox.ts";

const LONGEST_RUN_MS = 20 * SECOND;
const PAUSE_AFTER_FAILED_ROUND_MS = SECOND / 2;
const PAUSE_AFTER_FAULT_MS = 10 * SECOND;

/** Delivers one webhook subscription's events. Postgres has the subscription, and is read before each round. */
export class WebhookDelivery extends DurableObject<OrganizationsBinding> {
  #outbox: Outbox | undefined;

  notify({ through }: ShippedEvents, webhookId: string): Promise<void> {
    this.ctx.storage.kv.put("through", through);
    return this.#wake(webhookId);
  }

  async sendTest(organizationId: string, webhookId: string): Promise<Delivery | undefined> {
    const id = deliveryIdOf(webhookId, crypto.randomUUID());
    const message: Message = {
      type: "webhook.test",
      timestamp: new Date().toISOString(),
      organizationId,
      data: { webhookId },
    };
    this.#context.outbox.add({ id, eventId: null, eventType: message.type }, JSON.stringify(message));
    await this.#wake(webhookId);
    const delivery = this.#context.outbox.find(id);
    return delivery && afterWait(this.ctx.storage.kv, delivery);
  }

  async retry(webhookId: string, deliveryId: string): Promise<Delivery | undefined> {
    const delivery = this.#context.outbox.restart(deliveryId);
    await this.#wake(webhookId);
    return delivery && afterWait(this.ctx.storage.kv, delivery);
  }

  list(status: DeliveryStatus | undefined, limit: number, offset: number): { deliveries: Delivery[]; total: number } {
    const { deliveries, total } = this.#context.outbox.list(status, limit, offset);
    return { deliveries: deliveries.map((delivery) => afterWait(this.ctx.storage.kv, delivery)), total };
  }

  /** The attempts that have failed since one last got through. */
  failureCount(): number {
    return failureCount(this.ctx.storage.kv);
  }

  deadLettersSince(time: number): Promise<number> {
    return Promise.resolve(this.#context.outbox.deadLettersSince(time));
  }

  /** Erases this object, once the subscription is deleted. */
  async close(): Promise<void> {
    this.#outbox = undefined;
    await this.ctx.storage.deleteAlarm();
    await this.ctx.storage.deleteAll();
  }

  /** It never throws, because the runtime gives up on an alarm that keeps failing. */
  override async alarm(): Promise<void> {
    const { storage } = this.ctx;
    const webhookId = storage.kv.get<string>("webhook");
    let next: number | "deleted" = "deleted";
    try {
      if (webhookId) next = await this.#run(webhookId);
    } catch (error) {
      log({ level: "warn", event: "courier.failed", webhookId, reason: describeError(error) });
      next = Date.now() + PAUSE_AFTER_FAULT_MS;
    }
    if (next === "deleted") return this.close();
    // A `notify` call during the run may have set an earlier alarm, which is kept.
    await storage.setAlarm(Math.min(next, (await storage.getAlarm()) ?? Infinity));
  }

  get #context(): DeliveryContext {
    this.#outbox ??= new Outbox(this.ctx.storage.sql);
    return { kv: this.ctx.storage.kv, env: this.env, config: readConfig(this.env), outbox: this.#outbox };
  }

  async #wake(webhookId: string): Promise<void> {
    const { storage } = this.ctx;
    if (storage.kv.get("webhook") === undefined) storage.kv.put("webhook", webhookId);
    if (((await storage.getAlarm()) ?? Infinity) > Date.now()) await storage.setAlarm(Date.now());
  }

  /** Gives the time at which there is more to do. */
  async #run(webhookId: string): Promise<number | "deleted"> {
    const context = this.#context;
    const { kv, outbox, config } = context;
    const deadline = Date.now() + LONGEST_RUN_MS;
    outbox.trim();
    for (;;) {
      const [webhook] = await connect(config).select().from(webhooks).where(eq(webhooks.webhookId, webhookId));
      if (!webhook) return "deleted";
      if (webhook.active && kv.get("reason-to-disable") === undefined) {
        if (hasEventsToFetch(context)) await fetchEvents(context, webhook);
        const gotThrough = await deliverDue(context, webhook);
        if (!gotThrough && kv.get("reason-to-disable") === undefined)
          return Math.max(Date.now() + PAUSE_AFTER_FAILED_ROUND_MS, nextWorkAt(context));
      }
      const reason = kv.get<string>("reason-to-disable");
      if (reason !== undefined) await disable(context, webhook, reason);
      kv.delete("reason-to-disable");
      if (reason === undefined && !webhook.active) return Date.now() + KEPT_MS;
      const next = nextWorkAt(context);
      if (next > Date.now() || Date.now() > deadline) return next;
    }
  }
}

/** Even with nothing to do it wakes once in a while, to drop old deliveries or find that it has been deleted. */
function nextWorkAt(context: DeliveryContext): number {
  if (hasEventsToFetch(context)) return Date.now();
  return Math.min(Math.max(context.outbox.nextDueAt, waitsUntil(context.kv)), Date.now() + KEPT_MS);
}
