import { and, eq } from "drizzle-orm";
import { describeChanges, HIDDEN } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import { seal } from "../../../core/crypto/sealing.ts";
import type { Database } from "../../../core/database/client.ts";
import { accountHolders, providerEffect, providers } from "../../../core/database/providers-schema.ts";
import type { ProviderRow } from "../../../core/database/providers-schema.ts";
import { resources } from "../../../core/database/schema.ts";
import { providerOwner } from "../../../core/database/sealed-columns.ts";
import { ApiError, invalidField, notFound } from "../../../core/errors.ts";
import { urlProblem } from "../../../core/outbound.ts";
import { presetAt, PRESETS } from "../../../core/providers/presets.ts";
import { isOurIssuer } from "../../../core/tokens/issuers.ts";
import { checkAgentIds } from "../../agents/registry/index.ts";
import { identifier } from "../../oauth/resources/index.ts";
import { changedFields, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import type { NewProvider, ProviderChanges } from "./schemas.ts";

const MOST_PROVIDERS = 50;
const ENDPOINTS = ["authorizationEndpoint", "tokenEndpoint", "revocationEndpoint"] as const;

const originOf = (url: string | null | undefined): string | undefined => (url ? new URL(url).origin : undefined);

export async function loadProvider(db: Database, organizationId: string, providerId: string): Promise<ProviderRow> {
  const [row] = await db
    .select()
    .from(providers)
    .where(and(eq(providers.organizationId, organizationId), eq(providers.providerId, providerId)));
  if (!row) throw notFound("provider");
  return row;
}

export function checkEndpoints(config: Config, fields: ProviderChanges): void {
  for (const field of ENDPOINTS) {
    const problem = fields[field] && urlProblem(config, fields[field]);
    if (problem) throw invalidField(field, problem);
  }
}

function required<T>(field: string, value: T | undefined): T {
  if (value === undefined) throw invalidField(field, "is required without a preset");
  return value;
}

/** The whole of a new provider. */
export async function fillProvider(config: Config, organizationId: string, body: NewProvider): Promise<ProviderRow> {
  const { clientId, scopes, agentIds, issuer = null } = body;
  const presetName = body.preset ?? presetAt(body.authorizationEndpoint) ?? null;
  const preset = presetName ? PRESETS[presetName] : undefined;
  const named = required("identifier", body.identifier ?? (preset && identifier.parse(preset.identifier)));
  if (isOurIssuer(config, named.identifier)) throw invalidField("identifier", "cannot be the issuer's");
  const tokenEndpoint = required("tokenEndpoint", body.tokenEndpoint ?? preset?.tokenEndpoint);
  // The tokens of a company's own GitHub must not be sent to github.com.
  const vendorsRevocation = originOf(tokenEndpoint) === originOf(preset?.tokenEndpoint) && preset?.revocationEndpoint;
  const [providerId, now] = [crypto.randomUUID(), new Date()];
  return {
    ...{ providerId, organizationId, revision: crypto.randomUUID(), ...named, preset: presetName, tokenEndpoint },
    ...{ issuer, clientId, scopes, agentIds, createdAt: now, updatedAt: now },
    name: required("name", body.name ?? preset?.name),
    authorizationEndpoint: required(
      "authorizationEndpoint",
      body.authorizationEndpoint ?? preset?.authorizationEndpoint,
    ),
    revocationEndpoint: body.revocationEndpoint === undefined ? vendorsRevocation || null : body.revocationEndpoint,
    tokenEndpointAuthMethod: body.tokenEndpointAuthMethod ?? (preset ? "client_secret_post" : "client_secret_basic"),
    sealedClientSecret: await seal(config, providerOwner(providerId), body.clientSecret),
  };
}

export async function planProvider(db: Database, row: ProviderRow): Promise<Writes> {
  const { organizationId, providerId, identifierKey, authorizationEndpoint, tokenEndpoint, scopes, agentIds } = row;
  const sameIdentifier = and(eq(resources.organizationId, organizationId), eq(resources.identifierKey, identifierKey));
  const [count, clashes] = await Promise.all([
    db.$count(providers, eq(providers.organizationId, organizationId)),
    db.$count(resources, sameIdentifier),
    checkAgentIds(db, organizationId, "agentIds", agentIds),
  ]);
  if (clashes > 0)
    throw new ApiError(409, "RESOURCE_ALREADY_EXISTS", "The organization has a resource with this identifier");
  if (count >= MOST_PROVIDERS)
    throw new ApiError(409, "TOO_MANY_PROVIDERS", `An organization may have ${MOST_PROVIDERS} providers`);
  const metadata = { providerId, identifier: row.identifier, authorizationEndpoint, tokenEndpoint, scopes, agentIds };
  return {
    statements: [
      db.insert(providers).values(row),
      db.insert(accountHolders).values({ organizationId }).onConflictDoNothing(),
    ],
    effects: [providerEffect(row)],
    events: [{ action: "provider.created", agentId: null, metadata }],
  };
}

/** A secret or a token must never be sent to another origin than those that it was given for. */
function withoutStrays(before: ProviderRow, given: Omit<ProviderChanges, "clientSecret">): Partial<ProviderRow> {
  const known = [before.tokenEndpoint, before.revocationEndpoint].map(originOf);
  const isNew = (url: string | null | undefined): boolean => Boolean(url) && !known.includes(originOf(url));
  return {
    ...(isNew(given.tokenEndpoint) && { revocationEndpoint: null }),
    ...((isNew(given.tokenEndpoint) || isNew(given.revocationEndpoint)) && { sealedClientSecret: null }),
    ...(given as Partial<ProviderRow>),
  };
}

export async function planProviderUpdate(
  config: Config,
  db: Database,
  before: ProviderRow,
  { clientSecret, ...given }: ProviderChanges,
): Promise<Writes & { result: ProviderRow }> {
  const { organizationId, providerId } = before;
  await checkAgentIds(db, organizationId, "agentIds", given.agentIds);
  const changes = withoutStrays(before, given);
  if (clientSecret) changes.sealedClientSecret = await seal(config, providerOwner(providerId), clientSecret);
  const changed = changedFields(before, changes);
  if (changed.length === 0) return { ...NO_WRITES, result: before };

  const disconnects = [...ENDPOINTS, "clientId" as const].some((field) => changed.includes(field));
  Object.assign(changes, { updatedAt: new Date() }, disconnects && { revision: crypto.randomUUID() });
  const after = { ...before, ...changes };
  const fields = changed.map((field) => (field === "sealedClientSecret" ? "clientSecret" : field));
  const forEvent = (row: ProviderRow): Omit<ProviderRow, "sealedClientSecret"> & { clientSecret: string | null } => ({
    ...row,
    clientSecret: row.sealedClientSecret && HIDDEN,
  });
  const metadata = {
    ...{ providerId, identifier: before.identifier, fields, accountsDisconnected: disconnects },
    changes: describeChanges(forEvent(before), forEvent(after), fields),
  };
  return {
    statements: [db.update(providers).set(changes).where(eq(providers.providerId, providerId))],
    effects: [providerEffect(after)],
    events: [{ action: "provider.updated", agentId: null, metadata }],
    result: after,
  };
}

export function planProviderRemoval(db: Database, row: ProviderRow): Writes {
  const { providerId } = row;
  return {
    statements: [db.delete(providers).where(eq(providers.providerId, providerId))],
    effects: [{ type: "provider-removed", providerId }],
    events: [{ action: "provider.deleted", agentId: null, metadata: { providerId, identifier: row.identifier } }],
  };
}
