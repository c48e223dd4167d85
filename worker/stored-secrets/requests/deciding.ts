import { and, eq, inArray, isNull, sql } from "drizzle-orm";
import type { Config } from "../../../core/config.ts";
import { verifierOf } from "../../../core/crypto/secrets.ts";
import type { Database } from "../../../core/database/client.ts";
import {
  accessRequests,
  agents,
  keeperCommanders,
  type AccessRequestRow,
  type RecordRow,
} from "../../../core/database/schema.ts";
import { ApiError, invalidField } from "../../../core/errors.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { commanderOf } from "../../../core/stored-secrets/keeper-settings.ts";
import { DAY, SECOND } from "../../../core/time.ts";
import { isOpen, needsOneTimeShare, RequestProgress, tryIssuing } from "../../../durable-objects/secret-jobs/index.ts";
import { checkActive } from "../../agents/registry/index.ts";
import { decideAccess } from "../../auth/policy.ts";
import { tokenOf, type AgentCaller } from "../../http/caller.ts";
import { loadRecord } from "../records/index.ts";
import { loadRules } from "./rules.ts";
import type { NewRequest } from "./schemas.ts";

const UNDECIDED_FOR_MS = DAY;
const MOST_OPEN = 100;

type Decision = Pick<AccessRequestRow, "decidedBy" | "statusReason">;

const actorOf = ({ decidedBy }: Decision): { actorId?: string } =>
  decidedBy === "policy" ? { actorId: "system" } : {};

export async function approve(
  config: Config,
  db: Database,
  progress: RequestProgress,
  decision: Decision,
): Promise<void> {
  // The SecretJobs object makes a one-time share, and starts at once.
  const due = needsOneTimeShare(progress.row) && { dueAt: new Date() };
  progress.move("approved", { ...decision, ...due }, actorOf(decision));
  await tryIssuing(config, db, progress);
}

/** A lease whose renewal is denied runs to its end. */
export function deny(progress: RequestProgress, decision: Decision): void {
  progress.move(progress.row.status === "RENEWAL_PENDING" ? "renewal_denied" : "denied", decision, actorOf(decision));
}

/** For a request that is new, or up for renewal. */
export async function applyRules(config: Config, db: Database, progress: RequestProgress): Promise<void> {
  const { organizationId, recordId, agentId, delegators, durationSeconds, status } = progress.row;
  const [rules, parties] = await Promise.all([
    loadRules(db, organizationId),
    db
      .select()
      .from(agents)
      .where(inArray(agents.agentId, [agentId, ...delegators])),
  ]);
  // One of them may have been suspended since the caller was admitted.
  parties.forEach(checkActive);
  const { outcome, reason } = decideAccess({ rules, recordId, durationSeconds, agents: parties });
  const decision = { decidedBy: "policy", statusReason: reason };
  if (outcome === "approve") await approve(config, db, progress, decision);
  else if (outcome === "deny") deny(progress, decision);
  else if (outcome === "triage" && status === "PENDING")
    progress.move("triaged", { statusReason: reason }, actorOf(decision));
}

/** Commander counts in minutes, and a share must not outlast its lease. */
export function checkShareDuration(durationSeconds: number): void {
  if (durationSeconds < 60) throw invalidField("durationSeconds", "must be at least 60 for a one-time share");
}

async function checkCanShare(db: Database, { store, organizationId }: RecordRow): Promise<void> {
  if (store !== "keeper") throw invalidField("delivery", "can be one_time_share for Keeper records only");
  if ((await db.$count(keeperCommanders, commanderOf(organizationId))) === 0)
    throw invalidField("delivery", "needs Keeper Commander, which is not set up");
}

export async function openRequest(
  db: Database,
  caller: AgentCaller,
  fields: NewRequest,
  claimToken: string,
): Promise<RequestProgress> {
  const { organizationId, actor } = caller;
  const record = await loadRecord(db, organizationId, fields.recordId);
  const { delivery = "value" } = fields;
  if (delivery === "one_time_share") {
    checkShareDuration(fields.durationSeconds);
    await checkCanShare(db, record);
  }
  // Requests are counted by first delegator: anyone can delegate to an agent, and must not use up what it may ask for
  // by itself or for another delegator.
  const [firstDelegator] = actor.chain ?? [];
  const personId = personIdOf(firstDelegator ?? "") ?? null;
  const byDelegator = personId
    ? eq(accessRequests.personId, personId)
    : and(isNull(accessRequests.personId), sql`${accessRequests.delegators}[1] = ${firstDelegator}`);
  const ofThisKind = firstDelegator ? byDelegator : isNull(accessRequests.tokenId);
  if (
    (await db.$count(accessRequests, and(eq(accessRequests.agentId, actor.actorId), ofThisKind, isOpen))) >= MOST_OPEN
  ) {
    const message = `An agent may have ${MOST_OPEN} open requests: release one first`;
    throw new ApiError(409, "TOO_MANY_ACCESS_REQUESTS", message);
  }
  const delegated = actor.chain && tokenOf(caller);
  const notAfter = delegated ? new Date(delegated.exp * SECOND) : null;
  const now = new Date();
  const row: AccessRequestRow = {
    ...fields,
    delivery,
    requestId: crypto.randomUUID(),
    organizationId,
    agentId: actor.actorId,
    personId,
    delegators: actor.chain?.slice(personId ? 1 : 0, -1) ?? [],
    unprovenActors: actor.unprovenActors ?? [],
    tokenId: delegated?.jti ?? null,
    notAfter,
    status: "PENDING",
    statusReason: "Waiting for an approver",
    decidedBy: null,
    claimVerifier: verifierOf(claimToken),
    failedClaims: 0,
    failedIssues: 0,
    sealedShare: null,
    sharedPath: null,
    sharedRevision: null,
    redeemedAt: null,
    expiresAt: null,
    dueAt: new Date(Math.min(now.getTime() + UNDECIDED_FOR_MS, notAfter?.getTime() ?? Infinity)),
    cutReason: null,
    createdAt: now,
    updatedAt: now,
  };
  return new RequestProgress(row, true);
}
