import { notFound } from "../../../core/errors.ts";
import { hasHandle } from "../../../core/ids.ts";
import { organizationIdParams } from "../../../core/input/fields.ts";
import { PEOPLE_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import { checkEmailIsFree, planInvitation } from "./changes.ts";
import { makeLink } from "./links.ts";
import { personToName, signInLinkSchema } from "./schemas.ts";

export const createOperatorLink = route({
  method: "POST",
  path: `${API}/organizations/{id}/sign-in-link`,
  operationId: "createAdminSignInLink",
  summary: "Make a sign-in link for an organization's admin",
  description:
    "For the local stack, and for an organization that is locked out. It invites an admin with that email if there is none. It is no recovery, and works even where company sign-in is required.",
  access: "operator",
  params: organizationIdParams,
  body: personToName,
  status: 201,
  response: signInLinkSchema,
  errors: { 403: ["PERSON_NOT_ACTIVE"], 404: ["ORGANIZATION_NOT_FOUND"], 409: ["PERSON_ALREADY_EXISTS"] },
  async handle(context, { params: { id: organizationId }, body }) {
    if (!hasHandle(organizationId)) throw notFound("organization");
    const query = { email: body.email, role: "admin", offset: 0, limit: 1 } as const;
    const {
      people: [admin],
    } = await askOrganization(context, organizationId, (object) => object.listPeople(query, organizationId));
    if (admin)
      return makeLink(context, organizationId, admin.personId, {
        actorId: "operator",
        origin: context.origin,
        isAdmin: true,
      });

    const { personId, signInUrl, signInUrlExpiresAt } = await applyChange(context, {
      organizationId,
      subject: PEOPLE_SUBJECT,
      async plan(db) {
        await checkEmailIsFree(db, organizationId, body.email);
        return planInvitation(context.config, db, organizationId, { ...body, role: "admin" }, "operator");
      },
    });
    return { personId, signInUrl, signInUrlExpiresAt, kind: "operator" as const };
  },
});
