import * as z from "zod";
import { agentFields, agentDid, agentLabel } from "../../../core/agents/fields.ts";
import { notFound } from "../../../core/errors.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams, timestamp } from "../../../core/input/fields.ts";
import type { Context } from "../../http/context.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { keySetSchema } from "../../signing/jwt.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { DID_KEY_ALGORITHM, didOf, loadAgent } from "../registry/index.ts";
import { a2aCardSchema, signedA2aCard } from "./a2a-card.ts";
import { badgeRoutes } from "./badge-routes.ts";
import {
  agentDocument,
  cardSigningMethod,
  didDocumentSchema,
  hasAgentCard,
  instanceDocument,
} from "./did-documents.ts";
import { loadIdentity } from "./identity.ts";

const OF_AN_AGENT = {
  method: "GET",
  access: "public",
  throttled: true,
  params: agentParams,
  errors: { 404: ["AGENT_NOT_FOUND"] },
} as const;

/** Lets clients cache the answer. This server keeps no copy, and always answers with the present state. */
function allowCaching({ headers, config }: Context): void {
  headers["Cache-Control"] = `public, max-age=${config.DID_DOCUMENT_CACHE_TTL_SECONDS}`;
}

const getInstanceDocument = route({
  method: "GET",
  path: "/.well-known/did.json",
  aliases: [`${API}/.well-known/did.json`],
  operationId: "getInstanceDidDocument",
  summary: "This server's DID document, with its signing keys",
  access: "public",
  response: didDocumentSchema,
  async handle(context) {
    allowCaching(context);
    return instanceDocument(context.config, (await currentKeys(context)).published);
  },
});

const getAgentDocument = route({
  ...OF_AN_AGENT,
  path: "/agents/{id}/did.json",
  aliases: [`${API}/agents/{id}/did`],
  operationId: "getDidDocument",
  summary: "An agent's DID document",
  description: "A decommissioned agent's has no keys, has an `AgentStatus` service, and comes with a 410.",
  response: didDocumentSchema,
  otherStatuses: [410],
  async handle(context, { params }) {
    const document = agentDocument(context.config, await loadIdentity(context, params.id));
    allowCaching(context);
    if (document.deactivated) context.status = 410;
    return document;
  },
});

const resolve = route({
  ...OF_AN_AGENT,
  path: `${API}/agents/{id}/did/resolve`,
  operationId: "resolveDid",
  summary: "An agent's DID document, with resolution metadata",
  response: z
    .object({
      didDocument: didDocumentSchema.describe("The agent's DID document, as its `did.json` has it"),
      didDocumentMetadata: z
        .object({
          created: described(timestamp, "When the agent was registered, in whole seconds", "2026-03-02T09:30:00Z"),
          updated: described(
            timestamp,
            "When the agent last changed or its newest key was added, in whole seconds",
            "2026-03-02T10:30:00Z",
          ),
          deactivated: described(z.boolean(), "Whether the agent is decommissioned", false),
        })
        .describe("Facts about the document (DID Core §7.1.3)"),
      didResolutionMetadata: z
        .object({
          contentType: described(z.string(), "The media type of the document", "application/did+ld+json"),
          retrieved: described(timestamp, "When this answer was made, in whole seconds", "2026-03-02T10:30:00Z"),
        })
        .describe("Facts about this resolution (DID Core §7.1.2)"),
    })
    .meta({ id: "DidResolution" }),
  async handle(context, { params }) {
    const identity = await loadIdentity(context, params.id);
    const { agent, keys } = identity;
    // DID Core §7.1.3 has no fractions of a second.
    const stamp = (...times: Date[]): string =>
      new Date(Math.max(...times.map(Number))).toISOString().replace(/\.\d+/, "");
    const didDocument = agentDocument(context.config, identity);
    allowCaching(context);
    return {
      didDocument,
      didDocumentMetadata: {
        created: stamp(agent.createdAt),
        updated: stamp(agent.updatedAt, ...keys.map((key) => key.createdAt)),
        deactivated: didDocument.deactivated ?? false,
      },
      didResolutionMetadata: { contentType: "application/did+ld+json", retrieved: stamp(new Date()) },
    };
  },
});

const getA2aCard = route({
  ...OF_AN_AGENT,
  path: "/agents/{id}/agent-card.json",
  operationId: "getA2aCard",
  summary: "The signed A2A card of a public, active agent that has an endpoint",
  response: a2aCardSchema,
  vault: "reads",
  async handle(context, { params }) {
    const identity = await loadIdentity(context, params.id);
    if (!hasAgentCard(identity)) throw notFound("agent");
    allowCaching(context);
    return signedA2aCard(context.config, identity);
  },
});

const getCardKeys = route({
  ...OF_AN_AGENT,
  path: "/agents/{id}/jwks.json",
  operationId: "getA2aCardKeys",
  summary: "The key that signs an agent's A2A card, for verifiers that resolve no DIDs",
  response: keySetSchema,
  async handle(context, { params }) {
    const identity = await loadIdentity(context, params.id);
    if (!hasAgentCard(identity)) throw notFound("agent");
    const { id, publicKeyJwk } = cardSigningMethod(context.config, identity);
    allowCaching(context);
    return { keys: [{ ...publicKeyJwk, kid: id, alg: DID_KEY_ALGORITHM, use: "sig" }] };
  },
});

const getCard = route({
  method: "GET",
  path: `${API}/agents/{id}/card`,
  operationId: "getAgentCard",
  summary: "An agent's identity card, in AgentIdP's own format",
  access: "agent",
  params: agentParams,
  response: z
    .object({
      did: agentDid,
      name: agentLabel,
      agentType: describedAs(agentFields.agentType, z.string()),
      capabilities: describedAs(agentFields.capabilities, z.array(z.string())),
      owner: describedAs(agentFields.owner, z.string()),
      version: describedAs(agentFields.version, z.string()),
      deploymentEnv: describedAs(agentFields.deploymentEnv, z.string()),
      identityProvider: described(z.string(), "The shared issuer of the server that keeps the agent", EXAMPLE.server),
      issuedAt: described(timestamp, "When the agent was registered", EXAMPLE.time),
    })
    .meta({ id: "AgentCard" }),
  errors: { 404: ["AGENT_NOT_FOUND"] },
  async handle({ db, config }, { caller, params }) {
    const { agentId, name, email, agentType, capabilities, owner, version, deploymentEnv, createdAt } = await loadAgent(
      db,
      caller.organizationId,
      params.id,
    );
    const described = { name: name ?? email, agentType, capabilities, owner, version, deploymentEnv };
    return {
      did: didOf(config, agentId),
      ...described,
      identityProvider: config.OIDC_ISSUER,
      issuedAt: createdAt.toISOString(),
    };
  },
});

export const publicIdentityFeature: Feature = {
  name: "Public identity",
  routes: [getInstanceDocument, getAgentDocument, resolve, getA2aCard, getCardKeys, getCard, ...badgeRoutes],
};
