// Strangers can register without end, so nothing is stored: a client's id holds its registration. It is not signed,
// since anyone can register anything, and it is checked again each time that it is read.
import { randomBytes } from "node:crypto";
import { base64url } from "jose";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { keysIn, nameIn, redirectUrisIn, type ClientWithUris, type Metadata } from "./metadata.ts";

const PREFIX = "dcr_";

/** The id goes into URLs and tokens. */
export const LONGEST_CLIENT_ID = 2_048;

const checksumOf = (text: string): string => sha256Hex(text).slice(0, 8);

export interface Registration {
  name: string | undefined;
  redirectUris: string[];
  secretDigest: string | undefined;
  jwksUri: string | undefined;
  idTokenAlgorithm: "RS256" | undefined;
}

export function encodeClientId({ name, redirectUris, secretDigest, jwksUri, idTokenAlgorithm }: Registration): string {
  // The random part makes each registration a client of its own, which can be blocked by itself.
  const parts = [randomBytes(9).toString("base64url"), name, redirectUris, secretDigest, jwksUri, idTokenAlgorithm];
  const body = PREFIX + base64url.encode(JSON.stringify(parts));
  return body + checksumOf(body);
}

export function decodeClientId(clientId: string): (ClientWithUris & Pick<Registration, "secretDigest">) | undefined {
  const body = clientId.slice(0, -8);
  if (
    !clientId.startsWith(PREFIX) ||
    clientId.length > LONGEST_CLIENT_ID ||
    !/^[\w-]+$/.test(clientId) ||
    checksumOf(body) !== clientId.slice(-8)
  )
    return undefined;
  try {
    const [, name, uris, secretDigest, jwksUri, idTokenAlgorithm] = JSON.parse(
      new TextDecoder().decode(base64url.decode(body.slice(PREFIX.length))),
    ) as unknown[];
    const metadata: Metadata = { client_name: name, redirect_uris: uris, jwks_uri: jwksUri };
    const keys = keysIn(metadata);
    return {
      ...{
        clientId,
        kind: "registered",
        name: nameIn(metadata) ?? "An unnamed client",
        redirectUris: redirectUrisIn(metadata),
      },
      ...{ keys, needsAssertion: keys !== undefined, hasSecret: typeof secretDigest === "string" },
      idTokenAlgorithm: idTokenAlgorithm === "RS256" ? idTokenAlgorithm : undefined,
      secretDigest: typeof secretDigest === "string" ? secretDigest : undefined,
    };
  } catch {
    return undefined;
  }
}
