import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { TierStatus } from "../../../../sdk/typescript/src/index.ts";
import { useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { formatNumber, formatRelative } from "../../ui/format.ts";
import { Loaded } from "../../ui/states.tsx";
import { Bar } from "./charts.tsx";

export function useTier(): UseQueryResult<TierStatus> {
  return useApi(["tier"], ({ billing }) => billing.tier(), { enabled: useSession().can("agents:read") });
}

function Meter({
  name,
  used,
  limit,
  resetAt,
}: {
  name: string;
  used: number;
  limit: number | null;
  resetAt?: string;
}): ReactNode {
  const share = limit === null ? 0 : used / Math.max(1, limit);
  return (
    <div className="card grid content-start gap-2 p-5">
      <h2 className="text-muted">{name}</h2>
      <p className="text-3xl font-semibold tracking-tight tabular-nums">{formatNumber(used)}</p>
      {limit !== null && <Bar share={share} colour={share >= 1 ? "bg-bad" : share >= 0.8 ? "bg-warn" : "bg-chart"} />}
      <p className="text-xs text-muted">
        {limit === null ? "No limit" : `${Math.floor(share * 100)}% of ${formatNumber(limit)}`}
        {resetAt && ` · resets ${formatRelative(resetAt)}`}
      </p>
    </div>
  );
}

export function Usage(): ReactNode {
  return (
    <Loaded query={useTier()}>
      {({ usage, limits, resetAt }) => (
        <div className="grid gap-5 sm:grid-cols-3">
          <Meter name="Agents" used={usage.agentCount} limit={limits.maxAgents} />
          <Meter name="Tokens today" used={usage.tokensToday} limit={limits.maxTokensPerDay} resetAt={resetAt} />
          <Meter name="API calls today" used={usage.callsToday} limit={limits.maxCallsPerDay} resetAt={resetAt} />
        </div>
      )}
    </Loaded>
  );
}
