import type { Act, Introspection } from "../generated/models.ts";
import type { AuthorizationDetail } from "../sections/acting.ts";

export type Claims = Omit<Extract<Introspection, { active: true }>, "active" | "token_type">;

/** Who is calling. */
export interface VerifiedAgent {
  /** The last agent in the chain that authenticated, or else the person, as `person:<id>`. Identify callers by this. */
  provenAgentId: string;
  /** The person on whose authority it acts, if there is one. */
  personId: string | undefined;
  /** The program that is calling: the client that the person allowed, or else the same as `provenAgentId`. */
  clientId: string;
  /** The client that the token was issued to. A delegator can name any agent here, and use the token itself. */
  agentId: string;
  /** Those in the chain that a delegator named, and that did not authenticate. */
  unprovenActors: string[];
  /** On whose authority it acts: its own, the first delegator's, a person's, or a partner's user's. */
  subject: string;
  /** Everyone from the subject to the holder. Without delegation, that is the holder alone. */
  chain: string[];
  organizationId: string;
  scopes: string[];
  /** The actions that the person approved (RFC 9396). Empty for any other token. */
  authorizationDetails: AuthorizationDetail[];
  expiresAt: Date;
  claims: Readonly<Claims>;
}

/** RFC 8693 §4.1 nests the newest actor outermost. */
export function chainOf({ sub, act }: Act): string[] {
  const actors: string[] = [];
  for (let actor = act; actor; actor = actor.act) actors.unshift(actor.sub);
  return [sub, ...actors];
}

export function describeAgent(claims: Claims): VerifiedAgent {
  const chain = chainOf(claims);
  // A chain can start with a partner's user, who has not authenticated here. A person at its start has.
  const parties = chain.filter((party) => !party.startsWith("partner:"));
  const [first = claims.client_id] = parties;
  // An older server's token does not say, so only its first party is known to have authenticated.
  const unprovenActors = claims.unproven_actors ?? [...new Set(parties)].filter((party) => party !== first);
  const provenAgentId = parties.filter((party) => !unprovenActors.includes(party)).pop() ?? first;
  const personId = /^person:(.+)/.exec(claims.sub)?.[1];
  return {
    provenAgentId,
    personId,
    clientId: personId !== undefined && !claims.act ? claims.client_id : provenAgentId,
    agentId: claims.client_id,
    unprovenActors,
    subject: claims.sub,
    chain,
    organizationId: claims.organization_id,
    scopes: claims.scope.split(" "),
    authorizationDetails: claims.authorization_details ?? [],
    expiresAt: new Date(claims.exp * 1000),
    claims,
  };
}
