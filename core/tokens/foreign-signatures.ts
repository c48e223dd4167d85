import { compactVerify, decodeProtectedHeader, type JWK, type ProtectedHeaderParameters } from "jose";
import { foreignAlgorithmsFor, type KeySet } from "../crypto/published-keys.ts";
import { publicPart } from "../crypto/signing-keys.ts";
import type { ForeignRefusal } from "./foreign-tokens.ts";

/** What one token may still cost, in checks with a 2048-bit RSA key. All the key sets that it is tried with share it. */
export interface Attempts {
  left: number;
}

/** Anyone can send a token, and nothing else runs in the object while it is checked. */
export const newAttempts = (): Attempts => ({ left: 100 });

const CURVE_COSTS = new Map([
  ["P-384", 12],
  ["P-521", 32],
]);
const MODULUS_CHARACTERS = 342;
const HASHED_PER_CHECK = 8 * 1024;

function costOf({ n, crv = "" }: JWK, jwt: string): number {
  const ofKey = n ? (n.length / MODULUS_CHARACTERS) ** 2 : (CURVE_COSTS.get(crv) ?? 2);
  return Math.max(1, ofKey) + Math.floor(jwt.length / HASHED_PER_CHECK);
}

/** jose imports a JWK once for as long as it is given the same object. */
const bareKeys = new WeakMap<JWK, JWK>();

export async function isSignedWith(key: JWK, jwt: string, alg: string): Promise<boolean> {
  const bare = bareKeys.get(key) ?? publicPart(key);
  bareKeys.set(key, bare);
  return Boolean(await compactVerify(jwt, bare, { algorithms: [alg] }).catch(() => undefined));
}

function headerOf(jwt: string): ProtectedHeaderParameters {
  try {
    return decodeProtectedHeader(jwt);
  } catch {
    return {};
  }
}

function whyNoKey({ keys, unusable = [] }: KeySet, kid: string | undefined): ForeignRefusal {
  const problem = keys.some((key) => key.kid === kid)
    ? "is for another algorithm"
    : unusable.find((key) => key.kid === kid)?.problem;
  return { problem: "unknown_key", ...(kid && problem && { detail: `The key with its kid ${problem}` }) };
}

/** Undefined if the signature is good. Where the token or a key has no `kid`, the other's does not count. */
export async function checkForeignSignature(
  keySet: KeySet,
  jwt: string,
  attempts = newAttempts(),
): Promise<ForeignRefusal | undefined> {
  const { alg = "", kid: named } = headerOf(jwt);
  const kid = typeof named === "string" && named !== "" ? named : undefined;
  const candidates = keySet.keys.filter(
    (key) => (!kid || !key.kid || key.kid === kid) && foreignAlgorithmsFor(key).includes(alg),
  );
  for (const key of candidates) {
    if (attempts.left <= 0)
      return { problem: "bad_signature", detail: "Too many keys fit it to try them all. Give each key its own kid" };
    attempts.left -= costOf(key, jwt);
    if (await isSignedWith(key, jwt, alg)) return undefined;
  }
  return candidates.length > 0 ? { problem: "bad_signature" } : whyNoKey(keySet, kid);
}
