// What an organization's Durable Object knows of Postgres's rows. These shapes are stored, in the object and in
// pending_changes: add optional fields only. Times are in milliseconds.
import type { TrustRule } from "../agents/trust-rules.ts";
import type { EventDraft } from "../audit/events.ts";
import type { PeopleEffect } from "./people-records.ts";
import type { ProviderEffect } from "./providers-schema.ts";
import type {
  AgentKeyRow,
  AgentRow,
  CredentialRow,
  OrganizationRow,
  PartnerRow,
  ResourceRow,
  TrustRuleRow,
} from "./schema.ts";

export interface OrganizationRecord extends Pick<
  OrganizationRow,
  "organizationId" | "tier" | "limitOverrides" | "status"
> {
  prunesAfter: number;
  name?: string;
  clientPolicy?: OrganizationRow["clientPolicy"];
  approvalPolicy?: OrganizationRow["approvalPolicy"];
  agentLimits?: OrganizationRow["agentLimits"];
}

/** What ID tokens and `/agent-info` say of an agent. */
export type AgentProfile = Pick<
  AgentRow,
  "email" | "name" | "owner" | "version" | "capabilities" | "agentType" | "deploymentEnv"
>;

/** With these, a stop can answer with the whole agent, bar its metadata, while Postgres is down. */
export interface AgentDetails extends Pick<AgentRow, "description" | "endpoint" | "isPublic" | "unconfirmed"> {
  createdAt: number;
}

export interface AgentRecord
  extends
    Pick<AgentRow, "agentId" | "status" | "scopes" | "mayDelegateTo">,
    Partial<
      Pick<
        AgentRow,
        | "acceptsDelegationFrom"
        | "sponsorId"
        | "redirectUris"
        | "limits"
        | "suspendedByAdmin"
        | "withdrawn"
        | "hasBuiltInApprovalsScope"
      >
    > {
  profile: AgentProfile;
  details?: AgentDetails;
  updatedAt?: number;
}

export type AgentKeyRecord = Pick<AgentKeyRow, "keyId" | "agentId" | "jwk">;

export type ResourceRecord = Pick<
  ResourceRow,
  "identifier" | "identifierKey" | "scopes" | "tokenTtlSeconds" | "requireDpop"
> &
  Partial<
    Pick<
      ResourceRow,
      | "requireProvenActor"
      | "hasSharedIssuer"
      | "name"
      | "scopeDescriptions"
      | "agentId"
      | "mayCall"
      | "authorizationDetailsTypes"
    >
  >;

export type TrustRuleRecord = TrustRule & Pick<TrustRuleRow, "ruleId" | "agentId">;

export interface PartnerRecord extends Pick<
  PartnerRow,
  "partnerId" | "issuer" | "jwksUri" | "status" | "audience" | "allowedOrganizations" | "allowedScopes"
> {
  acceptsIdJag?: boolean;
  jwks?: PartnerRow["jwks"];
  audienceClaim?: PartnerRow["audienceClaim"];
  expiresAt: number | null;
}

export interface CredentialRecord {
  credentialId: string;
  agentId: string;
  verifier: string;
  expiresAt: number | null;
  /** The secret before the last rotation, during its grace period. */
  previous?: { verifier: string; expiresAt: number };
}

/** The effect that wakes the organization's SecretJobs object. Its type is stored, and so keeps an older name. */
export const SECRET_JOBS_DUE = { type: "custody-due" } as const;

/** One thing that a change does to the object. */
export type Effect =
  | PeopleEffect
  | ProviderEffect
  | { type: "organization"; record: OrganizationRecord }
  | { type: "agent"; record: AgentRecord }
  | { type: "credential"; record: CredentialRecord }
  | { type: "credential-removed"; agentId: string; credentialId: string }
  | { type: "key"; record: AgentKeyRecord }
  | { type: "key-removed"; agentId: string; keyId: string }
  | { type: "resource"; record: ResourceRecord }
  | { type: "resource-removed"; identifierKey: string }
  | { type: "resource-tokens-ended"; identifier: string }
  | { type: "trust-rule"; record: TrustRuleRecord }
  | { type: "trust-rule-removed"; agentId: string; ruleId: string }
  | { type: "partner"; record: PartnerRecord }
  | { type: "partner-removed"; issuer: string }
  | { type: "partner-tokens-ended"; partnerId: string }
  /** Keys that were fetched from there before that time no longer count. */
  | { type: "keys-reloaded"; issuer: string; jwksUri: string | null; notBefore: number }
  | { type: "webhook"; webhookId: string; active: boolean }
  /** Until `watchUntil`, an access request depends on a delegated token, so each revocation wakes SecretJobs. */
  | (typeof SECRET_JOBS_DUE & { watchUntil?: number | undefined })
  /** `agentId` can also be `person:{id}`. */
  | { type: "agent-tokens-ended"; agentId: string }
  | { type: "client-grants-ended"; clientId: string }
  | { type: "client-policy-changed" }
  | { type: "all-tokens-ended" };

