import { base64url, type JWK } from "jose";
import * as z from "zod";
import type { SigningAlgorithm } from "../../core/crypto/signing-keys.ts";
import { EXAMPLE } from "../../core/input/described.ts";
import type { Keys } from "./key-cache.ts";

const encoder = new TextEncoder();

/** RFC 7518 §3.3 and §3.4, and RFC 8037 §3.1. WebCrypto's signatures are already in the form that JWS wants. */
const WEB_CRYPTO: Record<SigningAlgorithm, { name: string; hash?: string }> = {
  RS256: { name: "RSASSA-PKCS1-v1_5" },
  ES256: { name: "ECDSA", hash: "SHA-256" },
  EdDSA: { name: "Ed25519" },
};

let lastHeader = { typ: "", kid: "", encoded: "" };

/** RFC 7515 §7.1. jose checks the key and builds the header anew for each token. */
export async function signJwt({ signing }: Keys, typ: string, claims: object, kid = signing.kid): Promise<string> {
  const { algorithm: alg, key } = signing;
  if (lastHeader.typ !== typ || lastHeader.kid !== kid)
    lastHeader = { typ, kid, encoded: base64url.encode(JSON.stringify({ alg, typ, kid })) };
  const input = `${lastHeader.encoded}.${base64url.encode(JSON.stringify(claims))}`;
  const signature = await crypto.subtle.sign(WEB_CRYPTO[alg], key, encoder.encode(input));
  return `${input}.${base64url.encode(new Uint8Array(signature))}`;
}

export const jwkSchema = z
  .custom<JWK>((value) => typeof value === "object" && value !== null && "kty" in value, "must be a JSON Web Key")
  .meta({
    id: "Jwk",
    type: "object",
    required: ["kty"],
    additionalProperties: true,
    description: "A public key, as a JSON Web Key (RFC 7517)",
    examples: [EXAMPLE.jwk],
  });

export const keySetSchema = z
  .object({ keys: z.array(jwkSchema).describe("The public keys. A signature's `kid` says which of them verifies it") })
  .meta({ id: "KeySet" });
