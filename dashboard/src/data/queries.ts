import { keepPreviousData, QueryCache, QueryClient, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { personParty } from "../../../core/people/parties.ts";
import type { Agent, AgentIdPClient, Listing, OwnOrganization, Person } from "../../../sdk/typescript/src/index.ts";
import { hasCode } from "../sign-in/requests.ts";
import { SESSION_ENDED } from "./person-login.ts";
import { noteRead, noteUnread } from "./quota.ts";
import { currentSession, endSession, isRefusedToken, onLoginChange, type Session, useSession } from "./session.ts";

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
onLoginChange(() => queryClient.clear());

export function noteRefusal(error: unknown): void {
  const session = currentSession();
  if (isRefusedToken(error) && session && !session.person) endSession("ended");
}

/** A read waits for its person to sign in again, since its failure would replace the page and any form on it. */
async function readPatiently<T>({ client, person }: Session, read: (client: AgentIdPClient) => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await read(client);
    } catch (error) {
      if (!person || !hasCode(error, SESSION_ENDED)) throw error;
      await person.resumption();
    }
  }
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
  const session = useSession();
  return useQuery({
    queryKey: key,
    queryFn: () => readPatiently(session, read),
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
    new Map(
      (await collect(agents.list({ limit: 100, include: "lastActiveAt" }), 300)).items.map((agent) => [
        agent.agentId,
        agent,
      ]),
    );
  return useApi(["directory"], read, { enabled: can("agents:read"), staleTime: 600_000 }).data;
}

/** Names by `person:{id}`, also of those who were removed. */
export function usePersonNames(): Map<string, string> | undefined {
  const enabled = useSession().can("audit:read", "access:approve", "org:admin");
  async function read({ people }: AgentIdPClient): Promise<Map<string, string>> {
    const { items } = await collect(people.names({ limit: 100 }), 1_000);
    return new Map(items.map(({ personId, name }) => [personParty(personId), name]));
  }
  return useApi(["person-names"], read, { enabled, staleTime: 600_000 }).data;
}

export function useOrganization(): OwnOrganization | undefined {
  return useApi(["organization"], ({ organizations }) => organizations.own(), { staleTime: 600_000 }).data;
}

/** It reads nothing for an agent. */
export function useMe(): UseQueryResult<Person> {
  const { person, scopes } = useSession();
  // A token with other scopes means that the role has changed.
  return useApi(["me", scopes], ({ me }) => me.get(), { enabled: person !== undefined, keepsPrevious: true });
}
