// Commander runs one command at a time, and may take longer than a change may hold its lock. So only the SecretJobs
// object calls it: one call after another, and outside the lock.
import { and, asc, eq, gt, isNotNull, isNull, not, notExists, or, sql } from "drizzle-orm";
import { connect, type Database } from "../../core/database/client.ts";
import {
  accessRequests,
  keeperApplications,
  keeperCommanders,
  oneTimeShares,
  records,
} from "../../core/database/schema.ts";
import type { AccessRequestRow, RecordRow } from "../../core/database/schema.ts";
import { log } from "../../core/log.ts";
import { CATALOGUES, type Entry } from "../../core/stored-secrets/backends.ts";
import { applicationOf, commanderOf, loadCommander } from "../../core/stored-secrets/keeper-settings.ts";
import { MINUTE, SECOND } from "../../core/time.ts";
import { VaultError } from "../../core/vaults/client.ts";
import { createShare, RecordRefusal, withdrawShare } from "../../core/vaults/keeper/commander.ts";
import { checkShareable, newShareName } from "../../core/vaults/keeper/commands.ts";
import { KEEPER_TIMEOUT_MS, KeeperError } from "../../core/vaults/keeper/http.ts";
import type { Writes } from "../organization-client/index.ts";
import { changeAsSystem, type Job } from "./job.ts";
import { isOpen } from "./request-progress.ts";
import type { SharePace } from "./share-pace.ts";

const LONGEST_PAUSE_MS = 5 * MINUTE;

/** What Keeper said of the record, if it was reached, and what came of asking for the share. */
export interface ShareAttempt {
  seen?: { record: RecordRow; entry: Entry | undefined };
  outcome: { name: string; url: string } | VaultError;
}

/** Whether issuing it needs a new one-time share. A renewal does, until the URL has been redeemed. */
export function needsOneTimeShare(row: Pick<AccessRequestRow, "delivery" | "redeemedAt">): boolean {
  return row.delivery === "one_time_share" && row.redeemedAt === null;
}

export const waitsForShare = and(
  eq(accessRequests.status, "APPROVED"),
  eq(accessRequests.delivery, "one_time_share"),
  isNull(accessRequests.redeemedAt),
  isNull(accessRequests.cutReason),
);

/**
 * Commander counts whole minutes from when it runs the command, which is before the lease starts and may be as late as
 * `deadline`. So the share never outlasts the lease.
 */
function minutesFor({ durationSeconds, expiresAt, notAfter }: AccessRequestRow, deadline: number): number {
  const left = (end: Date): number => end.getTime() - deadline;
  const wanted = Math.max(durationSeconds * SECOND, expiresAt ? left(expiresAt) : 0);
  const minutes = Math.floor(Math.min(wanted, notAfter ? left(notAfter) : Infinity) / MINUTE);
  if (minutes < 1)
    throw new KeeperError("Commander", "terminal", "cannot share for the less than a minute that is left");
  return minutes;
}

/** Whether any of the jobs for Keeper can have work. A share's row keeps its Commander's, so it needs no look. */
export async function hasKeeperWork({ config, organizationId }: Job): Promise<boolean> {
  const waiting = and(eq(accessRequests.organizationId, organizationId), isOpen, waitsForShare);
  const { rows } = await connect(config).execute(sql`
    select 1 where exists (select from ${keeperApplications} where ${applicationOf(organizationId)})
      or exists (select from ${keeperCommanders} where ${commanderOf(organizationId, "withdraw")})
      or exists (select from ${accessRequests} where ${waiting})`);
  return rows.length > 0;
}

/** Undefined if the request does not wait for a share. */
export async function attemptShare({ config }: Job, requestId: string): Promise<ShareAttempt | undefined> {
  const db = connect(config);
  const [found] = await db
    .select({ row: accessRequests, record: records })
    .from(accessRequests)
    .innerJoin(records, eq(records.recordId, accessRequests.recordId))
    .where(and(eq(accessRequests.requestId, requestId), waitsForShare));
  if (!found) return undefined;
  const { row, record } = found;
  const { organizationId } = row;
  let seen: ShareAttempt["seen"];
  try {
    // Commander's account may hold more than the application does. Only what the application has is shared.
    seen = { record, entry: await CATALOGUES.keeper.find(config, record, Date.now() + KEEPER_TIMEOUT_MS) };
    if (!seen.entry || record.keeperUid === null)
      throw new KeeperError("Keeper", "terminal", "no longer has the secret");
    const commander = await loadCommander(config, db, organizationId, "share");
    const deadline = Date.now() + KEEPER_TIMEOUT_MS;
    const minutes = minutesFor(row, deadline);
    const share = { name: newShareName(), keeperUid: checkShareable(record.keeperUid) };
    // Written first, so that a share whose answer is lost is withdrawn too.
    await db.insert(oneTimeShares).values({
      ...{ ...share, organizationId, requestId, isCurrent: false, failedWithdrawals: 0 },
      expiresAt: new Date(deadline + minutes * MINUTE),
      retryAt: new Date(),
    });
    const url = await createShare(config, commander, share, { minutes, deadline }).catch(async (error: unknown) => {
      // There is nothing to withdraw, and trying to would fail for as long as the lease was to last.
      if (error instanceof RecordRefusal) await db.delete(oneTimeShares).where(eq(oneTimeShares.name, share.name));
      throw error;
    });
    return { seen, outcome: { name: share.name, url } };
  } catch (error) {
    if (error instanceof VaultError) return { seen, outcome: error };
    throw error;
  }
}

