import { and, eq, ne, sql } from "drizzle-orm";
import { describeChanges } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import type { Database } from "../../../core/database/client.ts";
import { personEffect, personRecord, type SignInLinkRecord } from "../../../core/database/people-records.ts";
import { people, ssoSettings, type PersonRow, type SsoRow } from "../../../core/database/people-schema.ts";
import { ApiError, notFound } from "../../../core/errors.ts";
import { newPersonId } from "../../../core/ids.ts";
import { personParty } from "../../../core/people/parties.ts";
import { accessOf, losesAccess } from "../../../core/people/roles.ts";
import type { Person } from "../../../durable-objects/organization/index.ts";
import { changedFields, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import { newLink } from "./links.ts";
import { presentPerson, type InvitedPerson, type NewPerson } from "./schemas.ts";

/** The organization's object holds them all. Those who were removed count too, since their rows stay. */
const MOST_PEOPLE = 10_000;
/** Lower, so that a provider which lets people join without end leaves room for invitations. */
const MOST_BY_JOINING = 9_000;

export async function loadPerson(db: Database, organizationId: string, personId: string): Promise<PersonRow> {
  const [row] = await db
    .select()
    .from(people)
    .where(and(eq(people.organizationId, organizationId), eq(people.personId, personId), ne(people.status, "removed")));
  if (!row) throw notFound("person");
  return row;
}

export async function loadSso(db: Database, organizationId: string): Promise<SsoRow | undefined> {
  return (await db.select().from(ssoSettings).where(eq(ssoSettings.organizationId, organizationId)))[0];
}

export async function checkRoomForPerson(db: Database, organizationId: string, isJoining = false): Promise<void> {
  const most = isJoining ? MOST_BY_JOINING : MOST_PEOPLE;
  if ((await db.$count(people, eq(people.organizationId, organizationId))) < most) return;
  const advice = isJoining ? ". Beyond that, an admin must invite them" : "";
  throw new ApiError(409, "TOO_MANY_PEOPLE", `An organization may have ${most} people${advice}`);
}

/** Only for an invitation. Someone who joins through the company's provider may share another's email. */
export async function checkEmailIsFree(db: Database, organizationId: string, email: string): Promise<void> {
  const same = and(
    eq(people.organizationId, organizationId),
    ne(people.status, "removed"),
    sql`lower(${people.email}) = lower(${email})`,
  );
  if ((await db.$count(people, same)) > 0)
    throw new ApiError(409, "PERSON_ALREADY_EXISTS", "A person with this email exists", { details: { email } });
}

export function planPerson(
  db: Database,
  organizationId: string,
  fields: NewPerson & Partial<Pick<PersonRow, "personId" | "ssoIssuer" | "ssoSubject" | "groups">>,
): Writes & { result: PersonRow } {
  const now = new Date();
  const row: PersonRow = {
    ...{ personId: newPersonId(organizationId), ssoIssuer: null, ssoSubject: null, groups: [] },
    ...fields,
    ...{ organizationId, name: fields.name ?? null, scopes: fields.scopes ?? [], status: "active" },
    ...{ lastSignedInAt: null, createdAt: now, updatedAt: now },
  };
  const { personId, email, name, role, scopes, ssoIssuer, groups } = row;
  const metadata = { email, name, role, scopes, ...(ssoIssuer !== null && { joinedThrough: ssoIssuer, groups }) };
  return {
    statements: [db.insert(people).values(row)],
    effects: [personEffect(row)],
    events: [{ action: "person.created", agentId: personParty(personId), metadata }],
    result: row,
  };
}

/** The link is part of the change, so no one is ever invited without one. */
export function planInvitation(
  config: Config,
  db: Database,
  organizationId: string,
  fields: NewPerson,
  kind: SignInLinkRecord["kind"] = "invitation",
): Writes & { result: InvitedPerson } {
  const { result: row, ...writes } = planPerson(db, organizationId, fields);
  const { record, shown } = newLink(config, organizationId, row.personId);
  return {
    ...writes,
    effects: [...writes.effects, { type: "sign-in-link", record: { ...record, kind } }],
    result: { ...presentPerson({ ...personRecord(row), access: accessOf(row, undefined) }), ...shown },
  };
}

/** Suspending and removing are stops, which the organization's object makes. */
export type PersonUpdate = Partial<
  Pick<PersonRow, "name" | "role" | "scopes" | "groups" | "ssoIssuer" | "ssoSubject">
> & {
  status?: "active";
};

export function planPersonUpdate(
  db: Database,
  before: PersonRow,
  update: PersonUpdate,
  sso: SsoRow | undefined,
): Writes & { result: Person } {
  const changed = changedFields<PersonRow>(before, update);
  const updatedAt =
    changed.length > 0 ? new Date(Math.max(Date.now(), before.updatedAt.getTime() + 1)) : before.updatedAt;
  const after = { ...before, ...update, updatedAt };
  const result = { ...personRecord(after), access: accessOf(after, sso) };
  if (changed.length === 0) return { ...NO_WRITES, result };

  const party = personParty(before.personId);
  // A field that is only sent back as it is must not be written: a stop may be changing it at this moment.
  const values = Object.fromEntries(changed.map((field) => [field, after[field]]));
  const writes: Writes = {
    statements: [
      db
        .update(people)
        .set({ ...values, updatedAt })
        .where(eq(people.personId, before.personId)),
    ],
    effects: [personEffect(after)],
    events: [],
  };
  const fields = changed.filter((field) => field !== "status");
  if (fields.length > 0) {
    const scopeChanges = fields.includes("scopes") && {
      scopesAdded: after.scopes.filter((scope) => !before.scopes.includes(scope)),
      scopesRemoved: before.scopes.filter((scope) => !after.scopes.includes(scope)),
    };
    const metadata = { fields, ...scopeChanges, changes: describeChanges(before, after, fields) };
    writes.events.push({ action: "person.updated", agentId: party, metadata });
  }
  if (changed.includes("status")) {
    const metadata = { changes: describeChanges(before, after, ["status"]) };
    writes.events.push({ action: "person.reactivated", agentId: party, metadata });
  }
  // Their session goes on, and gets new tokens that hold only what is left.
  if (losesAccess(accessOf(before, sso), result.access))
    writes.effects.push({ type: "agent-tokens-ended", agentId: party });
  return { ...writes, result };
}
