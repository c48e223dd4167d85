// AGNTCY Identity's agent badge: a verifiable credential, as a compact JWS.
import canonicalize from "canonicalize";
import type { JWK } from "jose";
import type { Config } from "../../../core/config.ts";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { LONGEST_TOKEN_SECONDS } from "../../../core/crypto/signing-keys.ts";
import { SECOND } from "../../../core/time.ts";
import type { PublicAgent } from "../../../durable-objects/organization/index.ts";
import { signJwt } from "../../signing/jwt.ts";
import type { Keys } from "../../signing/key-cache.ts";
import { didOf, instanceDid } from "../registry/index.ts";

const CONTEXT = ["https://www.w3.org/ns/credentials/v2"];

/** A retired key stays published for this long, so no rotation ends a badge before it expires. */
const BADGE_SECONDS = LONGEST_TOKEN_SECONDS;

/** AGNTCY wants the description as a string. */
function describe(config: Config, agent: PublicAgent): string {
  return canonicalize({ ...agent, did: didOf(config, agent.agentId) }) ?? "";
}

/**
 * A verifier picks the key by the badge's `kid`. With a digest of the description in it, a badge finds its key only
 * among its own agent's, and only while all that it says is still true.
 */
function keyId(kid: string, description: string): string {
  return `${kid}.${sha256Hex(description)}`;
}

export function signBadge(config: Config, keys: Keys, agent: PublicAgent): Promise<string> {
  const badge = describe(config, agent);
  const iat = Math.floor(Date.now() / SECOND);
  const exp = iat + BADGE_SECONDS;
  const credential = {
    // AGNTCY spells it without the @.
    context: CONTEXT,
    id: `urn:uuid:${crypto.randomUUID()}`,
    type: ["VerifiableCredential", "AgentBadge"],
    issuer: instanceDid(config),
    issuanceDate: new Date(iat * SECOND).toISOString(),
    expirationDate: new Date(exp * SECOND).toISOString(),
    credentialSubject: { id: agent.agentId, badge },
  };
  return signJwt(keys, "agent-badge+jwt", { ...credential, iat, exp }, keyId(keys.signing.kid, badge));
}

/** The keys that verify the badges of this agent as it now is. */
export function badgeMethods(config: Config, keys: Keys, agent: PublicAgent): { id: string; publicKeyJwk: JWK }[] {
  const description = describe(config, agent);
  return keys.published.map((jwk) => {
    const kid = keyId(jwk.kid ?? "", description);
    return { id: `${agent.agentId}#${kid}`, publicKeyJwk: { ...jwk, kid } };
  });
}
