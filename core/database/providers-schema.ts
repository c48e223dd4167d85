import { bigint, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { AUTH_METHODS, PRESET_NAMES } from "../providers/presets.ts";
import { instant, safeInteger } from "./column-types.ts";

export const providers = pgTable("providers", {
  providerId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  revision: uuid().notNull(),
  name: text().notNull(),
  identifier: text().notNull(),
  identifierKey: text().notNull(),
  preset: text({ enum: PRESET_NAMES }),
  authorizationEndpoint: text().notNull(),
  tokenEndpoint: text().notNull(),
  revocationEndpoint: text(),
  issuer: text(),
  clientId: text().notNull(),
  sealedClientSecret: text(),
  tokenEndpointAuthMethod: text({ enum: AUTH_METHODS }).notNull(),
  scopes: text().array().notNull(),
  agentIds: uuid().array().notNull(),
  createdAt: timestamp(instant).notNull(),
  updatedAt: timestamp(instant).notNull(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});

export const accountHolders = pgTable("account_holders", {
  organizationId: uuid().primaryKey(),
  resealedUnder: text(),
});

export type ProviderRow = Omit<typeof providers.$inferSelect, "position">;

/** What an organization's object keeps of a provider. It is stored: add optional fields only. */
export type ProviderRecord = Omit<ProviderRow, "organizationId" | "createdAt" | "updatedAt">;

export type ProviderEffect =
  { type: "provider"; record: ProviderRecord } | { type: "provider-removed"; providerId: string };

export function providerEffect(row: ProviderRow & { position?: number }): ProviderEffect {
  const { organizationId, createdAt, updatedAt, position, ...record } = row;
  return { type: "provider", record };
}
