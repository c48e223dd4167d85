import { and, eq, inArray, ne } from "drizzle-orm";
import type { Database } from "../../../core/database/client.ts";
import { providers } from "../../../core/database/providers-schema.ts";
import { agents, resources, type ResourceRow } from "../../../core/database/schema.ts";
import { ApiError, invalidField } from "../../../core/errors.ts";
import { identifierKey } from "../../../core/tokens/resource-identifiers.ts";
import { APPROVALS_SCOPE } from "../../../core/tokens/scopes.ts";
import type { ResourceChanges } from "./schemas.ts";

type Before = Pick<ResourceRow, "organizationId" | "identifierKey" | "agentId" | "scopes">;

async function checkAgent(db: Database, organizationId: string, agentId: string): Promise<void> {
  const itself = and(eq(agents.organizationId, organizationId), eq(agents.agentId, agentId));
  if ((await db.$count(agents, and(itself, ne(agents.status, "decommissioned")))) === 0)
    throw invalidField("agentId", "is not an agent of this organization, or is decommissioned");
}

/** Each as its resource spells it, since that is what tokens and grants name. */
async function resolveMayCall(db: Database, before: Before, written: string[]): Promise<string[]> {
  const keys = written.map((each) => identifierKey(each) ?? "");
  if (keys.includes(before.identifierKey)) throw invalidField("mayCall", "must not have the resource itself");
  const found = await db
    .select({ key: resources.identifierKey, identifier: resources.identifier })
    .from(resources)
    .where(and(eq(resources.organizationId, before.organizationId), inArray(resources.identifierKey, keys)));
  const identifiers = keys.map((key, index) => {
    const resource = found.find((each) => each.key === key);
    if (!resource) throw invalidField("mayCall", `has ${written[index]}, which is no resource of this organization`);
    return resource.identifier;
  });
  return [...new Set(identifiers)];
}

/** Refuses what the organization does not have, and gives the fields as they are to be stored. */
export async function checkReferences<F extends ResourceChanges>(db: Database, before: Before, fields: F): Promise<F> {
  // A resource that had this scope before it was built in keeps it.
  if (fields.scopes?.includes(APPROVALS_SCOPE) && !before.scopes.includes(APPROVALS_SCOPE))
    throw invalidField("scopes", `has ${APPROVALS_SCOPE}, which is a built-in scope`);
  if (fields.agentId && fields.agentId !== before.agentId) await checkAgent(db, before.organizationId, fields.agentId);
  return fields.mayCall?.length ? { ...fields, mayCall: await resolveMayCall(db, before, fields.mayCall) } : fields;
}

/** An agent names either as `resource`, and must never get the one's token where it meant the other's. */
export async function checkNoProvider(db: Database, organizationId: string, key: string): Promise<void> {
  const clash = and(eq(providers.organizationId, organizationId), eq(providers.identifierKey, key));
  if ((await db.$count(providers, clash)) > 0)
    throw new ApiError(409, "PROVIDER_ALREADY_EXISTS", "The organization has a provider with this identifier");
}
