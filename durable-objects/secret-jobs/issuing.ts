import { eq } from "drizzle-orm";
import type { Config } from "../../core/config.ts";
import { seal } from "../../core/crypto/sealing.ts";
import type { Database } from "../../core/database/client.ts";
import { records, type AccessRequestRow, type RecordRow } from "../../core/database/schema.ts";
import { shareOwner } from "../../core/database/sealed-columns.ts";
import { CATALOGUES, SHARES, type Entry } from "../../core/stored-secrets/backends.ts";
import { MINUTE, SECOND } from "../../core/time.ts";
import { VAULT_TIMEOUT_MS, VaultError } from "../../core/vaults/client.ts";
import { KeeperError } from "../../core/vaults/keeper/http.ts";
import { needsOneTimeShare, planCurrentShare, type ShareAttempt } from "./one-time-shares.ts";
import { BY_SYSTEM, type RequestProgress } from "./request-progress.ts";
import { planProjection, planStaleness } from "./vault-records.ts";

const RETRY_AFTER_MS = {
  transient: [30 * SECOND, MINUTE, 2 * MINUTE],
  persistent: [MINUTE, 2 * MINUTE, 4 * MINUTE],
  terminal: [],
};

type Share = Partial<Pick<AccessRequestRow, "sealedShare" | "sharedPath" | "sharedRevision">>;

async function makeShare(
  config: Config,
  { requestId }: AccessRequestRow,
  record: RecordRow,
  entry: Entry,
  { expiresAt, deadline }: { expiresAt: number; deadline: number },
): Promise<Share> {
  // A little longer than the lease, so that it is the lease that runs out.
  const ttlSeconds = Math.ceil((expiresAt - Date.now()) / SECOND) + 10;
  const share = await SHARES[record.store].make(config, record, entry, ttlSeconds, deadline);
  const sealedShare = await seal(config, shareOwner(requestId), share);
  return record.store === "vault"
    ? { sealedShare, sharedPath: record.vaultPath, sharedRevision: entry.revision }
    : { sealedShare };
}

async function adoptShare(
  config: Config,
  db: Database,
  progress: RequestProgress,
  { seen, outcome }: ShareAttempt,
): Promise<Share> {
  const { requestId } = progress.row;
  if (seen) progress.add(planProjection(db, seen.record, seen.entry));
  if (outcome instanceof VaultError) throw outcome;
  progress.add(planCurrentShare(db, requestId, outcome.name));
  return { sealedShare: await seal(config, shareOwner(requestId), outcome.url) };
}

/** A renewal makes the lease longer. It never delivers the value again, nor a newer one than was first issued. */
async function shareFor(
  config: Config,
  db: Database,
  progress: RequestProgress,
  record: RecordRow,
  expiresAt: number,
): Promise<Share> {
  const { row } = progress;
  const times = { expiresAt, deadline: Date.now() + VAULT_TIMEOUT_MS };
  if (row.redeemedAt) return {};
  if (row.sealedShare !== null) {
    // A share from Vault runs out with the old lease, so its version is shared anew. Any other is the value itself.
    if (row.sharedRevision === null) return {};
    return makeShare(config, row, { ...record, vaultPath: row.sharedPath }, { revision: row.sharedRevision }, times);
  }
  // The record is synced on the way, so the share is of what the vault has now.
  const entry = await CATALOGUES[record.store].find(config, record, times.deadline);
  progress.add(planProjection(db, record, entry));
  if (!entry && record.store === "keeper") throw new KeeperError("Keeper", "terminal", "no longer has the secret");
  if (!entry) throw new VaultError("terminal", "no longer has the secret");
  return makeShare(config, row, record, entry, times);
}

/** One attempt to issue an APPROVED request. One that needs a one-time share waits for the SecretJobs object's. */
export async function tryIssuing(
  config: Config,
  db: Database,
  progress: RequestProgress,
  attempt?: ShareAttempt,
): Promise<void> {
  const { recordId, durationSeconds, expiresAt: before, notAfter, failedIssues } = progress.row;
  const [record] = await db.select().from(records).where(eq(records.recordId, recordId));
  if (!record || record.deletedAt)
    return progress.move("expired", { statusReason: "The record was deleted" }, BY_SYSTEM);
  if (needsOneTimeShare(progress.row) && !attempt) return;

  const wanted = Math.max(Date.now() + durationSeconds * SECOND, before?.getTime() ?? 0);
  const expiresAt = new Date(Math.min(wanted, notAfter?.getTime() ?? Infinity));
  try {
    const share = attempt
      ? await adoptShare(config, db, progress, attempt)
      : await shareFor(config, db, progress, record, expiresAt.getTime());
    progress.move(
      "issued",
      {
        ...share,
        expiresAt,
        dueAt: expiresAt,
        failedIssues: 0,
        ...(failedIssues > 0 && { statusReason: "Issued on a retry" }),
      },
      { ...BY_SYSTEM, metadata: { expiresAt: expiresAt.toISOString() } },
    );
  } catch (error) {
    if (!(error instanceof VaultError)) throw error;
    if (error.kind !== "terminal" && record.store !== "builtin" && !attempt?.seen)
      progress.add(planStaleness(db, record.store, eq(records.recordId, recordId)));
    const delay = RETRY_AFTER_MS[error.kind][failedIssues];
    const changes = { statusReason: error.message, failedIssues: failedIssues + 1 };
    const details = { ...BY_SYSTEM, outcome: "failure", metadata: { fault: error.kind } } as const;
    if (delay === undefined) progress.move("unfulfillable", changes, details);
    else progress.move("issue_failed", { ...changes, dueAt: new Date(Date.now() + delay) }, details);
  }
}
