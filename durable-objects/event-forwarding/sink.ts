import type { Message } from "../../core/audit/webhooks.ts";
import { describeError } from "../../core/log.ts";

/** An open line to a destination. It lasts for one run of an alarm. */
export interface Sink {
  /** The most that one `send` is given. */
  batch: { messages: number; characters: number };
  /** Resolves once the destination has stored all of the messages, or has refused them for their size. */
  send(messages: Message[]): Promise<"stored" | "too-large">;
  close(): void;
}

/** Its message is shown by the public health route, so it names no host, user or topic. Its `cause` is for the log. */
export class ForwardingError extends Error {
  override name = "ForwardingError";
}

/** `cause` may be shown to anyone, and `reason` is for the log. */
export function describeFault(error: unknown): { cause: string; reason: string } {
  if (!(error instanceof ForwardingError))
    return { cause: "Events could not be read for sending; the log says why", reason: describeError(error) };
  const cause = error.message;
  return { cause, reason: error.cause ? `${cause} (${describeError(error.cause)})` : cause };
}
