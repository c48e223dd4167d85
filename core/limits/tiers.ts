export const TIERS = ["free", "pro", "enterprise"] as const;
export type Tier = (typeof TIERS)[number];

/** Null means no limit. */
export interface Limits {
  maxAgents: number | null;
  maxCallsPerDay: number | null;
  maxTokensPerDay: number | null;
  maxTokensPerAgentPerMonth: number | null;
  maxWebhooks: number | null;
  retentionDays: number | null;
  requestsPerMinute: number | null;
}

/** One agent's own limits, or an organization's default for them. An agent's null lifts the default. */
export type AgentLimits = Partial<Pick<Limits, "requestsPerMinute" | "maxCallsPerDay" | "maxTokensPerDay">>;

export const TIER_LIMITS: Record<Tier, Omit<Limits, "requestsPerMinute">> = {
  free: {
    maxAgents: 100,
    maxCallsPerDay: 1_000,
    maxTokensPerDay: 5_000,
    maxTokensPerAgentPerMonth: 10_000,
    maxWebhooks: 0,
    retentionDays: 90,
  },
  pro: {
    maxAgents: 1_000,
    maxCallsPerDay: 50_000,
    maxTokensPerDay: 100_000,
    maxTokensPerAgentPerMonth: null,
    maxWebhooks: 10,
    retentionDays: 365,
  },
  enterprise: {
    maxAgents: null,
    maxCallsPerDay: null,
    maxTokensPerDay: null,
    maxTokensPerAgentPerMonth: null,
    maxWebhooks: null,
    retentionDays: null,
  },
};

export function effectiveLimits(plan: { tier: Tier; limitOverrides: Partial<Limits> }, defaultRate: number): Limits {
  return { ...TIER_LIMITS[plan.tier], requestsPerMinute: defaultRate, ...plan.limitOverrides };
}

export function rankOf(tier: Tier): number {
  return TIERS.indexOf(tier);
}
