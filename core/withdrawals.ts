// What an admin has taken from an agent, by names that stay the same if it is added again. Only an admin may do that.
import canonicalize from "canonicalize";
import type { JWK } from "jose";
import { thumbprintOf } from "./client-keys.ts";
import { sha256Hex } from "./secrets.ts";
import type { TrustRule } from "./trust-rules.ts";

/** An agent has at most 100 scopes, 10 keys and 100 trust rules at a time. */
const MOST_REMEMBERED = 500;

export const withdrawnScope = (scope: string): string => `scope ${scope}`;

export const withdrawnKey = (jwk: JWK): string => `key ${thumbprintOf(jwk)}`;

export function withdrawnRule({ issuer, audience, subject, claims }: TrustRule): string {
  return `rule ${sha256Hex(canonicalize({ issuer, audience, subject, claims }) ?? "").slice(0, 32)}`;
}

export function updateWithdrawn(withdrawn: string[], taken: string[], givenBack: string[] = []): string[] {
  return [...new Set([...withdrawn, ...taken])].filter((name) => !givenBack.includes(name)).slice(-MOST_REMEMBERED);
}
