import * as z from "zod";
import { instant, timestamp, uuid } from "../../../core/input/fields.ts";
import { SECOND, unixSeconds } from "../../../core/time.ts";
import { linksOf, unprovenActorsOf } from "../../../core/tokens/delegation-chains.ts";
import { splitScope } from "../../../core/tokens/scopes.ts";
import type { TokenFacts } from "../../../durable-objects/organization/index.ts";
import { pageQuery } from "../../http/paging.ts";

const status = z.enum(["active", "revoked", "expired"]);

export const newDelegation = z
  .strictObject({
    delegatee_id: uuid,
    scope: z
      .string()
      .max(4096)
      .describe("Separated by spaces")
      .transform(splitScope)
      .refine((scopes) => scopes.length > 0, "must not be empty"),
    expires_at: instant("start")
      .transform((date) => unixSeconds(date.getTime()) * SECOND)
      .refine((time) => time > Date.now(), "must be in the future")
      .optional()
      .describe("It is never later than the expiry of the caller's token"),
    resource: z
      .string()
      .max(2048)
      .optional()
      .describe("The identifier of the API that the token is for. The default is this one"),
    dpop_jkt: z
      .string()
      .regex(/^[\w-]{43}$/, "must be a SHA-256 JWK thumbprint")
      .optional()
      .describe("Binds the token to the delegatee's DPoP key. One of its registered keys makes the delegatee proven"),
  })
  .meta({ id: "NewDelegation" });

export const linkSchema = z.object({
  chain_id: z.guid().describe("The delegated token's `jti`"),
  delegator_id: z.string(),
  delegatee_id: z.guid(),
  scope: z.string(),
  expires_at: timestamp,
  chain: z.array(z.string()).describe("Everyone from the first delegator to the delegatee"),
  unproven_actors: z
    .array(z.string())
    .optional()
    .describe("Those in the chain that were named, and did not authenticate"),
  parent_chain_id: z.guid().nullable().describe("The link above this one"),
  resources: z.array(z.string()).describe("Empty for this API"),
});

export const issuedDelegation = linkSchema.extend({ status, token: z.string() }).meta({ id: "IssuedDelegation" });

export const listedDelegation = linkSchema.extend({ status, created_at: timestamp }).meta({ id: "Delegation" });

export const verdictSchema = z
  .union([
    linkSchema.extend({ valid: z.literal(true) }),
    z.object({ valid: z.literal(false), reason: z.enum(["invalid", "expired", "revoked", "not_delegated"]) }),
  ])
  .meta({ id: "DelegationVerdict" });

export const delegationQuery = pageQuery.extend({
  status: status.optional(),
  delegator_id: z
    .union(
      [uuid, z.templateLiteral(["person:", z.guid()]).transform((party) => party.toLowerCase())],
      "must be an agent's id, or person:<id>",
    )
    .optional(),
  delegatee_id: uuid.optional(),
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
