import { and, desc, eq, gt, isNull, lte, or } from "drizzle-orm";
import { partners } from "../../core/database/schema.ts";
import { ApiError, invalidField } from "../../core/errors.ts";
import { idParams } from "../../core/input/fields.ts";
import { checkExpected } from "../../core/input/preconditions.ts";
import { PARTNERS_SUBJECT } from "../../durable-objects/organization/index.ts";
import type { Context } from "../http/context.ts";
import { pageOf, readPage } from "../http/paging.ts";
import { API, route, setsOnly } from "../http/route.ts";
import { applyChange } from "../objects/write-path.ts";
import { loadPartner, planPartner, planPartnerRemoval, planPartnerUpdate } from "./changes.ts";
import { checkIssuerName, checkKeys, type CheckedKeys } from "./checks.ts";
import {
  newPartner,
  partnerChanges,
  partnerQuery,
  partnerSchema,
  presentPartner,
  type PartnerChanges,
} from "./schemas.ts";

const PATH = `${API}/federation/partners`;
const partnerParams = idParams("partner");
const NOT_FOUND = { 404: ["FEDERATION_PARTNER_NOT_FOUND"] };

async function checkPartnersKeys(context: Context, { jwks_uri: jwksUri, jwks }: PartnerChanges): Promise<CheckedKeys> {
  const keys = await checkKeys(context, { jwksUri, jwks }, { field: "jwks_uri", code: "FEDERATION_PARTNER_ERROR" });
  if (!keys) throw invalidField("jwks_uri", "is required, unless jwks is given");
  return keys;
}

const warningsOf = (keys: CheckedKeys | undefined): { warnings?: string[] } =>
  keys?.warnings.length ? { warnings: keys.warnings } : {};

const create = route({
  method: "POST",
  path: PATH,
  operationId: "createPartner",
  summary: "Trust another identity provider",
  description: "A `jwks_uri` must load within 5 s.",
  access: "agent",
  body: newPartner,
  status: 201,
  response: partnerSchema,
  errors: { 400: ["FEDERATION_PARTNER_ERROR"], 409: ["FEDERATION_PARTNER_ALREADY_EXISTS"] },
  async handle(context, { caller: { organizationId }, body }) {
    checkIssuerName(context.config, body.issuer);
    const keys = await checkPartnersKeys(context, body);
    const row = await applyChange(context, {
      organizationId,
      subject: PARTNERS_SUBJECT,
      endsNothing: true,
      conflicts: {
        partners_issuer: new ApiError(409, "FEDERATION_PARTNER_ALREADY_EXISTS", "This issuer is already a partner"),
      },
      plan: (db) => planPartner(db, organizationId, body, keys),
    });
    return { ...presentPartner(row), ...warningsOf(keys) };
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listPartners",
  summary: "List partners, newest first",
  access: "agent",
  metering: "admin-reserve",
  query: partnerQuery,
  response: pageOf(partnerSchema),
  handle({ db }, { caller, query }) {
    const [now, isActive] = [new Date(), eq(partners.status, "active")];
    const byStatus = {
      active: and(isActive, or(isNull(partners.expiresAt), gt(partners.expiresAt, now))),
      expired: and(isActive, lte(partners.expiresAt, now)),
      suspended: eq(partners.status, "suspended"),
    };
    const where = and(eq(partners.organizationId, caller.organizationId), query.status && byStatus[query.status]);
    const rows = db.select().from(partners).orderBy(desc(partners.position)).$dynamic();
    return readPage(db, query, { table: partners, rows, where }, presentPartner);
  },
});

const get = route({
  method: "GET",
  path: `${PATH}/{id}`,
  operationId: "getPartner",
  summary: "Read a partner",
  access: "agent",
  metering: "admin-reserve",
  params: partnerParams,
  response: partnerSchema,
  errors: NOT_FOUND,
  handle: async ({ db }, { caller, params }) => presentPartner(await loadPartner(db, caller.organizationId, params.id)),
});

const update = route({
  method: "PATCH",
  path: `${PATH}/{id}`,
  operationId: "updatePartner",
  summary: "Change or suspend a partner",
  description:
    "Trusting it less ends the tokens that its tokens were exchanged for. Sending `jwks_uri` loads its keys anew.",
  access: "agent",
  params: partnerParams,
  body: partnerChanges,
  immutable: ["id", "issuer", "created_at"],
  response: partnerSchema,
  errors: { ...NOT_FOUND, 400: ["IMMUTABLE_FIELD", "FEDERATION_PARTNER_ERROR"], 409: ["CHANGED_MEANWHILE"] },
  meteringOf: (body) =>
    body.status !== "active" && setsOnly(body, "expected", "status", "allowed_scopes", "allowed_organizations")
      ? "quota-exempt"
      : "call",
  async handle(context, { caller: { organizationId }, params, body: { expected, ...body } }) {
    const setsKeys = body.jwks_uri !== undefined || body.jwks !== undefined;
    if (setsKeys) await loadPartner(context.db, organizationId, params.id);
    const keys = setsKeys ? await checkPartnersKeys(context, body) : undefined;
    const row = await applyChange(context, {
      organizationId,
      subject: PARTNERS_SUBJECT,
      async plan(db) {
        const before = await loadPartner(db, organizationId, params.id);
        checkExpected(presentPartner(before), expected);
        return planPartnerUpdate(db, before, body, keys);
      },
    });
    return { ...presentPartner(row), ...warningsOf(keys) };
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "deletePartner",
  summary: "Stop trusting a partner, and end the tokens that its tokens were exchanged for",
  access: "agent",
  params: partnerParams,
  status: 204,
  errors: NOT_FOUND,
  metering: "quota-exempt",
  handle(context, { caller: { organizationId }, params }) {
    return applyChange(context, {
      organizationId,
      subject: PARTNERS_SUBJECT,
      plan: async (db) => planPartnerRemoval(db, await loadPartner(db, organizationId, params.id)),
    });
  },
});

export const partnerRoutes = [create, list, get, update, remove];
