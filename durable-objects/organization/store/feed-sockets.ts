// The feed over hibernating WebSockets. The other end of each is the Worker, which passes on nothing but pings.
import { describeError, log } from "../../../core/log.ts";
import { FEED_PING, READER_HEADER, type Answer, type FeedMessage, type TokenFacts } from "../protocol/index.ts";
import { hasRoomFor, type Feed } from "./feed.ts";
import type { Revocations } from "./revocations.ts";

/** These two limit the work that a run of revocations makes, however many sockets there are. */
const ENTRIES_PER_MESSAGE = 50;
const PAUSE_BETWEEN_MESSAGES_MS = 20;

const readerOf = (socket: WebSocket): TokenFacts => socket.deserializeAttachment() as TokenFacts;
const isOpen = (socket: WebSocket): boolean => socket.readyState === WebSocket.OPEN;

/** For an object that has lost its state, or is about to: it can no longer say where the feed ends. */
export function closeFeedSockets(ctx: DurableObjectState): void {
  const sockets = ctx.getWebSockets();
  if (sockets.length > 0) ctx.setWebSocketAutoResponse();
  for (const socket of sockets.filter(isOpen)) socket.close(1012, "The feed is being rebuilt");
}

/** A socket cannot cross RPC, so it is the answer to a `fetch`. A refusal is sent as JSON. */
export function upgradeResponse(answer: Answer<{ webSocket: WebSocket }>): Response {
  return answer.ok ? new Response(null, { status: 101, webSocket: answer.webSocket }) : Response.json(answer);
}

export class FeedSockets {
  readonly #ctx: DurableObjectState;
  readonly #revocations: Revocations;
  readonly #feed: Feed;
  #isUsed: boolean;
  #isSending = false;
  #sentEpoch: number;

  constructor(ctx: DurableObjectState, revocations: Revocations, feed: Feed) {
    this.#ctx = ctx;
    this.#revocations = revocations;
    this.#feed = feed;
    this.#sentEpoch = revocations.epoch;
    this.#isUsed = ctx.getWebSockets().length > 0;
    if (this.#isUsed) this.#setHeartbeat();
    revocations.onAdd(() => {
      if (!this.#isUsed) return;
      this.#setHeartbeat();
      if (!this.#isSending) void this.#sendNews();
    });
  }

  open(request: Request): Answer<{ webSocket: WebSocket }> {
    const reader = JSON.parse(decodeURIComponent(request.headers.get(READER_HEADER) ?? "")) as TokenFacts;
    // It may have been revoked since it was admitted.
    if (!this.#revocations.isLive(reader)) return { ok: false, reason: "token_revoked" };
    if (!hasRoomFor(reader, this.#ctx.getWebSockets().filter(isOpen).map(readerOf)))
      return { ok: false, reason: "too_many_waiting" };

    const first = this.#news(new URL(request.url).searchParams.get("after") ?? "0");
    const { 0: webSocket, 1: own } = new WebSocketPair();
    own.serializeAttachment(reader);
    if (!this.#isUsed) this.#sentEpoch = this.#revocations.epoch;
    this.#isUsed = true;
    this.#setHeartbeat();
    this.#ctx.acceptWebSocket(own);
    own.send(first);
    return { ok: true, webSocket };
  }

  /**
   * The runtime answers pings while the object sleeps. Its answer names the feed's end, and changes before a revocation
   * is committed. So a reader that has missed one, for whatever reason, sees that its own cursor is another.
   */
  #setHeartbeat(): void {
    const heartbeat: FeedMessage = { type: "heartbeat", cursor: String(this.#revocations.epoch) };
    this.#ctx.setWebSocketAutoResponse(new WebSocketRequestResponsePair(FEED_PING, JSON.stringify(heartbeat)));
  }

  #news(after: string): string {
    const news: FeedMessage = { type: "revocations", after, ...this.#feed.page(after, ENTRIES_PER_MESSAGE) };
    return JSON.stringify(news);
  }

  async #sendNews(): Promise<void> {
    this.#isSending = true;
    try {
      // The stop is committed and answered first.
      await scheduler.wait(0);
      await this.#ctx.storage.sync();
      while (this.#sentEpoch !== this.#revocations.epoch) {
        const news = this.#news(String(this.#sentEpoch));
        this.#sentEpoch = this.#revocations.epoch;
        for (const socket of this.#ctx.getWebSockets().filter(isOpen)) this.#send(socket, news);
        await scheduler.wait(PAUSE_BETWEEN_MESSAGES_MS);
      }
    } catch (error) {
      log({ level: "warn", event: "feed.send_failed", reason: describeError(error) });
    } finally {
      this.#isSending = false;
    }
  }

  #send(socket: WebSocket, news: string): void {
    try {
      if (this.#revocations.isLive(readerOf(socket))) socket.send(news);
      else socket.close(1008, "The token has ended");
    } catch {
      // The others must still be told. This reader learns from its next heartbeat that it is behind.
    }
  }
}
