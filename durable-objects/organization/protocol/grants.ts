// What people have let clients do, and the ways in which a client turns that into tokens.
import type { Origin } from "../../../core/audit/events.ts";
import type { Client } from "../../../core/clients/clients.ts";
import type { ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import type { AssertionProof, Possession } from "./logins.ts";
import type { Person } from "./people.ts";

/** A call that the agent which runs the resource `from` may make for a person. It is stored: add optional fields only. */
export interface OnwardCall {
  from: string;
  resource: string;
  scopes: string[];
}

/** One person's consent to one client, at one resource. It is stored: add optional fields only. */
export interface PersonGrant {
  grantId: string;
  personId: string;
  client: Client;
  /** Null for this API, which is for the CLI, or for a client that only asks who the person is. */
  resource: string | null;
  scopes: string[];
  /** As the consent page last showed them. */
  onward?: OnwardCall[];
  /** Where codes have been sent. */
  redirectHosts: string[];
  /** Set where a partner's ID-JAG stands in for the consent. */
  partnerId?: string;
  createdAt: number;
  lastUsedAt: number | null;
}

export interface GrantQuery {
  personId?: string | undefined;
  clientId?: string | undefined;
  resource?: string | undefined;
  offset: number;
  limit: number;
}

/** An authorization request whose client and redirect URI the Worker has checked. */
export interface Authorization {
  client: Client;
  redirectUri: string;
  resource: string | undefined;
  scopes: string[];
  codeChallenge: string;
  nonce: string | undefined;
  jkt: string | undefined;
}

/** A resource, as a person is shown it. */
export interface ShownResource {
  identifier: string;
  name: string | undefined;
  scopeDescriptions: Record<string, string>;
}

/** What a consent page shows. */
export interface ConsentOffer {
  resource: ShownResource | null;
  /** An object of the release before has none. */
  onward?: { from: ShownResource; resource: ShownResource; scopes: string[]; isNew: boolean }[];
  scopes: string[];
  /** Those that were asked for and are the resource's, and that the person may not hand on. */
  withheld: string[];
  /** Those that the person has given to this client before, at this redirect host. */
  given: string[] | undefined;
}

export function onwardCallsOf(offered: ConsentOffer["onward"] = []): OnwardCall[] {
  return offered.map(({ from, resource, scopes }) => ({
    from: from.identifier,
    resource: resource.identifier,
    scopes,
  }));
}

/** The digests of a refresh token that the Worker has made, and hands out if the request succeeds. */
export interface NewRefreshToken {
  familyDigest: string;
  digest: string;
}

export type PersonGrantRequest =
  | {
      type: "authorization_code";
      digest: string;
      codeChallenge: string;
      redirectUri: string | undefined;
      next: NewRefreshToken;
    }
  | { type: "refresh_token"; digest: string; next: NewRefreshToken }
  /** `client` is undefined for an agent, which the object knows. */
  | { type: "id_jag"; assertion: ForeignToken; client: Client | undefined };

/** A token request from a client that is no agent. The Worker has checked its secret, if it has one. */
export interface ClientTokenRequest {
  clientId: string;
  assertion: AssertionProof | undefined;
  grant: PersonGrantRequest;
  scopes: string[];
  resources?: string[] | undefined;
  possession: Possession | undefined;
  origin: Origin;
}

/** What an ID token says of a person. */
export interface PersonIdentity {
  email: string;
  name: string | null;
  signedInAt: number;
  nonce: string | undefined;
}

export interface Authorizer {
  person: Person;
  signedInAt: number;
  organizationName: string | undefined;
  /** Where the client is one of the organization's agents. */
  agent: { name: string; redirectUris: string[] } | undefined;
}

export interface Consent {
  sessionDigest: string;
  authorization: Authorization;
  /** What the page showed. The person consents to no more, whatever has changed since. */
  shown: Pick<ConsentOffer, "scopes"> & { resource: string | null; onward?: OnwardCall[] };
  /** The person was not asked, so the earlier consent must still be there. */
  isRemembered: boolean;
  codeDigest: string;
  origin: Origin;
}
