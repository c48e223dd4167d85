import type { ReactNode } from "react";
import { Link } from "wouter";
import type { AgentIdPClient, AuditEvent } from "../../../sdk/typescript/src/index.ts";
import { useApi } from "../data/queries.ts";
import { useSession } from "../data/session.ts";
import { formatNumber } from "../ui/format.ts";
import { Notice } from "../ui/states.tsx";
import { Mono } from "../ui/values.tsx";
import { AgentLink } from "./names.tsx";

const MOST_SHOWN = 3;

/**
 * Today's warnings, since the counts start again at midnight UTC. The organization's come first, so that agents' own do
 * not push them out.
 */
async function readWarnings({ audit }: AgentIdPClient): Promise<AuditEvent[]> {
  const fromDate = new Date(new Date().setUTCHours(0, 0, 0, 0)).toISOString();
  const { data } = await audit.query({ action: "quota.warning", fromDate, limit: 100 });
  return data.toSorted((a, b) => Number(a.agentId !== null) - Number(b.agentId !== null));
}

function Warning({ event: { agentId, metadata } }: { event: AuditEvent }): ReactNode {
  const id = String(metadata.topAgentId);
  const agent = (
    <>
      <AgentLink id={id} /> (<Mono>{id}</Mono>)
    </>
  );
  const counted = metadata.limitName === "maxTokensPerDay" ? "tokens" : "calls";
  const use = `${formatNumber(Number(metadata.current))} of its ${formatNumber(Number(metadata.limit))} ${counted} for today`;
  if (agentId !== null)
    return (
      <p>
        {agent} reached {use}.
      </p>
    );
  return (
    <p>
      The organization reached {use}. {agent} had used the most.
    </p>
  );
}

/** Tells an admin which daily limits are running out, and through whom. */
export function QuotaWarnings(): ReactNode {
  const { can } = useSession();
  const enabled = can("org:admin") && can("audit:read");
  const { data = [] } = useApi(["quota-warnings"], readWarnings, { enabled, staleTime: 300_000 });
  if (data.length === 0) return null;
  return (
    <div className="mb-5">
      <Notice tone="warn">
        {data.slice(0, MOST_SHOWN).map((event) => (
          <Warning key={event.eventId} event={event} />
        ))}
        {data.length > MOST_SHOWN && (
          <Link href="/audit?action=quota.warning" className="link">
            See all warnings
          </Link>
        )}
      </Notice>
    </div>
  );
}
