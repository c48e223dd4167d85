import * as z from "zod";
import { documentHostOf } from "../../../core/clients/clients.ts";
import { clientFacts } from "../../../core/clients/fields.ts";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { creationTime, idParams, text, timestamp, uuid } from "../../../core/input/fields.ts";
import type { PersonGrant } from "../../../durable-objects/organization/index.ts";
import { authorize, ownedByPerson, personToList } from "../../auth/policy.ts";
import { pageOf, pageQuery, skippedBy } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";

const PATH = `${API}/grants`;

const grantSchema = z
  .object({
    grantId: described(z.guid(), "The id by which the grant is ended", EXAMPLE.id),
    personId: described(z.guid(), "The id of the person whom the client acts for", EXAMPLE.personId),
    clientId: described(z.string(), "The `client_id` of the client that may act for them", EXAMPLE.clientId),
    clientName: clientFacts.name,
    clientKind: clientFacts.kind,
    hosts: described(
      z.array(z.string()),
      "The host of the client's metadata document, and those that its codes were sent to",
      ["app.example.com"],
    ),
    resource: described(
      z.string().nullable(),
      "The identifier of the API that the grant is for. It is null for this API",
      EXAMPLE.resource,
    ),
    scopes: described(z.array(z.string()), "The scopes that the person has given to the client", ["files:read"]),
    onward: z
      .array(
        z.object({
          from: described(z.string(), "The resource whose agent may make the call", EXAMPLE.resource),
          resource: described(z.string(), "The resource that it may call", "https://payments.example.com"),
          scopes: described(z.array(z.string()), "The most that it may do there", ["payments:read"]),
        }),
      )
      .optional()
      .describe("The calls onward that the person consented to. It is absent if there are none"),
    partnerId: described(
      z.guid().optional(),
      "The id of the partner whose ID-JAG stood in for the consent. It is absent if the person consented",
      EXAMPLE.id,
    ),
    createdAt: creationTime,
    lastUsedAt: described(
      timestamp.nullable(),
      "When the client last got a token by this grant. It is null if it never has",
      EXAMPLE.laterTime,
    ),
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
    personId: described(
      uuid.optional(),
      "Only this person's grants. Anyone but an admin may name only themselves",
      EXAMPLE.personId,
    ),
    clientId: described(
      text(2_048).optional(),
      "Only the grants to the client with this `client_id`",
      EXAMPLE.clientId,
    ),
    resource: described(text(2_048).optional(), "Only the grants for the API with this identifier", EXAMPLE.resource),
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
  params: idParams("grant"),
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
