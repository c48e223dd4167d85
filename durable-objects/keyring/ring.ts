import { calculateJwkThumbprint, exportJWK, generateKeyPair, type JWK } from "jose";
import type { Config } from "../../core/config.ts";
import { canUnseal, currentSealPrefix, seal, unseal } from "../../core/crypto/sealing.ts";
import {
  LONGEST_TOKEN_SECONDS,
  publicPart,
  type PrivateKey,
  type SigningAlgorithm,
} from "../../core/crypto/signing-keys.ts";
import { log } from "../../core/log.ts";
import { DAY, MINUTE, SECOND } from "../../core/time.ts";

export interface KeySummary {
  kid: string;
  algorithm: SigningAlgorithm;
  status: "next" | "active" | "retired" | "deleted";
  createdAt: number;
  /** For the next key, null until a rotation is asked for. */
  activatesAt: number | null;
  retiredAt: number | null;
  /** For a key that JWT_PRIVATE_KEY replaced, while its tokens are still accepted. */
  warning?: string;
}

export interface KeySet {
  signing: PrivateKey & { kid: string };
  published: JWK[];
}

interface StoredKey extends KeySummary {
  publicJwk: JWK;
  /** Erased once the key stops signing. */
  sealed: string | null;
  /** From then on, any verifier's cached key set has it. */
  knownAt: number;
  /** It came from JWT_PRIVATE_KEY. */
  isImported?: boolean;
  /** When JWT_PRIVATE_KEY went back to it from another key. That does not make it sign again. */
  setAgainAt?: number;
}

/** An isolate can go on signing with a key for a minute after it is retired. */
const RETIRED_PUBLISHED_MS = LONGEST_TOKEN_SECONDS * SECOND + 5 * MINUTE;

async function generate(algorithm: SigningAlgorithm): Promise<PrivateKey> {
  const { privateKey } = await generateKeyPair(algorithm, { extractable: true });
  return { algorithm, jwk: await exportJWK(privateKey) };
}

function publish({ publicJwk, kid, algorithm }: StoredKey): JWK {
  return { ...publicJwk, kid, alg: algorithm, use: "sig" };
}

function summarize({ publicJwk, sealed, knownAt, isImported, setAgainAt, ...summary }: StoredKey): KeySummary {
  return summary;
}

const setAt = ({ setAgainAt, createdAt }: StoredKey): number => setAgainAt ?? createdAt;

/** An operator who sets another key after a leak expects the old one's tokens to end, and they do not. */
function replacementWarning(kid: string): string {
  return `JWT_PRIVATE_KEY replaced the key ${kid}, but the tokens that it signs are still accepted. If it has leaked, run: agentidp keys delete ${kid}`;
}

/** The keys at one moment: one active, one next that is already published, and those that are done. */
export class Ring {
  readonly #kv: SyncKvStorage;
  readonly #config: Config;
  readonly #now: number;
  readonly #keys: StoredKey[];

  constructor(kv: SyncKvStorage, config: Config, now: number) {
    this.#kv = kv;
    this.#config = config;
    this.#now = now;
    const stored = [...kv.list<StoredKey>({ prefix: "key/" })].map(([, key]) => key);
    this.#keys = stored.sort((a, b) => b.createdAt - a.createdAt);
  }

  get isLocked(): boolean {
    return this.#keys.some(({ sealed }) => sealed !== null && !canUnseal(this.#config, sealed));
  }

