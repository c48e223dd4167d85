import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import type { SignInOptions } from "../../../sdk/typescript/src/index.ts";
import { readSignInOptions, requestSessionToken, type SessionToken } from "./requests.ts";
import { onReturnToTab, onSessionChange } from "./session-events.ts";

export function useSignInOptions(organizationId: string, link?: string): UseQueryResult<SignInOptions> {
  return useQuery({
    queryKey: ["sign-in-options", organizationId, link],
    queryFn: () => readSignInOptions(organizationId, link),
    gcTime: 0,
  });
}

/** This browser's session in the organization, or null. It notices a sign-in or a sign-out in any tab. */
export function useBrowserSession(organizationId: string): UseQueryResult<SessionToken | null> {
  const query = useQuery({
    queryKey: ["browser-session", organizationId],
    queryFn: async () => (await requestSessionToken(organizationId)) ?? null,
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const { refetch } = query;
  useEffect(
    () => onSessionChange((changed) => void (changed === organizationId && refetch())),
    [organizationId, refetch],
  );
  useEffect(() => onReturnToTab(() => void refetch({ cancelRefetch: false })), [refetch]);
  return query;
}
