import { desc } from "drizzle-orm";
import * as z from "zod";
import { organizations } from "../../../core/database/schema.ts";
import { organizationIdParams } from "../../../core/input/fields.ts";
import { HOUR } from "../../../core/time.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import { ORGANIZATION_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import { addAdmin, createOrganization, loadOrganization, planOrganizationUpdate } from "./changes.ts";
import { rebuildObject } from "./rebuild.ts";
import {
  adminSchema,
  createdOrganization,
  newOrganization,
  organizationChanges,
  organizationSchema,
  presentOrganization,
  ownOrganization,
} from "./schemas.ts";

const PATH = `${API}/organizations`;
const NOT_FOUND = { 404: ["ORGANIZATION_NOT_FOUND"] };

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createOrganization",
  summary: "Create an organization and its first admin agent",
  access: "operator",
  body: newOrganization,
  status: 201,
  response: createdOrganization,
  vault: "writes",
  handle: (context, { body }) => createOrganization(context, body),
});

const signUp = route({
  method: "POST",
  path: `${API}/signup`,
  operationId: "signUp",
  summary: "Create an organization on the free tier",
  description: "Only where `OPEN_SIGNUP` is set. 5 an hour for each address.",
  access: "public",
  isEnabled: (config) => config.OPEN_SIGNUP,
  throttled: { name: "signup", limit: 5, windowMs: HOUR },
  body: z.strictObject({ name: newOrganization.shape.name, person: newOrganization.shape.person }),
  status: 201,
  response: createdOrganization,
  vault: "writes",
  handle: (context, { body }) => createOrganization(context, { ...body, tier: "free", limits: {} }),
});

const getSignUpStatus = route({
  method: "GET",
  path: `${API}/signup`,
  operationId: "getSignUpStatus",
  summary: "Whether anyone may create an organization",
  access: "public",
  response: z
    .object({ isOpen: z.boolean().meta({ description: "Whether the operator has opened sign-up", examples: [false] }) })
    .meta({ id: "SignUpStatus" }),
  handle: ({ config }) => ({ isOpen: config.OPEN_SIGNUP }),
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listOrganizations",
  summary: "List organizations, newest first",
  access: "operator",
  query: pageQuery,
  response: pageOf(organizationSchema),
  handle({ db, config }, { query }) {
    const rows = db.select().from(organizations).orderBy(desc(organizations.position)).$dynamic();
    return readPage(db, query, { table: organizations, rows, where: undefined }, (row) =>
      presentOrganization(config, row),
    );
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getOrganization",
  summary: "Read an organization",
  access: "operator",
  params: organizationIdParams,
  response: organizationSchema,
  errors: NOT_FOUND,
  handle: async ({ db, config }, { params }) => presentOrganization(config, await loadOrganization(db, params.id)),
});

const getOwn = route({
  method: "GET",
  path: `${API}/organization`,
  operationId: "getOwnOrganization",
  summary: "The caller's organization, and its own issuer",
  access: "agent",
  metering: "quota-exempt",
  response: ownOrganization,
  async handle(context, { caller: { organizationId, tier } }) {
    const known = await askOrganization(context, organizationId, (object) => object.standing(), { idempotent: true });
    const name = known.name ?? (await loadOrganization(context.db, organizationId)).name;
    return { organizationId, name, tier, issuer: organizationIssuer(context.config, organizationId) };
  },
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updateOrganization",
  summary: "Change, suspend or reactivate an organization",
  description: "Suspending it ends all of its tokens. Reactivating it brings none back.",
  access: "operator",
  params: organizationIdParams,
  body: organizationChanges,
  immutable: ["organizationId", "createdAt"],
  response: organizationSchema,
  errors: { ...NOT_FOUND, 400: ["IMMUTABLE_FIELD"] },
  async handle(context, { params, body }) {
    const row = await applyChange(context, {
      organizationId: params.id,
      subject: ORGANIZATION_SUBJECT,
      endsNothing: body.status !== "suspended",
      plan: async (db) => planOrganizationUpdate(db, await loadOrganization(db, params.id), body),
    });
    return presentOrganization(context.config, row);
  },
});

const createAdmin = route({
  method: "POST",
  path: `${PATH}/{id}/admin`,
  operationId: "createAdmin",
  summary: "Make a new admin agent for an organization that is locked out",
  access: "operator",
  params: organizationIdParams,
  status: 201,
  response: adminSchema,
  errors: NOT_FOUND,
  vault: "writes",
  handle: (context, { params }) => addAdmin(context, params.id),
});

const rebuild = route({
  method: "POST",
  path: `${PATH}/{id}/rebuild`,
  operationId: "rebuildOrganization",
  summary: "Reload an organization's object from Postgres",
  description:
    "For after Postgres was restored. It ends all of the organization's tokens, and erases the object if Postgres no longer has the organization. 202 if it is still under way.",
  access: "operator",
  params: organizationIdParams,
  status: 204,
  otherStatuses: [202],
  errors: NOT_FOUND,
  handle: (context, { params }) => rebuildObject(context, params.id),
});

export const routes = [create, signUp, getSignUpStatus, list, get, getOwn, update, createAdmin, rebuild];
