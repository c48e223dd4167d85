import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { creationTime, instant, instantForm, timestamp, uuid } from "../../../core/input/fields.ts";
import { SECOND, unixSeconds } from "../../../core/time.ts";
import { linksOf, unprovenActorsOf } from "../../../core/tokens/delegation-chains.ts";
import { splitScope } from "../../../core/tokens/scopes.ts";
import type { TokenFacts } from "../../../durable-objects/organization/index.ts";
import { pageQuery } from "../../http/paging.ts";

const status = described(
  z.enum(["active", "revoked", "expired"]),
  "Whether the delegated token still works, has been revoked, or has expired",
  "active",
);

export const newDelegation = z
  .strictObject({
    delegatee_id: described(uuid, "The id of the agent that is to act for the caller", EXAMPLE.otherAgentId),
    scope: described(
      z
        .string()
        .max(4096)
        .transform(splitScope)
        .refine((scopes) => scopes.length > 0, "must not be empty"),
      "The scopes to hand on, separated by spaces. The caller must have each of them",
      "agents:read",
    ),
    expires_at: described(
      instant("start")
        .transform((date) => unixSeconds(date.getTime()) * SECOND)
        .refine((time) => time > Date.now(), "must be in the future")
        .optional(),
      `When the token is to expire, if before the caller's own does. ${instantForm("start")}`,
      EXAMPLE.futureTime,
    ),
    resource: described(
      z.string().max(2048).optional(),
      "The identifier of the API that the token is for. The default is this one",
      EXAMPLE.resource,
    ),
    dpop_jkt: described(
      z
        .string()
        .regex(/^[\w-]{43}$/, "must be a SHA-256 JWK thumbprint")
        .optional(),
      "The thumbprint of the delegatee's DPoP key, to bind the token to. One of its registered keys makes the delegatee proven",
      EXAMPLE.thumbprint,
    ),
  })
  .meta({ id: "NewDelegation" });

const linkSchema = z.object({
  chain_id: described(z.guid(), "The id of this link, which is the delegated token's `jti`", EXAMPLE.id),
  delegator_id: described(
    z.string(),
    "Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`",
    EXAMPLE.agentId,
  ),
  delegatee_id: described(z.guid(), "The id of the agent that acts with the token", EXAMPLE.otherAgentId),
  scope: described(z.string(), "The scopes that were handed on, separated by spaces", "agents:read"),
  expires_at: described(timestamp, "When the delegated token expires", EXAMPLE.laterTime),
  chain: described(z.array(z.string()), "Everyone from the first delegator to the delegatee", [
    EXAMPLE.agentId,
    EXAMPLE.otherAgentId,
  ]),
  unproven_actors: described(
    z.array(z.string()).optional(),
    "Those in the chain that were named, and did not authenticate",
    [EXAMPLE.otherAgentId],
  ),
  parent_chain_id: described(
    z.guid().nullable(),
    "The `chain_id` of the link above this one. It is null for the first link",
    EXAMPLE.id,
  ),
  resources: described(
    z.array(z.string()),
    "The identifiers of the APIs that the token is for. It is empty for this API",
    [EXAMPLE.resource],
  ),
});

export const issuedDelegation = linkSchema
  .extend({
    status,
    token: described(z.string(), "The access token to give to the delegatee. It is shown only this once", EXAMPLE.jwt),
  })
  .meta({ id: "IssuedDelegation" });

export const listedDelegation = linkSchema.extend({ status, created_at: creationTime }).meta({ id: "Delegation" });

export const verdictSchema = z
  .union([
    linkSchema.extend({ valid: described(z.literal(true), "True: the token is live, and was delegated", true) }),
    z.object({
      valid: described(z.literal(false), "False: the token must not be accepted as a delegation", false),
      reason: described(
        z.enum(["invalid", "expired", "revoked", "not_delegated"]),
        "Why it is not valid. `not_delegated` is a token that has no `act`",
        "revoked",
      ),
    }),
  ])
  .meta({ id: "DelegationVerdict" });

export const delegationQuery = pageQuery.extend({
  status: described(status.optional(), "Only the delegations in this state", "active"),
  delegator_id: described(
    z
      .union(
        [uuid, z.templateLiteral(["person:", z.guid()]).transform((party) => party.toLowerCase())],
        "must be an agent's id, or person:<id>",
      )
      .optional(),
    "Only the links made by this agent, or by `person:{id}`",
    EXAMPLE.agentId,
  ),
  delegatee_id: described(uuid.optional(), "Only the links made for this agent", EXAMPLE.otherAgentId),
});

export function presentLink(token: TokenFacts, scope: string): z.output<typeof linkSchema> {
  const { jti, agentId, expiresAt, chain = [], ancestors = [], resources = [] } = token;
  return {
    chain_id: jti,
    delegator_id: chain.at(-2) ?? "",
    delegatee_id: agentId,
    scope,
    expires_at: new Date(expiresAt).toISOString(),
    chain,
    unproven_actors: unprovenActorsOf(token),
    // Above the first link there is only the first delegator's own token, which is no link.
    parent_chain_id: (linksOf(token) > 1 && ancestors.at(-1)) || null,
    resources,
  };
}
