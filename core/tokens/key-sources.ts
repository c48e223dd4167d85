// Where another issuer's keys come from.
import type { JWK } from "jose";

/** A key set's URL, or the issuer whose discovery document names it. */
export type Source = { jwksUri: string } | { issuer: string };

/** A key set that was given as JSON, and is never fetched. */
export interface GivenKeys {
  keys: JWK[];
}

/** How many of an agent's sources one token may have fetched, since anyone can send one. */
export const MOST_SOURCES_FETCHED = 10;

export function sourceName(source: Source): string {
  return "jwksUri" in source ? `jwks ${source.jwksUri}` : `issuer ${source.issuer}`;
}

/** Of a trust rule or a partner. */
export function keysOf(trusted: {
  issuer: string;
  jwksUri?: string | null;
  jwks?: GivenKeys | null;
}): Source | GivenKeys {
  return trusted.jwks ?? (trusted.jwksUri ? { jwksUri: trusted.jwksUri } : { issuer: trusted.issuer });
}
