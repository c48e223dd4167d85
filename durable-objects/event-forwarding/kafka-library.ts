import type * as KafkaJs from "kafkajs";

let loading: Promise<typeof KafkaJs> | undefined;

/** On first use, so that a Worker without Kafka never runs it. */
export function loadKafkaJs(): Promise<typeof KafkaJs> {
  return (loading ??= load());
}

async function load(): Promise<typeof KafkaJs> {
  const { default: library } = await import("kafkajs");
  const { default: RequestQueue } = await import("kafkajs/src/network/requestQueue/index.js");
  // With nothing pending, kafkajs 2.2.4 sets a timer of no length again and again, for as long as it is connected.
  // That would take the processor from every other object in the isolate while a broker is slow.
  const schedule = RequestQueue.prototype.scheduleCheckPendingRequests;
  RequestQueue.prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
  return library;
}
