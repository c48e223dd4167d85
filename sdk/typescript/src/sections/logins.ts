import { Section, type Query } from "../api.ts";
import type {
  AgentKey,
  Credential,
  CredentialWithSecret,
  NewCredential,
  NewTrustRule,
  Rotation,
  TrustRule,
  TrustRuleCheck,
} from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

export class Credentials extends Section {
  /** The secret is shown this once. */
  generate(agentId: string, options?: NewCredential): Promise<CredentialWithSecret> {
    return this.api.call("generateCredential", { path: { id: agentId }, body: options });
  }

  list(agentId: string, query: Query<"listCredentials"> = {}): Listing<Credential> {
    return listing("credentialId", query, (query) =>
      this.api.call("listCredentials", { path: { id: agentId }, query }),
    );
  }

  /** Of all agents, soonest first. */
  expiring(query: Query<"listExpiringCredentials">): Listing<Credential> {
    return listing("credentialId", query, (query) => this.api.call("listExpiringCredentials", { query }));
  }

  rotate(
    agentId: string,
    credentialId: string,
    { revokeTokens, ...body }: Rotation & Query<"rotateCredential"> = {},
  ): Promise<CredentialWithSecret> {
    return this.api.call("rotateCredential", { path: { id: agentId, credentialId }, query: { revokeTokens }, body });
  }

  revoke(agentId: string, credentialId: string, query?: Query<"revokeCredential">): Promise<void> {
    return this.api.call("revokeCredential", { path: { id: agentId, credentialId }, query });
  }
}

export class AgentKeys extends Section {
  add(agentId: string, publicJwk: object): Promise<AgentKey> {
    return this.api.call("addAgentKey", { path: { id: agentId }, body: { jwk: { ...publicJwk } } });
  }

  list(agentId: string, query: Query<"listAgentKeys"> = {}): Listing<AgentKey> {
    return listing("keyId", query, (query) => this.api.call("listAgentKeys", { path: { id: agentId }, query }));
  }

  remove(agentId: string, keyId: string, query?: Query<"removeAgentKey">): Promise<void> {
    return this.api.call("removeAgentKey", { path: { id: agentId, keyId }, query });
  }
}

export class TrustRules extends Section {
  add(agentId: string, rule: NewTrustRule): Promise<TrustRule> {
    return this.api.call("addTrustRule", { path: { id: agentId }, body: rule });
  }

  list(agentId: string, query: Query<"listTrustRules"> = {}): Listing<TrustRule> {
    return listing("ruleId", query, (query) => this.api.call("listTrustRules", { path: { id: agentId }, query }));
  }

  /** Which rule a workload's token matches, or why each does not. It needs `org:admin`. */
  check(agentId: string, token: string): Promise<TrustRuleCheck> {
    return this.api.call("checkTrustRules", { path: { id: agentId }, body: { token } });
  }

  remove(agentId: string, ruleId: string, query?: Query<"removeTrustRule">): Promise<void> {
    return this.api.call("removeTrustRule", { path: { id: agentId, ruleId }, query });
  }
}
