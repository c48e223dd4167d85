import { ChartColumn, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { AgentIdPClient, Credential } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { type Collected, collect, useApi, useOrganization } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { countOf, formatNumber } from "../../ui/format.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty, Loaded, Notice } from "../../ui/states.tsx";
import { Badge, Time } from "../../ui/values.tsx";
import { AttentionCard } from "../attention.tsx";
import { IssuerCard } from "../issuer.tsx";
import { AgentLink } from "../names.tsx";
import { Bar, HeatMap, TrendChart } from "./charts.tsx";
import { FirstSteps } from "./first-steps.tsx";
import { Usage } from "./usage.tsx";

const PERIODS = [7, 30, 90];
const EXPIRY_DAYS = 30;
const MOST_SHOWN = 5;

const NO_TOKENS = (
  <Empty icon={ChartColumn} title="No tokens yet">
    They are counted here a moment after they are issued.
  </Empty>
);

function Trend(): ReactNode {
  const { get, set } = useFilters();
  const days = PERIODS.find((period) => period === Number(get("days"))) ?? 30;
  const trend = useApi(["trend", days], ({ analytics }) => analytics.tokenTrend(days), { keepsPrevious: true });
  const total = trend.data?.reduce((sum, { count }) => sum + count, 0);
  const period = (
    <select
      aria-label="Period"
      className="control"
      value={days}
      onChange={(event) => set({ days: event.target.value })}
    >
      {PERIODS.map((each) => (
        <option key={each} value={each}>
          Last {each} days
        </option>
      ))}
    </select>
  );
  return (
    <Card
      padded
      className="xl:col-span-2"
      title="Tokens issued"
      about={total !== undefined && `${formatNumber(total)} in ${days} days`}
      actions={period}
    >
      <Loaded query={trend}>{(data) => (total ? <TrendChart days={data} /> : NO_TOKENS)}</Loaded>
    </Card>
  );
}

function Busiest(): ReactNode {
  const usage = useApi(["usage"], async ({ analytics }) =>
    (await analytics.agentUsage()).filter(({ token_count }) => token_count > 0),
  );
  return (
    <Card padded title="Busiest agents" about="Tokens this month">
      <Loaded query={usage}>
        {(agents) =>
          agents.length === 0 ? (
            NO_TOKENS
          ) : (
            <ol className="grid grid-cols-1 gap-3">
              {agents.slice(0, MOST_SHOWN).map(({ agent_id, name, token_count }) => (
                <li key={agent_id}>
                  <div className="mb-1 flex justify-between gap-3">
                    <Link href={`/agents/${agent_id}`} className="truncate font-medium hover:underline">
                      {name}
                    </Link>
                    <span className="text-muted tabular-nums">{formatNumber(token_count)}</span>
                  </div>
                  <Bar share={token_count / (agents[0]?.token_count ?? 1)} />
                </li>
              ))}
            </ol>
          )
        }
      </Loaded>
    </Card>
  );
}

function Expiring(): ReactNode {
  const { can, partyId } = useSession();
  async function read({ credentials }: AgentIdPClient): Promise<Collected<Credential>> {
    const expiresBefore = new Date(Date.now() + EXPIRY_DAYS * 86_400_000).toISOString();
    if (can("org:admin")) return collect(credentials.expiring({ expiresBefore, limit: MOST_SHOWN }), MOST_SHOWN);
    const { data } = await credentials.list(partyId, { status: "active", limit: 100 });
    const items = data.filter(({ expiresAt }) => expiresAt && expiresAt < expiresBefore);
    return { items: items.slice(0, MOST_SHOWN), total: items.length };
  }
  return (
    <Card
      padded
      title={can("org:admin") ? "Credentials about to expire" : "Your credentials about to expire"}
      about={`Within ${EXPIRY_DAYS} days`}
    >
      <Loaded query={useApi(["expiring"], read)}>
        {({ items, total }) =>
          total === 0 ? (
            <Empty icon={CircleCheck} title="None expires soon" />
          ) : (
            <ul className="grid grid-cols-1 gap-3.5">
              {items.map(({ credentialId, clientId, expiresAt }) => (
                <li key={credentialId} className="flex items-center justify-between gap-3">
                  <AgentLink id={clientId} />
                  {Date.parse(expiresAt ?? "") < Date.now() ? (
                    <Badge tone="bad">Expired</Badge>
                  ) : (
                    <Badge tone="warn">
                      <Time at={expiresAt} />
                    </Badge>
                  )}
                </li>
              ))}
              {total > items.length && <li className="text-muted">and {countOf(total - items.length, "other")}</li>}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

export function Overview(): ReactNode {
  const { can, person } = useSession();
  const hasCredentialsToSee = !person || can("org:admin");
  const billing = useFilters().get("billing");
  const activity = useApi(["activity"], ({ analytics }) => analytics.agentActivity());
  const name = useOrganization()?.name;
  return (
    <Page
      title="Overview"
      about={
        <span className="wrap-anywhere">
          What {name ? `the agents of ${name}` : "your agents"} are doing, and what needs attention.
        </span>
      }
    >
      {billing === "success" && (
        <Notice tone="good">The checkout is complete. The plan changes once the payment is confirmed.</Notice>
      )}
      {billing === "canceled" && <Notice tone="accent">The checkout was canceled, and the plan is as it was.</Notice>}
      <FirstSteps />
      <AttentionCard />
      <Usage />
      <div className="grid grid-cols-1 gap-5 xl:grid-cols-3">
        <Trend />
        <Busiest />
        <Card
          padded
          className="xl:col-span-2"
          title="Activity"
          about="Tokens in the last 30 days, by weekday and hour (UTC)"
        >
          <Loaded query={activity}>{(data) => (data.length > 0 ? <HeatMap activity={data} /> : NO_TOKENS)}</Loaded>
        </Card>
        {hasCredentialsToSee && (
          <div id="expiring" className="grid grid-cols-1">
            <Expiring />
          </div>
        )}
      </div>
      <IssuerCard />
    </Page>
  );
}
