import type { Revocation } from "../generated/models.ts";
import { limit, sleep } from "../waiting.ts";
import type { Socket } from "../web-socket.ts";
import { IMPATIENT } from "./freshness.ts";

/** For this long, no call waits while a socket is being opened. */
const HEAD_START_MS = 500;
const FIRST_PAUSE_MS = 1_000;
const LONGEST_PAUSE_MS = 300_000;
/** A socket that lasted this long has worked, and is replaced at once. */
const LASTING_MS = 30_000;
/** Heartbeats come from the runtime, so now and then the object itself is asked. */
const READ_EVERY_MS = 300_000;

type Message =
  | { type: "heartbeat"; cursor: string }
  | { type: "revocations"; after: string; data: Revocation[]; cursor: string; hasMore: boolean };

/** The copy of the feed that a socket keeps up to date. */
export interface Copy {
  cursor(): string;
  /** Moves the cursor too, if one is given. */
  add(entries: Revocation[], cursor?: string): void;
  /** The copy holds all that happened before this time. */
  confirm(time: number): void;
  /** Reads to the feed's end with ordinary calls. */
  read(signal: AbortSignal): Promise<void>;
}

/** Follows the feed over a WebSocket, for which the server need not stay awake. */
export class FeedSocket {
  readonly #connect: (after: string) => Promise<Socket>;
  readonly #copy: Copy;
  readonly #pingEveryMs: number;
  #attempt: { ended: Promise<void>; isOpen: boolean } | undefined;
  #pause = { from: 0, ms: 0 };

  constructor(connect: (after: string) => Promise<Socket>, copy: Copy, pingEveryMs: number) {
    this.#connect = connect;
    this.#copy = copy;
    this.#pingEveryMs = pingEveryMs;
  }

  /** Gives true when a socket that worked has ended, and false soon if there is none. It never throws. */
  async follow(signal: AbortSignal): Promise<boolean> {
    if (!this.#attempt && Math.abs(Date.now() - this.#pause.from) >= this.#pause.ms) {
      const startedAt = Date.now();
      const attempt = { isOpen: false, ended: Promise.resolve() };
      this.#attempt = attempt;
      attempt.ended = this.#run(signal, () => (attempt.isOpen = true))
        // Whatever is wrong with the server or the login, the waiting call meets it too, and reports it.
        .catch(() => {})
        .then(() => this.#rest(attempt.isOpen && Date.now() - startedAt >= LASTING_MS));
      await Promise.race([attempt.ended, sleep(HEAD_START_MS, signal)]);
      if (attempt.isOpen) await attempt.ended;
      return attempt.isOpen;
    }
    if (!this.#attempt?.isOpen) return false;
    await this.#attempt.ended;
    return true;
  }

  #rest(hasLasted: boolean): void {
    const longer = Math.min(LONGEST_PAUSE_MS, Math.max(FIRST_PAUSE_MS, this.#pause.ms * 2));
    this.#pause = { from: Date.now(), ms: hasLasted ? 0 : longer };
    this.#attempt = undefined;
  }

  async #run(signal: AbortSignal, onOpen: () => void): Promise<void> {
    const socket = await this.#connect(this.#copy.cursor());
    const failure = new AbortController();
    const fail = (): void => failure.abort();
    const stop = limit({ signal });
    stop.signal.addEventListener("abort", fail);
    if (signal.aborted) fail();
    const ended = failure.signal;
    const catchUp = this.#catcherUp(ended);
    let pingedAt: number | undefined;
    let silence = setTimeout(fail, IMPATIENT.timeoutMs);
    let pinger: ReturnType<typeof setInterval> | undefined;
    let readAt = Date.now();

    // One at a time, so that it is known which ping a heartbeat answers.
    const ping = (): void => {
      if (pingedAt !== undefined) return;
      pingedAt = Date.now();
      silence = setTimeout(fail, IMPATIENT.timeoutMs);
      socket.send("ping");
    };
    const receive = async (text: string): Promise<void> => {
      const message = JSON.parse(text) as Message;
      if (message.type === "revocations") {
        const isNext = message.after === this.#copy.cursor();
        this.#copy.add(message.data, isNext ? message.cursor : undefined);
        if (!pinger) {
          clearTimeout(silence);
          pinger = setInterval(ping, this.#pingEveryMs);
          ping();
          onOpen();
        }
        if (message.hasMore || message.cursor !== this.#copy.cursor()) await catchUp();
      } else if (message.type === "heartbeat" && pingedAt !== undefined) {
        clearTimeout(silence);
        // However late it is read, it was made after the ping. It vouches only for a copy that ends where it does.
        const isLevel = message.cursor === this.#copy.cursor();
        if (isLevel) this.#copy.confirm(pingedAt);
        pingedAt = undefined;
        if (isLevel && Math.abs(Date.now() - readAt) < READ_EVERY_MS) return;
        readAt = Date.now();
        await catchUp();
      }
    };
    socket.addEventListener("message", ({ data }) => void (ended.aborted || receive(String(data)).catch(fail)));
    socket.addEventListener("close", fail);
    socket.addEventListener("error", fail);

    if (!ended.aborted) await new Promise((resolve) => ended.addEventListener("abort", resolve));
    clearTimeout(silence);
    clearInterval(pinger);
    stop.release();
    if (socket.terminate) socket.terminate();
    else socket.close();
  }

  /** One read at a time, and one more if there was a reason for it while that was under way. */
  #catcherUp(signal: AbortSignal): () => Promise<void> {
    let reasons = 0;
    return async () => {
      if (reasons++ > 0) return;
      for (let met = 0; met < reasons;) {
        met = reasons;
        const startedAt = Date.now();
        await this.#copy.read(signal);
        this.#copy.confirm(startedAt);
      }
      reasons = 0;
    };
  }
}
