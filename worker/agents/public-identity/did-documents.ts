// W3C DID Core 1.0, by the did:web method.
import type { JWK } from "jose";
import * as z from "zod";
import { agentFields } from "../../../core/agents/fields.ts";
import { publicUrl, type Config } from "../../../core/config.ts";
import { publicPart } from "../../../core/crypto/signing-keys.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { API } from "../../http/route.ts";
import { jwkSchema } from "../../signing/jwt.ts";
import { didOf, instanceDid } from "../registry/index.ts";
import type { Identity } from "./identity.ts";

const CONTEXT = ["https://www.w3.org/ns/did/v1", "https://w3id.org/security/suites/jws-2020/v1"];

const methodSchema = z.object({
  id: described(z.string(), "The key's DID URL, which a signature names in `kid`", `${EXAMPLE.did}#key-1`),
  type: described(z.literal("JsonWebKey2020"), "Says that the key is given as a JSON Web Key", "JsonWebKey2020"),
  controller: described(z.string(), "The DID that the key belongs to", EXAMPLE.did),
  publicKeyJwk: jwkSchema,
});
type Method = z.output<typeof methodSchema>;

export const didDocumentSchema = z
  .object({
    "@context": described(z.array(z.string()), "The JSON-LD contexts that define the document's terms", CONTEXT),
    id: described(z.string(), "The DID that the document describes: an agent's, or this server's", EXAMPLE.did),
    controller: described(
      z.string().optional(),
      "The DID of this server, which keeps the agent's document. It is absent in the server's own, and once deactivated",
      "did:web:id.example.com",
    ),
    verificationMethod: z
      .array(methodSchema)
      .optional()
      .describe("The public keys of the DID. An agent's own keys are listed only while it is active"),
    authentication: described(
      z.array(z.string()).optional(),
      "The ids of the keys with which the agent can prove who it is",
      [`${EXAMPLE.did}#key-1`],
    ),
    assertionMethod: described(
      z.array(z.string()).optional(),
      "The ids of the keys that sign statements for the DID, such as an A2A card",
      [`${EXAMPLE.did}#key-1`],
    ),
    service: z
      .array(
        z.object({
          id: described(z.string(), "The service's DID URL", `${EXAMPLE.did}#agent-card`),
          type: described(
            z.string(),
            "What is there: `AgentCard`, `AgentStatus` or `OAuthAuthorizationServer`",
            "AgentCard",
          ),
          serviceEndpoint: described(
            z.string(),
            "The URL at which the service answers",
            `${EXAMPLE.server}/agents/${EXAMPLE.agentId}/agent-card.json`,
          ),
          status: described(
            z.string().optional(),
            "Present only in an `AgentStatus` service, where it is `decommissioned`",
            "decommissioned",
          ),
        }),
      )
      .optional()
      .describe("Where to learn more. It is absent for an agent that has no A2A card and is not decommissioned"),
    agent: z
      .object({
        agentType: describedAs(agentFields.agentType, z.string()),
        version: describedAs(agentFields.version, z.string()),
        owner: describedAs(agentFields.owner, z.string()),
        capabilities: describedAs(agentFields.capabilities, z.array(z.string())),
      })
      .optional()
      .describe("AgentIdP's own addition. It is present only for an agent that is public and active"),
    deactivated: described(z.literal(true).optional(), "Present only if the agent is decommissioned", true),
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
