import { DurableObject } from "cloudflare:workers";
import { and, eq } from "drizzle-orm";
import { readConfig } from "../../core/config.ts";
import { connect } from "../../core/database/client.ts";
import { keeperApplications, records } from "../../core/database/schema.ts";
import { describeError, log } from "../../core/log.ts";
import { applicationOf } from "../../core/stored-secrets/keeper-settings.ts";
import type { SyncedStore } from "../../core/stored-secrets/synced-stores.ts";
import { MINUTE, SECOND } from "../../core/time.ts";
import { VaultError } from "../../core/vaults/client.ts";
import type { OrganizationsBinding } from "../organization-client/index.ts";
import { advanceRequests, issueShares } from "./deadlines.ts";
import { deleteFromVault } from "./deletions.ts";
import type { Job } from "./job.ts";
import { hasKeeperWork, withdrawShares } from "./one-time-shares.ts";
import { SharePace } from "./share-pace.ts";
import { syncRecords } from "./sync.ts";
import { recordsOf } from "./vault-records.ts";

export { tryIssuing } from "./issuing.ts";
export { needsOneTimeShare } from "./one-time-shares.ts";
export { newRecord, planStaleness, projectionOf, recordEvent, recordsOf } from "./vault-records.ts";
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
const SYNC_KEYS = { vault: "sync", keeper: "keeper sync" };
const LONGEST_PAUSE_MS = MINUTE;

/**
 * Does one organization's work on secrets that falls due by the clock: deletions from Vault, retries and expiries of
 * access requests, one-time shares, and syncing records. Postgres says what is due.
 */
export class SecretJobs extends DurableObject<OrganizationsBinding> {
  readonly #syncing: Partial<Record<SyncedStore, Promise<void>>> = {};

  async wake(organizationId: string): Promise<void> {
    const { storage } = this.ctx;
    if (storage.kv.get("organization") === undefined) storage.kv.put("organization", organizationId);
    await storage.setAlarm(Date.now());
  }

  /** Asking starts the schedule, so that an organization with no record yet has its folder discovered. */
  async syncState(organizationId: string, store: SyncedStore = "vault"): Promise<SyncState> {
    const state = this.ctx.storage.kv.get<SyncState>(SYNC_KEYS[store]);
    if (state) return state;
    this.ctx.storage.kv.put(SYNC_KEYS[store], NEVER_SYNCED);
    await this.wake(organizationId);
    return NEVER_SYNCED;
  }

  async syncNow(organizationId: string, store: SyncedStore = "vault"): Promise<SyncState> {
    // Waits out a sync that is under way, since it may have read the store before the caller changed it.
    await this.#syncing[store];
    await this.#sync(this.#job(organizationId), store);
    await this.wake(organizationId);
    return this.syncState(organizationId, store);
  }

  /** It never throws, because the runtime gives up on an alarm that keeps failing. */
  override async alarm(): Promise<void> {
    const { storage } = this.ctx;
    // In turn, because each can take all 6 connections, and a call's time runs while it waits for one.
    const times = [
      await this.#attempt("requests", advanceRequests),
      await this.#attempt("deletions", deleteFromVault),
      await this.#attempt("schedule", (job) => this.#syncVaultIfDue(job)),
      await this.#attempt("keeper", (job) => this.#runKeeperJobs(job)),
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

  async #runKeeperJobs(job: Job): Promise<number> {
    if (!(await hasKeeperWork(job))) return Infinity;
    const { kv } = this.ctx.storage;
    let next = await this.#attempt("withdrawals", () => withdrawShares(job, new SharePace(kv, "leftovers retried")));
    // No share is started while a withdrawal is due, or a slow Keeper would hold each of them up.
    if (next > Date.now())
      next = Math.min(next, await this.#attempt("shares", () => issueShares(job, new SharePace(kv, "shares started"))));
    return Math.min(next, await this.#attempt("keeper schedule", () => this.#syncKeeperIfDue(job)));
  }

  async #syncVaultIfDue(job: Job): Promise<number> {
    const { config, organizationId } = job;
    if (!config.VAULT_ADDR) return Infinity;
    const state = this.ctx.storage.kv.get<SyncState>(SYNC_KEYS.vault);
    const inVault = and(recordsOf(organizationId), eq(records.store, "vault"));
    if (!state && (await connect(config).$count(records, inVault)) === 0) return Infinity;
    return this.#syncAfter(job, "vault", state?.lastAttemptAt ?? 0);
  }

  /** The first sync waits one interval, so that an admin can add the records that it is to link by title. */
  async #syncKeeperIfDue(job: Job): Promise<number> {
    const [application] = await connect(job.config)
      .select({ updatedAt: keeperApplications.updatedAt })
      .from(keeperApplications)
      .where(applicationOf(job.organizationId));
    if (!application) return Infinity;
    const lastAttemptAt = this.ctx.storage.kv.get<SyncState>(SYNC_KEYS.keeper)?.lastAttemptAt ?? 0;
    return this.#syncAfter(job, "keeper", Math.max(lastAttemptAt, application.updatedAt.getTime()));
  }

  async #syncAfter(job: Job, store: SyncedStore, since: number): Promise<number> {
    const interval = job.config.VAULT_SYNC_INTERVAL_SECONDS * SECOND;
    if (since + interval > Date.now()) return since + interval;
    await this.#sync(job, store);
    return Date.now() + interval;
  }

  #sync(job: Job, store: SyncedStore): Promise<void> {
    const { kv } = this.ctx.storage;
    const key = SYNC_KEYS[store];
    const note = (outcome: Partial<SyncState>): void =>
      kv.put(key, { ...(kv.get<SyncState>(key) ?? NEVER_SYNCED), lastAttemptAt: Date.now(), ...outcome });
    return (this.#syncing[store] ??= syncRecords(job, store)
      .then((ambiguousTitles) => note({ lastSuccessAt: Date.now(), lastError: null, ambiguousTitles }))
      .catch((error: unknown) => {
        const { organizationId } = job;
        log({ level: "warn", event: "custodian.failed", job: key, organizationId, reason: describeError(error) });
        note({ lastError: error instanceof VaultError ? error.message : "The records could not be written" });
      })
      .finally(() => (this.#syncing[store] = undefined)));
  }
}
