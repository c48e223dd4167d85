// Whose dashboard a tab shows. These are only ids: the proof is in a cookie that no script can read.
const LAST_ORGANIZATION = "agentidp.organization";
const PIN = "agentidp.person";

export interface Pin {
  organizationId: string;
  personId: string;
}

export const lastOrganization = (): string | undefined => localStorage.getItem(LAST_ORGANIZATION) ?? undefined;

export const rememberOrganization = (id: string): void => localStorage.setItem(LAST_ORGANIZATION, id);

export function readPin(): Pin | undefined {
  const [organizationId, personId] = sessionStorage.getItem(PIN)?.split(" ") ?? [];
  return organizationId && personId ? { organizationId, personId } : undefined;
}

/** A pinned tab stays this person's, whoever signs in elsewhere in the browser. */
export function pinTab({ organizationId, personId }: Pin): void {
  sessionStorage.setItem(PIN, `${organizationId} ${personId}`);
}

export const unpinTab = (): void => sessionStorage.removeItem(PIN);
