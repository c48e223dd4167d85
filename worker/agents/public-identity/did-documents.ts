// W3C DID Core 1.0, by the did:web method.
import type { JWK } from "jose";
import * as z from "zod";
import { publicUrl, type Config } from "../../../core/config.ts";
import { publicPart } from "../../../core/crypto/signing-keys.ts";
import { API } from "../../http/route.ts";
import { jwkSchema } from "../../signing/jwt.ts";
import { didOf, instanceDid } from "../registry/index.ts";
import type { Identity } from "./identity.ts";

const CONTEXT = ["https://www.w3.org/ns/did/v1", "https://w3id.org/security/suites/jws-2020/v1"];

const methodSchema = z.object({
  id: z.string(),
  type: z.literal("JsonWebKey2020"),
  controller: z.string(),
  publicKeyJwk: jwkSchema,
});
type Method = z.output<typeof methodSchema>;

export const didDocumentSchema = z
  .object({
    "@context": z.array(z.string()),
    id: z.string(),
    controller: z.string().optional(),
    verificationMethod: z.array(methodSchema).optional(),
    authentication: z.array(z.string()).optional(),
    assertionMethod: z.array(z.string()).optional(),
    service: z
      .array(
        z.object({
          id: z.string(),
          type: z.string(),
          serviceEndpoint: z.string(),
          status: z.string().optional().describe("Of an `AgentStatus` service: decommissioned"),
        }),
      )
      .optional(),
    agent: z
      .object({ agentType: z.string(), version: z.string(), owner: z.string(), capabilities: z.array(z.string()) })
      .optional()
      .describe("AgentIdP's own, for a public agent"),
    deactivated: z.literal(true).optional(),
  })
  .meta({ id: "DidDocument" });
export type DidDocument = z.output<typeof didDocumentSchema>;

function method(did: string, fragment: string, jwk: JWK): Method {
  return { id: `${did}#${fragment}`, type: "JsonWebKey2020", controller: did, publicKeyJwk: publicPart(jwk) };
}

/** The key that this server holds for the agent, and signs its card with. */
export function cardSigningMethod(config: Config, { agent, didKey }: Identity): Method {
  return method(didOf(config, agent.agentId), "key-1", didKey.publicJwk);
}

export function hasAgentCard({ agent, isActive }: Identity): boolean {
  return isActive && agent.isPublic && agent.endpoint !== null;
}

export function agentDocument(config: Config, identity: Identity): DidDocument {
  const { agent, isActive, keys } = identity;
  const { agentId, agentType, version, owner, capabilities } = agent;
  const id = didOf(config, agentId);
  if (agent.status === "decommissioned") {
    // DID Core §5.4 wants a URI as the endpoint, so the status has a member of its own.
    const serviceEndpoint = publicUrl(config, `${API}/agents/${agentId}/did/resolve`);
    const service = [{ id: `${id}#status`, type: "AgentStatus", serviceEndpoint, status: agent.status }];
    return { "@context": CONTEXT, id, service, deactivated: true };
  }

  const ours = cardSigningMethod(config, identity);
  // A suspended agent must not be able to log in elsewhere on our word.
  const its = isActive ? keys.map((key) => method(id, key.keyId, key.jwk)) : [];
  const verificationMethod = [ours, ...its];
  const ids = verificationMethod.map((each) => each.id);
  const card = {
    id: `${id}#agent-card`,
    type: "AgentCard",
    serviceEndpoint: publicUrl(config, `/agents/${agentId}/agent-card.json`),
  };
  return {
    "@context": CONTEXT,
    id,
    controller: instanceDid(config),
    verificationMethod,
    authentication: ids,
    assertionMethod: ids,
    service: hasAgentCard(identity) ? [card] : undefined,
    agent: agent.isPublic && isActive ? { agentType, version, owner, capabilities } : undefined,
  };
}

export function instanceDocument(config: Config, signingKeys: JWK[]): DidDocument {
  const id = instanceDid(config);
  const verificationMethod = signingKeys.map((jwk) => method(id, jwk.kid ?? "", jwk));
  return {
    "@context": CONTEXT,
    id,
    verificationMethod,
    assertionMethod: verificationMethod.map((each) => each.id),
    service: [{ id: `${id}#issuer`, type: "OAuthAuthorizationServer", serviceEndpoint: config.OIDC_ISSUER }],
  };
}
