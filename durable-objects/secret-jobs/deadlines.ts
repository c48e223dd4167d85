import { randomInt } from "node:crypto";
import { and, asc, eq, isNotNull, sql, type SQL } from "drizzle-orm";
import { connect } from "../../core/database/client.ts";
import { accessRequests } from "../../core/database/schema.ts";
import { RecordRefusal } from "../../core/vaults/keeper/commander.ts";
import { askFromObject } from "../organization-client/index.ts";
import { tryIssuing } from "./issuing.ts";
import { changeAsSystem, type Job } from "./job.ts";
import { attemptShare, waitsForShare, type ShareAttempt } from "./one-time-shares.ts";
import { isOpen, RequestProgress } from "./request-progress.ts";
import type { SharePace } from "./share-pace.ts";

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

/** Retries or ends some of the requests that are due, and gives the time at which the next is. */
export async function advanceRequests(job: Job): Promise<number> {
  const { agentId, requestId, cutReason, dueAt, updatedAt, organizationId } = accessRequests;
  // Those that wait for a share come last and are never due here. They are read because their token may be revoked.
  const time =
    sql`case when ${waitsForShare} then null when ${cutReason} is null then ${dueAt} else least(${updatedAt}, ${dueAt}) end`.mapWith(
      dueAt,
    ) as SQL<Date | null>;
  const next = await connect(job.config)
    .select({ agentId, requestId, time })
    .from(accessRequests)
    .where(and(eq(organizationId, job.organizationId), isOpen))
    .orderBy(asc(time))
    .limit(100);
  const revoked = next.length > 0 ? await findRevoked(job) : [];
  const due: Due[] = [...revoked, ...next.filter(({ time }) => time && time.getTime() <= Date.now())];
  if (due.length === 0) return next[0]?.time?.getTime() ?? Infinity;
  // One for each agent, since its changes go one at a time.
  const firsts = [...Map.groupBy(due, (row) => row.agentId).values()].flatMap((rows) => rows.slice(0, 1));
  await Promise.all(firsts.slice(0, AT_ONCE).map((row) => advance(job, row)));
  return Date.now();
}

/** Makes one share, so that withdrawals get their turn, and gives the time at which the next is due. */
export async function issueShares(job: Job, pace: SharePace): Promise<number> {
  const { agentId, requestId, dueAt, organizationId, personId, delegators } = accessRequests;
  // The first delegator, since anyone can delegate to many agents and ask in their names.
  const asker = sql`coalesce(${personId}, ${delegators}[1], ${agentId})`;
  const firsts = await connect(job.config)
    .selectDistinctOn([asker], { agentId, requestId, time: sql`${dueAt}`.mapWith(dueAt) })
    .from(accessRequests)
    .where(and(eq(organizationId, job.organizationId), isOpen, waitsForShare))
    .orderBy(asker, asc(dueAt));
  const nextAt = Math.max(
    pace.nextAt,
    firsts.reduce((first, { time }) => Math.min(first, time.getTime()), Infinity),
  );
  if (nextAt > Date.now()) return nextAt;
  // By lot, so that an agent with many requests does not keep the others waiting.
  const due = firsts.filter(({ time }) => time.getTime() <= Date.now());
  const chosen = due[randomInt(due.length)];
  if (!chosen) return Infinity;
  pace.note();
  const attempt = await attemptShare(job, chosen.requestId);
  // Commander may have been synced and asked again, and an agent can repeat that at will.
  if (attempt?.outcome instanceof RecordRefusal) pace.note(2);
  await advance(job, chosen, attempt);
  return Date.now();
}
