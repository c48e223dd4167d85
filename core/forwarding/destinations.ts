// What the organization's object, the EventForwarding objects and the Worker agree on.
import type { ShippedEvents, SubscriberBindings } from "../audit/webhooks.ts";
import type { Config } from "../config.ts";
import type { DestinationName } from "./names.ts";

export interface Destination {
  name: DestinationName;
  /** Progress is stored under this. It includes Kafka's topic, so that another topic starts from the oldest event. */
  id: string;
}

export interface ForwardingNews extends ShippedEvents {
  /** Missing in what was stored while the queue was the only destination. */
  destination?: DestinationName;
}

interface Forwarder {
  notify(news: ForwardingNews): Promise<void>;
  forwardedThrough(destination: Destination): Promise<number>;
}

/** The one EventForwarding object that belongs to no organization. */
export const COORDINATOR_OBJECT = "coordinator";

/** The destinations that are turned on. */
export function destinationsOf(config: Config, env: Pick<SubscriberBindings, "EVENTS">): Destination[] {
  const destinations: Destination[] = [];
  if (env.EVENTS) destinations.push({ name: "queue", id: "queue" });
  if (config.KAFKA_BROKERS) destinations.push({ name: "kafka", id: `kafka/${config.KAFKA_TOPIC}` });
  return destinations;
}

/** Each destination has its own object, and so its own alarm: one that hangs cannot hold up another. */
export function forwarderOf(env: SubscriberBindings, { name }: Destination, organizationId: string): Forwarder {
  const objectName = name === "queue" ? organizationId : `${name}/${organizationId}`;
  return env.FORWARDERS.getByName(objectName) as unknown as Forwarder;
}
