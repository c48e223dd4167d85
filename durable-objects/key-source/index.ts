import { DurableObject } from "cloudflare:workers";
import { readConfig, type Config } from "../../core/config.ts";
import type { KeySet } from "../../core/crypto/published-keys.ts";
import { OutboundError } from "../../core/outbound.ts";
import { DAY, SECOND } from "../../core/time.ts";
import { checkForeignSignature } from "../../core/tokens/foreign-signatures.ts";
import type { Source } from "../../core/tokens/key-sources.ts";
import { fetchKeys } from "./fetching.ts";

export { fetchKeys };

export interface FetchedKeys extends KeySet {
  /** When the fetch began. */
  fetchedAt: number;
}

export type KeysOrProblem = FetchedKeys | { problem: string };

interface Stored {
  fetched?: FetchedKeys | undefined;
  /** When the last fetch began, whether or not it worked. */
  triedAt?: number;
  /** After a fetch that did not help, no token causes another until then. */
  quietUntil: number;
  problem?: string;
}

const COOL_DOWN_MS = 10 * SECOND;

/** However many admins ask for a load, the issuer sees no more than two a second. */
const BETWEEN_LOADS_MS = 500;

export function isFresh(config: Config, { fetchedAt }: FetchedKeys): boolean {
  return Date.now() - fetchedAt < config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
}

const verifies = async (keySet: KeySet, jwt: string): Promise<boolean> => !(await checkForeignSignature(keySet, jwt));

/**
 * Another issuer's public keys. There is one object for each source, whoever trusts it, so the issuer sees one fetch
 * at a time, and a slow one holds up nothing else.
 */
export class KeySource extends DurableObject<object> {
  #fetching: Promise<Stored> | undefined;
  /** The load that has not begun yet. All who ask for one meanwhile share it. */
  #nextLoad: { done: Promise<Stored>; notBefore: number } | undefined;

  /**
   * The keys for a token that the caller's own copy did not verify. The signature decides whether they are fetched
   * again, and not the `kid`, which an issuer can keep for a new key. Keys from before `notBefore` do not count.
   */
  async read(source: Source, jwt: string, notBefore = 0): Promise<KeysOrProblem> {
    const config = readConfig(this.env);
    const { fetched, triedAt = fetched?.fetchedAt ?? 0 } = this.#stored();
    if (triedAt < notBefore) return this.load(source, notBefore);
    const isCurrent = fetched !== undefined && isFresh(config, fetched) && fetched.fetchedAt >= notBefore;
    if (isCurrent && (await verifies(fetched, jwt))) return fetched;
    let stored = this.#stored();
    const isUnchanged = (stored.triedAt ?? triedAt) === triedAt;
    if (isUnchanged && Date.now() >= stored.quietUntil)
      stored = await this.#fetchOnce(source, 0, async (keySet) => !isCurrent || verifies(keySet, jwt));
    return stored.fetched && !stored.problem && isFresh(config, stored.fetched)
      ? stored.fetched
      : { problem: stored.problem ?? "The key set is out of date" };
  }

  /** For an admin. The answer is that of a fetch which began after the call, whatever others have asked for. */
  async load(source: Source, notBefore = 0): Promise<KeysOrProblem> {
    this.#nextLoad ??= { done: this.#loadInTurn(source), notBefore };
    this.#nextLoad.notBefore = Math.max(this.#nextLoad.notBefore, notBefore);
    const { fetched, problem = "" } = await this.#nextLoad.done;
    return fetched && !problem ? fetched : { problem };
  }

  override alarm(): Promise<void> {
    return this.ctx.storage.deleteAll();
  }

  #stored(): Stored {
    return this.ctx.storage.kv.get<Stored>("stored") ?? { quietUntil: 0 };
  }

  async #loadInTurn(source: Source): Promise<Stored> {
    const sinceLast = this.#fetching ? 0 : Math.max(0, Date.now() - (this.#stored().triedAt ?? 0));
    await scheduler.wait(Math.max(0, BETWEEN_LOADS_MS - sinceLast));
    while (this.#fetching) await this.#fetching.catch(() => undefined);
    const notBefore = this.#nextLoad?.notBefore ?? 0;
    this.#nextLoad = undefined;
    return this.#fetchOnce(source, notBefore, () => Promise.resolve(true));
  }

  #fetchOnce(source: Source, notBefore: number, helped: (keySet: KeySet) => Promise<boolean>): Promise<Stored> {
    return (this.#fetching ??= this.#fetch(source, notBefore, helped).finally(() => (this.#fetching = undefined)));
  }

  async #fetch(source: Source, notBefore: number, helped: (keySet: KeySet) => Promise<boolean>): Promise<Stored> {
    const config = readConfig(this.env);
    const lifetimeMs = config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
    const earlier = this.#stored();
    // Copies are ordered by this time, so it only grows, also where another machine's clock is ahead.
    const triedAt = Math.max(Date.now(), notBefore, (earlier.triedAt ?? 0) + 1);
    let stored: Stored;
    try {
      const fetched = { ...(await fetchKeys(config, source)), fetchedAt: triedAt };
      // No cool-down follows a fetch that finds the missing key: only the issuer can cause that, by rotating its keys.
      const quietUntil = (await helped(fetched)) ? 0 : Date.now() + Math.min(COOL_DOWN_MS, lifetimeMs);
      stored = { fetched, triedAt, quietUntil };
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      stored = { fetched: earlier.fetched, triedAt, quietUntil: Date.now() + COOL_DOWN_MS, problem: error.message };
    }
    this.ctx.storage.kv.put("stored", stored);
    await this.ctx.storage.setAlarm(Date.now() + lifetimeMs + DAY);
    return stored;
  }
}