/** Makes this the request's share. Any that it had before is then withdrawn. */
export function planCurrentShare(db: Database, requestId: string, name: string): Writes {
  const statement = db
    .update(oneTimeShares)
    .set({ isCurrent: sql`${oneTimeShares.name} = ${name}` })
    .where(eq(oneTimeShares.requestId, requestId));
  return { statements: [statement], effects: [], events: [] };
}

type Unwanted = typeof oneTimeShares.$inferSelect & Pick<AccessRequestRow, "agentId" | "recordId">;

async function withdraw(job: Job, db: Database, share: Unwanted): Promise<void> {
  const { config, organizationId } = job;
  const { name, agentId, requestId, recordId, failedWithdrawals } = share;
  const thisOne = eq(oneTimeShares.name, name);
  if (share.expiresAt.getTime() <= Date.now()) return void (await db.delete(oneTimeShares).where(thisOne));
  try {
    await withdrawShare(config, await loadCommander(config, db, organizationId, "withdraw"), share);
  } catch (error) {
    if (!(error instanceof VaultError)) throw error;
    const reason = error.message;
    log({ level: "warn", event: "custodian.failed", job: "withdrawals", organizationId, requestId, reason });
    const retryAt = new Date(Date.now() + Math.min(LONGEST_PAUSE_MS, SECOND * 2 ** failedWithdrawals));
    const changes = { failedWithdrawals: failedWithdrawals + 1, retryAt };
    return void (await db.update(oneTimeShares).set(changes).where(thisOne));
  }
  await changeAsSystem(job, {
    subject: "one-time shares",
    plan: (db) => ({
      statements: [db.delete(oneTimeShares).where(thisOne)],
      effects: [],
      events: [{ action: "keeper.share_withdrawn", agentId, metadata: { requestId, recordId, shareName: name } }],
      result: undefined,
    }),
  });
}

/** Withdraws one share that no open request holds, and gives the time at which the next is due. */
export async function withdrawShares(job: Job, retries: SharePace): Promise<number> {
  const { config, organizationId } = job;
  const db = connect(config);
  const own = eq(oneTimeShares.organizationId, organizationId);
  const { agentId, recordId, requestId, dueAt } = accessRequests;
  // A leftover's URL was never handed out, so its retries can wait their turn.
  const isPaced = and(not(oneTimeShares.isCurrent), gt(oneTimeShares.failedWithdrawals, 0));
  const [now, turn] = [Date.now(), Math.max(Date.now(), retries.nextAt)].map((time) => new Date(time).toISOString());
  const earliest = sql`case when ${isPaced} then ${turn}::timestamptz else ${now}::timestamptz end`;
  const [next] = await db
    .select({ share: oneTimeShares, agentId, recordId })
    .from(oneTimeShares)
    .innerJoin(accessRequests, eq(requestId, oneTimeShares.requestId))
    .where(and(own, or(not(oneTimeShares.isCurrent), isNull(dueAt))))
    // One that somebody may hold goes before one whose URL was never handed out.
    .orderBy(
      sql`greatest(${oneTimeShares.retryAt}, ${earliest})`,
      not(oneTimeShares.isCurrent),
      asc(oneTimeShares.retryAt),
    )
    .limit(1);
  if (!next) {
    const isRemoved = and(commanderOf(organizationId, "withdraw"), isNotNull(keeperCommanders.removedAt));
    await db.delete(keeperCommanders).where(and(isRemoved, notExists(db.select().from(oneTimeShares).where(own))));
    return Infinity;
  }
  const { share, ...request } = next;
  const isRetriedLeftover = !share.isCurrent && share.failedWithdrawals > 0;
  const nextAt = Math.max(share.retryAt.getTime(), isRetriedLeftover ? retries.nextAt : 0);
  if (nextAt > Date.now()) return nextAt;
  if (isRetriedLeftover) retries.note();
  await withdraw(job, db, { ...share, ...request });
  return Date.now();
}
