import { createPrivateKey } from "node:crypto";
import type { JWK } from "jose";

export const SIGNING_ALGORITHMS = ["RS256", "ES256", "EdDSA"] as const;
export type SigningAlgorithm = (typeof SIGNING_ALGORITHMS)[number];

/** Each purpose has keys of its own, so that nothing signed for one can pass for the other. */
export const KEY_PURPOSES = ["tokens", "badges", "id-tokens"] as const;
export type KeyPurpose = (typeof KEY_PURPOSES)[number];

/** The names of the Keyring objects. They are stored. */
export const KEYRING_NAMES: Record<KeyPurpose, string> = {
  tokens: "keyring",
  badges: "badges",
  "id-tokens": "id-tokens",
};

export const ACCESS_TOKEN_SECONDS = 3_600;

/** No token lives longer, so this is how long a retired key stays published and a revocation matters. */
export const LONGEST_TOKEN_SECONDS = 86_400;

export interface PrivateKey {
  algorithm: SigningAlgorithm;
  jwk: JWK;
}

const SHORTEST_MODULUS = Math.ceil(2048 / 6);

/** Reads PKCS#1, PKCS#8 or SEC 1 as it survives a settings form: in quotes, with CRLF or with literal `\n`. */
export function readPrivateKey(text: string): PrivateKey | undefined {
  const pem = text.replace(/\\r|\r|["']/g, "").replaceAll("\\n", "\n");
  try {
    const jwk = createPrivateKey(pem).export({ format: "jwk" }) as JWK;
    if (jwk.kty === "RSA" && (jwk.n?.length ?? 0) >= SHORTEST_MODULUS) return { algorithm: "RS256", jwk };
    if (jwk.crv === "P-256") return { algorithm: "ES256", jwk };
    return jwk.crv === "Ed25519" ? { algorithm: "EdDSA", jwk } : undefined;
  } catch {
    return undefined;
  }
}

export function publicPart({ kty, crv, x, y, n, e }: JWK): JWK {
  if (kty === "RSA") return { kty, n, e };
  return kty === "EC" ? { kty, crv, x, y } : { kty, crv, x };
}
