/** It applies to a request that meets every condition that it has. Stored in Postgres: add optional fields only. */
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
