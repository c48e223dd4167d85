import type { AuditEvent } from "../../core/audit/events.ts";
import { messageOf, type Message } from "../../core/audit/webhooks.ts";
import { log } from "../../core/log.ts";
import { ForwardingError, type Sink } from "./sink.ts";

function firstBatch(messages: Message[], characters: number): Message[] {
  let size = 0;
  return messages.filter((message, index) => (size += JSON.stringify(message).length) <= characters || index === 0);
}

/** Enough to find the event in the audit log, and to follow the chain across it. */
function stubOf(organizationId: string, event: AuditEvent): Message {
  const { metadata, userAgent, ...rest } = event;
  return { ...messageOf(organizationId, event), data: rest, truncated: true };
}

/**
 * Sends as many of the first events as the destination takes at once, and gives their number. An event that is too
 * large by itself goes as a stub. Otherwise an agent could halt its organization's stream by causing one.
 */
export async function sendFirst(sink: Sink, organizationId: string, events: AuditEvent[]): Promise<number> {
  const [first] = events;
  if (!first) return 0;
  const messages = events.map((event) => messageOf(organizationId, event));
  const batch = firstBatch(messages, sink.batch.characters);
  for (let count = batch.length; count > 0; count = Math.floor(count / 2)) {
    if ((await sink.send(batch.slice(0, count))) === "stored") return count;
  }
  if ((await sink.send([stubOf(organizationId, first)])) === "too-large")
    throw new ForwardingError("The destination's size limit is too low for any event");
  log({ level: "warn", event: "forwarding.truncated", organizationId, sequence: first.sequence });
  return 1;
}
