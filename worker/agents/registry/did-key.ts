import { exportJWK, generateKeyPair, importJWK, type JWK } from "jose";
import type { Config } from "../../../core/config.ts";
import { publicPart } from "../../../core/crypto/signing-keys.ts";
import type { Database } from "../../../core/database/client.ts";
import { didKeys, type AgentRow, type DidKeyRow } from "../../../core/database/schema.ts";
import { didKeyPlace, keep, recall } from "../../../core/vaults/server-secrets.ts";
import { NO_WRITES, type Writes } from "../../objects/write-path.ts";

export const DID_KEY_ALGORITHM = "ES256";

/** did:web writes a port's colon as %3A. */
export function instanceDid(config: Config): string {
  return `did:web:${(config.DID_WEB_DOMAIN ?? new URL(config.OIDC_ISSUER).host).replaceAll(":", "%3A")}`;
}

export function didOf(config: Config, agentId: string): string {
  return `${instanceDid(config)}:agents:${agentId}`;
}

export async function planDidKey(
  config: Config,
  db: Database,
  { organizationId, agentId }: Pick<AgentRow, "organizationId" | "agentId">,
): Promise<Writes & { result: DidKeyRow }> {
  const jwk = await exportJWK((await generateKeyPair(DID_KEY_ALGORITHM, { extractable: true })).privateKey);
  const { stored: sealedPrivateJwk, undo } = await keep(config, didKeyPlace(agentId), JSON.stringify(jwk));
  const row = { agentId, organizationId, publicJwk: publicPart(jwk), sealedPrivateJwk, createdAt: new Date() };
  return { ...NO_WRITES, statements: [db.insert(didKeys).values(row)], undo, result: row };
}

export async function openDidKey(config: Config, { agentId, sealedPrivateJwk }: DidKeyRow): Promise<CryptoKey> {
  const jwk = JSON.parse(await recall(config, didKeyPlace(agentId), sealedPrivateJwk)) as JWK;
  return (await importJWK(jwk, DID_KEY_ALGORITHM)) as CryptoKey;
}