  /** Follows the settings and the clock. Every step can be repeated after a crash. */
  async catchUp(): Promise<void> {
    const { JWT_ALGORITHM, JWT_PRIVATE_KEY, KEY_ROTATION_DAYS } = this.#config;
    const isFirstUse = this.#keys.length === 0;
    await this.#reseal();

    const importedKid = JWT_PRIVATE_KEY && (await calculateJwkThumbprint(JWT_PRIVATE_KEY.jwk));
    if (JWT_PRIVATE_KEY && !this.#keys.some(({ kid }) => kid === importedKid)) {
      this.#schedule(await this.#addNext(JWT_PRIVATE_KEY));
    }
    const imported = this.#keys.find(({ kid }) => kid === importedKid);
    if (imported && imported !== this.#lastImported()) {
      this.#update(imported, { isImported: true });
      if (imported !== this.#lastImported()) this.#update(imported, { setAgainAt: this.#now });
      for (const { kid } of this.#replaced())
        log({ level: "warn", event: "key.still_trusted", kid, message: replacementWarning(kid) });
    }
    await this.#advance();
    // On first use the next key is known at once, since no one can have fetched a key set without it.
    if (isFirstUse) this.#update(this.#only("next"), { knownAt: this.#now });

    // Only a change of the setting counts, so that it does not undo a rotation to another algorithm.
    if (JWT_ALGORITHM && JWT_ALGORITHM !== this.#kv.get("configured-algorithm")) {
      const upcoming = this.#only("next").activatesAt === null ? this.#only("active") : this.#only("next");
      if (upcoming.algorithm !== JWT_ALGORITHM) await this.rotate(JWT_ALGORITHM);
      this.#kv.put("configured-algorithm", JWT_ALGORITHM);
    }
    const age = this.#now - (this.#only("active").activatesAt ?? this.#now);
    if (KEY_ROTATION_DAYS > 0 && age >= KEY_ROTATION_DAYS * DAY) await this.rotate(undefined);
  }

  /** Gives the key that signs now or, if verifiers may not have it yet, will sign at `activatesAt`. */
  async rotate(algorithm: SigningAlgorithm | undefined): Promise<KeySummary> {
    let next = this.#only("next");
    if (algorithm && algorithm !== next.algorithm) next = await this.#addNext(await generate(algorithm));
    this.#schedule(next);
    await this.#advance();
    return summarize(next);
  }

  async remove(kid: string): Promise<boolean> {
    const key = this.#keys.find((candidate) => candidate.kid === kid && candidate.status !== "deleted");
    if (!key) return false;
    this.#end(key, "deleted");
    await this.#advance();
    return true;
  }

  async keySet(): Promise<KeySet> {
    const active = this.#only("active");
    const jwk = JSON.parse(await unseal(this.#config, `signing key ${active.kid}`, active.sealed ?? "")) as JWK;
    return {
      signing: { kid: active.kid, algorithm: active.algorithm, jwk },
      published: [active, this.#only("next"), ...this.#stillNeeded()].map(publish),
    };
  }

  archive(): JWK[] {
    return this.#keys.filter((key) => key.status !== "deleted").map(publish);
  }

  summaries(): KeySummary[] {
    const replaced = this.#replaced();
    return this.#keys.map((key) => ({
      ...summarize(key),
      ...(replaced.includes(key) && { warning: replacementWarning(key.kid) }),
    }));
  }

  /** The retired keys whose tokens can still be live. */
  #stillNeeded(): StoredKey[] {
    return this.#keys.filter(
      (key) => key.status === "retired" && this.#now < (key.retiredAt ?? 0) + RETIRED_PUBLISHED_MS,
    );
  }

  #lastImported(): StoredKey | undefined {
    return this.#keys.filter(({ isImported }) => isImported).sort((a, b) => setAt(b) - setAt(a))[0];
  }

  /** The other keys that were there when JWT_PRIVATE_KEY last changed, and are still trusted. */
  #replaced(): StoredKey[] {
    const imported = this.#lastImported();
    if (!imported) return [];
    const trusted = [this.#find("active") ?? [], this.#stillNeeded()].flat();
    return trusted.filter((key) => key !== imported && key.createdAt < setAt(imported));
  }

  /** Lets the next key sign if it is due or nothing else can, and makes sure that another stands behind it. */
  async #advance(): Promise<void> {
    const active = this.#find("active");
    const algorithm = active?.algorithm ?? this.#config.JWT_ALGORITHM ?? "RS256";
    const next = this.#find("next") ?? (await this.#addNext(await generate(algorithm)));
    if (active && (next.activatesAt ?? Infinity) > this.#now) return;

    if (active) this.#end(active, "retired");
    this.#update(next, { status: "active", activatesAt: this.#now });
    log({ level: "info", event: "key.activated", kid: next.kid });
    await this.#addNext(await generate(next.algorithm));
  }

  async #addNext({ algorithm, jwk }: PrivateKey): Promise<StoredKey> {
    const kid = await calculateJwkThumbprint(jwk);
    const key: StoredKey = {
      kid,
      algorithm,
      status: "next",
      createdAt: this.#now,
      activatesAt: null,
      retiredAt: null,
      publicJwk: publicPart(jwk),
      sealed: await seal(this.#config, `signing key ${kid}`, JSON.stringify(jwk)),
      knownAt: this.#now + this.#config.KEY_PUBLISH_LEAD_SECONDS * SECOND,
    };
    const replaced = this.#find("next");
    if (replaced) this.#end(replaced, "deleted");
    this.#keys.unshift(key);
    this.#update(key, {});
    return key;
  }

  #schedule(next: StoredKey): void {
    if (next.activatesAt === null) this.#update(next, { activatesAt: Math.max(this.#now, next.knownAt) });
  }

  /** A deleted key keeps its entry, or JWT_PRIVATE_KEY would bring it back. */
  #end(key: StoredKey, status: "retired" | "deleted"): void {
    this.#update(key, { status, sealed: null, retiredAt: key.retiredAt ?? this.#now });
    log({ level: "info", event: `key.${status}`, kid: key.kid });
  }

  /** Throws under a wrong ENCRYPTION_KEY, before anything new is sealed with it. */
  async #reseal(): Promise<void> {
    const prefix = currentSealPrefix(this.#config);
    for (const key of this.#keys) {
      if (key.sealed === null || key.sealed.startsWith(prefix)) continue;
      const owner = `signing key ${key.kid}`;
      this.#update(key, { sealed: await seal(this.#config, owner, await unseal(this.#config, owner, key.sealed)) });
    }
  }

  #update(key: StoredKey, changes: Partial<StoredKey>): void {
    this.#kv.put(`key/${key.kid}`, Object.assign(key, changes));
  }

  #find(status: "active" | "next"): StoredKey | undefined {
    return this.#keys.find((key) => key.status === status);
  }

  #only(status: "active" | "next"): StoredKey {
    const key = this.#find(status);
    if (!key) throw new Error(`The keyring has no ${status} key`);
    return key;
  }
}
