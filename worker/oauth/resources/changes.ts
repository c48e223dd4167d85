import { and, arrayContains, eq } from "drizzle-orm";
import { describeChanges } from "../../../core/audit/changes.ts";
import type { Database } from "../../../core/database/client.ts";
import { resourceEffect } from "../../../core/database/object-records.ts";
import { resourceIdentifiers, resources, type ResourceRow } from "../../../core/database/schema.ts";
import { notFound, invalidField } from "../../../core/errors.ts";
import { changedFields, combine, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import { checkNoProvider, checkReferences } from "./references.ts";
import type { NewResource, ResourceChanges } from "./schemas.ts";

export async function loadResource(db: Database, organizationId: string, resourceId: string): Promise<ResourceRow> {
  const [row] = await db
    .select()
    .from(resources)
    .where(and(eq(resources.organizationId, organizationId), eq(resources.resourceId, resourceId)));
  if (!row) throw notFound("resource");
  return row;
}

/** A misspelt scope's description would never be shown. */
function checkDescriptions(scopes: string[], descriptions: Record<string, string> = {}): void {
  const stray = Object.keys(descriptions).find((scope) => !scopes.includes(scope));
  if (stray !== undefined) throw invalidField("scopeDescriptions", `has ${stray}, which is not among the scopes`);
}

export async function planResource(
  db: Database,
  organizationId: string,
  given: NewResource,
): Promise<Writes & { result: ResourceRow }> {
  const fields = await checkReferences(db, { organizationId, ...given.identifier, agentId: null, scopes: [] }, given);
  checkDescriptions(fields.scopes, fields.scopeDescriptions);
  await checkNoProvider(db, organizationId, fields.identifier.identifierKey);
  const owner = (await findOwner(db, fields.identifier.identifierKey)) ?? organizationId;
  const now = new Date();
  const row: ResourceRow = {
    ...fields,
    ...fields.identifier,
    resourceId: crypto.randomUUID(),
    organizationId,
    hasSharedIssuer: owner === organizationId,
    createdAt: now,
    updatedAt: now,
  };
  const { resourceId, identifier, identifierKey, scopes, agentId: runBy, mayCall } = row;
  const claim = db.insert(resourceIdentifiers).values({ identifierKey, organizationId }).onConflictDoNothing();
  return {
    // If another organization has claimed it since it was read, the second statement fails on its foreign key.
    statements: [...(row.hasSharedIssuer ? [claim] : []), db.insert(resources).values(row)],
    effects: [resourceEffect(row)],
    events: [
      {
        action: "resource.created",
        agentId: null,
        metadata: { resourceId, identifier, scopes, ...(runBy && { targetAgentId: runBy, mayCall }) },
      },
    ],
    result: row,
  };
}

export function planResourceUpdate(
  db: Database,
  before: ResourceRow,
  given: ResourceChanges,
): Writes & { result: ResourceRow } {
  const scopes = given.scopes ?? before.scopes;
  checkDescriptions(scopes, given.scopeDescriptions);
  const descriptionsLeft = Object.entries(before.scopeDescriptions).filter(([scope]) => scopes.includes(scope));
  const changes = { ...given, scopeDescriptions: given.scopeDescriptions ?? Object.fromEntries(descriptionsLeft) };
  const fields = changedFields(before, changes);
  if (fields.length === 0) return { ...NO_WRITES, result: before };

  const { resourceId, identifier } = before;
  const updatedAt = new Date();
  const after = { ...before, ...changes, updatedAt };
  const isStricter =
    (["scopes", "mayCall", "authorizationDetailsTypes"] as const).some((list) =>
      before[list].some((entry) => !after[list].includes(entry)),
    ) ||
    (before.agentId !== null && after.agentId !== before.agentId) ||
    (after.requireDpop && !before.requireDpop) ||
    (after.requireProvenActor && !before.requireProvenActor);
  return {
    statements: [
      db
        .update(resources)
        .set({ ...changes, updatedAt })
        .where(eq(resources.resourceId, resourceId)),
    ],
    effects: [resourceEffect(after), ...(isStricter ? [{ type: "resource-tokens-ended", identifier } as const] : [])],
    events: [
      {
        action: "resource.updated",
        agentId: null,
        metadata: {
          resourceId,
          identifier,
          fields,
          scopes: after.scopes,
          tokensRevoked: isStricter,
          changes: describeChanges(before, after, fields),
        },
      },
    ],
    result: after,
  };
}

/** It also leaves others' `mayCall`, or whatever is next registered under its identifier would be callable. */
export async function planResourceRemoval(db: Database, resource: ResourceRow): Promise<Writes> {
  const { organizationId, resourceId, identifier, identifierKey } = resource;
  const callers = await db
    .select()
    .from(resources)
    .where(and(eq(resources.organizationId, organizationId), arrayContains(resources.mayCall, [identifier])));
  const updates = callers.map((caller) =>
    planResourceUpdate(db, caller, { mayCall: caller.mayCall.filter((each) => each !== identifier) }),
  );
  return combine(...updates, {
    statements: [db.delete(resources).where(eq(resources.resourceId, resourceId))],
    effects: [
      { type: "resource-removed", identifierKey },
      { type: "resource-tokens-ended", identifier },
    ],
    events: [{ action: "resource.deleted", agentId: null, metadata: { resourceId, identifier } }],
  });
}

export async function findOwner(db: Database, identifierKey: string): Promise<string | undefined> {
  const [claim] = await db
    .select()
    .from(resourceIdentifiers)
    .where(eq(resourceIdentifiers.identifierKey, identifierKey));
  return claim?.organizationId;
}

/** The resource goes too, if there still is one. */
export async function planRelease(db: Database, organizationId: string, identifierKey: string): Promise<Writes> {
  if ((await findOwner(db, identifierKey)) !== organizationId) throw notFound("resource");
  const [resource] = await db
    .select()
    .from(resources)
    .where(
      and(
        eq(resources.organizationId, organizationId),
        eq(resources.identifierKey, identifierKey),
        eq(resources.hasSharedIssuer, true),
      ),
    );
  return combine(resource ? await planResourceRemoval(db, resource) : NO_WRITES, {
    statements: [db.delete(resourceIdentifiers).where(eq(resourceIdentifiers.identifierKey, identifierKey))],
    effects: [],
    events: [{ action: "resource.released", agentId: null, metadata: { identifier: identifierKey } }],
  });
}
