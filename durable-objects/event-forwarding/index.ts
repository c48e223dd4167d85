import { DurableObject } from "cloudflare:workers";
import type { SubscriberBindings } from "../../core/audit/webhooks.ts";
import { readConfig } from "../../core/config.ts";
import { readEvents } from "../../core/database/audit-rows.ts";
import { connect } from "../../core/database/client.ts";
import {
  COORDINATOR_OBJECT,
  destinationsOf,
  type Destination,
  type ForwardingNews,
} from "../../core/forwarding/destinations.ts";
import { describeError, log } from "../../core/log.ts";
import { increment, report, type MetricsBinding } from "../../core/metrics.ts";
import { SECOND, within } from "../../core/time.ts";
import { sendFirst } from "./batches.ts";
import { Coordinator } from "./coordinator.ts";
import { KafkaSink } from "./kafka.ts";
import { queueSink } from "./queue.ts";
import { describeFault, type Sink } from "./sink.ts";

const LONGEST_RUN_MS = 20 * SECOND;
const LONGEST_RETRY_MS = 15 * SECOND;

const cursorKey = ({ name, id }: Destination): string => (name === "queue" ? "cursor" : `cursor/${id}`);

/** Settings change only with a new isolate, so once in each is enough. */
let hasWokenCoordinator = false;

/**
 * Sends one organization's events to one destination: from its first, in order, at least once. The one object that is
 * named COORDINATOR_OBJECT runs the Coordinator instead.
 */
export class EventForwarding extends DurableObject<SubscriberBindings & MetricsBinding> {
  readonly #coordinator = new Coordinator(this.ctx.storage, this.env);

  async notify(news: ForwardingNews): Promise<void> {
    const { storage } = this.ctx;
    // The organization and the coordinator both call, so older news can come later.
    if (news.through > (this.#news()?.through ?? -1)) storage.kv.put("news", news);
    const destination = this.#destination();
    if (destination && this.#backlog(destination) > 0 && (await storage.getAlarm()) === null)
      await storage.setAlarm(Date.now());
  }

  forwardedThrough(destination: Destination): number {
    return this.ctx.storage.kv.get<number>(cursorKey(destination)) ?? 0;
  }

  coordinate(): Promise<void> {
    return this.#coordinator.keepScheduled();
  }

  async checkKafka(): Promise<string | undefined> {
    await this.#coordinator.keepScheduled();
    return this.#coordinator.checkKafka();
  }

  override async alarm(): Promise<void> {
    if (this.#coordinator.hasPass) return this.#coordinator.step();
    const [news, destination] = [this.#news(), this.#destination()];
    if (!news || !destination) return;
    const { organizationId } = news;
    const { storage } = this.ctx;
    const [cause] = await Promise.all([this.#run(destination, organizationId), this.#wakeCoordinator()]);

    // The key is there for as long as the object is behind. One that keeps up reports nothing, or the one Metrics
    // object would hear from all of them every second.
    const earlierFailures = storage.kv.get<number>("failures");
    const events = this.#backlog(destination);
    const failures = cause ? (earlierFailures ?? 0) + 1 : 0;
    if (events > 0) storage.kv.put("failures", failures);
    else if (earlierFailures === undefined) return;
    else storage.kv.delete("failures");
    await within(SECOND, report(this.env, { organizationId, events, destination: destination.name, cause }));
    const pause = cause ? Math.min(LONGEST_RETRY_MS, SECOND * 1.5 ** failures) * (1 - Math.random() / 4) : 0;
    if (events > 0) await storage.setAlarm(Date.now() + pause);
  }

  /** Sends until nothing is left or the time is up. Gives the cause if it fails. */
  async #run(destination: Destination, organizationId: string): Promise<string | undefined> {
    const deadline = Date.now() + LONGEST_RUN_MS;
    const { EVENTS } = this.env;
    const sink = destination.name === "queue" && EVENTS ? queueSink(EVENTS) : new KafkaSink(readConfig(this.env));
    try {
      while (this.#backlog(destination) > 0 && Date.now() < deadline)
        await this.#forwardPage(sink, destination, organizationId);
      return undefined;
    } catch (error) {
      const { cause, reason } = describeFault(error);
      log({ level: "warn", event: `${destination.name}.failed`, organizationId, reason });
      increment("agentidp_forwarding_failures_total", `destination="${destination.name}"`);
      return cause;
    } finally {
      sink.close();
    }
  }

  async #forwardPage(sink: Sink, destination: Destination, organizationId: string): Promise<void> {
    const { kv } = this.ctx.storage;
    const through = this.#news()?.through ?? 0;
    const events = await readEvents(connect(readConfig(this.env)), organizationId, {
      after: this.forwardedThrough(destination),
      through,
      // While the destination is down, each attempt would read a whole page from Postgres for nothing.
      limit: kv.get<number>("failures") ? 1 : sink.batch.messages,
      metadataBytes: sink.batch.characters,
    });
    if (events.length === 0) kv.put(cursorKey(destination), through);
    while (events.length > 0) {
      const sent = events.splice(0, await sendFirst(sink, organizationId, events));
      kv.put(cursorKey(destination), sent.at(-1)?.sequence);
    }
    if (kv.get<number>("failures")) kv.put("failures", 0);
  }

  async #wakeCoordinator(): Promise<void> {
    if (hasWokenCoordinator) return;
    try {
      await (this.env.FORWARDERS.getByName(COORDINATOR_OBJECT) as unknown as EventForwarding).coordinate();
      hasWokenCoordinator = true;
    } catch (error) {
      log({ level: "warn", event: "forwarders.untold", reason: describeError(error) });
    }
  }

  #news(): ForwardingNews | undefined {
    return this.ctx.storage.kv.get("news");
  }

  /** Undefined while it is turned off. */
  #destination(): Destination | undefined {
    const wanted = this.#news()?.destination ?? "queue";
    return destinationsOf(readConfig(this.env), this.env).find(({ name }) => name === wanted);
  }

  #backlog(destination: Destination): number {
    return Math.max(0, (this.#news()?.through ?? 0) - this.forwardedThrough(destination));
  }
}
