import { CompactSign, type JWK } from "jose";
import * as z from "zod";
import type { Keys } from "./key-cache.ts";

const encoder = new TextEncoder();

export function signJwt({ signing }: Keys, typ: string, claims: object, kid = signing.kid): Promise<string> {
  return new CompactSign(encoder.encode(JSON.stringify(claims)))
    .setProtectedHeader({ alg: signing.algorithm, typ, kid })
    .sign(signing.key);
}

export const jwkSchema = z
  .custom<JWK>((value) => typeof value === "object" && value !== null && "kty" in value, "must be a JSON Web Key")
  .meta({ id: "Jwk", type: "object", required: ["kty"], additionalProperties: true });

export const keySetSchema = z.object({ keys: z.array(jwkSchema) }).meta({ id: "KeySet" });
