import { boolean, json, jsonb, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { PERSON_STATUSES, ROLES, type GroupAccess, type PersonAccess } from "../people/roles.ts";
import { instant } from "./column-types.ts";

export const people = pgTable("people", {
  personId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  email: text().notNull(),
  name: text(),
  role: text({ enum: ROLES }).notNull(),
  scopes: text().array().notNull(),
  groups: text().array().notNull(),
  status: text({ enum: PERSON_STATUSES }).notNull(),
  ssoIssuer: text(),
  ssoSubject: text(),
  lastSignedInAt: timestamp(instant),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
});

export const passkeys = pgTable("passkeys", {
  passkeyId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  personId: uuid().notNull(),
  name: text().notNull(),
  credentialId: text().notNull(),
  publicKey: text().notNull(),
  createdAt: timestamp(instant).notNull(),
});

export const ssoSettings = pgTable("sso_settings", {
  organizationId: uuid().primaryKey(),
  revision: uuid().notNull(),
  issuer: text().notNull(),
  authorizationHost: text().notNull(),
  clientId: text().notNull(),
  sealedClientSecret: text().notNull(),
  autoJoin: jsonb().$type<PersonAccess>(),
  groupsClaim: text(),
  groups: json().$type<GroupAccess>().notNull(),
  required: boolean().notNull(),
  updatedAt: timestamp(instant).notNull(),
});

export type PersonRow = typeof people.$inferSelect;
export type PasskeyRow = typeof passkeys.$inferSelect;
export type SsoRow = typeof ssoSettings.$inferSelect;
