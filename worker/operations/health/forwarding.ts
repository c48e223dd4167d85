import { COORDINATOR_OBJECT } from "../../../core/forwarding/destinations.ts";
import type { DestinationName } from "../../../core/forwarding/names.ts";
import { METRICS_OBJECT } from "../../../core/metrics.ts";
import type { Context } from "../../http/context.ts";
import { callObject } from "../../objects/calls.ts";

/** A failed check whose message may be shown to anyone. */
export class KnownFault extends Error {}

/** Fails while any organization's last attempt has failed, and while Kafka's topic cannot be reached. */
export async function checkForwarding(context: Context, destination: DestinationName): Promise<void> {
  const options = { idempotent: true };
  const { forwarding } = await callObject(context, "METRICS", METRICS_OBJECT, (metrics) => metrics.read(), options);
  let cause = forwarding?.find((backlog) => backlog.destination === destination && backlog.cause)?.cause;
  if (destination === "kafka")
    cause ??= await callObject(context, "FORWARDERS", COORDINATOR_OBJECT, (object) => object.checkKafka(), options);
  if (cause) throw new KnownFault(cause);
}
