import { DurableObject } from "cloudflare:workers";
import { and, eq } from "drizzle-orm";
import { readConfig } from "../../core/config.ts";
import { connect } from "../../core/database/client.ts";
import { records } from "../../core/database/schema.ts";
import { describeError, log } from "../../core/log.ts";
import { MINUTE, SECOND } from "../../core/time.ts";
import { VaultError } from "../../core/vaults/client.ts";
import type { OrganizationsBinding } from "../organization-client/index.ts";
import { advanceRequests } from "./deadlines.ts";
import { deleteFromVault } from "./deletions.ts";
import type { Job } from "./job.ts";
import { syncRecords } from "./sync.ts";
import { recordsOf } from "./vault-records.ts";

export { tryIssuing } from "./issuing.ts";
export { newRecord, projectionOf, recordEvent, recordsOf } from "./vault-records.ts";
export {
  hasCutRequests,
  isOpen,
  planCut,
  planEndOfCutRequests,
  RequestProgress,
  requesterOf,
} from "./request-progress.ts";

export interface SyncState {
  lastAttemptAt: number | null;
  lastSuccessAt: number | null;
  lastError: string | null;
  ambiguousTitles: string[];
}

interface Backoff {
  failures: number;
  retryAt: number;
}

const NEVER_SYNCED: SyncState = { lastAttemptAt: null, lastSuccessAt: null, lastError: null, ambiguousTitles: [] };
const LONGEST_PAUSE_MS = MINUTE;

/**
 * Does one organization's work on secrets that falls due by the clock: deletions from Vault, retries and expiries of
 * access requests, and syncing records. Postgres says what is due.
 */
export class SecretJobs extends DurableObject<OrganizationsBinding> {
  #syncing: Promise<void> | undefined;

  async wake(organizationId: string): Promise<void> {
    const { storage } = this.ctx;
    if (storage.kv.get("organization") === undefined) storage.kv.put("organization", organizationId);
    await storage.setAlarm(Date.now());
  }

  /** Asking starts the schedule, so that an organization with no record yet has its folder discovered. */
  async syncState(organizationId: string): Promise<SyncState> {
    const state = this.ctx.storage.kv.get<SyncState>("sync");
    if (state) return state;
    this.ctx.storage.kv.put("sync", NEVER_SYNCED);
    await this.wake(organizationId);
    return NEVER_SYNCED;
  }

  async syncNow(organizationId: string): Promise<SyncState> {
    // Waits out a sync that is under way, since it may have read the folder before the caller changed it.
    await this.#syncing;
    await this.#sync(this.#job(organizationId));
    await this.wake(organizationId);
    return this.syncState(organizationId);
  }

  /** It never throws, because the runtime gives up on an alarm that keeps failing. */
  override async alarm(): Promise<void> {
    const { storage } = this.ctx;
    // In turn, because each can take all 6 connections, and a call's time runs while it waits for one.
    const times = [
      await this.#attempt("requests", advanceRequests),
      await this.#attempt("deletions", deleteFromVault),
      await this.#attempt("schedule", (job) => this.#syncIfDue(job)),
    ];
    // A call that came during the run has set an alarm of its own.
    const next = Math.min(...times, (await storage.getAlarm()) ?? Infinity);
    if (next < Infinity) await storage.setAlarm(next);
  }

  #job(organizationId: string): Job {
    return { config: readConfig(this.env), env: this.env, organizationId };
  }

  /** Gives the time of the job's next run. One that fails backs off by itself. */
  async #attempt(name: string, run: (job: Job) => Promise<number>): Promise<number> {
    const { kv } = this.ctx.storage;
    const organizationId = kv.get<string>("organization") ?? "";
    const backoff = kv.get<Backoff>(`setback ${name}`);
    if (backoff && backoff.retryAt > Date.now()) return backoff.retryAt;
    try {
      const next = await run(this.#job(organizationId));
      if (backoff) kv.delete(`setback ${name}`);
      return next;
    } catch (error) {
      log({ level: "warn", event: "custodian.failed", job: name, organizationId, reason: describeError(error) });
      const failures = (backoff?.failures ?? 0) + 1;
      const retryAt = Date.now() + Math.min(LONGEST_PAUSE_MS, SECOND * 1.5 ** failures);
      kv.put(`setback ${name}`, { failures, retryAt });
      return retryAt;
    }
  }

  async #syncIfDue(job: Job): Promise<number> {
    const { config, organizationId } = job;
    if (!config.VAULT_ADDR) return Infinity;
    const state = this.ctx.storage.kv.get<SyncState>("sync");
    const inVault = and(recordsOf(organizationId), eq(records.store, "vault"));
    if (!state && (await connect(config).$count(records, inVault)) === 0) return Infinity;
    const interval = config.VAULT_SYNC_INTERVAL_SECONDS * SECOND;
    const dueAt = (state?.lastAttemptAt ?? 0) + interval;
    if (dueAt > Date.now()) return dueAt;
    await this.#sync(job);
    return Date.now() + interval;
  }

  #sync(job: Job): Promise<void> {
    const { kv } = this.ctx.storage;
    const note = (outcome: Partial<SyncState>): void =>
      kv.put("sync", { ...(kv.get<SyncState>("sync") ?? NEVER_SYNCED), lastAttemptAt: Date.now(), ...outcome });
    return (this.#syncing ??= syncRecords(job)
      .then((ambiguousTitles) => note({ lastSuccessAt: Date.now(), lastError: null, ambiguousTitles }))
      .catch((error: unknown) => {
        const { organizationId } = job;
        log({ level: "warn", event: "custodian.failed", job: "sync", organizationId, reason: describeError(error) });
        note({ lastError: error instanceof VaultError ? error.message : "The records could not be written" });
      })
      .finally(() => (this.#syncing = undefined)));
  }
}
