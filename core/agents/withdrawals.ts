// What an admin has taken from an agent, by names that stay the same if it is added again. Only an admin may do that.
import { Buffer } from "node:buffer";
import type { JWK } from "jose";
import { thumbprintOf } from "../crypto/client-keys.ts";
import { sha256Hex } from "../crypto/secrets.ts";
import type { TrustRule } from "./trust-rules.ts";

/** An agent has at most 100 scopes, 10 keys and 100 trust rules at a time. */
const MOST_REMEMBERED = 500;

export const withdrawnScope = (scope: string): string => `scope ${scope}`;

/** An RSA modulus can be spelt in many ways, with a zero in front for one, and each has another thumbprint. */
export function withdrawnKey(jwk: JWK): string {
  const n = jwk.n && BigInt(`0x${Buffer.from(jwk.n, "base64url").toString("hex")}`).toString(16);
  return `key ${thumbprintOf({ ...jwk, n })}`;
}

/** Without its audience and claims, since a rule that differs only in those lets the same workload in. */
export function withdrawnRule({ issuer, subject }: TrustRule): string {
  return `rule ${sha256Hex(JSON.stringify([issuer, subject])).slice(0, 32)}`;
}

export function updateWithdrawn(withdrawn: string[], taken: string[], givenBack: string[] = []): string[] {
  return [...new Set([...withdrawn, ...taken])].filter((name) => !givenBack.includes(name)).slice(-MOST_REMEMBERED);
}
