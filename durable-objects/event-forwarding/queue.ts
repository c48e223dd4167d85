import { ForwardingError, type Sink } from "./sink.ts";

/** A message may have 128,000 bytes, of which the queue uses some itself. */
const LARGEST_MESSAGE_BYTES = 127_000;

const bytesOf = (body: object): number => new TextEncoder().encode(JSON.stringify(body)).length;

export function queueSink(queue: Queue): Sink {
  return {
    // A queue takes 100 messages and 256 KB at a time. A character can be three bytes.
    batch: { messages: 100, characters: 80_000 },
    async send(messages) {
      if (messages.some((body) => bytesOf(body) > LARGEST_MESSAGE_BYTES)) return "too-large";
      try {
        await queue.sendBatch(messages.map((body) => ({ body, contentType: "json" })));
        return "stored";
      } catch (cause) {
        throw new ForwardingError("The queue did not take the events", { cause });
      }
    },
    close: () => undefined,
  };
}
