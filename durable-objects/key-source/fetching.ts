import type { JWK } from "jose";
import * as z from "zod";
import type { Config } from "../../core/config.ts";
import { hasPrivatePart } from "../../core/crypto/client-keys.ts";
import { publicPart } from "../../core/crypto/signing-keys.ts";
import { fetchJson, OutboundError } from "../../core/outbound.ts";
import { SECOND } from "../../core/time.ts";

/** A partner names its key set. A workload's issuer is asked for it. */
export type Source = { jwksUri: string } | { issuer: string };

const TIME_LIMIT_MS = 5 * SECOND;
const MOST_KEYS = 200;

const discoveryDocument = z.object({ issuer: z.string(), jwks_uri: z.string() });
const keySet = z.object({ keys: z.array(z.unknown()) });
const optional = z.string().optional();
const signingKey = z.looseObject({
  kty: z.enum(["RSA", "EC", "OKP"]),
  use: z.literal("sig").optional(),
  ...Object.fromEntries(["kid", "alg", "crv", "x", "y", "n", "e"].map((member) => [member, optional])),
});

async function fetchNamed(config: Config, what: string, url: string, deadline: number): Promise<unknown> {
  try {
    return await fetchJson(config, url, Math.max(0, deadline - Date.now()));
  } catch (error) {
    throw error instanceof OutboundError ? new OutboundError(`${what} ${error.message}`) : error;
  }
}

/** OpenID Connect Discovery §4. */
async function discover(config: Config, issuer: string, deadline: number): Promise<string> {
  const url = `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`;
  const { data } = discoveryDocument.safeParse(await fetchNamed(config, "The discovery document", url, deadline));
  if (!data) throw new OutboundError("The discovery document has no issuer or no jwks_uri");
  if (data.issuer !== issuer) throw new OutboundError("The discovery document names another issuer");
  return data.jwks_uri;
}

/** The keys that can verify a signature. Others are passed over (RFC 7517 §5), and so is one whose secret is out. */
export async function fetchKeys(config: Config, source: Source): Promise<JWK[]> {
  const deadline = Date.now() + TIME_LIMIT_MS;
  const url = "jwksUri" in source ? source.jwksUri : await discover(config, source.issuer, deadline);
  const { data } = keySet.safeParse(await fetchNamed(config, "The key set", url, deadline));
  if (!data) throw new OutboundError("The key set has no list of keys");
  const keys = data.keys.filter((key): key is JWK => signingKey.safeParse(key).success && !hasPrivatePart(key as JWK));
  if (keys.length === 0) throw new OutboundError("The key set has no public key for signatures");
  if (keys.length > MOST_KEYS) throw new OutboundError(`The key set has more than ${MOST_KEYS} keys`);
  return keys.map((key) => ({ ...publicPart(key), kid: key.kid, alg: key.alg }));
}
