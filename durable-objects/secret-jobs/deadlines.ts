import { randomInt } from "node:crypto";
import { and, asc, eq, isNotNull, sql } from "drizzle-orm";
import { connect } from "../../core/database/client.ts";
import { accessRequests } from "../../core/database/schema.ts";
import { askFromObject } from "../organization-client/index.ts";
import { tryIssuing } from "./issuing.ts";
import { changeAsSystem, type Job } from "./job.ts";
import { attemptShare, needsOneTimeShare, type ShareAttempt } from "./one-time-shares.ts";
import { isOpen, RequestProgress } from "./request-progress.ts";

const AT_ONCE = 6;

interface Due {
  agentId: string;
  requestId: string;
  isRevoked?: true;
}

function advance(job: Job, { agentId, requestId, isRevoked }: Due, attempt?: ShareAttempt): Promise<void> {
  return changeAsSystem(job, {
    subject: agentId,
    async plan(db) {
      const [row] = await db.select().from(accessRequests).where(eq(accessRequests.requestId, requestId));
      if (!row) throw new Error("An access request has gone");
      const progress = new RequestProgress(row);
      progress.lapse(isRevoked && "The delegated token that asked for it was revoked");
      const { status, dueAt } = progress.row;
      if (status === "APPROVED" && dueAt && dueAt.getTime() <= Date.now())
        await tryIssuing(job.config, db, progress, attempt);
      return { ...progress.writes(db), result: undefined };
    },
  });
}

/** Revocations are in the organization's object alone, so Postgres cannot say which of these are due. */
async function findRevoked({ config, env, organizationId }: Job): Promise<Due[]> {
  const { agentId, requestId, tokenId } = accessRequests;
  const delegated = await connect(config)
    .select({ agentId, requestId, tokenId: sql<string>`${tokenId}` })
    .from(accessRequests)
    .where(and(eq(accessRequests.organizationId, organizationId), isOpen, isNotNull(tokenId)));
  if (delegated.length === 0) return [];
  const chainIds = [...new Set(delegated.map((row) => row.tokenId))];
  const ended = new Set(
    (await askFromObject(env, organizationId)((object) => object.endedDelegations(chainIds))).ended,
  );
  return delegated.filter((row) => ended.has(row.tokenId)).map((row) => ({ ...row, isRevoked: true }));
}

/** One for each agent, since its changes go one at a time. */
function firstOfEachAgent(due: Due[]): Due[] {
  return [...Map.groupBy(due, (row) => row.agentId).values()].flatMap((rows) => rows.slice(0, 1));
}

/** Issues, retries or ends some of the requests that are due, and gives the time at which the next is. */
export async function advanceRequests(job: Job): Promise<number> {
  const { agentId, requestId, cutReason, dueAt, updatedAt, organizationId, status, delivery, redeemedAt } =
    accessRequests;
  const time = sql`case when ${cutReason} is null then ${dueAt} else least(${updatedAt}, ${dueAt}) end`.mapWith(dueAt);
  const next = await connect(job.config)
    .select({ agentId, requestId, time, status, delivery, redeemedAt, cutReason })
    .from(accessRequests)
    .where(and(eq(organizationId, job.organizationId), isOpen))
    .orderBy(asc(time))
    .limit(100);
  const revoked = next.length > 0 ? await findRevoked(job) : [];
  const due = next.filter((row) => row.time.getTime() <= Date.now());
  if (due.length + revoked.length === 0) return next[0]?.time.getTime() ?? Infinity;
  const { toShare = [], others = [] } = Object.groupBy(due, (row) =>
    row.status === "APPROVED" && row.cutReason === null && needsOneTimeShare(row) ? "toShare" : "others",
  );
  await Promise.all(
    firstOfEachAgent([...revoked, ...others])
      .slice(0, AT_ONCE)
      .map((row) => advance(job, row)),
  );
  // One share in each round, so that withdrawals get their turn. Its agent is drawn by lot, so that one with many
  // requests does not keep the others waiting.
  const candidates = revoked.length > 0 ? [] : firstOfEachAgent(toShare);
  const chosen = candidates.length > 0 && candidates[randomInt(candidates.length)];
  if (chosen) await advance(job, chosen, await attemptShare(job, chosen.requestId));
  return Date.now();
}
