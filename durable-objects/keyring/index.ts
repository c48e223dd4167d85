import { DurableObject } from "cloudflare:workers";
import type { JWK } from "jose";
import { readConfig, type Config } from "../../core/config.ts";
import { KEYRING_NAMES, type SigningAlgorithm } from "../../core/crypto/signing-keys.ts";
import { Ring, type KeySet, type KeySummary } from "./ring.ts";
import { VaultHealth, type VaultFinding } from "./vault-health.ts";
import { renew, scheduleRenewal } from "./vault-renewal.ts";

export type { KeySet, KeySummary };

/**
 * Reads share one result for this long, because after a deploy every isolate asks at once. Any other call discards it,
 * so only changes that fall due by the clock can be late.
 */
const READ_SHARED_MS = 250;

/** The instance's signing keys. There is one such object for each purpose. The one for tokens also looks after the Vault token. */
export class Keyring extends DurableObject<object> {
  readonly #vaultHealth = new VaultHealth();
  #lastRead: { keySet: KeySet; at: number } | undefined;

  async read(): Promise<KeySet> {
    if (this.#lastRead && Date.now() - this.#lastRead.at < READ_SHARED_MS) return this.#lastRead.keySet;
    return this.#withRing(async (ring) => {
      this.#lastRead = { keySet: await ring.keySet(), at: Date.now() };
      return this.#lastRead.keySet;
    });
  }

  /** Every public key that has signed and is not known to have leaked. */
  archive(): Promise<JWK[]> {
    return this.#withRing((ring) => ring.archive());
  }

  list(): Promise<KeySummary[]> {
    return this.#withRing((ring) => ring.summaries(), "also-locked");
  }

  isLocked(): Promise<boolean> {
    return this.#withRing((ring) => ring.isLocked, "also-locked");
  }

  rotate(algorithm: SigningAlgorithm | undefined): Promise<KeySummary> {
    return this.#withRing((ring) => ring.rotate(algorithm));
  }

  remove(kid: string): Promise<boolean> {
    return this.#withRing((ring) => ring.remove(kid), "also-locked");
  }

  checkVault(): Promise<VaultFinding> {
    return this.#vaultHealth.check(readConfig(this.env));
  }

  override alarm(): Promise<void> {
    return renew(this.ctx.storage, readConfig(this.env));
  }

  /**
   * One call at a time, since making a key is asynchronous. Whatever has fallen due happens first. Listing and
   * deleting work even if the keys cannot be unsealed: that is the way out of a lost ENCRYPTION_KEY.
   */
  #withRing<T>(use: (ring: Ring) => T | Promise<T>, when?: "also-locked"): Promise<T> {
    return this.ctx.blockConcurrencyWhile(async () => {
      this.#lastRead = undefined;
      const config = this.#config;
      if (this.#isForTokens) await scheduleRenewal(this.ctx.storage, config);
      const ring = new Ring(this.ctx.storage.kv, config, Date.now());
      // An empty ring cannot tell a wrong ENCRYPTION_KEY, and would seal its first keys with it.
      const mayBeLocked = ring.isLocked || (!this.#isForTokens && ring.summaries().length === 0);
      if (!(when === "also-locked" && mayBeLocked)) await ring.catchUp();
      return use(ring);
    });
  }

  get #isForTokens(): boolean {
    return this.ctx.id.name !== KEYRING_NAMES.badges && this.ctx.id.name !== KEYRING_NAMES["id-tokens"];
  }

  /** AGNTCY's verifier takes RSA keys only, and the keys for ID tokens are there to offer RS256. */
  get #config(): Config {
    const config = readConfig(this.env);
    return this.#isForTokens ? config : { ...config, JWT_ALGORITHM: "RS256", JWT_PRIVATE_KEY: undefined };
  }
}
