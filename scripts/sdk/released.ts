// The fields that each answer had when it was released, in their order. Python and Java programs can build an answer by
// position, so these stay first, and any other field comes after them and can be left out.
export const RELEASED_FIELDS: Record<string, string> = {
  Agent:
    "agentId email agentType version capabilities owner deploymentEnv status scopes organizationId did name description endpoint metadata isPublic mayDelegateTo createdAt updatedAt",
  Credential: "credentialId clientId status createdAt expiresAt revokedAt lastUsedAt",
  CredentialWithSecret: "credentialId clientId status createdAt expiresAt revokedAt lastUsedAt clientSecret",
  TokenResponse: "access_token token_type expires_in scope id_token issued_token_type",
  Introspection:
    "iss aud sub client_id scope jti iat exp organization_id epoch cnf act ancestors ancestor_aud active token_type",
  Act: "sub act",
  AuditEvent:
    "eventId agentId action outcome ipAddress userAgent metadata timestamp actorId sequence previousHash hash",
  AuditVerification: "verified checkedCount brokenAtEventId brokenAtSequence reason fromDate toDate",
  IssuedDelegation: "chain_id delegator_id delegatee_id scope expires_at chain parent_chain_id resources status token",
  DelegationVerdict: "chain_id delegator_id delegatee_id scope expires_at chain parent_chain_id resources valid reason",
  MarketplaceEntry:
    "agentId did name description agentType version capabilities owner deploymentEnv endpoint createdAt",
};
