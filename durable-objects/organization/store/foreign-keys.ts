import type { Config } from "../../../core/config.ts";
import { SECOND } from "../../../core/time.ts";
import { checkForeignSignature, newAttempts } from "../../../core/tokens/foreign-signatures.ts";
import type { ForeignRefusal, Signed } from "../../../core/tokens/foreign-tokens.ts";
import { MOST_SOURCES_FETCHED, sourceName, type GivenKeys, type Source } from "../../../core/tokens/key-sources.ts";
import { isFresh, type FetchedKeys, type KeySource, type KeysOrProblem } from "../../key-source/index.ts";

export interface KeySourceBinding {
  KEY_SOURCES: DurableObjectNamespace;
}

const MOST_CACHED = 100;

const NOT_FETCHED: ForeignRefusal = {
  problem: "key_set_unavailable",
  detail: `At most ${MOST_SOURCES_FETCHED} are fetched for one token. Send it again`,
};

/** An admin's reload is stored as an empty copy under this name. It is swept once all older copies are stale. */
const reloadName = (source: Source): string => `reload ${sourceName(source)}`;

/** The object's own copies of the key sets that it trusts, so that the usual request needs no further hop. */
export class ForeignKeys {
  readonly #sql: SqlStorage;
  readonly #config: Config;
  readonly #env: KeySourceBinding;
  readonly #copies = new Map<string, FetchedKeys>();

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
    const [atHand, afterFetch] = [newAttempts(), newAttempts()];
    const refusals = new Map<number, ForeignRefusal>();
    const fetchable = new Map<string, { index: number; source: Source; tried: FetchedKeys | undefined }>();
    for (const [index, source] of sources.entries()) {
      const isGiven = "keys" in source;
      if (!isGiven && fetchable.has(sourceName(source))) continue;
      const tried = isGiven ? undefined : this.#freshCopy(source, token);
      const refusal = await checkForeignSignature(isGiven ? source : (tried ?? { keys: [] }), token.jwt, atHand);
      if (!refusal) return index;
      refusals.set(index, refusal);
      if (!isGiven) fetchable.set(sourceName(source), { index, source, tried });
    }

    // The oldest copies come first, so that each source gets its turn.
    const inTurn = [...fetchable.values()].sort((a, b) => (a.tried?.fetchedAt ?? 0) - (b.tried?.fetchedAt ?? 0));
    for (const { index, tried } of inTurn.slice(MOST_SOURCES_FETCHED)) if (!tried) refusals.set(index, NOT_FETCHED);
    const renewals = inTurn.slice(0, MOST_SOURCES_FETCHED).map(async ({ index, source, tried }) => {
      const newer = await this.#renew(source, token);
      if (newer === tried) return undefined;
      // The issuer's being down does not make a forged token our fault, while we have the key that it names.
      if ("problem" in newer && token.kid && refusals.get(index)?.problem === "bad_signature") return undefined;
      const refusal: ForeignRefusal | undefined =
        "problem" in newer
          ? { problem: "key_set_unavailable", detail: newer.problem }
          : await checkForeignSignature(newer, token.jwt, afterFetch);
      return refusal ? void refusals.set(index, refusal) : index;
    });
    const found = (await Promise.all(renewals)).find((index) => index !== undefined);
    const all = [...refusals.values()];
    return (
      found ?? all.find(({ problem }) => problem === "key_set_unavailable") ?? all[0] ?? { problem: "unknown_key" }
    );
  }

  /**
   * After an admin's reload, no key counts that was fetched before it, here or by a source's own object. That holds for
   * the URL under any issuer's name, and for the issuer by any URL.
   */
  reload({ issuer, jwksUri, notBefore }: { issuer: string; jwksUri: string | null; notBefore: number }): void {
    for (const name of (jwksUri ? [{ issuer }, { jwksUri }] : [{ issuer }]).map(reloadName))
      if ((this.#read(name)?.fetchedAt ?? 0) < notBefore) this.#store(name, { keys: [], fetchedAt: notBefore });
  }

  #reloadedAt(source: Source, { issuer }: Signed): number {
    const names = (issuer === undefined ? [source] : [source, { issuer }]).map(reloadName);
    return Math.max(...names.map((name) => this.#read(name)?.fetchedAt ?? 0));
  }

  async #renew(source: Source, token: Signed): Promise<KeysOrProblem> {
    const [name, notBefore] = [sourceName(source), this.#reloadedAt(source, token)];
    const object = this.#env.KEY_SOURCES.getByName(name) as unknown as KeySource;
    const answer = await object.read(source, token.jwt, notBefore);
    if (this.#reloadedAt(source, token) > notBefore) return this.#renew(source, token);
    if ("problem" in answer) return answer;
    const copy = this.#read(name);
    if (copy && copy.fetchedAt >= answer.fetchedAt) return copy;
    return this.#store(name, { keys: answer.keys, unusable: answer.unusable, fetchedAt: answer.fetchedAt });
  }

  #freshCopy(source: Source, token: Signed): FetchedKeys | undefined {
    const copy = this.#read(sourceName(source));
    return copy && isFresh(this.#config, copy) && copy.fetchedAt >= this.#reloadedAt(source, token) ? copy : undefined;
  }

  #read(name: string): FetchedKeys | undefined {
    if (this.#copies.has(name)) return this.#copies.get(name);
    const [row] = this.#sql.exec<{ record: string }>("select record from key_sets where source = ?", name).toArray();
    return row && this.#remember(name, row.record);
  }

  #store(name: string, copy: FetchedKeys): FetchedKeys {
    const expiresAt = copy.fetchedAt + this.#config.FEDERATION_JWKS_CACHE_TTL_SECONDS * SECOND;
    const record = JSON.stringify(copy);
    this.#sql.exec("insert or replace into key_sets values (?, ?, ?)", name, expiresAt, record);
    return this.#remember(name, record);
  }

  #remember(name: string, record: string): FetchedKeys {
    if (this.#copies.size >= MOST_CACHED) this.#copies.clear();
    const copy = JSON.parse(record) as FetchedKeys;
    this.#copies.set(name, copy);
    return copy;
  }
}
