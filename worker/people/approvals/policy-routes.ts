import * as z from "zod";
import { describeChanges } from "../../../core/audit/changes.ts";
import { described } from "../../../core/input/described.ts";
import { uniqueList } from "../../../core/input/fields.ts";
import { ANY_SIGN_IN, SIGN_IN_METHODS } from "../../../core/people/approvals.ts";
import { API, route } from "../../http/route.ts";
import { readSettings, replaceSetting } from "../../objects/organization-settings.ts";
import { changedFields } from "../../objects/write-path.ts";

const PATH = `${API}/approval-policy`;

const approvalPolicy = z
  .strictObject({
    signInMethods: described(
      uniqueList(z.enum(SIGN_IN_METHODS), 10)
        .refine((methods) => methods.length > 0, "must not be empty")
        .default([...SIGN_IN_METHODS]),
      "The session in which a person approves must have begun in one of these ways",
      ["passkey", "sso"],
    ),
    maxSignInAgeSeconds: described(
      z.int().min(60).max(86_400).nullable().default(null),
      "That sign-in must be at most this old. Null takes any live session",
      300,
    ),
  })
  .meta({
    id: "ApprovalPolicy",
    description: "It holds for people who approve an agent's action or a request for a stored secret. Anyone can deny",
  });

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getApprovalPolicy",
  summary: "Read how people must have signed in to approve",
  access: "agent",
  metering: "quota-exempt",
  response: approvalPolicy,
  handle: async (context, { caller }) => (await readSettings(context, caller.organizationId)).approvalPolicy,
});

const replace = route({
  method: "PUT",
  path: PATH,
  operationId: "replaceApprovalPolicy",
  summary: "Replace how people must have signed in to approve",
  access: "agent",
  metering: "admin-reserve",
  body: approvalPolicy,
  response: approvalPolicy,
  async handle(context, { caller, body }) {
    await replaceSetting(context, caller.organizationId, { approvalPolicy: body }, ({ approvalPolicy: stored }) => {
      const before = stored ?? ANY_SIGN_IN;
      const changes = describeChanges(before, body, changedFields(before, body));
      return { action: "approval_policy.updated", metadata: { changes } };
    });
    return body;
  },
});

export const policyRoutes = [get, replace];
