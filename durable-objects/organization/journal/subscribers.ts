import type { ShippedEvents } from "../../../core/audit/webhooks.ts";
import { destinationsOf, forwarderOf } from "../../../core/forwarding/destinations.ts";
import { describeError, log } from "../../../core/log.ts";
import { SECOND, within } from "../../../core/time.ts";
import type { State } from "../state.ts";

interface Courier {
  notify(shipped: ShippedEvents, webhookId: string): Promise<void>;
}

interface Subscriber {
  /** Where the last sequence number that it was told of is stored. */
  key: string;
  failure: "couriers.untold" | "forwarders.untold";
  notify(shipped: ShippedEvents): Promise<unknown>;
}

const LONGEST_WAIT_MS = 2 * SECOND;

export function setWebhook(sql: SqlStorage, webhookId: string, isActive: boolean): void {
  sql.exec(
    isActive ? "insert or ignore into webhooks values (?)" : "delete from webhooks where webhook_id = ?",
    webhookId,
  );
}

function activeWebhooks({ ctx }: State): string[] {
  return ctx.storage.sql
    .exec<{ id: string }>("select webhook_id as id from webhooks")
    .toArray()
    .map((row) => row.id);
}

/** The webhooks together, and each destination by itself, since one that is added later has heard nothing yet. */
function untoldSubscribers(state: State): Subscriber[] {
  const { ctx, env, config, journal } = state;
  const subscribers = destinationsOf(config, env).map((destination): Subscriber => ({
    key: `told-through/${destination.id}`,
    failure: "forwarders.untold",
    notify: (shipped) =>
      forwarderOf(env, destination, shipped.organizationId).notify({ ...shipped, destination: destination.name }),
  }));
  const webhooks = activeWebhooks(state);
  if (webhooks.length > 0) {
    subscribers.push({
      key: "told-through",
      failure: "couriers.untold",
      notify: (shipped) =>
        Promise.all(webhooks.map((id) => (env.COURIERS.getByName(id) as unknown as Courier).notify(shipped, id))),
    });
  }
  return subscribers.filter(({ key }) => (ctx.storage.kv.get<number>(key) ?? 0) < journal.shippedSequence);
}

export function hasUntoldEvents(state: State): boolean {
  return untoldSubscribers(state).length > 0;
}

/**
 * Tells each WebhookDelivery and EventForwarding object that Postgres has more events. Each reads them there at its
 * own pace, so a slow one holds up nothing here. The calls are repeated until they have succeeded.
 */
export async function tellSubscribers(state: State): Promise<void> {
  const { organizationId } = state.writer;
  const shipped = { organizationId, through: state.journal.shippedSequence };
  await Promise.all(
    untoldSubscribers(state).map(async (subscriber) => {
      try {
        if ((await within(LONGEST_WAIT_MS, subscriber.notify(shipped))) !== "timeout")
          state.ctx.storage.kv.put(subscriber.key, shipped.through);
      } catch (error) {
        log({ level: "warn", event: subscriber.failure, organizationId, reason: describeError(error) });
      }
    }),
  );
}

/** The last event that every destination has. If one cannot be asked, it counts as having none. */
export async function forwardedThrough({ env, config, writer }: State): Promise<number> {
  const { organizationId } = writer;
  try {
    const asking = destinationsOf(config, env).map((destination) =>
      forwarderOf(env, destination, organizationId).forwardedThrough(destination),
    );
    const cursors = await within(LONGEST_WAIT_MS, Promise.all(asking));
    return cursors === "timeout" ? 0 : Math.min(Number.MAX_SAFE_INTEGER, ...cursors);
  } catch (error) {
    log({ level: "warn", event: "forwarders.untold", organizationId, reason: describeError(error) });
    return 0;
  }
}
