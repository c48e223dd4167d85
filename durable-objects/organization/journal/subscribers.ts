import type { ShippedEvents } from "../../../core/audit/webhooks.ts";
import { describeError, log } from "../../../core/log.ts";
import { SECOND, within } from "../../../core/time.ts";
import type { State } from "../state.ts";

interface Subscriber {
  notify(shipped: ShippedEvents, webhookId?: string): Promise<void>;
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

function toldThrough({ ctx }: State): number {
  return ctx.storage.kv.get<number>("told-through") ?? 0;
}

export function hasUntoldEvents(state: State): boolean {
  return (
    (state.env.EVENTS !== undefined || activeWebhooks(state).length > 0) &&
    toldThrough(state) < state.journal.shippedSequence
  );
}

/**
 * Tells each WebhookDelivery object that Postgres has more events. Each reads them there at its own pace, so a slow one
 * holds up nothing here. The calls are repeated until all have succeeded.
 */
export async function tellSubscribers(state: State): Promise<void> {
  if (!hasUntoldEvents(state)) return;
  const { COURIERS, FORWARDERS, EVENTS } = state.env;
  const { organizationId } = state.writer;
  const shipped = { organizationId, through: state.journal.shippedSequence };
  try {
    const calls = activeWebhooks(state).map((id) =>
      (COURIERS.getByName(id) as unknown as Subscriber).notify(shipped, id),
    );
    if (EVENTS) calls.push((FORWARDERS.getByName(organizationId) as unknown as Subscriber).notify(shipped));
    if ((await within(LONGEST_WAIT_MS, Promise.all(calls))) !== "timeout")
      state.ctx.storage.kv.put("told-through", shipped.through);
  } catch (error) {
    log({ level: "warn", event: "couriers.untold", organizationId, reason: describeError(error) });
  }
}
