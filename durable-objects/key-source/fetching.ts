import * as z from "zod";
import type { Config } from "../../core/config.ts";
import { describeEmpty, listedKeys, readKeySet, type KeySet } from "../../core/crypto/published-keys.ts";
import { fetchJson, OutboundError } from "../../core/outbound.ts";
import { SECOND } from "../../core/time.ts";
import type { Source } from "../../core/tokens/key-sources.ts";

const TIME_LIMIT_MS = 5 * SECOND;
const MOST_KEYS = 200;

const discoveryDocument = z.object({ issuer: z.string(), jwks_uri: z.string() });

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

export async function fetchKeys(config: Config, source: Source): Promise<KeySet> {
  const deadline = Date.now() + TIME_LIMIT_MS;
  const url = "jwksUri" in source ? source.jwksUri : await discover(config, source.issuer, deadline);
  const listed = listedKeys(await fetchNamed(config, "The key set", url, deadline));
  if (!listed) throw new OutboundError("The key set has no list of keys");
  // Some issuers list as many keys for encryption as for signatures.
  const keySet = listed.length <= 2 * MOST_KEYS ? await readKeySet(listed) : undefined;
  if (!keySet || keySet.keys.length > MOST_KEYS) throw new OutboundError(`The key set has more than ${MOST_KEYS} keys`);
  if (keySet.keys.length === 0) throw new OutboundError(`The key set ${describeEmpty(keySet)}`);
  return keySet;
}
