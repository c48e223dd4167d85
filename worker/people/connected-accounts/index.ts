import * as z from "zod";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { idParams, uuid } from "../../../core/input/fields.ts";
import { connectUrlOf } from "../../../core/providers/addresses.ts";
import { authorize, ownedByPerson, personToList } from "../../auth/policy.ts";
import { pageFrom, pageOf, pageQuery, skippedBy } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { connectRoutes } from "./connecting.ts";
import { accountSchema, offerSchema, presentAccount } from "./schemas.ts";

const PATH = `${API}/connected-accounts`;
const IDEMPOTENT = { idempotent: true };

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listConnectedAccounts",
  summary: "List people's accounts at providers, and the agents that have used them, newest first",
  description: "An admin sees all accounts, and other people their own. Works while Postgres is down.",
  access: "agent",
  metering: "quota-exempt",
  query: pageQuery.extend({
    personId: described(uuid.optional(), "Only this person's accounts", EXAMPLE.personId),
    providerId: described(uuid.optional(), "Only the accounts at this provider", EXAMPLE.id),
  }),
  response: pageOf(accountSchema),
  errors: { 403: ["FORBIDDEN"] },
  async handle(context, { caller, query }) {
    const { page, limit, providerId } = query;
    const personId = personToList(context, caller, query.personId);
    const { accounts, total } = await askOrganization(
      context,
      caller.organizationId,
      (object) => object.listConnectedAccounts({ personId, providerId, limit, offset: skippedBy(query) }),
      IDEMPOTENT,
    );
    return { data: accounts.map(presentAccount), total, page, limit };
  },
});

const disconnect = route({
  method: "DELETE",
  path: `${PATH}/{id}`,
  operationId: "disconnectAccount",
  summary: "Disconnect an account",
  description:
    "For its person, or an admin. Works while Postgres or the provider is down. An access token that was handed over lives until the provider ends it, which it is asked to do if it has a `revocationEndpoint`.",
  access: "agent",
  metering: "stop",
  params: idParams("connected account"),
  status: 204,
  errors: { 403: ["FORBIDDEN"], 404: ["CONNECTED_ACCOUNT_NOT_FOUND"] },
  async handle(context, { caller, params: { id } }) {
    const { organizationId, actor } = caller;
    const found = await askOrganization(context, organizationId, (object) => object.findAccountOwner(id), IDEMPOTENT);
    if (!found.personId) throw notFound("connected account");
    authorize(context, caller, ownedByPerson(found.personId));
    await askOrganization(context, organizationId, (object) => object.disconnectAccount(id, actor), IDEMPOTENT);
  },
});

const listOffers = route({
  method: "GET",
  path: `${API}/me/providers`,
  operationId: "listMyProviders",
  summary: "List the providers at which the person can connect an account, by name",
  access: "agent",
  metering: "quota-exempt",
  query: pageQuery,
  response: pageOf(
    z
      .object({
        ...offerSchema.shape,
        connectUrl: described(
          z.string(),
          "The page on which the person connects an account there",
          `${EXAMPLE.ownIssuer}/providers/${EXAMPLE.id}/connect?person=${EXAMPLE.personId}`,
        ),
      })
      .meta({ id: "MyProvider" }),
  ),
  async handle(context, { caller: { organizationId, person }, query }) {
    const { offers } = await askOrganization(context, organizationId, (object) => object.listOffers(), IDEMPOTENT);
    const connectUrl = (providerId: string): string =>
      connectUrlOf(context.config, organizationId, providerId, person?.personId ?? "");
    return pageFrom(
      offers.map((offer) => ({ ...offer, connectUrl: connectUrl(offer.providerId) })),
      query,
    );
  },
});

export const connectedAccountsFeature: Feature = {
  name: "Connected accounts",
  routes: [list, disconnect, listOffers, ...connectRoutes],
};
