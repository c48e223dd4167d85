import type { ReactNode } from "react";
import { type Tier, TIER_LIMITS, TIERS } from "../../../core/limits/tiers.ts";
import { formatNumber, humanize } from "./format.ts";
import { Badge } from "./values.tsx";

type TierLimits = (typeof TIER_LIMITS)[Tier];

const LIMIT_NAMES: Record<keyof TierLimits, string> = {
  maxAgents: "Agents",
  maxTokensPerDay: "Tokens a day",
  maxTokensPerAgentPerMonth: "Tokens per agent a month",
  maxCallsPerDay: "API calls a day",
  maxWebhooks: "Webhooks",
  retentionDays: "Days of audit log",
};

interface Props {
  /** An organization's own limits may differ from its tier's. */
  current?: { tier: Tier; limits: TierLimits };
  action?: (tier: Tier) => ReactNode;
}

/** From the table that the server enforces. */
export function Tiers({ current, action }: Props): ReactNode {
  return (
    <div className="grid gap-4 md:grid-cols-3">
      {TIERS.map((tier) => {
        const isCurrent = tier === current?.tier;
        const limits = isCurrent ? current.limits : TIER_LIMITS[tier];
        return (
          <section
            key={tier}
            aria-label={humanize(tier)}
            className={`card grid content-start gap-4 p-5 ${isCurrent ? "border-chart" : ""}`}
          >
            <h2 className="flex items-center justify-between text-lg font-semibold">
              {humanize(tier)}
              {isCurrent && <Badge tone="accent">Your plan</Badge>}
            </h2>
            <dl className="divide-y">
              {(Object.entries(LIMIT_NAMES) as [keyof TierLimits, string][]).map(([key, name]) => (
                <div key={key} className="flex justify-between gap-3 py-2.5">
                  <dt className="text-muted">{name}</dt>
                  <dd className="font-medium tabular-nums">
                    {limits[key] === null ? "Unlimited" : formatNumber(limits[key])}
                  </dd>
                </div>
              ))}
            </dl>
            {action?.(tier)}
          </section>
        );
      })}
    </div>
  );
}
