// Each way of starting or ending a session. Those that start one give the person's id.
import type { PasskeyChallenge } from "../../../sdk/typescript/src/index.ts";
import { rememberDestination } from "./destination.ts";
import { signWithPasskey } from "./passkeys.ts";
import { rememberOrganization } from "./remembered.ts";
import { post } from "./requests.ts";
import { announceSessionChange } from "./session-events.ts";

async function startSession(organizationId: string, path: string, proof: object): Promise<string> {
  const { personId } = await post<{ personId: string }>(organizationId, path, proof);
  rememberOrganization(organizationId);
  announceSessionChange(organizationId);
  return personId;
}

export function signInByLink(organizationId: string, link: string): Promise<string> {
  return startSession(organizationId, "sign-in/link", { link });
}

export async function signInByPasskey(organizationId: string): Promise<string> {
  const { options, state } = await post<PasskeyChallenge>(organizationId, "sign-in/passkey/options");
  return startSession(organizationId, "sign-in/passkey", { state, credential: await signWithPasskey(options) });
}

/** It leaves this origin, so call it only for a click on a page that names the provider's host. */
export async function beginCompanySignIn(
  organizationId: string,
  binding: { link?: string; bind?: boolean } = {},
  destination?: string,
): Promise<void> {
  const { url } = await post<{ url: string }>(organizationId, "sign-in/sso", binding);
  rememberDestination(destination);
  location.assign(url);
}

export function finishCompanySignIn(organizationId: string, providerId: string, query: string): Promise<string> {
  return startSession(organizationId, `sso/${encodeURIComponent(providerId)}/callback`, { query });
}

export async function endBrowserSession(organizationId: string): Promise<void> {
  await post(organizationId, "session/end");
  announceSessionChange(organizationId);
}
