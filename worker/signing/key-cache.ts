import { importJWK, type JWK } from "jose";
import type { KeyPurpose, SigningAlgorithm } from "../../core/crypto/signing-keys.ts";
import { describeError, log } from "../../core/log.ts";
import { SECOND } from "../../core/time.ts";
import type { Context } from "../http/context.ts";
import { askKeyring } from "../objects/calls.ts";

export interface Keys {
  signing: { kid: string; algorithm: SigningAlgorithm; key: CryptoKey };
  verifying: Map<string, { algorithm: string | undefined; key: CryptoKey }>;
  published: JWK[];
  /** When the read began. */
  readAt: number;
}

const REFRESH_AFTER_MS = 25 * SECOND;

/** This is what bounds the time for which a deleted key is still trusted. */
const UNUSABLE_AFTER_MS = 55 * SECOND;

/** A made-up `kid` can cause one read in this time. */
const UNKNOWN_KID_COOL_DOWN_MS = 2 * SECOND;

// Only settled values are kept: a pending promise belongs to the request that made it.
const copies: Record<KeyPurpose, { keys?: Keys | undefined; lastReadAt: number }> = {
  tokens: { lastReadAt: 0 },
  badges: { lastReadAt: 0 },
  "id-tokens": { lastReadAt: 0 },
};
let forgottenAt = 0;

/** After a change that this isolate made, so that it needs no time to catch up. */
export function forgetKeys(): void {
  for (const copy of Object.values(copies)) copy.keys = undefined;
  forgottenAt = Date.now();
}

/** The isolate's copy of the keys. A busy isolate refreshes it behind the answer. */
export function currentKeys(context: Context, purpose: KeyPurpose = "tokens"): Keys | Promise<Keys> {
  const now = Date.now();
  const { keys, lastReadAt } = copies[purpose];
  if (!keys || now - keys.readAt >= UNUSABLE_AFTER_MS) return readKeysFor(context, purpose);
  if (now - lastReadAt >= REFRESH_AFTER_MS) {
    context.execution.waitUntil(
      readKeysFor(context, purpose).catch((error) =>
        log({ level: "warn", event: "keys.unread", reason: describeError(error) }),
      ),
    );
  }
  return keys;
}

export async function verifyingKey(context: Context, kid: string, algorithm: string): Promise<CryptoKey | undefined> {
  let entry = (await currentKeys(context)).verifying.get(kid);
  if (!entry && Date.now() - copies.tokens.lastReadAt >= UNKNOWN_KID_COOL_DOWN_MS)
    entry = (await readKeys(context)).verifying.get(kid);
  return entry?.algorithm === algorithm ? entry.key : undefined;
}

export function readKeys(context: Context): Promise<Keys> {
  return readKeysFor(context, "tokens");
}

async function readKeysFor(context: Context, purpose: KeyPurpose): Promise<Keys> {
  // This fails under a wrong ENCRYPTION_KEY, which must not seal another keyring's first keys.
  if (purpose !== "tokens") await currentKeys(context);
  const copy = copies[purpose];
  const readAt = (copy.lastReadAt = Date.now());
  const { signing, published } = await askKeyring(context, (keyring) => keyring.read(), { idempotent: true, purpose });
  const known = copy.keys;
  const verifying: Keys["verifying"] = new Map();
  for (const jwk of published) {
    const kid = jwk.kid ?? "";
    verifying.set(kid, known?.verifying.get(kid) ?? { algorithm: jwk.alg, key: (await importJWK(jwk)) as CryptoKey });
  }
  const { kid, algorithm, jwk } = signing;
  const key = known?.signing.kid === kid ? known.signing.key : ((await importJWK(jwk, algorithm)) as CryptoKey);
  const keys = { signing: { kid, algorithm, key }, verifying, published, readAt };
  if (readAt > forgottenAt && readAt >= (copy.keys?.readAt ?? 0)) copy.keys = keys;
  return keys;
}
