// What waits for the signed-in person: actions that agents asked them to approve, and requests for stored secrets.
import type { UseQueryResult } from "@tanstack/react-query";
import type { AccessRequest, AgentIdPClient, Approval } from "../../../../sdk/typescript/src/index.ts";
import { collect, useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";

const UNDECIDED = ["PENDING", "RENEWAL_PENDING", "REQUIRES_TRIAGE"] as const;
const MOST_PER_STATUS = 100;

export interface WaitingSecrets {
  requests: AccessRequest[];
  total: number;
}

export function useWaitingActions(): UseQueryResult<Approval[]> {
  const read = async ({ approvals }: AgentIdPClient): Promise<Approval[]> =>
    (await collect(approvals.list({ limit: 100 }), 1_000)).items;
  return useApi(["approvals"], read, { staleTime: 0 });
}

/** A read of its own, since it needs Postgres and the day's calls, and the actions need neither. */
export function useWaitingSecrets(): UseQueryResult<WaitingSecrets> {
  const decides = useSession().can("access:approve", "org:admin");
  async function read({ accessRequests }: AgentIdPClient): Promise<WaitingSecrets> {
    const lists = (decides ? UNDECIDED : []).map((status) =>
      collect(accessRequests.list({ status, limit: MOST_PER_STATUS }), MOST_PER_STATUS),
    );
    const found = await Promise.all(lists);
    return { requests: found.flatMap(({ items }) => items), total: found.reduce((sum, { total }) => sum + total, 0) };
  }
  return useApi(["waiting-secrets", decides], read, { staleTime: 15_000 });
}

export const addressOf = (organization: string, approval: string): string =>
  `/dashboard/approvals?${new URLSearchParams({ organization, approval })}`;
