// A client's metadata (RFC 7591 §2), from a registration or a document. What is usable is kept, and the rest dropped.
import type { JWK } from "jose";
import type { Client } from "../../../core/clients/clients.ts";
import { isUsableRedirectUri } from "../../../core/clients/redirect-uris.ts";
import { algorithmsFor } from "../../../core/crypto/client-keys.ts";
import { readPublishedKey } from "../../../core/crypto/published-keys.ts";
import { publicPart } from "../../../core/crypto/signing-keys.ts";

export interface ClientWithUris extends Client {
  redirectUris: string[];
}

export type Metadata = Record<string, unknown>;

const LONGEST_NAME = 80;
const MOST_KEYS = 5;

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Without characters that are not seen, or that turn the text round, since a person decides by this name. */
export function nameIn({ client_name: name }: Metadata): string | undefined {
  if (typeof name !== "string") return undefined;
  const seen = name
    .slice(0, 4 * LONGEST_NAME)
    .replace(/[\p{Cf}\p{Cs}]/gu, "")
    .replace(/[\p{Cc}\s]+/gu, " ");
  return [...seen.trim()].slice(0, LONGEST_NAME).join("") || undefined;
}

export function redirectUrisIn({ redirect_uris: uris }: Metadata): string[] {
  return [...new Set(listIn(uris).filter((uri): uri is string => typeof uri === "string" && isUsableRedirectUri(uri)))];
}

export function keysIn({ jwks, jwks_uri: jwksUri }: Metadata): Client["keys"] {
  if (typeof jwksUri === "string" && jwksUri.length <= 512) return { jwksUri };
  const listed = listIn((jwks as Metadata | null | undefined)?.["keys"]).slice(0, 4 * MOST_KEYS);
  const isUsable = (key: JWK | string): key is JWK => typeof key !== "string" && algorithmsFor(key).length > 0;
  const kept = listed.map(readPublishedKey).filter(isUsable).slice(0, MOST_KEYS);
  const keys = kept.map((key) => ({ ...publicPart(key), kid: key.kid?.slice(0, 256) }));
  return keys.length > 0 ? { keys } : undefined;
}

/** OpenID Connect Registration §2: the default is RS256. A client that names another gets that of access tokens. */
export function idTokenAlgorithmIn({ id_token_signed_response_alg: named }: Metadata): Client["idTokenAlgorithm"] {
  return named === "ES256" || named === "EdDSA" || named === "Ed25519" ? undefined : "RS256";
}

/** Some clients prefer a key, and list `none` as well for servers that take no keys. */
export function needsAssertion(metadata: Metadata): boolean {
  return (
    metadata["token_endpoint_auth_method"] === "private_key_jwt" &&
    !listIn(metadata["token_endpoint_auth_methods_supported"]).includes("none")
  );
}
