import type { Config } from "../../../core/config.ts";
import { SECOND } from "../../../core/time.ts";
import { checkForeignSignature, MOST_KEYS } from "../../../core/tokens/foreign-signatures.ts";
import type { ForeignRefusal, ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import { MOST_SOURCES_FETCHED, sourceName, type GivenKeys, type Source } from "../../../core/tokens/key-sources.ts";
import {
  checkWithFetched,
  isFresh,
  type FetchedKeys,
  type KeySource,
  type KeysOrProblem,
} from "../../key-source/index.ts";

export interface KeySourceBinding {
  KEY_SOURCES: DurableObjectNamespace;
}

interface Copy extends FetchedKeys {
  /** Set on the empty copy that an admin's reload leaves: keys that were fetched before this time do not count. */
  notBefore?: number;
}

type Signed = Pick<ForeignToken, "jwt" | "kid">;

const MOST_CACHED = 100;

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
  async checkSignature(source: Source | GivenKeys, token: Signed): Promise<ForeignRefusal | undefined> {
    const found = await this.findSource([source], token);
    return typeof found === "number" ? undefined : found;
  }

  /** The index of a source whose keys verify the token. Nothing is fetched if keys that are at hand do. */
  async findSource(sources: (Source | GivenKeys)[], token: Signed): Promise<number | ForeignRefusal> {
    const attempts = { left: MOST_KEYS };
    const refusals = new Map<number, ForeignRefusal>();
    const fetchable = new Map<string, { index: number; source: Source; tried: Copy | undefined }>();
    for (const [index, source] of sources.entries()) {
      const isGiven = "keys" in source;
      if (!isGiven && fetchable.has(sourceName(source))) continue;
      const tried = isGiven ? undefined : this.#freshCopy(source);
      const refusal = await checkForeignSignature(isGiven ? source : (tried ?? { keys: [] }), token.jwt, attempts);
      if (!refusal) return index;
      refusals.set(index, refusal);
      if (!isGiven) fetchable.set(sourceName(source), { index, source, tried });
    }

    attempts.left = MOST_KEYS;
    const renewals = [...fetchable.values()].slice(0, MOST_SOURCES_FETCHED).map(async ({ index, source, tried }) => {
      const newer = await this.#renew(source, token.jwt);
      if (newer === tried) return undefined;
      // The issuer's being down does not make a forged token our fault, while we have the key that it names.
      if ("problem" in newer && token.kid && refusals.get(index)?.problem === "bad_signature") return undefined;
      const refusal = await checkWithFetched(newer, token.jwt, attempts);
      return refusal ? void refusals.set(index, refusal) : index;
    });
    const found = (await Promise.all(renewals)).find((index) => index !== undefined);
    const all = [...refusals.values()];
    return (
      found ?? all.find(({ problem }) => problem === "key_set_unavailable") ?? all[0] ?? { problem: "unknown_key" }
    );
  }

  /** After an admin's reload, no key counts that was fetched before it, here or by the source's own object. */
  reload(source: Source, notBefore: number): void {
    const copy = this.#read(source);
    if ((copy?.notBefore ?? copy?.fetchedAt ?? 0) < notBefore)
      this.#store(source, { keys: [], fetchedAt: 0, notBefore });
  }

  async #renew(source: Source, jwt: string): Promise<KeysOrProblem> {
    const notBefore = this.#read(source)?.notBefore ?? 0;
    const object = this.#env.KEY_SOURCES.getByName(sourceName(source)) as unknown as KeySource;
    const answer = await object.read(source, jwt, notBefore);
    const copy = this.#read(source);
    if ((copy?.notBefore ?? 0) > notBefore) return this.#renew(source, jwt);
    if ("problem" in answer) return answer;
    if (copy && copy.fetchedAt >= answer.fetchedAt) return copy;
    return this.#store(source, { keys: answer.keys, unusable: answer.unusable, fetchedAt: answer.fetchedAt });
  }

  #freshCopy(source: Source): Copy | undefined {
    const copy = this.#read(source);
    return copy && isFresh(this.#config, copy) ? copy : undefined;
  }

  #read(source: Source): Copy | undefined {
    const name = sourceName(source);
    if (this.#copies.has(name)) return this.#copies.get(name);
    const [row] = this.#sql.exec<{ record: string }>("select record from key_sets where source = ?", name).toArray();
    return row && this.#remember(name, row.record);
  }

  #store(source: Source, copy: Copy): Copy {
    const expiresAt = (copy.notBefore ?? copy.fetchedAt) + this.#config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
    const [name, record] = [sourceName(source), JSON.stringify(copy)];
    this.#sql.exec("insert or replace into key_sets values (?, ?, ?)", name, expiresAt, record);
    return this.#remember(name, record);
  }

  #remember(name: string, record: string): Copy {
    if (this.#copies.size >= MOST_CACHED) this.#copies.clear();
    const copy = JSON.parse(record) as Copy;
    this.#copies.set(name, copy);
    return copy;
  }
}
