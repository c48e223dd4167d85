import { calculateJwkThumbprint, EmbeddedJWK, jwtVerify, type JWTVerifyGetKey } from "jose";
import { accessTokenHash } from "../signing.ts";
import { cannotCheck, invalidProof } from "./refusal.ts";

export const PROOF_ALGORITHMS = ["ES256", "EdDSA", "Ed25519", "RS256", "PS256"];

/** How far a proof's `iat` may be from now, either way. */
const WINDOW_MS = 60_000;

const LONGEST_PROOF = 16 * 1024;

/** Records a proof's id until a time, and says whether it was new. It must do both in one step. */
export type ProofStore = (id: string, until: Date) => boolean | Promise<boolean>;

/** Two generations, so that forgetting costs nothing. Each lasts as long as a proof can. */
export function memoryProofStore(): ProofStore {
  let [current, previous] = [new Set<string>(), new Set<string>()];
  let turnedAt = 0;
  return (id) => {
    if (Date.now() - turnedAt > 2 * WINDOW_MS) [previous, current, turnedAt] = [current, new Set(), Date.now()];
    if (current.has(id) || previous.has(id)) return false;
    current.add(id);
    return true;
  };
}

export interface Expected {
  method: string;
  /** The spellings of the request's address, without its query. */
  urls: string[];
  accessToken: string;
  jkt: string;
}

/** RFC 3986 §6.2.2: clients and frameworks differ in what they escape. */
function normalEscapes(url: string): string {
  return url.replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(Number.parseInt(escape.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
  });
}

/** A caller must not choose how long a check takes. In base64url, these lengths hold 8,192 bits and 32. */
const keyOfProof: JWTVerifyGetKey = (header, proof) => {
  const { n = "", e = "" } = header.jwk ?? {};
  if (typeof n !== "string" || typeof e !== "string" || n.length > 1_366 || e.length > 6)
    throw new RangeError("The RSA key is too long");
  return EmbeddedJWK(header, proof);
};

/** RFC 9449 §4.3. */
export async function checkProof(proof: string | null, expected: Expected, store: ProofStore): Promise<void> {
  if (proof === null) throw invalidProof("is missing");
  if (proof.length > LONGEST_PROOF) throw invalidProof(`is longer than ${LONGEST_PROOF} characters`);
  const checks = { typ: "dpop+jwt", algorithms: PROOF_ALGORITHMS };
  const { payload, protectedHeader } = await jwtVerify(proof, keyOfProof, checks).catch(() => {
    throw invalidProof("must be one JWT of type dpop+jwt, signed by the public key in its header");
  });
  const { jti, htm, htu, iat, ath } = payload;
  const named = typeof htu === "string" && URL.canParse(htu) ? new URL(htu) : undefined;
  if (typeof jti !== "string" || jti === "" || jti.length > 256) throw invalidProof("must have a jti");
  if (htm !== expected.method) throw invalidProof(`must have ${expected.method} as htm`);
  if (!named || !expected.urls.map(normalEscapes).includes(normalEscapes(named.origin + named.pathname)))
    throw invalidProof(`must have ${expected.urls[0]} as htu`);
  if (iat === undefined || Math.abs(iat * 1000 - Date.now()) > WINDOW_MS)
    throw invalidProof("must have the present time as iat");
  if (ath !== (await accessTokenHash(expected.accessToken))) throw invalidProof("must have the token's hash as ath");
  if ((await calculateJwkThumbprint(protectedHeader.jwk ?? {}).catch(() => undefined)) !== expected.jkt)
    throw invalidProof("is not by the key that the token is bound to");

  let isNew: boolean;
  try {
    isNew = await store(`${expected.jkt} ${jti}`, new Date(iat * 1000 + WINDOW_MS));
  } catch (error) {
    throw cannotCheck(error);
  }
  if (!isNew) throw invalidProof("has been used");
}
