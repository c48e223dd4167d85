// A stop is made in the organization's object, so it waits for no other change and needs no Postgres.
import type { AgentRecord } from "../../../core/database/object-records.ts";
import type { AgentRow } from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import { SECOND, within } from "../../../core/time.ts";
import type { Stop, StopAuthor, StopResult } from "../../../durable-objects/organization/index.ts";
import { hasCutRequests, planEndOfCutRequests } from "../../../durable-objects/secret-jobs/index.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import { loadAgent } from "./queries.ts";

/** How long to wait for Postgres to complete the answer. The stop is in force either way. */
const LONGEST_WAIT_MS = SECOND;

export function authorOf({ authority }: Context, { actor, isAdmin }: AgentCaller): StopAuthor {
  return { ...actor, isAdmin, authority };
}

/** The agent that a route with `changesAgent` acts on. The pipeline has had the policy look at it. */
export function targetOf({ target }: AgentCaller): AgentRecord {
  if (!target) throw notFound("agent");
  return target;
}

export function applyStop(context: Context, caller: AgentCaller, stop: Stop): Promise<StopResult> {
  targetOf(caller);
  return askOrganization(context, caller.organizationId, (object) => object.stop(stop, authorOf(context, caller)));
}

/** The object keeps no `metadata`. Its other details are missing only just after an upgrade from the first release. */
function rowFrom(organizationId: string, { profile, details, updatedAt = 0, ...record }: AgentRecord): AgentRow {
  const { createdAt, ...described } = details ?? { createdAt: 0 };
  return {
    ...{
      acceptsDelegationFrom: null,
      sponsorId: null,
      redirectUris: [],
      limits: {},
      hasBuiltInApprovalsScope: false,
      suspendedByAdmin: false,
      withdrawn: [],
    },
    ...{ description: null, endpoint: null, metadata: null, isPublic: false, unconfirmed: {} },
    ...{ ...record, ...profile, ...described, organizationId },
    createdAt: new Date(createdAt),
    updatedAt: new Date(updatedAt),
  };
}

/** Ends the agent's requests for stored secrets, which saving the stop has cut. If this fails, an alarm ends them. */
async function endRequests(context: Context, organizationId: string, agentId: string): Promise<void> {
  if (!(await hasCutRequests(context.db, agentId))) return;
  await applyChange(context, {
    organizationId,
    subject: agentId,
    endsNothing: true,
    isUrgent: true,
    // An agent that has stopped itself has no live token left.
    authority: undefined,
    plan: async (db) => ({ ...(await planEndOfCutRequests(db, agentId)), result: undefined }),
  });
}

/** Suspends or decommissions an agent, or removes scopes. Gives the agent as it then is. */
export async function stopAgent(
  context: Context,
  caller: AgentCaller,
  stop: Stop & { type: "agent" },
): Promise<{ agent: AgentRow; hasChanged: boolean }> {
  const { organizationId } = caller;
  const { agent = targetOf(caller), hasChanged, isSaved } = await applyStop(context, caller, stop);
  const fromObject = rowFrom(organizationId, agent);
  if (!isSaved) return { agent: fromObject, hasChanged };

  let row: AgentRow | undefined;
  const reading = loadAgent(context.db, organizationId, stop.agentId).then((loaded) => (row = loaded));
  const ending = hasChanged && stop.status ? endRequests(context, organizationId, stop.agentId) : undefined;
  await within(LONGEST_WAIT_MS, Promise.allSettled([reading, ending]));
  return { agent: row ?? fromObject, hasChanged };
}
