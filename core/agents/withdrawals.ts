// Names for what an admin has taken from an agent, which only an admin may give back. A name stays the same if the
// thing is added again.
import { Buffer } from "node:buffer";
import type { JWK } from "jose";
import { thumbprintOf } from "../crypto/client-keys.ts";
import { sha256Hex } from "../crypto/secrets.ts";
import type { TrustRule } from "./trust-rules.ts";

/** An agent has at most 100 scopes, 10 keys and 100 trust rules at a time. */
const MOST_REMEMBERED = 500;

/** The Workers types leave `Buffer` untyped. Unlike other decoders it throws on no spelling, so a stop cannot fail here. */
interface Decoder {
  from(text: string, encoding: "base64url"): { toString(encoding: "hex"): string };
}

export const withdrawnScope = (scope: string): string => `scope ${scope}`;

/** Names a key by its value, not its spelling: an RSA modulus with a zero in front has another thumbprint. */
export function withdrawnKey(jwk: JWK): string {
  const n = jwk.n && BigInt(`0x${(Buffer as Decoder).from(jwk.n, "base64url").toString("hex")}`).toString(16);
  return `key ${thumbprintOf({ ...jwk, n })}`;
}

/** The name leaves out the audience and claims, since a rule that differs only in those admits the same workload. */
export function withdrawnRule({ issuer, subject }: TrustRule): string {
  return `rule ${sha256Hex(JSON.stringify([issuer, subject])).slice(0, 32)}`;
}

export function updateWithdrawn(withdrawn: string[], taken: string[], givenBack: string[] = []): string[] {
  return [...new Set([...withdrawn, ...taken])].filter((name) => !givenBack.includes(name)).slice(-MOST_REMEMBERED);
}
