import { asc, gt } from "drizzle-orm";
import type { SubscriberBindings } from "../../core/audit/webhooks.ts";
import { readConfig } from "../../core/config.ts";
import { connect } from "../../core/database/client.ts";
import { auditChains } from "../../core/database/schema.ts";
import { destinationsOf, forwarderOf, type Destination } from "../../core/forwarding/destinations.ts";
import { describeError, log } from "../../core/log.ts";
import { HOUR, SECOND } from "../../core/time.ts";
import { KafkaSink } from "./kafka.ts";
import { describeFault } from "./sink.ts";

/** A pass over all organizations, which may take many alarms. */
interface Pass {
  destinations: string;
  /** The last organization that is done. */
  after?: string;
}

const PASS_INTERVAL_MS = 6 * HOUR;
const ORGANIZATIONS_PER_STEP = 25;
const RETRY_MS = 15 * SECOND;
const CHECK_REUSED_MS = 5 * SECOND;

/** What is done once for all organizations. */
export class Coordinator {
  readonly #storage: DurableObjectStorage;
  readonly #env: SubscriberBindings;
  readonly #destinations: Destination[];
  #check: { cause: Promise<string | undefined>; until: number } | undefined;

  constructor(storage: DurableObjectStorage, env: SubscriberBindings) {
    this.#storage = storage;
    this.#env = env;
    this.#destinations = destinationsOf(readConfig(env), env);
  }

  get hasPass(): boolean {
    return this.#storage.kv.get("pass") !== undefined;
  }

  /** Starts a pass at once if the destinations have changed, or if none is scheduled. */
  async keepScheduled(): Promise<void> {
    const destinations = this.#destinations.map(({ id }) => id).join();
    const isNew = this.#storage.kv.get<Pass>("pass")?.destinations !== destinations;
    if (isNew) this.#storage.kv.put("pass", { destinations });
    if (isNew || (await this.#storage.getAlarm()) === null) await this.#storage.setAlarm(Date.now());
  }

  /** An idle organization's object sleeps, and does not learn of a new destination. So its forwarders are told here. */
  async step(): Promise<void> {
    const pass = this.#storage.kv.get<Pass>("pass");
    if (!pass || this.#destinations.length === 0) return;
    try {
      const { organizationId, headSequence } = auditChains;
      const chains = await connect(readConfig(this.#env))
        .select({ organizationId, through: headSequence })
        .from(auditChains)
        .where(pass.after === undefined ? undefined : gt(organizationId, pass.after))
        .orderBy(asc(organizationId))
        .limit(ORGANIZATIONS_PER_STEP);
      for (const destination of this.#destinations) {
        await Promise.all(
          chains.map((chain) =>
            forwarderOf(this.#env, destination, chain.organizationId).notify({
              ...chain,
              destination: destination.name,
            }),
          ),
        );
      }
      // A pass for other destinations may have replaced this one meanwhile.
      if (this.#storage.kv.get<Pass>("pass")?.destinations !== pass.destinations) return;
      this.#storage.kv.put("pass", { ...pass, after: chains.at(-1)?.organizationId });
      await this.#storage.setAlarm(Date.now() + (chains.length > 0 ? SECOND : PASS_INTERVAL_MS));
    } catch (error) {
      log({ level: "warn", event: "forwarders.untold", reason: describeError(error) });
      await this.#storage.setAlarm(Date.now() + RETRY_MS);
    }
  }

  /** Why the topic cannot be reached, if so. Callers share one attempt, since anyone may ask for the health. */
  checkKafka(): Promise<string | undefined> {
    if (this.#check && Date.now() < this.#check.until) return this.#check.cause;
    const check = { cause: this.#tryKafka(), until: Infinity };
    void check.cause.then(() => (check.until = Date.now() + CHECK_REUSED_MS));
    this.#check = check;
    return check.cause;
  }

  async #tryKafka(): Promise<string | undefined> {
    const sink = new KafkaSink(readConfig(this.#env));
    try {
      // A connection alone would prove little: brokers answer its first request without a login.
      await sink.send([]);
      return undefined;
    } catch (error) {
      const { cause, reason } = describeFault(error);
      log({ level: "error", event: "health.failed", service: "kafka", reason });
      return cause;
    } finally {
      sink.close();
    }
  }
}
