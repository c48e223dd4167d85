import { createLocalJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from "jose";
import type { VerifierClient } from "../client.ts";
import { AgentIdPError } from "../error.ts";
import type { Claims } from "./claims.ts";
import { Freshness, IMPATIENT } from "./freshness.ts";
import { invalidToken } from "./refusal.ts";

const REFRESH_KEYS_AFTER_MS = 30_000;
/** AgentIdP itself stops trusting a deleted key within this time. */
const OLDEST_KEYS_MS = 60_000;
/** Made-up key ids can cause one fetch in this time. */
const UNKNOWN_KEY_PAUSE_MS = 5_000;
const MOST_REMEMBERED = 10_000;
/** So that one agent with a very long token cannot fill the memory. */
const LONGEST_REMEMBERED = 2_048;

/** Base64 decoders pass over white space, which would give one token countless spellings. */
const COMPACT_JWS = /^[\w-]+\.[\w-]+\.[\w-]+$/;

const CHECKS = {
  algorithms: ["RS256", "ES256", "EdDSA"],
  typ: "at+jwt",
  requiredClaims: ["aud", "sub", "client_id", "scope", "jti", "exp", "organization_id", "epoch"],
};

interface KeyCopy {
  json: string;
  find: JWTVerifyGetKey;
  /** A token is used many times, and its signature checked once for each set of keys. */
  checked: Map<string, Claims>;
}

function problemOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return "has expired";
  if (error instanceof errors.JWTClaimValidationFailed) return `has the wrong ${error.claim}`;
  return "is not one that the issuer signed";
}

/** Checks what a token can show by itself (RFC 9068 §4), bar its audience. */
export class Signatures {
  readonly #freshness: Freshness;
  readonly #oldestKeysMs: number;
  #keys: KeyCopy = { json: "", find: createLocalJWKSet({ keys: [] }), checked: new Map() };

  /** `outageMs` is how long the verifier is meant to last without the server. */
  constructor(client: VerifierClient, outageMs: number) {
    this.#oldestKeysMs = Math.max(OLDEST_KEYS_MS, REFRESH_KEYS_AFTER_MS + outageMs);
    this.#freshness = new Freshness(async () => {
      const keySet = await client.call("getKeySet", IMPATIENT);
      const json = JSON.stringify(keySet);
      if (json !== this.#keys.json) this.#keys = { json, find: createLocalJWKSet(keySet), checked: new Map() };
    });
  }

  async check(token: string, issuer: string[]): Promise<Claims> {
    if (!this.#freshness.isWithin(REFRESH_KEYS_AFTER_MS))
      await this.#freshness.ensure(REFRESH_KEYS_AFTER_MS).catch(() => this.#freshness.ensure(this.#oldestKeysMs));
    const { checked } = this.#keys;
    const known = checked.get(token);
    if (known && known.exp * 1000 > Date.now()) return known;

    if (!COMPACT_JWS.test(token)) throw invalidToken("is not a signed JWT");
    const { payload } = await jwtVerify<Claims>(token, this.#findKey, { ...CHECKS, issuer }).catch((error: unknown) => {
      throw error instanceof AgentIdPError ? error : invalidToken(problemOf(error));
    });
    if (checked.size >= MOST_REMEMBERED) checked.clear();
    if (token.length <= LONGEST_REMEMBERED) checked.set(token, payload);
    return Object.freeze(payload);
  }

  readonly #findKey: JWTVerifyGetKey = async (header, token) => {
    try {
      return await this.#keys.find(header, token);
    } catch {
      await this.#freshness.ensure(UNKNOWN_KEY_PAUSE_MS);
      return this.#keys.find(header, token);
    }
  };
}
