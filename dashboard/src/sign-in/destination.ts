// Where to go after signing in. It never comes from a URL's parameters, so no link can make this an open redirect.
import { pinTab, rememberOrganization } from "./remembered.ts";
import { issuerPath } from "./requests.ts";

const STORAGE_KEY = "agentidp.destination";
const DASHBOARD = "/dashboard";

const isSignInPage = (path: string): boolean => /^\/o\/[^/]+\/(?:sign-in|sso)(?:\/|$)/.test(path);

/** A sign-in that leaves this page then comes back to it, or to this address. */
export function rememberDestination(address = location.pathname + location.search + location.hash): void {
  if (!isSignInPage(location.pathname)) sessionStorage.setItem(STORAGE_KEY, address);
}

export const forgetDestination = (): void => sessionStorage.removeItem(STORAGE_KEY);

function takeDestination(organizationId: string): string {
  const url = URL.parse(sessionStorage.getItem(STORAGE_KEY) ?? DASHBOARD, location.origin);
  forgetDestination();
  if (url?.origin !== location.origin) return DASHBOARD;
  const isAllowed = [DASHBOARD, issuerPath(organizationId)].some((root) => `${url.pathname}/`.startsWith(`${root}/`));
  return isAllowed ? url.pathname + url.search + url.hash : DASHBOARD;
}

/** It replaces the present page in the history, so that Back does not lead to a spent link. */
export function goToDestination(organizationId: string, personId: string): void {
  pinTab({ organizationId, personId });
  rememberOrganization(organizationId);
  location.replace(takeDestination(organizationId));
}

/** The query with which a provider sent the browser back. It has a code, so it leaves the address bar and the history. */
export function takeCallbackQuery(): string {
  const { search, pathname } = location;
  history.replaceState(null, "", pathname);
  return search;
}
