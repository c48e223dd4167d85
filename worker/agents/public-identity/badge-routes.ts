// The two routes of an AGNTCY identity node that a verifier uses. No cache may keep their answers, or a stop would wait.
import * as z from "zod";
import { ownAgentId } from "../../../core/agents/fields.ts";
import { ApiError } from "../../../core/errors.ts";
import { handleOf, hasHandle } from "../../../core/ids.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams } from "../../../core/input/fields.ts";
import type { PublicAgent } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { callObject } from "../../objects/calls.ts";
import { jwkSchema } from "../../signing/jwt.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { badgeMethods, signBadge } from "./badges.ts";

const JOSE_ENVELOPE = "CREDENTIAL_ENVELOPE_TYPE_JOSE" as const;

/** Asks the object, which knows of a stop before Postgres does. Private, stopped and unknown agents get one answer. */
async function loadPublicAgent(context: Context, agentId: string): Promise<PublicAgent> {
  if (hasHandle(agentId)) {
    const answer = await callObject(
      context,
      "ORGANIZATIONS",
      handleOf(agentId),
      (object) => object.findPublicAgent(agentId),
      { idempotent: true },
    );
    if (answer.ok && answer.agent) return answer.agent;
    if (!answer.ok && answer.reason !== "unknown_organization") throw refusalError(answer);
  }
  throw new ApiError(404, "AGENT_NOT_FOUND", "No active, public agent has this id");
}

const FOR_ANYONE = { access: "public", throttled: true, errors: { 404: ["AGENT_NOT_FOUND"] } } as const;

const getBadges = route({
  ...FOR_ANYONE,
  method: "GET",
  path: "/v1alpha1/vc/{id}/.well-known/vcs.json",
  operationId: "getBadges",
  summary: "The AGNTCY badge of a public, active agent",
  params: agentParams,
  response: z
    .object({
      vcs: z
        .array(
          z.object({
            envelopeType: described(z.literal(JOSE_ENVELOPE), "Says that `value` is a JWS", JOSE_ENVELOPE),
            value: described(z.string(), "The signed badge, in compact form", EXAMPLE.jwt),
          }),
        )
        .describe("The agent's verifiable credentials, of which there is one"),
    })
    .meta({ id: "Badges" }),
  async handle(context, { params }) {
    const agent = await loadPublicAgent(context, params.id);
    const value = await signBadge(context.config, await currentKeys(context, "badges"), agent);
    return { vcs: [{ envelopeType: JOSE_ENVELOPE, value }] };
  },
});

const resolveBadgeKeys = route({
  ...FOR_ANYONE,
  method: "POST",
  path: "/v1alpha1/id/resolve",
  operationId: "resolveBadgeKeys",
  summary: "The keys that verify an agent's AGNTCY badges, for as long as it is public and active",
  // AGNTCY's client can show the message of no other kind of error.
  errorFormat: "rpc",
  body: z.strictObject({
    id: described(
      z.string().max(256, { abort: true }).toLowerCase(),
      "The id of the agent whose badge is to be verified",
      EXAMPLE.agentId,
    ),
  }),
  response: z
    .object({
      resolverMetadata: z
        .object({
          id: describedAs(ownAgentId, z.string()),
          verificationMethod: z
            .array(
              z.object({
                id: described(
                  z.string(),
                  "The name by which `assertionMethod` refers to this key",
                  `${EXAMPLE.agentId}#example-key`,
                ),
                publicKeyJwk: jwkSchema,
              }),
            )
            .describe("The public keys that verify the badges"),
          assertionMethod: described(
            z.array(z.string()),
            "The ids of the keys that may sign a badge, which is all of them",
            [`${EXAMPLE.agentId}#example-key`],
          ),
        })
        .describe("What an AGNTCY verifier needs to check the agent's badges"),
    })
    .meta({ id: "BadgeKeys" }),
  async handle(context, { body }) {
    const agent = await loadPublicAgent(context, body.id);
    const verificationMethod = badgeMethods(context.config, await currentKeys(context, "badges"), agent);
    const assertionMethod = verificationMethod.map(({ id }) => id);
    return { resolverMetadata: { id: agent.agentId, verificationMethod, assertionMethod } };
  },
});

export const badgeRoutes = [getBadges, resolveBadgeKeys];
