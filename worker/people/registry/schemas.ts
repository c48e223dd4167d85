import * as z from "zod";
import { LINK_KINDS } from "../../../core/database/people-records.ts";
import { email, text, timestamp, uniqueList } from "../../../core/input/fields.ts";
import { expected, removeScopes } from "../../../core/input/preconditions.ts";
import { ROLES } from "../../../core/people/roles.ts";
import { isBuiltInScope } from "../../../core/tokens/scopes.ts";
import type { Person } from "../../../durable-objects/organization/index.ts";
import { pageQuery } from "../../http/paging.ts";

export const role = z.enum(ROLES);

export const resourceScopes = uniqueList(
  text(128).refine((scope) => !isBuiltInScope(scope), "is a built-in scope, which only the role gives"),
  100,
).describe("The resources' scopes that the person may hand to an agent or a client");

const status = z.enum(["active", "suspended"]);

export const personToName = z.strictObject({ email, name: text(128).optional() }).meta({ id: "FirstPerson" });
export type PersonToName = z.output<typeof personToName>;

export const newPerson = z
  .strictObject({ ...personToName.shape, role, scopes: resourceScopes.optional() })
  .meta({ id: "NewPerson" });
export type NewPerson = z.output<typeof newPerson>;

export const personChanges = z
  .strictObject({ name: text(128).nullable(), role, scopes: resourceScopes, status, removeScopes, expected })
  .partial()
  .meta({ id: "PersonChanges" });
export type PersonChanges = z.output<typeof personChanges>;

export const peopleQuery = pageQuery.extend({
  status: status.optional(),
  role: role.optional(),
  email: text(254).optional().describe("The whole address, in any case"),
});

export const personSchema = z
  .object({
    personId: z.guid(),
    email: z.string(),
    name: z.string().nullable(),
    role: role.describe("The highest of what an admin gave and what the person's groups give"),
    scopes: z.array(z.string()),
    status,
    identity: z
      .object({ issuer: z.string(), subject: z.string() })
      .nullable()
      .describe("Who they are at the company's provider, once they have signed in there"),
    groups: z.array(z.string()).describe("Those that the SSO setting names, as of their last company sign-in"),
    lastSignedInAt: timestamp.nullable(),
    createdAt: timestamp,
    updatedAt: timestamp,
  })
  .meta({ id: "Person" });

const link = {
  signInUrl: z.string().describe("Shown only this once. It works once, within a day"),
  signInUrlExpiresAt: timestamp,
};

export const invitedPerson = personSchema.extend(link).meta({ id: "InvitedPerson" });
export type InvitedPerson = z.output<typeof invitedPerson>;

export const signInLinkSchema = z
  .object({ personId: z.guid(), ...link, kind: z.enum(LINK_KINDS) })
  .meta({ id: "SignInLink" });
export type SignInLink = z.output<typeof signInLinkSchema>;

export function presentPerson(person: Person): z.output<typeof personSchema> {
  const { personId, email, name, access, groups, ssoIssuer: issuer, ssoSubject: subject, lastSignedInAt } = person;
  return {
    ...{ personId, email, name, ...access, groups },
    status: person.status === "active" ? "active" : "suspended",
    identity: issuer !== null && subject !== null ? { issuer, subject } : null,
    lastSignedInAt: lastSignedInAt === null ? null : new Date(lastSignedInAt).toISOString(),
    createdAt: new Date(person.createdAt).toISOString(),
    updatedAt: new Date(person.updatedAt).toISOString(),
  };
}
