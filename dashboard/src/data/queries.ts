import { keepPreviousData, QueryCache, QueryClient, useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { Agent, AgentIdPClient, Listing } from "../../../sdk/typescript/src/index.ts";
import { noteRead, noteUnread } from "./quota.ts";
import { endSession, isRefusedToken, sessionStore, useSession } from "./session.ts";

/** Nothing polls, since each call counts toward the organization's quota. A page reads again on being returned to. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { staleTime: 60_000, retry: false, networkMode: "always" },
    mutations: { networkMode: "always", gcTime: 0 },
  },
  queryCache: new QueryCache({
    onError(error, query) {
      noteRefusal(error);
      noteUnread(error, query);
    },
    onSuccess: (_, query) => noteRead(query),
  }),
});

// One login must never see what another has read.
sessionStore.subscribe(() => queryClient.clear());

export function noteRefusal(error: unknown): void {
  if (isRefusedToken(error) && typeof sessionStore.get() === "object") endSession("ended");
}

interface ReadOptions {
  enabled?: boolean;
  staleTime?: number;
  /** For a list: keeps showing the last page while the next one loads. */
  keepsPrevious?: boolean;
}

export function useApi<T>(
  key: unknown[],
  read: (client: AgentIdPClient) => Promise<T>,
  { keepsPrevious, ...options }: ReadOptions = {},
): UseQueryResult<T> {
  const { client } = useSession();
  return useQuery({
    queryKey: key,
    queryFn: () => read(client),
    ...(keepsPrevious && { placeholderData: keepPreviousData }),
    ...options,
  });
}

export interface Collected<T> {
  items: T[];
  total: number;
}

export async function collect<T>(listing: Listing<T>, most: number): Promise<Collected<T>> {
  const items: T[] = [];
  for await (const item of listing) if (items.push(item) >= most) break;
  return { items, total: Math.max(items.length, (await listing).total) };
}

/** The newest agents, to put names to ids. Older ones are shown by their id. */
export function useAgentDirectory(): Map<string, Agent> | undefined {
  const { can } = useSession();
  const read = async ({ agents }: AgentIdPClient): Promise<Map<string, Agent>> =>
    new Map((await collect(agents.list({ limit: 100 }), 300)).items.map((agent) => [agent.agentId, agent]));
  return useApi(["directory"], read, { enabled: can("agents:read"), staleTime: 600_000 }).data;
}
