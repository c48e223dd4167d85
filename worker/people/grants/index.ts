import * as z from "zod";
import { CLIENT_KINDS, documentHostOf } from "../../../core/clients/clients.ts";
import { notFound } from "../../../core/errors.ts";
import { idParams, text, timestamp, uuid } from "../../../core/input/fields.ts";
import type { PersonGrant } from "../../../durable-objects/organization/index.ts";
import { authorize, ownedByPerson, personToList } from "../../auth/policy.ts";
import { pageOf, pageQuery, skippedBy } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";

const PATH = `${API}/grants`;

const grantSchema = z
  .object({
    grantId: z.guid(),
    personId: z.guid(),
    clientId: z.string(),
    clientName: z.string().describe("The client's own word, unless it is an agent or the CLI"),
    clientKind: z.enum(CLIENT_KINDS),
    hosts: z.array(z.string()).describe("That of its metadata document, and those that codes were sent to"),
    resource: z.string().nullable().describe("Null for this API"),
    scopes: z.array(z.string()),
    onward: z
      .array(
        z.object({
          from: z.string().describe("The resource whose agent may make the call"),
          resource: z.string().describe("The resource that it may call"),
          scopes: z.array(z.string()).describe("The most that it may do there"),
        }),
      )
      .optional()
      .describe("The calls onward that the person consented to, if there are any"),
    partnerId: z.guid().optional().describe("The partner whose ID-JAG stood in for the consent"),
    createdAt: timestamp,
    lastUsedAt: timestamp.nullable(),
  })
  .meta({ id: "Grant" });

function presentGrant(grant: PersonGrant): z.output<typeof grantSchema> {
  const { grantId, personId, client, resource, scopes, partnerId, lastUsedAt } = grant;
  return {
    ...{ grantId, personId, clientId: client.clientId, clientName: client.name, clientKind: client.kind },
    ...{ hosts: [...new Set([documentHostOf(client) ?? [], grant.redirectHosts].flat())], resource, scopes, partnerId },
    onward: grant.onward?.length ? grant.onward : undefined,
    createdAt: new Date(grant.createdAt).toISOString(),
    lastUsedAt: lastUsedAt === null ? null : new Date(lastUsedAt).toISOString(),
  };
}

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listGrants",
  summary: "List what people have let clients do, newest first",
  description: "An admin sees all grants, and other people their own. Works while Postgres is down.",
  access: "agent",
  metering: "quota-exempt",
  query: pageQuery.extend({
    personId: uuid.optional(),
    clientId: text(2_048).optional(),
    resource: text(2_048).optional(),
  }),
  response: pageOf(grantSchema),
  errors: { 403: ["FORBIDDEN"] },
  async handle(context, { caller, query: { page, limit, offset, ...filters } }) {
    const personId = personToList(context, caller, filters.personId);
    const query = { ...filters, personId, limit, offset: skippedBy({ page, limit, offset }) };
    const { grants, total } = await askOrganization(
      context,
      caller.organizationId,
      (object) => object.listGrants(query),
      { idempotent: true },
    );
    return { data: grants.map(presentGrant), total, page, limit };
  },
});

const revoke = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "revokeGrant",
  summary: "End a grant, with its refresh and access tokens",
  description: "For its person, or an admin. Works while Postgres is down.",
  access: "agent",
  metering: "stop",
  params: idParams,
  status: 204,
  errors: { 403: ["FORBIDDEN"], 404: ["GRANT_NOT_FOUND"] },
  async handle(context, { caller, params }) {
    const { organizationId, actor } = caller;
    const { grant } = await askOrganization(context, organizationId, (object) => object.findGrant(params.id), {
      idempotent: true,
    });
    if (!grant) throw notFound("grant");
    authorize(context, caller, ownedByPerson(grant.personId));
    await askOrganization(context, organizationId, (object) => object.revokeGrant(params.id, actor), {
      idempotent: true,
    });
  },
});

export const grantsFeature: Feature = { name: "Grants", routes: [list, revoke] };
