// Public keys as others publish them. Every key that can verify a signature is kept, in one spelling.
import { createPublicKey, X509Certificate } from "node:crypto";
import { base64url, importJWK, type JWK } from "jose";
import { FOREIGN_ALGORITHMS } from "../tokens/foreign-tokens.ts";
import { hasPrivatePart, isGiven } from "./client-keys.ts";
import { publicPart } from "./signing-keys.ts";

export interface KeySet {
  keys: JWK[];
  unusable?: UnusableKey[];
}

export interface UnusableKey {
  /** In the list, from 1. */
  position: number;
  kid: string | undefined;
  /** Follows "the key". It never quotes the key, which may have come from a URL that its reader cannot reach. */
  problem: string;
}

type Members = Record<string, unknown>;

const IS_PRIVATE = "has its private part, so anyone may have signed with it";

const LONGEST_KID = 512;
const MOST_EXPLAINED = 20;

const RSA_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"];
const CURVES = new Map([
  ["EC P-256", { bytes: 32, algorithms: ["ES256"] }],
  ["EC P-384", { bytes: 48, algorithms: ["ES384"] }],
  ["EC P-521", { bytes: 66, algorithms: ["ES512"] }],
  ["OKP Ed25519", { bytes: 32, algorithms: ["EdDSA", "Ed25519"] }],
]);

/** RFC 8725 §3.1: a key that names its algorithm is used with no other. Ed25519's two names are one algorithm. */
export function foreignAlgorithmsFor({ kty, crv, alg }: JWK): string[] {
  const possible = kty === "RSA" ? RSA_ALGORITHMS : (CURVES.get(`${kty} ${crv}`)?.algorithms ?? []);
  if (!alg || !FOREIGN_ALGORITHMS.includes(alg)) return possible;
  return !possible.includes(alg) ? [] : kty === "OKP" ? possible : [alg];
}

/** Also takes plain base64, padding and line breaks. */
function bytesOf(member: unknown): Uint8Array {
  if (typeof member !== "string") throw new TypeError("The member is missing");
  return base64url.decode(member.replace(/[\s=]/g, "").replaceAll("+", "-").replaceAll("/", "_"));
}

/** Java puts a zero before a number whose top bit is set, and Go drops the zeros that a coordinate starts with. */
function numberOf(member: unknown, width = 0): string {
  const bytes = bytesOf(member);
  const digits = bytes.subarray(Math.max(0, bytes.findIndex(Boolean)));
  const padded = new Uint8Array(Math.max(width, digits.length));
  padded.set(digits, padded.length - digits.length);
  return base64url.encode(padded);
}

/** RFC 7517 §4.7. The certificate only carries the key: it is trusted for where it was published. */
function membersOf(given: Members): Members {
  const [certificate] = [given["x5c"]].flat();
  if (isGiven(given["n"]) || isGiven(given["x"]) || !isGiven(certificate)) return given;
  // Through PEM, because workerd cannot export a certificate's RSA key as a JWK directly.
  const pem = new X509Certificate(bytesOf(certificate)).publicKey.export({ type: "spki", format: "pem" });
  return { ...createPublicKey(pem).export({ format: "jwk" }) };
}

function materialOf(given: Members): JWK | string {
  const { kty: type, crv, n, e, x, y } = membersOf(given);
  // Azure Key Vault marks the keys that it holds in hardware.
  const kty = String(type).replace(/-HSM$/, "");
  if (kty === "RSA") {
    const key = { kty, n: numberOf(n), e: numberOf(e) };
    return bytesOf(key.n).length < 256 ? "has fewer than 2048 bits" : key;
  }
  const curve = typeof crv === "string" && CURVES.get(`${kty} ${crv}`);
  if (!curve) return "is not RSA, P-256, P-384, P-521 or Ed25519";
  if (kty === "OKP") return { kty, crv, x: base64url.encode(bytesOf(x)) };
  return { kty, crv, x: numberOf(x, curve.bytes), y: numberOf(y, curve.bytes) };
}

