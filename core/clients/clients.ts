// A client is a program that acts for a person, with that person's consent.
import type { JWK } from "jose";

/** The `client_id` of a token that a session gave. The dashboard is no client of the code flow. */
export const DASHBOARD_CLIENT_ID = "dashboard";

/** The product's own command line: the only client that can get a person's built-in scopes. */
export const CLI_CLIENT_ID = "agentidp-cli";

/** `document` has a metadata document at its id, and `registered` has registered itself (RFC 7591). */
export const CLIENT_KINDS = ["agent", "document", "registered", "cli"] as const;

/** It is stored with each grant, so that refreshing fetches nothing: add optional fields only. */
export interface Client {
  clientId: string;
  kind: (typeof CLIENT_KINDS)[number];
  /** The client's own word, unless it is an agent. */
  name: string;
  /** What verifies its assertions, where it is no agent. */
  keys?: { jwksUri: string } | { keys: JWK[] } | undefined;
  /** It must send an assertion with each token request. */
  needsAssertion?: boolean | undefined;
  /** It registered with a secret, which the Worker checks. */
  hasSecret?: boolean | undefined;
  /** Without it, its ID tokens have the algorithm of access tokens. */
  idTokenAlgorithm?: "RS256" | undefined;
}

/** The host that vouches for the client, by serving its metadata document. */
export function documentHostOf({ kind, clientId }: Client): string | undefined {
  return kind === "document" ? new URL(clientId).hostname : undefined;
}
