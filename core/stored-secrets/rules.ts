/** A rule applies to a request that meets all of its conditions. Stored in Postgres: add optional fields only. */
export interface AccessRule {
  name: string;
  effect: "approve" | "deny" | "review";
  recordIds?: string[];
  agentIds?: string[];
  agentTypes?: string[];
  deploymentEnvs?: string[];
  owners?: string[];
  /** The agent has at least one of them. */
  capabilities?: string[];
  minDurationSeconds?: number;
  maxDurationSeconds?: number;
}
