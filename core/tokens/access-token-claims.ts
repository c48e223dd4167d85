import * as z from "zod";
import { authorizationDetails } from "./authorization-details.ts";

export interface Act {
  sub: string;
  act?: Act | undefined;
}

const actSchema: z.ZodType<Act, Act> = z
  .object({ sub: z.string(), act: z.lazy(() => actSchema).optional() })
  .meta({ id: "Act", description: "Who is acting for `sub`, the newest outermost (RFC 8693 §4.1)" });

export const accessTokenClaims = z.object({
  iss: z.string(),
  aud: z.union([z.string(), z.array(z.string())]),
  sub: z.string(),
  client_id: z.string().describe("The agent or the client that holds the token. It is `dashboard` for a session's"),
  scope: z.string(),
  jti: z.string(),
  iat: z.number(),
  exp: z.number(),
  organization_id: z.string(),
  epoch: z.number().describe("A revocation ends the tokens that it names whose epoch is lower than its own"),
  cnf: z.object({ jkt: z.string() }).optional(),
  act: actSchema.optional(),
  unproven_actors: z
    .array(z.string())
    .optional()
    .describe("Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller"),
  ancestors: z
    .array(z.string())
    .optional()
    .describe("The `jti` of each token that this one derives from, after the ids of a person's session or grant"),
  ancestor_aud: z.array(z.string()).optional().describe("The audiences of those tokens that this one does not have"),
  approval_id: z.string().optional().describe("Set where a person approved this one token. It cannot be exchanged"),
  authorization_details: authorizationDetails.optional().describe("Exactly what that person approved (RFC 9396)"),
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