/** All that the object must do once a change has committed. */
export interface ChangeOutcome {
  effects: Effect[];
  events: EventDraft[];
}

export function organizationEffect(row: Omit<OrganizationRow, "writer">): Effect {
  const { organizationId, name, tier, limitOverrides, agentLimits, clientPolicy, approvalPolicy, status } = row;
  const prunesAfter = row.prunesAfter?.getTime() ?? 0;
  return {
    type: "organization",
    record: {
      organizationId,
      name,
      tier,
      limitOverrides,
      agentLimits,
      clientPolicy,
      approvalPolicy,
      status,
      prunesAfter,
    },
  };
}

export function agentRecord(row: Omit<AgentRow, "metadata">): AgentRecord {
  const { agentId, status, scopes, mayDelegateTo, acceptsDelegationFrom, limits, suspendedByAdmin, withdrawn } = row;
  const { email, name, owner, version, capabilities, agentType, deploymentEnv } = row;
  const { description, endpoint, isPublic, unconfirmed } = row;
  return {
    ...{ agentId, status, scopes, mayDelegateTo, acceptsDelegationFrom, limits, suspendedByAdmin, withdrawn },
    sponsorId: row.sponsorId,
    redirectUris: row.redirectUris,
    hasBuiltInApprovalsScope: row.hasBuiltInApprovalsScope,
    profile: { email, name, owner, version, capabilities, agentType, deploymentEnv },
    details: { description, endpoint, isPublic, unconfirmed, createdAt: row.createdAt.getTime() },
    updatedAt: row.updatedAt.getTime(),
  };
}

export function agentEffect(row: AgentRow): Effect {
  return { type: "agent", record: agentRecord(row) };
}

export function credentialEffect(row: CredentialRow): Effect {
  const { credentialId, agentId, verifier, previousVerifier, previousExpiresAt } = row;
  if (verifier === null) return { type: "credential-removed", agentId, credentialId };
  const record: CredentialRecord = { credentialId, agentId, verifier, expiresAt: row.expiresAt?.getTime() ?? null };
  if (previousVerifier && previousExpiresAt) {
    record.previous = { verifier: previousVerifier, expiresAt: previousExpiresAt.getTime() };
  }
  return { type: "credential", record };
}

export function keyEffect({ keyId, agentId, jwk }: AgentKeyRow): Effect {
  return { type: "key", record: { keyId, agentId, jwk } };
}

export function resourceEffect(row: ResourceRow): Effect {
  const { identifier, identifierKey, scopes, tokenTtlSeconds, requireDpop, requireProvenActor } = row;
  const record = { identifier, identifierKey, scopes, tokenTtlSeconds, requireDpop, requireProvenActor };
  const { hasSharedIssuer, name, scopeDescriptions, agentId, mayCall, authorizationDetailsTypes } = row;
  return {
    type: "resource",
    record: { ...record, hasSharedIssuer, name, scopeDescriptions, agentId, mayCall, authorizationDetailsTypes },
  };
}

export function trustRuleEffect(row: TrustRuleRow): Effect {
  const { ruleId, agentId, issuer, audience, audienceClaim, subject, claims, jwksUri, jwks } = row;
  return {
    type: "trust-rule",
    record: { ruleId, agentId, issuer, audience, audienceClaim, subject, claims, jwksUri, jwks },
  };
}

export function partnerEffect(row: PartnerRow): Effect {
  const { partnerId, issuer, jwksUri, status, audience, allowedOrganizations, allowedScopes, acceptsIdJag } = row;
  const expiresAt = row.expiresAt?.getTime() ?? null;
  return {
    type: "partner",
    record: {
      partnerId,
      issuer,
      jwksUri,
      jwks: row.jwks,
      status,
      audience,
      audienceClaim: row.audienceClaim,
      allowedOrganizations,
      allowedScopes,
      acceptsIdJag,
      expiresAt,
    },
  };
}

export function webhookEffect({ webhookId, active }: { webhookId: string; active: boolean }): Effect {
  return { type: "webhook", webhookId, active };
}
