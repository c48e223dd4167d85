import * as z from "zod";
import { described, EXAMPLE } from "../input/described.ts";
import { authorizationDetails } from "./authorization-details.ts";

export interface Act {
  sub: string;
  act?: Act | undefined;
}

const actSchema: z.ZodType<Act, Act> = z
  .object({
    sub: described(z.string(), "The id of the agent that is acting", EXAMPLE.otherAgentId),
    act: z
      .lazy(() => actSchema)
      .optional()
      .describe("The actor before this one. It is absent for the first"),
  })
  .meta({ id: "Act", description: "Who is acting for `sub`, the newest outermost (RFC 8693 §4.1)" });

export const accessTokenClaims = z.object({
  iss: described(
    z.string(),
    "The issuer that signed the token: the shared one, or the organization's own",
    EXAMPLE.server,
  ),
  aud: described(
    z.union([z.string(), z.array(z.string())]),
    "The identifier of the API that the token is for, or a list if there are several",
    EXAMPLE.resource,
  ),
  sub: described(
    z.string(),
    "On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`",
    EXAMPLE.agentId,
  ),
  client_id: described(
    z.string(),
    "The agent or the client that holds the token. It is `dashboard` for a session's",
    EXAMPLE.agentId,
  ),
  scope: described(z.string(), "What the token allows, as scopes separated by spaces", "files:read"),
  jti: described(z.string(), "The token's own id, by which revocations and audit events name it", EXAMPLE.id),
  iat: described(z.number(), "When the token was issued, in seconds since 1970", 1772443800),
  exp: described(z.number(), "When the token expires, in seconds since 1970", 1772447400),
  organization_id: described(
    z.string(),
    "The id of the organization in which the token was issued",
    EXAMPLE.organizationId,
  ),
  epoch: described(z.number(), "A revocation ends the tokens that it names whose epoch is lower than its own", 3),
  cnf: z
    .object({ jkt: described(z.string(), "The SHA-256 thumbprint of that key (RFC 7638)", EXAMPLE.thumbprint) })
    .optional()
    .describe("The key that the token is bound to by DPoP. It is absent for a bearer token"),
  act: actSchema
    .optional()
    .describe("Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated"),
  unproven_actors: described(
    z.array(z.string()).optional(),
    "Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller",
    [EXAMPLE.otherAgentId],
  ),
  ancestors: described(
    z.array(z.string()).optional(),
    "The `jti` of each token that this one derives from, after the ids of a person's session or grant",
    [EXAMPLE.id],
  ),
  ancestor_aud: described(z.array(z.string()).optional(), "The audiences of those tokens that this one does not have", [
    EXAMPLE.server,
  ]),
  approval_id: described(
    z.string().optional(),
    "Set where a person approved this one token, which then cannot be exchanged",
    EXAMPLE.id,
  ),
  authorization_details: authorizationDetails
    .optional()
    .describe("Exactly what the person approved (RFC 9396). Only CIBA gives it"),
});
export type AccessTokenClaims = z.output<typeof accessTokenClaims>;

export interface Unverified {
  problem: string;
  isExpired?: true;
}

/** Everyone from the first delegator to the holder. */
export function chainOf({ sub, act }: Act): string[] {
  const actors: string[] = [];
  for (let actor = act; actor; actor = actor.act) actors.unshift(actor.sub);
  return [sub, ...actors];
}
