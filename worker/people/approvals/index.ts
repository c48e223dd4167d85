import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { timestamp, uuid } from "../../../core/input/fields.ts";
import { personParty } from "../../../core/people/parties.ts";
import { authorizationDetails } from "../../../core/tokens/authorization-details.ts";
import { describeScopes } from "../../../core/tokens/scopes.ts";
import type { ShownApproval } from "../../../durable-objects/organization/index.ts";
import { pageFrom, pageOf, pageQuery } from "../../http/paging.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { personOf } from "../account/index.ts";
import { FROM_BROWSER, organizationParams, sessionDigestOf } from "../sign-in/index.ts";
import { requestApproval } from "./backchannel.ts";
import { policyRoutes } from "./policy-routes.ts";

const approvalSchema = z
  .object({
    approvalId: described(
      z.guid(),
      "Names the request in events, in the page's link, and in the token's `approval_id`",
      EXAMPLE.id,
    ),
    agentId: described(z.guid(), "The agent that asks, which has authenticated", EXAMPLE.agentId),
    agentName: described(
      z.string(),
      "Its name or, if it has none, its email. An agent can choose its own name",
      "Invoice payer",
    ),
    agentOwner: described(z.string(), "The team that it is registered to", "finance"),
    chain: described(z.array(z.string()), "The person, and then all who would act for them", [
      `person:${EXAMPLE.personId}`,
      EXAMPLE.agentId,
    ]),
    resource: described(
      z.string(),
      "The identifier of the API that the token would be for",
      "https://payments.example.com",
    ),
    resourceName: described(z.string().nullable(), "What an admin named that API", "Payments"),
    scopes: described(z.array(z.string()), "Those that the token would have", ["payments:write"]),
    scopeDescriptions: described(z.record(z.string(), z.string()), "What those scopes allow, where an admin has said", {
      "payments:write": "Send money",
    }),
    authorizationDetails: authorizationDetails.nullable().describe("The action, exactly as the token would carry it"),
    bindingMessage: described(
      z.string().nullable(),
      "The agent's own words. They are not in the token, and bind nothing",
      "Invoice 42",
    ),
    createdAt: described(timestamp, "When the agent asked", EXAMPLE.time),
    expiresAt: described(timestamp, "When it can no longer be approved", EXAMPLE.laterTime),
  })
  .meta({ id: "Approval" });

function presentApproval(personId: string, approval: ShownApproval): z.output<typeof approvalSchema> {
  const { approvalId, agent, resource, scopes, details, message } = approval;
  const described = describeScopes(scopes, resource.scopeDescriptions).flatMap(({ name, description }) =>
    description === null ? [] : [[name, description] as const],
  );
  return {
    ...{ approvalId, agentId: agent.agentId, agentName: agent.name ?? agent.email, agentOwner: agent.owner },
    chain: [personParty(personId), agent.agentId],
    ...{ resource: resource.identifier, resourceName: resource.name ?? null },
    ...{ scopes, scopeDescriptions: Object.fromEntries(described) },
    ...{ authorizationDetails: details ?? null, bindingMessage: message ?? null },
    createdAt: new Date(approval.createdAt).toISOString(),
    expiresAt: new Date(approval.expiresAt).toISOString(),
  };
}

const list = route({
  method: "GET",
  path: `${API}/approvals`,
  operationId: "listApprovals",
  summary: "List the actions that wait for one's own approval, newest first",
  description: "Works while Postgres is down.",
  access: "agent",
  metering: "quota-exempt",
  query: pageQuery,
  response: pageOf(approvalSchema),
  async handle(context, { caller, query }) {
    const { personId } = personOf(caller);
    const { approvals } = await askOrganization(context, personId, (object) => object.listApprovals(personId), {
      idempotent: true,
    });
    return pageFrom(
      approvals.map((approval) => presentApproval(personId, approval)),
      query,
    );
  },
});

const decide = route({
  ...FROM_BROWSER,
  path: "/o/{id}/approvals/{approvalId}/decision",
  operationId: "decideApproval",
  summary: "Approve or deny what an agent asked for",
  description: "It takes the session of the person who was asked, and no token, so no program can decide for them.",
  params: organizationParams.extend({ approvalId: described(uuid, "The request to decide", EXAMPLE.id) }),
  body: z.strictObject({ approve: described(z.boolean(), "False denies it", true) }),
  status: 204,
  errors: {
    401: ["NOT_SIGNED_IN"],
    403: ["SIGN_IN_AGAIN"],
    404: ["ORGANIZATION_NOT_FOUND", "APPROVAL_NOT_FOUND"],
  },
  async handle(context, { params: { id, approvalId }, body }) {
    const sessionDigest = sessionDigestOf(context, id);
    if (!sessionDigest) throw refusalError({ ok: false, reason: "not_signed_in" });
    const decision = { sessionDigest, approvalId, approves: body.approve, origin: context.origin };
    await askOrganization(context, id, (object) => object.decideApproval(id, decision), { idempotent: true });
  },
});

export const approvalsFeature: Feature = {
  name: "Approvals",
  routes: [requestApproval, list, decide, ...policyRoutes],
};
