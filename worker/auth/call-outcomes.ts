import type { ApiError } from "../../core/errors.ts";
import { describeError, log } from "../../core/log.ts";
import type { AgentCaller } from "../http/caller.ts";
import type { Context } from "../http/context.ts";
import { askOrganization } from "../objects/calls.ts";

/** Tells the object that a call which it admitted has failed: the call then costs no quota, and a 403 gets an event. */
export async function reportFailedCall(context: Context, caller: AgentCaller, error: ApiError): Promise<void> {
  const { route } = context;
  const { actor, charge, token, organizationId } = caller;
  const denial =
    error.status === 403 && !caller.isDenied
      ? {
          route: `${route?.method} ${route?.path}`,
          reason: error.code.toLowerCase(),
          jti: token?.jti,
          ...context.about,
        }
      : undefined;
  if (!charge && !denial) return;
  const report = askOrganization(context, organizationId, (object) =>
    object.noteFailedCall(actor, charge, denial),
  ).catch((fault: unknown) =>
    log({ level: "warn", event: "refusal.unrecorded", organizationId, reason: describeError(fault) }),
  );
  // A caller that hangs up must not escape the record, and a 503 must not wait for an object that may be its cause.
  context.execution.waitUntil(report);
  if (error.status < 500) await report;
}

/** Tells the object that a call succeeded. If that is lost, the charge stands, and a quota warning may come late. */
export async function confirmCharge(context: Context, { charge, organizationId }: AgentCaller): Promise<void> {
  if (!charge?.pendingId) return;
  const report = askOrganization(context, organizationId, (object) => object.confirmCharge(charge)).catch(
    () => undefined,
  );
  context.execution.waitUntil(report);
  await report;
}
