import { BUILT_IN_SCOPES } from "../tokens/scopes.ts";

/** Each can do all that those before it can. */
export const ROLES = ["member", "auditor", "approver", "admin"] as const;
export type Role = (typeof ROLES)[number];

export const PERSON_STATUSES = ["active", "suspended", "removed"] as const;

/** The scopes of a person's token for this API. The policy decides by them, as it does for an agent. */
export const ROLE_SCOPES: Record<Role, string[]> = {
  member: [],
  auditor: ["agents:read", "audit:read"],
  approver: ["agents:read", "audit:read", "access:approve"],
  admin: [...BUILT_IN_SCOPES],
};

export interface PersonAccess {
  role: Role;
  /** The resources' scopes that the person may hand to an agent or a client. */
  scopes: string[];
}

/** What each group at the company's provider gives to its members. */
export type GroupAccess = Record<string, Partial<PersonAccess>>;

/** Groups only ever add to what an admin gave, so a mistake in them cannot take an invited admin's role. */
export function accessOf(
  person: PersonAccess & { groups: string[]; ssoIssuer: string | null },
  sso: { issuer: string; groups: GroupAccess } | undefined,
): PersonAccess {
  const groups = sso?.issuer === person.ssoIssuer ? Object.entries(sso.groups) : [];
  const sources = [person, ...groups.filter(([name]) => person.groups.includes(name)).map(([, given]) => given)];
  return {
    role: ROLES.findLast((role) => sources.some((source) => source.role === role)) ?? person.role,
    scopes: [...new Set(sources.flatMap(({ scopes = [] }) => scopes))],
  };
}

export function losesAccess(before: PersonAccess, after: PersonAccess): boolean {
  return (
    ROLES.indexOf(after.role) < ROLES.indexOf(before.role) ||
    before.scopes.some((scope) => !after.scopes.includes(scope))
  );
}

/** The person's groups, less those that give more than they are to have. Their next company sign-in brings those back. */
export function groupsWithin(
  groups: string[],
  given: GroupAccess | undefined,
  { role = "admin", scopes }: { role?: Role | undefined; scopes?: string[] | undefined },
): string[] {
  return groups.filter((name) => {
    const group = given?.[name];
    const givesOtherScope = scopes !== undefined && group?.scopes?.some((scope) => !scopes.includes(scope));
    return !givesOtherScope && ROLES.indexOf(group?.role ?? "member") <= ROLES.indexOf(role);
  });
}
