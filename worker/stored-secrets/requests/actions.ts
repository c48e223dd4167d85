import * as z from "zod";
import type { Database } from "../../../core/database/client.ts";
import { ApiError, unavailable } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { idParams, text } from "../../../core/input/fields.ts";
import { needsOneTimeShare, RequestProgress } from "../../../durable-objects/secret-jobs/index.ts";
import { authorize } from "../../auth/policy.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { route } from "../../http/route.ts";
import { applyChange } from "../../objects/write-path.ts";
import { applyRules, approve, checkShareDuration, deny } from "./deciding.ts";
import { redeem } from "./redeeming.ts";
import { factsAbout, loadRequest, PATH } from "./requests.ts";
import { presentRequest, renewal, requestSchema, verdict } from "./schemas.ts";

const LONGEST_WAIT_TO_REDEEM_MS = 2_000;

const ERRORS = { 403: ["FORBIDDEN"], 404: ["ACCESS_REQUEST_NOT_FOUND"], 409: ["INVALID_STATE_TRANSITION"] };

const ON_ONE = { method: "POST", access: "agent", params: idParams("access request"), errors: ERRORS } as const;

/** Under the lock of the request's agent, so it never crosses another move or that agent's suspension. */
async function act<T>(
  context: Context,
  caller: AgentCaller,
  requestId: string,
  step: (progress: RequestProgress, db: Database) => T | Promise<T>,
): Promise<T> {
  const { organizationId } = caller;
  const found = await loadRequest(context.db, organizationId, requestId);
  authorize(context, caller, factsAbout(found));
  return applyChange(context, {
    organizationId,
    subject: found.agentId,
    endsNothing: true,
    async plan(db) {
      const progress = new RequestProgress(await loadRequest(db, organizationId, requestId));
      progress.lapse();
      const result = await step(progress, db);
      return { ...progress.writes(db), result };
    },
  });
}

const approveRequest = route({
  ...ON_ONE,
  path: `${PATH}/{id}/approve`,
  operationId: "approveAccessRequest",
  approves: true,
  errors: { ...ERRORS, 403: [...ERRORS[403], "SIGN_IN_AGAIN"] },
  summary: "Approve a request or a renewal, and issue it",
  description: "If the vault fails, it stays APPROVED and is tried again. Nobody approves their own request.",
  body: verdict,
  response: requestSchema,
  handle: (context, { caller, params, body }) =>
    act(context, caller, params.id, async (progress, db) => {
      const decision = { decidedBy: caller.actor.actorId, statusReason: body.reason ?? "Approved" };
      await approve(context.config, db, progress, decision);
      return presentRequest(progress.row);
    }),
});

const denyRequest = route({
  ...ON_ONE,
  path: `${PATH}/{id}/deny`,
  operationId: "denyAccessRequest",
  summary: "Deny a request or a renewal",
  description: "A lease whose renewal is denied runs to its end.",
  metering: "stop",
  body: verdict,
  response: requestSchema,
  handle: (context, { caller, params, body }) =>
    act(context, caller, params.id, (progress) => {
      deny(progress, { decidedBy: caller.actor.actorId, statusReason: body.reason ?? "Denied" });
      return presentRequest(progress.row);
    }),
});

const renew = route({
  ...ON_ONE,
  path: `${PATH}/{id}/renew`,
  operationId: "renewAccessRequest",
  summary: "Ask for a longer lease",
  description: "It is decided like a new request. The value is not delivered again.",
  body: renewal,
  response: requestSchema,
  errors: { ...ERRORS, 403: ["FORBIDDEN", "AGENT_NOT_ACTIVE"] },
  handle: (context, { caller, params, body }) =>
    act(context, caller, params.id, async (progress, db) => {
      const { durationSeconds = progress.row.durationSeconds, reason = progress.row.reason } = body;
      if (needsOneTimeShare(progress.row)) checkShareDuration(durationSeconds);
      const changes = { durationSeconds, reason, decidedBy: null, statusReason: "Waiting for an approver" };
      progress.move("renewal_requested", changes, { metadata: { durationSeconds, reason } });
      await applyRules(context.config, db, progress);
      return presentRequest(progress.row);
    }),
});

const release = route({
  ...ON_ONE,
  path: `${PATH}/{id}/release`,
  operationId: "releaseAccessRequest",
  summary: "End a lease, or withdraw a request",
  response: requestSchema,
  metering: "stop",
  handle: (context, { caller, params }) =>
    act(context, caller, params.id, (progress) => {
      progress.move("released", { statusReason: "Released" });
      return presentRequest(progress.row);
    }),
});

const redeemShare = route({
  ...ON_ONE,
  path: `${PATH}/{id}/redeem`,
  operationId: "redeemAccessRequest",
  summary: "Get the secret's value, once",
  description: "For the requester only. The fifth wrong claim token ends the request.",
  body: z
    .strictObject({
      claimToken: described(
        text(200),
        "The `claimToken` that was given when the request was made",
        "example-claim-token",
      ),
    })
    .meta({ id: "Claim" }),
  response: z
    .object({ value: described(z.string(), "The secret itself or, for a one-time share, its URL", EXAMPLE.secret) })
    .meta({ id: "SecretValue" }),
  errors: {
    403: ["FORBIDDEN", "INVALID_CLAIM_TOKEN"],
    404: [...ERRORS[404], "RECORD_NOT_FOUND"],
    409: [...ERRORS[409], "ALREADY_REDEEMED", "SHARE_LOST"],
  },
  vault: "reads",
  async handle(context, { caller, params, body }) {
    const value = await act(context, caller, params.id, (progress, db) => {
      // A share opens only once, so it is not opened unless there is time left to record that.
      if (Date.now() - context.startedAt > LONGEST_WAIT_TO_REDEEM_MS) throw unavailable("waited too long to redeem");
      return redeem(context.config, db, progress, body.claimToken);
    });
    if (value instanceof ApiError) throw value;
    return { value };
  },
});

export const actionRoutes = [approveRequest, denyRequest, renew, release, redeemShare];
