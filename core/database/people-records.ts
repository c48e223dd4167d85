// What an organization's object keeps of its people. These shapes are stored: add optional fields only.
import type { PasskeyRow, PersonRow, SsoRow } from "./people-schema.ts";

export interface PersonRecord extends Omit<PersonRow, "organizationId" | "lastSignedInAt" | "createdAt" | "updatedAt"> {
  lastSignedInAt: number | null;
  createdAt: number;
  updatedAt: number;
}

export interface PasskeyRecord extends Omit<PasskeyRow, "organizationId" | "createdAt"> {
  createdAt: number;
  /** These two are in the object alone, so that a sign-in needs no Postgres. */
  counter?: number;
  lastUsedAt?: number;
}

export type SsoRecord = Omit<SsoRow, "organizationId" | "updatedAt">;

export const LINK_KINDS = ["invitation", "recovery", "own", "operator"] as const;

export interface SignInLinkRecord {
  digest: string;
  personId: string;
  kind: (typeof LINK_KINDS)[number];
  /** The session in which the person made it for themselves. It ends with that, or a stolen token would outlast it. */
  madeIn?: { sessionId: string; providerSessionId: string | undefined; signedInAt?: number } | undefined;
  expiresAt: number;
}

export type PeopleEffect =
  | { type: "person"; record: PersonRecord }
  | { type: "passkey"; record: PasskeyRecord }
  | { type: "sign-in-link"; record: SignInLinkRecord }
  | { type: "sso"; record: SsoRecord | null }
  | { type: "sso-secret-resealed"; from: string; to: string };

export function personRecord({
  organizationId,
  lastSignedInAt,
  createdAt,
  updatedAt,
  ...row
}: PersonRow): PersonRecord {
  const times = { createdAt: createdAt.getTime(), updatedAt: updatedAt.getTime() };
  return { ...row, ...times, lastSignedInAt: lastSignedInAt?.getTime() ?? null };
}

export function personEffect(row: PersonRow): PeopleEffect {
  return { type: "person", record: personRecord(row) };
}

export function passkeyEffect({ organizationId, createdAt, ...row }: PasskeyRow): PeopleEffect {
  return { type: "passkey", record: { ...row, createdAt: createdAt.getTime() } };
}

export function ssoEffect({ organizationId, updatedAt, ...record }: SsoRow): PeopleEffect {
  return { type: "sso", record };
}
