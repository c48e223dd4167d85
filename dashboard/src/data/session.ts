import { decodeJwt } from "jose/jwt/decode";
import { createContext, useContext } from "react";
import { type AgentIdPClient, AgentIdPError } from "../../../sdk/typescript/src/index.ts";
import { newClient } from "./client.ts";
import { Store, useStore } from "./store.ts";

const STORAGE_KEY = "agentidp.token";

export interface Session {
  token: string;
  agentId: string;
  organizationId: string;
  expiresAt: number;
  client: AgentIdPClient;
  /** Whether the token has any of these scopes. */
  can: (...scopes: string[]) => boolean;
}

export { newClient };

export const publicClient = newClient();

function sessionOf(token: string | null): Session | undefined {
  try {
    const claims = decodeJwt<{ client_id: string; organization_id: string; scope: string; exp: number }>(token ?? "");
    const held = claims.scope.split(" ");
    return {
      token: token as string,
      agentId: claims.client_id,
      organizationId: claims.organization_id,
      expiresAt: claims.exp * 1000,
      client: newClient({ accessToken: token as string }),
      can: (...scopes) => scopes.some((scope) => held.includes(scope)),
    };
  } catch {
    return undefined;
  }
}

/** "ended" is a session that expired or was revoked. */
export const sessionStore = new Store<Session | "ended" | undefined>(sessionOf(sessionStorage.getItem(STORAGE_KEY)));

/** The secret is used for this one request, and kept nowhere. */
export async function signIn(clientId: string, clientSecret: string): Promise<void> {
  const { accessToken } = await newClient({ clientId, clientSecret }).tokens.get();
  sessionStorage.setItem(STORAGE_KEY, accessToken);
  sessionStore.set(sessionOf(accessToken));
}

export function endSession(how?: "ended"): void {
  sessionStorage.removeItem(STORAGE_KEY);
  sessionStore.set(how);
}

/** Gives false if the token could not be revoked. This browser forgets it either way. */
export async function signOut({ client, token }: Session): Promise<boolean> {
  const isRevoked = await client.tokens.revoke(token).then(() => true, isRefusedToken);
  endSession();
  return isRevoked;
}

export function isRefusedToken(error: unknown): boolean {
  return error instanceof AgentIdPError && error.code === "UNAUTHORIZED";
}

export function useOptionalSession(): Session | undefined {
  const session = useStore(sessionStore);
  return session === "ended" ? undefined : session;
}

export const SessionContext = createContext<Session | undefined>(undefined);

/** Inside the console, which is shown only with a session. */
export function useSession(): Session {
  return useContext(SessionContext) as Session;
}