function isForSignatures({ use, key_ops: operations, alg }: Members): boolean {
  const is = (form: RegExp, member: unknown): boolean =>
    [member].flat().some((each) => typeof each === "string" && form.test(each));
  if (is(/^(RSA1_5|RSA-OAEP|ECDH-)/, alg)) return false;
  // A SPIFFE bundle has its own word.
  if (isGiven(use)) return is(/^(sig|jwt-svid)$/i, use);
  // RFC 7517 §4.3 allows other operations, such as Janssen's "connect". They say nothing against signing.
  return is(/^(sign|verify)$/i, operations) || !is(/^(encrypt|decrypt|wrap|unwrap|derive)/i, operations);
}

function kidOf(given: unknown): string | undefined {
  const { kid } = Object(given) as Members;
  const text = typeof kid === "number" ? String(kid) : kid;
  return typeof text === "string" && text !== "" && text.length <= LONGEST_KID ? text : undefined;
}

/** The key's public members, its `kid` and its `alg`, or why it cannot be used. */
export function readPublishedKey(given: unknown): JWK | string {
  if (typeof given !== "object" || given === null) return "is not an object";
  if (hasPrivatePart(given)) return IS_PRIVATE;
  const members = given as Members;
  if (!isForSignatures(members)) return "is not for signing tokens";
  try {
    const material = materialOf(members);
    if (typeof material === "string") return material;
    // A name such as "RSA" or "SHA256withRSA" is no JWS algorithm, and so limits nothing.
    const [kid, alg] = [kidOf(given), FOREIGN_ALGORITHMS.find((each) => each === members["alg"])];
    const key = { ...material, ...(kid && { kid }), ...(alg && { alg }) };
    return foreignAlgorithmsFor(key).length > 0 ? key : "has an alg that does not suit it";
  } catch {
    return "lacks a member, or has one that is not base64";
  }
}

/** Besides a key set: a bare list, one key alone, and Google's map from each `kid` to a certificate. */
export function listedKeys(document: unknown): unknown[] | undefined {
  if (Array.isArray(document)) return document as unknown[];
  const members = Object(document) as Members;
  if (Array.isArray(members["keys"])) return members["keys"] as unknown[];
  if ("kty" in members) return [members];
  const certified = Object.entries(members).flatMap(([kid, pem]) => {
    const [, body] = typeof pem === "string" ? (/^-----BEGIN CERTIFICATE-----([^-]+)/.exec(pem) ?? []) : [];
    return body ? { kid, x5c: [body] } : [];
  });
  return certified.length > 0 ? certified : undefined;
}

async function importable(key: JWK): Promise<JWK | string> {
  const imported = await importJWK(publicPart(key), foreignAlgorithmsFor(key)[0]).catch(() => undefined);
  return imported ? key : "is not a valid key";
}

/** RFC 7517 §5: a key that cannot be used does not spoil the others. */
export async function readKeySet(listed: unknown[]): Promise<Required<KeySet>> {
  const keySet: Required<KeySet> = { keys: [], unusable: [] };
  for (const [index, given] of listed.entries()) {
    const read = readPublishedKey(given);
    const key = typeof read === "string" ? read : await importable(read);
    if (typeof key !== "string") keySet.keys.push(key);
    else if (keySet.unusable.length < MOST_EXPLAINED)
      keySet.unusable.push({ position: index + 1, kid: kidOf(given), problem: key });
  }
  return keySet;
}

export function describeUnusable({ unusable = [] }: KeySet): string[] {
  return unusable.map(({ position, problem }) => `Key ${position} is left out, because it ${problem}`);
}

/** Follows the name of a key set that has no key to use. */
export function describeEmpty(keySet: KeySet): string {
  return ["has no public key for signatures", ...describeUnusable(keySet).slice(0, 3)].join(". ");
}
