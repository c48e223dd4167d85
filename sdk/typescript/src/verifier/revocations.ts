import type { VerifierClient } from "../client.ts";
import { isTransient } from "../error.ts";
import type { Revocation } from "../generated/models.ts";
import type { CallOptions } from "../transport.ts";
import { sleep } from "../waiting.ts";
import { chainOf, type Claims } from "./claims.ts";
import { FeedSocket, type Copy } from "./feed-socket.ts";
import { Freshness, IMPATIENT } from "./freshness.ts";

const LONGEST_WAIT_SECONDS = 25;
const RETRY_MS = 500;
const LONGEST_PAUSE_MS = 15_000;
const SWEEP_EVERY_MS = 60_000;
/** An entry is kept past its end, in case this machine's clock is set back. */
const KEPT_LONGER_MS = 60_000;

/** A kind of entry that is newer than this code ends every earlier token, and agents get new ones. */
function keyOf({ type, jti, agentId, resource, partnerId }: Revocation): string {
  const subject = { token: jti, agent: agentId, resource, partner: partnerId }[type as string];
  return subject === undefined ? "organization" : `${type} ${subject}`;
}

function keysOf(claims: Claims): string[] {
  const partnerId = /^partner:([^:]+):/.exec(claims.sub)?.[1];
  return [
    "organization",
    ...[claims.jti, ...(claims.ancestors ?? [])].map((jti) => `token ${jti}`),
    ...chainOf(claims).map((agentId) => `agent ${agentId}`),
    ...[claims.aud, claims.ancestor_aud ?? []].flat().map((resource) => `resource ${resource}`),
    ...(partnerId ? [`partner ${partnerId}`] : []),
  ];
}

/** A copy of the organization's revocation feed. */
export class RevocationList {
  readonly #client: VerifierClient;
  readonly #maxAgeMs: number;
  readonly #freshness = new Freshness(() => this.#read(0, IMPATIENT));
  readonly #entries = new Map<string, { epoch: number; keepUntil: number }>();
  #cursor = "0";
  #sweptAt = 0;

  constructor(client: VerifierClient, maxAgeMs: number) {
    this.#client = client;
    this.#maxAgeMs = maxAgeMs;
  }

  /** Throws a 503 if the copy is too old and cannot be brought up to date. */
  async isRevoked(claims: Claims): Promise<boolean> {
    if (!this.#freshness.isWithin(this.#maxAgeMs)) await this.#freshness.ensure(this.#maxAgeMs);
    return keysOf(claims).some((key) => (this.#entries.get(key)?.epoch ?? -Infinity) > claims.epoch);
  }

  /** Hears of each revocation at once: over a socket or, while there is none, by a call that waits at the server. */
  async follow(signal: AbortSignal, onError: (error: unknown) => void): Promise<void> {
    const wait = Math.min(LONGEST_WAIT_SECONDS, Math.max(1, Math.floor(this.#maxAgeMs / 3000)));
    const { openFeedSocket } = this.#client;
    const socket = openFeedSocket && new FeedSocket(openFeedSocket, this.#asCopy(), wait * 1000);
    let isConnected = false;
    let refusals = 0;
    while (!signal.aborted) {
      if (isConnected && socket && (await socket.follow(signal))) isConnected = false;
      if (signal.aborted) return;
      const sentAt = Date.now();
      const seconds: number = isConnected ? wait : 0;
      try {
        const cursor = this.#cursor;
        await this.#read(seconds, { signal, timeoutMs: seconds * 1000 + IMPATIENT.timeoutMs, maxRetries: 0 });
        // An answer may be read long after it was made. All that is known is that an empty one took the whole wait.
        const answeredAt = sentAt + (cursor === this.#cursor ? seconds * 1000 : 0);
        this.#freshness.asOf = Math.max(this.#freshness.asOf, Math.min(Date.now(), answeredAt));
        isConnected = true;
        refusals = 0;
      } catch (error) {
        if (signal.aborted) return;
        isConnected = false;
        // A refusal may itself mean a revocation: suspending an organization ends the verifier's token too.
        if (!isTransient(error)) this.#freshness.asOf = -Infinity;
        onError(error);
        // A fault is soon over. A refusal lasts until someone acts, and each one is an audit event.
        const pause = isTransient(error) ? RETRY_MS : Math.min(LONGEST_PAUSE_MS, RETRY_MS * 2 ** refusals++);
        await sleep(pause * (1 + Math.random()), signal);
      }
    }
  }

  #asCopy(): Copy {
    return {
      cursor: () => this.#cursor,
      add: (entries, cursor = this.#cursor) => {
        for (const entry of entries) this.#add(entry);
        this.#cursor = cursor;
      },
      confirm: (time) => (this.#freshness.asOf = Math.max(this.#freshness.asOf, time)),
      read: (signal) => this.#read(0, { ...IMPATIENT, signal }),
    };
  }

  async #read(wait: number, options: CallOptions): Promise<void> {
    for (let hasMore = true; hasMore; wait = 0) {
      const page = await this.#client.call("readRevocations", { ...options, query: { after: this.#cursor, wait } });
      for (const entry of page.data) this.#add(entry);
      this.#cursor = page.cursor;
      hasMore = page.hasMore;
    }
    if (Date.now() - this.#sweptAt < SWEEP_EVERY_MS) return;
    this.#sweptAt = Date.now();
    for (const [key, { keepUntil }] of this.#entries) if (keepUntil < this.#sweptAt) this.#entries.delete(key);
  }

  #add(entry: Revocation): void {
    const key = keyOf(entry);
    const known = this.#entries.get(key);
    this.#entries.set(key, {
      epoch: Math.max(entry.epoch, known?.epoch ?? 0),
      keepUntil: Math.max(Date.parse(entry.expiresAt) + KEPT_LONGER_MS, known?.keepUntil ?? 0),
    });
  }
}
