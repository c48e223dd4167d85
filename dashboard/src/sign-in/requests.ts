// The routes that use the session's cookie. The SDK leaves them out, since only this origin's pages may call them.
import { decodeJwt } from "jose/jwt/decode";
import { personIdOf } from "../../../core/people/parties.ts";
import { AgentIdPError, type SignInOptions } from "../../../sdk/typescript/src/index.ts";

const TIMEOUT_MS = 30_000;

export interface SessionToken {
  accessToken: string;
  personId: string;
  scopes: string[];
  /** By this browser's clock, which may differ from the server's. */
  expiresAt: number;
}

export const issuerPath = (organizationId: string): string => `/o/${encodeURIComponent(organizationId)}`;

export const hasCode = (error: unknown, code: string): boolean => error instanceof AgentIdPError && error.code === code;

/** `path` is under the organization's issuer. A failure is an `AgentIdPError`, as it is from the SDK. */
export async function post<T>(organizationId: string, path: string, body?: object): Promise<T> {
  const response = await fetch(`${issuerPath(organizationId)}/${path}`, {
    method: "POST",
    signal: AbortSignal.timeout(TIMEOUT_MS),
    ...(body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }),
  }).catch((cause: unknown) => {
    throw new AgentIdPError("NETWORK_ERROR", `Could not reach ${location.origin}`, { cause });
  });
  const answer: unknown = await response.json().catch(() => undefined);
  if (response.status === 204 || (response.ok && answer)) return answer as T;
  const { code, message, details } = (answer ?? {}) as Partial<AgentIdPError>;
  throw new AgentIdPError(code ?? "UNEXPECTED_RESPONSE", message ?? `The server answered ${response.status}`, {
    httpStatus: response.status,
    details,
    requestId: response.headers.get("X-Request-Id") ?? undefined,
  });
}

/** It does not spend the link. */
export function readSignInOptions(organizationId: string, link?: string): Promise<SignInOptions> {
  return post(organizationId, "sign-in/options", { link });
}

/** Undefined if this browser has no session there. */
export async function requestSessionToken(organizationId: string): Promise<SessionToken | undefined> {
  try {
    const answer = await post<{ access_token: string; expires_in: number; scope: string }>(
      organizationId,
      "session/token",
    );
    return {
      accessToken: answer.access_token,
      personId: personIdOf(decodeJwt(answer.access_token).sub ?? "") ?? "",
      scopes: answer.scope.split(" ").filter(Boolean),
      expiresAt: Date.now() + answer.expires_in * 1000,
    };
  } catch (error) {
    if (hasCode(error, "NOT_SIGNED_IN") || hasCode(error, "ORGANIZATION_NOT_FOUND")) return undefined;
    throw error;
  }
}
