// The Worker stands between a reader's socket and the object's. A hibernating object cannot hang up on a peer that
// ignores a close, and each message of that peer would wake it. A Worker that waits is not billed for the time.
import { SECOND } from "../../../core/time.ts";
import {
  FEED_PING,
  READER_HEADER,
  type Answer,
  type FeedMessage,
  type TokenFacts,
} from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";

const MOST_PINGS = { count: 20, windowMs: 10 * SECOND };
const LONGEST_SILENCE_MS = 60 * SECOND;
/** `send` queues without limit for a reader that does not read, so a socket carries only this much in its life. */
const MOST_CHARACTERS = 256 * 1024;

interface Subscription {
  organizationId: string;
  reader: TokenFacts;
  after: string;
  present(message: FeedMessage): object;
}

export function asksForSocket({ method, headers }: Request): boolean {
  return method === "GET" && headers.get("Upgrade")?.toLowerCase() === "websocket";
}

export async function openFeedSocket(context: Context, subscription: Subscription): Promise<WebSocket> {
  const { organizationId, reader, after } = subscription;
  const headers = { Upgrade: "websocket", [READER_HEADER]: encodeURIComponent(JSON.stringify(reader)) };
  const { webSocket } = await askOrganization(context, organizationId, async (object) => {
    const response = await object.fetch(new Request(`https://organization/feed?after=${after}`, { headers }));
    if (response.webSocket) return { ok: true, webSocket: response.webSocket };
    return response.json<Answer<{ webSocket: WebSocket }>>();
  });
  const { 0: readersEnd, 1: ownEnd } = new WebSocketPair();
  relay(webSocket, ownEnd, subscription);
  return readersEnd;
}

function relay(toObject: WebSocket, toReader: WebSocket, subscription: Subscription): void {
  const { expiresAt } = subscription.reader;
  let hasEnded = false;
  let characters = 0;
  let pings = { count: 0, since: Date.now() };
  let deadline = nextDeadline();

  function nextDeadline(): ReturnType<typeof setTimeout> {
    const left = expiresAt - Date.now();
    const reason = left > LONGEST_SILENCE_MS ? "There was no ping for 60 seconds" : "The token has ended";
    return setTimeout(() => end(1008, reason), Math.min(left, LONGEST_SILENCE_MS));
  }

  function end(code: number, reason: string): void {
    if (hasEnded) return;
    hasEnded = true;
    clearTimeout(deadline);
    for (const socket of [toObject, toReader]) if (socket.readyState === WebSocket.OPEN) socket.close(code, reason);
  }

  toReader.addEventListener("message", ({ data }) => {
    if (hasEnded) return;
    if (data !== FEED_PING) return end(1008, `The only message to send is "${FEED_PING}"`);
    if (Date.now() - pings.since >= MOST_PINGS.windowMs) pings = { count: 0, since: Date.now() };
    if (++pings.count > MOST_PINGS.count) return end(1008, "There were too many pings");
    clearTimeout(deadline);
    deadline = nextDeadline();
    toObject.send(FEED_PING);
  });
  toObject.addEventListener("message", ({ data }) => {
    if (hasEnded) return;
    const text = JSON.stringify(subscription.present(JSON.parse(data as string) as FeedMessage));
    characters += text.length;
    if (characters > MOST_CHARACTERS) return end(1012, "This socket has carried all that one may. Open another");
    toReader.send(text);
  });
  const interrupt = (): void => end(1012, "The feed was interrupted");
  toObject.addEventListener("close", ({ code, reason }) => (code === 1008 ? end(code, reason) : interrupt()));
  toReader.addEventListener("close", () => end(1000, ""));
  for (const socket of [toObject, toReader]) {
    socket.addEventListener("error", interrupt);
    socket.accept();
  }
}
