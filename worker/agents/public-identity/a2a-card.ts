// The Agent Card of A2A 1.0.
import canonicalize from "canonicalize";
import { FlattenedSign } from "jose";
import * as z from "zod";
import { publicUrl, type Config } from "../../../core/config.ts";
import { DID_KEY_ALGORITHM, openDidKey } from "../registry/index.ts";
import { cardSigningMethod } from "./did-documents.ts";
import type { Identity } from "./identity.ts";

const strings = z.array(z.string());

export const a2aCardSchema = z
  .object({
    name: z.string(),
    description: z.string(),
    supportedInterfaces: z.array(
      z.object({ url: z.string(), protocolBinding: z.string(), protocolVersion: z.string() }),
    ),
    version: z.string(),
    capabilities: z.object({ streaming: z.boolean() }),
    defaultInputModes: strings,
    defaultOutputModes: strings,
    skills: z.array(z.object({ id: z.string(), name: z.string(), description: z.string(), tags: strings })),
    signatures: z.array(z.object({ protected: z.string(), signature: z.string() })),
  })
  .meta({ id: "A2aCard" });
type A2aCard = z.output<typeof a2aCardSchema>;

/** The card has no empty values, because verifiers differ over whether those are signed. */
function describe({ agent }: Identity): Omit<A2aCard, "signatures"> {
  const { agentType, owner, capabilities } = agent;
  return {
    name: agent.name ?? `${agentType} agent`,
    description: agent.description || `A ${agentType} agent of ${owner}`,
    supportedInterfaces: [{ url: agent.endpoint ?? "", protocolBinding: "JSONRPC", protocolVersion: "1.0" }],
    version: agent.version,
    capabilities: { streaming: false },
    defaultInputModes: ["text/plain"],
    defaultOutputModes: ["text/plain"],
    skills: (capabilities.length > 0 ? capabilities : [agentType]).map((id) => ({
      id,
      name: id,
      description: id,
      tags: id.split(":"),
    })),
  };
}

/** A detached JWS over the card's RFC 8785 form. */
export async function signedA2aCard(config: Config, identity: Identity): Promise<A2aCard> {
  const card = describe(identity);
  const kid = cardSigningMethod(config, identity).id;
  const jku = publicUrl(config, `/agents/${identity.agent.agentId}/jwks.json`);
  const jws = await new FlattenedSign(new TextEncoder().encode(canonicalize(card)))
    .setProtectedHeader({ alg: DID_KEY_ALGORITHM, typ: "JOSE", kid, jku })
    .sign(await openDidKey(config, identity.didKey));
  return { ...card, signatures: [{ protected: jws.protected ?? "", signature: jws.signature }] };
}
