// Changes take the resources' lock, since a provider and a resource cannot have the same identifier.
import { desc, eq } from "drizzle-orm";
import { providers } from "../../../core/database/providers-schema.ts";
import { ApiError } from "../../../core/errors.ts";
import { idParams } from "../../../core/input/fields.ts";
import { checkExpected } from "../../../core/input/preconditions.ts";
import { RESOURCES_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route, setsOnly, type Feature } from "../../http/route.ts";
import { applyChange } from "../../objects/write-path.ts";
import {
  checkEndpoints,
  fillProvider,
  loadProvider,
  planProvider,
  planProviderRemoval,
  planProviderUpdate,
} from "./changes.ts";
import { newProvider, presentProvider, providerChanges, providerSchema } from "./schemas.ts";

const PATH = `${API}/providers`;
const NOT_FOUND = { 404: ["PROVIDER_NOT_FOUND"] };
const providerParams = idParams("provider");

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createProvider",
  summary: "Add a third party at which people can connect their accounts",
  description: "Without a `preset`, it needs `name`, `identifier`, `authorizationEndpoint` and `tokenEndpoint`.",
  access: "agent",
  body: newProvider,
  status: 201,
  response: providerSchema,
  errors: { 409: ["PROVIDER_ALREADY_EXISTS", "RESOURCE_ALREADY_EXISTS", "TOO_MANY_PROVIDERS"] },
  async handle(context, { caller: { organizationId }, body }) {
    const { config } = context;
    checkEndpoints(config, body);
    const row = await fillProvider(config, organizationId, body);
    const taken = new ApiError(409, "PROVIDER_ALREADY_EXISTS", "The organization has a provider with this identifier");
    return applyChange(context, {
      organizationId,
      subject: RESOURCES_SUBJECT,
      endsNothing: true,
      conflicts: { providers_identifier: taken },
      plan: async (db) => ({ ...(await planProvider(db, row)), result: presentProvider(config, row) }),
    });
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listProviders",
  summary: "List providers, newest first",
  access: "agent",
  metering: "admin-reserve",
  query: pageQuery,
  response: pageOf(providerSchema),
  handle({ config, db }, { caller, query }) {
    const rows = db.select().from(providers).orderBy(desc(providers.position)).$dynamic();
    const where = eq(providers.organizationId, caller.organizationId);
    return readPage(db, query, { table: providers, rows, where }, (row) => presentProvider(config, row));
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getProvider",
  summary: "Read a provider",
  access: "agent",
  metering: "admin-reserve",
  params: providerParams,
  response: providerSchema,
  errors: NOT_FOUND,
  handle: async ({ config, db }, { caller, params }) =>
    presentProvider(config, await loadProvider(db, caller.organizationId, params.id)),
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updateProvider",
  summary: "Change a provider",
  description:
    "Changing an endpoint or `clientId` disconnects its accounts, and a new `clientSecret` does not. An agent or a scope that is added counts for a person once they have connected again.",
  access: "agent",
  params: providerParams,
  body: providerChanges,
  immutable: ["providerId", "identifier", "preset", "redirectUri", "createdAt"],
  response: providerSchema,
  errors: { ...NOT_FOUND, 400: ["IMMUTABLE_FIELD"], 409: ["CHANGED_MEANWHILE"] },
  meteringOf: (body) => (setsOnly(body, "expected", "agentIds", "scopes") ? "quota-exempt" : "call"),
  async handle(context, { caller: { organizationId }, params, body: { expected, ...changes } }) {
    const { config } = context;
    checkEndpoints(config, changes);
    const row = await applyChange(context, {
      organizationId,
      subject: RESOURCES_SUBJECT,
      async plan(db) {
        const before = await loadProvider(db, organizationId, params.id);
        checkExpected(presentProvider(config, before), expected);
        return planProviderUpdate(config, db, before, changes);
      },
    });
    return presentProvider(config, row);
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "deleteProvider",
  summary: "Delete a provider, and disconnect its accounts",
  access: "agent",
  metering: "quota-exempt",
  params: providerParams,
  status: 204,
  errors: NOT_FOUND,
  handle(context, { caller: { organizationId }, params }) {
    return applyChange(context, {
      organizationId,
      subject: RESOURCES_SUBJECT,
      plan: async (db) => ({
        ...planProviderRemoval(db, await loadProvider(db, organizationId, params.id)),
        result: undefined,
      }),
    });
  },
});

export const providersFeature: Feature = { name: "Providers", routes: [create, list, get, update, remove] };
