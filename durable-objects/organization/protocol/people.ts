// People, their sign-ins and their sessions.
import type { Origin } from "../../../core/audit/events.ts";
import type {
  PersonRecord,
  SignInLinkRecord,
  SsoRecord,
  PasskeyRecord,
} from "../../../core/database/people-records.ts";
import type { PersonAccess } from "../../../core/people/roles.ts";
import type { SingleUse } from "./logins.ts";

export interface Person extends PersonRecord {
  /** What an admin gave, together with what the person's groups give. */
  access: PersonAccess;
}

export interface PeopleQuery {
  /** The default is everyone who is not removed. */
  status?: PersonRecord["status"] | "any" | undefined;
  role?: PersonRecord["role"] | undefined;
  email?: string | undefined;
  offset: number;
  limit: number;
}

/** Who someone is at the company's provider. An email is never enough, since another can have the same. */
export interface SsoIdentity {
  issuer: string;
  subject: string;
}

export type SignInProof =
  | { method: "link"; digest: string }
  /** The Worker has verified the signature. */
  | { method: "passkey"; credentialId: string; counter: number; challenge: SingleUse }
  /** The Worker has redeemed the provider's code, with this revision of the setting. */
  | {
      method: "sso";
      identity: SsoIdentity;
      revision: string;
      providerSessionId: string | undefined;
      signedInAt?: number | undefined;
    };

export interface SignInRequest {
  proof: SignInProof;
  /** Of the new session's secret. */
  digest: string;
  /** Of the session that the browser had, which ends. */
  earlierDigest: string | undefined;
  origin: Origin;
}

/** It is stored: add optional fields only. */
export interface Session extends Origin {
  sessionId: string;
  personId: string;
  method: SignInProof["method"];
  /** It began with a link that lets an admin in without the company's provider. */
  isRescue: boolean;
  /** The provider's `sid`, by which its logout names the session. */
  providerSessionId?: string | undefined;
  /** Set if it began with the person's own link, which proves nothing new: when the session that made that signed in. */
  signedInAt?: number | undefined;
  createdAt: number;
  expiresAt: number;
}

export interface Account {
  organizationName: string | undefined;
  sessions: Session[];
  /** Those in which the person may not add a way to sign in. */
  oldSessionIds?: string[];
  passkeys: PasskeyRecord[];
}

/** What a sign-in page may know before anyone has signed in. */
export interface SignInOptions {
  name: string | undefined;
  sso: SsoRecord | undefined;
  /** The approval policy goes by a sign-in's age, so a session that the provider still has must not do. */
  needsFreshSignIn?: boolean;
  link: { kind: SignInLinkRecord["kind"]; person: Person; needsSso: boolean } | undefined;
}

/** A browser is back from the provider. With a link or a session, it is to bind that person to the identity. */
export interface SsoArrival {
  identity: SsoIdentity;
  flow: SingleUse;
  linkDigest: string | undefined;
  sessionDigest: string | undefined;
}

/** A logout token whose claims the Worker has checked. */
export interface ProviderLogout extends SingleUse {
  jwt: string;
  kid: string | undefined;
  issuer: string;
  audiences: string[];
  subject: string | undefined;
  providerSessionId: string | undefined;
}
