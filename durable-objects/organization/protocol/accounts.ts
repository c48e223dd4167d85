// People's accounts at providers: connecting them, listing them, and handing their access tokens to agents.
import type { Origin } from "../../../core/audit/events.ts";
import type { ProviderRecord } from "../../../core/database/providers-schema.ts";
import type { RateStatus } from "../../../core/limits/sliding-window.ts";
import type { Flow } from "../../../core/providers/client.ts";
import type { TokensOwner } from "../../../core/providers/sealed-tokens.ts";
import type { SingleUse } from "./logins.ts";

export const ACCOUNT_STATUSES = ["connected", "needs_connecting"] as const;

export interface NamedAgent {
  agentId: string;
  name: string | null;
  email: string;
}

/** A connected account, without its tokens. */
export interface AccountSummary extends TokensOwner {
  accountId: string;
  providerName: string;
  identifier: string;
  status: (typeof ACCOUNT_STATUSES)[number];
  scopes: string[];
  /** Those that the person agreed to, and that the provider still lists. */
  agentIds: string[];
  usedBy: (NamedAgent & { lastUsedAt: number })[];
  connectedAt: number;
}

export interface AccountQuery {
  personId?: string | undefined;
  providerId?: string | undefined;
  offset: number;
  limit: number;
}

/** What a person agrees to by connecting an account. */
export interface ProviderOffer extends Pick<ProviderRecord, "providerId" | "name" | "identifier" | "scopes"> {
  host: string;
  tokenHost: string;
  revocationHost: string | undefined;
  agents: NamedAgent[];
  /** It changes with anything that would need the person's consent again. */
  version: string;
}

export interface ConnectRequest {
  providerId: string;
  sessionDigest: string;
  /** Whom the link was made for. */
  personId: string | undefined;
  /** Of the offer that the page showed. */
  version?: string;
  origin: Origin;
}

export interface ConnectReview {
  organizationName: string | undefined;
  person: { personId: string; email: string; name: string | null };
  offer: ProviderOffer;
  isConnected: boolean;
}

export interface ConnectAnswer extends ConnectRequest {
  version: string;
  flow: Flow & { use: SingleUse };
  /** Of the URL that the provider sent the browser to. */
  query: string;
}

/** A provider's access token whose hand-over is recorded, for the Worker to unseal. */
export interface HandOver extends TokensOwner {
  organizationId: string;
  sealedAccessToken: string;
  scope: string;
  /** Null if the provider's token does not expire. */
  expiresAt: number | null;
  rate?: RateStatus | undefined;
}

export type AccountRefusal =
  | { reason: "unknown_provider" | "agent_not_listed" | "provider_not_alone" | "subject_not_for_account" }
  | { reason: "link_for_another" | "connect_outdated" | "provider_lacks_secret" | "subject_from_id_jag" }
  /** `problem` is a sentence. */
  | { reason: "interaction_required"; problem: string; uri: string }
  /** `problem` reads on from "The provider". */
  | { reason: "provider_unavailable" | "provider_refused"; problem: string }
  /** `owner` names the sealed value. */
  | { reason: "encryption_key_missing"; owner: string };
