import { compactVerify, createLocalJWKSet, errors } from "jose";
import type { Config } from "../../../core/config.ts";
import { SECOND } from "../../../core/time.ts";
import { FOREIGN_ALGORITHMS, type ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import { isFresh, sourceName, type FetchedKeys, type KeySource, type Source } from "../../key-source/index.ts";
import type { ForeignRefusal } from "../protocol/index.ts";

export interface KeySourceBinding {
  KEY_SOURCES: DurableObjectNamespace;
}

interface Copy extends FetchedKeys {
  find: ReturnType<typeof createLocalJWKSet>;
}

const MOST_CACHED = 100;
const OPTIONS = { algorithms: FOREIGN_ALGORITHMS };

export async function verifyWith(
  { find }: Pick<Copy, "find">,
  jwt: string,
): Promise<"verified" | "unknown_key" | "bad_signature"> {
  try {
    await compactVerify(jwt, find, OPTIONS);
    return "verified";
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys))
      return error instanceof errors.JWKSNoMatchingKey ? "unknown_key" : "bad_signature";
    for await (const key of error) {
      if (await compactVerify(jwt, key, OPTIONS).catch(() => undefined)) return "verified";
    }
    return "bad_signature";
  }
}

/** The object's own copies of the key sets that it trusts, so that the usual request needs no further hop. */
export class ForeignKeys {
  readonly #sql: SqlStorage;
  readonly #config: Config;
  readonly #env: KeySourceBinding;
  readonly #copies = new Map<string, Copy>();

  constructor(sql: SqlStorage, config: Config, env: KeySourceBinding) {
    this.#sql = sql;
    this.#config = config;
    this.#env = env;
  }

  /** Undefined if the signature is good. */
  async checkSignature(
    source: Source,
    { jwt, kid }: Pick<ForeignToken, "jwt" | "kid">,
  ): Promise<ForeignRefusal | undefined> {
    const name = sourceName(source);
    const copy = this.#read(name);
    let result = copy && isFresh(this.#config, copy) ? await verifyWith(copy, jwt) : "unknown_key";
    if (result === "unknown_key" || (result === "bad_signature" && kid === undefined)) {
      const object = this.#env.KEY_SOURCES.getByName(name) as unknown as KeySource;
      const newer = await object.read(source, kid, copy?.fetchedAt ?? 0);
      if ("problem" in newer) return { problem: "key_set_unavailable", detail: newer.problem };
      if (newer.fetchedAt !== copy?.fetchedAt) result = await verifyWith(this.#store(name, newer), jwt);
    }
    return result === "verified" ? undefined : { problem: result };
  }

  forget(source: Source): void {
    this.#sql.exec("delete from key_sets where source = ?", sourceName(source));
    this.#copies.delete(sourceName(source));
  }

  #read(name: string): Copy | undefined {
    if (this.#copies.has(name)) return this.#copies.get(name);
    const [row] = this.#sql.exec<{ record: string }>("select record from key_sets where source = ?", name).toArray();
    return row && this.#remember(name, JSON.parse(row.record) as FetchedKeys);
  }

  #store(name: string, { keys, fetchedAt }: FetchedKeys): Copy {
    const expiresAt = fetchedAt + this.#config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
    const record = JSON.stringify({ keys, fetchedAt });
    this.#sql.exec("insert or replace into key_sets values (?, ?, ?)", name, expiresAt, record);
    return this.#remember(name, JSON.parse(record) as FetchedKeys);
  }

  #remember(name: string, fetched: FetchedKeys): Copy {
    if (this.#copies.size >= MOST_CACHED) this.#copies.clear();
    const copy = { ...fetched, find: createLocalJWKSet({ keys: fetched.keys }) };
    this.#copies.set(name, copy);
    return copy;
  }
}
