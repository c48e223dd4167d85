import * as z from "zod";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, creationTime, email, text, timestamp, uniqueList } from "../../../core/input/fields.ts";
import { expected, removeScopes } from "../../../core/input/preconditions.ts";
import { personFields, linkKind } from "../../../core/people/fields.ts";
import { ROLES } from "../../../core/people/roles.ts";
import { isOnlyBuiltIn } from "../../../core/tokens/scopes.ts";
import type { Person } from "../../../durable-objects/organization/index.ts";
import { pageQuery } from "../../http/paging.ts";

export const role = described(
  z.enum(ROLES),
  "What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can",
  "member",
);

export const resourceScopes = described(
  uniqueList(
    text(128).refine((scope) => !isOnlyBuiltIn(scope), "is a built-in scope, which only the role gives"),
    100,
  ),
  "The resources' scopes that the person may hand to an agent or a client",
  ["files:read"],
);

const status = described(
  z.enum(["active", "suspended"]),
  "Whether the person can sign in. Suspending them ends their sessions, links and tokens",
  "active",
);

export const personToName = z
  .strictObject({
    email: describedAs(personFields.email, email),
    name: describedAs(personFields.name, text(128).optional()),
  })
  .meta({ id: "FirstPerson" });
export type PersonToName = z.output<typeof personToName>;

export const newPerson = z
  .strictObject({ ...personToName.shape, role, scopes: resourceScopes.optional() })
  .meta({ id: "NewPerson" });
export type NewPerson = z.output<typeof newPerson>;

export const personChanges = z
  .strictObject({
    name: describedAs(personFields.name, text(128).nullable()),
    role,
    scopes: resourceScopes,
    status,
    removeScopes,
    expected,
  })
  .partial()
  .meta({ id: "PersonChanges" });
export type PersonChanges = z.output<typeof personChanges>;

export const peopleQuery = pageQuery.extend({
  status: described(status.optional(), "Only the people in this state", "active"),
  role: described(role.optional(), "Only the people with this role", "admin"),
  email: described(text(254).optional(), "Only the person with this whole address, in any case", "ada@example.com"),
});

export const personSchema = z
  .object({
    personId: personFields.personId,
    email: personFields.email,
    name: personFields.name,
    role: described(
      role,
      "What the person may do: the highest of what an admin gave and what their groups give",
      "member",
    ),
    scopes: described(
      z.array(z.string()),
      "The resources' scopes that the person may hand to an agent or a client, including those from their groups",
      ["files:read"],
    ),
    status,
    identity: z
      .object({
        issuer: described(z.string(), "The `iss` of the provider's ID tokens", "https://login.example.com"),
        subject: described(z.string(), "The person's `sub` in those tokens", "248289761001"),
      })
      .nullable()
      .describe("Who they are at the company's provider. It is null until they have signed in there"),
    groups: described(
      z.array(z.string()),
      "Those of their groups that the SSO setting names, as of their last company sign-in",
      ["engineering"],
    ),
    lastSignedInAt: described(
      timestamp.nullable(),
      "When the person last signed in. It is null if they never have",
      EXAMPLE.laterTime,
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
  })
  .meta({ id: "Person" });

const link = {
  signInUrl: described(
    z.string(),
    "The link to give to the person. It is shown only this once, and works once, within a day",
    `${EXAMPLE.ownIssuer}/sign-in#example-link-secret`,
  ),
  signInUrlExpiresAt: described(timestamp, "When the link stops working, if it has not been used", EXAMPLE.laterTime),
};

export const invitedPerson = personSchema.extend(link).meta({ id: "InvitedPerson" });
export type InvitedPerson = z.output<typeof invitedPerson>;

export const signInLinkSchema = z
  .object({ personId: personFields.personId, ...link, kind: linkKind })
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
