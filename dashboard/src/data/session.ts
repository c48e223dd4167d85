// Who this tab is signed in as: a person, through the browser's session, or an agent, with one token.
import { decodeJwt } from "jose/jwt/decode";
import { createContext, useContext, useEffect } from "react";
import { personParty } from "../../../core/people/parties.ts";
import { type AgentIdPClient, AgentIdPError, type ClientOptions } from "../../../sdk/typescript/src/index.ts";
import { forgetDestination } from "../sign-in/destination.ts";
import { endBrowserSession } from "../sign-in/flows.ts";
import { lastOrganization, pinTab, readPin, unpinTab } from "../sign-in/remembered.ts";
import { requestSessionToken } from "../sign-in/requests.ts";
import { newClient } from "./client.ts";
import { PersonLogin, RENEWAL_MARGIN_MS } from "./person-login.ts";
import { Store, useStore } from "./store.ts";

export { newClient };

const AGENT_TOKEN = "agentidp.token";

export interface Session {
  token: string;
  /** An agent's id, or `person:{id}`. */
  partyId: string;
  organizationId: string;
  /** Of the token. */
  expiresAt: number;
  scopes: string[];
  /** The same object for as long as the login lasts, whatever its token. */
  client: AgentIdPClient;
  /** For another client of the same login. */
  clientOptions: Partial<ClientOptions>;
  /** Undefined for an agent. */
  person?: PersonLogin;
  /** Whether the token has any of these scopes. */
  can: (...scopes: string[]) => boolean;
}

export const publicClient = newClient();

function holding(scopes: string[]): Pick<Session, "scopes" | "can"> {
  return { scopes, can: (...wanted) => wanted.some((scope) => scopes.includes(scope)) };
}

function agentSession(token: string | null): Session | undefined {
  if (token === null) return undefined;
  try {
    const claims = decodeJwt<{ client_id: string; organization_id: string; scope: string; exp: number }>(token);
    return {
      token,
      partyId: claims.client_id,
      organizationId: claims.organization_id,
      expiresAt: claims.exp * 1000,
      client: newClient({ accessToken: token }),
      clientOptions: { accessToken: token },
      ...holding(claims.scope.split(" ")),
    };
  } catch {
    return undefined;
  }
}

/** "ended" is an agent's token that expired or was revoked. A pin means that a person has signed in here since. */
export const sessionStore = new Store<Session | "ended" | undefined>(
  readPin() ? undefined : agentSession(sessionStorage.getItem(AGENT_TOKEN)),
);

export function currentSession(): Session | undefined {
  const session = sessionStore.get();
  return session === "ended" ? undefined : session;
}

/** For a sign-in or a sign-out, and not for a renewed token. */
export function onLoginChange(listener: () => void): void {
  let last = currentSession()?.client;
  sessionStore.subscribe(() => {
    if (currentSession()?.client === last) return;
    last = currentSession()?.client;
    listener();
  });
}

function startPersonSession(person: PersonLogin): void {
  const { organizationId, personId } = person.pin;
  const clientOptions = { accessToken: person.token.get().accessToken, fetch: person.fetch };
  const fixed = {
    person,
    organizationId,
    partyId: personParty(personId),
    client: newClient(clientOptions),
    clientOptions,
  };
  function publish(): void {
    const { accessToken, expiresAt, scopes } = person.token.get();
    sessionStore.set({ ...fixed, token: accessToken, expiresAt, ...holding(scopes) });
  }
  person.token.subscribe(() => currentSession()?.person === person && publish());
  sessionStorage.removeItem(AGENT_TOKEN);
  forgetDestination();
  pinTab(person.pin);
  publish();
}

/** The one that this tab is pinned to, or else the one last signed in to in this browser. */
export const expectedOrganization = (): string | undefined => readPin()?.organizationId ?? lastOrganization();

/** Takes up the browser's session, unless it is another person's than the one that this tab is pinned to. */
export async function resumeSession(organizationId = expectedOrganization()): Promise<"resumed" | "none" | "replaced"> {
  const token = organizationId && !currentSession() && (await requestSessionToken(organizationId));
  if (currentSession()) return "resumed";
  if (!token) return "none";
  if ((readPin() ?? token).personId !== token.personId) return "replaced";
  startPersonSession(new PersonLogin(organizationId, token));
  return "resumed";
}

/** The secret is used for this one request, and kept nowhere. */
export async function signInAsAgent(clientId: string, clientSecret: string): Promise<void> {
  const { accessToken } = await newClient({ clientId, clientSecret }).tokens.get();
  unpinTab();
  forgetDestination();
  sessionStorage.setItem(AGENT_TOKEN, accessToken);
  sessionStore.set(agentSession(accessToken));
}

/** In this tab only. */
export function endSession(how?: "ended"): void {
  unpinTab();
  sessionStorage.removeItem(AGENT_TOKEN);
  sessionStore.set(how);
}

/**
 * Gives false if the server could not be told. An agent's token is forgotten either way. A person stays signed in,
 * since only the server can remove the cookie.
 */
export async function signOut({ client, token, person, organizationId }: Session): Promise<boolean> {
  const ending = person ? endBrowserSession(organizationId) : client.tokens.revoke(token);
  const hasEnded = await ending.then(() => true, isRefusedToken);
  if (!person) endSession();
  // The pin stays, or the tab would fall into a session that the browser has in another organization.
  else if (hasEnded) sessionStore.set(undefined);
  return hasEnded;
}

export function isRefusedToken(error: unknown): boolean {
  return error instanceof AgentIdPError && error.code === "UNAUTHORIZED";
}

/** For the portal, which reads `token` itself, so a person's is renewed by the clock while that page is open. */
export function useOptionalSession(): Session | undefined {
  const stored = useStore(sessionStore);
  const session = stored === "ended" ? undefined : stored;
  useEffect(() => {
    if (readPin()) resumeSession().catch(() => undefined);
  }, []);
  useEffect(() => {
    if (!session?.person) return;
    const { person, expiresAt } = session;
    // A session's last tokens are short, and would otherwise be renewed without a pause.
    const wait = expiresAt - Date.now() - RENEWAL_MARGIN_MS;
    const timer = setTimeout(() => void person.recheck(), expiresAt < Date.now() ? 0 : Math.max(wait, 20_000));
    return () => clearTimeout(timer);
  }, [session]);
  return session;
}

export const SessionContext = createContext<Session | undefined>(undefined);

/** Inside the console, which is shown only with a session. */
export function useSession(): Session {
  return useContext(SessionContext) as Session;
}
