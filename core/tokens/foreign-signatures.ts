import { compactVerify, decodeProtectedHeader, type JWK, type ProtectedHeaderParameters } from "jose";
import { foreignAlgorithmsFor, type KeySet } from "../crypto/published-keys.ts";
import { publicPart } from "../crypto/signing-keys.ts";
import type { ForeignRefusal } from "./foreign-tokens.ts";

/** Also the most signatures that are checked for one token, which anyone can send. */
export const MOST_KEYS = 200;

/** Shared by all the key sets that one token is tried with. */
export interface Attempts {
  left: number;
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
  attempts: Attempts = { left: MOST_KEYS },
): Promise<ForeignRefusal | undefined> {
  const { alg = "", kid: named } = headerOf(jwt);
  const kid = typeof named === "string" && named !== "" ? named : undefined;
  const candidates = keySet.keys.filter(
    (key) => (!kid || !key.kid || key.kid === kid) && foreignAlgorithmsFor(key).includes(alg),
  );
  for (const key of candidates) if (attempts.left-- > 0 && (await isSignedWith(key, jwt, alg))) return undefined;
  return candidates.length > 0 ? { problem: "bad_signature" } : whyNoKey(keySet, kid);
}
