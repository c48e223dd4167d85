import { desc, eq } from "drizzle-orm";
import * as z from "zod";
import { resources, type ResourceRow } from "../../../core/database/schema.ts";
import { ApiError, invalidField, notFound, unavailable } from "../../../core/errors.ts";
import { idParams } from "../../../core/input/fields.ts";
import { checkExpected } from "../../../core/input/preconditions.ts";
import { isOurIssuer } from "../../../core/tokens/issuers.ts";
import { RESOURCES_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route, setsOnly, type Feature } from "../../http/route.ts";
import { applyChange } from "../../objects/write-path.ts";
import {
  findOwner,
  loadResource,
  planRelease,
  planResource,
  planResourceRemoval,
  planResourceUpdate,
} from "./changes.ts";
import { checkReferences } from "./references.ts";
import { identifier, newResource, presentResource, resourceChanges, resourceSchema } from "./schemas.ts";

const PATH = `${API}/resources`;
const resourceParams = idParams("resource");
const NOT_FOUND = { 404: ["RESOURCE_NOT_FOUND"] };

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createResource",
  summary: "Register an API or MCP server that agents call",
  description:
    "Any organization may register any identifier. Under the shared issuer, only the first to do so gets tokens for it.",
  access: "agent",
  body: newResource,
  status: 201,
  response: resourceSchema,
  errors: { 409: ["RESOURCE_ALREADY_EXISTS", "PROVIDER_ALREADY_EXISTS"] },
  async handle(context, { caller: { organizationId }, body }) {
    if (isOurIssuer(context.config, body.identifier.identifier))
      throw invalidField("identifier", "cannot be the issuer's");
    const taken = new ApiError(409, "RESOURCE_ALREADY_EXISTS", "The organization has a resource with this identifier");
    const claimedMeanwhile = unavailable("identifier_claimed_meanwhile");
    const register = (): Promise<ResourceRow> =>
      applyChange(context, {
        organizationId,
        subject: RESOURCES_SUBJECT,
        endsNothing: true,
        conflicts: { resources_identifier: taken, resources_owner: claimedMeanwhile },
        plan: (db) => planResource(db, organizationId, body),
      });
    const row = await register().catch((error: unknown) => {
      if (error === claimedMeanwhile) return register();
      throw error;
    });
    return presentResource(row);
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listResources",
  summary: "List resources, newest first",
  access: "agent",
  metering: "admin-reserve",
  query: pageQuery,
  response: pageOf(resourceSchema),
  handle({ db }, { caller, query }) {
    const rows = db.select().from(resources).orderBy(desc(resources.position)).$dynamic();
    return readPage(
      db,
      query,
      { table: resources, rows, where: eq(resources.organizationId, caller.organizationId) },
      presentResource,
    );
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getResource",
  summary: "Read a resource",
  access: "agent",
  metering: "admin-reserve",
  params: resourceParams,
  response: resourceSchema,
  errors: NOT_FOUND,
  handle: async ({ db }, { caller, params }) =>
    presentResource(await loadResource(db, caller.organizationId, params.id)),
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updateResource",
  summary: "Change a resource",
  description:
    "Removing a scope, an entry of `mayCall` or a type of details, replacing its agent, or starting to require DPoP or proven actors, ends the live tokens for it, and those that were derived from them.",
  access: "agent",
  params: resourceParams,
  body: resourceChanges,
  immutable: ["resourceId", "identifier", "createdAt"],
  response: resourceSchema,
  errors: { ...NOT_FOUND, 400: ["IMMUTABLE_FIELD"], 409: ["CHANGED_MEANWHILE"] },
  meteringOf(body) {
    const isLoosened = body.requireDpop === false || body.requireProvenActor === false;
    const restraints = ["scopes", "requireDpop", "requireProvenActor", "agentId", "mayCall"] as const;
    return !isLoosened && setsOnly(body, "expected", ...restraints) ? "quota-exempt" : "call";
  },
  async handle(context, { caller: { organizationId }, params, body: { expected, ...changes } }) {
    const row = await applyChange(context, {
      organizationId,
      subject: RESOURCES_SUBJECT,
      async plan(db) {
        const before = await loadResource(db, organizationId, params.id);
        checkExpected(presentResource(before), expected);
        return planResourceUpdate(db, before, await checkReferences(db, before, changes));
      },
    });
    return presentResource(row);
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "deleteResource",
  summary: "Delete a resource, and end the tokens for it",
  access: "agent",
  params: resourceParams,
  status: 204,
  errors: NOT_FOUND,
  metering: "quota-exempt",
  handle(context, { caller: { organizationId }, params }) {
    return applyChange(context, {
      organizationId,
      subject: RESOURCES_SUBJECT,
      plan: async (db) => ({
        ...(await planResourceRemoval(db, await loadResource(db, organizationId, params.id))),
        result: undefined,
      }),
    });
  },
});

const release = route({
  method: "DELETE",
  path: `${API}/resource-identifiers`,
  operationId: "releaseResourceIdentifier",
  summary: "Take an identifier from the organization that has it under the shared issuer",
  description: "That organization's resource is deleted, if there is one. The next to register the identifier gets it.",
  access: "operator",
  query: z.object({ identifier }),
  status: 204,
  errors: NOT_FOUND,
  async handle(context, { query }) {
    const key = query.identifier.identifierKey;
    const organizationId = await findOwner(context.db, key);
    if (!organizationId) throw notFound("resource");
    return applyChange(context, {
      organizationId,
      subject: RESOURCES_SUBJECT,
      plan: async (db) => ({ ...(await planRelease(db, organizationId, key)), result: undefined }),
    });
  },
});

export const resourcesFeature: Feature = { name: "Resources", routes: [create, list, get, update, remove, release] };

export { identifier };
