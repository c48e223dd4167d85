// The Agent Card of A2A 1.0.
import canonicalize from "canonicalize";
import { FlattenedSign } from "jose";
import * as z from "zod";
import { agentFields } from "../../../core/agents/fields.ts";
import { publicUrl, type Config } from "../../../core/config.ts";
import { described, describedAs } from "../../../core/input/described.ts";
import { DID_KEY_ALGORITHM, openDidKey } from "../registry/index.ts";
import { cardSigningMethod } from "./did-documents.ts";
import type { Identity } from "./identity.ts";

const strings = z.array(z.string());

export const a2aCardSchema = z
  .object({
    name: described(z.string(), "The agent's name, or one made from its type if it has none", "Report summarizer"),
    description: described(
      z.string(),
      "The agent's description, or one made from its type and owner if it has none",
      "Summarizes the weekly reports",
    ),
    supportedInterfaces: z
      .array(
        z.object({
          url: described(z.string(), "The agent's `endpoint`", "https://summarizer.example.com/a2a"),
          protocolBinding: described(z.string(), "How A2A is carried to that URL. It is always `JSONRPC`", "JSONRPC"),
          protocolVersion: described(z.string(), "The version of A2A that the card is for", "1.0"),
        }),
      )
      .describe("How to call the agent. There is one entry"),
    version: describedAs(agentFields.version, z.string()),
    capabilities: z
      .object({ streaming: described(z.boolean(), "Whether the agent streams its answers. It is always false", false) })
      .describe("Which optional parts of A2A the card claims"),
    defaultInputModes: described(strings, "The media types that the agent takes. It is always plain text", [
      "text/plain",
    ]),
    defaultOutputModes: described(strings, "The media types that the agent answers in. It is always plain text", [
      "text/plain",
    ]),
    skills: z
      .array(
        z.object({
          id: described(z.string(), "The capability or the type that the skill stands for", "documents:summarize"),
          name: described(z.string(), "The same as `id`, since a capability has no other name", "documents:summarize"),
          description: described(
            z.string(),
            "The same as `id`, since a capability has no description",
            "documents:summarize",
          ),
          tags: described(strings, "The parts of `id` between its colons", ["documents", "summarize"]),
        }),
      )
      .describe("One for each of the agent's capabilities, or one for its type if it has none"),
    signatures: z
      .array(
        z.object({
          protected: described(
            z.string(),
            "The JWS header in base64url, with the key's `kid` and `jku`",
            "example-header",
          ),
          signature: described(
            z.string(),
            "The signature by the key that this server holds for the agent, in base64url",
            "example-signature",
          ),
        }),
      )
      .describe("A detached JWS over the RFC 8785 form of the card without this field"),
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
