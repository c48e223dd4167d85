import { DurableObject } from "cloudflare:workers";
import { messageOf, type Message, type ShippedEvents, type SubscriberBindings } from "../../core/audit/webhooks.ts";
import { readConfig } from "../../core/config.ts";
import { readEvents } from "../../core/database/audit-rows.ts";
import { connect } from "../../core/database/client.ts";
import { describeError, log } from "../../core/log.ts";
import { SECOND } from "../../core/time.ts";

/** A queue takes 100 messages and 256 KB at a time. A character can be three bytes. */
const BATCH = { messages: 100, characters: 80_000 };
const LONGEST_RUN_MS = 20 * SECOND;
const RETRY_MS = 10 * SECOND;

function firstBatch(messages: Message[]): Message[] {
  let size = 0;
  return messages.filter(
    (message, index) => (size += JSON.stringify(message).length) <= BATCH.characters || index === 0,
  );
}

/** Sends one organization's events to the queue that is bound as EVENTS: from its first, in order, at least once. */
export class EventForwarding extends DurableObject<SubscriberBindings> {
  async notify(shipped: ShippedEvents): Promise<void> {
    this.ctx.storage.kv.put("news", shipped);
    if ((await this.ctx.storage.getAlarm()) === null) await this.ctx.storage.setAlarm(Date.now());
  }

  override async alarm(): Promise<void> {
    const deadline = Date.now() + LONGEST_RUN_MS;
    try {
      while (await this.#forwardBatch()) if (Date.now() > deadline) return await this.ctx.storage.setAlarm(Date.now());
    } catch (error) {
      log({ level: "warn", event: "queue.failed", reason: describeError(error) });
      await this.ctx.storage.setAlarm(Date.now() + RETRY_MS);
    }
  }

  /** False once there is nothing left. */
  async #forwardBatch(): Promise<boolean> {
    const { kv } = this.ctx.storage;
    const shipped = kv.get<ShippedEvents>("news");
    const after = kv.get<number>("cursor") ?? 0;
    if (!shipped || after >= shipped.through || !this.env.EVENTS) return false;
    const { organizationId, through } = shipped;
    const events = await readEvents(connect(readConfig(this.env)), organizationId, {
      after,
      through,
      limit: BATCH.messages,
    });
    const batch = firstBatch(events.map((event) => messageOf(organizationId, event)));
    if (batch.length > 0) await this.env.EVENTS.sendBatch(batch.map((body) => ({ body, contentType: "json" })));
    kv.put("cursor", events[batch.length - 1]?.sequence ?? through);
    return true;
  }
}
