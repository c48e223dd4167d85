import { DurableObject } from "cloudflare:workers";
import type { JWK } from "jose";
import { readConfig, type Config } from "../../core/config.ts";
import { SlidingWindow } from "../../core/limits/sliding-window.ts";
import { OutboundError } from "../../core/outbound.ts";
import { DAY, SECOND } from "../../core/time.ts";
import { fetchKeys, type Source } from "./fetching.ts";

export type { Source };

export interface FetchedKeys {
  keys: JWK[];
  fetchedAt: number;
}

export type KeysOrProblem = FetchedKeys | { problem: string };

interface Stored {
  fetched?: FetchedKeys | undefined;
  /** After a fetch that did not help, there is no other until then. */
  quietUntil: number;
  problem?: string;
}

const COOL_DOWN_MS = 10 * SECOND;
const LOADS_PER_COOL_DOWN = 3;

export function sourceName(source: Source): string {
  return "jwksUri" in source ? `jwks ${source.jwksUri}` : `issuer ${source.issuer}`;
}

export function isFresh(config: Config, { fetchedAt }: FetchedKeys): boolean {
  return Date.now() - fetchedAt < config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
}

/** Without a `kid`, no copy is known to have the key. */
function hasKey({ keys }: FetchedKeys, kid: string | undefined): boolean {
  return kid !== undefined && keys.some((key) => key.kid === kid);
}

/**
 * Another issuer's public keys. There is one object for each source, whoever trusts it, so the issuer sees one fetch
 * at a time, and a slow one holds up nothing else.
 */
export class KeySource extends DurableObject<object> {
  #fetching: Promise<Stored> | undefined;
  readonly #loads = new SlidingWindow(COOL_DOWN_MS);

  /** `known` is when the caller's own copy, which did not verify its token, was fetched. */
  async read(source: Source, kid: string | undefined, known: number): Promise<KeysOrProblem> {
    const config = readConfig(this.env);
    let stored = this.ctx.storage.kv.get<Stored>("stored") ?? { quietUntil: 0 };
    const { fetched } = stored;
    if (
      fetched &&
      isFresh(config, fetched) &&
      (hasKey(fetched, kid) || (kid === undefined && fetched.fetchedAt > known))
    )
      return fetched;
    if (Date.now() >= stored.quietUntil)
      stored = await this.#fetchOnce(source, (keys) => !fetched || !isFresh(config, fetched) || hasKey(keys, kid));
    return stored.fetched && !stored.problem && isFresh(config, stored.fetched)
      ? stored.fetched
      : { problem: stored.problem ?? "The key set is out of date" };
  }

  /** For an admin who is registering it, and needs to know whether it loads now. */
  async load(source: Source): Promise<KeysOrProblem> {
    const recent =
      this.#loads.count(Date.now()) >= LOADS_PER_COOL_DOWN ? this.ctx.storage.kv.get<Stored>("stored") : undefined;
    if (!recent) this.#loads.add(Date.now());
    const { fetched, problem = "" } = recent ?? (await this.#fetchOnce(source, () => true));
    return fetched && !problem ? fetched : { problem };
  }

  override alarm(): Promise<void> {
    return this.ctx.storage.deleteAll();
  }

  #fetchOnce(source: Source, helped: (keys: FetchedKeys) => boolean): Promise<Stored> {
    return (this.#fetching ??= this.#fetch(source, helped).finally(() => (this.#fetching = undefined)));
  }

  async #fetch(source: Source, helped: (keys: FetchedKeys) => boolean): Promise<Stored> {
    const config = readConfig(this.env);
    const { storage } = this.ctx;
    const lifetimeMs = config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
    let stored: Stored;
    try {
      const fetched = { keys: await fetchKeys(config, source), fetchedAt: Date.now() };
      // No cool-down follows a fetch that finds the missing key: only the issuer can cause that, by rotating its keys.
      stored = { fetched, quietUntil: helped(fetched) ? 0 : Date.now() + Math.min(COOL_DOWN_MS, lifetimeMs) };
    } catch (error) {
      if (!(error instanceof OutboundError)) throw error;
      stored = {
        fetched: storage.kv.get<Stored>("stored")?.fetched,
        quietUntil: Date.now() + COOL_DOWN_MS,
        problem: error.message,
      };
    }
    storage.kv.put("stored", stored);
    await storage.setAlarm(Date.now() + lifetimeMs + DAY);
    return stored;
  }
}
