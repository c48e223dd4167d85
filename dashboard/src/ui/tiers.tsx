import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { type Tier, TIER_LIMITS, TIERS } from "../../../core/limits/tiers.ts";
import type { TierOffer } from "../../../sdk/typescript/src/index.ts";
import { publicClient } from "../data/session.ts";
import { countOf, formatMoney, formatNumber, humanize } from "./format.ts";
import { describeError, Notice } from "./states.tsx";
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
  /** For a tier that is for sale. */
  action?: (tier: Tier) => ReactNode;
}

function Cost({ offer: { tier, isForSale, price }, isCurrent }: { offer: TierOffer; isCurrent: boolean }): ReactNode {
  if (tier === "free") return <span className="text-2xl font-semibold text-ink">No charge</span>;
  if (!isForSale && isCurrent) return "This server's operator gave you this plan.";
  if (!price) return isForSale ? "The checkout shows the price." : "Not sold here. Ask this server's operator for it.";
  const { amount, currency, interval, intervalCount } = price;
  return (
    <>
      <span className="text-2xl font-semibold text-ink">{formatMoney(amount, currency)}</span>{" "}
      {intervalCount === 1 ? `a ${interval}` : `every ${countOf(intervalCount, interval)}`}
    </>
  );
}

/** The limits are from the table that the server enforces. */
export function Tiers({ current, action }: Props): ReactNode {
  const offers = useQuery({ queryKey: ["offers"], queryFn: () => publicClient.billing.offers() });
  return (
    <div className="grid gap-4 md:grid-cols-3" aria-busy={offers.isPending}>
      {offers.isError && (
        <div className="col-span-full">
          <Notice tone="warn">The prices could not be read. {describeError(offers.error)}</Notice>
        </div>
      )}
      {TIERS.map((tier) => {
        const isCurrent = tier === current?.tier;
        const offer = offers.data?.tiers.find((each) => each.tier === tier);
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
            <p className="-mt-2 min-h-10 text-muted">{offer && <Cost {...{ offer, isCurrent }} />}</p>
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
            {offer?.isForSale && action?.(tier)}
          </section>
        );
      })}
    </div>
  );
}
