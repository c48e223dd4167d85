import type { Claims } from "./claims.ts";

/** The two issuers that one organization's tokens can have. */
export interface Issuers {
  shared: string;
  organization: string;
}

/** Takes a token for AgentIdP's own API, whose audience is the shared issuer wherever its holder logged in. */
export function issuersOf({ iss, aud, organization_id }: Claims): Issuers {
  const path = `/o/${organization_id}`;
  if (iss.endsWith(path)) return { shared: String(aud), organization: iss };
  return { shared: iss, organization: iss.replace(/(?<!\/)\/+$/, "") + path };
}
