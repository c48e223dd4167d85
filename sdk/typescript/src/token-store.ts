// Lets the instances of one API share the verifier's token, so that a new one need not log in.
import type { LogIn, TokenHolder } from "./authority.ts";
import { invalidArgument } from "./error.ts";
import type { TokenResponse } from "./generated/models.ts";
import type { CheckedOptions } from "./options.ts";
import { waitFor } from "./waiting.ts";

/** A Workers KV namespace is one. It may lose an entry, give an old one, or fail. */
export interface TokenStore {
  get(key: string): Promise<string | null | undefined>;
  /** `expirationTtl` is in seconds, and at least 60. */
  put(key: string, value: string, options: { expirationTtl: number }): Promise<unknown>;
}

export interface Sharing {
  store: TokenStore;
  secret: string | undefined;
  onError(error: unknown): void;
}

/** A request waits for the store, and can log in instead. */
const STORE_PATIENCE = { timeoutMs: 1_000 };
/** More than the cache's margin, so that a token which is due for renewal is never taken from the store again. */
const LEAST_SECONDS_LEFT = 120;
const SHORTEST_SECRET = 32;

/** Keeps the token in a cache of the Cache API, under a URL at `origin`, which should be the Worker's own. */
export function cacheTokenStore(cache: Pick<Cache, "match" | "put">, origin: string): TokenStore {
  if (!URL.canParse("/", origin)) throw invalidArgument("origin must be a URL");
  const urlOf = (key: string): string => new URL(`/${key}`, origin).href;
  return {
    get: async (key) => (await cache.match(urlOf(key)))?.text(),
    put: (key, value, { expirationTtl }) =>
      cache.put(urlOf(key), new Response(value, { headers: { "Cache-Control": `max-age=${expirationTtl}` } })),
  };
}

function secretOf({ clientSecret, privateKey }: CheckedOptions, given: string | undefined): string {
  if (given !== undefined && !(given.length >= SHORTEST_SECRET))
    throw invalidArgument(`tokenStoreSecret must have at least ${SHORTEST_SECRET} characters`);
  const keyText = typeof privateKey === "object" ? ("d" in privateKey ? privateKey.d : undefined) : privateKey;
  const secret = given ?? clientSecret ?? keyText;
  if (!secret)
    throw invalidArgument("tokenStore needs a tokenStoreSecret, since the client has no secret to seal with");
  return secret;
}

/**
 * An entry is encrypted and authenticated. A reader of the store must not get the token, and a writer must not plant
 * one, because a verifier learns from its own token which organization to accept.
 */
export class SharedToken implements TokenHolder {
  readonly #sharing: Sharing;
  readonly #secret: string;
  readonly #owner: string;
  /** When the token that was last given out expires, in seconds. */
  #heldUntil = 0;

  constructor(options: CheckedOptions, sharing: Sharing) {
    if (options.dpop) throw invalidArgument("tokenStore cannot share a token that is bound to one instance's DPoP key");
    if (options.tokenSource) throw invalidArgument("tokenStore needs a client that logs in itself, not a tokenSource");
    if (typeof sharing.store?.get !== "function" || typeof sharing.store.put !== "function")
      throw invalidArgument("tokenStore must have get and put. For the Cache API, use cacheTokenStore");
    this.#sharing = sharing;
    this.#secret = secretOf(options, sharing.secret);
    this.#owner = JSON.stringify([options.baseUrl, options.organizationIssuer ?? options.issuer, options.clientId]);
  }

  async get(logIn: LogIn): Promise<TokenResponse> {
    // To be asked this early means that the last token was refused, and the store may go on giving revoked ones.
    const wasRefused = this.#heldUntil - Date.now() / 1000 > LEAST_SECONDS_LEFT;
    const stored = wasRefused ? undefined : await this.#tolerate("read", this.#read());
    const token = stored ?? (await logIn());
    this.#heldUntil = Math.floor(Date.now() / 1000) + token.expires_in;
    if (!stored) await this.#tolerate("written", this.#write(token));
    return token;
  }

  async #tolerate<T>(verb: string, work: Promise<T>): Promise<T | undefined> {
    try {
      return await waitFor(work, STORE_PATIENCE);
    } catch (cause) {
      this.#sharing.onError(new Error(`The tokenStore could not be ${verb}`, { cause }));
      return undefined;
    }
  }

  async #read(): Promise<TokenResponse | undefined> {
    const [{ jwtDecrypt }, { name, key }] = await Promise.all([import("jose"), this.#entry()]);
    const sealed = await this.#sharing.store.get(name);
    if (!sealed) return undefined;
    const checks = { keyManagementAlgorithms: ["dir"], contentEncryptionAlgorithms: ["A256GCM"] };
    const { token, until } = (await jwtDecrypt<{ token: TokenResponse; until: number }>(sealed, key, checks)).payload;
    const left = until - Math.ceil(Date.now() / 1000);
    return left > LEAST_SECONDS_LEFT ? { ...token, expires_in: left } : undefined;
  }

  async #write({ access_token, token_type, scope, expires_in }: TokenResponse): Promise<void> {
    const expirationTtl = expires_in - LEAST_SECONDS_LEFT;
    if (expirationTtl < 60) return;
    const [{ EncryptJWT }, { name, key }] = await Promise.all([import("jose"), this.#entry()]);
    const sealed = await new EncryptJWT({ token: { access_token, token_type, scope }, until: this.#heldUntil })
      .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
      .encrypt(key);
    await this.#sharing.store.put(name, sealed, { expirationTtl });
  }

  /** RFC 5869. Another server, issuer, agent or secret has another entry. */
  async #entry(): Promise<{ name: string; key: Uint8Array }> {
    const { base64url } = await import("jose");
    const encoder = new TextEncoder();
    const secret = await crypto.subtle.importKey("raw", encoder.encode(this.#secret), "HKDF", false, ["deriveBits"]);
    const [salt, info] = [encoder.encode("agentidp token store"), encoder.encode(this.#owner)];
    const bytes = new Uint8Array(
      await crypto.subtle.deriveBits({ name: "HKDF", hash: "SHA-256", salt, info }, secret, 48 * 8),
    );
    return { key: bytes.slice(0, 32), name: `agentidp-token-${base64url.encode(bytes.slice(32))}` };
  }
}
