export const AGENT_STATUSES = ["active", "suspended", "decommissioned"] as const;
export const DEPLOYMENT_ENVS = ["development", "staging", "production"] as const;
export const AGENT_TYPES = [
  "screener",
  "classifier",
  "orchestrator",
  "extractor",
  "summarizer",
  "router",
  "monitor",
  "custom",
] as const;

/** What the rules for stored secrets can ask of an agent, besides its id. */
export const RULE_ATTRIBUTES = ["agentType", "deploymentEnv", "owner", "capabilities"] as const;
export type RuleAttribute = (typeof RULE_ATTRIBUTES)[number];
